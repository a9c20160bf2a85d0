package report

// A balance is how the load was met in each period. Series that a case lacks may be nil.
type balance struct {
	units             []unitRun
	renewables        []float64
	storage           []float64 // discharge less charge
	shortage, surplus []float64
	load              []float64
}

func (b balance) chart(x axis, m measures, note string) chart {
	areas, grouping := unitStack(b.units, m)
	ch := chart{title: "Dispatch against load and committed capacity", x: x, quantity: "Power", unit: m.power, series: areas}
	for _, other := range []series{
		{"Renewables", stacked, green, b.renewables},
		{"Storage", stacked, purple, b.storage},
		{"Unserved load", stacked, red, b.shortage},
		{"Surplus", stacked, grey, scaled(b.surplus, -1)},
	} {
		if !allZero(other.values) {
			ch.series = append(ch.series, other)
		}
	}
	capacity := series{"Committed capacity", dashed, ink, committedCapacity(b.units, len(b.load))}
	if !allZero(b.renewables) {
		capacity.name += " plus renewables"
		for t, output := range b.renewables {
			capacity.values[t] += output
		}
	}
	ch.series = append(ch.series, series{"Load", solid, ink, b.load}, capacity)
	ch.note = sentences(grouping, note)
	return ch
}
