package formulation

import "github.com/eca-solver/eca/internal/mip/milp"

// corners writes eqs. (49)-(54) as a mix of the cost curve's corners, and reports whether it did. That takes one row
// where segments take one each, and is as tight if a first or last period holds the unit at its minimum or not at all.
//
//	p = Min·on + Σ (corner − Min)·weight,    Σ weight <= on
func (o operation) corners(t int) bool {
	l := &o.envelope.Periods[t]
	allOrNothing := func(limit float64) bool { return limit == l.Min || limit == l.Ceiling }
	if o.on[t].Known() || len(l.Segments) < 2 || !l.Convex() || !allOrNothing(l.StartCeiling) || !allOrNothing(l.StopOutput) {
		return false
	}
	var weights milp.Expr
	width, cost := 0.0, 0.0
	for _, segment := range l.Segments {
		step := min(segment.Width, l.Ceiling-l.Min-width)
		if step <= noise {
			break
		}
		width, cost = width+step, cost+step*segment.Slope
		weight := milp.Var(o.Continuous(0, float64(o.group.Size()), cost))
		weights.Add(1, weight)
		o.power[t].Add(width, weight)
	}
	share := func(limit float64) float64 {
		if limit == l.Ceiling {
			return 1
		}
		return 0
	}
	o.capped(t, weights, 1, share(l.StartCeiling), share(l.StopOutput))
	return true
}
