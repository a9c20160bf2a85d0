package report

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/referencemodel"
)

// Solve returns the page of one solve.
func Solve(c *referencemodel.Case, result *referencemodel.Result, run Run) *Page {
	p := casePage("solve", c, run)
	p.warnings = slices.Concat(result.Warnings, p.warnings) // Those of the result explain it, so they come first.
	p.facts = []Fact{{"Status", string(result.Status)}}
	o := newOutcome(c, result)
	if result.Status == referencemodel.Infeasible {
		p.facts = append(p.facts, sizeFacts(c)...)
		p.add("Load", []chart.Figure{o.adequacyChart()})
		return p
	}
	p.facts = append(p.facts, Fact{"Cost", money(result.Objective)})
	if penalties := result.Costs.Penalties(); penalties >= halfCent {
		p.facts = append(p.facts, Fact{"Of which penalties", money(penalties)})
	}
	p.facts = append(p.facts, Fact{"Proved gap", percent(result.Gap)})
	p.facts = append(p.facts, pricingFacts(result)...)
	p.facts = append(p.facts, sizeFacts(c)...)

	units, prices := o.units(), o.prices()
	met, requirements := o.balance(units), o.requirements()
	p.add("Dispatch", append([]chart.Figure{met.chart(o.x, o.measures, o.expectation())}, o.curtailmentFigures(met.renewables)...),
		o.fuelTable(met.fuels), o.reserveTable())
	p.add("Commitment", commitmentFigures(units, o.x, o.measures), unitTable(units, periodHours(o.system), o.measures))
	p.add("Prices", priceFigures(prices, o.x, o.measures), priceTable(prices, o.measures))
	p.add("Reserve products", o.productFigures(requirements), o.productTable(requirements))
	p.addSettlement(o.system, result.Settlement)
	p.add("Lines", lineFigures(o.lines(), o.x, o.measures), o.bindingTable())
	p.add("Limits", nil, o.limitTable())
	p.add("Storage", o.storageFigures())
	p.add("Costs", costFigures(costAmounts(result.Costs)), o.scenarioTable())
	return p
}

// casePage starts a page with what the reader of a case had to say.
func casePage(kind string, c *referencemodel.Case, run Run) *Page {
	p := &Page{kind: kind, title: titleOf(c.Sources), run: run, sources: c.Sources, warnings: slices.Clone(c.Warnings)}
	if c.Model != "" {
		p.run.Settings = append([]Fact{{"Model", string(c.Model)}}, run.Settings...)
	}
	p.warnKept(c.Kept)
	return p
}

func (p *Page) warnKept(kept []referencemodel.Defect) {
	for _, defect := range kept {
		info, _ := defect.Info()
		p.warnings = append(p.warnings, fmt.Sprintf("Defect %[1]s is kept: %[2]s. --fix %[1]s mends it.", defect, info.Effect))
	}
}

func titleOf(sources []referencemodel.Source) string {
	if len(sources) == 0 {
		return "Result"
	}
	path := sources[0].Path
	for slices.Contains([]string{"case.csv", "bus.csv", "SourceData"}, filepath.Base(path)) && filepath.Dir(path) != "." { // A folder names its tables.
		path = filepath.Dir(path)
	}
	return filepath.Base(path)
}

func sizeFacts(c *referencemodel.Case) []Fact {
	s := c.System()
	horizon := fmt.Sprintf("%s × %s min", chart.Count(s.Periods), chart.Number(60*periodHours(s)))
	if periodHours(s) == 1 {
		horizon = chart.Plural(s.Periods, "hour")
	}
	facts := []Fact{{"Horizon", horizon}, {"Units", chart.Count(len(s.Units))}, {"Buses", chart.Count(len(s.Buses))}}
	if len(c.Scenarios) > 1 {
		facts = append(facts, Fact{"Scenarios", chart.Count(len(c.Scenarios))})
	}
	return facts
}

// expectation tells the reader of a stochastic case what the figures show.
func (o outcome) expectation() string {
	if len(o.scenarios) == 1 {
		return ""
	}
	return "Values on this page are means over the scenarios, weighted by probability."
}

func (o outcome) balance(units []unitRun) balance {
	ofBuses := func(value func(referencemodel.BusDispatch) []float64) []float64 {
		return o.expectedPower(func(sc scenario, t int) float64 {
			return totalOf(sc.dispatch.Buses, func(b referencemodel.BusDispatch) float64 { return vector.At(value(b), t) })
		})
	}
	return balance{
		units: units, fuels: o.fuels(),
		renewables: o.expectedPower(func(sc scenario, t int) float64 {
			return totalOf(sc.dispatch.Renewables, func(output []float64) float64 { return vector.At(output, t) })
		}),
		storage: o.expectedPower(func(sc scenario, t int) float64 {
			return totalOf(sc.dispatch.Storage, func(s referencemodel.StorageDispatch) float64 { return s.Discharge[t] - s.Charge[t] })
		}),
		shortage: ofBuses(func(b referencemodel.BusDispatch) []float64 { return b.Shortage }),
		surplus:  ofBuses(func(b referencemodel.BusDispatch) []float64 { return b.Surplus }),
		load:     o.expectedPower(scenario.load),
	}
}

// adequacyChart is what can be shown without a schedule.
func (o outcome) adequacyChart() chart.Chart {
	capacity := o.expectedPower(func(sc scenario, t int) float64 {
		return totalOf(sc.System.Units, func(u referencemodel.Unit) float64 { return u.Curve(t).Max() }) +
			totalOf(sc.System.Renewables, func(r referencemodel.Renewable) float64 { return r.Max.At(t) })
	})
	return chart.Chart{Title: "Load and installed capacity", Note: o.expectation(), X: o.x, Quantity: "Power", Unit: o.power,
		Series: []chart.Series{{Name: "Load", Style: chart.Stacked, Colour: chart.PaleBlue, Values: o.expectedPower(scenario.fixedLoad)}, {Name: "Installed capacity", Style: chart.Dashed, Colour: chart.Ink, Values: capacity}}}
}
