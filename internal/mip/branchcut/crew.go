package branchcut

import (
	"cmp"
	"container/heap"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/parallel"
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/mip/simplex"
)

// A long search is shared by a crew of trees, each with its own linear program and cuts. They work shifts of equal
// effort in which they exchange nothing, and the crew's size follows from the work done. So the outcome is the same on
// any number of cores.

const (
	// usualShift takes a tree some hundredths of a second.
	usualShift = 20_000_000
	// shiftsToDouble, times the cube of its size, is how many shifts a crew works before it doubles.
	shiftsToDouble = 10
	// largestCrew and crewEntries, the most matrix entries in all trees together, bound the memory.
	largestCrew, crewEntries = 8, 1_000_000
)

// An origin names a row in all trees.
type origin struct{ maker, number int32 }

const fromProblem = -1

// A shiftState is what a tree keeps for the next meeting.
type shiftState struct {
	inCrew bool
	badge  int32
	due    int64       // the work at which the shift ends
	finds  [][]float64 // whole points, which may yet break lazy rows
	rowOf  map[origin]int32
	mapped int // rows so far in rowOf
}

// hire doubles the crew once the tree has proved to be large.
func (s *Search) hire() {
	first, size := s.trees[0], len(s.trees)
	if first.options.Threads == 0 || size == largestCrew || size > 1 && 2*size*len(first.problem.Model.Index) > crewEntries ||
		len(first.open) < 8*size || s.Work()-first.rootWork < int64(size*size*size)*shiftsToDouble*s.shift {
		return
	}
	first.inCrew, first.history.logged = true, true
	for range size {
		s.trees = append(s.trees, &tree{solver: first.copy(int32(len(s.trees))), lost: math.Inf(1)})
	}
	for _, t := range s.trees {
		t.due = t.work()
	}
	s.shareNodes()
}

func (s *solver) copy(badge int32) *solver {
	c := &solver{
		ctx: s.ctx, problem: s.problem, options: s.options, model: &milp.Model{}, integers: s.integers,
		cost: s.cost, goal: s.goal, cutoff: s.goal, history: s.history.clone(), root: s.root,
		shiftState: shiftState{inCrew: true, badge: badge},
	}
	c.options.Progress = nil
	c.adoptModel()
	copy(c.model.Integer, s.model.Integer)
	c.lp = simplex.New(c.model, c.options.Perturbation, nil)
	c.lp.PerturbLike(s.lp)
	copy(c.model.Lower, s.model.Lower)
	copy(c.model.Upper, s.model.Upper)
	c.separator = newSeparator(c.model, c.problem.Couplings)
	return c
}

func (s *Search) workShift() {
	parallel.Do(s.trees[0].options.Threads, len(s.trees), func(int) func(int) {
		return func(i int) {
			t := s.trees[i]
			t.due = min(t.due, t.work()) + s.shift
			t.search(t.due)
		}
	})
	s.checkFinds()
	for _, from := range s.trees {
		for _, to := range s.trees {
			if to != from {
				to.history.adopt(from.history.log)
			}
		}
		from.history.log = from.history.log[:0]
	}
	s.shareNodes()
}

// checkFinds hands over the whole points. If one breaks a lazy row, the leaves are solved again with it.
func (s *Search) checkFinds() {
	first, grown := s.trees[0], false
	for _, t := range s.trees {
		for _, x := range t.finds {
			if !grown && first.model.Objective(x) < first.cost {
				if grown = first.problem.Separate(x); !grown {
					first.accept(x)
				}
			}
		}
	}
	for _, t := range s.trees {
		t.tell(first.cost, first.goal)
		for _, leaf := range t.leaves {
			if grown {
				heap.Push(&t.open, leaf)
			} else {
				t.lost = min(t.lost, leaf.bound)
			}
		}
		t.finds, t.leaves = nil, nil
		t.adoptModel()
	}
}

// shareNodes moves nodes from the trees that have the lowest bounds to those that have none so low.
func (s *Search) shareNodes() {
	const hand = 4 // a tree that has so many nodes under the cutoff has work for a while
	rank := func(t *tree, k int) float64 { return min(t.goal, t.open.ranked(k)) }
	for range hand * len(s.trees) {
		rich := slices.MinFunc(s.trees, func(a, b *tree) int { return cmp.Compare(rank(a, 2*hand), rank(b, 2*hand)) })
		poor := slices.MaxFunc(s.trees, func(a, b *tree) int { return cmp.Compare(rank(a, hand-1), rank(b, hand-1)) })
		if rank(rich, 2*hand) >= rank(poor, hand-1) {
			return
		}
		kept := heap.Pop(&rich.open)
		n := heap.Pop(&rich.open).(*node)
		heap.Push(&rich.open, kept)
		if n.basis != nil {
			n.basis.RenameRows(func(row int32) int32 { return poor.borrow(rich.solver, row) })
		}
		heap.Push(&poor.open, n)
	}
}

// borrow returns the number that another solver's row has in this one, adding it if need be.
func (s *solver) borrow(other *solver, row int32) int32 {
	if s.rowOf == nil {
		s.rowOf = map[origin]int32{}
	}
	for ; s.mapped < len(s.origins); s.mapped++ {
		s.rowOf[s.origins[s.mapped]] = int32(s.mapped)
	}
	if own, known := s.rowOf[other.origins[row]]; known {
		return own
	}
	cols, coefs := other.model.Entries(milp.Row(row))
	s.addRow(cols, coefs, other.model.RowLower[row], other.model.RowUpper[row], other.origins[row])
	return int32(len(s.origins) - 1)
}
