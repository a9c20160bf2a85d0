package branchcut

import (
	"math"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// A cut is Σ coefs·cols <= rhs.
type cut struct {
	cols     []milp.Col
	coefs    []float64
	rhs      float64
	norm     float64
	efficacy float64 // how far the point is beyond it, with each column scaled to a range of 1
}

// writeCut turns the rounding back into the model's columns.
func (s *separator) writeCut(k *knapsack, divisor float64) (cut, bool) {
	m, sum := s.model, &s.cut
	sum.reset(m.Cols())
	rhs := math.Floor(k.rhs / divisor)
	f := k.rhs/divisor - rhs
	for _, t := range k.terms {
		if coef := rounded(t.coef/divisor, f); t.fromUpper {
			sum.add(t.col, -coef)
			rhs -= coef * m.Upper[t.col]
		} else {
			sum.add(t.col, coef)
			rhs += coef * m.Lower[t.col]
		}
	}
	for _, sl := range s.sum.slacks {
		if sl.coef >= 0 {
			continue
		}
		weight := sl.side * sl.coef / divisor / (1 - f)
		if rhs -= weight * sl.bound; sl.row == noRow {
			sum.add(sl.col, -weight)
			continue
		}
		cols, coefs := m.Entries(sl.row)
		for i, col := range cols {
			sum.add(col, -weight*coefs[i])
		}
	}
	return s.finish(rhs)
}

// span is the size of a column's range. One without bounds is a priced slack, which matters little.
func (s *separator) span(col milp.Col) float64 {
	if span := s.model.Upper[col] - s.model.Lower[col]; span < milp.Inf/2 {
		return span
	}
	return 0
}

// finish moves small terms to the right-hand side, at their most favourable bound.
func (s *separator) finish(rhs float64) (cut, bool) {
	const small, rounding, safety, leastEfficacy = 1e-5, 1e-12, 1e-9, 1e-4
	m, sum, largest := s.model, &s.cut, 0.0
	for _, col := range sum.cols {
		largest = max(largest, math.Abs(sum.coefs[col])*s.span(col))
	}
	var c cut
	activity := 0.0
	for _, col := range sum.cols {
		coef, span := sum.coefs[col], s.span(col)
		least := m.Lower[col]
		if coef < 0 {
			least = m.Upper[col]
		}
		switch bounded := milp.Bounded(m.Lower[col]) && milp.Bounded(m.Upper[col]); {
		case bounded && math.Abs(coef)*span <= small*largest:
			rhs -= coef * least
		case math.Abs(coef) > rounding*largest:
			c.cols, c.coefs = append(c.cols, col), append(c.coefs, coef)
			activity, c.norm = activity+coef*s.x[col], c.norm+coef*coef*span*span
		}
	}
	s.work += int64(10 * len(sum.cols))
	c.rhs, c.norm = rhs+safety*largest, math.Sqrt(c.norm)
	c.efficacy = (activity - c.rhs) / c.norm
	return c, c.norm > 0 && c.efficacy > leastEfficacy
}
