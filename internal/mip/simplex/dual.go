package simplex

import (
	"math"
	"math/bits"
)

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

// Finish is Solve with as many iterations as a sound program can need, unless stop says to end.
func (lp *LP) Finish(cutoff float64, stop func() bool) Status {
	const slice = 200
	for left := 50*len(lp.rows) + 50_000; ; left -= slice {
		if status := lp.Solve(cutoff, slice); status != Unfinished || left <= 0 || stop() {
			return status
		}
	}
}

// Insist is Finish, and starts again from no basis if that fails, or ends with duals that prove nothing.
func (lp *LP) Insist(cutoff float64, stop func() bool) Status {
	status := lp.Finish(cutoff, stop)
	if status == Failed || status == Optimal && lp.shifted && math.IsInf(lp.Bound(), -1) {
		lp.SetBasis(&Basis{})
		return lp.Finish(cutoff, stop)
	}
	return status
}

// iterate pivots until the active rows hold. Unless it may rebuild, it only adds updates to the factors.
func (lp *LP) iterate(cutoff float64, last int, mayRebuild bool) Status {
	const mostRetries = 20
	hopeless, retries := (cutoff-lp.offset)/lp.costScale, 0
	for {
		if mayRebuild {
			lp.refresh()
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

// chooseRow returns the position of a basic variable that is far out of bounds by steepest edge, or -1 if none is out.
// Of very many it looks at only some, the next ones each time.
func (lp *LP) chooseRow() int32 {
	const enough = 200
	best, chosen, seen := 0.0, int32(-1), 0
	for range lp.suspects {
		if lp.cursor++; lp.cursor >= len(lp.suspects) {
			lp.cursor = 0
		}
		for word := lp.suspects[lp.cursor]; word != 0; word &= word - 1 {
			at := int32(lp.cursor<<6 | bits.TrailingZeros64(word))
			b := &lp.basics[at]
			excess := b.excess()
			if excess <= primalTolerance {
				lp.suspects.remove(at)
			} else if seen++; excess*excess > best*b.weight {
				best, chosen = excess*excess/b.weight, at
			}
		}
		if seen > enough {
			break
		}
	}
	lp.arithmetic += int64(3*seen + len(lp.suspects))
	return chosen
}

func (b *basic) excess() float64 {
	if b.value < b.lower {
		return b.lower - b.value
	}
	return b.value - b.upper
}

// shift changes a basic variable's value.
func (lp *LP) shift(at int32, change float64) *basic {
	b := &lp.basics[at]
	if b.value += change; b.value < b.lower || b.value > b.upper {
		lp.suspects.add(at)
	}
	return b
}

// pivot makes one iteration, and returns Unfinished if it went well.
func (lp *LP) pivot(at int32) Status {
	if b := &lp.basics[at]; b.value < b.lower {
		return lp.pivotTo(at, -1, b.lower)
	}
	return lp.pivotTo(at, 1, lp.basics[at].upper)
}

// pivotTo makes a basic variable leave for a bound: the lower one if side is -1, and the upper one if it is 1.
func (lp *LP) pivotTo(at int32, side, target float64) Status {
	lp.Iterations++
	leaving := &lp.basics[at]
	leaving.weight = lp.tableauRow(at)
	defer lp.rho.clear()
	chosen, gain := lp.ratioTest(side, side*(leaving.value-target))
	if chosen.variable < 0 {
		if lp.refutes(-side) {
			return CutOff
		}
		return Failed
	}
	entering := chosen.variable
	alpha := side * float64(lp.direction[entering]) * chosen.size
	lp.addColumn(&lp.column, entering, 1)
	lp.factors.solve(&lp.column, true)
	pivot := lp.column.values[lp.factors.indexOfPosition[at]]
	lp.sparse = lp.column.drain(lp.sparse[:0])
	if math.Abs(pivot-alpha) > 1e-7*math.Abs(pivot) && len(lp.factors.updates) > 0 || math.Abs(pivot) < leastPivot/2 {
		return Failed
	}
	lp.objective += gain
	lp.updateDuals(entering, leaving.variable, alpha)
	lp.flipPassed()
	lp.exchange(at, entering, pivot, target, int8(-side))
	lp.drift++
	return Unfinished
}

func (lp *LP) updateDuals(entering, leaving int32, alpha float64) {
	if reduced := lp.reduced[entering]; reduced*float64(lp.direction[entering]) < 0 {
		lp.working[entering], lp.reduced[entering] = lp.working[entering]-reduced, 0
	}
	step, reduced := lp.reduced[entering]/alpha, lp.reduced
	for _, e := range lp.tableau {
		reduced[e.at] -= step * e.value
	}
	reduced[entering], reduced[leaving] = 0, -step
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
	leaving := lp.basics[at]
	lp.factors.solve(&lp.rho, false)
	tau, step := lp.rho.values, (leaving.value-target)/pivot
	for _, e := range lp.sparse {
		b, ratio := lp.shift(lp.factors.positionAt[e.at], -step*e.value), e.value/pivot
		if b.weight += ratio * (ratio*leaving.weight - 2*tau[e.at]); b.weight < leastWeight {
			b.weight = leastWeight
		}
	}
	lp.basics[at] = basic{
		value: lp.x[entering] + step, lower: lp.lower[entering], upper: lp.upper[entering],
		weight: max(leastWeight, leaving.weight/(pivot*pivot)), variable: entering,
	}
	lp.suspects.add(at)
	if leaving.lower == leaving.upper {
		direction = 0
	}
	lp.position[entering], lp.direction[entering] = at, 0
	lp.position[leaving.variable], lp.direction[leaving.variable], lp.x[leaving.variable] = -1, direction, target
	lp.factors.update(at, pivot)
	lp.arithmetic += int64(200 + 8*len(lp.sparse) + 2*len(lp.rho.marks))
}
