package search

import (
	"context"
	"math"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/mip/simplex"
)

// A relaxation is the solved linear relaxation of a model.
type relaxation struct {
	model       *formulation.Model
	lp          *simplex.LP
	x, duals    []float64
	cost, bound float64 // the bound is proved from the duals
	work        int64
	standIns    []milp.Col
}

// A relaxer solves relaxations. It changes nothing but the model, so several can run at once.
type relaxer struct {
	prices       *formulation.Guess // or nil
	perturbation float64
	// standIn, if positive, is the price at which markets that must clear may be missed. A core that is too narrow then
	// still has duals, which tell what it lacks.
	standIn float64
}

// relax returns nil if there is no optimum.
func (r relaxer) relax(ctx context.Context, model *formulation.Model) (*relaxation, error) {
	standIns := r.addStandIns(model)
	var result *relaxation
	var err error
	status := simplex.Failed
	if r.prices != nil {
		result, status = r.fromPrices(ctx, model)
	}
	if status != simplex.Optimal && status != simplex.CutOff {
		result, err = r.byHiGHS(ctx, model)
	}
	if result != nil {
		result.standIns = standIns
		result.value()
	}
	return result, err
}

func (r *relaxation) value() {
	r.cost, r.bound = r.model.Objective(r.x), r.model.DualBound(r.duals, r.x)
}

func (r relaxer) addStandIns(model *formulation.Model) (cols []milp.Col) {
	if r.standIn == 0 {
		return nil
	}
	terms := make([][]milp.Term, model.Rows())
	for _, row := range model.Markets() {
		for side, bound := range [...]float64{model.RowLower[row], model.RowUpper[row]} {
			if sign := float64(1 - 2*side); milp.Bounded(bound) && !model.Soft(row, sign) {
				col := model.Continuous(0, milp.Inf, r.standIn)
				cols, terms[row] = append(cols, col), append(terms[row], milp.Term{Col: col, Coef: sign})
			}
		}
	}
	model.Widen(terms)
	return cols
}

// leansOnStandIns reports whether the point is no solution of the problem's own relaxation.
func (r *relaxation) leansOnStandIns() bool {
	for _, col := range r.standIns {
		if r.x[col] > 1e-7 {
			return true
		}
	}
	return false
}

func (r *relaxation) closeStandIns() {
	for _, col := range r.standIns {
		r.model.Upper[col] = 0
		r.lp.SetBounds(col, 0, 0)
	}
}

// fromPrices uses our own simplex method, which can start from a guess at the duals as HiGHS cannot.
func (r relaxer) fromPrices(ctx context.Context, model *formulation.Model) (*relaxation, simplex.Status) {
	result := &relaxation{model: model, lp: r.prices.Crash(model, r.perturbation, stopOf(ctx))}
	if status := r.finish(ctx, result, model.Rows()); status != simplex.Optimal {
		return nil, status
	}
	return result, simplex.Optimal
}

func stopOf(ctx context.Context) func() bool { return func() bool { return ctx.Err() != nil } }

// finish goes on with a relaxation whose program has so many of the model's rows, until nothing is missing.
func (r relaxer) finish(ctx context.Context, result *relaxation, rows int) simplex.Status {
	model, start := result.model, result.lp.Work()
	if result.x == nil {
		start = 0
	}
	for {
		lp, cols := result.lp, model.Cols()
		for ; rows < model.Rows(); rows++ {
			cols, coefs := model.Entries(milp.Row(rows))
			lp.AddRow(cols, coefs, model.RowLower[rows], model.RowUpper[rows])
		}
		if status := lp.Finish(math.Inf(1), stopOf(ctx)); status != simplex.Optimal {
			return status
		}
		result.x, result.duals = make([]float64, cols), lp.Duals()
		if lp.Values(result.x); lp.Bound() < lp.Objective()-UsualGap/10*(1+math.Abs(lp.Objective())) {
			return simplex.Failed // the duals are too rough to prove it
		}
		if !model.AddMissingSlacks(result.duals) && !model.Separate(result.x) {
			result.work += lp.Work() - start
			return simplex.Optimal
		}
		if model.Cols() > cols {
			result.work, result.lp, start = result.work+lp.Work()-start, simplex.New(model.Model, r.perturbation, nil), 0
			result.lp.PerturbLike(lp)
			result.lp.SetBasis(lp.Basis())
			rows = model.Rows()
		}
	}
}

func (r relaxer) byHiGHS(ctx context.Context, model *formulation.Model) (*relaxation, error) {
	// The domain has done what presolve would.
	solver, err := model.NewSolver(highs.Options{Relax: true, TrustInfeasible: true, NoPresolve: true})
	if err != nil {
		return nil, err
	}
	defer solver.Close()
	solution, err := solver.SolveLinear(ctx)
	if err != nil || solution.Status != highs.Optimal {
		return nil, err
	}
	return &relaxation{
		model: model, lp: simplex.New(model.Model, r.perturbation, solver.Basis()), x: solution.Values, duals: solution.Duals,
		work: int64(solution.Iterations) * int64(model.Rows()+model.Cols()),
	}, nil
}
