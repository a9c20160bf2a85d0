package branchcut

import (
	"container/heap"
	"math"

	"github.com/eca-solver/eca/internal/mip/simplex"
)

const (
	// mostBases caps the memory for the bases of open nodes. Later nodes start from whatever basis is at hand.
	mostBases = 4000
	// plungeShare is how far into the gap a plunge may go before the node of least bound is taken again.
	plungeShare = 0.5
	// downBias makes a plunge go up, where solutions are easier to find, unless down is this much cheaper.
	downBias = 0.5
	// patience is for how many solves a row may be slack before it is set aside.
	patience = 20
)

// A tree searches below one node. The main tree is the proof; heuristics grow small ones beside it.
type tree struct {
	*solver
	main    bool
	restart bool
	open    queue
	lost    float64 // the least bound of a leaf, or of a node that could not be solved
}

func (s *solver) newTree(top *node) *tree {
	return &tree{solver: s, open: queue{top}, lost: math.Inf(1)}
}

func (t *tree) bound() float64 {
	if len(t.open) == 0 {
		return min(t.cutoff, t.lost)
	}
	return min(t.cutoff, t.lost, t.open[0].bound)
}

// search takes the node of least bound and plunges from it, until none is left or the work is done.
func (t *tree) search(work int64) {
	for round := 0; len(t.open) > 0 && t.open[0].bound < t.cutoff && !t.spent(work); round++ {
		n := heap.Remove(&t.open, t.pick(round)).(*node)
		floor := min(n.bound, t.bound())
		if !t.enter(n) {
			continue
		}
		for n != nil {
			top := n.parent == nil
			n = t.expand(n)
			if n == nil {
				break
			}
			if top || t.spent(work) || n.bound > floor+plungeShare*(t.cutoff-floor) {
				n.basis = t.lp.Basis()
				heap.Push(&t.open, n)
				break
			}
			t.restrict(n.restrictions)
		}
		if t.main {
			t.options.Progress(t.bound())
			t.improve()
			if t.restart = t.options.Restart && t.shrunk(); t.restart {
				return
			}
		}
	}
}

// shrunk reports whether a young tree has fixed much of the model.
func (t *tree) shrunk() bool {
	fixed := 0
	for _, col := range t.integers {
		if t.model.Lower[col] == t.model.Upper[col] && t.problem.Model.Integer[col] {
			fixed++
		}
	}
	const young, fewRows = 300, 500
	half := (len(t.integers) - len(t.problem.Counts)) / 2
	return fixed > half && t.nodes < young && t.lp.ActiveRows() > fewRows && t.bound() < t.cutoff
}

// pick now and then takes the node with the best estimate, where good solutions are likeliest.
func (t *tree) pick(round int) int {
	best := 0
	if !t.main || round%4 == 3 {
		for i, n := range t.open {
			if n.bound < t.cutoff && n.estimate < t.open[best].estimate {
				best = i
			}
		}
	}
	return best
}

// expand solves a node. If it must be split, one child is queued and the other returned.
func (t *tree) expand(n *node) *node {
	t.nodes++
	t.lp.Tidy(patience)
	for first := true; ; first = false {
		status, solved := t.solveLP()
		if first && status == simplex.Optimal {
			t.history.record(n.branching, t.lp.Objective())
		}
		if first && status == simplex.Optimal && !solved {
			status, solved = t.cut(n)
		}
		if status == simplex.CutOff {
			return nil
		}
		if solved { // on perturbed costs, so the leaf counts only for what its duals prove
			t.lost = min(t.lost, max(n.bound, t.lp.SharpBound()))
			return nil
		}
		if status != simplex.Optimal {
			t.lost = min(t.lost, n.bound)
			return nil
		}
		bound := t.lp.Bound()
		if n.bound = max(n.bound, bound); n.bound >= t.cutoff {
			return nil
		}
		if t.main && n.parent == nil {
			t.root.remember(t.solver, bound)
		}
		t.fixByReducedCost(n, bound)
		choice, narrowed := t.chooseBranch(n)
		if !narrowed {
			return t.split(n, choice)
		}
	}
}

func (t *tree) split(n *node, c choice) *node {
	lower, upper := t.lp.Bounds(c.col)
	value, objective := t.x[c.col], t.lp.Objective()
	child := func(r restriction, side int, distance float64) *node {
		return &node{
			parent: n, restrictions: []restriction{r}, bound: n.bound, depth: n.depth + 1,
			estimate:  n.bound + c.others + c.gains[side],
			branching: branching{c.col, side, distance, objective},
		}
	}
	next := child(restriction{c.col, float32(math.Ceil(value)), float32(upper)}, up, math.Ceil(value)-value)
	other := child(restriction{c.col, float32(lower), float32(math.Floor(value))}, down, value-math.Floor(value))
	if c.gains[down] < c.gains[up]*downBias {
		next, other = other, next
	}
	if len(t.open) < mostBases {
		other.basis = t.lp.Basis()
	}
	heap.Push(&t.open, other)
	return next
}
