package formulation

import (
	"cmp"
	"math"
	"slices"
)

// limitsPerRound caps how many limits one period gains at a time. Most overloads vanish with the worst few.
const limitsPerRound = 12

// widened adds what a row that is not in the model may be broken by: the solver's tolerance, and rounding.
func widened(bound float64) float64 { return bound + 1e-7 + 1e-10*math.Abs(bound) }

// Separate adds rows that the model lacks and x breaks, and reports whether there were any.
func (m *Model) Separate(x []float64) bool {
	rows := m.Rows()
	for _, s := range m.stages {
		s.separateReserves(x)
		s.separateLimits(x)
	}
	return m.Rows() > rows
}

// A breach is a limit and how far beyond it a solution is, as a share of the limit.
type breach struct {
	limit
	excess float64
}

func (s *stage) separateLimits(x []float64) {
	if len(s.system.Lines) == 0 || s.grid.form == Angles && len(s.system.Outages) == 0 {
		return
	}
	breaches, flows := make([][]breach, s.periods), make([][]float64, s.periods)
	note := func(t int, q quantity, value, lower, upper, slack float64) {
		if value > s.trigger(upper+slack) {
			breaches[t] = append(breaches[t], breach{limit{t, q, 1, upper}, (value - upper - slack) / (1 + math.Abs(upper))})
		}
		if -value > s.trigger(slack-lower) {
			breaches[t] = append(breaches[t], breach{limit{t, q, -1, -lower}, (lower - value - slack) / (1 + math.Abs(lower))})
		}
	}
	overflows := make([][]float64, s.periods)
	for t := range s.periods {
		angles := s.angles(x, t)
		flows[t], overflows[t] = s.flows(x, t, angles), s.overflows(x, t)
		if s.grid.form == Angles {
			continue
		}
		for l := range s.system.Lines {
			line := &s.grid.at(t).lines[l]
			bound := line.Limit.Or(t, math.Inf(1))
			note(t, flowOn(l), flows[t][l], -bound, bound, overflows[t][l])
			if spread := line.AngleSpread; spread != nil {
				note(t, angleBetween(line.From, line.To), angles[line.From]-angles[line.To], spread.Min, spread.Max, 0)
			}
		}
		s.widestAngles(t, angles, func(q quantity, value, bound float64) { note(t, q, value, -bound, bound, 0) })
	}
	for _, g := range s.grid.topologies {
		if g.screener != nil {
			s.screen(g, x, flows, overflows, note)
		}
	}
	for _, list := range breaches {
		s.writeWorst(list)
	}
}

// screen notes the flows after outages that may break their limits, in the periods of one grid. The worst outage speaks
// for all, unless each has a slack of its own.
func (s *stage) screen(g *grid, x []float64, flows, overflows [][]float64, note func(t int, q quantity, value, lower, upper, slack float64)) {
	var own [][]float64
	for _, t := range g.periods {
		if t < s.periods {
			own = append(own, flows[t])
		}
	}
	if len(own) == 0 {
		return
	}
	threshold := func(k, l int) float64 {
		t, line := g.periods[k], &g.lines[l]
		if line.EmergencyOverflow.Allowed() {
			return s.trigger(line.EmergencyLimit.Or(t, math.Inf(1)))
		}
		return s.trigger(line.EmergencyLimit.Or(t, math.Inf(1)) + overflows[t][l])
	}
	for _, o := range s.overloads(g.screener, own, threshold) {
		t, q := g.periods[o.Period], flowOn(o.Line)
		bound := g.lines[o.Line].EmergencyLimit.At(t)
		if !g.lines[o.Line].EmergencyOverflow.Allowed() {
			q.outage, q.factor = o.Outage, o.Factor
			note(t, q, o.Flow, -bound, bound, overflows[t][o.Line])
			continue
		}
		skipped := g.screener.Skipped()
		for q.outage, q.factor = range g.outageFactors(o.Line) {
			flow := flows[t][o.Line] + q.factor*flows[t][s.system.Outages[q.outage].Line]
			if math.Abs(flow) > s.trigger(bound) && !slices.Contains(skipped, q.outage) {
				note(t, q, flow, -bound, bound, s.grid.periods[t].overflows[[2]int{o.Line, q.outage}].At(x))
			}
		}
	}
}

func (s *stage) writeWorst(breaches []breach) {
	slices.SortStableFunc(breaches, func(a, b breach) int { return cmp.Compare(b.excess, a.excess) })
	written := 0
	for _, b := range breaches {
		if written < limitsPerRound && s.write(b.limit) {
			s.grid.found.limits = append(s.grid.found.limits, b.limit)
			written++
		}
	}
}

// widestAngles visits what eq. (7) bounds in each island. Without a reference bus the angles can move together, so only
// their spread counts.
func (s *stage) widestAngles(t int, angles []float64, visit func(q quantity, value, bound float64)) {
	bound := s.system.AngleLimit
	if bound <= 0 {
		return
	}
	for _, island := range s.grid.at(t).Islands() {
		lowest, highest := extremes(island.Buses, angles)
		if s.system.Buses[island.Slack].Reference {
			visit(angleBetween(lowest, none), angles[lowest], bound)
			visit(angleBetween(highest, none), angles[highest], bound)
		} else {
			visit(angleBetween(highest, lowest), angles[highest]-angles[lowest], 2*bound)
		}
	}
}

func extremes(buses []int, angles []float64) (lowest, highest int) {
	byAngle := func(a, b int) int { return cmp.Compare(angles[a], angles[b]) }
	return slices.MinFunc(buses, byAngle), slices.MaxFunc(buses, byAngle)
}
