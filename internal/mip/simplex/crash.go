package simplex

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// A Price is a guess at a row's dual.
type Price struct {
	Row  milp.Row
	Dual float64
}

// Crash is [New] with a basis near the optimum, from guesses at the duals of all rows that tie the program's parts
// together. First those rows are only priced, so that each part is solved on its own. Then they
// must hold, which takes few pivots if the guesses are good. Stop is asked now and then.
func Crash(m *milp.Model, perturbation float64, prices []Price, stop func() bool) *LP {
	equations, opened := withSurpluses(m, prices)
	lp := New(equations, perturbation, nil)
	for _, price := range prices {
		lp.watch.held.add(int32(price.Row))
	}
	lp.solveParts(equations, prices, stop)
	var priced []int32
	for _, price := range prices {
		if r := &lp.rows[price.Row]; r.lower == r.upper {
			j := lp.activate(int32(price.Row)).variable
			lp.working[j], lp.lower[j], lp.upper[j] = price.Dual/r.scale/lp.costScale, math.Inf(-1), math.Inf(1)
			priced = append(priced, int32(price.Row))
		}
	}
	lp.Finish(math.Inf(1), stop)
	for _, id := range priced {
		lp.rows[id].tightAt = lp.solves + 1
	}
	lp.Tidy(0)
	for _, id := range priced {
		lp.setRowBounds(id, lp.rows[id].lower, lp.rows[id].upper)
	}
	lp.Finish(math.Inf(1), stop)
	for _, id := range priced {
		lp.release(id)
	}
	// The other ties come last, as an unbalanced point would break many that will not bind.
	clear(lp.watch.held)

	basis := lp.Basis()
	for k, id := range opened {
		surplus, r := lp.indexOf[m.Cols()+k], &lp.rows[id]
		if lp.position[surplus] >= 0 {
			basis.cols = slices.DeleteFunc(basis.cols, func(col milp.Col) bool { return col == lp.colAt[surplus] })
			basis.rows = slices.DeleteFunc(basis.rows, func(row int32) bool { return row == id })
		}
		if lp.upper[surplus] = 0; milp.Bounded(m.RowLower[id]) {
			lp.setRowBounds(id, r.lower, math.Inf(1))
		} else {
			lp.setRowBounds(id, math.Inf(-1), r.upper)
		}
	}
	lp.SetBasis(basis)
	return lp
}

// release takes out of the basis the logical of a priced equation that came to hold without a pivot. Dropping its price
// instead would shift other duals past their signs.
func (lp *LP) release(id int32) {
	j := lp.cols + int(lp.rows[id].slot)
	for _, side := range [...]float64{1, -1} {
		if lp.position[j] < 0 || lp.working[j] == 0 {
			return
		}
		if lp.refresh(); lp.position[j] >= 0 {
			lp.followMoves()
			lp.pivotTo(lp.position[j], math.Copysign(1, lp.working[j])*side, lp.lower[j])
		}
	}
}

// withSurpluses turns each priced inequality into an equation with a column of its own, whose price can then move to 0.
func withSurpluses(m *milp.Model, prices []Price) (equations *milp.Model, opened []int32) {
	equations = &milp.Model{
		Offset: m.Offset, Cost: slices.Clip(m.Cost), Lower: slices.Clip(m.Lower), Upper: slices.Clip(m.Upper),
		RowLower: slices.Clone(m.RowLower), RowUpper: slices.Clone(m.RowUpper), RowStart: m.RowStart, Index: m.Index, Value: m.Value,
	}
	terms := make([][]milp.Term, m.Rows())
	for _, p := range prices {
		switch lower, upper := &equations.RowLower[p.Row], &equations.RowUpper[p.Row]; {
		case p.Dual > 0 && !milp.Bounded(*upper):
			terms[p.Row], *upper = []milp.Term{{Col: equations.Continuous(0, milp.Inf, 0), Coef: -1}}, *lower
		case p.Dual < 0 && !milp.Bounded(*lower):
			terms[p.Row], *lower = []milp.Term{{Col: equations.Continuous(0, milp.Inf, 0), Coef: 1}}, *upper
		default:
			continue
		}
		opened = append(opened, int32(p.Row))
	}
	if len(opened) > 0 {
		equations.Widen(terms)
	}
	return equations, opened
}

// setRowBounds takes the scaled bounds of an active row.
func (lp *LP) setRowBounds(id int32, lower, upper float64) {
	r := &lp.rows[id]
	j := lp.cols + int(r.slot)
	r.lower, r.upper, lp.lower[j], lp.upper[j], lp.reshaped = lower, upper, -upper, -lower, true
}
