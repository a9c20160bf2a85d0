package chart

import (
	"fmt"
	"html"
	"html/template"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Sizes in a figure, in CSS pixels.
const (
	figureWidth    = 900.0
	characterWidth = 6.7 // generous for text of 12 pixels
	lineHeight     = 18.0
	rightMargin    = 24.0
	axisHeight     = 44.0 // tick labels and title below a plot
	MaxLabelLength = 32   // characters
)

// A box is the part of a figure that holds the data.
type box struct{ X, Y, Width, Height float64 }

func (b box) right() float64  { return b.X + b.Width }
func (b box) bottom() float64 { return b.Y + b.Height }

// A canvas collects SVG elements. Styles are attributes, so that a saved figure needs nothing from the page.
// Users' text goes through [canvas.text] alone.
type canvas struct{ strings.Builder }

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(c, format, args...) }

// The alignments of text.
const (
	fromLeft  = "start"
	centred   = "middle"
	fromRight = "end"
)

// text writes a line of text whose middle is at the height y.
func (c *canvas) text(x, y float64, anchor, text string) {
	c.printf(`<text x="%s" y="%s" text-anchor="%s">%s</text>`, pixels(x), pixels(y+4), anchor, escape(text))
}

// upright writes the title of a vertical axis.
func (c *canvas) upright(plot box, title string) {
	c.printf(`<g transform="translate(10 %s) rotate(-90)">`, pixels(plot.Y+plot.Height/2))
	c.text(0, 0, centred, title)
	c.printf(`</g>`)
}

func (c *canvas) line(x1, y1, x2, y2 float64, stroke Colour) {
	c.printf(`<path d="M%s %sL%s %s" stroke="%s"/>`, pixels(x1), pixels(y1), pixels(x2), pixels(y2), stroke)
}

func (c *canvas) rect(b box, fill Colour) {
	c.printf(`<rect x="%s" y="%s" width="%s" height="%s" fill="%s"/>`,
		pixels(b.X), pixels(b.Y), pixels(b.Width), pixels(b.Height), fill)
}

// finish wraps what was drawn into a whole SVG document.
func (c *canvas) finish(title string, height float64) template.HTML {
	return template.HTML(fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]g" height="%[2]s" `+
		`viewBox="0 0 %[1]g %[2]s" font-family="Helvetica,Arial,sans-serif" font-size="12" fill="%[3]s" role="img" `+
		`aria-label="%[4]s"><rect width="%[1]g" height="%[2]s" fill="#fff"/>%[5]s</svg>`,
		figureWidth, pixels(math.Ceil(height)), Ink, escape(title), c.String()))
}

func escape(text string) string { return html.EscapeString(Clip(text, MaxNameLength)) }

func pixels(x float64) string { return strconv.FormatFloat(math.Round(10*x)/10, 'f', -1, 64) }

// textWidth estimates the width of the longest of some texts.
func textWidth(texts ...string) float64 {
	width := 0.0
	for _, text := range texts {
		characters := float64(utf8.RuneCountInString(text))
		for _, r := range text {
			switch {
			case r >= 0x2E80: // East Asian scripts
				characters++
			case r >= 'A' && r <= 'Z':
				characters += 0.3
			}
		}
		width = max(width, characterWidth*characters)
	}
	return width
}
