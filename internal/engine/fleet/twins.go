package fleet

import (
	"reflect"
	"slices"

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
		if same(g, other) {
			return other
		}
	}
	f[key] = append(f[key], g)
	return nil
}

// same compares all but the members. The lists by period are most of a group, and too long for reflection.
func same(a, b *Group) bool {
	sameEnvelope := func(a, b Envelope) bool {
		periods := slices.EqualFunc(a.Periods, b.Periods, func(a, b Limits) bool { return a.numbers() == b.numbers() && slices.Equal(a.Segments, b.Segments) })
		a.Periods, b.Periods = nil, nil
		return periods && reflect.DeepEqual(a, b)
	}
	rest := *a
	rest.Members, rest.Envelopes = b.Members, b.Envelopes
	return slices.EqualFunc(a.Envelopes, b.Envelopes, sameEnvelope) && reflect.DeepEqual(&rest, b)
}

// numbers returns every field but Segments.
func (l *Limits) numbers() [10]float64 {
	return [...]float64{l.Min, l.Floor, l.Ceiling, l.Up, l.Down, l.StartFloor, l.StartCeiling, l.StopFloor, l.StopOutput, l.StopCeiling}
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
