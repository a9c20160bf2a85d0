package report

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/market"
)

// marketPage starts the page of a simulation with its headline.
func marketPage(setup *market.Setup, s *market.Summary, run Run) *Page {
	p := &Page{kind: "simulate", title: titleOf(setup.Sources), run: run, sources: setup.Sources, warnings: slices.Clone(s.Warnings)}
	if s.Settings.Model != "" {
		p.run.Settings = append([]Fact{{"Model", string(s.Settings.Model)}}, run.Settings...)
	}
	p.warnKept(s.Kept)
	if s.Error != "" {
		p.findings = []string{s.Error}
	}
	p.facts = []Fact{{"Status", s.Status}, {"Days", chart.Count(len(s.Days))}}
	if len(s.Days) == 0 {
		return p
	}
	if s.ShortOfGap > 0 {
		p.facts = append(p.facts, Fact{"Days short of the gap", chart.Count(s.ShortOfGap)})
	}
	p.facts = append(p.facts, Fact{"Generation cost", money(s.Totals.Costs.Generation())})
	if penalties := s.Totals.Costs.Penalties(); penalties >= halfCent {
		p.facts = append(p.facts, Fact{"Penalties", money(penalties)})
	}
	p.facts = append(p.facts, Fact{"Paid by loads", money(s.Totals.LoadPayments + s.Totals.MakeWhole + s.Totals.ReservePayments)},
		Fact{"Units", chart.Count(len(setup.Generators))}, Fact{"Buses", chart.Count(len(setup.Buses))})
	return p
}

func marketCostFigures(s *market.Summary) []chart.Figure {
	return append([]chart.Figure{dailyCosts(s.Days)}, costFigures(marketAmounts(s.Totals.Costs))...)
}

// Page returns the page of the simulation, also of one that stopped early.
func (h *History) Page(s *market.Summary, run Run) *Page {
	p := marketPage(h.system, s, run)
	if len(s.Days) == 0 {
		return p
	}
	m, scope := measuresOf("MW"), "Hourly means of real time."
	if len(s.Days) > maxHourlyDays {
		scope += fmt.Sprintf(" Figures by the hour show the first %d days; the CSV tables have all.", maxHourlyDays)
	}
	p.add("Dispatch", []chart.Figure{h.balance.chart(h.x, m, scope)})
	p.add("Commitment", commitmentFigures(h.balance.units, h.x, m))
	p.add("Prices", append([]chart.Figure{h.marketsChart(m)}, priceFigures(h.prices, h.x, m)...))
	p.add("Lines", lineFigures(h.lines, h.x, m))
	p.add("Costs", marketCostFigures(s), dayTable(s.Days))
	p.add("Settlement", nil, h.accountTable())
	return p
}

func (h *History) marketsChart(m measures) chart.Chart {
	realTime := vector.Tabulate(len(h.x.Ticks), func(t int) float64 {
		return vector.Mean(vector.Tabulate(len(h.prices), func(b int) float64 { return h.prices[b].prices[t] }))
	})
	return chart.Chart{Title: "Day-ahead and real-time prices", Note: "Means of all buses. The other prices on this page are of real time.",
		X: h.x, Quantity: "Price", Unit: m.price,
		Series: []chart.Series{{Name: "Real time", Style: chart.Solid, Colour: chart.Orange, Values: realTime}, {Name: "Day ahead", Style: chart.Dashed, Colour: chart.Ink, Values: h.dayAheadPrice}}}
}

func marketAmounts(c market.Costs) []amount {
	return []amount{
		{"No-load", c.NoLoad, false},
		{"Minimum output", c.MinimumOutput, false},
		{"Production", c.Production, false},
		{"Start-up", c.Startup, false},
		{"Shut-down", c.Shutdown, false},
		{"Benefit of flexible load", -c.LoadBenefit, false},
		{"Penalty: unserved load", c.ShortagePenalty, true},
		{"Penalty: surplus power", c.SurplusPenalty, true},
		{"Penalty: reserves", c.ReservePenalty, true},
		{"Services", c.Services, false},
		{"Transfers", c.Transfer, false},
		{"Penalty: line overflows", c.OverflowPenalty, true},
		{"Penalty: limits", c.LimitPenalty, true},
	}
}

func dailyCosts(days []market.DaySummary) chart.Chart {
	ch := chart.Chart{Title: "Costs by day", X: chart.Axis{Title: "Day"}, Quantity: "Cost", Unit: "$"}
	for _, day := range days {
		ch.X.Ticks, ch.X.Names = append(ch.X.Ticks, strconv.Itoa(day.Day)), append(ch.X.Names, "Day "+strconv.Itoa(day.Day))
	}
	for i, kind := range marketAmounts(market.Costs{}) {
		values := vector.Tabulate(len(days), func(d int) float64 { return marketAmounts(days[d].Costs)[i].value })
		if !vector.AllZero(values) {
			ch.Series = append(ch.Series, chart.Series{Name: kind.name, Style: chart.Stacked, Colour: chart.NthColour(i), Values: values})
		}
	}
	planned := vector.Tabulate(len(days), func(d int) float64 { return days[d].DayAheadCosts.Total() })
	ch.Series = append(ch.Series, chart.Series{Name: "Planned a day ahead", Style: chart.Dashed, Colour: chart.Ink, Values: planned})
	return ch
}

func dayTable(days []market.DaySummary) table {
	t := newTable("Days", 2, "Day", "Commitment", "Gap", "Generation cost ($)", "Penalties ($)", "Served (MWh)", "Shed (MWh)", "Make-whole ($)")
	for _, d := range days {
		t.add(cmp.Or(d.Date, strconv.Itoa(d.Day)), string(d.Status), percent(d.Gap), chart.Fixed(d.Costs.Generation(), 2), chart.Fixed(d.Costs.Penalties(), 2),
			chart.Number(d.Served), chart.Number(d.Shed), chart.Fixed(d.MakeWhole, 2))
	}
	return t
}

func (h *History) accountTable() table {
	t := newTable("Generators", 1, "Generator", "Energy (MWh)", "Day-ahead revenue ($)", "Real-time revenue ($)", "Cost ($)", "Profit before make-whole ($)",
		"Make-whole ($)", "Profit ($)")
	for _, a := range h.accounts {
		t.add(a.Name, chart.Number(a.RealTimeMWh), chart.Fixed(a.DayAhead, 2), chart.Fixed(a.RealTime, 2), chart.Fixed(a.Cost, 2),
			chart.Fixed(a.MarketProfit(), 2), chart.Fixed(a.MakeWhole, 2), chart.Fixed(a.Profit(), 2))
	}
	return t
}
