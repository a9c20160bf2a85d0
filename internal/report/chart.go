package report

import (
	"slices"
	"strings"
)

// A chart shows a few series against one axis.
type chart struct {
	title, note    string
	x              axis
	quantity, unit string
	series         []series
}

// A series has a value for each column; NaN leaves a hole.
type series struct {
	name   string
	style  style
	colour colour
	values []float64
}

type style int8

const (
	stacked style = iota // an area on top of those before it, or below them where it is negative
	solid
	dashed
	dotted // markers joined by straight lines, for columns that are points rather than periods
)

const (
	maxChartColumns = 800 // about one to a pixel
	chartHeight     = 260.0
)

func (ch chart) draw() drawing {
	x, length, binNote := ch.x.fit(maxChartColumns)
	all := slices.Clone(ch.series)
	for i := range all {
		all[i].values = binned(all[i].values, length)
	}
	bases, tops := stack(all, len(x.ticks))
	y := newScale(extremes(slices.Concat(slices.Concat(bases...), slices.Concat(tops...))))
	ticks, labels := y.ticks()

	var c canvas
	left := 32 + textWidth(labels...)
	plot := box{left, drawLegend(&c, left, all), figureWidth - rightMargin - left, chartHeight}
	height := func(value float64) float64 { return plot.bottom() - plot.Height*y.fraction(value) }
	for i, tick := range ticks {
		c.line(plot.X, height(tick), plot.right(), height(tick), gridLine)
		c.text(plot.X-6, height(tick), fromRight, labels[i])
	}
	c.upright(plot, titled(ch.quantity, ch.unit))

	data := &hover{Box: plot, Columns: clipAll(x.names), Unit: ch.unit, Missing: "none"}
	if x.positions != nil {
		data.Centres = x.centres(plot)
	}
	for i, s := range all {
		heights := func(values []float64) []float64 {
			return tabulate(len(values), func(t int) float64 { return height(values[t]) })
		}
		if s.style == dotted {
			s.drawPoints(&c, x.centres(plot), heights(tops[i]))
		} else {
			s.drawSteps(&c, plot, heights(bases[i]), heights(tops[i]))
		}
		data.Rows = append(data.Rows, hoverRow{clip(s.name, maxNameLength), s.colour.String(), s.values})
	}
	x.draw(&c, plot)
	return drawing{ch.title, sentences(ch.note, binNote), c.finish(ch.title, plot.bottom()+axisHeight), data}
}

// stack returns where each series starts and ends in each column. A line has no start.
func stack(all []series, columns int) (bases, tops [][]float64) {
	above, below := make([]float64, columns), make([]float64, columns)
	for _, s := range all {
		if s.style != stacked {
			bases, tops = append(bases, nil), append(tops, s.values)
			continue
		}
		base, top := make([]float64, columns), make([]float64, columns)
		for t, value := range s.values {
			pile := above
			if value < 0 {
				pile = below
			}
			base[t] = pile[t]
			if finite(value) {
				pile[t] += value
			}
			top[t] = pile[t]
		}
		bases, tops = append(bases, base), append(tops, top)
	}
	return bases, tops
}

// drawSteps takes heights in pixels.
func (s series) drawSteps(c *canvas, plot box, base, top []float64) {
	width := plot.Width / float64(len(top))
	edge := func(t int) string { return pixels(plot.X + float64(t)*width) }
	var path strings.Builder
	for t, y := range top {
		joined := t > 0 && finite(top[t-1])
		switch {
		case !finite(y):
		case joined:
			path.WriteString("V" + pixels(y) + "H" + edge(t+1))
		default:
			path.WriteString("M" + edge(t) + " " + pixels(y) + "H" + edge(t+1))
		}
	}
	if s.style != stacked {
		s.drawLine(c, path.String())
		return
	}
	for t, y := range slices.Backward(base) {
		path.WriteString("V" + pixels(y) + "H" + edge(t))
	}
	c.printf(`<path d="%sZ" fill="%s"/>`, path.String(), s.colour)
}

func (s series) drawLine(c *canvas, path string) {
	dashes := ""
	if s.style == dashed {
		dashes = ` stroke-dasharray="5 3"`
	}
	c.printf(`<path d="%s" fill="none" stroke="%s" stroke-width="1.8"%s/>`, path, s.colour, dashes)
}

// drawPoints takes places in pixels, and passes over missing values.
func (s series) drawPoints(c *canvas, xs, ys []float64) {
	var points []string
	for i, y := range ys {
		if finite(y) {
			points = append(points, pixels(xs[i])+" "+pixels(y))
		}
	}
	if len(points) > 0 {
		s.drawLine(c, "M"+strings.Join(points, "L"))
		c.printf(`<path d="M%sh.1" stroke="%s" stroke-width="6" stroke-linecap="round"/>`, strings.Join(points, "h.1M"), s.colour)
	}
}

// drawLegend fills lines above the plot, and returns where the plot can start.
func drawLegend(c *canvas, left float64, all []series) float64 {
	const swatch, gap = 18.0, 14.0
	x, y := left, lineHeight/2+2
	if len(all) == 1 && all[0].name == "" {
		return y
	}
	for _, s := range all {
		name := clip(s.name, 2*maxLabelLength)
		width := swatch + 5 + textWidth(name)
		if x > left && x+width > figureWidth {
			x, y = left, y+lineHeight
		}
		if s.style == stacked {
			c.rect(box{x, y - 6, swatch, 12}, s.colour)
		} else {
			s.drawLine(c, "M"+pixels(x)+" "+pixels(y)+"h"+pixels(swatch))
		}
		c.text(x+swatch+5, y, fromLeft, name)
		x += width + gap
	}
	return y + lineHeight + 2
}
