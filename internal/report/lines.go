package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
)

// A lineRun is what one line carried, with a value for each period.
type lineRun struct {
	name        string
	flow, limit []float64 // the limit is infinite where there is none
	binding     []bool    // a limit of the line has a price; may be nil
}

// loading returns the flow in either direction as a percentage of the limit.
func (l lineRun) loading() []float64 {
	return vector.Tabulate(len(l.flow), func(t int) float64 {
		if l.limit[t] <= vector.Noise && math.Abs(l.flow[t]) <= vector.Noise {
			return 100
		}
		return 100 * math.Abs(l.flow[t]) / max(l.limit[t], vector.Noise)
	})
}

// lineFigures shows the lines that bind, then the most loaded ones.
func lineFigures(lines []lineRun, x chart.Axis, m measures) []chart.Figure {
	limited := slices.DeleteFunc(slices.Clone(lines), func(l lineRun) bool { return !slices.ContainsFunc(l.limit, vector.Finite) })
	if len(limited) == 0 {
		return nil
	}
	order := vector.First(vector.Ranked(len(limited), func(i int) float64 {
		const aboveAnyLoading = 1e3
		peak := vector.Highest(limited[i].loading())
		if slices.Contains(limited[i].binding, true) {
			return peak + aboveAnyLoading
		}
		return peak
	}), chart.MaxBars)
	note := ""
	if len(order) < len(limited) {
		note = fmt.Sprintf("%d of the %s lines that have a limit: those that bind, then the most loaded.",
			len(order), chart.Count(len(limited)))
	}
	shown := vector.Tabulate(len(order), func(i int) lineRun { return limited[order[i]] })
	if len(x.Ticks) == 1 {
		return []chart.Figure{loadingBars(shown, note, m)}
	}
	h := chart.Heatmap{Title: "Line loading", Note: note, X: x, Unit: m.power, Key: "Flow, % of limit", Colours: chart.Heat(), High: 100}
	for _, l := range shown {
		low, high := vector.Extremes(l.limit)
		detail := "limit " + chart.Number(low)
		if high > low {
			detail += " to " + chart.Number(high)
		}
		h.Rows = append(h.Rows, chart.HeatRow{Name: l.name, Detail: detail, Values: l.flow, Shades: l.loading(), Marked: l.binding})
	}
	if slices.Contains(shown[0].binding, true) {
		h.Note = chart.Sentences("A dot marks a limit that binds, with all lines in service or after an outage.", note)
	}
	return []chart.Figure{h}
}

func loadingBars(lines []lineRun, note string, m measures) chart.Bars {
	b := chart.Bars{Title: "Line loading", Note: note}
	for _, l := range lines {
		loading := l.loading()[0]
		item := chart.Bar{Name: l.name, Label: fmt.Sprintf("%s%% of %s %s", chart.Fixed(loading, 0), chart.Number(l.limit[0]), m.power), Value: loading, Limit: 100, Colour: chart.Blue}
		if slices.Contains(l.binding, true) {
			item.Colour, b.Note = chart.Red, chart.Sentences("Red marks a limit that binds, with all lines in service or after an outage.", note)
		}
		b.Bars = append(b.Bars, item)
	}
	return b
}

// lineName adds the ends, in the direction of a positive flow, where there is room: most lines have only a number.
func lineName(name, from, to string) string {
	if full := name + ": " + from + " → " + to; chart.Clip(full, chart.MaxLabelLength) == full {
		return full
	}
	return name
}
