package milp

import (
	"math"
	"slices"
)

// DualBound returns a cost that no point of the relaxation can beat, whatever the duals are: their Lagrangian
// (Neumaier and Shcherbina, 2004). On a side where a column has no bound, a reduced cost that is only rounding counts
// at the point x, and any other makes the bound -Inf.
func (m *Model) DualBound(duals, x []float64) float64 {
	const tolerance, rounding = 1e-7, 1e-10 // the first is that of HiGHS
	sum, reduced, size := m.Offset, slices.Clone(m.Cost), make([]float64, m.Cols())
	for r, y := range duals {
		bound := m.RowLower[r]
		if y < 0 {
			bound = m.RowUpper[r]
		}
		if y == 0 || !Bounded(bound) {
			continue
		}
		sum += y * bound
		cols, coefs := m.Entries(Row(r))
		for i, col := range cols {
			reduced[col] -= y * coefs[i]
			size[col] += math.Abs(y * coefs[i])
		}
	}
	for col, cost := range reduced {
		best := m.Lower[col]
		if cost < 0 {
			best = m.Upper[col]
		}
		if !Bounded(best) {
			if best = x[col]; math.Abs(cost) > tolerance+rounding*size[col] {
				return math.Inf(-1)
			}
		}
		sum += cost * best
	}
	return sum
}
