package native

import (
	"cmp"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A fullUnit is a unit with its rows of other tables.
type fullUnit struct {
	*unit
	costs, heats []corner
	coldStarts   []*coldStart
	price        *value // of its fuel
}

func (u *fullUnit) burns() bool {
	return cmp.Or(u.HeatRate, u.NoLoadHeat, u.StartupHeat) != nil || len(u.heats) > 0 ||
		slices.ContainsFunc(u.coldStarts, func(c *coldStart) bool { return c.Heat.at(0) != 0 })
}

func (m *link) linkUnits() {
	l, s := m.layer, m.system
	costs := byOwner(m, "cost point", l.CostPoints, m.units, func(p *costPoint) *value { return p.Unit })
	heats := byOwner(m, "heat point", l.HeatPoints, m.units, func(p *heatPoint) *value { return p.Unit })
	colds := byOwner(m, "cold start", l.ColdStarts, m.units, func(c *coldStart) *value { return c.Unit })
	// A ramp without a limit must stay so in the shortest step of a simulation, which is a minute.
	fuels, quickest := l.names(tableNamed("fuels")), min(1, 1/(60*s.PeriodHours))
	for _, p := range s.Products {
		if p.Response > 0 {
			quickest = min(quickest, p.Response/(1+p.Response))
		}
	}
	pair(m, m.units, &l.Units, &s.Units, func(g int, r *unit, u *rm.Unit) {
		full := &fullUnit{unit: r, coldStarts: colds[g]}
		for _, p := range costs[g] {
			full.costs = append(full.costs, corner{p.Power, p.Cost})
		}
		for _, p := range heats[g] {
			full.heats = append(full.heats, corner{p.Power, p.Heat})
		}
		if m.reading {
			m.readCosts(full, u, fuels)
		} else {
			m.writeCosts(full, u)
		}
		if len(u.Curves) > 0 {
			m.linkUnit(r, u, quickest)
		}
	})
	m.noun, m.item = "", &l.Settings.item
	m.linkExactCosts()
	if !m.reading {
		m.shareFuelPrices()
	}
}

func (m *link) linkExactCosts() {
	l, s := m.layer, m.system
	curved := slices.ContainsFunc(l.Units, func(u unit) bool { return u.QuadraticCost.at(0) != 0 || longest(u.QuadraticCost) > 1 })
	pieces := slices.ContainsFunc(l.Units, func(u unit) bool { return u.Pieces != nil })
	if m.reading || curved {
		m.flagOr(&l.Settings.ExactCosts, &s.ExactCosts, curved && !pieces)
	}
	if m.reading {
		s.ExactCosts = m.options.ExactCosts || s.ExactCosts && m.options.Pieces == 0
	}
}

// linkUnit needs the curves. A ramp that covers the unit's range in a share quickest of a period limits no product.
func (m *link) linkUnit(r *unit, u *rm.Unit, quickest float64) {
	m.name(&u.Name)
	m.bus(&r.Bus, &u.Bus)
	m.number(&r.ShutdownCost, &u.ShutdownCost, 1)
	m.time(&r.MinUp, &u.MinUp, 0)
	m.time(&r.MinDown, &u.MinDown, 0)
	m.orders(&r.Commitment, &u.Commitment)
	m.linkInitial(r, u)

	lowest, highest := min(0, u.Initial.Output), max(0, u.Initial.Output)
	for t := range u.Curves {
		lowest, highest = min(lowest, u.Curves[t].Min()), max(highest, u.Curves[t].Max())
	}
	free := (highest - lowest) / quickest
	m.numberOr(&r.RampUp, &u.RampUp, m.hours, free)
	m.numberOr(&r.RampDown, &u.RampDown, m.hours, free)
	m.switchingLimit(&r.StartupLimit, &u.StartupRamp, &u.StartupRamps, free)
	m.switchingLimit(&r.ShutdownLimit, &u.ShutdownRamp, &u.ShutdownRamps, free)
	if m.reading && u.Initial.On && r.InitialPower == nil && min(u.RampUp, u.RampDown) < u.Curves[0].Max()-u.Curves[0].Min() {
		m.failf(r.InitialOn, "the unit has a ramp limit, so it needs initial_power too")
	}

	m.text(&r.Fuel, &u.Fuel)
	m.number(&r.EmissionRate, &u.EmissionRate, m.hours)
	m.texts(&r.Zones, &u.Zones)
	m.linkRegulation(r, u)
	m.numbers(&r.StartupPower, &u.StartupPower)
	m.numbers(&r.ShutdownPower, &u.ShutdownPower)
	m.series(&r.CarriedPower, &u.CarriedPower, 1)
	for _, v := range []*value{r.StartupPower, r.ShutdownPower} {
		if longest(v) > max(1, u.MinDown) {
			m.failf(v, "this lasts %d periods, which is longer than min_down", longest(v))
		}
	}
}

func (m *link) linkInitial(r *unit, u *rm.Unit) {
	state, usualPower := &u.Initial, 0.0
	if m.reading {
		state.Output = r.InitialPower.at(0)
	}
	if m.flagOr(&r.InitialOn, &state.On, state.Output > 0); state.On {
		usualPower = u.Curves[0].Min()
	}
	if !m.reading && state.On {
		usualPower = math.NaN() // It is always written.
	}
	m.numberOr(&r.InitialPower, &state.Output, 1, usualPower)
	long, least := max(1, u.MinUp, u.MinDown), u.MinDown
	if n := len(u.Startups); n > 1 {
		long = max(long, u.Startups[n-1].Delay)
	}
	if state.On {
		least = u.MinUp
	}
	m.time(&r.InitialHours, &state.Periods, long)
	m.time(&r.InitialHold, &state.Hold, max(0, least-state.Periods))
}

func (m *link) switchingLimit(v **value, constant *float64, varying *rm.Series, free float64) {
	switch {
	case !m.reading && len(*varying) > 0:
		*v = seriesValue(*varying)
	case m.reading && longest(*v) > 1:
		*varying = apply((*v).numbers, true, func(x float64) float64 {
			if math.IsInf(x, 1) {
				return free
			}
			return x
		})
		if *constant = slices.Max(*varying); m.system.RampRule != rm.RampWhileOn {
			m.failf(*v, "a series needs the ramp_rule while_on")
		}
	default:
		m.numberOr(v, constant, 1, free)
	}
}

func (m *link) linkRegulation(r *unit, u *rm.Unit) {
	if cmp.Or(r.RegulationMin, r.RegulationMax, r.RegulationCost) != nil || r.Regulates.given() {
		u.Regulation = &rm.Regulation{}
	}
	if u.Regulation == nil {
		return
	}
	m.series(&r.RegulationMin, &u.Regulation.Min, 1)
	m.series(&r.RegulationMax, &u.Regulation.Max, 1)
	m.ordered(r.RegulationMin, r.RegulationMax)
	m.series(&r.RegulationCost, &u.Regulation.Cost, m.hours)
	m.orders(&r.Regulates, &u.Regulation.Orders)
	if !m.reading && cmp.Or(r.RegulationMin, r.RegulationMax, r.RegulationCost) == nil {
		r.RegulationCost = numberValue(0)
	}
}

func (m *link) readCosts(r *fullUnit, u *rm.Unit, fuels *names) {
	r.price = r.FuelPrice
	if at, ok := fuels.index[r.Fuel.text()]; ok && r.price == nil {
		r.price = m.layer.Fuels[at].Price
	}
	switch {
	case r.Max == nil && len(r.costs)+len(r.heats) == 0:
		m.failf(nil, "max is missing")
		return
	case r.FuelPrice != nil && !r.burns():
		m.failf(r.FuelPrice, "the unit uses no fuel; give it a heat_rate")
	case r.price == nil && r.burns() && r.Fuel != nil:
		m.failf(r.Fuel, "%s, or give the unit a fuel_price", fuels.unknown(r.Fuel.text()))
	case r.price == nil && r.burns():
		m.failf(nil, "its fuel has no price; give it a fuel or a fuel_price")
	case r.Pieces.at(0) > textfile.MaxCostSegments:
		m.failf(r.Pieces, "expected at most %d", textfile.MaxCostSegments)
		return
	}
	if u.Curves = m.curves(r); u.Curves == nil {
		return
	}
	if first := &u.Curves[0]; m.system.RampRule < rm.RampWithReserve &&
		slices.ContainsFunc(u.Curves, func(c rm.Curve) bool { return c.Min() != first.Min() || c.Max() != first.Max() }) {
		m.failf(nil, "min or max changes with time, which needs the ramp_rule while_on or with_reserve")
	}
	heats := m.readStartups(r, u)
	if r.burns() && r.price != nil {
		u.Burn = &rm.Burn{Curves: m.heatCurves(r, u), Startups: heats, Price: r.price.numbers}
	}
}

// readStartups returns the fuel of each start.
func (m *link) readStartups(r *fullUnit, u *rm.Unit) (heats []float64) {
	if r.StartupCost.at(0) == 0 && r.StartupHeat.at(0) == 0 && len(r.coldStarts) == 0 {
		return nil
	}
	var before *coldStart
	for _, c := range append([]*coldStart{{Cost: r.StartupCost, Heat: r.StartupHeat}}, r.coldStarts...) {
		start := rm.Startup{Delay: m.wholePeriods(c.After.at(0)), Cost: c.Cost.at(0) + float64(r.price.at(0)*c.Heat.at(0))}
		switch last := len(u.Startups) - 1; {
		case start.Cost < 0:
			m.failf(c.Cost, "a start must not cost less than 0")
		case before == nil:
		case c.After.at(0) <= before.After.at(0):
			m.failf(c.After, "cold starts must come by rising time, but %g follows %g", c.After.at(0), before.After.at(0))
		case start.Cost < u.Startups[last].Cost:
			m.failf(c.After, "a start after %g h costs $%g, which is less than the $%g of a warmer one", c.After.at(0), start.Cost, u.Startups[last].Cost)
		case start.Delay == u.Startups[last].Delay:
			u.Startups, heats = u.Startups[:last], heats[:last]
		}
		before, u.Startups, heats = c, append(u.Startups, start), append(heats, c.Heat.at(0))
	}
	if slices.Max(heats) == 0 {
		return nil
	}
	return heats
}

func (m *link) writeCosts(r *fullUnit, u *rm.Unit) {
	l, owner := m.layer, textValue(r.name)
	if u.Burn != nil {
		r.price = cmp.Or(seriesValue(u.Burn.Price), numberValue(0))
		r.FuelPrice = r.price
		m.writeHeat(r, u)
	}
	m.writeCurves(r, u)
	for i, c := range r.costs {
		l.CostPoints = append(l.CostPoints, costPoint{item: item{name: partName(r.name, i+1)}, Unit: owner, Power: c.power, Cost: c.amount})
	}
	for i, c := range r.heats {
		l.HeatPoints = append(l.HeatPoints, heatPoint{item: item{name: partName(r.name, i+1)}, Unit: owner, Power: c.power, Heat: c.amount})
	}
	for i, start := range u.Startups {
		cost, heat := numberValue(start.Cost), (*value)(nil)
		if u.Burn != nil && len(u.Burn.Startups) > 0 {
			heat = numberValue(u.Burn.Startups[i])
			paid := float64(r.price.at(0) * heat.at(0))
			cost = numberValue(invert(start.Cost, start.Cost-paid, func(x float64) float64 { return x + paid }))
		}
		if i == 0 {
			r.StartupCost, r.StartupHeat = cost, heat
		} else {
			l.ColdStarts = append(l.ColdStarts, coldStart{item: item{name: partName(r.name, i)}, Unit: owner, After: m.inHours(start.Delay), Cost: cost, Heat: heat})
		}
	}
}

// shareFuelPrices states a price once, if all the units that burn the fuel pay it.
func (m *link) shareFuelPrices() {
	l, prices := m.layer, map[string]*value{}
	for _, u := range l.Units {
		if price, seen := prices[u.Fuel.text()]; u.FuelPrice != nil && u.Fuel != nil {
			if prices[u.Fuel.text()] = u.FuelPrice; seen && !price.equal(u.FuelPrice) {
				prices[u.Fuel.text()] = nil
			}
		}
	}
	for g := range l.Units {
		u := &l.Units[g]
		name := u.Fuel.text()
		if prices[name] == nil {
			continue
		}
		if u.FuelPrice = nil; !slices.ContainsFunc(l.Fuels, func(f fuel) bool { return f.name == name }) {
			l.Fuels = append(l.Fuels, fuel{item: item{name: name}, Price: prices[name]})
		}
	}
}
