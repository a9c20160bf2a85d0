package randomsystem

import (
	"math"

	"github.com/eca-solver/eca/referencemodel"
)

func (g *generator) resources() {
	s := g.system
	for i := 0; i < 2 && g.has(Renewables, 0.3); i++ {
		r := referencemodel.Renewable{Name: name("W", i), Bus: g.bus(), Max: g.stepSeries(5, 30, 5)}
		r.Min = pick(g, nil, g.stepSeries(0, 5, 5), clone(r.Max))
		r.Cost = pick(g, nil, g.stepSeries(-5, 30, 1))
		s.Renewables = append(s.Renewables, r)
	}
	for i := 0; i < 2 && g.has(FlexibleLoads, 0.3); i++ {
		l := referencemodel.FlexibleLoad{Name: name("D", i), Bus: g.bus()}
		for range pick(g, 1, s.Periods) {
			l.Benefits = append(l.Benefits, g.benefit())
		}
		s.Loads = append(s.Loads, l)
	}
	for i := 0; i < 2 && g.has(Storage, 0.25); i++ {
		s.Storage = append(s.Storage, g.storage(i))
	}
}

func (g *generator) benefit() []referencemodel.Point {
	points := []referencemodel.Point{{Power: pick[float64](g, 0, 0, 3), Value: pick[float64](g, 0, 20)}}
	slope := g.steps(15, 60, 1)
	for i := range g.IntN(4) {
		width := g.steps(2, 10, 2)
		points = append(points, referencemodel.Point{Power: points[i].Power + width, Value: points[i].Value + slope*width})
		slope -= g.steps(0, 20, 2)
	}
	return points
}

func (g *generator) storage(i int) referencemodel.Storage {
	size := g.steps(20, 60, 10)
	s := referencemodel.Storage{
		Name: name("E", i), Bus: g.bus(), Charge: g.storageFlow(), Discharge: g.storageFlow(),
		Hours: g.system.PeriodHours, Capacity: size, InitialLevel: g.steps(5, size-5, 5),
		MaxLevel: g.stepSeries(size-5, size, 5), Loss: pick(g, nil, g.stepSeries(0, 0.1, 0.05)),
	}
	for range pick(g, 0, 1, g.system.Periods) {
		s.Exclusive = append(s.Exclusive, g.chance(0.7))
	}
	if g.has(HardLimits, 0.3) {
		s.MinLevel = g.stepSeries(0, 5, 5)
	}
	if g.has(HardLimits, 0.4) {
		s.FinalLevel = &referencemodel.Range{Min: s.InitialLevel, Max: pick(g, s.InitialLevel, size, math.Inf(1))}
	}
	return s
}

func (g *generator) storageFlow() referencemodel.StorageFlow {
	f := referencemodel.StorageFlow{
		Min: pick(g, nil, nil, g.stepSeries(0, 8, 4)), Max: g.stepSeries(10, 25, 5),
		Cost: pick(g, nil, g.stepSeries(0, 4, 0.5)), Efficiency: pick(g, nil, g.stepSeries(0.7, 0.95, 0.05)),
	}
	if g.chance(0.3) {
		f.Ramp = &referencemodel.Range{Min: pick(g, -5, -10, math.Inf(-1)), Max: pick(g, 5, 10, math.Inf(1))}
		f.Initial = pick[float64](g, 0, 5)
	}
	return f
}

func (g *generator) reserves() {
	for i := range pick(g, 0, 1, 1, 1, 2, 3) {
		if g.size.Without&Reserves == 0 {
			g.system.Reserves = append(g.system.Reserves, g.reserve(i))
		}
	}
}

func (g *generator) reserve(i int) referencemodel.Reserve {
	s := g.system
	r := referencemodel.Reserve{Name: name("R", i), Measure: referencemodel.Measure(g.IntN(4)), Slack: g.slack(0.25)}
	switch {
	case r.Measure == referencemodel.HeadroomShare:
	case g.chance(0.25):
		r.Sense = referencemodel.Sense(g.IntN(3))
	case r.Measure == referencemodel.Lowest:
		r.Sense = referencemodel.AtMost
	case r.Measure == referencemodel.Available:
		r.Sense = pick(g, referencemodel.AtLeast, referencemodel.Exactly)
	}
	zonal, share := g.chance(0.35), 0.0
	for u := range s.Units {
		if !zonal || g.chance(0.5) {
			r.Units = append(r.Units, u)
			share += s.Units[u].Curves[0].Max() / max(1, g.capacity)
		}
	}
	factor := g.steps(0.05, 0.2, 0.05)
	switch r.Measure {
	case referencemodel.Available:
		factor = 1 + factor
		r.OtherSupply = g.chance(0.5)
	case referencemodel.Lowest:
		factor = 1 - factor
	}
	r.OtherSupply = r.OtherSupply || g.chance(0.05)
	for l := range s.Loads {
		if g.chance(0.6) {
			r.Loads, r.LoadFactor = append(r.Loads, l), factor
		}
	}
	for _, demand := range g.demand {
		r.Requirement = append(r.Requirement, math.Round(factor*share*demand))
	}
	return r
}
