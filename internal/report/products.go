package report

import (
	"math"

	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/referencemodel"
)

// A requirementRun is how one requirement for a product was met, with a value for each period.
type requirementRun struct {
	name                               string
	amount, supplied, shortfall, price []float64
}

func (o outcome) requirements() []requirementRun {
	o = o.alike(func(s *referencemodel.System) int { return len(s.Requirements) })
	return vector.Tabulate(len(o.system.Requirements), func(r int) requirementRun {
		return requirementRun{
			name:      o.system.RequirementName(r),
			amount:    o.expectedPower(func(sc scenario, t int) float64 { return sc.System.Requirements[r].Amount.At(t) }),
			supplied:  o.expectedPower(func(sc scenario, t int) float64 { return vector.At(sc.dispatch.Requirements[r].Supplied, t) }),
			shortfall: o.expectedPower(func(sc scenario, t int) float64 { return vector.At(sc.dispatch.Requirements[r].Shortfall, t) }),
			price: o.expected(func(sc scenario, t int) float64 {
				return o.shownPrice(vector.At(sc.dispatch.Requirements[r].Price, t))
			}),
		}
	})
}

// productFigures shows each requirement's price: as lines, or as a map if there are too many to tell apart.
func (o outcome) productFigures(requirements []requirementRun) []chart.Figure {
	const title = "Prices of reserve products"
	switch {
	case len(requirements) == 0:
		return nil
	case o.system.Periods == 1:
		bars := chart.Bars{Title: chart.Titled(title, o.price)}
		for _, r := range vector.First(requirements, chart.MaxBars) {
			bars.Bars = append(bars.Bars, chart.Bar{Name: r.name, Label: chart.Fixed(r.price[0], 2), Value: r.price[0], Colour: chart.Orange})
		}
		return []chart.Figure{bars}
	case len(requirements) > chart.DistinctColours:
		heat := priceMap(vector.Tabulate(len(requirements), func(r int) busPrices { return busPrices{requirements[r].name, requirements[r].price} }), o.x, o.measures)
		heat.Title, heat.Note = title, ""
		return []chart.Figure{heat}
	}
	lines := chart.Chart{Title: title, Note: "Products with equal prices hide one another.", X: o.x, Quantity: "Price", Unit: o.price}
	for i, r := range requirements {
		lines.Series = append(lines.Series, chart.Series{Name: r.name, Style: chart.Solid, Colour: chart.NthColour(i), Values: r.price})
	}
	return []chart.Figure{lines}
}

func (o outcome) productTable(requirements []requirementRun) table {
	t := newTable("Requirements", 1, "Requirement", chart.Titled("Mean amount", o.power), chart.Titled("Mean award", o.power),
		chart.Titled("Largest shortfall", o.power), chart.Titled("Mean price", o.price), chart.Titled("Highest price", o.price))
	for _, r := range requirements {
		t.add(r.name, chart.Number(vector.Mean(r.amount)), chart.Number(vector.Mean(r.supplied)), chart.Number(vector.Highest(r.shortfall)),
			chart.Fixed(vector.Mean(r.price), 2), chart.Fixed(vector.Highest(r.price), 2))
	}
	return t
}

// limitTable has a row for each of the user's own limits.
func (o outcome) limitTable() table {
	t := newTable("Limits", 2, "Limit", "Binds in", "Least slack", "Largest miss", "Largest price ($ per unit)")
	for _, sc := range o.scenarios {
		for i, d := range sc.dispatch.Limits {
			l := &sc.System.Limits[i]
			var binding []int
			slack, miss, price := math.Inf(1), 0.0, 0.0
			for k, w := range l.Windows(o.system.Periods) {
				slack = min(slack, d.Value[k]-l.Min.Or(w.First, math.Inf(-1)), l.Max.Or(w.First, math.Inf(1))-d.Value[k])
				if miss = max(miss, vector.At(d.Shortfall, k), vector.At(d.Excess, k)); math.Abs(d.Price[k]) > math.Abs(price) {
					price = d.Price[k]
				}
				for period := w.First; period < w.End && math.Abs(d.Price[k]) > vector.Noise; period++ {
					binding = append(binding, period)
				}
			}
			room := "no bound"
			if !math.IsInf(slack, 1) {
				room = chart.Number(max(0, slack))
			}
			t.add(o.within(sc, l.Name), periodList(binding), room, chart.Number(miss), chart.Fixed(price, 2))
		}
	}
	return t
}
