package report

import (
	"strings"

	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/referencemodel"
)

func (o outcome) scenarioTable() table {
	t := newTable("Scenarios", 1, "Scenario", "Probability", chart.Titled("Peak load", o.power), "Cost ($)", "Of which penalties ($)")
	if len(o.scenarios) > 1 {
		for _, sc := range o.scenarios {
			t.add(sc.Name, chart.Number(sc.Probability), chart.Number(o.scale*vector.Highest(vector.Tabulate(o.system.Periods, sc.load))),
				chart.Fixed(sc.dispatch.Costs.Total(), 2), chart.Fixed(sc.dispatch.Costs.Penalties(), 2))
		}
	}
	return t
}

// within names an item of a scenario.
func (o outcome) within(sc scenario, name string) string {
	if len(o.scenarios) == 1 {
		return name
	}
	return chart.Titled(name, sc.Name)
}

// reserveTable lists the reserves that fall short or have a price.
func (o outcome) reserveTable() table {
	t := newTable("Reserves that bind", 2,
		"Reserve", o.x.Title, chart.Titled("Largest miss", o.power), chart.Titled("Highest price", o.price))
	for _, sc := range o.scenarios {
		for r, d := range sc.dispatch.Reserves {
			miss := vector.Tabulate(o.system.Periods, func(t int) float64 { return vector.At(d.Shortfall, t) + vector.At(d.Excess, t) })
			price := vector.Tabulate(o.system.Periods, func(t int) float64 { return max(vector.At(d.Price, t), -vector.At(d.Price, t)) })
			var periods []int
			for t := range miss {
				if miss[t] > vector.Noise || price[t] > vector.Noise {
					periods = append(periods, t)
				}
			}
			if len(periods) > 0 {
				t.add(o.within(sc, sc.System.Reserves[r].Name), periodList(periods),
					chart.Number(o.scale*vector.Highest(miss)), chart.Fixed(o.shownPrice(vector.Highest(price)), 2))
			}
		}
	}
	return t
}

// bindingTable has a row for each line and outage, the costliest first.
func (o outcome) bindingTable() table {
	type constraint struct{ scenario, line, outage int }
	var order []constraint
	periods, prices := map[constraint][]int{}, map[constraint][]float64{}
	for i, sc := range o.scenarios {
		for _, limit := range sc.dispatch.Binding {
			key := constraint{i, limit.Line, limit.Outage}
			if periods[key] == nil {
				order = append(order, key)
			}
			periods[key] = append(periods[key], limit.Period)
			prices[key] = append(prices[key], o.shownPrice(limit.Price))
		}
	}
	t := newTable("Binding limits", 5, "Line", "From", "To", "After the outage", o.x.Title, chart.Titled("Highest price", o.price))
	for _, i := range vector.Ranked(len(order), func(i int) float64 { return vector.Sum(prices[order[i]]) }) {
		key := order[i]
		sc := o.scenarios[key.scenario]
		line, outage := sc.System.Lines[key.line], "none"
		if key.outage != referencemodel.BaseCase {
			outage = sc.System.Outages[key.outage].Name
		}
		t.add(o.within(sc, line.Name), sc.System.Buses[line.From].Name, sc.System.Buses[line.To].Name, outage,
			periodList(periods[key]), chart.Fixed(vector.Highest(prices[key]), 2))
	}
	return t
}

// periodList writes rising periods as "1–4, 7", counting from 1.
func periodList(periods []int) string {
	return strings.ReplaceAll(strings.Join(textfile.Runs(periods, 1), ", "), "-", "–")
}
