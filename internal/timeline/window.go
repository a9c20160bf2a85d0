package timeline

import (
	"math"

	rm "github.com/eca-solver/eca/referencemodel"
)

// A Window is a number of periods within a longer system. Times are in minutes from that system's start.
type Window struct {
	From, Minutes, Periods int
	// Instants reads a power as that at the start of its period, and not as the period's mean.
	Instants bool
	// Repeat, if positive, is how long the window runs before it reads the same data again.
	Repeat int
}

// Start returns the minute from which period t is read.
func (w Window) Start(t int) int {
	if w.Repeat > 0 {
		return w.From + t*w.Minutes%w.Repeat
	}
	return w.From + t*w.Minutes
}

// Power resamples a series whose own periods last so many minutes. A longer period takes the mean of those within it,
// and a shorter one lies on the line between their middles. With Instants, each lies on the line between their starts.
func (w Window) Power(series rm.Series, minutes int) rm.Series {
	if len(series) <= 1 {
		return series
	}
	values := make(rm.Series, w.Periods)
	for t := range values {
		switch start := w.Start(t); {
		case w.Instants:
			values[t] = between(series, float64(start)/float64(minutes))
		case w.Minutes < minutes:
			values[t] = between(series, (float64(start)+float64(w.Minutes-minutes)/2)/float64(minutes))
		default:
			values[t] = mean(series, minutes, start, start+w.Minutes)
		}
	}
	return values
}

func between(series rm.Series, position float64) float64 {
	whole, part := math.Modf(max(0, position))
	before, after := series[min(int(whole), len(series)-1)], series[min(int(whole)+1, len(series)-1)]
	if part == 0 || before == after || math.IsInf(before, 0) || math.IsInf(after, 0) {
		return before
	}
	return before + part*(after-before)
}

func mean(series rm.Series, minutes, from, to int) (value float64) {
	for i := from / minutes; i*minutes < to; i++ {
		value += series[min(i, len(series)-1)] * (float64(overlap(from, to, i*minutes, (i+1)*minutes)) / float64(to-from))
	}
	return value
}

func overlap(from, to, otherFrom, otherTo int) int {
	return max(0, min(to, otherTo)-max(from, otherFrom))
}

// A cutter takes a window from a system whose periods last base minutes.
type cutter struct {
	Window
	base int
	// ratio is the length of a new period in old ones.
	ratio float64
}

func (w Window) of(s *rm.System) cutter {
	return cutter{Window: w, base: Minutes(s), ratio: float64(w.Minutes) / float64(Minutes(s))}
}

// held gives each period the entry in force at its start. A list of one entry or none is not copied.
func held[List ~[]T, T any](c cutter, list List) List {
	if len(list) <= 1 {
		return list
	}
	entries := make(List, c.Periods)
	for t := range entries {
		entries[t] = list[min(c.Start(t)/c.base, len(list)-1)]
	}
	return entries
}

// converted is like held, for entries that depend on the length of a period.
func converted[List ~[]T, T any](c cutter, list List, convert func(T) T) List {
	if list = held(c, list); c.ratio == 1 || len(list) == 0 {
		return list
	}
	entries := make(List, len(list))
	for t, entry := range list {
		entries[t] = convert(entry)
	}
	return entries
}

func (c cutter) power(series rm.Series) rm.Series { return c.Power(series, c.base) }

// rate cuts a series of amounts for each period.
func (c cutter) rate(series rm.Series) rm.Series {
	return converted(c, series, func(x float64) float64 { return c.ratio * x })
}

func (c cutter) slack(s rm.Slack) rm.Slack {
	return rm.Slack{Penalty: c.rate(s.Penalty), Limit: c.power(s.Limit)}
}

func (c cutter) points(points []rm.Point) []rm.Point {
	scaled := make([]rm.Point, len(points))
	for i, p := range points {
		scaled[i] = rm.Point{Power: p.Power, Value: c.ratio * p.Value}
	}
	return scaled
}

// duration converts a number of periods, and rounds up.
func (c cutter) duration(periods int) int {
	return min((periods*c.base+c.Minutes-1)/c.Minutes, longest)
}

// longest keeps a time that stands for ever within what a system may hold.
const longest = 1 << 29
