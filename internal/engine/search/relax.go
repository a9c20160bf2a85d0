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
		result.standIns, result.cost, result.bound = standIns, model.Objective(result.x), model.DualBound(result.duals, result.x)
	}
	return result, err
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
	var prices []simplex.Price
	guess := r.prices.Duals(model)
	for _, row := range model.Couplings() {
		prices = append(prices, simplex.Price{Row: row, Dual: guess[row]})
	}
	stop := func() bool { return ctx.Err() != nil }
	result := &relaxation{model: model, lp: simplex.Crash(model.Model, r.perturbation, prices, stop)}
	for {
		lp, rows, cols := result.lp, model.Rows(), model.Cols()
		if status := lp.Finish(math.Inf(1), stop); status != simplex.Optimal {
			return nil, status
		}
		result.x, result.duals = make([]float64, cols), lp.Duals()
		if lp.Values(result.x); lp.Bound() < lp.Objective()-UsualGap/10*(1+math.Abs(lp.Objective())) {
			return nil, simplex.Failed // the duals are too rough to prove it
		}
		if !model.AddMissingSlacks(result.duals) && !model.Separate(result.x) {
			result.work += lp.Work()
			return result, simplex.Optimal
		}
		if model.Cols() > cols {
			result.work, result.lp = result.work+lp.Work(), simplex.New(model.Model, r.perturbation, nil)
			result.lp.SetBasis(lp.Basis())
			continue
		}
		for row := milp.Row(rows); int(row) < model.Rows(); row++ {
			cols, coefs := model.Entries(row)
			lp.AddRow(cols, coefs, model.RowLower[row], model.RowUpper[row])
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
