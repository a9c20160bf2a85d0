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

// A Problem is a model, with what its author knows about it.
type Problem struct {
	Model *milp.Model
	// Counts are continuous columns that may be taken to be integers.
	Counts []milp.Col
	// Couplings are the rows that tie many parts together. Cuts start from them.
	Couplings []milp.Row
	// Covers are requirements that whole things meet. They give stronger cuts than the rows that imply them.
	Covers []milp.Cover
	// Banks hold the columns that need be whole only where a point is in doubt. A solution may be fractional in the others.
	Banks []milp.Bank
	// Separate adds to the model what a point breaks, and reports whether there was any.
	Separate func(x []float64) bool
}

// Options steer a search.
type Options struct {
	// Cutoff is the cost from which solutions are of no interest. It may be +Inf.
	Cutoff float64
	// Cost is that of the best known solution. Heuristics take any that is cheaper, even if it is over the cutoff.
	Cost float64
	// Found is given each better solution, and returns a cutoff under its cost: -Inf to end the search.
	Found func(x []float64) (cutoff float64)
	// Progress, if set, is told the bound now and then.
	Progress func(bound float64)
	// Relaxation, if set, is the model's linear program, solved. The search takes it over.
	Relaxation *simplex.LP
	// Perturbation is that of any linear program that the search makes: see [simplex.New].
	Perturbation float64
	// Limit, if positive, is the work at which a tree stops for good, even within a node.
	Limit int64
	// Hasty spends less on cuts and on choosing branches, for a search that is meant to find rather than to prove.
	Hasty bool
	// Threads, if positive, lets a long search share its nodes among a crew, on so many cores. Their number changes
	// nothing but the time.
	Threads int
}

// A Search looks for solutions under a cutoff. It can be paused, told of better solutions, and run again.
type Search struct {
	trees []*tree // the first has the root
	shift int64   // the work of one tree between two meetings
}

// New returns a search that has done nothing yet.
func New(ctx context.Context, problem Problem, options Options) *Search {
	root := &node{bound: math.Inf(-1)}
	return &Search{shift: usualShift, trees: []*tree{{solver: newSolver(ctx, problem, options), open: queue{root}, lost: math.Inf(1)}}}
}

// Dive rounds the relaxation to a solution, if it can. It must come before Run.
func (s *Search) Dive() {
	t := s.trees[0]
	if status, solved := t.solveLP(); status == simplex.Optimal && !solved {
		t.open[0].basis = t.lp.Basis()
		t.asHeuristic(t.dive)
	}
}

// Run searches until it has done about so much more work, in the units of [simplex.LP.Work].
func (s *Search) Run(work int64) {
	first := s.trees[0]
	for end := s.Work() + work; s.Work() < end && !s.Done() && !s.Stopped(); {
		if s.hire(); len(s.trees) == 1 {
			first.search(min(end, first.work()+s.shift))
		} else {
			s.workShift()
		}
		first.report(s.Bound())
	}
}

// Work returns the effort so far.
func (s *Search) Work() (work int64) {
	for _, t := range s.trees {
		work += t.work()
	}
	return work
}

// Done reports whether no node is left. The bound is then the cutoff, unless some node could not be solved.
func (s *Search) Done() bool {
	for _, t := range s.trees {
		if t.least() < t.goal {
			return false
		}
	}
	return true
}

// Stopped reports whether the search cannot go on.
func (s *Search) Stopped() bool { return slices.ContainsFunc(s.trees, (*tree).stopped) }

// Bound returns a cost that no solution beats. It is at most the cutoff.
func (s *Search) Bound() float64 {
	bound := s.Cutoff()
	for _, t := range s.trees {
		bound = min(bound, t.lost, t.least())
	}
	return bound
}

// Cutoff returns the latest one that was finite, or +Inf.
func (s *Search) Cutoff() float64 { return s.trees[0].goal }

// Bounds returns those of the columns of every solution under the cutoff.
func (s *Search) Bounds() (lower, upper []float64) {
	return s.trees[0].model.Lower, s.trees[0].model.Upper
}

// Tell passes on a solution that was found elsewhere.
func (s *Search) Tell(cost, cutoff float64) {
	for _, t := range s.trees {
		t.tell(cost, cutoff)
	}
}

// Point returns a recent solution of a node with a low bound, or nil.
func (s *Search) Point() []float64 { return s.trees[0].point }

// Young reports whether so little has been done below a large root that starting again loses little.
func (s *Search) Young() bool {
	const fewRows = 500
	t := s.trees[0]
	return s.Work() < 8*t.rootWork && t.lp.ActiveRows() > fewRows && !s.Done()
}

// Shrunk reports whether a young tree has fixed so many columns that a new model would pay.
func (s *Search) Shrunk() bool {
	t := s.trees[0]
	fixed, all := 0, 0
	for _, col := range t.integers {
		if t.problem.Model.Integer[col] {
			if all++; t.model.Lower[col] == t.model.Upper[col] {
				fixed++
			}
		}
	}
	return 2*fixed > all && s.Young()
}
