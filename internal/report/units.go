package report

import (
	"fmt"
	"math"
	"slices"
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
	for _, i := range ranked(len(units), func(i int) float64 { return -units[i].offer }) {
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
func unitStack(units []unitRun, m measures) (areas []series, note string) {
	units = running(units)
	if len(units) <= distinctColours {
		for i, u := range units {
			areas = append(areas, series{u.name, stacked, nthColour(i), u.power})
		}
		return areas, ""
	}
	const bands = 7
	sizes := tabulate(len(units), func(i int) float64 { return highest(units[i].capacity) })
	filled, start := 0.0, 0
	for i := range units {
		filled += sizes[i]
		full := filled >= sum(sizes)*float64(len(areas)+1)/bands && len(areas) < bands-1
		if i == len(units)-1 || full && units[i+1].offer > units[i].offer {
			areas = append(areas, costBand(units[start:i+1], m))
			start = i + 1
		}
	}
	for i := range areas {
		areas[i].colour = merit().at(float64(i) / float64(max(1, len(areas)-1)))
	}
	return areas, "Units are grouped by their mean cost at full output."
}

func costBand(units []unitRun, m measures) series {
	power := make([]float64, len(units[0].power))
	for _, u := range units {
		for t, p := range u.power {
			power[t] += p
		}
	}
	costs := number(units[0].offer)
	if dearest := number(units[len(units)-1].offer); dearest != costs {
		costs += " to " + dearest
	}
	return series{name: fmt.Sprintf("%s at %s %s", plural(len(units), "unit"), costs, m.price), values: power}
}

// commitmentFigures shows who is on when. Where there are too many units to name, a second figure names the largest
// of those that switch.
func commitmentFigures(units []unitRun, x axis, m measures) []figure {
	const fewUnits = 30
	shown, note := units, ""
	if len(units) > fewUnits {
		shown, note = running(units), "Cheapest units first."
		if idle := len(units) - len(shown); idle > 0 {
			note += " Left out, as never on: " + plural(idle, "unit") + "."
		}
	}
	switch {
	case len(shown) == 0:
		return nil
	case len(x.ticks) == 1:
		return []figure{outputBars(shown, m)}
	}
	figures := []figure{commitmentMap("Commitment and output", note, shown, x, m)}
	if len(shown) <= maxNamedRows {
		return figures
	}
	switching := slices.DeleteFunc(slices.Clone(shown), func(u unitRun) bool { return u.periodsOn() == len(u.on) })
	if len(switching) > 0 {
		order := first(ranked(len(switching), func(i int) float64 { return highest(switching[i].capacity) }), fewUnits)
		largest := tabulate(len(order), func(i int) unitRun { return switching[order[i]] })
		note = fmt.Sprintf("The largest %d of %s.", len(largest), count(len(switching)))
		figures = append(figures, commitmentMap("Units that start or stop", note, largest, x, m))
	}
	return figures
}

func commitmentMap(title, note string, units []unitRun, x axis, m measures) heatmap {
	if len(units) > maxHeatRows {
		note = sentences(note, fmt.Sprintf("An even sample of %s from %s.", count(maxHeatRows), plural(len(units), "unit")))
	}
	h := heatmap{title: title, note: note, x: x, unit: m.power, missing: "off",
		key: "Output, % of capacity", colours: blues(), high: 100}
	for _, u := range spread(units, maxHeatRows) {
		row := heatRow{name: u.name, values: slices.Clone(u.power), shades: make([]float64, len(u.power))}
		for t, on := range u.on {
			row.shades[t] = 100 * u.power[t] / max(u.capacity[t], noise)
			if !on {
				row.values[t], row.shades[t] = math.NaN(), math.NaN()
			}
		}
		h.rows = append(h.rows, row)
	}
	return h
}

// outputBars stands in for the commitment chart of a single period.
func outputBars(units []unitRun, m measures) bars {
	b := bars{title: titled("Output and capacity", m.power)}
	if len(units) > maxBars {
		b.note = fmt.Sprintf("The %d with the most output, of %s.", maxBars, plural(len(units), "running unit"))
	}
	for _, i := range first(ranked(len(units), func(i int) float64 { return units[i].power[0] }), maxBars) {
		u, label := units[i], "off"
		if u.on[0] {
			label = number(u.power[0]) + " of " + number(u.capacity[0])
		}
		b.bars = append(b.bars, bar{u.name, label, u.power[0], u.capacity[0], blue})
	}
	return b
}

func unitTable(units []unitRun, hours float64, m measures) table {
	t := newTable("Units", 1,
		"Unit", titled("Capacity", m.power), "Hours on", "Starts", titled("Energy", m.energy), "Cost ($)")
	for _, i := range ranked(len(units), func(i int) float64 { return sum(units[i].power) }) {
		u := units[i]
		t.add(u.name, number(highest(u.capacity)), number(hours*float64(u.periodsOn())), count(u.starts()),
			number(hours*sum(u.power)), fixed(u.cost, 2))
	}
	return t
}
