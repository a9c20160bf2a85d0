package search

import "math"

// prune closes the choices whose margin alone lifts the Lagrangian bound to the target.
func (s *state) prune() {
	if s.best == nil || s.margins == nil || math.IsInf(s.lagrangian, -1) {
		return
	}
	target := s.target()
	room := target - s.lagrangian + 1e-9*math.Abs(target)
	for g, group := range s.problem.Fleet.Groups {
		size := group.Size()
		most := func(margin float64) int { return int(min(float64(size), room/margin)) }
		for t := range s.domain[g] {
			span, margin := &s.domain[g][t], s.margins[g][t]
			if margin.On > 0 {
				span.Max = max(span.Min, min(span.Max, most(margin.On)))
			}
			if margin.Off > 0 {
				span.Min = min(span.Max, max(span.Min, size-most(margin.Off)))
			}
		}
	}
	s.outside = min(s.outside, target)
}
