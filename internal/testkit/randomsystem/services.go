package randomsystem

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// services adds what [Size.Services] stands for.
func (g *generator) services() {
	s := g.system
	if g.chance(0.4) {
		s.RampRule = referencemodel.RampWhileOn
	}
	if g.chance(0.7) {
		g.products()
		g.requirements()
	}
	for i := range s.Units {
		if u := &s.Units[i]; i > 0 && u.Bus == s.Units[i-1].Bus && slices.Equal(u.Curves[0].Points, s.Units[i-1].Curves[0].Points) && g.chance(0.8) {
			u.Offers, u.Zones = clone(s.Units[i-1].Offers), s.Units[i-1].Zones // so that twins stay twins
		} else {
			g.unitServices(u)
		}
	}
	for i := range s.Storage {
		s.Storage[i].Offers, s.Storage[i].Zones = g.offers(false), g.zones()
	}
	for i := range s.Renewables {
		s.Renewables[i].Fuel = "wind"
	}
	for i := range s.Lines {
		g.lineServices(&s.Lines[i])
	}
	for i := range pick(g, 0, 0, 1, 1, 2) {
		s.Limits = append(s.Limits, g.limit(name("K", i)))
	}
	for i := range s.Reserves {
		r := &s.Reserves[i]
		r.BacksSwitching = r.Measure == referencemodel.Headroom && r.Sense == referencemodel.AtLeast && g.chance(0.7)
	}
}

func (g *generator) products() {
	s, shared := g.system, g.chance(0.3)
	for i := range g.between(1, 5) {
		p := referencemodel.Product{
			Name: name("P", i), Direction: pick(g, referencemodel.Up, referencemodel.Up, referencemodel.Down),
			Response: pick(g, 0, 0.25, 0.5, 1), Sustain: pick(g, 0, 0.5, 2), Regulating: g.chance(0.3),
		}
		if shared && p.Response > 0 {
			p.Ramping = referencemodel.ProductRamping(g.IntN(3))
		}
		for k, other := range s.Products {
			if other.Direction == p.Direction && g.chance(0.6) {
				p.StandIns = append(p.StandIns, k)
			}
		}
		s.Products = append(s.Products, p)
	}
}

func (g *generator) requirements() {
	for product, p := range g.system.Products {
		for _, zone := range []string{"", "north", "south"} {
			if g.chance(0.2) == (zone == "") {
				continue
			}
			r := referencemodel.Requirement{Product: product, Zone: zone, Amount: g.stepSeries(0, g.capacity/10, 1), Shortfall: g.slack(0.05)}
			if len(p.StandIns) > 0 && g.chance(0.2) {
				r.Except = []int{p.StandIns[0]}
			}
			g.system.Requirements = append(g.system.Requirements, r)
		}
	}
}

func (g *generator) zones() []string {
	return pick(g, nil, []string{"north"}, []string{"south"}, []string{"north", "south"})
}

func (g *generator) offers(ofUnit bool) (offers []referencemodel.Offer) {
	for product, p := range g.system.Products {
		o := referencemodel.Offer{Product: product}
		if g.chance(0.8) {
			o.Online = pick(g, referencemodel.Series{math.Inf(1)}, g.stepSeries(0, 30, 5))
		}
		if ofUnit && p.Direction == referencemodel.Up && !p.Regulating && g.chance(0.3) {
			o.Offline = g.stepSeries(0, 40, 5)
		}
		if g.chance(0.5) {
			o.Cost = g.stepSeries(0, 8, 0.5)
		}
		if g.chance(0.8) {
			offers = append(offers, o)
		}
	}
	g.Shuffle(len(offers), func(i, j int) { offers[i], offers[j] = offers[j], offers[i] })
	return offers
}

