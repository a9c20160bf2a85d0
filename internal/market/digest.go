package market

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/vector"
)

// A Digest is what is kept of a day until the simulation ends: enough for the summary, and for the page of a rolling
// simulation. AMES's rules leave all but the summary empty.
type Digest struct {
	Summary DaySummary `json:"summary"`
	Hourly  Hourly     `json:"hourly,omitzero"`

	// These go by seller. Revenue is from energy and reserves in both markets.
	Energy    []float64 `json:"energy,omitempty"`
	Curtailed []float64 `json:"curtailed,omitempty"`
	Revenue   []float64 `json:"revenue,omitempty"`
	Cost      []float64 `json:"cost,omitempty"`
	MakeWhole []float64 `json:"make_whole,omitempty"`

	// These go by line.
	HoursAtLimit []float64 `json:"hours_at_limit,omitempty"`
	Rents        []float64 `json:"rents,omitempty"`

	// Tally is that of an [Extra].
	Tally []float64 `json:"tally,omitempty"`
}

// Hourly has the means of each hour, of real time unless they say otherwise.
type Hourly struct {
	// Output goes by [Roster.Fuels]. That of storage is net of charging.
	Output    [][]float64 `json:"output"`
	Load      []float64   `json:"load"`
	Shed      []float64   `json:"shed"`
	Curtailed []float64   `json:"curtailed"`
	Stored    []float64   `json:"stored"`
	// The first two prices are weighted by load. The others are those of the dearest and of the cheapest bus.
	DayAheadPrice []float64 `json:"day_ahead_price"`
	Price         []float64 `json:"price"`
	HighestPrice  []float64 `json:"highest_price"`
	LowestPrice   []float64 `json:"lowest_price"`
}

// Append adds later hours.
func (h *Hourly) Append(later Hourly) {
	if h.Output == nil {
		h.Output = make([][]float64, len(later.Output))
	}
	for f, output := range later.Output {
		h.Output[f] = append(h.Output[f], output...)
	}
	h.Load, h.Shed = append(h.Load, later.Load...), append(h.Shed, later.Shed...)
	h.Curtailed, h.Stored = append(h.Curtailed, later.Curtailed...), append(h.Stored, later.Stored...)
	h.DayAheadPrice, h.Price = append(h.DayAheadPrice, later.DayAheadPrice...), append(h.Price, later.Price...)
	h.HighestPrice, h.LowestPrice = append(h.HighestPrice, later.HighestPrice...), append(h.LowestPrice, later.LowestPrice...)
}

// Fuels returns each fuel of the sellers once, in the order of first use.
func (r *Roster) Fuels() (fuels []string) {
	for _, seller := range r.Sellers() {
		if !slices.Contains(fuels, seller.Fuel) {
			fuels = append(fuels, seller.Fuel)
		}
	}
	return fuels
}

func (d *Day) digest(s *Setup) Digest {
	g := Digest{Summary: d.Summary()}
	if !s.rolling() {
		return g
	}
	o := &d.RealTime
	g.Hourly, g.Rents, g.Curtailed = d.hourly(&s.Roster), d.Rents, make([]float64, len(d.Generators))
	for _, a := range d.Generators {
		g.Energy, g.Revenue = append(g.Energy, a.RealTimeMWh), append(g.Revenue, a.Revenue())
		g.Cost, g.MakeWhole = append(g.Cost, a.Cost), append(g.MakeWhole, a.MakeWhole)
	}
	for i, curtailed := range o.Curtailed {
		g.Curtailed[len(s.Generators)+i] = o.Energy(curtailed)
	}
	g.HoursAtLimit = make([]float64, len(s.Lines))
	for l, flows := range o.Flow {
		for t, flow := range flows {
			if limit := o.Limit[l][t]; limit > 0 && math.Abs(flow) >= limit*(1-vector.Noise) {
				g.HoursAtLimit[l] += o.PeriodHours()
			}
		}
	}
	return g
}

func (d *Day) hourly(r *Roster) Hourly {
	o := &d.RealTime
	means := func(value func(t int) float64) []float64 {
		return vector.Binned(vector.Tabulate(o.Periods(), value), o.Periods()/Hours)
	}
	column := func(rows [][]float64, t int) []float64 {
		return vector.Tabulate(len(rows), func(i int) float64 { return rows[i][t] })
	}
	total := func(rows [][]float64) []float64 {
		return means(func(t int) float64 { return vector.Sum(column(rows, t)) })
	}
	h := Hourly{
		Load: total(slices.Concat(o.Fixed, o.Flexible)), Shed: total(o.Shortage), Curtailed: total(o.Curtailed), Stored: total(o.Level),
		DayAheadPrice: vector.Tabulate(Hours, func(t int) float64 { return d.DayAhead.loadPrice(r, t) }),
		Price:         means(func(t int) float64 { return o.loadPrice(r, t) }),
		HighestPrice:  means(func(t int) float64 { return slices.Max(column(o.Price, t)) }),
		LowestPrice:   means(func(t int) float64 { return slices.Min(column(o.Price, t)) }),
	}
	fuels := r.Fuels()
	byFuel := make([][][]float64, len(fuels))
	for i, seller := range r.Sellers() {
		f := slices.Index(fuels, seller.Fuel)
		byFuel[f] = append(byFuel[f], o.Sold(i))
	}
	for _, rows := range byFuel {
		h.Output = append(h.Output, total(rows))
	}
	return h
}

// loadPrice is the mean price of a period, weighted by load.
func (o *Outcome) loadPrice(r *Roster, t int) float64 {
	paid, demand := 0.0, 0.0
	for j, load := range r.Loads {
		power := max(0, o.Fixed[j][t]+o.Flexible[j][t])
		paid, demand = paid+power*o.Price[load.Bus][t], demand+power
	}
	if demand == 0 {
		return o.Price[0][t]
	}
	return paid / demand
}
