package report

// bars compares a few amounts, each with its value written beside it.
type bars struct {
	title, note string
	bars        []bar // at most maxBars
}

type bar struct {
	name, label string
	value       float64
	limit       float64 // drawn as a pale bar behind, if positive
	colour      colour
}

const maxBars = 30

func (b bars) draw() drawing {
	const rowHeight, thickness = 22.0, 14.0
	names := tabulate(len(b.bars), func(i int) string { return clip(b.bars[i].name, maxLabelLength) })
	labels := tabulate(len(b.bars), func(i int) string { return clip(b.bars[i].label, maxLabelLength) })
	low, high := 0.0, 0.0
	for _, item := range b.bars {
		low, high = min(low, item.value), max(high, item.value, item.limit)
	}
	left := 14 + textWidth(names...)
	width := figureWidth - left - textWidth(labels...) - rightMargin
	position := func(value float64) float64 { return left + width*(value-low)/max(high-low, noise) }

	var c canvas
	y := 4.0
	for i, item := range b.bars {
		from, to := position(min(item.value, 0)), position(max(item.value, 0))
		top := y + (rowHeight-thickness)/2
		c.printf(`<g><title>%s: %s</title>`, escape(item.name), escape(item.label))
		if item.limit > 0 {
			c.rect(box{position(0), top, position(item.limit) - position(0), thickness}, gridLine)
		}
		c.rect(box{from, top, to - from, thickness}, item.colour)
		c.text(left-8, y+rowHeight/2, fromRight, names[i])
		c.text(max(to, position(item.limit))+6, y+rowHeight/2, fromLeft, labels[i])
		c.printf(`</g>`)
		y += rowHeight
	}
	c.line(position(0), 4, position(0), y, rule)
	return drawing{Title: b.title, Note: b.note, SVG: c.finish(b.title, y+4)}
}
