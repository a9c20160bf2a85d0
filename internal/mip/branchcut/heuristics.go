package branchcut

import (
	"math"

	"github.com/eca-solver/eca/internal/mip/simplex"
)

const (
	// heuristicShare is the most of the work that goes into heuristics.
	heuristicShare = 0.3
	// workPerRow buys a small tree about 2,000 pivots.
	workPerRow = 30000
)

// heuristics accounts for the effort that goes into finding solutions rather than into the proof.
type heuristics struct {
	work    int64
	calls   int
	running bool
}

// lenientCutoff lets heuristics make improvements that are smaller than the gap. They shorten the proof all the same.
func (s *solver) lenientCutoff() float64 {
	if math.IsInf(s.goal, 0) {
		return s.goal
	}
	return s.cost - (s.cost-s.goal)/20
}

func (s *solver) asHeuristic(search func()) {
	h, start := &s.heuristics, s.lp.Work
	h.running, s.cutoff = true, s.lenientCutoff()
	search()
	h.running, s.cutoff, h.work = false, s.goal, h.work+s.lp.Work-start
	h.calls++
}

// improve gives heuristics their share of the work, each time from a promising open node.
func (t *tree) improve() {
	h := &t.heuristics
	if t.bound() >= t.cutoff || len(t.open) == 0 || float64(h.work) > heuristicShare*float64(t.lp.Work) {
		return
	}
	near := t.open[t.pick(3*(h.calls%2))]
	t.asHeuristic(func() {
		basis := near.basis
		entered := t.enter(near)
		if near.basis = basis; !entered {
			return
		}
		if status, solved := t.solveLP(); status != simplex.Optimal || solved {
			return
		}
		if t.guide == nil || h.calls%3 == 0 {
			t.dive()
		} else {
			t.searchAgreement()
		}
	})
}

// searchAgreement grows a small tree in which those columns are fixed on which x and the best solution agree (Danna,
// Rothberg and Le Pape, 2005).
func (t *tree) searchAgreement() {
	top := &node{bound: math.Inf(-1), depth: 1, parent: &node{}}
	for _, col := range t.integers {
		if value := math.Round(t.guide[col]); math.Abs(t.x[col]-value) < whole && t.problem.Model.Integer[col] {
			top.restrictions = append(top.restrictions, restriction{col, float32(value), float32(value)})
		}
	}
	t.newTree(top).search(min(t.options.Work, t.lp.Work+max(workPerRow*int64(t.lp.ActiveRows()), t.lp.Work/20)))
}
