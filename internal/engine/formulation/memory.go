package formulation

import (
	"slices"

	rm "github.com/eca-solver/eca/referencemodel"
)

// A Memory takes what one problem learnt of its grid to the next: the factors, the limits that were binding, and the
// prices to start from. Its zero value knows nothing.
type Memory struct {
	latest *Problem
	form   NetworkForm
}

// Prepare is like the function of that name. It uses what is remembered if the grid and the horizon are the same.
func (m *Memory) Prepare(scenarios []rm.Scenario, form NetworkForm) (p *Problem, err error) {
	system, old := scenarios[0].System, m.latest
	if old == nil || form != m.form || len(scenarios) > 1 || len(old.Scenarios) > 1 || !sameGrid(system, old.Scenarios[0].System) {
		p, err = Prepare(scenarios, system.Periods, form)
	} else {
		p, err = (&Problem{grids: old.grids, watched: []watch{old.watched[0].binding()}}).Restate(scenarios, system.Periods)
	}
	m.latest, m.form = p, form
	return p, err
}

func sameGrid(a, b *rm.System) bool {
	return a.Periods == b.Periods && a.AngleLimit == b.AngleLimit && sameNetwork(a, b)
}

// binding keeps what mattered to the last dispatch.
func (w watch) binding() watch {
	if w.dispatched == nil {
		return watch{}
	}
	idle := func(l limit) bool { return w.dispatched.limits[stageLimit{0, l}] == 0 }
	return watch{limits: slices.DeleteFunc(slices.Clone(w.limits), idle), prices: w.dispatched, inherited: true}
}

// RememberDispatch keeps the duals of a model for prices, for a [Memory].
func (m *Model) RememberDispatch(duals []float64) { m.problem.watched[0].dispatched = m.Guess(duals) }
