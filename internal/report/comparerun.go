package report

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/eca-solver/eca/internal/ames/compare"
	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
)

// ComparedRun returns the page that judges all the calls in a folder.
func ComparedRun(r *compare.Run, run Run) *Page {
	p := &Page{kind: "compare", title: filepath.Base(r.Folder), run: run, warnings: r.Notes, facts: []Fact{{"Calls", chart.Count(len(r.Calls))}}}
	for i, verdict := range []compare.Verdict{compare.Identical, compare.EqualCost, compare.Different, compare.Unanswered, compare.Unreadable} {
		if n := r.Count(verdict); n > 0 || verdict == compare.Different {
			p.facts = append(p.facts, Fact{[]string{"Identical", "Of equal cost", "Different", "No answer", "Not judged"}[i], chart.Count(n)})
		}
	}
	for _, row := range r.Summary() {
		p.findings = append(p.findings, row.Label+": "+row.Value)
	}
	x, unit := chart.Axis{Title: "Call"}, ""
	for i, call := range r.Calls {
		x.Ticks, x.Names = append(x.Ticks, strconv.Itoa(i+1)), append(x.Names, chart.Clip(call.Name, chart.MaxNameLength))
		unit = cmp.Or(unit, call.PowerUnit)
	}
	each := func(name string, colour chart.Colour, value func(*compare.Call) float64) chart.Series {
		return chart.Series{Name: name, Style: chart.Solid, Colour: colour, Values: vector.Tabulate(len(r.Calls), func(i int) float64 { return value(&r.Calls[i]) })}
	}
	figure := func(title, quantity, unit string, series ...chart.Series) []chart.Figure {
		series = slices.DeleteFunc(series, func(s chart.Series) bool { return !slices.ContainsFunc(s.Values, vector.Finite) })
		if len(series) == 0 {
			return nil
		}
		return []chart.Figure{chart.Chart{Title: title, X: x, Quantity: quantity, Unit: unit, Series: series}}
	}
	m := measuresOf(unit)
	p.add("Differences", slices.Concat(
		figure("Cost: legacy less eca", "Cost", "$", each("Difference", chart.Orange, (*compare.Call).ExtraCost)),
		figure("Dispatch: the largest difference", "Power", m.power, each("Difference", chart.Blue, func(c *compare.Call) float64 { return sizeIn(c, c.Power) })),
		figure("Prices: the largest difference", "Price", m.price, each("Difference", chart.Purple, func(c *compare.Call) float64 { return sizeIn(c, c.Price) })),
	), callTable(r.Calls))
	p.add("Times", figure("Time of each call", "Time", "s",
		each("Legacy", chart.Orange, func(c *compare.Call) float64 { return orNaN(c.LegacySeconds) }),
		each("eca", chart.Blue, func(c *compare.Call) float64 { return orNaN(c.EcaSeconds) })))
	return p
}

// sizeIn leaves a hole for a call in which nothing was compared.
func sizeIn(c *compare.Call, d *compare.Difference) float64 {
	if c.EcaCost == nil {
		return math.NaN()
	}
	return d.Size()
}

func orNaN(x *float64) float64 {
	if x == nil {
		return math.NaN()
	}
	return *x
}

// callTable puts the calls that differ first, as a long table is cut.
func callTable(calls []compare.Call) table {
	t := newTable("Calls", 3, "Call", "Verdict", "Reason", "eca ($)", "Legacy ($)", "eca (s)", "Legacy (s)")
	number := func(x *float64) string {
		if x == nil {
			return "–"
		}
		return chart.Fixed(*x, 2)
	}
	for _, verdict := range []compare.Verdict{compare.Different, compare.Unanswered, compare.Unreadable, compare.EqualCost, compare.Identical} {
		for _, c := range calls {
			if c.Verdict == verdict {
				t.add(c.Name, string(c.Verdict), c.Why(), number(c.EcaCost), number(c.LegacyCost), number(c.EcaSeconds), number(c.LegacySeconds))
			}
		}
	}
	return t
}
