package fleet

import (
	"reflect"

	rm "github.com/eca-solver/eca/referencemodel"
)

// A twinFinder remembers mergeable groups by a few figures, so that few need a full comparison.
type twinFinder map[twinKey][]*Group

type twinKey struct {
	bus             int
	ceiling, onCost float64
}

// find returns an earlier group that g can join, or else remembers g and returns nil.
func (f twinFinder) find(g *Group, scenarios []rm.Scenario) *Group {
	if !mergeable(g, scenarios) {
		return nil
	}
	key := twinKey{g.Bus, g.Envelopes[0].Periods[0].Ceiling, g.States[0].OnCost}
	for _, other := range f[key] {
		probe := *g
		probe.Members = other.Members
		if reflect.DeepEqual(&probe, other) {
			return other
		}
	}
	f[key] = append(f[key], g)
	return nil
}

// mergeable reports whether the members that are on can share the output equally, so that only the minimum times tell
// them apart (Knueven, Ostrowski and Watson, 2018).
func mergeable(g *Group, scenarios []rm.Scenario) bool {
	for s, scenario := range scenarios {
		if scenario.System.ExactCosts || scenario.System.Units[g.Members[0]].Bus != g.Bus || !g.Envelopes[s].alike() {
			return false
		}
		for t := range g.States {
			if !g.Envelopes[s].Periods[t].Convex() {
				return false
			}
		}
	}
	return len(g.Delays) == 1 && g.Memoryless()
}

// Memoryless reports whether the range of output in a period never depends on the periods around it.
func (g *Group) Memoryless() bool {
	for s := range g.Envelopes {
		e := &g.Envelopes[s]
		for t := range e.Periods {
			l := &e.Periods[t]
			if e.RampsUp(t) || e.RampsDown(t) ||
				min(l.StartCeiling, l.StopOutput) < l.Ceiling || max(l.StartFloor, l.StopFloor) > l.Floor {
				return false
			}
		}
	}
	return true
}
