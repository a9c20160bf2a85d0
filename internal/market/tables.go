package market

import (
	"math"
	"strings"

	"github.com/eca-solver/eca/internal/base/table"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/market/settle"
)

// A DayTable is one CSV file of the output folder.
type DayTable struct {
	table.Table
	// Day writes the rows of one day.
	Day func(*textfile.CSVWriter, *Setup, *Day)
}

// tables returns those of a simulation. Those of a rolling one have further columns, the last of which is the date.
func tables(rolling bool) []DayTable {
	const (
		period   = "day market hour minute "
		position = " bus day_ahead_mwh real_time_mwh "
		running  = "startup shutdown no_load minimum_output production "
	)
	var list []DayTable
	add := func(file, columns, added, further string, rows func(tableWriter)) {
		if rolling {
			added += " " + further + " date"
		}
		list = append(list, DayTable{
			table.Table{File: file, Columns: strings.Fields(columns), Added: strings.Fields(added)},
			func(w *textfile.CSVWriter, s *Setup, day *Day) { rows(tableWriter{w, s, day}) },
		})
	}
	add("commitment.csv", "day hour generator on", "", "", tableWriter.commitment)
	add("dispatch.csv", period+"generator on power_mw", "", "curtailed_mw fuel", tableWriter.dispatch)
	add("loads.csv", period+"load fixed_mw price_sensitive_mw", "", "", tableWriter.loads)
	add("prices.csv", period+"bus price shed_mw dumped_mw", "", "", tableWriter.prices)
	add("flows.csv", period+"line from to flow_mw limit_mw", "", "", tableWriter.flows)
	add("costs.csv", "day market "+running+"shortage_penalty surplus_penalty reserve_penalty load_benefit total", "",
		"services transfer overflow_penalty limit_penalty", tableWriter.costs)
	add("settlement-generators.csv", "day generator"+position+"day_ahead_revenue real_time_revenue "+running+"cost make_whole profit",
		"profit_before_make_whole", "reserve_revenue services fuel", tableWriter.generatorAccounts)
	add("settlement-loads.csv", "day load"+position+"day_ahead_payment real_time_payment make_whole total", "", "reserve_payment", tableWriter.loadAccounts)
	if rolling {
		add("settlement-lines.csv", "day line from to congestion_rent", "", "", tableWriter.rents)
		add("storage.csv", period+"store charge_mw discharge_mw level_mwh", "", "", tableWriter.storage)
		add("reserves.csv", period+"product zone required_mw shortfall_mw price", "", "", tableWriter.reserves)
		add("awards.csv", period+"generator product award_mw price", "", "", tableWriter.awards)
	}
	return list
}

// A tableWriter writes one day's rows.
type tableWriter struct {
	*textfile.CSVWriter
	setup *Setup
	day   *Day
}

func (w tableWriter) endRow() {
	if w.setup.rolling() {
		w.Text(w.day.Date)
	}
	w.EndRow()
}

func (w tableWriter) flag(on bool) {
	if on {
		w.Int(1)
	} else {
		w.Int(0)
	}
}

func (w tableWriter) eachMarket(visit func(name string, o *Outcome)) {
	visit("day-ahead", &w.day.DayAhead)
	visit("real-time", &w.day.RealTime)
}

// period starts a row. Hours count from 1, and minutes from 0.
func (w tableWriter) period(market string, o *Outcome, t int) {
	minute := t * o.PeriodMinutes
	w.Int(w.day.Number).Text(market).Int(minute/minutesPerHour+1, minute%minutesPerHour)
}

// eachPeriod writes count rows for each period of both markets.
func (w tableWriter) eachPeriod(count int, cells func(o *Outcome, i, t int)) {
	w.eachMarket(func(name string, o *Outcome) {
		for t := range o.Periods() {
			for i := range count {
				w.period(name, o, t)
				cells(o, i, t)
				w.endRow()
			}
		}
	})
}

func (w tableWriter) commitment() {
	for h := range Hours {
		for g, generator := range w.setup.Generators {
			w.Int(w.day.Number, h+1).Text(generator.Name)
			w.flag(w.day.DayAhead.On[g][h])
			w.endRow()
		}
	}
}

