package literal

import (
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/referencemodel"
)

type requirement struct {
	shortfall series
}

func (b *builder) offerKey(owner key, o *referencemodel.Offer) key {
	return owner.with(label(b.system.Products[o.Product].Name, o.Product))
}

// award adds the variables of an offer in one state, which are 0 if it has no limit for that state.
func (b *builder) award(family string, owner key, o *referencemodel.Offer, limits referencemodel.Series) series {
	award := make(series, b.system.Periods)
	for t := 0; t < len(award) && len(limits) > 0; t++ {
		award[t] = b.variable(family, b.offerKey(owner, o), t, 0, milp.Inf, b.dispatchWeight(t)*o.Cost.At(t))
	}
	return award
}

// sumOf adds up, in one period, the awards of the products that count.
func sumOf(offers []referencemodel.Offer, awards []series, t int, weight func(product int) float64) (sum milp.Expr) {
	for k, o := range offers {
		sum.Add(weight(o.Product), awards[k][t])
	}
	return sum
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

func (b *builder) toward(direction referencemodel.Direction) func(int) float64 {
	return func(product int) float64 { return oneIf(b.system.Products[product].Direction == direction) }
}

func (b *builder) servingAs(product int) func(int) float64 {
	return func(other int) float64 {
		return oneIf(other == product || slices.Contains(b.system.Products[product].StandIns, other))
	}
}

// awards returns a unit's awards in either state, by position in Offers.
func (g *unit) awards() []series {
	awards := make([]series, len(g.Offers))
	for k := range awards {
		for t := range g.online[k] {
			awards[k] = append(awards[k], g.online[k][t].Plus(1, g.offline[k][t]))
		}
	}
	return awards
}

func (b *builder) unitOffers(g *unit) {
	if len(g.Offers) == 0 && g.Regulation == nil {
		return
	}
	for k := range g.Offers {
		o := &g.Offers[k]
		g.online = append(g.online, b.award("OnlineAward", g.key, o, o.Online))
		g.offline = append(g.offline, b.award("OfflineAward", g.key, o, o.Offline))
	}
	for t := range b.system.Periods {
		b.room(g, t)
		for k := range g.Offers {
			b.offerLimits(g, k, t)
		}
		b.sharedRamps(g, t)
	}
}

// room adds (S1), and the state of regulating.
func (b *builder) room(g *unit, t int) {
	curve := g.Curve(t)
	top, bottom := times(curve.Max(), g.v(t)), times(curve.Min(), g.v(t))
	if r := g.Regulation; r != nil {
		regulating := b.binary("Regulating", g.key, t)
		g.regulating = append(g.regulating, regulating)
		b.model.Charge(b.dispatchWeight(t)*r.Cost.At(t), regulating)
		b.atMost("RegulatesOnlyWhenOn", g.key, t, regulating, times(oneIf(r.Ordered(t) != referencemodel.Off), g.v(t)))
		b.atMost("RegulatesAsOrdered", g.key, t, times(oneIf(r.Ordered(t) == referencemodel.On), g.v(t)), regulating)
		top.Add(min(0, r.Max.Or(t, curve.Max())-curve.Max()), regulating)
		bottom.Add(max(0, r.Min.Or(t, curve.Min())-curve.Min()), regulating)
	}
	up, down := b.toward(referencemodel.Up), b.toward(referencemodel.Down)
	b.atMost("RoomAbove", g.key, t, g.hi(t).Plus(1, sumOf(g.Offers, g.online, t, up)), top)
	b.atMost("RoomBelow", g.key, t, bottom, minus(g.lowest[t], sumOf(g.Offers, g.online, t, down)))
	b.atMost("RoomWhileOff", g.key, t, sumOf(g.Offers, g.offline, t, up), times(max(0, curve.Max()), not(g.v(t))))
}

// offerLimits adds (S5). That an award needs its state is left to (S1).
func (b *builder) offerLimits(g *unit, k, t int) {
	o := &g.Offers[k]
	product, name := &b.system.Products[o.Product], b.offerKey(g.key, o)
	limit := func(family string, awards []series, most float64) {
		b.within(family, name, t, sumOf(g.Offers, awards, t, b.servingAs(o.Product)), referencemodel.Range{Min: -milp.Inf, Max: most})
	}
	limit("OfflineOffer", g.offline, o.Offline.Or(t, milp.Inf))
	if len(o.Online) == 0 {
		return
	}
	limit("OnlineOffer", g.online, o.Online.At(t))
	if product.Response > 0 {
		limit("ResponseTime", g.online, product.Response*[...]float64{g.RampUp, g.RampDown}[product.Direction])
	}
	if product.Regulating && g.Regulation != nil {
		b.atMost("NeedsRegulating", name, t, g.online[k][t], times(g.Curve(t).Max()-g.Curve(t).Min(), g.regulating[t]))
	}
}

// keptRamp returns S of (S4), and whether the unit has those rows.
func (b *builder) keptRamp(g *unit, t int, direction referencemodel.Direction) (kept milp.Expr, shares bool) {
	for k, o := range g.Offers {
		product := &b.system.Products[o.Product]
		if product.Direction != direction || product.Ramping == referencemodel.RampsApart {
			continue
		}
		award := g.online[k][t]
		if shares = true; product.Ramping == referencemodel.SharesMeanRamp && t > 0 {
			award = times(0.5, award.Plus(1, g.online[k][t-1]))
		}
		kept.Add(1/product.Response, award)
	}
	return kept, shares
}

// sharedRamps adds (S4). Each row is the sum of its three cases, each times the variable that is 1 in that case.
func (b *builder) sharedRamps(g *unit, t int) {
	up, sharesUp := b.keptRamp(g, t, referencemodel.Up)
	down, sharesDown := b.keptRamp(g, t, referencemodel.Down)
	if !sharesUp && !sharesDown {
		return
	}
	both, start, stop, before := b.bothOn(g, t), b.start(g, t), b.stop(g, t), g.p(t-1)
	if t == 0 {
		before, stop = times(g.Initial.Output, both), milp.Const(0)
	}
	if sharesUp {
		b.atMost("SharedRampUp", g.key, t, minus(g.hi(t), before).Plus(1, up),
			times(g.RampUp, both).Plus(g.StartupRampIn(t), start).Plus(-g.Curve(max(0, t-1)).Min(), stop))
	}
	if sharesDown {
		b.atMost("SharedRampDown", g.key, t, minus(before, g.lowest[t]).Plus(1, down),
			times(g.RampDown, both).Plus(-g.Curve(t).Min(), start).Plus(g.ShutdownRampIn(t), stop))
	}
}

// storageOffers adds (S2), (S3) and (S5).
func (b *builder) storageOffers(k key, s *referencemodel.Storage, st *store) {
	for i := range s.Offers {
		st.awards = append(st.awards, b.award("StorageAward", k, &s.Offers[i], s.Offers[i].Online))
	}
	for t := 0; t < b.system.Periods && len(s.Offers) > 0; t++ {
		sum := func(weight func(int) float64) milp.Expr { return sumOf(s.Offers, st.awards, t, weight) }
		energy := func(direction referencemodel.Direction) milp.Expr {
			return sum(func(product int) float64 {
				return b.toward(direction)(product) * b.system.Products[product].Sustain * s.Hours
			})
		}
		atMost := func(family string, k key, e milp.Expr, most float64) {
			b.within(family, k, t, e, referencemodel.Range{Min: -milp.Inf, Max: most})
		}
		net := minus(st.discharge[t], st.charge[t])
		atMost("StorageRoomAbove", k, sum(b.toward(referencemodel.Up)).Plus(1, net), s.Discharge.Max.At(t))
		atMost("StorageRoomBelow", k, sum(b.toward(referencemodel.Down)).Plus(-1, net), s.Charge.Max.At(t))
		atMost("StorageSustainsUp", k, minus(times(1/s.Discharge.Efficiency.Or(t, 1), energy(referencemodel.Up)), st.level[t]), -s.MinLevel.At(t))
		atMost("StorageSustainsDown", k, st.level[t].Plus(s.Charge.Efficiency.Or(t, 1), energy(referencemodel.Down)), s.MaxLevel.At(t))
		for i := range s.Offers {
			o := &s.Offers[i]
			atMost("StorageOffer", b.offerKey(k, o), sum(b.servingAs(o.Product)), o.Online.Or(t, milp.Inf))
		}
	}
}

// addRequirements adds (S6).
func (b *builder) addRequirements() {
	s := b.system
	b.requirements = make([]requirement, len(s.Requirements))
	for i := range s.Requirements {
		for t := range s.Periods {
			b.requirements[i].shortfall = append(b.requirements[i].shortfall,
				b.slack("ProductShortfall", key{s.RequirementName(i)}, t, s.Requirements[i].Shortfall))
		}
	}
	for i := range s.Requirements {
		r := &s.Requirements[i]
		counts := func(product int) float64 { return oneIf(s.Counts(r, product)) }
		for t := range s.Periods {
			row := b.row("ProductRequirement", key{s.RequirementName(i)}, t)
			for _, g := range b.units {
				row.Plus(oneIf(r.Covers(g.Zones)), sumOf(g.Offers, g.online, t, counts).Plus(1, sumOf(g.Offers, g.offline, t, counts)))
			}
			for k, st := range b.stores {
				row.Plus(oneIf(r.Covers(s.Storage[k].Zones)), sumOf(s.Storage[k].Offers, st.awards, t, counts))
			}
			for k, other := range s.Requirements {
				row.Plus(oneIf(other.Zone == r.Zone)*counts(other.Product), minus(b.requirements[k].shortfall[t], milp.Const(other.Amount.At(t))))
			}
			row.AtLeast(0)
		}
	}
}
