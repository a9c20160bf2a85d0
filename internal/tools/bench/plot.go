package main

import (
	"fmt"
	"html"
	"io"
	"math"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// The plot's layout, in pixels, and its colours.
const (
	plotLeft, plotWidth, plotMargin = 260, 440, 80
	plotTop, plotRow                = 44, 24
	ourColour, peerColour           = "#0072b2", "#d55e00"
)

// drawTimes draws both programs' times on a logarithmic axis, a row for each heat. It uses no plotting library, whose
// fonts would raise our own peak memory, and with it that of every process we measure.
func drawTimes(path, peerName string, heats []heat) error {
	low, high := math.Inf(1), math.Inf(-1)
	for _, h := range heats {
		low = min(low, math.Floor(math.Log10(min(h.ours.wall, h.peer.wall).Seconds())))
		high = max(high, low+1, math.Ceil(math.Log10(max(h.ours.wall, h.peer.wall).Seconds())))
	}
	x := func(seconds float64) float64 { return plotLeft + plotWidth*(math.Log10(seconds)-low)/(high-low) }
	bottom := plotTop + plotRow*len(heats)
	return textfile.WriteFile(path, func(w io.Writer) error {
		fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">`+"\n",
			plotLeft+plotWidth+plotMargin, bottom+2*plotRow)
		fmt.Fprintln(w, `<rect width="100%" height="100%" fill="white"/>`)
		for i, key := range []struct {
			name, colour string
			capped       bool
		}{{"eca", ourColour, false}, {peerName, peerColour, false}, {"stopped at the cap", peerColour, true}} {
			at := float64(plotLeft + 90*i)
			drawDot(w, at, plotTop/2, key.colour, key.capped)
			drawText(w, at+10, plotTop/2, "start", key.name)
		}
		for decade := low; decade <= high; decade++ {
			tick := math.Pow(10, decade)
			fmt.Fprintf(w, `<path d="M%.1f %dV%d" stroke="#ddd"/>`+"\n", x(tick), plotTop, bottom)
			drawText(w, x(tick), bottom+plotRow/2, "middle", fmt.Sprintf("%.6g s", tick))
		}
		drawText(w, plotLeft+plotWidth/2, bottom+3*plotRow/2, "middle", "Wall time to prove the gap")
		for i, h := range heats {
			y, ours, peer := plotTop+plotRow*i+plotRow/2, x(h.ours.wall.Seconds()), x(h.peer.wall.Seconds())
			drawText(w, plotLeft-12, y, "end", h.name+", "+percent(h.gap))
			fmt.Fprintf(w, `<path d="M%.1f %dH%.1f" stroke="#999"/>`+"\n", ours, y, peer)
			drawDot(w, peer, y, peerColour, h.peer.capped)
			drawDot(w, ours, y, ourColour, h.ours.capped)
			if !h.ours.capped {
				drawText(w, plotLeft+plotWidth+plotMargin-12, y, "end", h.speedupText())
			}
		}
		_, err := fmt.Fprintln(w, "</svg>")
		return err
	})
}

func drawDot(w io.Writer, x float64, y int, colour string, hollow bool) {
	fill := colour
	if hollow {
		fill = "white"
	}
	fmt.Fprintf(w, `<circle cx="%.1f" cy="%d" r="4.5" fill="%s" stroke="%s" stroke-width="2"/>`+"\n", x, y, fill, colour)
}

// drawText centres the text on y.
func drawText(w io.Writer, x float64, y int, anchor, text string) {
	fmt.Fprintf(w, `<text x="%.1f" y="%d" text-anchor="%s">%s</text>`+"\n", x, y+4, anchor, html.EscapeString(text))
}
