package timeline

import (
	"math"
	"slices"

	rm "github.com/eca-solver/eca/referencemodel"
)

// Cut returns a window of a system, with the system's own initial state. Its lists of items are its own, and so is each
// series of more than one value. A limit over several periods gets the window's share of its bounds.
func Cut(whole *rm.System, w Window) *rm.System {
	c, s := w.of(whole), *whole
	s.Periods, s.PeriodHours = w.Periods, float64(w.Minutes)/60
	s.CommitmentWeights, s.DispatchWeights = held(c, s.CommitmentWeights), held(c, s.DispatchWeights)
	s.Buses = each(s.Buses, func(b *rm.Bus) {
		b.Load, b.Shortage, b.Surplus = c.power(b.Load), c.slack(b.Shortage), c.slack(b.Surplus)
	})
	s.Lines, s.Units, s.Storage = each(s.Lines, c.line), each(s.Units, c.unit), each(s.Storage, c.store)
	s.Renewables = each(s.Renewables, func(r *rm.Renewable) { r.Min, r.Max, r.Cost = c.power(r.Min), c.power(r.Max), c.rate(r.Cost) })
	s.Loads = each(s.Loads, func(l *rm.FlexibleLoad) { l.Benefits = converted(c, l.Benefits, c.points) })
	s.Reserves = each(s.Reserves, func(r *rm.Reserve) { r.Requirement, r.Slack = c.power(r.Requirement), c.slack(r.Slack) })
	s.Products = each(s.Products, func(p *rm.Product) { p.Response, p.Sustain = p.Response/c.ratio, p.Sustain/c.ratio })
	s.Requirements = each(s.Requirements, func(r *rm.Requirement) { r.Amount, r.Shortfall = c.power(r.Amount), c.slack(r.Shortfall) })
	if s.AC != nil {
		s.AC = new(*s.AC)
		s.AC.Buses = each(s.AC.Buses, func(b *rm.ACBus) { b.ReactiveLoad = c.power(b.ReactiveLoad) })
	}
	s.Limits = nil
	for _, l := range whole.Limits {
		if l.Span > 1 {
			s.Limits = append(s.Limits, Budget{Limit: l, Minutes: c.base, End: End(whole), Since: w.From}.Shares(w, 0)...)
			continue
		}
		l.Terms = each(l.Terms, func(term *rm.Term) { term.Weight = held(c, term.Weight) })
		l.Min, l.Max, l.Slack = held(c, l.Min), held(c, l.Max), c.slack(l.Slack)
		s.Limits = append(s.Limits, l)
	}
	return &s
}

func each[T any](items []T, change func(*T)) []T {
	items = slices.Clone(items)
	for i := range items {
		change(&items[i])
	}
	return items
}

func (c cutter) line(l *rm.Line) {
	l.Limit, l.EmergencyLimit, l.Out = held(c, l.Limit), held(c, l.EmergencyLimit), held(c, l.Out)
	if l.Overflow, l.EmergencyOverflow = c.slack(l.Overflow), c.slack(l.EmergencyOverflow); l.DC != nil {
		l.DC = new(*l.DC)
		l.DC.Min, l.DC.Max, l.DC.Cost = held(c, l.DC.Min), held(c, l.DC.Max), c.rate(l.DC.Cost)
	}
}

func (c cutter) offer(o *rm.Offer) {
	o.Online, o.Offline, o.Cost = held(c, o.Online), held(c, o.Offline), c.rate(o.Cost)
}

func (c cutter) store(s *rm.Storage) {
	s.Hours *= c.ratio
	s.Loss = converted(c, s.Loss, func(loss float64) float64 { return 1 - math.Pow(1-loss, c.ratio) })
	s.Exclusive, s.MinLevel, s.MaxLevel, s.Offers = held(c, s.Exclusive), held(c, s.MinLevel), held(c, s.MaxLevel), each(s.Offers, c.offer)
	for _, f := range []*rm.StorageFlow{&s.Charge, &s.Discharge} {
		if f.Min, f.Max, f.Cost, f.Efficiency = held(c, f.Min), held(c, f.Max), c.rate(f.Cost), held(c, f.Efficiency); f.Ramp != nil {
			f.Ramp = &rm.Range{Min: c.ratio * f.Ramp.Min, Max: c.ratio * f.Ramp.Max}
		}
	}
}

func (c cutter) unit(u *rm.Unit) {
	u.Curves = converted(c, u.Curves, func(curve rm.Curve) rm.Curve {
		if curve.Base, curve.Points = c.ratio*curve.Base, c.points(curve.Points); curve.Exact != nil {
			curve.Exact = &rm.Quadratic{Constant: c.ratio * curve.Exact.Constant, Linear: c.ratio * curve.Exact.Linear, Square: c.ratio * curve.Exact.Square}
		}
		return curve
	})
	u.Commitment, u.CarriedPower, u.Offers = held(c, u.Commitment), held(c, u.CarriedPower), each(u.Offers, c.offer)
	u.StartupRamps, u.ShutdownRamps = held(c, u.StartupRamps), held(c, u.ShutdownRamps)
	if r := u.Regulation; r != nil {
		u.Regulation = &rm.Regulation{Min: held(c, r.Min), Max: held(c, r.Max), Cost: c.rate(r.Cost), Orders: held(c, r.Orders)}
	}
	if b := u.Burn; b != nil {
		u.Burn = &rm.Burn{Curves: converted(c, b.Curves, c.points), Startups: b.Startups, Price: held(c, b.Price)}
	}
	if c.ratio != 1 {
		c.times(u)
		c.ramps(u)
	}
}

func (c cutter) times(u *rm.Unit) {
	u.MinUp, u.MinDown = c.duration(u.MinUp), c.duration(u.MinDown)
	u.Initial.Periods, u.Initial.Hold = c.duration(u.Initial.Periods), c.duration(u.Initial.Hold)
	var startups []rm.Startup
	for _, startup := range u.Startups {
		if startup.Delay = c.duration(startup.Delay); len(startups) > 0 && startups[len(startups)-1].Delay == startup.Delay {
			startups, u.Burn = startups[:len(startups)-1], nil // The colder holds, and the fuel no longer goes with the list.
		}
		startups = append(startups, startup)
	}
	u.Startups = startups
	for _, powers := range []*[]float64{&u.StartupPower, &u.ShutdownPower} {
		var resampled []float64
		for k := range min(c.duration(len(*powers)), max(1, u.MinDown)) {
			resampled = append(resampled, (*powers)[k*c.Minutes/c.base])
		}
		*powers = resampled
	}
}

// ramps scales how far a unit moves in a period. At a start or a stop, that is the part above its minimum.
func (c cutter) ramps(u *rm.Unit) {
	u.RampUp, u.RampDown = c.ratio*u.RampUp, c.ratio*u.RampDown
	scaled := func(limit float64, t int) float64 {
		least := u.Curve(max(0, t)).Min()
		return min(limit, least) + c.ratio*max(0, limit-least)
	}
	u.StartupRamp, u.ShutdownRamp = scaled(u.StartupRamp, 0), scaled(u.ShutdownRamp, 0)
	u.StartupRamps, u.ShutdownRamps = slices.Clone(u.StartupRamps), slices.Clone(u.ShutdownRamps)
	for t, limit := range u.StartupRamps {
		u.StartupRamps[t] = scaled(limit, t)
	}
	for t, limit := range u.ShutdownRamps {
		u.ShutdownRamps[t] = scaled(limit, t-1)
	}
}
