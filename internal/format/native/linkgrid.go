package native

import (
	"cmp"
	"math"
	"slices"

	rm "github.com/eca-solver/eca/referencemodel"
)

// usualReactance is that of every line in a case that gives none. Flows depend only on the ratios.
const usualReactance = 0.1

func (m *link) linkGrid() {
	l, s := m.layer, m.system
	pair(m, m.buses, &l.Buses, &s.Buses, func(_ int, r *bus, b *rm.Bus) { m.linkBus(r, b) })
	stated := slices.ContainsFunc(l.Lines, func(r line) bool { return r.Reactance != nil || r.Susceptance != nil })
	pair(m, m.lines, &l.Lines, &s.Lines, func(_ int, r *line, x *rm.Line) {
		m.linkLine(r, x)
		if m.reading {
			x.Susceptance = m.readSusceptance(r, stated)
		}
	})
	if !m.reading {
		m.writeReactances()
	}
	outages := m.namesOf("outages", listNames(s.Outages, func(o *rm.Outage) string { return o.Name }))
	pair(m, outages, &l.Outages, &s.Outages, func(_ int, r *outage, o *rm.Outage) {
		m.name(&o.Name)
		line := cmp.Or(r.Line, &value{texts: []string{r.name}, pos: r.pos})
		if m.reference(&line, &o.Line, m.lines); !m.reading {
			r.Line = line
		}
	})
}

func (m *link) linkBus(r *bus, b *rm.Bus) {
	m.name(&b.Name)
	if m.series(&r.Load, &b.Load, r.Scale.or(0, 1)); !m.reading && len(b.Load) > 1 && r.Load.at(0) != 0 {
		r.Load = &value{numbers: b.Load, isSeries: true} // A flat load stays in the table of loads.
	}
	m.slack(&r.ShortagePenalty, &r.ShortageLimit, &b.Shortage, m.hours)
	m.slack(&r.SurplusPenalty, &r.SurplusLimit, &b.Surplus, m.hours)
	if b.Shortage.Allowed() {
		load := seriesValue(apply(b.Load, true, func(x float64) float64 { return max(0, x) }))
		switch load = cmp.Or(load, numberValue(0)); {
		case m.reading && r.ShortageLimit == nil:
			b.Shortage.Limit = load.numbers
		case m.reading:
		case r.ShortageLimit == nil:
			r.ShortageLimit = numberValue(math.Inf(1))
		case r.ShortageLimit.equal(load):
			r.ShortageLimit = nil
		}
	}
	m.flagOr(&r.LimitsFollowLoad, &b.SlacksFollowLoad, b.Shortage.Allowed() && r.ShortageLimit == nil)
	m.flag(&r.Reference, &b.Reference)
	m.number(&r.ReferenceAngle, &b.ReferenceAngle, 1)
}

func (m *link) linkLine(r *line, x *rm.Line) {
	m.name(&x.Name)
	m.reference(&r.From, &x.From, m.buses)
	m.reference(&r.To, &x.To, m.buses)
	m.bound(&r.Limit, &x.Limit)
	m.bound(&r.EmergencyLimit, &x.EmergencyLimit)
	switch secured := len(m.layer.Outages)+len(m.system.Outages) > 0; {
	case m.reading && secured && r.EmergencyLimit == nil:
		x.EmergencyLimit = x.Limit
	case m.reading || !secured:
	case r.EmergencyLimit.equal(r.Limit):
		r.EmergencyLimit = nil
	case r.EmergencyLimit == nil:
		r.EmergencyLimit = numberValue(math.Inf(1))
	}
	m.slack(&r.OverflowPenalty, &r.OverflowLimit, &x.Overflow, m.hours)
	m.slack(&r.EmergencyOverflowPenalty, &r.EmergencyOverflowLimit, &x.EmergencyOverflow, m.hours)
	m.flags(&r.Out, &x.Out)
	m.number(&r.Shift, &x.Shift, 1)
	m.interval(&r.MinAngle, &r.MaxAngle, &x.AngleSpread, 1, 1)
	m.flag(&r.Controllable, &x.Controllable)

	for _, v := range []*value{r.MinFlow, r.MaxFlow, r.Loss, r.FixedLoss, r.Cost} {
		switch plain := v.at(0) == 0 && v != r.MinFlow && v != r.MaxFlow || math.IsInf(v.at(0), 0); {
		case !v.given() || plain && !v.isSeries:
		case !x.Controllable:
			m.failf(v, "this is only for a line that is controllable")
		default:
			x.DC = &rm.DCLine{}
		}
	}
	if dc := x.DC; dc != nil {
		m.bound(&r.MinFlow, &dc.Min)
		m.bound(&r.MaxFlow, &dc.Max)
		m.ordered(r.MinFlow, r.MaxFlow)
		m.number(&r.Loss, &dc.Loss, 1)
		m.number(&r.FixedLoss, &dc.FixedLoss, 1)
		m.series(&r.Cost, &dc.Cost, m.hours)
	}
}

