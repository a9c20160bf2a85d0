package network

import (
	"cmp"
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/eca-solver/eca/internal/base/parallel"
)

const (
	// cachedFactors caps how many outage factors a screener keeps, at 12 bytes each.
	cachedFactors = 8 << 20
	// smallFactor is the size up to which factors are not kept. They are bounded instead, and computed afresh for a
	// line that is so near its limit that the bound cannot clear it.
	smallFactor = 1.0 / 1024
)

// An Overload is the largest flow that any one outage puts on a line in a period.
type Overload struct {
	Period, Line int
	Outage       int     // a position among the screener's outages
	Factor       float64 // the share of the lost line's flow that Line takes over
	Flow         float64 // after the outage, with its sign
	Excess       float64 // by how much the size of Flow is over the threshold
}

// A Screener finds the overloads that a set of outages would cause. It is safe for concurrent use.
type Screener struct {
	grid    *Grid
	outages []securedOutage
	skipped []int
	rows    []atomic.Pointer[factorRow] // by line, filled in when first needed
}

type securedOutage struct {
	position, line int
	from, to       int
	perDetour      float64
}

// A factorRow holds those outage factors of one line that are larger in size than rest.
type factorRow struct {
	outages []int32 // indices in Screener.outages
	factors []float64
	rest    float64
}

// NewScreener returns a screener for the outage of each of the given lines. It takes one solve for each.
func (g *Grid) NewScreener(outageLines []int) *Screener {
	detours := make([]float64, len(outageLines))
	parallel.Do(runtime.GOMAXPROCS(0), len(outageLines), func(int) func(int) {
		angles, work := g.perBus(), g.perBus()
		return func(i int) {
			if detour, ok := g.transfer(outageLines[i], angles, work); ok {
				detours[i] = detour
			}
		}
	})
	s := &Screener{grid: g, rows: make([]atomic.Pointer[factorRow], len(g.branches))}
	for i, line := range outageLines {
		if detours[i] == 0 {
			s.skipped = append(s.skipped, i)
			continue
		}
		b := g.branches[line]
		if !b.joins() && !b.Controllable {
			b.To = b.From // its loss moves nothing
		}
		s.outages = append(s.outages, securedOutage{position: i, line: line, from: b.From, to: b.To, perDetour: 1 / detours[i]})
	}
	return s
}

// Skipped returns the positions of the outages that cannot be secured: see [Grid.OutageFactors].
func (s *Screener) Skipped() []int { return slices.Clone(s.skipped) }

// Factors returns, for each of the outages, the share of the lost line's flow that a line takes over. It is 0 for one
// that is skipped.
func (s *Screener) Factors(line int) []float64 {
	byBus, factors := s.grid.ShiftFactors(line), make([]float64, len(s.outages)+len(s.skipped))
	for _, o := range s.outages {
		if factors[o.position] = (byBus[o.from] - byBus[o.to]) * o.perDetour; o.line == line {
			factors[o.position] = -1
		}
	}
	return factors
}

// Screen returns, for each period and line, the worst flow after an outage if its size is over the threshold. The answer
// is exact, and is ordered by period and then line. Of equally bad outages it names the first.
//
// flows holds the flows with all lines in service, by period and then line, those of controllable lines included.
// threshold is infinite where there is no limit, and is called from several goroutines.
func (s *Screener) Screen(flows [][]float64, threshold func(period, line int) float64) []Overload {
	if len(s.outages) == 0 {
		return nil
	}
	var watched []int
	for line := range s.grid.branches {
		for t := range flows {
			if !math.IsInf(threshold(t, line), 1) {
				watched = append(watched, line)
				break
			}
		}
	}
	lost := s.lostFlows(flows)
	found := make([][]Overload, len(watched))
	parallel.Do(runtime.GOMAXPROCS(0), len(watched), func(int) func(int) {
		scan := newLineScan(s, lost, cachedFactors/len(watched))
		return func(i int) { found[i] = scan.run(watched[i], flows, threshold) }
	})
	overloads := slices.Concat(found...)
	slices.SortStableFunc(overloads, func(a, b Overload) int { return cmp.Compare(a.Period, b.Period) })
	return overloads
}

// lostFlows holds the flows that the outages interrupt.
type lostFlows struct {
	periods  int
	flows    []float64 // by outage, then period
	peak     []float64 // by outage: the largest size in any period
	heaviest []float64 // by period: the largest size of any outage
}

func (s *Screener) lostFlows(flows [][]float64) *lostFlows {
	lost := &lostFlows{
		periods: len(flows), flows: make([]float64, len(s.outages)*len(flows)),
		peak: make([]float64, len(s.outages)), heaviest: make([]float64, len(flows)),
	}
	for k, outage := range s.outages {
		for t := range flows {
			flow := flows[t][outage.line]
			lost.flows[k*lost.periods+t] = flow
			lost.peak[k] = max(lost.peak[k], math.Abs(flow))
			lost.heaviest[t] = max(lost.heaviest[t], math.Abs(flow))
		}
	}
	return lost
}
