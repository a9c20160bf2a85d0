// Package branchcut is a lean branch and cut for programs of a few thousand rows. On unit commitment HiGHS spends
// seconds at the root for each thousand pivots; this spends its time pivoting, and leaves hard numerics to HiGHS.
package branchcut

import (
	"context"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/mip/simplex"
)

// whole is how near an integer a value must be to count as one.
const whole = 1e-7

// A Problem is a model, with what its author knows about it.
type Problem struct {
	Model *milp.Model
	// Counts are continuous columns that may be taken to be integers.
	Counts []milp.Col
	// Couplings are the rows that tie many parts together. Cuts start from them.
	Couplings []milp.Row
	// Separate adds to the model what a point breaks, and reports whether there was any.
	Separate func(x []float64) bool
}

// Options steer a search.
type Options struct {
	// Cutoff is the cost from which solutions are of no interest. It may be +Inf.
	Cutoff float64
	// Cost is that of the best known solution. Heuristics take any that is cheaper, even if it is over the cutoff.
	Cost float64
	// Found is given each better solution, and returns a cutoff under its cost.
	Found func(x []float64) (cutoff float64)
	// Progress is told the bound now and then.
	Progress func(bound float64)
	// Guide, if set, holds a good solution's values of the integer columns, and NaN where they are not known.
	Guide []float64
	// Start, if set, is an optimal basis of the relaxation.
	Start *milp.Basis
	// Restart ends the search early once so many columns are fixed that a new model would pay.
	Restart bool
	// Gap is the relative gap that is wanted. It sets how much precision is worth paying for.
	Gap float64
	// Work limits the effort, in the units of [simplex.LP.Work].
	Work int64
}

// An Outcome tells how far a search got.
type Outcome struct {
	Bound float64 // at most the last cutoff
	// Lower and Upper bound the columns of every solution under the last cutoff.
	Lower, Upper []float64
	Cutoff       float64
	Restart      bool
}

type solver struct {
	ctx     context.Context
	problem Problem
	options Options

	model      *milp.Model // the problem's rows and the cuts
	seenRows   int         // of the problem's model
	isCut      []bool
	lp         *simplex.LP
	prober     simplex.Prober
	integers   []milp.Col
	x          []float64
	cutoff     float64 // of the tree at hand
	cost, goal float64 // of the best solution, and the cutoff of the proof
	guide      []float64
	history    history
	separator  *separator
	root       rootProof
	heuristics heuristics
	nodes      int
	cutWork    int64
}

// Solve searches for solutions under the cutoff.
func Solve(ctx context.Context, problem Problem, options Options) Outcome {
	s := newSolver(ctx, problem, options)
	t := s.newTree(&node{bound: math.Inf(-1)})
	t.main = true
	t.search(options.Work)
	return Outcome{Bound: t.bound(), Cutoff: s.goal, Lower: s.model.Lower, Upper: s.model.Upper, Restart: t.restart}
}

func newSolver(ctx context.Context, problem Problem, options Options) *solver {
	s := &solver{ctx: ctx, problem: problem, options: options, cutoff: options.Cutoff, goal: options.Cutoff, cost: options.Cost, guide: options.Guide, model: &milp.Model{}}
	s.adoptModel()
	for _, col := range problem.Counts {
		s.model.Integer[col] = true
	}
	for col, integer := range s.model.Integer {
		if integer {
			s.integers = append(s.integers, milp.Col(col))
		}
	}
	s.history = newHistory(s.model.Cols())
	s.separator = newSeparator(s.model, problem.Couplings)
	return s
}

// adoptModel copies what is new in the problem's model, and starts a linear program in the state of the last.
func (s *solver) adoptModel() {
	from, m := s.problem.Model, s.model
	m.Offset = from.Offset
	known := m.Cols()
	m.Cost, m.Integer = append(m.Cost, from.Cost[known:]...), append(m.Integer, from.Integer[known:]...)
	m.Lower, m.Upper = append(m.Lower, from.Lower[known:]...), append(m.Upper, from.Upper[known:]...)
	for ; s.seenRows < from.Rows(); s.seenRows++ {
		cols, coefs := from.Entries(milp.Row(s.seenRows))
		s.appendRow(cols, coefs, from.RowLower[s.seenRows], from.RowUpper[s.seenRows], false)
	}
	old := s.lp
	s.lp, s.x = simplex.New(m, min(max(1e-3*s.options.Gap, 1e-9), 1e-6), s.options.Start), make([]float64, m.Cols())
	s.options.Start = nil
	if old == nil {
		return
	}
	s.lp.Work, s.lp.Iterations = s.lp.Work+old.Work, old.Iterations
	s.lp.SetBasis(old.Basis())
	for _, col := range s.integers {
		lower, upper := old.Bounds(col)
		s.lp.SetBounds(col, lower, upper)
	}
}

func (s *solver) appendRow(cols []milp.Col, coefs []float64, lower, upper float64, cut bool) {
	m := s.model
	m.RowStart, m.Index, m.Value = append(m.RowStart, int32(len(m.Index))), append(m.Index, cols...), append(m.Value, coefs...)
	m.RowLower, m.RowUpper, s.isCut = append(m.RowLower, lower), append(m.RowUpper, upper), append(s.isCut, cut)
}

// solveLP solves the present node, and if that succeeds sets x. A whole solution is checked and handed over.
func (s *solver) solveLP() (status simplex.Status, solved bool) { return s.solveUnder(s.cutoff) }

func (s *solver) solveUnder(cutoff float64) (status simplex.Status, solved bool) {
	const slice = 500 // iterations between looks at the context
	for left := 50*s.model.Rows() + 100*slice; ; {
		status = s.lp.Solve(cutoff, slice)
		if left -= slice; status == simplex.Unfinished && left > 0 && s.ctx.Err() == nil {
			continue
		}
		if status != simplex.Optimal {
			return status, false
		}
		s.lp.Values(s.x)
		if slices.ContainsFunc(s.integers, s.fractional) {
			return status, false
		}
		if math.IsInf(s.lp.Bound(), -1) {
			return simplex.Failed, false // the point rests on a made-up bound
		}
		if !s.problem.Separate(s.x) {
			s.accept()
			return status, true
		}
		s.adoptModel()
	}
}

func (s *solver) fractional(col milp.Col) bool {
	return math.Abs(s.x[col]-math.Round(s.x[col])) > whole
}

func (s *solver) accept() {
	cost := s.model.Objective(s.x)
	if cost >= s.cost {
		return
	}
	s.cost, s.goal, s.guide = cost, min(s.goal, s.options.Found(s.x)), slices.Clone(s.x)
	if s.cutoff = s.goal; s.heuristics.running {
		s.cutoff = s.lenientCutoff()
	}
	s.root.tighten(s)
}

func (s *solver) spent(work int64) bool {
	return s.lp.Work >= work || math.IsInf(s.goal, -1) || s.ctx.Err() != nil
}
