package chart

import "github.com/eca-solver/eca/internal/base/vector"

// Bars compares a few amounts, each with its value written beside it.
type Bars struct {
	Title, Note string
	Bars        []Bar // at most maxBars
}

// A Bar is one amount of [Bars].
type Bar struct {
	Name, Label string
	Value       float64
	Limit       float64 // drawn as a pale bar behind, if positive
	Colour      Colour
}

// MaxBars is how many fit in a figure.
const MaxBars = 30

// Draw implements [Figure].
func (b Bars) Draw() Drawing {
	const rowHeight, thickness = 22.0, 14.0
	names := vector.Tabulate(len(b.Bars), func(i int) string { return Clip(b.Bars[i].Name, MaxLabelLength) })
	labels := vector.Tabulate(len(b.Bars), func(i int) string { return Clip(b.Bars[i].Label, MaxLabelLength) })
	low, high := 0.0, 0.0
	for _, item := range b.Bars {
		low, high = min(low, item.Value), max(high, item.Value, item.Limit)
	}
	left := 14 + textWidth(names...)
	width := figureWidth - left - textWidth(labels...) - rightMargin
	position := func(value float64) float64 { return left + width*(value-low)/max(high-low, vector.Noise) }

	var c canvas
	y := 4.0
	for i, item := range b.Bars {
		from, to := position(min(item.Value, 0)), position(max(item.Value, 0))
		top := y + (rowHeight-thickness)/2
		c.printf(`<g><title>%s: %s</title>`, escape(item.Name), escape(item.Label))
		if item.Limit > 0 {
			c.rect(box{position(0), top, position(item.Limit) - position(0), thickness}, gridLine)
		}
		c.rect(box{from, top, to - from, thickness}, item.Colour)
		c.text(left-8, y+rowHeight/2, fromRight, names[i])
		c.text(max(to, position(item.Limit))+6, y+rowHeight/2, fromLeft, labels[i])
		c.printf(`</g>`)
		y += rowHeight
	}
	c.line(position(0), 4, position(0), y, rule)
	return Drawing{Title: b.Title, Note: b.Note, SVG: c.finish(b.Title, y+4)}
}
