package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/study"
)

// Study returns the page of a study.
func Study(r *study.Result, run Run) *Page { return plottedStudy(r, r.Chart(), run) }

func plottedStudy(r *study.Result, plot chart.Plot, run Run) *Page {
	p := &Page{kind: "study", title: cmp.Or(r.Title, titleOf(r.Sources)), run: run, sources: r.Sources,
		findings: slices.Concat(r.Failures, r.Notes), warnings: slices.Clone(r.Warnings)}
	p.warnKept(r.Kept)
	p.facts = []Fact{{"Rows", chart.Count(len(r.Rows))}, {"Runs", chart.Count(r.Runs)}, {"Failed runs", chart.Count(len(r.Failures))}}
	headings := slices.Clone(r.Parameters)
	for _, c := range r.Columns {
		headings = append(headings, c.Name)
	}
	t := newTable("Table", len(r.Parameters), vector.Tabulate(len(headings), func(i int) string { return strings.ReplaceAll(headings[i], "_", " ") })...)
	for _, row := range r.Rows {
		t.add(row.Cells(r.Columns)...)
	}
	var figures []chart.Figure
	if len(plot.Lines) > 0 {
		figures = append(figures, plot.Chart())
	}
	p.add("Results", figures, t)
	if headings, rows := r.ByScenario(); headings != nil {
		each := newTable("Saving (%) under each realised scenario", len(r.Parameters), headings...)
		for _, cells := range rows {
			each.add(cells...)
		}
		p.add("Scenarios", nil, each)
	}
	return p
}
