package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/ames/compare"
	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/referencemodel"
)

// Comparison returns the page that sets a legacy answer, from the given file, beside ours.
func Comparison(f *compare.Findings, legacyFile referencemodel.Source, run Run) *Page {
	p := casePage("compare", f.Case, run)
	p.sources = append(slices.Clip(p.sources), legacyFile)
	p.findings = append([]string{fmt.Sprintf("%s: %s", f.Verdict, f.Reason)}, f.Notes...)
	if f.Both != nil {
		p.findings = append([]string{"under --model legacy it is " + f.Both.Reproduction(), "the legacy defects cost " + f.Both.Cost}, p.findings...)
	}
	for _, violation := range f.Violations {
		p.findings = append(p.findings, "the legacy answer breaks a constraint: "+violation)
	}
	p.facts = []Fact{{"Verdict", string(f.Verdict)}, {"eca's cost", costOf(f.Ours)}}
	if f.Legacy != nil {
		p.facts = append(p.facts, Fact{"Legacy's cost in this model", costOf(f.Legacy)})
	}
	if f.Reported != nil {
		p.facts = append(p.facts, Fact{"The file states", money(*f.Reported)})
	}

	ours := newOutcome(f.Case, f.Ours)
	p.add("Differences", differenceMaps(f.Differences, ours), differenceTable(f.Differences, ours))
	p.addSideBySide(f.Case, answer{"eca", f.Ours}, answer{"Legacy", f.Legacy})
	return p
}

// DefectCosts returns the page of what each legacy defect costs.
func DefectCosts(d *compare.DefectCosts, run Run) *Page {
	p := casePage("compare", d.Case, run)
	p.facts = []Fact{
		{"Legacy model", costOf(d.Legacy)}, {"Documented model", costOf(d.Documented.Result)}, {"Defects that touch it", chart.Count(len(d.Each))},
	}
	added := chart.Bars{Title: "What each defect adds to the optimum"}
	t := newTable("Models", 2, "Mended", "Defect", "Optimum", "Proved gap", "Commitments changed")
	for _, m := range append(slices.Clip(d.Each), d.Documented) {
		info, _ := m.Defect.Info()
		name, gap, switched := cmp.Or(string(m.Defect), "all"), "–", "–"
		if cost, ok := d.Cost(m); ok {
			added.Bars = append(added.Bars, chart.Bar{Name: name, Label: money(cost), Value: cost, Colour: chart.Orange})
			gap, switched = percent(m.Result.Gap), chart.Count(m.Switched)
		}
		t.add(name, cmp.Or(m.Refusal, info.Effect, "the documented model"), costOf(m.Result), gap, switched)
	}
	var figures []chart.Figure
	if len(added.Bars) > 1 {
		figures = append(figures, added)
	}
	p.add("Defects", figures, t)
	p.addSideBySide(d.Case, answer{"Documented", d.Documented.Result}, answer{"Legacy", d.Legacy})
	return p
}

func costOf(r *referencemodel.Result) string {
	switch {
	case r == nil:
		return "refused"
	case r.Status == referencemodel.Infeasible:
		return string(r.Status)
	}
	return money(r.Objective)
}

// An answer is one side of a comparison. Its result may be nil.
type answer struct {
	name   string
	result *referencemodel.Result
}

// addSideBySide shows the answers that have a schedule.
func (p *Page) addSideBySide(c *referencemodel.Case, answers ...answer) {
	answers = slices.DeleteFunc(answers, func(a answer) bool { return a.result == nil || a.result.Status == referencemodel.Infeasible })
	if len(answers) == 0 {
		return
	}
	var dispatch []chart.Figure
	headings := []string{"Type"}
	for _, a := range answers {
		headings = append(headings, a.name+" ($)")
		// Another model of the same data can have other resources, such as storage, but the same units and load.
		o := newOutcome(c, a.result)
		ch := o.balance(o.units()).chart(o.x, o.measures, o.expectation())
		ch.Title = a.name + ": dispatch against load and committed capacity"
		dispatch = append(dispatch, ch)
	}
	costs := newTable("Costs by type", 1, headings...)
	for i, kind := range costAmounts(referencemodel.Costs{}) {
		values := vector.Tabulate(len(answers), func(a int) float64 { return costAmounts(answers[a].result.Costs)[i].value })
		if !vector.AllZero(values) {
			costs.add(append([]string{kind.name}, vector.Tabulate(len(values), func(a int) string { return chart.Fixed(values[a], 2) })...)...)
		}
	}
	p.add("Dispatch", dispatch)
	p.add("Costs", nil, costs)
}

// differenceMaps has a figure for each quantity, with a row for each name that differs.
func differenceMaps(differences []compare.Difference, o outcome) (figures []chart.Figure) {
	for _, kind := range []struct {
		quantity compare.Quantity
		title    string
		unit     string
		factor   float64
	}{
		{compare.Commitment, "Commitment: 1 where only legacy has a unit on, −1 where only eca has", "", 1},
		{compare.Power, "Power: legacy less eca", o.power, o.scale},
		{compare.Price, "Prices: legacy less eca", o.price, o.shownPrice(1)},
	} {
		h := chart.Heatmap{Title: kind.title, X: o.x, Unit: kind.unit, Missing: "no difference", Key: chart.Titled("Difference", kind.unit), Colours: chart.Opposed()}
		for _, d := range differences {
			if d.Quantity != kind.quantity {
				continue
			}
			if len(h.Rows) == 0 || h.Rows[len(h.Rows)-1].Name != d.Name {
				h.Rows = append(h.Rows, chart.HeatRow{Name: d.Name, Values: slices.Repeat([]float64{math.NaN()}, o.system.Periods)})
			}
			excess := kind.factor * (d.Legacy - d.Ours)
			h.Rows[len(h.Rows)-1].Values[d.Period-1] = excess
			h.High = max(h.High, math.Abs(excess))
		}
		if h.Low = -h.High; len(h.Rows) > maxPriceRows {
			h.Note = fmt.Sprintf("An even sample of %d from the %s that differ.", maxPriceRows, chart.Count(len(h.Rows)))
			h.Rows = vector.Spread(h.Rows, maxPriceRows)
		}
		if len(h.Rows) > 0 {
			figures = append(figures, h)
		}
	}
	return figures
}

func differenceTable(differences []compare.Difference, o outcome) table {
	t := newTable("Values that differ, as the files have them", 2, "Quantity", "Name", o.x.Title, "Legacy", "eca")
	for _, d := range differences {
		t.add(string(d.Quantity), d.Name, chart.Count(d.Period), chart.Fixed(d.Legacy, 4), chart.Fixed(d.Ours, 4))
	}
	return t
}
