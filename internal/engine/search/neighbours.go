package search

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"

	"github.com/eca-solver/eca/internal/base/parallel"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/branchcut"
)

// batch is how many neighbourhoods are searched side by side. It is fixed, so that cores change only the time.
const batch = 4

const (
	// leastSize is the open choices of a first neighbourhood.
	leastSize = 150.0
	// leastGain is the part of the gap, as its denominator, under which a gain is not searched for.
	leastGain = 30
	// A visit's tree gets workPerEntry for each entry of its matrix, and at most visitWork.
	workPerEntry, visitWork = 2500, 100_000_000
	// treeHeadStart is the work that the tree gets first where it mostly ends in less time than the neighbourhoods take.
	treeHeadStart = 400_000_000
)

// neighbours improves the best schedule by searching small models in which most of it is kept. Each shape of
// neighbourhood grows while its models are solved with nothing gained, and shrinks while they are too hard.
type neighbours struct {
	sizes     [batch]float64 // in open choices
	budget    int64          // of the latest visit
	tried     int
	fruitless int64      // work since the last good gain
	nextAt    int64      // the search's work at which the next batch is due
	rivals    []solution // of the last batch: better than the schedule that they started from
}

func (n *neighbours) due(s *state) bool { return s.best != nil && s.work >= n.nextAt }

// searchNeighbours goes on while that gains much.
type searchNeighbours struct{}

func (searchNeighbours) run(ctx context.Context, s *state) error {
	if s.nearlyDone() {
		s.neighbours.nextAt = s.work + 1 // after the tree's first turn
	}
	if s.gap < UsualGap && s.work < treeHeadStart/20 { // a light problem, whose gap needs a tree anyway
		s.neighbours.nextAt = s.work + treeHeadStart
	}
	return s.neighbours.search(ctx, s)
}

// nearlyDone reports whether the cuts at the root of a small tree are likely to close what is left of the gap.
func (s *state) nearlyDone() bool {
	const near, smallRoot = 1.3, 1500
	if s.best == nil || s.cost-s.bound > near*s.allowance() {
		return false
	}
	s.prune()
	return s.domain.Open() <= smallRoot
}

// A visit is the search of one neighbourhood.
type visit struct {
	shape    int
	model    *formulation.Model
	found    solution
	finished bool
	work     int64
	err      error
}

// search runs batches until the next is not due. The longer they fail to take much off the gap, the later that is.
func (n *neighbours) search(ctx context.Context, s *state) error {
	for n.due(s) && !s.ended(ctx) {
		before, work := s.cost, s.work
		if err := n.runBatch(ctx, s); err != nil {
			return err
		}
		if n.fruitless += s.work - work; before-s.cost > (before-s.bound)/20 {
			n.fruitless = 0
		}
		// A schedule that is far from the bound is the likelier to be what is behind.
		persistence := int64(float64(n.budget) * min((s.cost-s.bound)/s.allowanceOf(max(s.gap, UsualGap))/2, 8))
		// And the tree is put off for as long as its root would take.
		n.nextAt = s.work + max(0, n.fruitless-max(persistence, 2*s.rootWork()))
	}
	return nil
}

func (n *neighbours) runBatch(ctx context.Context, s *state) error {
	s.prune()
	visits := make([]visit, batch)
	parallel.Do(s.options.Threads, batch, func(int) func(int) {
		return func(i int) {
			v, random := &visits[i], rand.New(rand.NewPCG(uint64(n.tried+i), 0))
			v.shape = i
			hood := around(s, shapes[v.shape], int(n.sizes[v.shape]+leastSize), random)
			for _, rival := range n.rivals {
				hood.include(rival.best)
			}
			v.model = s.problem.Build(hood.domain, formulation.Style{Modes: hood.modes, Tallies: true, Quotas: s.quotas()})
			v.err = v.run(ctx, s)
		}
	})
	n.tried, n.rivals = n.tried+batch, nil
	var err error
	for _, v := range visits {
		v.model.Remember()
		s.spend(v.work)
		n.budget = v.budget()
		err = errors.Join(err, v.err)
		switch size := &n.sizes[v.shape]; {
		case v.found.best != nil:
			n.rivals = append(n.rivals, v.found)
			s.offer(v.found)
		case v.finished:
			growth := 1.3
			if v.work < v.budget()/4 {
				growth = 1.7
			}
			*size = min((*size+leastSize)*growth-leastSize, float64(s.domain.Open()))
		default:
			*size = max(-leastSize/2, (*size+leastSize)/1.3-leastSize)
		}
	}
	return err
}

// budget is the work for its tree.
func (v *visit) budget() int64 { return min(workPerEntry*int64(len(v.model.Index)), visitWork) }

// run only reads the state.
func (v *visit) run(ctx context.Context, s *state) error {
	v.work, v.found.cost = 200*int64(len(v.model.Index)), s.cost
	relaxed, err := s.relaxer().relax(ctx, v.model)
	if relaxed == nil {
		return err
	}
	// A gain that is small beside the gap is not worth a proof that there is none.
	least := max(s.allowance()/10, (s.cost-s.bound)/leastGain)
	limit := min(max(v.budget(), 3*relaxed.work), s.left()/batch)
	tree := branchcut.New(ctx, treeProblem(v.model), branchcut.Options{
		Cost: s.cost - 1e-9*math.Abs(s.cost), Cutoff: s.cost - least, Relaxation: relaxed.lp, Perturbation: s.relaxer().perturbation, Hasty: true, Limit: 2 * limit,
		Found: func(x []float64) float64 {
			if v.found = solutionAt(v.model, x); v.found.cost-s.bound < 0.99*s.allowanceAt(v.found) {
				return math.Inf(-1) // good enough
			}
			return v.found.cost - least
		},
	})
	tree.Run(limit)
	v.work, v.finished = v.work+relaxed.work+tree.Work(), tree.Done() && !tree.Stopped()
	return nil
}
