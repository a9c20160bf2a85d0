package report

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/eca-solver/eca/internal/base/vector"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A shape is the size of an invented case.
type shape struct {
	units, buses, periods, stores int
	// erratic makes every value differ from its neighbours, which is the worst for the size of a page.
	erratic bool
	// name, if set, starts every name.
	name string
}

// invent makes a case with a plausible answer: a merit-order dispatch, and prices that part at the peak.
func (sh shape) invent() (*rm.Case, *rm.Result) {
	random := rand.New(rand.NewPCG(1, 2))
	daily := func(t int) float64 { return 0.5 - 0.5*math.Cos(2*math.Pi*float64(t-4)/24) }
	over := func(f func(t int) float64) []float64 { return vector.Tabulate(sh.periods, f) }
	jitter := func() float64 {
		if sh.erratic {
			return random.Float64()
		}
		return 1
	}
	s := &rm.System{Periods: sh.periods, PeriodHours: 1, Outages: []rm.Outage{{Name: sh.name + "Outage1"}}}
	var d rm.Dispatch
	supply := make([]float64, sh.periods)
	for g := range sh.units {
		size, rank := 50+400*random.Float64(), float64(g)/float64(sh.units)
		s.Units = append(s.Units, rm.Unit{Name: fmt.Sprint(sh.name, "GenCo", g+1),
			Curves: []rm.Curve{{Points: []rm.Point{{}, {Power: size, Value: size * (8 + 70*rank)}}}}})
		offset := 0.2 * random.Float64()
		power := over(func(t int) float64 {
			if sh.erratic {
				return size * jitter()
			}
			return size * min(1, max(0, 4*(0.3+offset+0.45*daily(t)-rank)))
		})
		d.Units = append(d.Units, rm.UnitDispatch{Power: power, ProductionCost: vector.Scaled(power, 8+70*rank),
			On: vector.Tabulate(sh.periods, func(t int) bool { return power[t] > 0 })})
		d.Costs.Production += vector.Sum(d.Units[g].ProductionCost)
		for t := range supply {
			supply[t] += power[t]
		}
	}
	d.Costs.Startup, d.Costs.ReservePenalty = d.Costs.Production/20, d.Costs.Production/50
	wind := over(func(t int) float64 { return 20 * float64(sh.units) * (1.2 - daily(t)) })
	s.Renewables, d.Renewables = []rm.Renewable{{Name: "Wind", Max: wind}}, [][]float64{wind}
	for i := range sh.stores {
		net := over(func(t int) float64 { return 100 * (daily(t) - 0.5) })
		s.Storage = append(s.Storage, rm.Storage{Name: fmt.Sprint(sh.name, "Store", i+1)})
		d.Storage = append(d.Storage, rm.StorageDispatch{
			Charge: over(func(t int) float64 { return max(0, -net[t]) }), Discharge: over(func(t int) float64 { return max(0, net[t]) }),
			Level: over(func(t int) float64 { return 200 * daily(t+6) })})
		for t := range supply {
			supply[t] += net[t]
		}
	}
	for b := range sh.buses {
		remote, limit := random.NormFloat64(), 100+math.Round(900*random.Float64())
		s.Buses = append(s.Buses, rm.Bus{Name: fmt.Sprint(sh.name, "Bus", b+1),
			Load: over(func(t int) float64 { return (supply[t] + wind[t]) / float64(sh.buses) })})
		d.Buses = append(d.Buses, rm.BusDispatch{
			Price: over(func(t int) float64 { return jitter() * (25 + 30*daily(t) + 30*remote*max(0, daily(t)-0.6)) })})
		s.Lines = append(s.Lines, rm.Line{Name: fmt.Sprint(sh.name, "Line", b+1), From: b, To: (b + 1) % sh.buses, Limit: rm.Series{limit}})
		flow := over(func(t int) float64 { return limit * min(1, math.Abs(remote)*(0.2+0.5*daily(t))*jitter()) })
		d.Lines = append(d.Lines, rm.LineDispatch{Flow: flow})
		for t := range flow {
			if flow[t] == limit {
				d.Binding = append(d.Binding, rm.BindingLimit{Period: t, Line: b, Outage: b%2 - 1, Price: 12 * daily(t)})
			}
		}
	}
	s.Reserves = []rm.Reserve{{Name: sh.name + "Spinning"}}
	d.Reserves = []rm.ReserveDispatch{{Shortfall: over(func(t int) float64 { return 500 * max(0, daily(t)-0.95) })}}
	c := &rm.Case{Scenarios: rm.Certain(s), PowerUnit: "MW", Model: rm.Legacy, Kept: []rm.Defect{rm.DefectRampCap},
		Warnings: []string{sh.name + "day.dat:3:1: a warning"},
		Sources:  []rm.Source{{Path: "cases/" + sh.name + "day.dat", SHA256: "9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08"}}}
	return c, &rm.Result{Status: rm.Optimal, Objective: d.Costs.Total(), Gap: 0.00042, Costs: d.Costs, Scenarios: []rm.Dispatch{d}}
}

func (sh shape) page() *Page {
	c, result := sh.invent()
	result.Warnings = []string{sh.name + "hour 17: the reserve is 25 MW short"}
	return Solve(c, result, Run{Command: "eca solve " + sh.name + "day.dat", Settings: []Fact{{"Gap", "0.1%"}, {"eca", sh.name + "1.0"}}})
}

// markup is a name that would act if it were ever taken for anything but text.
const markup = `</script></text></svg><img src=x onerror="document.title='run'"><!--&amp;'` + "\x01]]>"
