package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/market/settle"
)

// A History gathers the days of a simulation for its page, as hourly means of real time. It keeps the hours of the
// first days only, so that its memory does not grow with the run.
type History struct {
	system *market.Setup
	x      chart.Axis

	balance       balance
	prices        []busPrices
	dayAheadPrice []float64 // the mean over the buses
	lines         []lineRun
	accounts      []settle.GeneratorAccount // summed over all days
}

// maxHourlyDays keeps every hour in a column of its own.
const maxHourlyDays = 31

// NewHistory returns the history of a market that has not started.
func NewHistory(c *market.Setup) *History {
	h := &History{system: c, x: chart.Axis{Title: "Day", Group: market.Hours}}
	for _, g := range c.Generators {
		h.balance.units = append(h.balance.units, unitRun{name: g.Name, wasOn: g.WasOn, offer: g.Offer})
	}
	for _, bus := range c.Buses {
		h.prices = append(h.prices, busPrices{name: bus})
	}
	for _, line := range c.Lines {
		h.lines = append(h.lines, lineRun{name: lineName(line.Name, c.Buses[line.From], c.Buses[line.To])})
	}
	return h
}

// Add records the next day.
func (h *History) Add(day *market.Day) {
	for g, a := range day.Generators {
		if g == len(h.accounts) {
			h.accounts = append(h.accounts, settle.GeneratorAccount{Name: a.Name})
		}
		total := &h.accounts[g]
		total.RealTimeMWh += a.RealTimeMWh
		total.DayAhead += a.DayAhead
		total.RealTime += a.RealTime
		total.Cost += a.Cost
		total.MakeWhole += a.MakeWhole
	}
	if len(h.x.Ticks) < maxHourlyDays*market.Hours {
		h.addHours(day)
	}
}

func (h *History) addHours(day *market.Day) {
	const hours = market.Hours
	o := &day.RealTime
	perHour := o.Periods() / hours
	extend := func(history *[]float64, rows ...[]float64) {
		total := vector.Tabulate(o.Periods(), func(t int) float64 { return totalOf(rows, func(row []float64) float64 { return row[t] }) })
		*history = append(*history, vector.Binned(total, perHour)...)
	}
	for hour := range hours {
		h.x.Ticks = append(h.x.Ticks, strconv.Itoa(day.Number))
		h.x.Names = append(h.x.Names, fmt.Sprintf("Day %d, hour %d", day.Number, hour+1))
		h.dayAheadPrice = append(h.dayAheadPrice, vector.Mean(vector.Tabulate(len(h.prices), func(b int) float64 { return day.DayAhead.Price[b][hour] })))
	}

	b := &h.balance
	extend(&b.renewables, o.NonDispatchable...)
	extend(&b.shortage, o.Shortage...)
	extend(&b.surplus, o.Surplus...)
	extend(&b.load, slices.Concat(o.Fixed, o.Flexible)...)
	for g := range b.units {
		u := &b.units[g]
		extend(&u.power, o.Power[g])
		for hour := range slices.Chunk(o.On[g], perHour) {
			u.on, u.capacity = append(u.on, slices.Contains(hour, true)), append(u.capacity, h.system.Generators[g].Max)
		}
	}
	for i := range h.prices {
		extend(&h.prices[i].prices, o.Price[i])
	}
	for i := range h.lines {
		l, limit := &h.lines[i], h.system.Lines[i].Limit
		extend(&l.flow, o.Flow[i])
		for hour := range slices.Chunk(o.Flow[i], perHour) {
			atLimit := slices.ContainsFunc(hour, func(flow float64) bool { return math.Abs(flow) >= limit*(1-vector.Noise) })
			l.limit, l.binding = append(l.limit, limit), append(l.binding, atLimit)
		}
	}
}
