package eightzone

import (
	"fmt"
	"math"

	"github.com/eca-solver/eca/referencemodel"
)

// A Unit is a generator. Power is in MW, times are in hours and money is in $.
type Unit struct {
	Name, Fuel     string
	Zone           int
	Min, Max       float64
	Ramp           float64 // per hour, up and down
	MinUp, MinDown int

	NoLoad, A, B              float64 // the cost per hour is NoLoad + A·p + B·p²: eq. (1.1) of the thesis
	StartupCost, ShutdownCost float64 // the start is a hot one
}

// A fuel describes the units of one type.
type fuel struct {
	name string

	// From the thesis.
	noLoad        []referencemodel.Point // Table 1.2: $/h at the ends of each range of capacity
	a, b          referencemodel.Range   // Table 1.3
	rampPerMinute float64                // Table 1.4

	// Invented, but for the totals of 76 units and 23,100 MW.
	units          int
	total          float64              // MW
	size           referencemodel.Range // MW, before scaling to the total
	minimum        float64              // as a share of capacity
	minUp, minDown int
	startupPerMW   float64
}

func fuels() []fuel {
	between := func(least, most float64) referencemodel.Range { return referencemodel.Range{Min: least, Max: most} }
	// Table 1.2 gives coal no largest size and nuclear none at all, so those capacities are invented.
	coal := points(0, 236, 75, 238, 150, 745, 350, 1213, 650, 3043)
	oil := points(0, 0, 80, 1500, 200, 2000, 400, 3500, 600, 10379)
	gas := points(0, 0, 400, 600, 600, 3859)
	nuclear := points(600, 1000, 1250, 1500)
	return []fuel{
		{"nuclear", nuclear, between(5, 11), between(0.00015, 0.00023), 2, 5, 4400, between(650, 1200), 0.7, 24, 24, 200},
		{"bituminous coal", coal, between(18.28, 18.28), between(0.000116, 0.000116), 2, 5, 1700, between(120, 600), 0.35, 12, 8, 70},
		{"sub-bituminous coal", coal, between(19.98, 19.98), between(0.001667, 0.001667), 2, 3, 700, between(120, 380), 0.35, 12, 8, 70},
		{"natural gas", gas, between(23.13, 57.03), between(0.002, 0.008), 6.7, 40, 10700, between(70, 540), 0.3, 4, 3, 30},
		{"fuel oil", oil, between(150, 233), between(0.0059, 0.0342), 2, 23, 5600, between(50, 540), 0.2, 2, 2, 25},
	}
}

// points pairs up its arguments.
func points(powersAndValues ...float64) []referencemodel.Point {
	var all []referencemodel.Point
	for i := 0; i < len(powersAndValues); i += 2 {
		all = append(all, referencemodel.Point{Power: powersAndValues[i], Value: powersAndValues[i+1]})
	}
	return all
}

// Units returns the 76 generators, by fuel. No two are alike.
func Units() []Unit {
	var units []Unit
	for _, f := range fuels() {
		for _, capacity := range f.capacities() {
			n := len(units) + 1
			startup := math.Round(f.startupPerMW * capacity)
			units = append(units, Unit{
				Name: fmt.Sprintf("GenCo%d", n), Fuel: f.name, Zone: zoneAt(scatter(n, math.Sqrt2)),
				Min: math.Round(f.minimum * capacity), Max: capacity, Ramp: min(math.Round(60*f.rampPerMinute), capacity),
				MinUp: f.minUp, MinDown: f.minDown,
				NoLoad: math.Round(referencemodel.Interpolate(f.noLoad, capacity)),
				A:      rounded(along(f.a, scatter(n, math.Phi)), 2), B: rounded(along(f.b, scatter(n, math.E)), 6),
				StartupCost: startup, ShutdownCost: math.Round(startup / 50),
			})
		}
	}
	return units
}

// capacities are whole MW that add up to the fuel's total, with more small units than large ones.
func (f fuel) capacities() []float64 {
	sizes, sum := make([]float64, f.units), 0.0
	for i := range sizes {
		sizes[i] = along(f.size, math.Pow(float64(i)/float64(f.units-1), 1.4))
		sum += sizes[i]
	}
	left := f.total
	for i := range sizes {
		sizes[i] = math.Round(sizes[i] * f.total / sum)
		left -= sizes[i]
	}
	sizes[0] += left
	return sizes
}

// scatter spreads 1, 2, 3... evenly and without pattern over [0, 1), for an irrational step.
func scatter(n int, step float64) float64 { return math.Mod(float64(n)*step, 1) }

func along(r referencemodel.Range, fraction float64) float64 { return r.Min + fraction*(r.Max-r.Min) }

func rounded(x float64, decimals int) float64 {
	return math.Round(x*math.Pow10(decimals)) / math.Pow10(decimals)
}
