package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
)

// A unitRun is what one generator did, with a value for each period.
type unitRun struct {
	name            string
	wasOn           bool // before the first period
	on              []bool
	power, capacity []float64
	cost            float64 // all that it was paid, in $
	offer           float64 // the mean cost of its energy, which orders the stack
}

func (u unitRun) periodsOn() (n int) {
	for _, on := range u.on {
		if on {
			n++
		}
	}
	return n
}

func (u unitRun) starts() (n int) {
	before := u.wasOn
	for _, on := range u.on {
		if on && !before {
			n++
		}
		before = on
	}
	return n
}

// running returns the units that are ever on, cheapest first.
func running(units []unitRun) []unitRun {
	var kept []unitRun
	for _, i := range vector.Ranked(len(units), func(i int) float64 { return -units[i].offer }) {
		if units[i].periodsOn() > 0 {
			kept = append(kept, units[i])
		}
	}
	return kept
}

// committedCapacity returns the capacity of the units that are on, by period.
func committedCapacity(units []unitRun, periods int) []float64 {
	total := make([]float64, periods)
	for _, u := range units {
		for t, on := range u.on {
			if on {
				total[t] += u.capacity[t]
			}
		}
	}
	return total
}

// unitStack gives a few units an area each. Many are merged into bands of about equal capacity, by cost.
func unitStack(units []unitRun, m measures) (areas []chart.Series, note string) {
	units = running(units)
	if len(units) <= chart.DistinctColours {
		for i, u := range units {
			areas = append(areas, chart.Series{Name: u.name, Style: chart.Stacked, Colour: chart.NthColour(i), Values: u.power})
		}
		return areas, ""
	}
	const bands = 7
	sizes := vector.Tabulate(len(units), func(i int) float64 { return vector.Highest(units[i].capacity) })
	filled, start := 0.0, 0
	for i := range units {
		filled += sizes[i]
		full := filled >= vector.Sum(sizes)*float64(len(areas)+1)/bands && len(areas) < bands-1
		if i == len(units)-1 || full && units[i+1].offer > units[i].offer {
			areas = append(areas, costBand(units[start:i+1], m))
			start = i + 1
		}
	}
	for i := range areas {
		areas[i].Colour = chart.Merit().At(float64(i) / float64(max(1, len(areas)-1)))
	}
	return areas, "Units are grouped by their mean cost at full output."
}

func costBand(units []unitRun, m measures) chart.Series {
	power := make([]float64, len(units[0].power))
	for _, u := range units {
		for t, p := range u.power {
			power[t] += p
		}
	}
	costs := chart.Number(units[0].offer)
	if dearest := chart.Number(units[len(units)-1].offer); dearest != costs {
		costs += " to " + dearest
	}
	return chart.Series{Name: fmt.Sprintf("%s at %s %s", chart.Plural(len(units), "unit"), costs, m.price), Values: power}
}

// commitmentFigures shows who is on when. Where there are too many units to name, a second figure names the largest
// of those that switch.
func commitmentFigures(units []unitRun, x chart.Axis, m measures) []chart.Figure {
	const fewUnits = 30
	shown, note := units, ""
	if len(units) > fewUnits {
		shown, note = running(units), "Cheapest units first."
		if idle := len(units) - len(shown); idle > 0 {
			note += " Left out, as never on: " + chart.Plural(idle, "unit") + "."
		}
	}
	switch {
	case len(shown) == 0:
		return nil
	case len(x.Ticks) == 1:
		return []chart.Figure{outputBars(shown, m)}
	}
	figures := []chart.Figure{commitmentMap("Commitment and output", note, shown, x, m)}
	if len(shown) <= chart.MaxNamedRows {
		return figures
	}
	switching := slices.DeleteFunc(slices.Clone(shown), func(u unitRun) bool { return u.periodsOn() == len(u.on) })
	if len(switching) > 0 {
		order := vector.First(vector.Ranked(len(switching), func(i int) float64 { return vector.Highest(switching[i].capacity) }), fewUnits)
		largest := vector.Tabulate(len(order), func(i int) unitRun { return switching[order[i]] })
		note = fmt.Sprintf("The largest %d of %s.", len(largest), chart.Count(len(switching)))
		figures = append(figures, commitmentMap("Units that start or stop", note, largest, x, m))
	}
	return figures
}

func commitmentMap(title, note string, units []unitRun, x chart.Axis, m measures) chart.Heatmap {
	if len(units) > chart.MaxHeatRows {
		note = chart.Sentences(note, fmt.Sprintf("An even sample of %s from %s.", chart.Count(chart.MaxHeatRows), chart.Plural(len(units), "unit")))
	}
	h := chart.Heatmap{Title: title, Note: note, X: x, Unit: m.power, Missing: "off",
		Key: "Output, % of capacity", Colours: chart.Blues(), High: 100}
	for _, u := range vector.Spread(units, chart.MaxHeatRows) {
		row := chart.HeatRow{Name: u.name, Values: slices.Clone(u.power), Shades: make([]float64, len(u.power))}
		for t, on := range u.on {
			row.Shades[t] = 100 * u.power[t] / max(u.capacity[t], vector.Noise)
			if !on {
				row.Values[t], row.Shades[t] = math.NaN(), math.NaN()
			}
		}
		h.Rows = append(h.Rows, row)
	}
	return h
}

// outputBars stands in for the commitment chart of a single period.
func outputBars(units []unitRun, m measures) chart.Bars {
	b := chart.Bars{Title: chart.Titled("Output and capacity", m.power)}
	if len(units) > chart.MaxBars {
		b.Note = fmt.Sprintf("The %d with the most output, of %s.", chart.MaxBars, chart.Plural(len(units), "running unit"))
	}
	for _, i := range vector.First(vector.Ranked(len(units), func(i int) float64 { return units[i].power[0] }), chart.MaxBars) {
		u, label := units[i], "off"
		if u.on[0] {
			label = chart.Number(u.power[0]) + " of " + chart.Number(u.capacity[0])
		}
		b.Bars = append(b.Bars, chart.Bar{Name: u.name, Label: label, Value: u.power[0], Limit: u.capacity[0], Colour: chart.Blue})
	}
	return b
}

func unitTable(units []unitRun, hours float64, m measures) table {
	t := newTable("Units", 1,
		"Unit", chart.Titled("Capacity", m.power), "Hours on", "Starts", chart.Titled("Energy", m.energy), "Cost ($)")
	for _, i := range vector.Ranked(len(units), func(i int) float64 { return vector.Sum(units[i].power) }) {
		u := units[i]
		t.add(u.name, chart.Number(vector.Highest(u.capacity)), chart.Number(hours*float64(u.periodsOn())), chart.Count(u.starts()),
			chart.Number(hours*vector.Sum(u.power)), chart.Fixed(u.cost, 2))
	}
	return t
}
