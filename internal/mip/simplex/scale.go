package simplex

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// powerOfTwo returns a scale near the given size. Powers of two do not round.
func powerOfTwo(size float64) float64 {
	if size == 0 {
		return 1
	}
	_, exponent := math.Frexp(size)
	return math.Ldexp(1, exponent-1)
}

// scale gives each bounded column a range of about 1, and each other column entries like those beside it.
func (lp *LP) scale(m *milp.Model) {
	const leastRange = 1e-3
	lp.colScale = make([]float64, m.Cols())
	var costs []float64
	for col := range lp.colScale {
		if size := max(-m.Lower[col], m.Upper[col]); milp.Bounded(size) {
			lp.colScale[col] = powerOfTwo(max(size, leastRange))
			if m.Cost[col] != 0 {
				costs = append(costs, math.Abs(m.Cost[col])*lp.colScale[col])
			}
		}
	}
	lp.costScale = 1
	if len(costs) > 0 {
		slices.Sort(costs)
		lp.costScale = powerOfTwo(costs[len(costs)/2])
	}
	demand := lp.scaleUnbounded(m)
	lp.huge = 1e3 * max(100, demand)
}

// scaleUnbounded returns the largest scaled activity that some row demands.
func (lp *LP) scaleUnbounded(m *milp.Model) (demand float64) {
	largest := make([]float64, m.Cols())
	for r := range m.Rows() {
		cols, coefs := m.Entries(milp.Row(r))
		size, needed := 0.0, max(0, m.RowLower[r], -m.RowUpper[r])
		for i, col := range cols {
			size = max(size, math.Abs(coefs[i])*lp.colScale[col])
		}
		if size == 0 {
			size = max(1, needed)
		}
		demand = max(demand, needed/size)
		for i, col := range cols {
			largest[col] = max(largest[col], math.Abs(coefs[i])/size)
		}
	}
	for col, scale := range lp.colScale {
		if scale == 0 {
			lp.colScale[col] = 1 / powerOfTwo(largest[col])
		}
	}
	return demand
}

// arrange puts the columns of each long row side by side. Most pivots run along such rows, and would otherwise miss the
// processor's cache at every entry.
func (lp *LP) arrange(m *milp.Model) {
	longest := 0
	for r := range milp.Row(m.Rows()) {
		cols, _ := m.Entries(r)
		longest = max(longest, len(cols))
	}
	lp.indexOf, lp.colAt = slices.Repeat([]int32{-1}, m.Cols()), make([]milp.Col, 0, m.Cols())
	place := func(col milp.Col) {
		if lp.indexOf[col] < 0 {
			lp.indexOf[col], lp.colAt = int32(len(lp.colAt)), append(lp.colAt, col)
		}
	}
	for r := range milp.Row(m.Rows()) {
		if cols, _ := m.Entries(r); len(cols) > longest/3 {
			for _, col := range cols {
				place(col)
			}
		}
	}
	for col := range milp.Col(m.Cols()) {
		place(col)
	}
}
