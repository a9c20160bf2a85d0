package egret

import (
	"slices"

	"github.com/eca-solver/eca/internal/format/restate"
	rm "github.com/eca-solver/eca/referencemodel"
)

func (w *writer) addGenerators() {
	for g := range w.system.Units {
		u := &w.system.Units[g]
		unit := w.addGenerator(u.Bus, u.Name, "thermal", u.Fuel)
		w.units = append(w.units, unit)
		unit.set("p_min", w.numbers(func(t int) float64 { return least(u, t) }))
		unit.set("p_max", w.numbers(func(t int) float64 { return max(0, u.Curve(t).Max()) }))
		w.addState(unit, u)
		w.addRamps(unit, u)
		w.addCosts(unit, u)
		w.addSwitchingPower(unit, u)
		w.addOffers(unit, u)
		w.losses.Note(slices.ContainsFunc(u.Curves, func(c rm.Curve) bool { return c.Min() < 0 }), u.Name, "output below 0 is cut off")
		w.losses.Note(slices.ContainsFunc(u.Curves, func(c rm.Curve) bool { return !restate.Convex(c.Points) }), u.Name,
			"cost curves that are not convex are copied, but Egret itself refuses them")
		w.losses.Note(u.EmissionRate != 0, u.Name, "emission rates are left out, except as the weights of limits")
	}
	for _, r := range w.system.Renewables {
		renewable := w.addGenerator(r.Bus, r.Name, "renewable", r.Fuel)
		w.renewables = append(w.renewables, renewable)
		renewable.set("p_min", w.numbers(r.Min.At))
		renewable.set("p_max", w.numbers(r.Max.At))
		renewable.set("p_cost", w.rates(r.Cost))
	}
}

func (w *writer) addGenerator(bus int, name, kind, fuel string) *object {
	generator := w.addAt(bus, "generator", name)
	if generator.set("generator_type", text(kind)); fuel != "" {
		generator.set("fuel", text(fuel))
	}
	return generator
}

func least(u *rm.Unit, t int) float64 { return max(0, u.Curve(t).Min()) }

func (w *writer) inHours(periods int) literal { return exact(float64(periods) * w.hours) }

func (w *writer) orders(order func(t int) rm.Commitment) literal {
	return varying(w.system.Periods, func(t int) literal { return [...]literal{rm.Free: null, rm.On: "1", rm.Off: "0"}[order(t)] })
}

func (w *writer) addState(unit *object, u *rm.Unit) {
	unit.set("min_up_time", w.inHours(max(1, u.MinUp)))
	unit.set("min_down_time", w.inHours(max(1, u.MinDown)))
	status := restate.InitialPeriods(u)
	if !u.Initial.On {
		status = -status
	}
	unit.set("initial_status", w.inHours(status))
	unit.set("initial_p_output", exact(restate.InitialOutput(u)))
	if orders := w.orders(u.Committed); orders != null {
		unit.set("fixed_commitment", orders)
	}
}

// addRamps undoes Egret's scaling of the limits at a start and a stop.
func (w *writer) addRamps(unit *object, u *rm.Unit) {
	unit.set("ramp_up_60min", exact(u.RampUp/w.hours))
	unit.set("ramp_down_60min", exact(u.RampDown/w.hours))
	raised := false
	capacity := func(limit float64, t int) float64 {
		raised = raised || limit < least(u, t)
		return least(u, t) + max(0, limit-least(u, t))/w.hours
	}
	stop := func(t int) float64 {
		if t+1 == w.system.Periods { // no stop follows the last period
			return capacity(max(u.ShutdownRampIn(t), least(u, t)), t)
		}
		return capacity(u.ShutdownRampIn(t+1), t)
	}
	unit.set("startup_capacity", w.numbers(func(t int) float64 { return capacity(u.StartupRampIn(t), t) }))
	unit.set("shutdown_capacity", w.numbers(stop))
	if initial := capacity(u.ShutdownRampIn(0), 0); initial != stop(0) {
		unit.set("initial_shutdown_capacity", exact(initial))
	}
	w.losses.Note(raised, u.Name, "start-up and shut-down limits below minimum output are raised to it")
}

// pairs writes amounts for each period as amounts for each hour.
func (w *writer) pairs(points []rm.Point) literal {
	return list(len(points), func(k int) literal { return "[" + exact(points[k].Power) + ", " + exact(points[k].Value/w.hours) + "]" })
}

func totalCost(u *rm.Unit, t int) []rm.Point {
	if points := restate.TotalCost(u.Curve(t)); len(points) > 0 {
		return points
	}
	return []rm.Point{{}}
}

