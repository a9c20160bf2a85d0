package fleet

import rm "github.com/eca-solver/eca/referencemodel"

// addCosts gives a group its part of eq. (1), weighted by period and by scenario.
func addCosts(g *Group, scenarios []rm.Scenario, unit int) {
	g.Delays = delays(g, scenarios, unit)
	categories := len(g.Delays)
	startCosts := make([]float64, len(g.States)*categories)
	for t := range g.States {
		g.States[t].StartCosts = startCosts[t*categories : (t+1)*categories]
	}
	for s, scenario := range scenarios {
		system := scenario.System
		u, limits := &system.Units[unit], g.Envelopes[s].Periods
		for t := range g.States {
			state, curve := &g.States[t], u.Curve(t)
			commitment, dispatch := scenario.Probability*system.CommitmentWeight(t), scenario.Probability*system.DispatchWeight(t)
			state.OnCost += commitment*curve.Base + dispatch*curve.Points[0].Value
			state.StopCost += commitment * u.ShutdownCost
			for c, delay := range g.Delays {
				state.StartCosts[c] += commitment * u.StartupCost(delay)
			}
			if t > 0 && curve == u.Curve(t-1) && system.DispatchWeight(t) == system.DispatchWeight(t-1) {
				limits[t].Segments = limits[t-1].Segments
			} else {
				limits[t].Segments = segments(curve.Points, dispatch)
			}
		}
	}
}

// delays leaves out the start-up categories that cost the same as the one before.
func delays(g *Group, scenarios []rm.Scenario, unit int) []int {
	kept := []int{0}
	for _, startup := range scenarios[0].System.Units[unit].Startups {
		for _, scenario := range scenarios {
			if u := &scenario.System.Units[unit]; u.StartupCost(startup.Delay) != u.StartupCost(kept[len(kept)-1]) {
				kept = append(kept, startup.Delay)
				break
			}
		}
	}
	if len(kept) == 1 || g.InitiallyOn {
		g.InitialPeriods = 0
	}
	return kept
}

// segments turns points into widths and slopes, eqs. (51)-(58), joining neighbours of equal slope.
func segments(points []rm.Point, weight float64) []Segment {
	var list []Segment
	for i := 1; i < len(points); i++ {
		width := points[i].Power - points[i-1].Power
		if width <= 0 {
			continue
		}
		slope := weight * (points[i].Value - points[i-1].Value) / width
		if last := len(list) - 1; last >= 0 && list[last].Slope == slope {
			list[last].Width += width
		} else {
			list = append(list, Segment{width, slope})
		}
	}
	return list
}