func (g *generator) unitServices(u *referencemodel.Unit) {
	curve := u.Curve(0)
	u.Offers, u.Zones, u.Fuel, u.EmissionRate = g.offers(true), g.zones(), pick(g, "coal", "gas"), pick(g, 0, 0.5, 1)
	if g.chance(0.2) {
		u.Regulation = &referencemodel.Regulation{}
		if g.chance(0.7) {
			middle := (curve.Min() + curve.Max()) / 2
			u.Regulation.Min, u.Regulation.Max = g.stepSeries(curve.Min()-5, middle, 5), g.stepSeries(middle, curve.Max()+5, 5)
		}
		if g.chance(0.5) {
			u.Regulation.Cost = g.stepSeries(0, 60, 20)
		}
		if g.chance(0.3) {
			u.Regulation.Orders = make([]referencemodel.Commitment, g.system.Periods)
			for t := range u.Regulation.Orders {
				u.Regulation.Orders[t] = referencemodel.Commitment(g.IntN(3))
			}
		}
	}
	if g.system.RampRule == referencemodel.RampWhileOn && g.chance(0.2) {
		u.StartupRamps, u.ShutdownRamps = g.stepSeries(max(0, curve.Min()), curve.Max(), 5), g.stepSeries(max(0, curve.Min()), curve.Max(), 5)
	}
	if g.chance(0.2) {
		for range g.between(1, max(1, u.MinDown)) {
			u.StartupPower, u.ShutdownPower = append(u.StartupPower, g.steps(0, 12, 3)), append(u.ShutdownPower, g.steps(0, 12, 3))
		}
		u.CarriedPower = pick(g, nil, g.stepSeries(0, 4, 2))
	}
	if g.chance(0.1) {
		u.Burn = &referencemodel.Burn{
			Curves: [][]referencemodel.Point{{{Power: 0, Value: 20}, {Power: 100, Value: 900}}}, Startups: make([]float64, len(u.Startups)),
			Price: referencemodel.Series{0.5},
		}
	}
}

func (g *generator) lineServices(l *referencemodel.Line) {
	if g.chance(0.3) {
		l.EmergencyOverflow = g.slack(0)
	}
	if g.chance(0.15) {
		l.Out = make([]bool, pick(g, 1, g.system.Periods, g.system.Periods))
		for t := range l.Out {
			l.Out[t] = g.chance(0.4)
		}
	}
	if l.Controllable || g.chance(0.1) {
		l.Controllable, l.DC = true, &referencemodel.DCLine{
			Min: g.stepSeries(-40, 5, 5), Max: g.stepSeries(5, 60, 5),
			Loss: pick(g, 0, 0.05), FixedLoss: pick[float64](g, 0, 1), Cost: g.stepSeries(0, 2, 1),
		}
	}
}

// limit bounds a sum of a few terms near half of what it could reach.
func (g *generator) limit(name string) referencemodel.Limit {
	s := g.system
	l := referencemodel.Limit{Name: name, Span: pick(g, 0, 1, 2, s.Periods, s.Periods+1), Slack: g.slack(0.2)}
	counts := []int{len(s.Units), len(s.Units), len(s.Units), len(s.Units), len(s.Renewables), len(s.Loads), len(s.Storage), len(s.Storage), len(s.Storage), len(s.Lines)}
	for size := g.between(1, 3); len(l.Terms) < size; {
		quantity := referencemodel.Quantity(min(g.IntN(len(counts)+2), len(counts)-1))
		if counts[quantity] == 0 {
			continue
		}
		term := referencemodel.Term{Quantity: quantity, Index: g.IntN(counts[quantity]), Weight: pick(g, nil, g.stepSeries(-1, 2, 0.5))}
		if quantity == referencemodel.UnitOn || quantity == referencemodel.UnitStart {
			term.Weight = g.stepSeries(-20, 40, 10)
		}
		l.Terms = append(l.Terms, term)
	}
	size := float64(min(max(1, l.Span), s.Periods))
	if g.chance(0.7) {
		l.Max = g.stepSeries(10*size, 50*size, 5)
	}
	if g.chance(0.5) {
		l.Min = g.stepSeries(-10*size, 10*size, 5)
	}
	return l
}
