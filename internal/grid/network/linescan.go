package network

import "math"

// A lineScan screens one line after another against all outages, reusing its buffers.
type lineScan struct {
	*Screener
	lost     *lostFlows
	capacity int // how many factors one line may keep

	shift, work []float64 // by bus
	factors     []float64 // by outage

	// The line in hand, by period.
	base  []float64
	bar   []float64 // the threshold, or the size of the worst flow so far if that is over it
	worst []Overload
	// margin is the least that an outage must add to the line's flow to reach the bar in some period.
	margin float64
}

// noOutage marks a period in which no overload has been found.
const noOutage = -1

func newLineScan(s *Screener, lost *lostFlows, capacity int) *lineScan {
	return &lineScan{
		Screener: s, lost: lost, capacity: capacity,
		shift: s.grid.perBus(), work: s.grid.perBus(), factors: make([]float64, len(s.outages)),
		base: make([]float64, lost.periods), bar: make([]float64, lost.periods), worst: make([]Overload, lost.periods),
	}
}

func (s *lineScan) run(line int, flows [][]float64, threshold func(period, line int) float64) []Overload {
	s.margin = math.Inf(1)
	for t := range flows {
		s.base[t], s.bar[t] = flows[t][line], threshold(t, line)
		s.worst[t] = Overload{Period: t, Line: line, Outage: noOutage}
		s.margin = min(s.margin, s.bar[t]-math.Abs(s.base[t]))
	}
	s.tryAll(line)
	var overloads []Overload
	for t, worst := range s.worst {
		if worst.Outage != noOutage {
			worst.Excess = math.Abs(worst.Flow) - threshold(t, line)
			overloads = append(overloads, worst)
		}
	}
	return overloads
}

func (s *lineScan) tryAll(line int) {
	row := s.rows[line].Load()
	known := row != nil
	if !known {
		s.computeFactors(line)
		row = s.largeFactors()
		s.rows[line].Store(row)
	}
	for i, k := range row.outages {
		s.try(int(k), row.factors[i])
	}
	if s.clears(row.rest) {
		return
	}
	if known {
		s.computeFactors(line)
	}
	for k, factor := range s.factors {
		if math.Abs(factor) <= row.rest && s.outages[k].line != line {
			s.try(k, factor)
		}
	}
}

// clears reports whether no outage with a factor of at most this size can reach the bar.
func (s *lineScan) clears(size float64) bool {
	for t, base := range s.base {
		if math.Abs(base)+size*s.lost.heaviest[t] >= s.bar[t] {
			return false
		}
	}
	return true
}

// try records outage k in each period in which it is the worst so far.
func (s *lineScan) try(k int, factor float64) {
	if math.Abs(factor)*s.lost.peak[k] >= s.margin {
		s.tryPeriods(k, factor)
	}
}

func (s *lineScan) tryPeriods(k int, factor float64) {
	position := s.outages[k].position
	margin := math.Inf(1)
	for t, lost := range s.lost.flows[k*s.lost.periods:][:s.lost.periods] {
		flow := s.base[t] + factor*lost
		if size := math.Abs(flow); size > s.bar[t] || size == s.bar[t] && position < s.worst[t].Outage {
			s.bar[t] = size
			s.worst[t].Outage, s.worst[t].Factor, s.worst[t].Flow = position, factor, flow
		}
		if gap := s.bar[t] - math.Abs(s.base[t]); gap < margin {
			margin = gap
		}
	}
	s.margin = margin
}

// computeFactors finds the line's factor for every outage in one solve. That for its own outage is left at 0.
func (s *lineScan) computeFactors(line int) {
	clear(s.shift)
	(&Sum{grid: s.grid, byAngle: s.shift}).AddFlow(line, 1)
	s.grid.solve(s.shift, s.work)
	for k := range s.outages {
		outage := &s.outages[k]
		s.factors[k] = (s.shift[outage.from] - s.shift[outage.to]) * outage.perDetour
		if outage.line == line {
			s.factors[k] = 0
		}
	}
}

// largeFactors picks as many of the largest factors as the line may keep.
func (s *lineScan) largeFactors() *factorRow {
	rest := smallFactor
	count := countAbove(s.factors, rest)
	for count > s.capacity {
		rest *= 2
		count = countAbove(s.factors, rest)
	}
	row := &factorRow{outages: make([]int32, 0, count), factors: make([]float64, 0, count), rest: rest}
	for k, factor := range s.factors {
		if math.Abs(factor) > rest {
			row.outages, row.factors = append(row.outages, int32(k)), append(row.factors, factor)
		}
	}
	return row
}

func countAbove(values []float64, size float64) int {
	count := 0
	for _, value := range values {
		if math.Abs(value) > size {
			count++
		}
	}
	return count
}
