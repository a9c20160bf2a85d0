package report

import (
	"cmp"
	"slices"

	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/referencemodel"
)

// A fuelRun is what the units and renewables of one fuel did, with a value for each period.
type fuelRun struct {
	name                              string
	power, curtailed, used, emissions []float64
}

// fuels returns the fuels, the steadiest first, or nothing if the case names none.
func (o outcome) fuels() (fuels []fuelRun) {
	named := false
	of := func(fuel, fallback string) *fuelRun {
		named = named || fuel != ""
		i := slices.IndexFunc(fuels, func(f fuelRun) bool { return f.name == cmp.Or(fuel, fallback) })
		if n := o.system.Periods; i < 0 {
			i, fuels = len(fuels), append(fuels, fuelRun{cmp.Or(fuel, fallback), make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)})
		}
		return &fuels[i]
	}
	for _, sc := range o.scenarios {
		for g := range sc.System.Units {
			u, d := &sc.System.Units[g], &sc.dispatch.Units[g]
			f, used := of(u.Fuel, "Other units"), u.FuelUsed(d)
			for t := range f.power {
				f.power[t] += sc.Probability * d.Output(t)
				f.used[t] += sc.Probability * vector.At(used, t)
				f.emissions[t] += sc.Probability * u.EmissionRate * d.Output(t)
			}
		}
		for i, r := range sc.System.Renewables {
			f := of(r.Fuel, "Other renewables")
			for t, power := range sc.dispatch.Renewables[i] {
				f.power[t] += sc.Probability * power
				f.curtailed[t] += sc.Probability * max(0, r.Max.At(t)-power)
			}
		}
	}
	if !named {
		return nil
	}
	for i, f := range fuels {
		fuels[i].power, fuels[i].curtailed = vector.Scaled(f.power, o.scale), vector.Scaled(f.curtailed, o.scale)
	}
	sortBySteadiness(fuels)
	return fuels
}

func sortBySteadiness(fuels []fuelRun) {
	steadiness := func(f fuelRun) float64 { return vector.Mean(f.power) / max(vector.Highest(f.power), vector.Noise) }
	slices.SortStableFunc(fuels, func(a, b fuelRun) int { return cmp.Compare(steadiness(b), steadiness(a)) })
}

// fuelStack gives each fuel that is used an area. Where there are too many to tell apart, the smallest share one.
func fuelStack(fuels []fuelRun) (areas []chart.Series) {
	fuels = slices.DeleteFunc(slices.Clone(fuels), func(f fuelRun) bool { return vector.AllZero(f.power) })
	apart := vector.Ranked(len(fuels), func(i int) float64 { return vector.Sum(fuels[i].power) })
	if len(apart) > chart.DistinctColours {
		apart = apart[:chart.DistinctColours-1]
	}
	var rest []float64
	for i, f := range fuels {
		if slices.Contains(apart, i) {
			areas = append(areas, chart.Series{Name: f.name, Style: chart.Stacked, Colour: chart.NthColour(len(areas)), Values: f.power})
		} else {
			rest = vector.Tabulate(len(f.power), func(t int) float64 { return vector.At(rest, t) + f.power[t] })
		}
	}
	if rest != nil {
		areas = append(areas, chart.Series{Name: "Other fuels", Style: chart.Stacked, Colour: chart.NthColour(len(areas)), Values: rest})
	}
	return areas
}

func (o outcome) fuelTable(fuels []fuelRun) table {
	t, hours := newTable("Fuels", 1, "Fuel", chart.Titled("Energy", o.energy), chart.Titled("Curtailed", o.energy), "Fuel used", "Emissions"), periodHours(o.system)
	for _, i := range vector.Ranked(len(fuels), func(i int) float64 { return vector.Sum(fuels[i].power) }) {
		f := fuels[i]
		t.add(f.name, chart.Number(hours*vector.Sum(f.power)), chart.Number(hours*vector.Sum(f.curtailed)),
			chart.Number(vector.Sum(f.used)), chart.Number(vector.Sum(f.emissions)))
	}
	return t
}

// curtailmentFigures shows the renewable output that is given up, if there is any.
func (o outcome) curtailmentFigures(used []float64) []chart.Figure {
	curtailed := o.expectedPower(func(sc scenario, t int) float64 {
		return totalOf(sc.System.Renewables, func(r referencemodel.Renewable) float64 { return r.Max.At(t) })
	})
	for t := range curtailed {
		curtailed[t] = max(0, curtailed[t]-used[t])
	}
	if vector.AllZero(curtailed) {
		return nil
	}
	return []chart.Figure{chart.Chart{
		Title: "Curtailment", X: o.x, Quantity: "Renewable power", Unit: o.power,
		Note: chart.Sentences(chart.Number(periodHours(o.system)*vector.Sum(curtailed))+" "+cmp.Or(o.energy, "in all")+" is curtailed.", o.expectation()),
		Series: []chart.Series{
			{Name: "Used", Style: chart.Stacked, Colour: chart.Green, Values: used}, {Name: "Curtailed", Style: chart.Stacked, Colour: chart.Orange, Values: curtailed},
		},
	}}
}
