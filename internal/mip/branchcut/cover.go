package branchcut

import "github.com/eca-solver/eca/internal/mip/milp"

// roundCover returns the rounding of a cover that x breaks most.
func (s *separator) roundCover(c *milp.Cover) (cut, bool) {
	gauge, work := c.Deepest(s.x)
	if s.work += work; gauge == nil {
		return cut{}, false
	}
	surplus := c.Surplus(gauge)
	s.cut.reset(s.model.Cols())
	for _, term := range surplus.Terms {
		s.cut.add(term.Col, -term.Coef)
	}
	return s.finish(surplus.Constant)
}
