package simplex

import (
	"math"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// Bound returns a cost that no point within the bounds can beat: the Lagrangian of the true costs at the present duals.
func (lp *LP) Bound() float64 { return lp.boundAt(lp.duals()) }

// duals lists the present ones by slot.
func (lp *LP) duals() []entry {
	lp.multiples = lp.multiples[:0]
	for slot := range lp.active {
		if y := lp.working[lp.cols+slot] - lp.reduced[lp.cols+slot]; y != 0 {
			lp.multiples = append(lp.multiples, entry{int32(slot), y})
		}
	}
	return lp.multiples
}

// Duals returns the change of the perturbed cost for each unit of each row's bound.
func (lp *LP) Duals() []float64 {
	duals := make([]float64, len(lp.rows))
	for _, y := range lp.duals() {
		id := lp.active[y.at]
		duals[id] = y.value * lp.rows[id].scale * lp.costScale
	}
	return duals
}

func (lp *LP) boundAt(duals []entry) float64 {
	lp.proved = append(lp.proved[:0], lp.cost...)
	return lp.offset + lp.costScale*lp.lagrangian(lp.proved, duals, 1)
}

// SharpBound is at least [LP.Bound]. It also tries the duals that the basis has under the true costs, which lose
// nothing to the perturbation if it is optimal for those too.
func (lp *LP) SharpBound() float64 {
	lp.refresh()
	sharp := lp.boundAt(lp.dualsOf(lp.cost))
	return max(sharp, lp.Bound())
}

// ReducedCost returns how much the last [LP.Bound] rises as a column moves up, or falls if that is negative.
func (lp *LP) ReducedCost(col milp.Col) float64 {
	return lp.proved[lp.indexOf[col]] * lp.costScale / lp.colScale[col]
}

// refutes reports whether the rows, weighted by sign times rho, cannot hold together.
func (lp *LP) refutes(sign float64) bool {
	defer clear(lp.alpha.values)
	return lp.lagrangian(lp.alpha.values, lp.multiples, -sign) > primalTolerance/4
}

// lagrangian returns the least of costs·x − Σ dual·(activity − bound) within the columns' bounds. It leaves the reduced
// costs in costs.
func (lp *LP) lagrangian(costs []float64, duals []entry, sign float64) float64 {
	// On a side where a column has no bound, a reduced cost counts as 0 if it is only the duals' rounding.
	sum, rounding := 0.0, 1e-8
	for _, dual := range duals {
		y, r := sign*dual.value, &lp.rows[lp.active[dual.at]]
		bound := r.lower
		if y < 0 {
			bound = r.upper
		}
		if math.IsInf(bound, 0) {
			continue
		}
		sum, rounding = sum+y*bound, max(rounding, 1e-11*math.Abs(y))
		for _, e := range r.entries {
			costs[e.at] -= y * e.value
		}
		lp.arithmetic += int64(len(r.entries))
	}
	for col, reduced := range costs {
		bound := lp.lower[col]
		if reduced < 0 {
			bound = lp.upper[col]
		}
		if math.Abs(bound) < lp.huge {
			sum += reduced * bound
		} else if math.Abs(reduced) > rounding {
			return math.Inf(-1)
		}
	}
	lp.arithmetic += int64(3 * lp.cols)
	return sum
}
