package branchcut

import (
	"math"

	"github.com/eca-solver/eca/internal/mip/simplex"
)

// heuristics accounts for the effort that goes into finding solutions rather than into the proof.
type heuristics struct {
	work    int64
	running bool
}

// lenientCutoff lets heuristics make improvements that are smaller than the gap. They shorten the proof all the same.
func (s *solver) lenientCutoff() float64 {
	if math.IsInf(s.goal, 0) || math.IsInf(s.cost, 0) {
		return s.goal
	}
	return s.cost - (s.cost-s.goal)/20
}

func (s *solver) asHeuristic(search func()) {
	h, start := &s.heuristics, s.work()
	h.running, s.cutoff = true, s.lenientCutoff()
	search()
	h.running, s.cutoff, h.work = false, s.goal, h.work+s.work()-start
}

// improve gives dives their share of the work, each time from the most promising open node.
func (t *tree) improve() {
	share := 0.05
	if math.IsInf(t.cost, 1) {
		share = 0.5
	}
	if t.least() >= t.cutoff || float64(t.heuristics.work+t.rootWork/4) > share*float64(t.work()) {
		return
	}
	near := t.open[t.promising()]
	t.asHeuristic(func() {
		basis := near.basis
		entered := t.enter(near)
		if near.basis = basis; !entered {
			return
		}
		if status, solved := t.solveLP(); status == simplex.Optimal && !solved {
			t.dive()
		}
	})
}
