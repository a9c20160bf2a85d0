package report

import (
	"fmt"
	"slices"
)

// A busPrices is the price at one bus in each period, per hour.
type busPrices struct {
	name   string
	prices []float64
}

// maxPriceRows is enough for the pattern of a large grid to show.
const maxPriceRows = 240

func priceFigures(buses []busPrices, x axis, m measures) []figure {
	if len(buses) == 0 {
		return nil
	}
	if len(x.ticks) == 1 {
		return []figure{priceSnapshot(buses, m)}
	}
	across := func(summary func([]float64) float64) []float64 {
		return tabulate(len(x.ticks), func(t int) float64 {
			return summary(tabulate(len(buses), func(b int) float64 { return buses[b].prices[t] }))
		})
	}
	high := across(highest)
	low := across(func(prices []float64) float64 { return -highest(scaled(prices, -1)) })
	byTime := chart{title: "Prices over time", x: x, quantity: "Price", unit: m.price}
	switch {
	case allZero(tabulate(len(low), func(t int) float64 { return high[t] - low[t] })):
		byTime.series = []series{{"All buses", solid, blue, high}}
		return []figure{byTime}
	case len(buses) <= distinctColours:
		for i, bus := range buses {
			byTime.series = append(byTime.series, series{bus.name, solid, nthColour(i), bus.prices})
		}
		byTime.note = "Buses with equal prices hide one another."
	default:
		byTime.series = []series{
			{"Lowest bus", dashed, blue, low}, {"Mean of all buses", solid, ink, across(mean)}, {"Highest bus", dashed, red, high},
		}
	}
	return []figure{byTime, priceMap(buses, x, m)}
}

func dearestFirst(buses []busPrices) []busPrices {
	order := ranked(len(buses), func(i int) float64 { return mean(buses[i].prices) })
	return tabulate(len(order), func(i int) busPrices { return buses[order[i]] })
}

func priceMap(buses []busPrices, x axis, m measures) heatmap {
	h := heatmap{title: "Prices by bus", x: x, unit: m.price, key: m.price, colours: heat()}
	if len(buses) > maxBars {
		buses, h.note = dearestFirst(buses), "Dearest buses first."
	}
	if len(buses) > maxPriceRows {
		h.note = fmt.Sprintf("An even sample of %d from %s, from the dearest to the cheapest.",
			maxPriceRows, plural(len(buses), "bus"))
	}
	var all []float64
	for _, bus := range spread(buses, maxPriceRows) {
		h.rows = append(h.rows, heatRow{name: bus.name, values: bus.prices})
		all = append(all, bus.prices...)
	}
	// A few penalty prices would otherwise leave all the others one colour.
	h.low, h.high = extremes(all)
	slices.Sort(all)
	tail := len(all) / 20
	if low, high := all[tail], all[len(all)-1-tail]; high > low+noise && h.high-h.low > 3*(high-low) {
		h.low, h.high = low, high
		h.note = sentences(h.note, "Prices beyond the scale take the colour of its end.")
	}
	return h
}

// priceSnapshot shows the prices of a single period.
func priceSnapshot(buses []busPrices, m measures) figure {
	if len(buses) <= maxBars {
		b := bars{title: titled("Prices by bus", m.price)}
		for _, bus := range buses {
			b.bars = append(b.bars, bar{name: bus.name, label: fixed(bus.prices[0], 2), value: bus.prices[0], colour: orange})
		}
		return b
	}
	sorted := dearestFirst(buses)
	x := axis{title: "Buses, from the dearest to the cheapest"}
	var prices []float64
	for _, rank := range spread(tabulate(len(sorted), func(i int) int { return i }), maxChartColumns) {
		x.ticks, x.names = append(x.ticks, count(rank+1)), append(x.names, sorted[rank].name)
		prices = append(prices, sorted[rank].prices[0])
	}
	ch := chart{title: "Prices by bus", x: x, quantity: "Price", unit: m.price, series: []series{{"Price", solid, red, prices}}}
	if len(prices) < len(buses) {
		ch.note = fmt.Sprintf("An even sample of %d from %s.", len(prices), plural(len(buses), "bus"))
	}
	return ch
}

func priceTable(buses []busPrices, m measures) table {
	if len(buses) > 0 && len(buses[0].prices) == 1 {
		t := newTable("Buses by price", 1, "Bus", titled("Price", m.price))
		for _, bus := range dearestFirst(buses) {
			t.add(bus.name, fixed(bus.prices[0], 2))
		}
		return t
	}
	t := newTable(titled("Buses by mean price", m.price), 1, "Bus", "Lowest", "Mean", "Highest")
	for _, bus := range dearestFirst(buses) {
		low, high := extremes(bus.prices)
		t.add(bus.name, fixed(low, 2), fixed(mean(bus.prices), 2), fixed(high, 2))
	}
	return t
}
