package highs

import (
	"context"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// mustBreakRows settles whether a model is infeasible when HiGHS has lost its proof of that to rounding. It finds the
// least sum by which the rows can be broken, a program that always has an optimum, and leaves the model as it was.
func (s *Solver) mustBreakRows(ctx context.Context) bool {
	const broken = 1e-5 // a hundred times what HiGHS allows one row
	cols, costs, options := make([]milp.Col, s.cols), make([]float64, s.cols), s.options
	for col := range cols {
		cols[col] = milp.Col(col)
	}
	var count, nonzeros int32
	s.check("getCols", s.c.getCosts(s.h, 0, int32(s.cols-1), &count, costs, nil, nil, &nonzeros, nil, nil, nil))
	s.SetCosts(cols, make([]float64, s.cols))
	s.check("changeObjectiveOffset", s.c.changeOffset(s.h, 0))
	s.c.clearSolver(s.h)
	s.Configure(Options{Relax: options.Relax})

	added := 2 * s.rows
	start, rows := make([]int32, added), make([]milp.Row, added)
	for i := range start {
		start[i], rows[i] = int32(i), milp.Row(i/2)
	}
	s.check("addCols", s.c.addCols(s.h, int32(added), slices.Repeat([]float64{1}, added), make([]float64, added),
		slices.Repeat([]float64{milp.Inf}, added), int32(added), start, rows, slices.Repeat([]float64{1, -1}, s.rows)))
	s.cols += added
	solution, err := s.attempt(ctx)
	if s.cols -= added; !s.usable() {
		return false
	}
	s.check("deleteCols", s.c.deleteCols(s.h, int32(s.cols), int32(s.cols+added-1)))
	s.SetCosts(cols, costs)
	s.check("changeObjectiveOffset", s.c.changeOffset(s.h, s.model.Offset))
	s.c.clearSolver(s.h)
	s.Configure(options)
	return err == nil && solution.Bound > broken
}
