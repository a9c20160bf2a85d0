package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A heatmap shows many series against one axis, each as a row of coloured cells.
type heatmap struct {
	title, note string
	x           axis
	rows        []heatRow // at most maxHeatRows
	unit        string    // of the values
	missing     string    // what a value of NaN means

	key       string // what the colours show
	colours   ramp
	low, high float64 // the shades at the two ends of the ramp
}

type heatRow struct {
	name   string
	detail string // added to the name on hover
	values []float64
	shades []float64 // what decides the colours, if not the values
	marked []bool    // cells that get a dot
}

const (
	maxHeatRows = 1200
	// maxHeatCells bounds a heatmap at about 1.3 MB.
	maxHeatCells = 60_000
	// maxNamedRows is how many rows fit with a name beside each.
	maxNamedRows = 80
	shadeLevels  = 24
)

func (h heatmap) draw() drawing {
	x, length, binNote := h.x.fit(min(maxChartColumns, maxHeatCells/len(h.rows)))
	names := tabulate(len(h.rows), func(i int) string { return clip(h.rows[i].name, maxLabelLength) })
	left := max(56, 12+textWidth(names...))
	rows := float64(len(h.rows))
	rowHeight := min(max(math.Floor(480/rows), 13), 22)
	if len(h.rows) > maxNamedRows {
		rowHeight = max(1, math.Floor(720/rows))
	}
	plot := box{left, 34, figureWidth - rightMargin - left, rows * rowHeight}
	columnWidth := plot.Width / float64(len(x.ticks))

	var c canvas
	h.drawKey(&c, left)
	c.rect(plot, blank)
	data := &hover{Box: plot, Columns: clipAll(x.names), Unit: h.unit, Grid: true, Missing: h.missing}
	var paths [shadeLevels]strings.Builder
	for i, row := range h.rows {
		values := binned(row.values, length)
		shades := values
		if row.shades != nil {
			shades = binned(row.shades, length)
		}
		h.addRuns(&paths, i, shades)
		data.Rows = append(data.Rows, hoverRow{Name: titled(clip(row.name, maxNameLength), row.detail), Values: values})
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
		binNote = sentences(binNote, fmt.Sprintf("One row in %d is named; point at any to see its name.", nameEvery))
	}
	for i, row := range h.rows {
		y := plot.Y + float64(i)*rowHeight
		if i%nameEvery == 0 {
			c.text(plot.X-6, y+rowHeight/2, fromRight, names[i])
		}
		if nameEvery == 1 && i > 0 {
			c.line(plot.X, y, plot.right(), y, 0xffffff)
		}
		drawMarks(&c, row.marked, length, box{plot.X, y, columnWidth, rowHeight})
	}
	x.draw(&c, plot)
	return drawing{h.title, sentences(h.note, binNote), c.finish(h.title, plot.bottom()+axisHeight), data}
}

// addRuns adds one stroke for each run of cells of the same colour.
func (h heatmap) addRuns(paths *[shadeLevels]strings.Builder, row int, shades []float64) {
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
func (h heatmap) level(shade float64) int {
	switch {
	case !finite(shade):
		return -1
	case h.high <= h.low:
		return shadeLevels / 2
	}
	return int(min(max((shade-h.low)/(h.high-h.low)*shadeLevels, 0), shadeLevels-1))
}

func (h heatmap) levelColour(level int) colour {
	return h.colours.at(float64(level) / (shadeLevels - 1))
}

func (h heatmap) drawKey(c *canvas, x float64) {
	const y, cellWidth = 12.0, 7.0
	from := h.key + ":  " + number(h.low)
	x += textWidth(from)
	c.text(x, y, fromRight, from)
	x += 6
	for level := range shadeLevels {
		c.rect(box{x, y - 6, cellWidth + 0.5, 12}, h.levelColour(level))
		x += cellWidth
	}
	c.text(x+6, y, fromLeft, number(h.high))
	if h.missing != "" {
		x += 30 + textWidth(number(h.high))
		c.rect(box{x - 1, y - 7, 20, 14}, rule)
		c.rect(box{x, y - 6, 18, 12}, blank)
		c.text(x+24, y, fromLeft, h.missing)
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
			`<path d="%[1]s" stroke="#fff" stroke-width="5"/></g>`, path.String(), ink)
	}
}
