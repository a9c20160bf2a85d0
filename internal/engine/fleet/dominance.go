package fleet

import "slices"

// keepOnIfFree commits, from its first chance on, a unit that can idle at no cost. No schedule is cheaper, and the tie
// matters: a real-time market can call only on the units that are on.
func keepOnIfFree(g *Group) {
	first := slices.IndexFunc(g.States, func(s State) bool { return s.CanBeOn })
	if first < 0 || !g.Memoryless() || slices.ContainsFunc(g.Envelopes, func(e Envelope) bool { return !e.Services.favoursOn() }) {
		return
	}
	starts := first > 0 || !g.InitiallyOn
	if costs := g.States[first].StartCosts; starts && (!g.States[first].CanStart || costs[0] != 0 || costs[len(costs)-1] != 0) {
		return
	}
	for t := first; t < len(g.States); t++ {
		if !g.States[t].CanBeOn || g.States[t].OnCost > 0 {
			return
		}
		for _, e := range g.Envelopes {
			if e.Periods[t].Min != 0 || e.Periods[t].Floor != 0 {
				return
			}
		}
	}
	for t := first; t < len(g.States); t++ {
		state := &g.States[t]
		state.CanBeOff, state.CanStop, state.CanStart = false, false, starts && t == first
	}
}
