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
	if len(s.system.Lines) == 0 || s.grid.form == Angles && s.grid.screener == nil {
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
			line := &s.system.Lines[l]
			bound := line.Limit.Or(t, math.Inf(1))
			note(t, flowOn(l), flows[t][l], -bound, bound, overflows[t][l])
			if spread := line.AngleSpread; spread != nil {
				note(t, angleBetween(line.From, line.To), angles[line.From]-angles[line.To], spread.Min, spread.Max, 0)
			}
		}
		s.widestAngles(angles, func(q quantity, value, bound float64) { note(t, q, value, -bound, bound, 0) })
	}
	if s.grid.screener != nil {
		emergency := func(t, l int) float64 { return s.system.Lines[l].EmergencyLimit.Or(t, math.Inf(1)) }
		threshold := func(t, l int) float64 { return s.trigger(emergency(t, l) + overflows[t][l]) }
		for _, o := range s.overloads(s.grid.screener, flows, threshold) {
			q, bound := flowOn(o.Line), emergency(o.Period, o.Line)
			q.outage, q.factor = o.Outage, o.Factor
			note(o.Period, q, o.Flow, -bound, bound, overflows[o.Period][o.Line])
		}
	}
	for _, list := range breaches {
		s.writeWorst(list)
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
func (s *stage) widestAngles(angles []float64, visit func(q quantity, value, bound float64)) {
	bound := s.system.AngleLimit
	if bound <= 0 {
		return
	}
	for _, island := range s.grid.Islands() {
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
