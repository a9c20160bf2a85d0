package verify

import (
	"math"
	"runtime"
	"slices"

	"github.com/eca-solver/eca/internal/base/parallel"
	"github.com/eca-solver/eca/referencemodel"
)

const (
	// noDetour is the share of a transfer that avoids a line, under which the grid has no power flow without the line.
	noDetour = 1e-10
	// maybeBridge is the share under which rounding could hide that the line is the only way between its ends.
	maybeBridge = 1e-4
)

// A rerouter finds the flows after an outage by sending what the lost line carried from one of its ends to the other.
type rerouter struct {
	*checker
	periods    []int
	whole      *damagedGrid // without no line, and not factorised
	reduced    *reducedGrid
	neighbours [][]int   // by bus: the lines that conduct
	room       []float64 // by line: the least that it is below its emergency limit in any period
}

// rerouteOutages takes one sparse solve for each outage.
func (c *checker) rerouteOutages(s *referencemodel.System, periods []int) (overloads []worstFlow) {
	r := rerouter{checker: c, periods: periods, whole: &damagedGrid{lines: s.Lines, lost: -1}, neighbours: make([][]int, len(s.Buses))}
	r.whole.findRoots(len(s.Buses))
	r.reduced = reduce(s.Lines, r.whole.root)
	for line, l := range s.Lines {
		room := infinity
		for _, t := range periods {
			room = min(room, c.emergencyThreshold(t, line)-math.Abs(c.dispatch.Lines[line].Flow[t]))
		}
		if r.room = append(r.room, room); r.whole.conducts(line) {
			r.neighbours[l.From], r.neighbours[l.To] = append(r.neighbours[l.From], line), append(r.neighbours[l.To], line)
		}
	}
	found := make([]map[[2]int]worstFlow, runtime.GOMAXPROCS(0))
	parallel.Do(len(found), len(s.Outages), func(worker int) func(int) {
		angles, worst := make([]float64, len(s.Buses)), map[[2]int]worstFlow{}
		found[worker] = worst
		return func(outage int) { r.lose(outage, angles, worst) }
	})
	for _, worst := range found {
		for _, w := range worst {
			overloads = append(overloads, w)
		}
	}
	slices.SortFunc(overloads, worstFlow.compare)
	return slices.CompactFunc(overloads, func(a, b worstFlow) bool { return a.period == b.period && a.line == b.line })
}

// lose notes, by period and line, the overloads of an outage that are the worst so far.
func (r *rerouter) lose(outage int, angles []float64, worst map[[2]int]worstFlow) {
	lost := r.system.Outages[outage].Line
	detour, secured := r.transfer(lost, angles)
	if !secured {
		return
	}
	carried := r.dispatch.Lines[lost].Flow
	peak := max(slices.Max(carried), -slices.Min(carried))
	for line := range r.whole.lines {
		l, share := &r.whole.lines[line], 0.0
		if !l.Controllable {
			share = l.Susceptance * (angles[l.From] - angles[l.To]) / detour
		}
		if line == lost || math.Abs(share)*peak <= r.room[line] {
			continue
		}
		for _, t := range r.periods {
			flow := r.unpaid(t, line, outage, r.dispatch.Lines[line].Flow[t]+share*carried[t])
			if flow > r.emergencyThreshold(t, line) && flow > worst[[2]int{t, line}].flow {
				worst[[2]int{t, line}] = worstFlow{t, line, outage, flow}
			}
		}
	}
}

// transfer sets the angles of one unit of power sent between a line's ends, and returns the share that avoids the line.
func (r *rerouter) transfer(line int, angles []float64) (detour float64, secured bool) {
	l, root := &r.whole.lines[line], r.whole.root
	if clear(angles); !l.Controllable && l.Susceptance == 0 {
		return 1, true
	}
	if root[l.From] != root[l.To] {
		return 0, false
	}
	angles[l.From]++
	angles[l.To]--
	angles[root[l.From]] = 0
	r.reduced.angles(angles)
	if l.Controllable {
		return 1, true
	}
	detour = 1 - l.Susceptance*(angles[l.From]-angles[l.To])
	return detour, math.Abs(detour) > maybeBridge || math.Abs(detour) > noDetour && r.joinedWithout(line)
}

func (r *rerouter) joinedWithout(lost int) bool {
	lines, reached := r.whole.lines, make([]bool, len(r.neighbours))
	reached[lines[lost].From] = true
	for queue := []int{lines[lost].From}; len(queue) > 0 && !reached[lines[lost].To]; queue = queue[1:] {
		for _, line := range r.neighbours[queue[0]] {
			if next := lines[line].From + lines[line].To - queue[0]; line != lost && !reached[next] {
				reached[next], queue = true, append(queue, next)
			}
		}
	}
	return reached[lines[lost].To]
}
