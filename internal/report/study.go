package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/referencemodel"
)

// A Plot is one quantity against another, as lines through points.
type Plot struct {
	Title, XLabel, YLabel string
	// Categories, if any, name the positions 0, 1, 2... of an axis that is not numeric.
	Categories []string
	Lines      []Line
}

// A Line is a named series of a [Plot].
type Line struct {
	Name   string
	Points []Point
}

// A Point is a place in a [Plot].
type Point struct{ X, Y float64 }

// Add adds a point to the line of that name.
func (p *Plot) Add(name string, point Point) {
	i := slices.IndexFunc(p.Lines, func(l Line) bool { return l.Name == name })
	if i < 0 {
		i, p.Lines = len(p.Lines), append(p.Lines, Line{Name: name})
	}
	p.Lines[i].Points = append(p.Lines[i].Points, point)
}

// WriteSVG writes the plot as a file of its own.
func (p Plot) WriteSVG(w io.Writer) error {
	_, err := io.WriteString(w, string(p.chart().draw().SVG)+"\n")
	return err
}

func (p Plot) chart() chart {
	const maxLines = 40
	var xs []float64
	for _, line := range p.Lines {
		for _, point := range line.Points {
			xs = append(xs, point.X)
		}
	}
	xs = spread(slices.Compact(slices.Sorted(slices.Values(xs))), maxChartColumns)
	x := axis{title: p.XLabel, ticks: p.Categories}
	if p.Categories == nil {
		x.positions, x.ticks = xs, tabulate(len(xs), func(i int) string { return number(xs[i]) })
	} else {
		xs = tabulate(len(p.Categories), func(i int) float64 { return float64(i) })
	}
	x.names = tabulate(len(x.ticks), func(i int) string { return p.XLabel + ": " + x.ticks[i] })

	ch := chart{title: p.YLabel, x: x, quantity: p.YLabel}
	for i, line := range first(p.Lines, maxLines) {
		values := slices.Repeat([]float64{math.NaN()}, len(xs))
		for _, point := range line.Points {
			if column, found := slices.BinarySearch(xs, point.X); found {
				values[column] = point.Y
			}
		}
		ch.series = append(ch.series, series{line.Name, dotted, nthColour(i), values})
	}
	if len(p.Lines) > maxLines {
		ch.note = fmt.Sprintf("The first %d of %s.", maxLines, plural(len(p.Lines), "line"))
	}
	return ch
}

// A Sweep is the outcome of a study.
type Sweep struct {
	Plot                Plot
	Parameters, Columns []string
	Rows                [][]string // the parameters' values, then the columns'
	Runs                int

	Failures, Warnings []string
	Kept               []referencemodel.Defect
	Sources            []referencemodel.Source
}

// Study returns the page of a study.
func Study(s Sweep, run Run) *Page {
	p := &Page{kind: "study", title: cmp.Or(s.Plot.Title, titleOf(s.Sources)), run: run, sources: s.Sources,
		findings: s.Failures, warnings: slices.Clone(s.Warnings)}
	p.warnKept(s.Kept)
	p.facts = []Fact{{"Rows", count(len(s.Rows))}, {"Runs", count(s.Runs)}, {"Failed runs", count(len(s.Failures))}}
	headings := slices.Concat(s.Parameters, s.Columns)
	t := newTable("Table", len(s.Parameters), tabulate(len(headings), func(i int) string { return strings.ReplaceAll(headings[i], "_", " ") })...)
	for _, row := range s.Rows {
		t.add(row...)
	}
	var figures []figure
	if len(s.Plot.Lines) > 0 {
		figures = append(figures, s.Plot.chart())
	}
	p.add("Results", figures, t)
	return p
}
