package report

import (
	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
)

// A balance is how the load was met in each period. Series that a case lacks may be nil.
type balance struct {
	units             []unitRun
	fuels             []fuelRun // if set, they are stacked in place of the units and renewables
	renewables        []float64
	storage           []float64 // discharge less charge
	shortage, surplus []float64
	load              []float64
}

func (b balance) chart(x chart.Axis, m measures, note string) chart.Chart {
	areas, grouping := unitStack(b.units, m)
	renewables := b.renewables
	if b.fuels != nil {
		areas, grouping, renewables = fuelStack(b.fuels), "Output is stacked by fuel.", nil
	}
	ch := chart.Chart{Title: "Dispatch against load and committed capacity", X: x, Quantity: "Power", Unit: m.power, Series: areas}
	for _, other := range []chart.Series{
		{Name: "Renewables", Style: chart.Stacked, Colour: chart.Green, Values: renewables},
		{Name: "Storage", Style: chart.Stacked, Colour: chart.Purple, Values: b.storage},
		{Name: "Unserved load", Style: chart.Stacked, Colour: chart.Red, Values: b.shortage},
		{Name: "Surplus", Style: chart.Stacked, Colour: chart.Grey, Values: vector.Scaled(b.surplus, -1)},
	} {
		if !vector.AllZero(other.Values) {
			ch.Series = append(ch.Series, other)
		}
	}
	capacity := chart.Series{Name: "Committed capacity", Style: chart.Dashed, Colour: chart.Ink, Values: committedCapacity(b.units, len(b.load))}
	if !vector.AllZero(b.renewables) {
		capacity.Name += " plus renewables"
		for t, output := range b.renewables {
			capacity.Values[t] += output
		}
	}
	ch.Series = append(ch.Series, chart.Series{Name: "Load", Style: chart.Solid, Colour: chart.Ink, Values: b.load}, capacity)
	ch.Note = chart.Sentences(grouping, note)
	return ch
}
