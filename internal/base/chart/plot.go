package chart

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/vector"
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
	_, err := io.WriteString(w, string(p.Chart().Draw().SVG)+"\n")
	return err
}

// Chart returns the plot as a figure.
func (p Plot) Chart() Chart {
	const maxLines = 40
	var xs []float64
	for _, line := range p.Lines {
		for _, point := range line.Points {
			xs = append(xs, point.X)
		}
	}
	xs = vector.Spread(slices.Compact(slices.Sorted(slices.Values(xs))), MaxChartColumns)
	x := Axis{Title: p.XLabel, Ticks: p.Categories}
	if p.Categories == nil {
		x.Positions, x.Ticks = xs, vector.Tabulate(len(xs), func(i int) string { return Number(xs[i]) })
	} else {
		xs = vector.Tabulate(len(p.Categories), func(i int) float64 { return float64(i) })
	}
	x.Names = vector.Tabulate(len(x.Ticks), func(i int) string { return p.XLabel + ": " + x.Ticks[i] })

	ch := Chart{Title: p.YLabel, X: x, Quantity: p.YLabel}
	for i, line := range vector.First(p.Lines, maxLines) {
		values := slices.Repeat([]float64{math.NaN()}, len(xs))
		for _, point := range line.Points {
			if column, found := slices.BinarySearch(xs, point.X); found {
				values[column] = point.Y
			}
		}
		ch.Series = append(ch.Series, Series{line.Name, dotted, NthColour(i), values})
	}
	if len(p.Lines) > maxLines {
		ch.Note = fmt.Sprintf("The first %d of %s.", maxLines, Plural(len(p.Lines), "line"))
	}
	return ch
}
