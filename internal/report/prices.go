package report

import (
	"fmt"
	"slices"

	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
)

// A busPrices is the price at one bus in each period, per hour.
type busPrices struct {
	name   string
	prices []float64
}

// maxPriceRows is enough for the pattern of a large grid to show.
const maxPriceRows = 240

func priceFigures(buses []busPrices, x chart.Axis, m measures) []chart.Figure {
	if len(buses) == 0 {
		return nil
	}
	if len(x.Ticks) == 1 {
		return []chart.Figure{priceSnapshot(buses, m)}
	}
	across := func(summary func([]float64) float64) []float64 {
		return vector.Tabulate(len(x.Ticks), func(t int) float64 {
			return summary(vector.Tabulate(len(buses), func(b int) float64 { return buses[b].prices[t] }))
		})
	}
	high := across(vector.Highest)
	low := across(func(prices []float64) float64 { return -vector.Highest(vector.Scaled(prices, -1)) })
	byTime := chart.Chart{Title: "Prices over time", X: x, Quantity: "Price", Unit: m.price}
	switch {
	case vector.AllZero(vector.Tabulate(len(low), func(t int) float64 { return high[t] - low[t] })):
		byTime.Series = []chart.Series{{Name: "All buses", Style: chart.Solid, Colour: chart.Blue, Values: high}}
		return []chart.Figure{byTime}
	case len(buses) <= chart.DistinctColours:
		for i, bus := range buses {
			byTime.Series = append(byTime.Series, chart.Series{Name: bus.name, Style: chart.Solid, Colour: chart.NthColour(i), Values: bus.prices})
		}
		byTime.Note = "Buses with equal prices hide one another."
	default:
		byTime.Series = []chart.Series{
			{Name: "Lowest bus", Style: chart.Dashed, Colour: chart.Blue, Values: low}, {Name: "Mean of all buses", Style: chart.Solid, Colour: chart.Ink, Values: across(vector.Mean)}, {Name: "Highest bus", Style: chart.Dashed, Colour: chart.Red, Values: high},
		}
	}
	return []chart.Figure{byTime, priceMap(buses, x, m)}
}

func dearestFirst(buses []busPrices) []busPrices {
	order := vector.Ranked(len(buses), func(i int) float64 { return vector.Mean(buses[i].prices) })
	return vector.Tabulate(len(order), func(i int) busPrices { return buses[order[i]] })
}

func priceMap(buses []busPrices, x chart.Axis, m measures) chart.Heatmap {
	h := chart.Heatmap{Title: "Prices by bus", X: x, Unit: m.price, Key: m.price, Colours: chart.Heat()}
	if len(buses) > chart.MaxBars {
		buses, h.Note = dearestFirst(buses), "Dearest buses first."
	}
	if len(buses) > maxPriceRows {
		h.Note = fmt.Sprintf("An even sample of %d from %s, from the dearest to the cheapest.",
			maxPriceRows, chart.Plural(len(buses), "bus"))
	}
	var all []float64
	for _, bus := range vector.Spread(buses, maxPriceRows) {
		h.Rows = append(h.Rows, chart.HeatRow{Name: bus.name, Values: bus.prices})
		all = append(all, bus.prices...)
	}
	// A few penalty prices would otherwise leave all the others one colour.
	h.Low, h.High = vector.Extremes(all)
	slices.Sort(all)
	tail := len(all) / 20
	if low, high := all[tail], all[len(all)-1-tail]; high > low+vector.Noise && h.High-h.Low > 3*(high-low) {
		h.Low, h.High = low, high
		h.Note = chart.Sentences(h.Note, "Prices beyond the scale take the colour of its end.")
	}
	return h
}

// priceSnapshot shows the prices of a single period.
func priceSnapshot(buses []busPrices, m measures) chart.Figure {
	if len(buses) <= chart.MaxBars {
		b := chart.Bars{Title: chart.Titled("Prices by bus", m.price)}
		for _, bus := range buses {
			b.Bars = append(b.Bars, chart.Bar{Name: bus.name, Label: chart.Fixed(bus.prices[0], 2), Value: bus.prices[0], Colour: chart.Orange})
		}
		return b
	}
	sorted := dearestFirst(buses)
	x := chart.Axis{Title: "Buses, from the dearest to the cheapest"}
	var prices []float64
	for _, rank := range vector.Spread(vector.Tabulate(len(sorted), func(i int) int { return i }), chart.MaxChartColumns) {
		x.Ticks, x.Names = append(x.Ticks, chart.Count(rank+1)), append(x.Names, sorted[rank].name)
		prices = append(prices, sorted[rank].prices[0])
	}
	ch := chart.Chart{Title: "Prices by bus", X: x, Quantity: "Price", Unit: m.price, Series: []chart.Series{{Name: "Price", Style: chart.Solid, Colour: chart.Red, Values: prices}}}
	if len(prices) < len(buses) {
		ch.Note = fmt.Sprintf("An even sample of %d from %s.", len(prices), chart.Plural(len(buses), "bus"))
	}
	return ch
}

func priceTable(buses []busPrices, m measures) table {
	if len(buses) > 0 && len(buses[0].prices) == 1 {
		t := newTable("Buses by price", 1, "Bus", chart.Titled("Price", m.price))
		for _, bus := range dearestFirst(buses) {
			t.add(bus.name, chart.Fixed(bus.prices[0], 2))
		}
		return t
	}
	t := newTable(chart.Titled("Buses by mean price", m.price), 1, "Bus", "Lowest", "Mean", "Highest")
	for _, bus := range dearestFirst(buses) {
		low, high := vector.Extremes(bus.prices)
		t.add(bus.name, chart.Fixed(low, 2), chart.Fixed(vector.Mean(bus.prices), 2), chart.Fixed(high, 2))
	}
	return t
}
