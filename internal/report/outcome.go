package report

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/referencemodel"
)

// An outcome is a case with its answer. Of several scenarios it shows expected values.
type outcome struct {
	system    *referencemodel.System // of the first scenario, which gives the names
	scenarios []scenario
	x         chart.Axis
	measures
	scale float64 // from the case's unit of power to that of the measures
}

type scenario struct {
	referencemodel.Scenario
	dispatch *referencemodel.Dispatch // nil if the case is infeasible
}

func newOutcome(c *referencemodel.Case, result *referencemodel.Result) outcome {
	s := c.System()
	o := outcome{system: s, x: chart.TimeAxis(s.Periods, periodHours(s)), measures: measuresOf(c.PowerUnit), scale: 1}
	if megawatts := c.Megawatts(); megawatts > 0 {
		o.measures, o.scale = measuresOf("MW"), megawatts
	}
	for i, sc := range c.Scenarios {
		o.scenarios = append(o.scenarios, scenario{Scenario: sc})
		if i < len(result.Scenarios) {
			o.scenarios[i].dispatch = &result.Scenarios[i]
		}
	}
	return o
}

func periodHours(s *referencemodel.System) float64 {
	if s.PeriodHours > 0 {
		return s.PeriodHours
	}
	return 1
}

// expected returns the mean over the scenarios of a value, for each period.
func (o outcome) expected(value func(sc scenario, t int) float64) []float64 {
	return vector.Tabulate(o.system.Periods, func(t int) float64 {
		total := 0.0
		for _, sc := range o.scenarios {
			total += sc.Probability * value(sc, t)
		}
		return total
	})
}

// expectedPower is the same for a power or an energy, which it returns in the page's unit.
func (o outcome) expectedPower(value func(sc scenario, t int) float64) []float64 {
	return vector.Scaled(o.expected(value), o.scale)
}

// shownPrice turns a price by the period and the case's unit of power into the page's.
func (o outcome) shownPrice(price float64) float64 { return price / (periodHours(o.system) * o.scale) }

// alike keeps the scenarios whose items of one kind are as many as the first scenario's, and so can be averaged.
// Only the units are sure to be the same in all.
func (o outcome) alike(size func(*referencemodel.System) int) outcome {
	o.scenarios = slices.DeleteFunc(slices.Clone(o.scenarios), func(sc scenario) bool { return size(sc.System) != size(o.system) })
	total := totalOf(o.scenarios, func(sc scenario) float64 { return sc.Probability })
	for i := range o.scenarios {
		o.scenarios[i].Probability /= total
	}
	return o
}

func totalOf[T any](items []T, value func(T) float64) float64 {
	total := 0.0
	for _, item := range items {
		total += value(item)
	}
	return total
}

func (sc scenario) fixedLoad(t int) float64 {
	return totalOf(sc.System.Buses, func(b referencemodel.Bus) float64 { return b.Load.At(t) })
}

func (sc scenario) load(t int) float64 {
	return sc.fixedLoad(t) + totalOf(sc.dispatch.Loads, func(served []float64) float64 { return vector.At(served, t) })
}

func (o outcome) units() []unitRun {
	return vector.Tabulate(len(o.system.Units), func(g int) unitRun {
		unit := &o.system.Units[g]
		curve := unit.Curve(0)
		return unitRun{
			name:     unit.Name,
			wasOn:    unit.Initial.On,
			on:       o.scenarios[0].dispatch.Units[g].On,
			power:    o.expectedPower(func(sc scenario, t int) float64 { return sc.dispatch.Units[g].Output(t) }),
			capacity: o.expectedPower(func(sc scenario, t int) float64 { return sc.System.Units[g].Curve(t).Max() }),
			cost: vector.Sum(o.expected(func(sc scenario, t int) float64 {
				d := &sc.dispatch.Units[g]
				return sc.System.DispatchWeight(t)*(vector.At(d.ProductionCost, t)+vector.At(d.ServiceCost, t)) +
					sc.System.CommitmentWeight(t)*(vector.At(d.NoLoadCost, t)+vector.At(d.StartupCost, t)+vector.At(d.ShutdownCost, t))
			})),
			offer: o.shownPrice((curve.Base + curve.Points[len(curve.Points)-1].Value) / max(curve.Max(), vector.Noise)),
		}
	})
}

func (o outcome) prices() []busPrices {
	o = o.alike(func(s *referencemodel.System) int { return len(s.Buses) })
	return vector.Tabulate(len(o.system.Buses), func(b int) busPrices {
		return busPrices{o.system.Buses[b].Name, o.expected(func(sc scenario, t int) float64 {
			return o.shownPrice(sc.dispatch.Buses[b].Price[t])
		})}
	})
}

func (o outcome) lines() []lineRun {
	o = o.alike(func(s *referencemodel.System) int { return len(s.Lines) })
	lines := vector.Tabulate(len(o.system.Lines), func(l int) lineRun {
		line := &o.system.Lines[l]
		return lineRun{
			name:    lineName(line.Name, o.system.Buses[line.From].Name, o.system.Buses[line.To].Name),
			flow:    o.expectedPower(func(sc scenario, t int) float64 { return sc.dispatch.Lines[l].Flow[t] }),
			limit:   vector.Tabulate(o.system.Periods, func(t int) float64 { return o.scale * line.Limit.Or(t, math.Inf(1)) }),
			binding: make([]bool, o.system.Periods),
		}
	})
	for _, sc := range o.scenarios {
		for _, limit := range sc.dispatch.Binding {
			lines[limit.Line].binding[limit.Period] = true
		}
	}
	return lines
}
