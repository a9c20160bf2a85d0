package branchcut

import "math"

// affordable returns the integers in a range that raise a bound by less than room, at a reduced cost.
func affordable(lower, upper, reduced, room float64) (float64, float64) {
	if math.Abs(reduced)*(upper-lower) <= room {
		return lower, upper
	}
	steps := math.Floor(max(0, room) / math.Abs(reduced))
	if reduced > 0 {
		return lower, lower + steps
	}
	return upper - steps, upper
}

// fixByReducedCost narrows a node's columns by the proof of its latest bound.
func (s *solver) fixByReducedCost(n *node, bound float64) {
	for _, col := range s.integers {
		lower, upper := s.lp.Bounds(col)
		if from, to := affordable(lower, upper, s.lp.ReducedCost(col), s.cutoff-bound); from != lower || to != upper {
			s.narrow(n, restriction{col, float32(from), float32(to)})
		}
	}
}

// narrow restricts the present node. At the root that holds for all.
func (s *solver) narrow(n *node, r restriction) {
	s.lp.SetBounds(r.col, float64(r.lower), float64(r.upper))
	if n.parent == nil {
		s.model.Lower[r.col], s.model.Upper[r.col] = max(s.model.Lower[r.col], float64(r.lower)), min(s.model.Upper[r.col], float64(r.upper))
	} else {
		n.restrictions = append(n.restrictions, r)
	}
}

// A rootProof keeps the root's bound and reduced costs, which fix more columns each time the cutoff falls.
type rootProof struct {
	bound                    float64
	reduced, lower, upper, x []float64 // by position among the integers
}

func (r *rootProof) remember(s *solver, bound float64) {
	*r = rootProof{bound: bound}
	for _, col := range s.integers {
		lower, upper := s.lp.Bounds(col)
		r.reduced, r.x = append(r.reduced, s.lp.ReducedCost(col)), append(r.x, s.x[col])
		r.lower, r.upper = append(r.lower, lower), append(r.upper, upper)
	}
}

func (r *rootProof) tighten(s *solver) {
	for i, reduced := range r.reduced {
		col := s.integers[i]
		lower, upper := affordable(r.lower[i], r.upper[i], reduced, s.goal-r.bound)
		if lower, upper = max(lower, s.model.Lower[col]), min(upper, s.model.Upper[col]); lower <= upper {
			s.model.Lower[col], s.model.Upper[col] = lower, upper
		}
	}
}
