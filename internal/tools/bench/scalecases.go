package main

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/eca-solver/eca/internal/format/refdat"
)

// tenfold gives each unit ten variants, and multiplies load, reserve and line limits by ten.
func tenfold(d *refdat.Data) {
	const copies, spread = 10, 0.1
	random := rand.New(rand.NewPCG(1, 2))
	near1 := func() float64 { return 1 + spread*(2*random.Float64()-1) }
	var units []refdat.Unit
	for _, original := range d.Units {
		for n := range copies {
			u := original
			u.Name = fmt.Sprintf("%s_%d", u.Name, n+1)
			size, running, switching := near1(), near1(), near1()
			scale(size, &u.Min, &u.Max, &u.RampUp, &u.RampDown, &u.StartupRamp, &u.ShutdownRamp, &u.InitialOutput)
			scale(size*switching, &u.ColdStartCost, &u.HotStartCost, &u.ShutdownCost)
			u.A0, u.A1, u.A2 = u.A0*size*near1(), u.A1*running, u.A2*running/size
			units = append(units, u)
		}
	}
	d.Units = units
	for l := range d.Lines {
		d.Lines[l].Limit *= copies
	}
	for _, series := range loadAndReserve(d) {
		for t := range *series {
			(*series)[t] *= copies
		}
	}
}

// week repeats the first day seven times, each at its own level, and costs every hour.
func week(d *refdat.Data) {
	levels := []float64{1, 1.02, 0.98, 1.03, 0.99, 0.9, 0.88}
	for _, series := range loadAndReserve(d) {
		if len(*series) == 0 {
			continue
		}
		day := (*series)[:hoursPerDay]
		*series = slices.Repeat(day, len(levels))
		for t := range *series {
			(*series)[t] *= levels[t/hoursPerDay]
		}
	}
	d.Periods, d.Stages = hoursPerDay*len(levels), nil
}

const hoursPerDay = 24

// scalable reports whether the data has only what tenfold and week know how to scale.
func scalable(d *refdat.Data) bool {
	tabulated := slices.ContainsFunc(d.Units, func(u refdat.Unit) bool { return len(u.CostPoints)+len(u.Blocks)+len(u.Startups) > 0 })
	return d.PeriodHours == 1 && d.Periods >= hoursPerDay && !tabulated && len(d.Renewables)+len(d.Storage)+len(d.Zones) == 0
}

func loadAndReserve(d *refdat.Data) []*[]float64 {
	all := []*[]float64{&d.Reserve}
	for b := range d.Buses {
		all = append(all, &d.Buses[b].Demand)
	}
	return all
}

func scale(factor float64, values ...*float64) {
	for _, value := range values {
		*value *= factor
	}
}