func (w *writer) addCosts(unit *object, u *rm.Unit) {
	unit.set("shutdown_cost", exact(u.ShutdownCost))
	startups := slices.CompactFunc(restate.Startups(u), func(a, b rm.Startup) bool { return a.Cost == b.Cost })
	categories := func(amount func(rm.Startup) float64) literal {
		return list(len(startups), func(k int) literal {
			return "[" + w.inHours(startups[k].Delay) + ", " + exact(amount(startups[k])) + "]"
		})
	}
	running, starting := w.burnsRunning(u), false
	if running {
		unit.set("p_fuel", varying(w.system.Periods, func(t int) literal { return tag("fuel_curve", w.pairs(fuelPoints(u, t))) }))
		unit.set("non_fuel_no_load_cost", w.numbers(func(t int) float64 { return beyondFuel(u, t, totalCost(u, t)[0]) / w.hours }))
	} else {
		unit.set("p_cost", varying(w.system.Periods, func(t int) literal {
			return `{"data_type": "cost_curve", "cost_curve_type": "piecewise", "values": ` + w.pairs(totalCost(u, t)) + "}"
		}))
	}
	if u.Burn != nil && len(u.Burn.Startups) > 0 && u.Burn.Price.At(0) > 0 {
		fixed := func(s rm.Startup) float64 { return s.Cost - u.Burn.Price.At(0)*startupFuel(u, s.Delay) }
		rest := fixed(startups[0])
		if starting = rest > -tiny && !slices.ContainsFunc(startups, func(s rm.Startup) bool { return !agree(fixed(s), rest, s.Cost) }); starting {
			unit.set("startup_fuel", categories(func(s rm.Startup) float64 { return startupFuel(u, s.Delay) }))
			unit.set("non_fuel_startup_cost", exact(max(0, rest)))
		}
	}
	if !starting {
		unit.set("startup_cost", categories(func(s rm.Startup) float64 { return s.Cost }))
	}
	if running || starting {
		unit.set("fuel_cost", w.numbers(func(t int) float64 { return max(0, u.Burn.Price.At(t)) }))
	}
	if b := u.Burn; b != nil {
		runs := !w.always(func(t int) bool { return b.Running(t, u.Curve(t).Max()) == 0 })
		w.losses.Note(runs && !running || slices.Max(append([]float64{0}, b.Startups...)) > 0 && !starting, u.Name,
			"the use of fuel is left out where it does not account for the cost, which stays as it is")
	}
}

// tiny is the rounding in a difference of costs, as a share of their size.
const tiny = 1e-9

func agree(a, b, size float64) bool { return max(a-b, b-a) <= tiny*max(1, size, -size) }

func startupFuel(u *rm.Unit, periodsOff int) (fuel float64) {
	for i, s := range u.Startups {
		if i == 0 || periodsOff >= s.Delay {
			fuel = u.Burn.Startups[i]
		}
	}
	return fuel
}

func beyondFuel(u *rm.Unit, t int, cost rm.Point) float64 {
	return cost.Value - u.Burn.Price.At(t)*u.Burn.Running(t, cost.Power)
}

// fuelPoints returns the fuel used at the corners of the cost.
func fuelPoints(u *rm.Unit, t int) []rm.Point {
	points := totalCost(u, t)
	for k := range points {
		points[k].Value = u.Burn.Running(t, points[k].Power)
	}
	return points
}

// burnsRunning reports whether a unit's running cost is its fuel and a constant.
func (w *writer) burnsRunning(u *rm.Unit) bool {
	return u.Burn != nil && w.always(func(t int) bool {
		points := totalCost(u, t)
		return u.Burn.Price.At(t) >= 0 &&
			!slices.ContainsFunc(points, func(p rm.Point) bool { return !agree(beyondFuel(u, t, p), beyondFuel(u, t, points[0]), p.Value) })
	})
}

// addSwitchingPower looks for the start after the horizon that accounts for the unit's carried power.
func (w *writer) addSwitchingPower(unit *object, u *rm.Unit) {
	for _, curve := range []struct {
		key    string
		powers []float64
	}{{"startup_curve", u.StartupPower}, {"shutdown_curve", u.ShutdownPower}} {
		if len(curve.powers) > 0 {
			unit.set(curve.key, list(len(curve.powers), func(k int) literal { return exact(curve.powers[k]) }))
		}
	}
	sinceStop := 0
	if !u.Initial.On {
		sinceStop = restate.InitialPeriods(u)
	}
	for untilStart := range len(u.StartupPower) + 1 {
		if w.always(func(t int) bool {
			return carriedPower(u, w.system.Periods, sinceStop, untilStart, t) == u.CarriedPower.At(t)
		}) {
			if untilStart > 0 {
				unit.set("future_status", w.inHours(untilStart))
			}
			return
		}
	}
	w.losses.Note(true, u.Name, "power from a stop before the horizon follows from the shut-down curve instead")
}
