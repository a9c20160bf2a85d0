package rtscedcases

import "github.com/eca-solver/eca/internal/rtsced/data"

// Small returns a case of a few buses that is full of oddities: tight and zero ratings, phase shifters, parallel and
// radial lines, outages of several lines, negative loads, and units that are off, fixed, idle or beyond their limits.
func Small(kind data.Kind, seed uint64) *data.Case {
	g := newGenerator(kind, seed)
	g.addSmallGrid()
	for range 2 + g.IntN(6) {
		g.addSmallUnit()
	}
	for i := range g.IntN(3) {
		g.Interfaces = append(g.Interfaces, data.Interface{Row: next(g.Interfaces), Enabled: g.chance(0.8), Limit: g.between(0, 80)})
		for range 1 + g.IntN(3) {
			g.InterfaceLines = append(g.InterfaceLines,
				data.InterfaceLine{Row: next(g.InterfaceLines), Interface: i, Branch: g.IntN(len(g.Branches)), Factors: g.factors()})
		}
	}
	for c := range g.IntN(6) {
		lost := g.Perm(len(g.Branches))[:1+g.IntN(5)/3]
		if kind == data.Real && g.chance(0.3) {
			lost = []int{data.NoOutage}
		}
		g.addContingency(lost...)
		g.Contingencies[c].Enabled = kind == data.Real || g.chance(0.9)
	}
	if kind == data.Real {
		g.addMarket()
	} else if g.chance(0.3) { // Cheap enough to be chosen over overloads.
		g.Settings.ShedPenalty, g.Settings.ContingencyShedPenalty = g.between(100, 900), g.between(20, 900)
	}
	return g.Case
}

func (g generator) addSmallGrid() {
	buses := 3 + g.IntN(7)
	for bus := range buses {
		g.Buses = append(g.Buses, data.Bus{Row: next(g.Buses), Number: bus + 1})
		if bus > 0 {
			g.addBranch(g.IntN(bus), bus, g.between(0.05, 0.3))
		}
		if bus == 0 || g.chance(0.7) {
			g.Loads = append(g.Loads, data.Load{Row: next(g.Loads), Bus: bus, ID: "1", InService: bus == 0 || g.chance(0.9), MW: g.between(-5, 60)})
		}
	}
	g.Loads[0].MW += 40
	for range buses/2 + g.IntN(buses) {
		ends := g.Perm(buses)
		g.addBranch(ends[0], ends[1], g.between(0.05, 0.3))
	}
	for k := range g.Branches {
		b := &g.Branches[k]
		b.InService, b.InitialFlow, b.RateA = g.chance(0.95), g.between(-50, 50), g.between(20, 200)
		if b.RateC = b.RateA * g.between(0.9, 1.4); g.chance(0.03) {
			b.RateA, b.RateC = 0, 0
		}
		if g.chance(0.15) {
			b.Shift = g.between(-0.05, 0.05)
		}
	}
}

func (g generator) addSmallUnit() {
	size, first := g.between(40, 150), len(g.Units) == 0
	u := data.Unit{Row: next(g.Units), Bus: g.IntN(len(g.Buses)), ID: "1", On: first || g.chance(0.85), Offered: first || g.chance(0.88),
		Max: size, Min: size * g.between(0.01, 0.3), Initial: size * g.between(0.1, 1.05), EnergyRamp: g.between(0.1, 4), SpinRamp: g.between(0.1, 5)}
	if g.chance(0.08) {
		u.Initial = 0
	}
	if u.Offered && g.chance(0.95) {
		price, count := g.between(5, 50), 1+g.IntN(3)
		for range count {
			g.addSegment(len(g.Units), size*g.between(1, 1.2)/float64(count), price)
			price += g.between(0.5, 10)
		}
	}
	g.Units = append(g.Units, u)
}

func (g generator) factors() (factors []float64) {
	if g.Kind == data.Real {
		for range g.Units {
			factors = append(factors, g.between(-0.6, 0.6))
		}
	}
	return factors
}

func (g generator) addMarket() {
	offer := func() data.Offer {
		return data.Offer{Status: g.IntN(7)/3 - g.IntN(8)/7, Price: g.between(1, 20), MW: g.between(0, 40)}
	}
	for i := range g.Units {
		g.Units[i].Market = data.Market{Regulation: offer(), Spinning: offer(), Area: 8 * g.IntN(2),
			FastStart: g.chance(0.7), NotificationHours: g.between(0, 0.05), StartupHours: g.between(0, 0.15)}
		if !g.Units[i].On {
			g.Units[i].SpinRamp *= 10
		}
	}
	need := func(most float64) data.Requirement {
		return data.Requirement{MW: g.between(0, most), Penalty: g.between(10, 1200)}
	}
	for _, number := range []int{0, 8} {
		g.Areas = append(g.Areas, data.Area{Row: next(g.Areas), Number: number, Regulation: need(25), Spinning: need(40), Primary: need(120)})
	}
	for c := range g.Contingencies {
		g.Contingencies[c].BaseCase = g.chance(0.1)
		for range 1 + g.IntN(2) {
			g.Flowgates = append(g.Flowgates, data.Flowgate{Row: next(g.Flowgates), Contingency: c,
				Branch: g.IntN(len(g.Branches)), Limit: g.between(5, 60), Factors: g.factors()})
		}
	}
	g.Settings.RedispatchUpPenalty, g.Settings.RedispatchDownPenalty = g.between(20, 900), g.between(20, 900)
}
