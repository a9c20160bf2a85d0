package native

import (
	"cmp"
	"math"

	rm "github.com/eca-solver/eca/referencemodel"
)

func (m *link) linkResources() {
	l, s := m.layer, m.system
	pair(m, m.renewables, &l.Renewables, &s.Renewables, func(_ int, r *renewable, x *rm.Renewable) {
		m.name(&x.Name)
		m.bus(&r.Bus, &x.Bus)
		m.series(&r.Min, &x.Min, r.Scale.or(0, 1))
		m.series(&r.Max, &x.Max, r.Scale.or(0, 1))
		m.ordered(r.Min, r.Max)
		m.series(&r.Cost, &x.Cost, m.hours)
		m.text(&r.Fuel, &x.Fuel)
	})
	points := byOwner(m, "value point", l.ValuePoints, m.loads, func(p *valuePoint) *value { return p.Load })
	pair(m, m.loads, &l.FlexibleLoads, &s.Loads, func(j int, r *flexibleLoad, x *rm.FlexibleLoad) {
		m.name(&x.Name)
		if m.bus(&r.Bus, &x.Bus); !m.reading {
			m.writeBenefits(r, x.Benefits)
			return
		}
		var corners []corner
		for _, p := range points[j] {
			corners = append(corners, corner{p.Power, p.Value})
		}
		x.Benefits = m.benefits(r, corners)
	})
	pair(m, m.stores, &l.Storage, &s.Storage, func(_ int, r *store, x *rm.Storage) {
		m.name(&x.Name)
		m.bus(&r.Bus, &x.Bus)
		m.linkFlows(r, x)
		m.linkLevels(r, x)
		m.texts(&r.Zones, &x.Zones)
	})
}

func (m *link) linkFlows(r *store, x *rm.Storage) {
	if m.reading {
		r.MaxCharge, r.MaxDischarge = cmp.Or(r.MaxCharge, r.Power), cmp.Or(r.MaxDischarge, r.Power)
		if r.MaxCharge == nil || r.MaxDischarge == nil {
			m.failf(nil, "power is missing")
		}
	}
	flow := func(f *rm.StorageFlow, least, most, cost, efficiency, up, down, initial **value) {
		m.series(least, &f.Min, 1)
		m.series(most, &f.Max, 1)
		m.ordered(*least, *most)
		m.series(cost, &f.Cost, m.hours)
		m.series(efficiency, &f.Efficiency, 1)
		m.interval(down, up, &f.Ramp, -m.hours, m.hours)
		m.number(initial, &f.Initial, 1)
		// Above 1 is legal, and some legacy cases have it; this much is a percentage.
		const surelyPercent = 10
		if m.reading && (*efficiency).at(0) >= surelyPercent {
			m.failf(*efficiency, "expected a share such as 0.9, found %g", (*efficiency).at(0))
		}
	}
	flow(&x.Charge, &r.MinCharge, &r.MaxCharge, &r.ChargeCost, &r.ChargeEfficiency, &r.ChargeRampUp, &r.ChargeRampDown, &r.InitialCharge)
	flow(&x.Discharge, &r.MinDischarge, &r.MaxDischarge, &r.DischargeCost, &r.DischargeEfficiency, &r.DischargeRampUp, &r.DischargeRampDown, &r.InitialDischarge)
	if m.flags(&r.Exclusive, &x.Exclusive); m.reading {
		return
	}
	r.MaxCharge, r.MaxDischarge = cmp.Or(r.MaxCharge, numberValue(0)), cmp.Or(r.MaxDischarge, numberValue(0))
	if r.MaxCharge.equal(r.MaxDischarge) {
		r.Power, r.MaxCharge, r.MaxDischarge = r.MaxCharge, nil, nil
	}
}

func (m *link) linkLevels(r *store, x *rm.Storage) {
	m.number(&r.Capacity, &x.Capacity, 1)
	m.numberOr(&r.BalanceHours, &x.Hours, 1, m.hours)
	m.series(&r.MinLevel, &x.MinLevel, 1)
	if m.reading && r.MaxLevel == nil {
		r.MaxLevel = r.Capacity
		m.ordered(r.InitialLevel, r.Capacity)
		m.ordered(r.MinFinalLevel, r.Capacity)
	}
	m.series(&r.MaxLevel, &x.MaxLevel, 1)
	m.ordered(r.MinLevel, r.MaxLevel)
	if r.MaxLevel = cmp.Or(r.MaxLevel, numberValue(0)); r.MaxLevel.equal(r.Capacity) {
		r.MaxLevel = nil
	}
	m.numberOr(&r.InitialLevel, &x.InitialLevel, 1, x.MinLevel.At(0))
	m.interval(&r.MinFinalLevel, &r.MaxFinalLevel, &x.FinalLevel, 1, 1)

	// What is kept compounds over the hours.
	inPeriod := func(hourly float64) float64 { return -math.Expm1(m.hours * math.Log1p(-hourly)) }
	if !m.reading {
		r.Loss = seriesValue(apply(x.Loss, m.hours != 1, func(y float64) float64 { return invert(y, -math.Expm1(math.Log1p(-y)/m.hours), inPeriod) }))
	} else if r.Loss.given() {
		x.Loss = apply(r.Loss.numbers, m.hours != 1, inPeriod)
	}
}