func (w tableWriter) dispatch() {
	sellers, units := w.setup.Sellers(), len(w.setup.Generators)
	w.eachPeriod(units+len(w.setup.Renewables), func(o *Outcome, g, t int) {
		w.Text(sellers[g].Name)
		w.flag(g >= units || o.On[g][t])
		switch w.Number(o.Sold(g)[t]); {
		case !w.setup.rolling():
		case g < units:
			w.Int(0).Text(sellers[g].Fuel)
		default:
			w.Number(o.Curtailed[g-units][t]).Text(sellers[g].Fuel)
		}
	})
}

func (w tableWriter) loads() {
	w.eachPeriod(len(w.setup.Loads), func(o *Outcome, j, t int) {
		w.Text(w.setup.Loads[j].Name).Number(o.Fixed[j][t], o.Flexible[j][t])
	})
}

func (w tableWriter) prices() {
	w.eachPeriod(len(w.setup.Buses), func(o *Outcome, b, t int) {
		w.Text(w.setup.Buses[b]).Number(o.Price[b][t], o.Shortage[b][t], o.Surplus[b][t])
	})
}

func (w tableWriter) flows() {
	w.eachPeriod(len(w.setup.Lines), func(o *Outcome, l, t int) {
		line := w.setup.Lines[l]
		if math.IsNaN(line.Limit) && !math.IsInf(o.Limit[l][t], 1) {
			line.Limit = o.Limit[l][t]
		}
		w.Text(line.Name, w.setup.Buses[line.From], w.setup.Buses[line.To]).Number(o.Flow[l][t], line.Limit)
	})
}

func (w tableWriter) storage() {
	w.eachPeriod(len(w.setup.Stores), func(o *Outcome, i, t int) {
		w.Text(w.setup.Stores[i].Name).Number(o.Charge[i][t], o.Discharge[i][t], o.Level[i][t])
	})
}

func (w tableWriter) reserves() {
	w.eachPeriod(len(w.setup.Reserves), func(o *Outcome, i, t int) {
		w.Text(w.setup.Reserves[i].Product, w.setup.Reserves[i].Zone).Number(o.Required[i][t], o.Shortfall[i][t], o.ReservePrice[i][t])
	})
}

// awards leaves out those of 0, which are most.
func (w tableWriter) awards() {
	w.eachMarket(func(name string, o *Outcome) {
		for t := range o.Periods() {
			for i, trades := range o.Awards {
				for product, trade := range trades {
					if len(trade.Power) > 0 && textfile.Tidy(trade.Power[t]) != 0 {
						w.period(name, o, t)
						w.Text(w.day.Generators[i].Name, w.setup.Products[product]).Number(trade.Power[t], trade.Price[t])
						w.endRow()
					}
				}
			}
		}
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
		if w.Number(c.ShortagePenalty, c.SurplusPenalty, c.ReservePenalty, c.LoadBenefit, c.Total()); w.setup.rolling() {
			w.Number(c.Services, c.Transfer, c.OverflowPenalty, c.LimitPenalty)
		}
		w.endRow()
	})
}

func (w tableWriter) position(name string, bus int, p settle.Position) {
	w.Int(w.day.Number).Text(name, w.setup.Buses[bus]).Number(p.DayAheadMWh, p.RealTimeMWh, p.DayAhead, p.RealTime)
}

func (w tableWriter) generatorAccounts() {
	for g, seller := range w.setup.Sellers() {
		a, costs := w.day.Generators[g], w.day.RealTime.GeneratorCosts[g]
		w.position(a.Name, a.Bus, a.Position)
		w.generatorCosts(costs)
		if w.Number(a.Cost, a.MakeWhole, a.Profit(), a.MarketProfit()); w.setup.rolling() {
			w.Number(a.Reserves, costs.Services).Text(seller.Fuel)
		}
		w.endRow()
	}
}

func (w tableWriter) loadAccounts() {
	for _, a := range w.day.Loads {
		w.position(a.Name, a.Bus, a.Position)
		if w.Number(a.MakeWhole, a.Payment()); w.setup.rolling() {
			w.Number(a.Reserves)
		}
		w.endRow()
	}
}

func (w tableWriter) rents() {
	for l, line := range w.setup.Lines {
		w.Int(w.day.Number).Text(line.Name, w.setup.Buses[line.From], w.setup.Buses[line.To]).Number(w.day.Rents[l])
		w.endRow()
	}
}
