package report

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/eca-solver/eca/internal/analysis/changes"
	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
)

// Changes returns the page of what differs between two results.
func Changes(r *changes.Report, run Run) *Page {
	p := &Page{kind: "compare", title: filepath.Base(r.A.Path) + " and " + filepath.Base(r.B.Path), run: run, facts: []Fact{{"Verdict", r.Verdict()}}}
	p.findings = []string{"A: " + r.A.Describe(), "B: " + r.B.Describe()}
	if r.A.Note != "" {
		p.warnings = []string{r.A.Note}
	}
	const mostSections = 10 // as in a simulation; a stochastic case has five for each scenario
	for _, s := range r.Sections {
		if p.findings = append(p.findings, s.Title()+": "+s.Summary()); len(s.Changes) > 0 && len(p.sections) < mostSections {
			p.add(s.Title(), changeMap(s), changeTable(s))
		}
	}
	return p
}

func changeMap(s changes.Section) []chart.Figure {
	if s.Quantity == changes.Cost {
		return nil
	}
	const mostRows = 30
	h := chart.Heatmap{Title: s.Title() + ": B less A", Unit: s.Unit, Missing: "no change", Key: chart.Titled("Change", s.Unit), Colours: chart.Opposed()}
	h.X = chart.Axis{Title: "Period", Names: s.Times, Ticks: vector.Tabulate(len(s.Times), func(t int) string { return strconv.Itoa(t + 1) })}
	column := map[string]int{}
	for t, when := range s.Times {
		column[when] = t
	}
	items := s.ByItem()
	if len(items) > mostRows {
		h.Note = fmt.Sprintf("The %d that changed most, of %s.", mostRows, chart.Count(len(items)))
	}
	for _, item := range vector.First(items, mostRows) {
		row := chart.HeatRow{Name: item[0].Name, Values: slices.Repeat([]float64{math.NaN()}, len(s.Times))}
		for _, c := range item {
			row.Values[column[c.When]], h.High = c.B-c.A, max(h.High, c.Size())
		}
		h.Rows = append(h.Rows, row)
	}
	h.Low = -h.High
	return []chart.Figure{h}
}

func changeTable(s changes.Section) table {
	const mostRows = 200
	t, decimals := newTable(chart.Titled("The largest changes", s.Unit), 2, "Name", "When", "A", "B", "B less A"), 4
	if s.Quantity == changes.Cost || s.Quantity == changes.Commitment {
		decimals = 2
	}
	for _, i := range vector.First(vector.Ranked(len(s.Changes), func(i int) float64 { return s.Changes[i].Size() }), mostRows) {
		c := s.Changes[i]
		t.add(c.Name, c.When, chart.Fixed(c.A, decimals), chart.Fixed(c.B, decimals), chart.Fixed(c.B-c.A, decimals))
	}
	t.omitted = len(s.Changes) - len(t.Rows)
	return t
}
