package referencemodel

import (
	"math"
	"slices"
)

func (v *validator) products() {
	products := v.system.Products
	for i := range products {
		p := &products[i]
		v.about("product", p.Name, i)
		v.require(p.Direction == Up || p.Direction == Down, "Direction must be Up or Down")
		v.number("Response", p.Response, notNegative)
		v.number("Sustain", p.Sustain, notNegative)
		v.require(RampsApart <= p.Ramping && p.Ramping <= SharesMeanRamp, "Ramping is not a known way of ramping")
		v.require(p.Ramping == RampsApart || positive.holds(p.Response), "a product that shares the ramp needs a Response above 0")
		for k, other := range p.StandIns {
			switch {
			case other < 0 || other >= i:
				v.fail("StandIns lists index %d, but a stand-in must be one of the %d products before this one", other, i)
			case products[other].Direction != p.Direction:
				v.fail("%s cannot stand in, as it has the other direction", subject("product", products[other].Name, other))
			case slices.Contains(p.StandIns[:k], other):
				v.fail("StandIns lists index %d twice", other)
			}
		}
	}
}

func (v *validator) offers(offers []Offer, ofUnit bool) {
	for k := range offers {
		o := &offers[k]
		if !v.reference("an offer's Product", o.Product, len(v.system.Products)) {
			continue
		}
		p := &v.system.Products[o.Product]
		field := "the offer of " + subject("product", p.Name, o.Product)
		if slices.ContainsFunc(offers[:k], func(other Offer) bool { return other.Product == o.Product }) {
			v.fail("%s is made twice", field)
		}
		v.series(field+": Online", o.Online, limit)
		v.series(field+": Offline", o.Offline, limit)
		v.series(field+": Cost", o.Cost, notNegative)
		if len(o.Offline) > 0 && (!ofUnit || p.Direction == Down || p.Regulating) {
			v.fail("%s has Offline, which is only for a unit's offer of an upward product that is not Regulating", field)
		}
	}
}

func (v *validator) unitServices(u *Unit) {
	v.offers(u.Offers, true)
	if r := u.Regulation; r != nil {
		if v.series("Regulation.Min", r.Min, finite) && v.series("Regulation.Max", r.Max, finite) && len(r.Min) > 0 && len(r.Max) > 0 {
			v.bounds("Regulation.Min", "Regulation.Max", r.Min, r.Max, finite, finite)
		}
		v.series("Regulation.Cost", r.Cost, notNegative)
		v.orders("Regulation.Orders", r.Orders)
	}
	v.series("StartupRamps", u.StartupRamps, notNegative)
	v.series("ShutdownRamps", u.ShutdownRamps, notNegative)
	v.require(v.system.RampRule == RampWhileOn || len(u.StartupRamps)+len(u.ShutdownRamps) == 0,
		"StartupRamps and ShutdownRamps need the rule RampWhileOn")
	v.switchingPower("StartupPower", u.StartupPower, u.MinDown)
	v.switchingPower("ShutdownPower", u.ShutdownPower, u.MinDown)
	v.series("CarriedPower", u.CarriedPower, notNegative)
	v.number("EmissionRate", u.EmissionRate, finite)
	if b := u.Burn; b != nil {
		v.require(len(b.Curves) > 0, "Burn.Curves is empty")
		v.length("Burn.Curves", len(b.Curves))
		for _, points := range b.Curves {
			v.points("fuel", points)
		}
		v.require(len(b.Startups) == 0 || len(b.Startups) == len(u.Startups), "Burn.Startups must be empty or as long as Startups")
		for _, fuel := range b.Startups {
			v.number("a start's fuel", fuel, notNegative)
		}
		v.series("Burn.Price", b.Price, finite)
	}
}

func (v *validator) orders(field string, orders []Commitment) {
	v.length(field, len(orders))
	v.require(!slices.ContainsFunc(orders, func(c Commitment) bool { return c < Free || c > Off }), field+" must be Free, On or Off")
}

func (v *validator) switchingPower(field string, powers []float64, minDown int) {
	if len(powers) > max(1, minDown) {
		v.fail("%s has %d entries, but the unit may be off for as few as %d periods; shorten it, or raise MinDown",
			field, len(powers), max(1, minDown))
	}
	for _, power := range powers {
		v.number("an entry of "+field, power, notNegative)
	}
}

func (v *validator) requirements() {
	s := v.system
	type key struct {
		product int
		zone    string
	}
	seen := map[key]bool{}
	for i := range s.Requirements {
		r := &s.Requirements[i]
		if v.about("requirement", "", i); !v.reference("Product", r.Product, len(s.Products)) {
			continue
		}
		v.about("the requirement for", s.RequirementName(i), i)
		v.require(!seen[key{r.Product, r.Zone}], "it is given twice; add the amounts up")
		seen[key{r.Product, r.Zone}] = true
		v.series("Amount", r.Amount, notNegative)
		v.slack("Shortfall", r.Shortfall)
		for _, product := range r.Except {
			v.require(slices.Contains(s.Products[r.Product].StandIns, product), "Except lists a product that is no stand-in")
		}
	}
}

func (v *validator) limits() {
	s := v.system
	counts := [...]int{
		UnitOutput: len(s.Units), UnitOn: len(s.Units), UnitStart: len(s.Units), UnitEmissions: len(s.Units),
		RenewableOutput: len(s.Renewables), LoadDemand: len(s.Loads),
		StorageCharge: len(s.Storage), StorageDischarge: len(s.Storage), StorageLevel: len(s.Storage), LineFlow: len(s.Lines),
	}
	for i := range s.Limits {
		l := &s.Limits[i]
		v.about("limit", l.Name, i)
		v.time("Span", l.Span)
		v.openBounds("Min", "Max", l.Min, l.Max)
		v.slack("Slack", l.Slack)
		for _, term := range l.Terms {
			if term.Quantity < 0 || int(term.Quantity) >= len(counts) {
				v.fail("a term's Quantity is not a known quantity")
				continue
			}
			v.reference("a term's Index", term.Index, counts[term.Quantity])
			v.series("a term's Weight", term.Weight, finite)
		}
	}
}

// openBounds checks a lower and an upper series that are empty or infinite where there is no bound.
func (v *validator) openBounds(lowField, highField string, low, high Series) {
	if lowOK, highOK := v.length(lowField, len(low)), v.length(highField, len(high)); !lowOK || !highOK {
		return
	}
	for t := range max(len(low), len(high)) {
		least, most := low.Or(t, math.Inf(-1)), high.Or(t, math.Inf(1))
		if !(least <= most && least < largestNumber && most > -largestNumber) {
			v.fail("%s is %g and %s is %g in period %d, which leaves no number between them", lowField, least, highField, most, t+1)
			return
		}
	}
}

func (v *validator) lineServices(l *Line) {
	v.slack("EmergencyOverflow", l.EmergencyOverflow)
	v.length("Out", len(l.Out))
	if dc := l.DC; dc != nil {
		v.require(l.Controllable, "a line with DC must be Controllable")
		v.openBounds("DC.Min", "DC.Max", dc.Min, dc.Max)
		v.series("DC.Cost", dc.Cost, finite)
		v.number("DC.Loss", dc.Loss, fraction)
		v.number("DC.FixedLoss", dc.FixedLoss, finite)
	}
}
