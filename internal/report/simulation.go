package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/eca-solver/eca/internal/market"
)

// Page returns the page of the simulation, also of one that stopped early.
func (h *History) Page(s *market.Summary, run Run) *Page {
	p := &Page{kind: "simulate", title: titleOf(h.system.Sources), run: run, sources: h.system.Sources, warnings: slices.Clone(s.Warnings)}
	p.run.Settings = append([]Fact{{"Model", string(s.Settings.Model)}}, run.Settings...)
	p.warnKept(s.Kept)
	if s.Error != "" {
		p.findings = []string{s.Error}
	}
	p.facts = []Fact{{"Status", s.Status}, {"Days", count(len(s.Days))}}
	if len(s.Days) == 0 {
		return p
	}
	p.facts = append(p.facts, Fact{"Generation cost", money(s.Totals.Costs.Generation())})
	if penalties := s.Totals.Costs.Penalties(); penalties >= halfCent {
		p.facts = append(p.facts, Fact{"Penalties", money(penalties)})
	}
	p.facts = append(p.facts, Fact{"Paid by loads", money(s.Totals.LoadPayments + s.Totals.MakeWhole)},
		Fact{"Units", count(len(h.system.Generators))}, Fact{"Buses", count(len(h.system.Buses))})

	m, scope := measuresOf("MW"), "Hourly means of real time."
	if len(s.Days) > maxHourlyDays {
		scope += fmt.Sprintf(" Figures by the hour show the first %d days; the CSV tables have all.", maxHourlyDays)
	}
	p.add("Dispatch", []figure{h.balance.chart(h.x, m, scope)})
	p.add("Commitment", commitmentFigures(h.balance.units, h.x, m))
	p.add("Prices", append([]figure{h.marketsChart(m)}, priceFigures(h.prices, h.x, m)...))
	p.add("Lines", lineFigures(h.lines, h.x, m))
	p.add("Costs", append([]figure{dailyCosts(s.Days)}, costFigures(marketAmounts(s.Totals.Costs))...), dayTable(s.Days))
	p.add("Settlement", nil, h.accountTable())
	return p
}

func (h *History) marketsChart(m measures) chart {
	realTime := tabulate(len(h.x.ticks), func(t int) float64 {
		return mean(tabulate(len(h.prices), func(b int) float64 { return h.prices[b].prices[t] }))
	})
	return chart{title: "Day-ahead and real-time prices", note: "Means of all buses. The other prices on this page are of real time.",
		x: h.x, quantity: "Price", unit: m.price,
		series: []series{{"Real time", solid, orange, realTime}, {"Day ahead", dashed, ink, h.dayAheadPrice}}}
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
	}
}

func dailyCosts(days []market.DaySummary) chart {
	ch := chart{title: "Costs by day", x: axis{title: "Day"}, quantity: "Cost", unit: "$"}
	for _, day := range days {
		ch.x.ticks, ch.x.names = append(ch.x.ticks, strconv.Itoa(day.Day)), append(ch.x.names, "Day "+strconv.Itoa(day.Day))
	}
	for i, kind := range marketAmounts(market.Costs{}) {
		values := tabulate(len(days), func(d int) float64 { return marketAmounts(days[d].Costs)[i].value })
		if !allZero(values) {
			ch.series = append(ch.series, series{kind.name, stacked, nthColour(i), values})
		}
	}
	planned := tabulate(len(days), func(d int) float64 { return days[d].DayAheadCosts.Total() })
	ch.series = append(ch.series, series{"Planned a day ahead", dashed, ink, planned})
	return ch
}

func dayTable(days []market.DaySummary) table {
	t := newTable("Days", 2, "Day", "Commitment", "Gap", "Generation cost ($)", "Penalties ($)", "Served (MWh)", "Shed (MWh)", "Make-whole ($)")
	for _, d := range days {
		t.add(strconv.Itoa(d.Day), string(d.Status), percent(d.Gap), fixed(d.Costs.Generation(), 2), fixed(d.Costs.Penalties(), 2),
			number(d.Served), number(d.Shed), fixed(d.MakeWhole, 2))
	}
	return t
}

func (h *History) accountTable() table {
	t := newTable("Generators", 1, "Generator", "Energy (MWh)", "Day-ahead revenue ($)", "Real-time revenue ($)", "Cost ($)", "Make-whole ($)", "Profit ($)")
	for _, a := range h.accounts {
		t.add(a.Name, number(a.RealTimeMWh), fixed(a.DayAhead, 2), fixed(a.RealTime, 2), fixed(a.Cost, 2), fixed(a.MakeWhole, 2), fixed(a.Profit(), 2))
	}
	return t
}
