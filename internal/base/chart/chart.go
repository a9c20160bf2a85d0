// Package chart draws line charts, bars and heatmaps as SVG that needs no other file, and words their numbers.
package chart

import (
	"html/template"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/vector"
)

// A Chart shows a few series against one axis.
type Chart struct {
	Title, Note    string
	X              Axis
	Quantity, Unit string
	Series         []Series
}

// A Series has a value for each column; NaN leaves a hole.
type Series struct {
	Name   string
	Style  style
	Colour Colour
	Values []float64
}

type style int8

// The ways to draw a series.
const (
	Stacked style = iota // an area on top of those before it, or below them where it is negative
	Solid
	Dashed
	dotted // markers joined by straight lines, for columns that are points rather than periods
)

// The size of a chart.
const (
	MaxChartColumns = 800 // about one to a pixel
	chartHeight     = 260.0
)

// Draw implements [Figure].
func (ch Chart) Draw() Drawing {
	x, length, binNote := ch.X.fit(MaxChartColumns)
	all := slices.Clone(ch.Series)
	for i := range all {
		all[i].Values = vector.Binned(all[i].Values, length)
	}
	bases, tops := stack(all, len(x.Ticks))
	y := newScale(vector.Extremes(slices.Concat(slices.Concat(bases...), slices.Concat(tops...))))
	ticks, labels := y.ticks()

	var c canvas
	left := 32 + textWidth(labels...)
	plot := box{left, drawLegend(&c, left, all), figureWidth - rightMargin - left, chartHeight}
	height := func(value float64) float64 { return plot.bottom() - plot.Height*y.fraction(value) }
	for i, tick := range ticks {
		c.line(plot.X, height(tick), plot.right(), height(tick), gridLine)
		c.text(plot.X-6, height(tick), fromRight, labels[i])
	}
	c.upright(plot, Titled(ch.Quantity, ch.Unit))

	data := &hover{Box: plot, Columns: clipAll(x.Names), Unit: ch.Unit, Missing: "none"}
	if x.Positions != nil {
		data.Centres = x.centres(plot)
	}
	for i, s := range all {
		heights := func(values []float64) []float64 {
			return vector.Tabulate(len(values), func(t int) float64 { return height(values[t]) })
		}
		if s.Style == dotted {
			s.drawPoints(&c, x.centres(plot), heights(tops[i]))
		} else {
			s.drawSteps(&c, plot, heights(bases[i]), heights(tops[i]))
		}
		data.Rows = append(data.Rows, HoverRow{Clip(s.Name, MaxNameLength), s.Colour.String(), s.Values})
	}
	x.draw(&c, plot)
	return Drawing{ch.Title, Sentences(ch.Note, binNote), c.finish(ch.Title, plot.bottom()+axisHeight), data}
}

// stack returns where each series starts and ends in each column. A line has no start.
func stack(all []Series, columns int) (bases, tops [][]float64) {
	above, below := make([]float64, columns), make([]float64, columns)
	for _, s := range all {
		if s.Style != Stacked {
			bases, tops = append(bases, nil), append(tops, s.Values)
			continue
		}
		base, top := make([]float64, columns), make([]float64, columns)
		for t, value := range s.Values {
			pile := above
			if value < 0 {
				pile = below
			}
			base[t] = pile[t]
			if vector.Finite(value) {
				pile[t] += value
			}
			top[t] = pile[t]
		}
		bases, tops = append(bases, base), append(tops, top)
	}
	return bases, tops
}

// drawSteps takes heights in pixels.
func (s Series) drawSteps(c *canvas, plot box, base, top []float64) {
	width := plot.Width / float64(len(top))
	edge := func(t int) string { return pixels(plot.X + float64(t)*width) }
	var path strings.Builder
	for t, y := range top {
		joined := t > 0 && vector.Finite(top[t-1])
		switch {
		case !vector.Finite(y):
		case joined:
			path.WriteString("V" + pixels(y) + "H" + edge(t+1))
		default:
			path.WriteString("M" + edge(t) + " " + pixels(y) + "H" + edge(t+1))
		}
	}
	if s.Style != Stacked {
		s.drawLine(c, path.String())
		return
	}
	for t, y := range slices.Backward(base) {
		path.WriteString("V" + pixels(y) + "H" + edge(t))
	}
	c.printf(`<path d="%sZ" fill="%s"/>`, path.String(), s.Colour)
}

func (s Series) drawLine(c *canvas, path string) {
	dashes := ""
	if s.Style == Dashed {
		dashes = ` stroke-dasharray="5 3"`
	}
	c.printf(`<path d="%s" fill="none" stroke="%s" stroke-width="1.8"%s/>`, path, s.Colour, dashes)
}

// drawPoints takes places in pixels, and passes over missing values.
func (s Series) drawPoints(c *canvas, xs, ys []float64) {
	var points []string
	for i, y := range ys {
		if vector.Finite(y) {
			points = append(points, pixels(xs[i])+" "+pixels(y))
		}
	}
	if len(points) > 0 {
		s.drawLine(c, "M"+strings.Join(points, "L"))
		c.printf(`<path d="M%sh.1" stroke="%s" stroke-width="6" stroke-linecap="round"/>`, strings.Join(points, "h.1M"), s.Colour)
	}
}

// drawLegend fills lines above the plot, and returns where the plot can start.
func drawLegend(c *canvas, left float64, all []Series) float64 {
	const swatch, gap = 18.0, 14.0
	x, y := left, lineHeight/2+2
	if len(all) == 1 && all[0].Name == "" {
		return y
	}
	for _, s := range all {
		name := Clip(s.Name, 2*MaxLabelLength)
		width := swatch + 5 + textWidth(name)
		if x > left && x+width > figureWidth {
			x, y = left, y+lineHeight
		}
		if s.Style == Stacked {
			c.rect(box{x, y - 6, swatch, 12}, s.Colour)
		} else {
			s.drawLine(c, "M"+pixels(x)+" "+pixels(y)+"h"+pixels(swatch))
		}
		c.text(x+swatch+5, y, fromLeft, name)
		x += width + gap
	}
	return y + lineHeight + 2
}

// A Figure is something that can be drawn.
type Figure interface{ Draw() Drawing }

// A Drawing is a figure as the page shows it.
type Drawing struct {
	Title, Note string
	SVG         template.HTML
	Hover       *hover
}
