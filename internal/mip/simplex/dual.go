package simplex

import "math"

// A Status says how a solve ended.
type Status int8

// The ways a solve ends.
const (
	Optimal    Status = iota
	CutOff            // proved to be infeasible, or to cost at least the cutoff
	Unfinished        // at the limit of iterations
	Failed            // for numerical reasons
)

// Solve runs the dual simplex method until every row holds.
func (lp *LP) Solve(cutoff float64, iterations int) Status {
	last := lp.Iterations + iterations
	for {
		if status := lp.iterate(cutoff, last, true); status != Optimal || !lp.activateBroken() {
			return status
		}
	}
}

// iterate pivots until the active rows hold. Unless it may rebuild, it only adds updates to the factors.
func (lp *LP) iterate(cutoff float64, last int, mayRebuild bool) Status {
	const mostRetries = 20
	hopeless, retries := (cutoff-lp.offset)/lp.costScale, 0
	for {
		if mayRebuild && (lp.stale || lp.factors.worn()) {
			lp.rebuild()
		}
		lp.followMoves()
		if lp.objective >= hopeless {
			bound := lp.Bound()
			if bound >= cutoff {
				return CutOff
			}
			hopeless = lp.objective + max(2*(cutoff-bound)/lp.costScale, primalTolerance)
		}
		leaving := lp.chooseRow()
		switch {
		case leaving < 0:
			return Optimal
		case lp.Iterations >= last:
			return Unfinished
		}
		switch status := lp.pivot(leaving); {
		case status == CutOff:
			return CutOff
		case status == Failed && (!mayRebuild || retries == mostRetries):
			return Failed
		case status == Failed:
			lp.basics[leaving].weight *= 100 // try the others first
			lp.stale = true
			retries++
		}
	}
}

// chooseRow returns the position of the basic variable that is furthest out of bounds by steepest edge, or -1.
func (lp *LP) chooseRow() int32 {
	best, chosen := 0.0, int32(-1)
	for at := range lp.basics {
		b := &lp.basics[at]
		excess := b.lower - b.value
		if excess <= primalTolerance {
			if excess = b.value - b.upper; excess <= primalTolerance {
				continue
			}
		}
		if excess*excess > best*b.weight {
			best, chosen = excess*excess/b.weight, int32(at)
		}
	}
	return chosen
}

// pivot makes one iteration, and returns Unfinished if it went well.
func (lp *LP) pivot(at int32) Status {
	lp.Iterations++
	lp.Work += int64(6*len(lp.basics) + 2*len(lp.factors.updates.entries) + len(lp.factors.lower.entries))
	leaving := &lp.basics[at]
	side, target := 1.0, leaving.upper
	if leaving.value < leaving.lower {
		side, target = -1, leaving.lower
	}
	leaving.weight = lp.tableauRow(at)
	defer lp.clearRow()
	entering, gain := lp.ratioTest(side, side*(leaving.value-target))
	if entering < 0 {
		if lp.refutes(-side) {
			return CutOff
		}
		return Failed
	}
	lp.addColumn(lp.column, entering, 1)
	lp.factors.solve(lp.column)
	pivot := lp.column[at]
	lp.gatherColumn()
	if math.Abs(pivot-lp.alpha[entering]) > 1e-6*math.Abs(pivot) && len(lp.factors.updates.pivots) > 0 || math.Abs(pivot) < leastPivot/2 {
		return Failed
	}
	lp.objective += gain
	lp.updateDuals(entering, leaving.variable)
	lp.flipPassed()
	lp.exchange(at, entering, pivot, target, int8(-side))
	return Unfinished
}

func (lp *LP) gatherColumn() {
	lp.sparse = lp.sparse[:0]
	for at, value := range lp.column {
		if value != 0 {
			if lp.column[at] = 0; math.Abs(value) > tiny {
				lp.sparse = append(lp.sparse, entry{int32(at), value})
			}
		}
	}
}

func (lp *LP) updateDuals(entering, leaving int32) {
	if reduced := lp.reduced[entering]; reduced*float64(lp.direction[entering]) < 0 {
		lp.working[entering], lp.reduced[entering] = lp.working[entering]-reduced, 0
	}
	step := lp.reduced[entering] / lp.alpha[entering]
	for _, j := range lp.touched {
		if lp.position[j] < 0 {
			lp.reduced[j] -= step * lp.alpha[j]
		}
	}
	lp.reduced[entering], lp.reduced[leaving] = 0, -step
}

func (lp *LP) flipPassed() {
	for _, c := range lp.passed {
		j, before := c.variable, lp.x[c.variable]
		if lp.direction[j] = -lp.direction[j]; lp.direction[j] > 0 {
			lp.x[j] = lp.lower[j]
		} else {
			lp.x[j] = lp.upper[j]
		}
		lp.moved = append(lp.moved, entry{j, lp.x[j] - before})
	}
	lp.followMoves()
}

// exchange moves to the next basis, and updates the weights of dual steepest edge (Forrest and Goldfarb, 1992).
func (lp *LP) exchange(at, entering int32, pivot, target float64, direction int8) {
	const leastWeight = 1e-4
	tau, leaving := lp.rho, lp.basics[at]
	lp.factors.solve(tau)
	step := (leaving.value - target) / pivot
	for _, e := range lp.sparse {
		b, ratio := &lp.basics[e.at], e.value/pivot
		b.value -= step * e.value
		if b.weight += ratio * (ratio*leaving.weight - 2*tau[e.at]); b.weight < leastWeight {
			b.weight = leastWeight
		}
	}
	lp.basics[at] = basic{
		value: lp.x[entering] + step, lower: lp.lower[entering], upper: lp.upper[entering],
		weight: max(leastWeight, leaving.weight/(pivot*pivot)), variable: entering,
	}
	if leaving.lower == leaving.upper {
		direction = 0
	}
	lp.position[entering], lp.direction[entering] = at, 0
	lp.position[leaving.variable], lp.direction[leaving.variable], lp.x[leaving.variable] = -1, direction, target
	lp.factors.update(at, lp.sparse, pivot)
}
