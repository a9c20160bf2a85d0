package pricing

import (
	"math"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/milp"
)

const (
	// spread is how much wider each segment is than its neighbour toward the present output.
	spread = 8
	// finestSlope and finestStep end the refinement: the solver cannot tell smaller differences from none.
	finestSlope = 2e-8
	finestStep  = 2e-7
	// mostRounds guards against outputs that rounding keeps moving. Twenty-five or so are usual.
	mostRounds = 500
)

// A refiner solves convex quadratic costs with the simplex method. It keeps a few segments around each output, and
// narrows them until the marginal costs at their ends agree to the solver's tolerance. Unlike HiGHS's own quadratic
// solver, it starts warm after each new row, and copes with thousands of units.
type refiner struct {
	solver         *formulation.Solver
	parabolas      []formulation.Parabola
	centres, steps []float64
}

func newRefiner(solver *formulation.Solver) *refiner {
	r := &refiner{solver: solver, parabolas: solver.Model.Parabolas()}
	for _, p := range r.parabolas {
		r.centres, r.steps = append(r.centres, (p.Min+p.Max)/2), append(r.steps, (p.Max-p.Min)/(4*spread))
	}
	r.aim()
	return r
}

// refine centres the segments on the outputs in x, and reports whether another solve is needed.
func (r *refiner) refine(x []float64) bool {
	again := false
	for i, p := range r.parabolas {
		output := p.Min
		for _, col := range p.Segments {
			output += x[col]
		}
		switch move := math.Abs(output - r.centres[i]); {
		case p.Cost.Square == 0:
		case move > max(0.9*spread*r.steps[i], finestStep):
			r.steps[i] *= 2
			again = true
		case move > max(1.1*r.steps[i], finestStep):
			again = true // narrowing now would hold back the outputs that must move with this one
		case r.steps[i] > max(finestStep, finestSlope/p.Cost.Square):
			r.steps[i] /= 4
			again = true
		}
		r.centres[i] = output
	}
	if !again {
		return false
	}
	r.aim()
	return true
}

func (r *refiner) aim() {
	var cols []milp.Col
	var widths, slopes []float64
	offsets := [formulation.ParabolaSegments]float64{-spread, -1, 0, 1, spread, milp.Inf}
	for i, p := range r.parabolas {
		from := p.Min
		for k, col := range p.Segments {
			to := p.Max
			if milp.Bounded(offsets[k]) {
				to = min(max(r.centres[i]+offsets[k]*r.steps[i], from), p.Max)
			}
			cols, widths, slopes = append(cols, col), append(widths, to-from), append(slopes, p.Cost.Linear+p.Cost.Square*(from+to))
			from = to
		}
	}
	r.solver.SetBounds(cols, make([]float64, len(cols)), widths)
	r.solver.SetCosts(cols, slopes)
}
