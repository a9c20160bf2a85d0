package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/ames/compare"
	"github.com/eca-solver/eca/referencemodel"
)

// Comparison returns the page that sets a legacy answer, from the given file, beside ours.
func Comparison(f *compare.Findings, legacyFile referencemodel.Source, run Run) *Page {
	p := casePage("compare", f.Case, run)
	p.sources = append(slices.Clip(p.sources), legacyFile)
	p.findings = append([]string{fmt.Sprintf("%s: %s", f.Verdict, f.Reason)}, f.Notes...)
	if f.UnderLegacy != "" {
		p.findings = append(p.findings, "the verdict under --model legacy is: "+string(f.UnderLegacy))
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
		{"Legacy model", costOf(d.Legacy)}, {"Documented model", costOf(d.Documented.Result)}, {"Defects that touch it", count(len(d.Each))},
	}
	added := bars{title: "What each defect adds to the optimum"}
	t := newTable("Models", 2, "Mended", "Defect", "Optimum", "Proved gap", "Commitments changed")
	for _, m := range append(slices.Clip(d.Each), d.Documented) {
		info, _ := m.Defect.Info()
		name, gap, switched := cmp.Or(string(m.Defect), "all"), "–", "–"
		if cost, ok := d.Cost(m); ok {
			added.bars = append(added.bars, bar{name: name, label: money(cost), value: cost, colour: orange})
			gap, switched = percent(m.Result.Gap), count(m.Switched)
		}
		t.add(name, cmp.Or(m.Refusal, info.Effect, "the documented model"), costOf(m.Result), gap, switched)
	}
	var figures []figure
	if len(added.bars) > 1 {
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
	var dispatch []figure
	headings := []string{"Type"}
	for _, a := range answers {
		headings = append(headings, a.name+" ($)")
		// Another model of the same data can have other resources, such as storage, but the same units and load.
		o := newOutcome(c, a.result)
		ch := o.dispatchChart(o.units())
		ch.title = a.name + ": dispatch against load and committed capacity"
		dispatch = append(dispatch, ch)
	}
	costs := newTable("Costs by type", 1, headings...)
	for i, kind := range costAmounts(referencemodel.Costs{}) {
		values := tabulate(len(answers), func(a int) float64 { return costAmounts(answers[a].result.Costs)[i].value })
		if !allZero(values) {
			costs.add(append([]string{kind.name}, tabulate(len(values), func(a int) string { return fixed(values[a], 2) })...)...)
		}
	}
	p.add("Dispatch", dispatch)
	p.add("Costs", nil, costs)
}

// differenceMaps has a figure for each quantity, with a row for each name that differs.
func differenceMaps(differences []compare.Difference, o outcome) (figures []figure) {
	for _, kind := range []struct {
		quantity compare.Quantity
		title    string
		unit     string
		factor   float64
	}{
		{compare.Commitment, "Commitment: 1 where only legacy has a unit on, −1 where only eca has", "", 1},
		{compare.Power, "Power: legacy less eca", o.power, 1},
		{compare.Price, "Prices: legacy less eca", o.price, 1 / periodHours(o.system)},
	} {
		h := heatmap{title: kind.title, x: o.x, unit: kind.unit, missing: "no difference", key: titled("Difference", kind.unit), colours: opposed()}
		for _, d := range differences {
			if d.Quantity != kind.quantity {
				continue
			}
			if len(h.rows) == 0 || h.rows[len(h.rows)-1].name != d.Name {
				h.rows = append(h.rows, heatRow{name: d.Name, values: slices.Repeat([]float64{math.NaN()}, o.system.Periods)})
			}
			excess := kind.factor * (d.Legacy - d.Ours)
			h.rows[len(h.rows)-1].values[d.Period-1] = excess
			h.high = max(h.high, math.Abs(excess))
		}
		if h.low = -h.high; len(h.rows) > maxPriceRows {
			h.note = fmt.Sprintf("An even sample of %d from the %s that differ.", maxPriceRows, count(len(h.rows)))
			h.rows = spread(h.rows, maxPriceRows)
		}
		if len(h.rows) > 0 {
			figures = append(figures, h)
		}
	}
	return figures
}

func differenceTable(differences []compare.Difference, o outcome) table {
	t := newTable("Values that differ, as the files have them", 2, "Quantity", "Name", o.x.title, "Legacy", "eca")
	for _, d := range differences {
		t.add(string(d.Quantity), d.Name, count(d.Period), fixed(d.Legacy, 4), fixed(d.Ours, 4))
	}
	return t
}
