package branchcut

import (
	"cmp"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/mip/simplex"
)

// usualGap guides dives whatever gap is asked for, so that a tighter one does not delay the first solution.
const usualGap = 0.001

// diveFrom dives from a node that is solved, and then solves it again.
func (t *tree) diveFrom(n *node) (status simplex.Status, solved bool) {
	n.basis = t.lp.Basis()
	t.asHeuristic(t.dive)
	if t.stopped() {
		return simplex.Unfinished, false
	}
	if !t.enter(n) {
		return simplex.CutOff, false
	}
	return t.solveLP()
}

// diveWork, for each entry of the matrix, is the work in which a dive doubles what it will pay for a rounding.
const diveWork = 400

// A rounding is a run of columns with about one fractional value and the same bounds, such as a part of a unit
// that is on for some periods: to round one of those up looks cheap, but the others have to follow.
type rounding struct {
	col, end            milp.Col
	value, lower, upper float64
}

func (s *solver) bound(r rounding, lower, upper float64) {
	for col := r.col; col < r.end; col++ {
		s.lp.SetBounds(col, lower, upper)
	}
}

func (r rounding) part() float64 { return r.value - math.Floor(r.value) }

func (r rounding) goesOnTo(next rounding) bool {
	const near = 0.2
	return r.end == next.col && r.lower == next.lower && r.upper == next.upper &&
		math.Floor(r.value) == math.Floor(next.value) && math.Abs(r.value-next.value) < near
}

// dive rounds columns up, the nearest first, until the point is whole: committing a unit keeps it feasible. It takes
// many at a time while that is cheap, and tries rounding down where a single one is dear.
func (s *solver) dive() {
	const batchParts = 5 // a batch is at most one such part of the fractional columns
	start, rounded, size := s.lp.Objective(), 1.0, math.MaxInt
	first, patient := s.work(), diveWork*int64(len(s.model.Index))
	for !s.stopped() {
		list, before := s.roundings(), s.lp.Objective()
		// One rounding may cost half its share of the gap, or half of what the earlier ones did.
		fair := max(usualGap*math.Abs(before)/float64(len(list)), (before-start)/rounded) / 2
		// The longer a dive takes, the more it will pay to go on.
		fair *= math.Exp2(float64(s.work()-first) / float64(patient))
		batch := list[:min(size, 1+len(list)/batchParts)]
		var cost float64
		var solved bool
		if len(batch) == 1 {
			cost, solved = s.roundOne(batch[0], before, before+fair)
		} else {
			cost, solved = s.roundMany(batch, before+fair*float64(len(batch)))
		}
		switch {
		case solved || math.IsInf(cost, 1):
			return
		case math.IsNaN(cost):
			size = (len(batch) + 3) / 4
		default:
			rounded, size = rounded+float64(len(batch)), len(batch)+(len(batch)+1)/2
			s.lp.Tidy(patience)
		}
	}
}

// roundings lists the fractional columns, the nearest to the integer above first. Counts follow from the others.
func (s *solver) roundings() []rounding {
	var list, counts []rounding
	for _, col := range s.integers {
		if s.fractional(col) {
			r := rounding{col: col, end: col + 1, value: s.x[col]}
			switch r.lower, r.upper = s.lp.Bounds(col); {
			case !s.problem.Model.Integer[col]:
				counts = append(counts, r)
			case len(list) > 0 && list[len(list)-1].goesOnTo(r):
				list[len(list)-1].end++
			default:
				list = append(list, r)
			}
		}
	}
	if len(list) == 0 {
		list = counts
	}
	slices.SortStableFunc(list, func(a, b rounding) int { return cmp.Compare(b.part(), a.part()) })
	return list
}

// roundMany returns the new cost. If that would be over tolerable, it undoes the roundings and returns NaN.
func (s *solver) roundMany(batch []rounding, tolerable float64) (cost float64, solved bool) {
	basis := s.lp.Basis()
	for _, r := range batch {
		s.bound(r, math.Ceil(r.value), r.upper)
	}
	if cost, solved = s.costUnder(min(tolerable, s.cutoff)); !math.IsInf(cost, 1) {
		return cost, solved
	}
	s.lp.SetBasis(basis)
	for _, r := range batch {
		s.bound(r, r.lower, r.upper)
	}
	if cost, solved = s.costUnder(s.cutoff); solved || math.IsInf(cost, 1) {
		return cost, solved
	}
	return math.NaN(), false
}

// roundOne rounds up if that costs at most tolerable, and otherwise the cheaper way.
func (s *solver) roundOne(r rounding, before, tolerable float64) (cost float64, solved bool) {
	single := r.end == r.col+1
	learn := func(side int, distance, cost float64) {
		if single {
			s.history.record(branching{r.col, side, distance, before}, cost)
		}
	}
	s.bound(r, math.Ceil(r.value), r.upper)
	raised, solved := s.costUnder(s.cutoff)
	learn(up, 1-r.part(), raised)
	if solved || raised <= tolerable {
		return raised, solved
	}
	basis := s.lp.Basis()
	s.bound(r, r.lower, math.Floor(r.value))
	lowered, solved := s.costUnder(min(raised, s.cutoff))
	learn(down, r.part(), min(lowered, raised))
	if math.IsInf(min(lowered, raised), 1) && !single && !s.stopped() { // The run may have to be split.
		s.bound(r, r.lower, r.upper)
		r.end = r.col + 1
		return s.roundOne(r, before, tolerable)
	}
	if !math.IsInf(lowered, 1) || math.IsInf(raised, 1) {
		return lowered, solved
	}
	s.lp.SetBasis(basis)
	s.bound(r, math.Ceil(r.value), r.upper)
	return s.costUnder(s.cutoff)
}

// costUnder solves the program. The cost is +Inf if it reaches the cutoff.
func (s *solver) costUnder(cutoff float64) (cost float64, solved bool) {
	status, solved := s.solveUnder(cutoff)
	if status != simplex.Optimal {
		return math.Inf(1), false
	}
	return s.lp.Objective(), solved
}
