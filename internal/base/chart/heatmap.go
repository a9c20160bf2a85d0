package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/vector"
)

// A Heatmap shows many series against one axis, each as a row of coloured cells.
type Heatmap struct {
	Title, Note string
	X           Axis
	Rows        []HeatRow // at most maxHeatRows
	Unit        string    // of the values
	Missing     string    // what a value of NaN means

	Key       string // what the colours show
	Colours   Ramp
	Low, High float64 // the shades at the two ends of the Ramp
}

// A HeatRow is one series of a [Heatmap].
type HeatRow struct {
	Name   string
	Detail string // added to the name on hover
	Values []float64
	Shades []float64 // what decides the colours, if not the values
	Marked []bool    // cells that get a dot
}

// The bounds of a heatmap.
const (
	MaxHeatRows = 1200
	// maxHeatCells bounds a heatmap at about 1.3 MB.
	maxHeatCells = 60_000
	// MaxNamedRows is how many rows fit with a name beside each.
	MaxNamedRows = 80
	shadeLevels  = 24
)

// Draw implements [Figure].
func (h Heatmap) Draw() Drawing {
	x, length, binNote := h.X.fit(min(MaxChartColumns, maxHeatCells/len(h.Rows)))
	names := vector.Tabulate(len(h.Rows), func(i int) string { return Clip(h.Rows[i].Name, MaxLabelLength) })
	left := max(56, 12+textWidth(names...))
	rows := float64(len(h.Rows))
	rowHeight := min(max(math.Floor(480/rows), 13), 22)
	if len(h.Rows) > MaxNamedRows {
		rowHeight = max(1, math.Floor(720/rows))
	}
	plot := box{left, 34, figureWidth - rightMargin - left, rows * rowHeight}
	columnWidth := plot.Width / float64(len(x.Ticks))

	var c canvas
	h.drawKey(&c, left)
	c.rect(plot, blank)
	data := &hover{Box: plot, Columns: clipAll(x.Names), Unit: h.Unit, Grid: true, Missing: h.Missing}
	var paths [shadeLevels]strings.Builder
	for i, row := range h.Rows {
		values := vector.Binned(row.Values, length)
		shades := values
		if row.Shades != nil {
			shades = vector.Binned(row.Shades, length)
		}
		h.addRuns(&paths, i, shades)
		data.Rows = append(data.Rows, HoverRow{Name: Titled(Clip(row.Name, MaxNameLength), row.Detail), Values: values})
	}
	// In these coordinates a cell is a stroke one unit long and wide, which takes few bytes.
	c.printf(`<g transform="translate(%s %s) scale(%.5g %g)" shape-rendering="crispEdges">`,
		pixels(plot.X), pixels(plot.Y+rowHeight/2), columnWidth, rowHeight)
	for level := range paths {
		if paths[level].Len() > 0 {
			c.printf(`<path d="%s" stroke="%s"/>`, paths[level].String(), h.levelColour(level))
		}
	}
	c.printf(`</g>`)

	nameEvery := int(math.Ceil(13 / rowHeight))
	if nameEvery > 1 {
		nameEvery *= 2
		binNote = Sentences(binNote, fmt.Sprintf("One row in %d is named; point at any to see its name.", nameEvery))
	}
	for i, row := range h.Rows {
		y := plot.Y + float64(i)*rowHeight
		if i%nameEvery == 0 {
			c.text(plot.X-6, y+rowHeight/2, fromRight, names[i])
		}
		if nameEvery == 1 && i > 0 {
			c.line(plot.X, y, plot.right(), y, 0xffffff)
		}
		drawMarks(&c, row.Marked, length, box{plot.X, y, columnWidth, rowHeight})
	}
	x.draw(&c, plot)
	return Drawing{h.Title, Sentences(h.Note, binNote), c.finish(h.Title, plot.bottom()+axisHeight), data}
}

// addRuns adds one stroke for each run of cells of the same colour.
func (h Heatmap) addRuns(paths *[shadeLevels]strings.Builder, row int, shades []float64) {
	for start, end := 0, 0; start < len(shades); start = end {
		level := h.level(shades[start])
		for end < len(shades) && h.level(shades[end]) == level {
			end++
		}
		if level >= 0 {
			fmt.Fprintf(&paths[level], "M%d %dh%d", start, row, end-start)
		}
	}
}

// level is negative for a missing value.
func (h Heatmap) level(shade float64) int {
	switch {
	case !vector.Finite(shade):
		return -1
	case h.High <= h.Low:
		return shadeLevels / 2
	}
	return int(min(max((shade-h.Low)/(h.High-h.Low)*shadeLevels, 0), shadeLevels-1))
}

func (h Heatmap) levelColour(level int) Colour {
	return h.Colours.At(float64(level) / (shadeLevels - 1))
}

func (h Heatmap) drawKey(c *canvas, x float64) {
	const y, cellWidth = 12.0, 7.0
	from := h.Key + ":  " + Number(h.Low)
	x += textWidth(from)
	c.text(x, y, fromRight, from)
	x += 6
	for level := range shadeLevels {
		c.rect(box{x, y - 6, cellWidth + 0.5, 12}, h.levelColour(level))
		x += cellWidth
	}
	c.text(x+6, y, fromLeft, Number(h.High))
	if h.Missing != "" {
		x += 30 + textWidth(Number(h.High))
		c.rect(box{x - 1, y - 7, 20, 14}, rule)
		c.rect(box{x, y - 6, 18, 12}, blank)
		c.text(x+24, y, fromLeft, h.Missing)
	}
}

// drawMarks puts a dot in each column that holds a marked cell, given the box of the row's first column.
func drawMarks(c *canvas, marked []bool, length int, cell box) {
	var path strings.Builder
	for run := range slices.Chunk(marked, length) {
		if slices.Contains(run, true) {
			path.WriteString("M" + pixels(cell.X+cell.Width/2) + " " + pixels(cell.Y+cell.Height/2) + "h.1")
		}
		cell.X += cell.Width
	}
	if path.Len() > 0 {
		// A white dot with a dark rim shows on every shade.
		c.printf(`<g stroke-linecap="round"><path d="%[1]s" stroke="%[2]s" stroke-width="7"/>`+
			`<path d="%[1]s" stroke="#fff" stroke-width="5"/></g>`, path.String(), Ink)
	}
}
