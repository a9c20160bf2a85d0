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

// A solver is a linear program with its cuts, and what has been learnt about its columns.
type solver struct {
	ctx     context.Context
	problem Problem
	options Options

	model    *milp.Model // the problem's rows and the cuts
	seenRows int         // of the problem's model
	origins  []origin    // by row
	lp       *simplex.LP
	prober   simplex.Prober
	integers []milp.Col
	x        []float64
	moot     []bool // by column: its fraction at x does not matter

	cost, goal float64 // of the best solution, and the cutoff of the proof
	cutoff     float64 // of the node at hand
	satisfied  bool    // the caller wants no more
	history    history
	separator  *separator
	root       rootProof
	heuristics heuristics
	nodes      int

	otherWork, cutWork int64
	shiftState
}

func newSolver(ctx context.Context, problem Problem, options Options) *solver {
	s := &solver{ctx: ctx, problem: problem, options: options, cutoff: options.Cutoff, goal: options.Cutoff, cost: options.Cost, model: &milp.Model{}}
	s.adoptModel()
	if options.Relaxation != nil {
		s.lp, s.otherWork, s.options.Relaxation = options.Relaxation, -options.Relaxation.Work(), nil
	} else {
		s.lp = simplex.New(s.model, options.Perturbation, nil)
	}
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

func (s *solver) work() int64 { return s.lp.Work() + s.otherWork }

// adoptModel copies what is new in the problem's model.
func (s *solver) adoptModel() {
	from, m := s.problem.Model, s.model
	known := m.Cols()
	m.Offset, m.Cost, m.Integer = from.Offset, append(m.Cost, from.Cost[known:]...), append(m.Integer, from.Integer[known:]...)
	m.Lower, m.Upper = append(m.Lower, from.Lower[known:]...), append(m.Upper, from.Upper[known:]...)
	s.x = append(s.x, make([]float64, m.Cols()-known)...)
	s.moot = append(s.moot, make([]bool, m.Cols()-known)...)
	old := s.lp
	if m.Cols() > known {
		s.lp = nil
	}
	for ; s.seenRows < from.Rows(); s.seenRows++ {
		cols, coefs := from.Entries(milp.Row(s.seenRows))
		s.addRow(cols, coefs, from.RowLower[s.seenRows], from.RowUpper[s.seenRows], origin{fromProblem, int32(s.seenRows)})
	}
	if s.lp != old {
		s.otherWork += old.Work()
		s.continueFrom(old)
	}
}

// continueFrom starts a linear program for the model in the state of another.
func (s *solver) continueFrom(old *simplex.LP) {
	s.lp = simplex.New(s.model, s.options.Perturbation, nil)
	s.lp.PerturbLike(old)
	s.lp.SetBasis(old.Basis())
	for _, col := range s.integers {
		lower, upper := old.Bounds(col)
		s.lp.SetBounds(col, lower, upper)
	}
}

func (s *solver) addRow(cols []milp.Col, coefs []float64, lower, upper float64, from origin) {
	m := s.model
	m.RowStart, m.Index, m.Value = append(m.RowStart, int32(len(m.Index))), append(m.Index, cols...), append(m.Value, coefs...)
	m.RowLower, m.RowUpper, s.origins = append(m.RowLower, lower), append(m.RowUpper, upper), append(s.origins, from)
	if s.lp != nil {
		s.lp.AddRow(cols, coefs, lower, upper)
	}
}

func (s *solver) isCut(row int) bool { return s.origins[row].maker != fromProblem }

// solveLP solves the present node, and if that succeeds sets x. A whole solution is checked and handed over.
func (s *solver) solveLP() (status simplex.Status, solved bool) { return s.solveUnder(s.cutoff) }

func (s *solver) solveUnder(cutoff float64) (status simplex.Status, solved bool) {
	for {
		if status = s.lp.Insist(cutoff, s.stopped); status != simplex.Optimal {
			return status, false
		}
		s.lp.Values(s.x)
		s.otherWork += int64(2 * len(s.x))
		for _, col := range s.integers { // One that passes a bound within the method's tolerance could never be branched on.
			lower, upper := s.lp.Bounds(col)
			s.x[col] = min(max(s.x[col], lower), upper)
		}
		switch s.findMoot(); {
		case slices.ContainsFunc(s.integers, s.fractional):
			return status, false
		case math.IsInf(s.lp.Bound(), -1):
			return simplex.Failed, false // the point rests on a made-up bound
		case s.inCrew:
			s.finds = append(s.finds, slices.Clone(s.x))
			return status, true
		case !s.problem.Separate(s.x):
			s.accept(s.x)
			return status, true
		}
		s.adoptModel()
	}
}

func (s *solver) fractional(col milp.Col) bool {
	return math.Abs(s.x[col]-math.Round(s.x[col])) > whole && !s.moot[col]
}

func (s *solver) findMoot() {
	for _, bank := range s.problem.Banks {
		settled := true
		for i := range bank.Switches {
			_, found := bank.Switches[i].At(s.x)
			s.moot[bank.Switches[i].Col], settled = found, settled && found
		}
		for _, col := range bank.Counts {
			s.moot[col] = settled
		}
	}
}

func (s *solver) accept(x []float64) {
	if cost := s.model.Objective(x); cost < s.cost {
		s.tell(cost, s.options.Found(x))
	}
}

func (s *solver) tell(cost, cutoff float64) {
	if s.satisfied = s.satisfied || math.IsInf(cutoff, -1); s.satisfied || cost >= s.cost {
		return
	}
	s.cost, s.goal = cost, min(s.goal, cutoff)
	if s.cutoff = s.goal; s.heuristics.running {
		s.cutoff = s.lenientCutoff()
	}
	s.root.tighten(s)
}

func (s *solver) stopped() bool {
	return s.satisfied || s.options.Limit > 0 && s.work() >= s.options.Limit || s.ctx.Err() != nil
}

func (s *solver) report(bound float64) {
	if s.options.Progress != nil {
		s.options.Progress(min(bound, s.goal))
	}
}