func (m *link) readSusceptance(r *line, anyStated bool) float64 {
	switch {
	case r.Reactance != nil && r.Susceptance != nil:
		m.failf(r.Susceptance, "the line also has a reactance; keep one of the two")
	case r.Susceptance != nil:
		return r.Susceptance.at(0)
	case r.Reactance != nil && aNumber.holds(m.power/r.Reactance.at(0)):
		return m.power / r.Reactance.at(0)
	case r.Controllable.at(0) == 1:
	case r.Reactance != nil:
		m.failf(r.Reactance, "%g is too small; give a larger one, or make the line controllable", r.Reactance.at(0))
	case anyStated:
		m.failf(nil, "reactance is missing; other lines have one")
	default:
		return m.power / usualReactance
	}
	return 0
}

// writeReactances keeps to susceptances if a reactance would change one in its last digit.
func (m *link) writeReactances() {
	exact := true
	for i, x := range m.system.Lines {
		if x.Susceptance != 0 {
			reactance := invert(x.Susceptance, m.power/x.Susceptance, func(x float64) float64 { return m.power / x })
			m.layer.Lines[i].Reactance, exact = numberValue(reactance), exact && m.power/reactance == x.Susceptance && aNumber.holds(reactance)
		}
	}
	for i, x := range m.system.Lines {
		if r := &m.layer.Lines[i]; x.Susceptance != 0 && !exact || x.Susceptance == 0 && !x.Controllable {
			r.Reactance, r.Susceptance = nil, numberValue(x.Susceptance)
		}
	}
}

func (m *link) linkAC() {
	l, s := m.layer, m.system
	if m.reading && len(l.ACBuses)+len(l.ACLines)+len(l.ACUnits) > 0 {
		s.AC = &rm.ACData{BasePower: m.power}
		m.complete(tableNamed("ac_buses"), m.buses)
		m.complete(tableNamed("ac_lines"), m.lines)
		m.complete(tableNamed("ac_units"), m.units)
	}
	if s.AC == nil {
		return
	}
	pair(m, m.buses, &l.ACBuses, &s.AC.Buses, func(_ int, r *acBus, b *rm.ACBus) {
		m.series(&r.ReactiveLoad, &b.ReactiveLoad, 1)
		m.number(&r.ShuntLoad, &b.ShuntLoad, 1)
		m.number(&r.ShuntReactive, &b.ShuntReactive, 1)
		m.flag(&r.Regulated, &b.Regulated)
		m.number(&r.Voltage, &b.Voltage, 1)
		m.number(&r.Angle, &b.Angle, 1)
		m.number(&r.MinVoltage, &b.VoltageLimits.Min, 1)
		m.number(&r.MaxVoltage, &b.VoltageLimits.Max, 1)
	})
	pair(m, m.lines, &l.ACLines, &s.AC.Lines, func(i int, r *acLine, x *rm.ACLine) {
		m.number(&r.Resistance, &x.Resistance, 1)
		m.numberOr(&r.Reactance, &x.Reactance, 1, l.Lines[i].Reactance.at(0))
		m.number(&r.Charging, &x.Charging, 1)
		m.number(&r.Ratio, &x.Ratio, 1)
	})
	pair(m, m.units, &l.ACUnits, &s.AC.Units, func(_ int, r *acUnit, u *rm.ACUnit) {
		m.number(&r.Voltage, &u.Voltage, 1)
		m.number(&r.Reactive, &u.Reactive, 1)
		m.number(&r.MinReactive, &u.ReactiveLimits.Min, 1)
		m.number(&r.MaxReactive, &u.ReactiveLimits.Max, 1)
	})
}

// complete gives a table of further data a row for each item of the main one, in its order.
func (m *link) complete(t *table, main *names) {
	given := m.layer.rows(t)
	m.layer.list(t).SetZero()
	for _, name := range main.list {
		m.layer.add(t, name, m.layer.Settings.pos).fillDefaults(t)
	}
	for _, r := range given {
		m.noun, m.item = t.noun, r.item
		if at, ok := m.find(&value{texts: []string{r.name}, pos: r.pos}, main); ok {
			m.layer.row(t, at).fields.Set(r.fields)
		}
	}
}
