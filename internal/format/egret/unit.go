package egret

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

func (r *reader) readGenerators() {
	r.units, r.renewables = map[string]int{}, map[string]int{}
	r.section("generator", r.units, func(name string, o *jsonfile.Object) int {
		o.Ignore("pg", "qg", "vg", "q_min", "q_max", "q_cost", "ramp_q", "mbase", "initial_q_output", "unit_type", "failure_rate",
			"power_factor", "pc1", "pc2", "qc1_min", "qc1_max", "qc2_min", "qc2_max", "ramp_10", "ramp_30", "quickstart_capable",
			"commitment", "commitment_cost", "production_cost", "headroom", "reserve_supplied", "regulation_provider", "reg_provider", "fuel_consumed")
		switch kind := o.Need("generator_type"); kind.Text() {
		case "thermal":
			r.system.Units = append(r.system.Units, r.thermal(name, o))
			return len(r.system.Units) - 1
		case "renewable", "virtual":
			r.renewables[name] = len(r.system.Renewables)
			r.system.Renewables = append(r.system.Renewables, r.renewable(name, o))
		default:
			if kind.Kind() == jsonfile.String {
				kind.Expected(`"thermal", "renewable" or "virtual"`)
			}
		}
		return inactive
	})
}

func (r *reader) renewable(name string, o *jsonfile.Object) rm.Renewable {
	most := o.Get("p_max")
	renewable := rm.Renewable{
		Name: name, Bus: r.bus(o.Need("bus")), Min: r.seriesOr(o.Get("p_min"), anyNumber, 0), Max: r.seriesOr(most, anyNumber, 0),
		Cost: r.rate(o.Get("p_cost"), anyNumber), Fuel: label(o.Get("fuel")),
	}
	if !most.Given() {
		most = o.Value
	}
	r.ordered(renewable.Min, renewable.Max, most, "p_min")
	return renewable
}

// A thermal is a unit that is being read, with the data that its parts share.
type thermal struct {
	*reader
	*rm.Unit
	o                *jsonfile.Object
	least, most      rm.Series
	rampUp, rampDown float64 // MW an hour
	minDownHours     float64
}

func (r *reader) thermal(name string, o *jsonfile.Object) rm.Unit {
	most := o.Need("p_max")
	g := thermal{
		reader: r, Unit: &rm.Unit{Name: name, Bus: r.bus(o.Need("bus")), Fuel: label(o.Get("fuel"))}, o: o,
		least: r.series(o.Need("p_min"), anyNumber), most: r.series(most, anyNumber),
		rampUp: nonNegative(o.Need("ramp_up_60min")), rampDown: nonNegative(o.Need("ramp_down_60min")),
		minDownHours: nonNegative(o.Need("min_down_time")),
	}
	r.ordered(g.least, g.most, most, "p_min")
	g.refuseFuelLimits()
	g.readState()
	g.readRamps()
	g.readCosts()
	g.readSwitchingPower()
	g.readOffers()
	return *g.Unit
}

func (g thermal) refuseFuelLimits() {
	if flag(g.o, "aux_fuel_capable") {
		g.o.Get("aux_fuel_capable").Errorf("eca does not model dual fuel; set this to false to solve with the main fuel alone")
	}
	if supply := g.o.Get("fuel_supply"); supply.Given() {
		supply.Errorf("eca does not model fuel supplies; remove this key to solve without the limit")
	}
	g.o.Ignore("aux_fuel_cost", "aux_fuel_blending", "aux_fuel_online_switching", "aux_fuel_supply", "aux_fuel_supply_initial")
}

