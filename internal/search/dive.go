package search

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/formulation"
	"github.com/eca-solver/eca/internal/highs"
	"github.com/eca-solver/eca/internal/milp"
)

// whole is how near an integer a value must be to count as one.
const whole = 1e-6

// dive rounds the relaxation up a few units at a time, and solves it again warm. A rounding that costs much is tried the
// other way too.
type dive struct{}

// A rounding is a fractional integer variable.
type rounding struct {
	col          milp.Col
	value, score float64
}

type diver struct {
	*formulation.Solver
	lower, upper []float64
	solves       int
	iterations   int
}

func (dive) run(ctx context.Context, s *state) error {
	if s.relaxed == nil {
		return nil
	}
	model, solution := s.relaxed.solver.Model, s.relaxed.solution
	d := &diver{Solver: s.relaxed.solver, lower: slices.Clone(model.Lower), upper: slices.Clone(model.Upper)}
	defer model.Remember()
	for solution.Status == highs.Optimal {
		list := fractional(s, model, solution.Values)
		if len(list) == 0 {
			s.offer(model, solution.Values)
			break
		}
		scale := math.Abs(solution.Objective - model.Penalties(solution.Values))
		var err error
		if solution, err = d.step(ctx, list, solution.Objective+float64(0.15)*max(s.options.Gap, 1e-4)*scale); err != nil {
			return err
		}
	}
	return nil
}

// fractional lists the roundings, the surest first, with at most one for each group.
func fractional(s *state, model *formulation.Model, x []float64) []rounding {
	var list []rounding
	for g, group := range s.problem.Fleet.Groups {
		best := rounding{score: -1}
		for t := range s.problem.Fleet.Periods {
			if on := model.On(g, t); !on.Known() {
				col := on.Terms[0].Col
				if part := x[col] - math.Floor(x[col]); part > whole && part < 1-whole && part > best.score {
					best = rounding{col, x[col], part}
				}
			}
		}
		if best.score > 0 {
			best.score *= math.Pow(weight(group), float64(0))
			list = append(list, best)
		}
	}
	if len(list) == 0 {
		for col, integer := range model.Integer {
			if part := x[col] - math.Floor(x[col]); integer && part > whole && part < 1-whole {
				list = append(list, rounding{milp.Col(col), x[col], part})
			}
		}
	}
	slices.SortStableFunc(list, func(a, b rounding) int { return cmp.Compare(b.score, a.score) })
	return list
}

// step fixes some of the roundings, so that the cost stays under tolerable if it can.
func (d *diver) step(ctx context.Context, list []rounding, tolerable float64) (*highs.Solution, error) {
	batch := list[:1+int(float64(len(list)-1)*float64(0.25))]
	for {
		up, err := d.try(ctx, batch, true)
		if err != nil || up.Status == highs.Stopped || up.Objective <= tolerable {
			d.keep(batch, true)
			return up, err
		}
		if len(batch) > 1 {
			d.undo(batch)
			batch = batch[:(len(batch)+2)/3]
			continue
		}
		down, err := d.try(ctx, batch, false)
		if err != nil || down.Objective <= up.Objective {
			d.keep(batch, false)
			return down, err
		}
		d.keep(batch, true)
		return d.try(ctx, batch, true)
	}
}

func (d *diver) try(ctx context.Context, batch []rounding, up bool) (*highs.Solution, error) {
	for _, r := range batch {
		lower, upper := d.lower[r.col], math.Floor(r.value)
		if up {
			lower, upper = math.Ceil(r.value), d.upper[r.col]
		}
		d.SetBounds([]milp.Col{r.col}, []float64{lower}, []float64{upper})
	}
	d.solves++
	solution, err := d.SolveLinear(ctx)
	if err == nil {
		d.iterations += solution.Iterations
	}
	return solution, err
}

func (d *diver) undo(batch []rounding) {
	for _, r := range batch {
		d.SetBounds([]milp.Col{r.col}, d.lower[r.col:][:1], d.upper[r.col:][:1])
	}
}

func (d *diver) keep(batch []rounding, up bool) {
	for _, r := range batch {
		if up {
			d.lower[r.col] = math.Ceil(r.value)
		} else {
			d.upper[r.col] = math.Floor(r.value)
		}
	}
}
