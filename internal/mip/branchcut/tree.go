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

// A tree holds open nodes, and a solver for them.
type tree struct {
	*solver
	open     queue
	next     *node   // of a plunge that is under way; the linear program is set to it
	floor    float64 // the bound at which that plunge began
	plunges  int
	leaves   []*node   // whose points are among the solver's finds
	lost     float64   // the least bound of a leaf, or of a node that could not be solved
	point    []float64 // of the latest node at which a plunge began
	rootWork int64
}

// least returns the lowest bound of a node that is left.
func (t *tree) least() float64 {
	if t.next != nil {
		return min(t.next.bound, t.open.ranked(0))
	}
	return t.open.ranked(0)
}

// search takes a node of low bound and plunges from it, again and again, until none is left or the work is done.
func (t *tree) search(work int64) {
	for t.least() < t.cutoff && t.work() < work && !t.stopped() {
		n := t.next
		if n == nil {
			if n = t.startPlunge(); n == nil {
				continue
			}
		}
		first := t.next == nil
		if t.next = t.expand(n); t.next == nil {
			continue
		}
		if first {
			t.point = append(t.point[:0], t.x...)
		}
		if n.parent == nil {
			t.rootWork = t.work()
		}
		if t.next.bound > t.floor+plungeShare*(t.cutoff-t.floor) {
			t.next.basis = t.lp.Basis()
			heap.Push(&t.open, t.next)
			t.next = nil
		} else {
			t.restrict(t.next.restrictions)
		}
	}
}

// startPlunge now and then takes the node with the best estimate, where good solutions are likeliest.
func (t *tree) startPlunge() *node {
	if t.nodes > 0 {
		t.improve()
	}
	at := 0
	if t.plunges++; t.plunges%4 == 0 {
		at = t.promising()
	}
	t.floor = t.least()
	if n := heap.Remove(&t.open, at).(*node); n.bound < t.cutoff && t.enter(n) {
		return n
	}
	return nil
}

// promising looks only near the top of the heap, which may be long.
func (t *tree) promising() (best int) {
	for i, n := range t.open[:min(len(t.open), 2000)] {
		if n.bound < t.cutoff && n.estimate < t.open[best].estimate {
			best = i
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
			if n.bound = max(n.bound, t.lp.SharpBound()); t.inCrew {
				t.leaves = append(t.leaves, n)
			} else {
				t.lost = min(t.lost, n.bound)
			}
			return nil
		}
		if status != simplex.Optimal || !first && t.stopped() {
			t.lost = min(n.bound, t.lost)
			return nil
		}
		bound := t.lp.Bound()
		if n.bound = max(n.bound, bound); n.bound >= t.cutoff {
			return nil
		}
		if n.parent == nil {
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
			parent: n, restrictions: []restriction{r}, bound: n.bound,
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
