package branchcut

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/mip/simplex"
)

// A restriction narrows a column's bounds.
type restriction struct {
	col          milp.Col
	lower, upper float32
}

// A node is the part of the problem that obeys its restrictions and its ancestors'.
type node struct {
	parent       *node
	restrictions []restriction
	bound        float64
	estimate     float64 // of its best solution
	basis        *simplex.Basis
	branching    branching
}

// A queue is a heap of nodes by bound.
type queue []*node

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].bound < q[j].bound }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(n any)        { *q = append(*q, n.(*node)) }
func (q *queue) Pop() any {
	last := len(*q) - 1
	n := (*q)[last]
	(*q)[last], *q = nil, (*q)[:last]
	return n
}

// ranked returns about the k-th lowest bound, exactly so for the first, or +Inf if there are not so many.
func (q queue) ranked(k int) float64 {
	if k >= len(q) {
		return math.Inf(1)
	}
	if k == 0 {
		return q[0].bound
	}
	var bounds []float64
	for _, n := range q[:min(len(q), 4*k)] {
		bounds = append(bounds, n.bound)
	}
	slices.Sort(bounds)
	return bounds[k]
}

// enter sets the linear program to a node, and reports whether any point is left in it.
func (s *solver) enter(n *node) bool {
	if n.basis != nil {
		s.lp.SetBasis(n.basis)
		n.basis = nil
	}
	s.otherWork += int64(10 * len(s.integers))
	for _, col := range s.integers {
		s.lp.SetBounds(col, s.model.Lower[col], s.model.Upper[col])
	}
	for ; n != nil; n = n.parent {
		if !s.restrict(n.restrictions) {
			return false
		}
	}
	return true
}

func (s *solver) restrict(restrictions []restriction) bool {
	for _, r := range restrictions {
		lower, upper := s.lp.Bounds(r.col)
		lower, upper = max(lower, float64(r.lower)), min(upper, float64(r.upper))
		if lower > upper {
			return false
		}
		s.lp.SetBounds(r.col, lower, upper)
	}
	return true
}
