// Package results writes a result in eca's own layouts: JSON, CSV tables, and a summary for people to read.
//
// Power is in the input's own unit, and prices are in $ per that unit and hour. Periods count from 1.
package results

import (
	"fmt"
	"math"

	"github.com/eca-solver/eca/referencemodel"
)

// version is that of the JSON and CSV layouts. New fields and columns do not change it.
const version = 1

// An itemTable has the results of one kind of thing. Both JSON and CSV are written from it, so they cannot drift apart.
type itemTable struct {
	name    string   // the JSON key, and the stem of the CSV file
	key     string   // the CSV column of the items' names
	labels  []string // columns of text that does not vary by period
	columns []string // columns with a number for each period
	added   int      // how many of those, at the end, the files of the first release lack
	items   []item
	// optional leaves the table out of a result in which it has no items.
	optional bool
}

// An item is one unit, bus, line or the like. Its labels and series follow the table's columns.
type item struct {
	name   string
	labels []string
	series [][]float64
	shares []share // of a reserve
	span   int     // of a limit, whose series have a value for each window of so many periods
}

// firstPeriods returns the period, from 0, with which each value of the item's series begins.
func (it item) firstPeriods(periods int) (firsts []int) {
	for first := 0; first < periods; first += max(1, it.span) {
		firsts = append(firsts, first)
	}
	return firsts
}

func (t itemTable) absent() bool { return t.optional && len(t.items) == 0 }

// A share is what one unit sets aside for a reserve.
type share struct {
	unit   string
	series []float64
}

// An outcome is a scenario with its dispatch.
type outcome struct {
	referencemodel.Scenario
	*referencemodel.Dispatch
	ac *referencemodel.ACCheck // nil without one
}

func outcomes(c *referencemodel.Case, result *referencemodel.Result) []outcome {
	all := make([]outcome, len(result.Scenarios))
	for i := range all {
		all[i] = outcome{c.Scenarios[i], &result.Scenarios[i], result.AC}
	}
	return all
}

func (o outcome) tables() []itemTable {
	tables := []itemTable{o.units(), o.buses(), o.lines(), o.renewables(), o.loads(), o.storage(), o.reserves()}
	tables = append(tables, o.serviceTables()...)
	for _, t := range tables {
		t.makeNamesUnique()
	}
	return tables
}

func (t *itemTable) add(name string, labels []string, series ...[]float64) {
	t.items = append(t.items, item{name: name, labels: labels, series: series})
}

// makeNamesUnique numbers repeated names, of which a reader of JSON would keep only one.
func (t *itemTable) makeNamesUnique() {
	taken := make(map[string]int, len(t.items))
	for i := range t.items {
		name := t.items[i].name
		for taken[t.items[i].name] > 0 {
			taken[name]++
			t.items[i].name = fmt.Sprintf("%s #%d", name, taken[name])
		}
		taken[t.items[i].name] = 1
	}
}

func (o outcome) units() itemTable {
	t := itemTable{name: "units", key: "unit", labels: []string{"bus"}, columns: []string{
		"on", "power", "available", "lowest", "no_load_cost", "production_cost", "startup_cost", "shutdown_cost"}}
	for g, d := range o.Units {
		unit := &o.System.Units[g]
		t.add(unit.Name, o.at(unit.Bus),
			flags(d.On), o.output(g), d.Available, d.Lowest, d.NoLoadCost, d.ProductionCost, d.StartupCost, d.ShutdownCost)
	}
	return t
}

func (o outcome) buses() itemTable {
	t := itemTable{name: "buses", key: "bus", columns: []string{
		"load", "price", "energy_price", "congestion_price", "angle", "shortage", "surplus", "balance_dual"}, added: 1}
	if o.ranged() {
		t.columns, t.added = append(t.columns, "price_low", "price_high"), t.added+2
	}
	for b, d := range o.Buses {
		bus := &o.System.Buses[b]
		price, congestion := o.hourly(d.Price), o.hourly(d.Congestion)
		energy := make([]float64, len(congestion))
		for k := range energy {
			energy[k] = price[k] - congestion[k]
		}
		series := [][]float64{
			o.spread(bus.Load, 0), price, energy, congestion, d.Angle, d.Shortage, d.Surplus,
			o.hourly(d.LegacyPrice()), o.hourly(d.PriceLow), o.hourly(d.PriceHigh),
		}
		t.add(bus.Name, nil, series[:len(t.columns)]...)
	}
	return t
}

func (o outcome) ranged() bool { return len(o.Buses) > 0 && o.Buses[0].PriceLow != nil }

func (o outcome) lines() itemTable {
	t := itemTable{name: "lines", key: "line", labels: []string{"from", "to"}, columns: []string{"flow", "limit", "overflow"}}
	for l, d := range o.Lines {
		line := &o.System.Lines[l]
		t.add(line.Name, append(o.at(line.From), o.at(line.To)...), d.Flow, o.spread(line.Limit, math.Inf(1)), d.Overflow)
	}
	return t
}

func (o outcome) renewables() itemTable {
	t := itemTable{name: "renewables", key: "renewable", labels: []string{"bus"}, columns: []string{"power", "available"}}
	for r, power := range o.Renewables {
		renewable := &o.System.Renewables[r]
		t.add(renewable.Name, o.at(renewable.Bus), power, o.spread(renewable.Max, 0))
	}
	return t
}

func (o outcome) loads() itemTable {
	t := itemTable{name: "flexible_loads", key: "load", labels: []string{"bus"}, columns: []string{"demand"}}
	for j, demand := range o.Loads {
		t.add(o.System.Loads[j].Name, o.at(o.System.Loads[j].Bus), demand)
	}
	return t
}

func (o outcome) storage() itemTable {
	t := itemTable{name: "storage", key: "storage", labels: []string{"bus"}, columns: []string{
		"charge", "discharge", "level", "state_of_charge"}}
	for s, d := range o.Storage {
		store := &o.System.Storage[s]
		t.add(store.Name, o.at(store.Bus), d.Charge, d.Discharge, d.Level, divided(d.Level, store.Capacity))
	}
	return t
}

func (o outcome) reserves() itemTable {
	t := itemTable{name: "reserves", key: "reserve", columns: []string{"requirement", "shortfall", "excess", "price"}}
	for r, d := range o.Reserves {
		reserve := &o.System.Reserves[r]
		t.add(reserve.Name, nil, o.spread(reserve.Requirement, 0), d.Shortfall, d.Excess, o.hourly(d.Price))
		for i, series := range d.Shares {
			t.items[r].shares = append(t.items[r].shares, share{o.System.Units[reserve.Units[i]].Name, series})
		}
	}
	return t
}

func (o outcome) at(bus int) []string { return []string{o.System.Buses[bus].Name} }

// hours returns the length of a period. A system that does not give it has periods of an hour.
func (o outcome) hours() float64 {
	if o.System.PeriodHours > 0 {
		return o.System.PeriodHours
	}
	return 1
}

func (o outcome) hourly(prices []float64) []float64 { return divided(prices, o.hours()) }

func divided(values []float64, divisor float64) []float64 {
	quotients := make([]float64, len(values))
	for i, x := range values {
		quotients[i] = x / divisor
	}
	return quotients
}

// spread writes out a series that may have one value for all periods, or none.
func (o outcome) spread(s referencemodel.Series, fallback float64) []float64 {
	values := make([]float64, o.System.Periods)
	for k := range values {
		values[k] = s.Or(k, fallback)
	}
	return values
}
