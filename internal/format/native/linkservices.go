package native

import (
	"cmp"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

func (m *link) linkWeights() {
	kinds, series := []string{"commitment", "dispatch"}, []*rm.Series{&m.system.CommitmentWeights, &m.system.DispatchWeights}
	for i := range m.layer.Weights {
		r := &m.layer.Weights[i]
		if m.noun, m.item = "weight", &r.item; slices.Contains(kinds, r.name) {
			m.series(&r.Factor, series[slices.Index(kinds, r.name)], 1)
		} else {
			m.failf(nil, "expected the name commitment or dispatch")
		}
	}
	for i, s := range series {
		if !m.reading && len(*s) > 0 {
			m.layer.Weights = append(m.layer.Weights, weight{item: item{name: kinds[i]}, Factor: seriesValue(*s)})
		}
	}
}

func (m *link) linkProducts() {
	t := tableNamed("products")
	pair(m, m.products, &m.layer.Products, &m.system.Products, func(i int, r *product, p *rm.Product) {
		m.name(&p.Name)
		choice(m, &r.Direction, &p.Direction, t.field("direction"))
		m.number(&r.Response, &p.Response, 1/m.hours)
		m.number(&r.Sustain, &p.Sustain, 1/m.hours)
		m.references(&r.StandIns, &p.StandIns, m.products)
		m.flag(&r.Regulating, &p.Regulating)
		choice(m, &r.Ramping, &p.Ramping, t.field("ramping"))
		if slices.ContainsFunc(p.StandIns, func(k int) bool { return k >= i || m.system.Products[k].Direction != p.Direction }) {
			m.failf(r.StandIns, "each must be listed above this product, and have its direction")
		}
		if p.Ramping != rm.RampsApart && p.Response == 0 {
			m.failf(r.Ramping, "this needs a response above 0")
		}
	})
}

// linkOffers needs the units and stores.
func (m *link) linkOffers() {
	l, s := m.layer, m.system
	for i := range l.Offers {
		m.readOffer(&l.Offers[i])
	}
	if !m.reading {
		counts := make([]int, len(s.Products))
		write := func(offers []rm.Offer, unit, store string) {
			for _, o := range offers {
				if len(o.Online)+len(o.Offline) == 0 {
					o.Offline = rm.Series{0} // which offers nothing
				}
				counts[o.Product]++
				r := offer{item: item{name: partName(m.products.list[o.Product], counts[o.Product])}, Unit: textValue(unit), Storage: textValue(store)}
				m.linkOffer(&r, &o)
				l.Offers = append(l.Offers, r)
			}
		}
		for g := range s.Units {
			write(s.Units[g].Offers, m.units.list[g], "")
		}
		for k := range s.Storage {
			write(s.Storage[k].Offers, "", m.stores.list[k])
		}
	}
	inSystem := make([]string, len(s.Requirements))
	for i := range inSystem {
		inSystem[i] = s.RequirementName(i)
	}
	pair(m, m.namesOf("requirements", inSystem), &l.Requirements, &s.Requirements, m.linkRequirement)
}

func (m *link) linkOffer(r *offer, o *rm.Offer) {
	m.reference(&r.Product, &o.Product, m.products)
	m.series(&r.Online, &o.Online, 1)
	m.series(&r.Offline, &o.Offline, 1)
	m.series(&r.Cost, &o.Cost, m.hours)
}

func (m *link) readOffer(r *offer) {
	m.noun, m.item = "offer", &r.item
	if (r.Unit == nil) == (r.Storage == nil) {
		m.failf(nil, "give either a unit or a storage")
		return
	}
	var o rm.Offer
	if m.linkOffer(r, &o); r.Online == nil && r.Offline == nil {
		o.Online = rm.Series{math.Inf(1)}
	}
	owners := m.units
	if r.Unit == nil {
		owners = m.stores
	}
	at, ok := m.find(cmp.Or(r.Unit, r.Storage), owners)
	if _, known := m.products.index[r.Product.text()]; !ok || !known {
		return
	}
	if p := m.system.Products[o.Product]; r.Offline != nil && (r.Unit == nil || p.Direction == rm.Down || p.Regulating) {
		if o.Offline = nil; slices.Max(r.Offline.numbers) > 0 {
			m.failf(r.Offline, "this is only for a unit's offer of an upward product that is not regulating")
		}
	}
	var offers *[]rm.Offer
	if r.Unit != nil {
		offers = &m.system.Units[at].Offers
	} else {
		offers = &m.system.Storage[at].Offers
	}
	if slices.ContainsFunc(*offers, func(other rm.Offer) bool { return other.Product == o.Product }) {
		m.failf(nil, "%s offers this product twice", textfile.Clip(owners.list[at]))
	}
	*offers = append(*offers, o)
}

func (m *link) linkRequirement(i int, r *requirement, x *rm.Requirement) {
	s := m.system
	m.reference(&r.Product, &x.Product, m.products)
	m.text(&r.Zone, &x.Zone)
	m.series(&r.Amount, &x.Amount, 1)
	m.slack(&r.Penalty, &r.MaxMiss, &x.Shortfall, m.hours)
	if m.references(&r.Except, &x.Except, m.products); !m.reading || m.report.Failed() {
		return
	}
	if slices.ContainsFunc(x.Except, func(k int) bool { return !slices.Contains(s.Products[x.Product].StandIns, k) }) {
		m.failf(r.Except, "each must be one of the product's stand_ins")
	}
	if slices.ContainsFunc(s.Requirements[:i], func(other rm.Requirement) bool { return other.Product == x.Product && other.Zone == x.Zone }) {
		m.failf(nil, "the product is required twice in this zone; add the amounts up")
	}
	if x.Zone != "" && !slices.ContainsFunc(s.Units, func(u rm.Unit) bool { return x.Covers(u.Zones) }) &&
		!slices.ContainsFunc(s.Storage, func(b rm.Storage) bool { return x.Covers(b.Zones) }) {
		m.report.Warnf(r.Zone.pos, "no unit or store has %s among its zones", textfile.Quote(x.Zone))
	}
}

func (m *link) linkReserves() {
	l, t := m.layer, tableNamed("reserves")
	shares := byOwner(m, "load share", l.LoadShares, m.reserves, func(s *loadShare) *value { return s.Reserve })
	all := make([]int, len(m.units.list))
	for g := range all {
		all[g] = g
	}
	pair(m, m.reserves, &l.Reserves, &m.system.Reserves, func(i int, r *reserve, x *rm.Reserve) {
		m.name(&x.Name)
		m.series(&r.Requirement, &x.Requirement, 1)
		switch {
		case m.reading && r.Units == nil:
			x.Units = all
		case m.reading || !slices.Equal(x.Units, all):
			r.Units = cmp.Or(r.Units, &value{})
			m.references(&r.Units, &x.Units, m.units)
		}
		choice(m, &r.Measure, &x.Measure, t.field("measure"))
		choice(m, &r.Sense, &x.Sense, t.field("sense"))
		m.slack(&r.Penalty, &r.MaxMiss, &x.Slack, m.hours)
		m.flag(&r.OtherSupply, &x.OtherSupply)
		m.flag(&r.BacksSwitching, &x.BacksSwitching)
		if m.references(&r.Loads, &x.Loads, m.loads); len(x.Loads) > 0 {
			m.number(&r.LoadFactor, &x.LoadFactor, 1)
		}
		if x.Measure == rm.HeadroomShare && x.Sense != rm.AtLeast {
			m.failf(r.Sense, "the measure headroom_share needs at_least")
		}
		if m.reading {
			m.readLoadShares(shares[i], x)
		} else {
			m.writeLoadShares(r.name, x)
		}
	})
}

func (m *link) readLoadShares(shares []*loadShare, x *rm.Reserve) {
	if len(shares) > 0 {
		x.LoadShares = make([]float64, len(m.buses.list))
	}
	for _, share := range shares {
		if m.noun, m.item = "load share", &share.item; share.Bus == nil {
			x.LoadShares = slices.Repeat(share.Share.numbers, len(x.LoadShares))
		} else if b, ok := m.find(share.Bus, m.buses); ok {
			x.LoadShares[b] = share.Share.at(0)
		}
	}
}

func (m *link) writeLoadShares(name string, x *rm.Reserve) {
	l, count := m.layer, 0
	uniform := len(x.LoadShares) == len(m.buses.list) && slices.Min(x.LoadShares) == slices.Max(x.LoadShares)
	for b, share := range x.LoadShares {
		if share == 0 || uniform && b > 0 {
			continue
		}
		count++
		r := loadShare{item: item{name: partName(name, count)}, Reserve: textValue(name), Share: numberValue(share)}
		if !uniform {
			r.Bus = textValue(m.buses.list[b])
		}
		l.LoadShares = append(l.LoadShares, r)
	}
}

func (m *link) linkLimits() {
	l, s := m.layer, m.system
	terms := byOwner(m, "term", l.Terms, m.limits, func(t *term) *value { return t.Limit })
	pair(m, m.limits, &l.Limits, &s.Limits, func(i int, r *limit, x *rm.Limit) {
		m.name(&x.Name)
		m.bound(&r.Min, &x.Min)
		m.bound(&r.Max, &x.Max)
		m.ordered(r.Min, r.Max)
		switch {
		case m.reading && math.IsInf(r.Hours.at(0), 1):
			x.Span = s.Periods
		case m.reading || x.Span > 1:
			m.time(&r.Hours, &x.Span, 0)
		}
		sums, perHour := r.Hours.at(0) > 0, m.hours
		if sums {
			perHour = 1
		}
		m.slack(&r.Penalty, &r.MaxMiss, &x.Slack, perHour)
		if m.reading {
			x.Terms = make([]rm.Term, len(terms[i]))
		}
		for k := range x.Terms {
			if m.reading {
				m.linkTerm(terms[i][k], &x.Terms[k], sums)
				continue
			}
			t := term{item: item{name: partName(r.name, k+1)}, Limit: textValue(r.name)}
			m.linkTerm(&t, &x.Terms[k], sums)
			l.Terms = append(l.Terms, t)
		}
	})
}

// linkTerm weighs by the hours where a limit sums over time. A System counts emissions by the period.
func (m *link) linkTerm(r *term, x *rm.Term, sums bool) {
	m.noun, m.item = "term", &r.item
	choice(m, &r.Quantity, &x.Quantity, tableNamed("terms").field("quantity"))
	m.reference(&r.Item, &x.Index, [...]*names{
		rm.UnitOutput: m.units, rm.UnitOn: m.units, rm.UnitStart: m.units, rm.UnitEmissions: m.units, rm.RenewableOutput: m.renewables,
		rm.LoadDemand: m.loads, rm.StorageCharge: m.stores, rm.StorageDischarge: m.stores, rm.StorageLevel: m.stores, rm.LineFlow: m.lines,
	}[x.Quantity])
	factor := 1.0
	switch emissions := x.Quantity == rm.UnitEmissions; {
	case emissions && !sums:
		factor = 1 / m.hours
	case sums && !emissions && x.Quantity != rm.UnitStart:
		factor = m.hours
	}
	if !m.reading {
		r.Weight = numberValue(unscale(1, factor))
	}
	if len(x.Weight) > 0 || m.reading && r.Weight.given() {
		m.series(&r.Weight, &x.Weight, factor)
	} else if m.reading && factor != 1 {
		x.Weight = rm.Series{factor}
	}
}
