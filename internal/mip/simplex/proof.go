package simplex

import (
	"math"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// Bound returns a cost that no point within the bounds can beat: the Lagrangian of the true costs at the present duals.
func (lp *LP) Bound() float64 {
	lp.proved = append(lp.proved[:0], lp.cost...)
	return lp.offset + lp.costScale*lp.lagrangian(lp.proved, func(slot int) float64 {
		return lp.working[lp.cols+slot] - lp.reduced[lp.cols+slot]
	})
}

// SharpBound is at least [LP.Bound]. It also tries the duals that the basis has under the true costs, which lose
// nothing to the perturbation if it is optimal for those too.
func (lp *LP) SharpBound() float64 {
	if lp.stale {
		lp.rebuild()
	}
	defer clear(lp.rho)
	for at, b := range lp.basics {
		if int(b.variable) < lp.cols {
			lp.rho[at] = lp.cost[b.variable]
		}
	}
	lp.factors.solveTransposed(lp.rho)
	lp.proved = append(lp.proved[:0], lp.cost...)
	sharp := lp.offset + lp.costScale*lp.lagrangian(lp.proved, func(slot int) float64 { return lp.rho[slot] })
	return max(sharp, lp.Bound())
}

// ReducedCost returns how much the last [LP.Bound] rises as a column moves up, or falls if that is negative.
func (lp *LP) ReducedCost(col milp.Col) float64 {
	return lp.proved[col] * lp.costScale / lp.colScale[col]
}

// refutes reports whether the rows, weighted by sign times rho, cannot hold together.
func (lp *LP) refutes(sign float64) bool {
	return lp.lagrangian(make([]float64, lp.cols), func(slot int) float64 { return -sign * lp.rho[slot] }) > primalTolerance/4
}

// lagrangian returns the least of costs·x − Σ dual·(activity − bound) within the columns' bounds. It leaves the reduced
// costs in costs.
func (lp *LP) lagrangian(costs []float64, dual func(slot int) float64) float64 {
	// On a side where a column has no bound, a reduced cost counts as 0 if it is only the duals' rounding.
	sum, rounding := 0.0, 1e-8
	for slot, id := range lp.active {
		y := dual(slot)
		if y == 0 {
			continue
		}
		r := &lp.rows[id]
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
		lp.Work += int64(len(r.entries))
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
	lp.Work += int64(lp.cols)
	return sum
}
