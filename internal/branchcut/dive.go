package branchcut

import (
	"math"

	"github.com/eca-solver/eca/internal/milp"
	"github.com/eca-solver/eca/internal/simplex"
)

// diveFrom dives from a node that is solved, and then solves it again.
func (t *tree) diveFrom(n *node) (status simplex.Status, solved bool) {
	n.basis = t.lp.Basis()
	t.asHeuristic(t.dive)
	if math.IsInf(t.goal, -1) || !t.enter(n) {
		return simplex.CutOff, false
	}
	return t.solveLP()
}

// dive rounds one column after another until the point is whole. Rounding up commits a unit, which keeps the point
// feasible; where that costs much, rounding down is tried too.
func (s *solver) dive() {
	start := s.lp.Objective()
	for steps := 1; !s.spent(math.MaxInt64); steps++ {
		col := s.surest()
		value, before := s.x[col], s.lp.Objective()
		lower, upper := s.lp.Bounds(col)
		try := func(lower, upper float64) (cost float64, solved bool) {
			s.lp.SetBounds(col, lower, upper)
			status, solved := s.solveLP()
			if status != simplex.Optimal {
				return math.Inf(1), false
			}
			return s.lp.Objective(), solved
		}
		raised, solved := try(math.Ceil(value), upper)
		s.history.record(branching{col, up, math.Ceil(value) - value, before}, raised)
		if !solved && raised-before > float64(0.5)*(before-start)/float64(steps) {
			var lowered float64
			lowered, solved = try(lower, math.Floor(value))
			s.history.record(branching{col, down, value - math.Floor(value), before}, lowered)
			switch {
			case math.IsInf(min(raised, lowered), 1):
				return
			case !solved && raised < lowered:
				if raised, solved = try(math.Ceil(value), upper); math.IsInf(raised, 1) {
					return
				}
			}
		}
		if solved {
			return
		}
		s.lp.Tidy(int(float64(20)))
	}
}

// surest returns the fractional column that is nearest to the integer above it.
func (s *solver) surest() (best milp.Col) {
	highest := math.Inf(-1)
	for _, col := range s.integers {
		if s.fractional(col) {
			part := s.x[col] - math.Floor(s.x[col])
			if tune0 > 0 {
				part *= math.Pow(1e-9+s.problem.Sizes[col], tune0)
			}
			if !s.problem.Model.Integer[col] {
				part = -1
			}
			if part > highest {
				best, highest = col, part
			}
		}
	}
	return best
}

var tune0 = float64(0)
