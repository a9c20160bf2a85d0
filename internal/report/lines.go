package report

import (
	"fmt"
	"math"
	"slices"
)

// A lineRun is what one line carried, with a value for each period.
type lineRun struct {
	name        string
	flow, limit []float64 // the limit is infinite where there is none
	binding     []bool    // a limit of the line has a price; may be nil
}

// loading returns the flow in either direction as a percentage of the limit.
func (l lineRun) loading() []float64 {
	return tabulate(len(l.flow), func(t int) float64 {
		if l.limit[t] <= noise && math.Abs(l.flow[t]) <= noise {
			return 100
		}
		return 100 * math.Abs(l.flow[t]) / max(l.limit[t], noise)
	})
}

// lineFigures shows the lines that bind, then the most loaded ones.
func lineFigures(lines []lineRun, x axis, m measures) []figure {
	limited := slices.DeleteFunc(slices.Clone(lines), func(l lineRun) bool { return !slices.ContainsFunc(l.limit, finite) })
	if len(limited) == 0 {
		return nil
	}
	order := first(ranked(len(limited), func(i int) float64 {
		const aboveAnyLoading = 1e3
		peak := highest(limited[i].loading())
		if slices.Contains(limited[i].binding, true) {
			return peak + aboveAnyLoading
		}
		return peak
	}), maxBars)
	note := ""
	if len(order) < len(limited) {
		note = fmt.Sprintf("%d of the %s lines that have a limit: those that bind, then the most loaded.",
			len(order), count(len(limited)))
	}
	shown := tabulate(len(order), func(i int) lineRun { return limited[order[i]] })
	if len(x.ticks) == 1 {
		return []figure{loadingBars(shown, note, m)}
	}
	h := heatmap{title: "Line loading", note: note, x: x, unit: m.power, key: "Flow, % of limit", colours: heat(), high: 100}
	for _, l := range shown {
		low, high := extremes(l.limit)
		detail := "limit " + number(low)
		if high > low {
			detail += " to " + number(high)
		}
		h.rows = append(h.rows, heatRow{l.name, detail, l.flow, l.loading(), l.binding})
	}
	if slices.Contains(shown[0].binding, true) {
		h.note = sentences("A dot marks a limit that binds, with all lines in service or after an outage.", note)
	}
	return []figure{h}
}

func loadingBars(lines []lineRun, note string, m measures) bars {
	b := bars{title: "Line loading", note: note}
	for _, l := range lines {
		loading := l.loading()[0]
		item := bar{l.name, fmt.Sprintf("%s%% of %s %s", fixed(loading, 0), number(l.limit[0]), m.power), loading, 100, blue}
		if slices.Contains(l.binding, true) {
			item.colour, b.note = red, sentences("Red marks a limit that binds, with all lines in service or after an outage.", note)
		}
		b.bars = append(b.bars, item)
	}
	return b
}

// lineName adds the ends, in the direction of a positive flow, where there is room: most lines have only a number.
func lineName(name, from, to string) string {
	if full := name + ": " + from + " → " + to; clip(full, maxLabelLength) == full {
		return full
	}
	return name
}