func (g thermal) readState() {
	minUpHours, status, output := nonNegative(g.o.Need("min_up_time")), g.o.Need("initial_status"), g.o.Get("initial_p_output")
	g.MinUp, g.MinDown = max(1, g.periods(minUpHours)), max(1, g.periods(g.minDownHours))
	hours := anyNumber(status)
	g.Initial = rm.InitialState{On: hours > 0, Periods: max(1, g.nearestPeriods(math.Abs(hours))), Hold: g.periods(g.minDownHours + hours)}
	switch {
	case hours > 0:
		g.Initial.Output, g.Initial.Hold = anyNumber(g.o.Need("initial_p_output")), g.periods(minUpHours-hours)
	case hours == 0 && status.Kind() == jsonfile.Number:
		status.Expected("the hours on as a positive number, or the hours off as a negative one")
	case jsonfile.Or(output, anyNumber, 0) != 0:
		output.Warnf(`this is taken as 0, as "initial_status" says that the unit is off`)
	}
	if fixed := g.o.Get("fixed_commitment"); fixed.Given() {
		g.Commitment = compact(perPeriod(g.reader, fixed, order))
	}
	if flag(g.o, "must_run") {
		g.o.Get("must_run").Warnf(`this has no effect, in Egret either; to keep the unit on, give it "fixed_commitment": 1`)
	}
}

// nearestPeriods rounds hours to periods as Python does.
func (r *reader) nearestPeriods(hours float64) int {
	return r.periods(r.hours * math.RoundToEven(hours/r.hours))
}

func (g thermal) readRamps() {
	g.RampUp, g.RampDown = g.hours*g.rampUp, g.hours*g.rampDown
	capacity := func(key string, ramp float64) rm.Series {
		given := g.o.Get(key)
		if !given.Given() {
			return g.each(func(t int) float64 { return g.least.At(t) + ramp/2 })
		}
		series := g.series(given, anyNumber)
		g.ordered(g.least, series, given, "p_min")
		return series
	}
	scaled := func(least, capacity float64) float64 { return max(0, least+g.hours*(capacity-least)) }
	first, last := capacity("startup_capacity", g.rampUp), capacity("shutdown_capacity", g.rampDown)
	initial := scaled(jsonfile.Or(g.o.Get("initial_p_min"), anyNumber, g.least.At(0)), jsonfile.Or(g.o.Get("initial_shutdown_capacity"), anyNumber, last.At(0)))
	starts := g.each(func(t int) float64 { return scaled(g.least.At(t), first.At(t)) })
	stops := g.each(func(t int) float64 {
		if t == 0 {
			return initial
		}
		return scaled(g.least.At(t-1), last.At(t-1))
	})
	if g.StartupRamp = slices.Max(starts); len(starts) > 1 {
		g.StartupRamps = starts
	}
	if g.ShutdownRamp = slices.Max(stops); len(stops) > 1 {
		g.ShutdownRamps = stops
	}
}

func (g thermal) readSwitchingPower() {
	curve := func(key string) []float64 {
		given := g.o.Get(key)
		if !given.Given() {
			return nil
		}
		powers, most := jsonfile.ListOf(given, nonNegative), g.periods(g.minDownHours)
		if len(powers) > most {
			given.Warnf("this is cut to the minimum down time of %d periods, as in Egret", most)
		}
		if len(slices.Compact(slices.Sorted(slices.Values(powers)))) < len(powers) {
			given.Warnf("eca follows this curve as it is; Egret drops the values that repeat")
		}
		return append([]float64(nil), powers[:min(len(powers), most)]...)
	}
	g.StartupPower, g.ShutdownPower = curve("startup_curve"), curve("shutdown_curve")
	untilStart, sinceStop := g.periods(jsonfile.Or(g.o.Get("future_status"), anyNumber, 0)), g.periods(-g.o.Get("initial_status").Float())
	carried := g.each(func(t int) float64 { return carriedPower(g.Unit, g.system.Periods, sinceStop, untilStart, t) })
	if slices.Max(carried) > 0 {
		g.CarriedPower = carried
	}
}

// carriedPower returns what a unit gives in period t from a stop so many periods before the horizon, and a start so many
// after it. 0 stands for none.
func carriedPower(u *rm.Unit, periods, sinceStop, untilStart, t int) (power float64) {
	if k := untilStart + periods - 2 - t; untilStart > 0 && k < len(u.StartupPower) {
		power += u.StartupPower[k]
	}
	if k := sinceStop + t; sinceStop > 0 && k < len(u.ShutdownPower) {
		power += u.ShutdownPower[k]
	}
	return power
}
