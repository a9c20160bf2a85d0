package market

import (
	"strings"

	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/base/table"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/commitment"
	"github.com/eca-solver/eca/internal/market/settle"
)

// A dayTable is one CSV file of the output folder.
type dayTable struct {
	table.Table
	rows func(tableWriter)
}

func tables() []dayTable {
	const (
		period   = "day market hour minute "
		position = " bus day_ahead_mwh real_time_mwh "
	)
	return []dayTable{
		{table.Table{File: "commitment.csv", Columns: strings.Fields("day hour generator on")}, tableWriter.commitment},
		{table.Table{File: "dispatch.csv", Columns: strings.Fields(period + "generator on power_mw")}, tableWriter.dispatch},
		{table.Table{File: "loads.csv", Columns: strings.Fields(period + "load fixed_mw price_sensitive_mw")}, tableWriter.loads},
		{table.Table{File: "prices.csv", Columns: strings.Fields(period + "bus price shed_mw dumped_mw")}, tableWriter.prices},
		{table.Table{File: "flows.csv", Columns: strings.Fields(period + "line from to flow_mw limit_mw")}, tableWriter.flows},
		{table.Table{File: "costs.csv", Columns: strings.Fields("day market startup shutdown no_load minimum_output production " +
			"shortage_penalty surplus_penalty reserve_penalty load_benefit total")}, tableWriter.costs},
		{table.Table{File: "settlement-generators.csv", Columns: strings.Fields("day generator" + position + "day_ahead_revenue real_time_revenue " +
			"startup shutdown no_load minimum_output production cost make_whole profit"), Added: []string{"profit_before_make_whole"}}, tableWriter.generatorAccounts},
		{table.Table{File: "settlement-loads.csv", Columns: strings.Fields("day load" + position + "day_ahead_payment real_time_payment make_whole total")}, tableWriter.loadAccounts},
	}
}

// A tableWriter writes one day's rows.
type tableWriter struct {
	*textfile.CSVWriter
	system *testcase.Case
	day    *Day
}

func (w tableWriter) eachMarket(visit func(name string, o *Outcome)) {
	visit("day-ahead", &w.day.DayAhead)
	visit("real-time", &w.day.RealTime)
}

// eachPeriod writes count rows for each period of both markets. Hours count from 1, and minutes from 0.
func (w tableWriter) eachPeriod(count int, cells func(o *Outcome, i, t int)) {
	w.eachMarket(func(name string, o *Outcome) {
		for t := range o.Periods() {
			minute := t * o.PeriodMinutes
			for i := range count {
				w.Int(w.day.Number).Text(name).Int(minute/minutesPerHour+1, minute%minutesPerHour)
				cells(o, i, t)
				w.EndRow()
			}
		}
	})
}

func (w tableWriter) commitment() {
	for h := range hours {
		for g, generator := range w.system.Generators {
			w.Int(w.day.Number, h+1).Text(generator.Name).Int(commitment.Digit(w.day.DayAhead.On[g][h])).EndRow()
		}
	}
}

func (w tableWriter) dispatch() {
	units := len(w.system.Generators)
	w.eachPeriod(len(w.day.Generators), func(o *Outcome, g, t int) {
		if w.Text(w.day.Generators[g].Name); g < units {
			w.Int(commitment.Digit(o.On[g][t])).Number(o.Power[g][t])
		} else {
			w.Int(1).Number(o.NonDispatchable[g-units][t])
		}
	})
}

func (w tableWriter) loads() {
	w.eachPeriod(len(w.system.LSEs), func(o *Outcome, j, t int) {
		w.Text(w.system.LSEs[j].Name).Number(o.Fixed[j][t], o.Flexible[j][t])
	})
}

func (w tableWriter) prices() {
	w.eachPeriod(len(w.system.Buses), func(o *Outcome, b, t int) {
		w.Text(w.system.Buses[b]).Number(o.Price[b][t], o.Shortage[b][t], o.Surplus[b][t])
	})
}

func (w tableWriter) flows() {
	w.eachPeriod(len(w.system.Lines), func(o *Outcome, l, t int) {
		line := w.system.Lines[l]
		w.Text(line.Name, w.system.Buses[line.From], w.system.Buses[line.To]).Number(o.Flow[l][t], line.Limit)
	})
}

func (w tableWriter) generatorCosts(c GeneratorCosts) {
	w.Number(c.Startup, c.Shutdown, c.NoLoad, c.MinimumOutput, c.Production)
}

func (w tableWriter) costs() {
	w.eachMarket(func(name string, o *Outcome) {
		c := o.Costs
		w.Int(w.day.Number).Text(name)
		w.generatorCosts(c.GeneratorCosts)
		w.Number(c.ShortagePenalty, c.SurplusPenalty, c.ReservePenalty, c.LoadBenefit, c.Total()).EndRow()
	})
}

func (w tableWriter) position(name string, bus int, p settle.Position) {
	w.Int(w.day.Number).Text(name, w.system.Buses[bus]).Number(p.DayAheadMWh, p.RealTimeMWh, p.DayAhead, p.RealTime)
}

func (w tableWriter) generatorAccounts() {
	for g, a := range w.day.Generators {
		var costs GeneratorCosts
		if g < len(w.system.Generators) {
			costs = w.day.RealTime.GeneratorCosts[g]
		}
		w.position(a.Name, a.Bus, a.Position)
		w.generatorCosts(costs)
		w.Number(a.Cost, a.MakeWhole, a.Profit(), a.MarketProfit()).EndRow()
	}
}

func (w tableWriter) loadAccounts() {
	for _, a := range w.day.Loads {
		w.position(a.Name, a.Bus, a.Position)
		w.Number(a.MakeWhole, a.Payment()).EndRow()
	}
}
