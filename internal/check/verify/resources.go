package verify

import (
	"fmt"

	"github.com/eca-solver/eca/referencemodel"
)

func (c *checker) renewables() {
	for i, r := range c.system.Renewables {
		for t, output := range c.dispatch.Renewables[i] {
			c.within(place{"renewable", r.Name, i, t}, "an output", sumOf(output), r.Min.At(t), r.Max.At(t))
		}
	}
}

func (c *checker) flexibleLoads() {
	for i, load := range c.system.Loads {
		for t, demand := range c.dispatch.Loads[i] {
			points := load.Benefit(t)
			c.within(place{"flexible load", load.Name, i, t}, "a demand", sumOf(demand), points[0].Power, points[len(points)-1].Power)
		}
	}
}

// storage checks eqs. (31) to (40).
func (c *checker) storage(i int) {
	s, d := &c.system.Storage[i], &c.dispatch.Storage[i]
	before := s.InitialLevel
	for t, level := range d.Level {
		at := place{"storage", s.Name, i, t}
		charging := c.storageFlow(at, "charge", &s.Charge, d.Charge)
		discharging := c.storageFlow(at, "discharge", &s.Discharge, d.Discharge)
		if charging && discharging && s.ExclusiveAt(t) {
			c.report(at, min(d.Charge[t], d.Discharge[t]),
				fmt.Sprintf("charges %s and discharges %s at once", number(d.Charge[t]), number(d.Discharge[t])))
		}
		expected := sumOf((1-s.Loss.At(t))*before, s.Hours*s.Charge.Efficiency.Or(t, 1)*d.Charge[t],
			-s.Hours*d.Discharge[t]/s.Discharge.Efficiency.Or(t, 1), 0) // the 0 stands for the rounding of level
		c.equal(at, expected, level, "should have a level of %s after its flows, but has %s")
		c.within(at, "a level", sumOf(level), s.MinLevel.At(t), s.MaxLevel.At(t))
		if s.FinalLevel != nil && t == len(d.Level)-1 {
			c.within(at, "a final level", sumOf(level), s.FinalLevel.Min, s.FinalLevel.Max)
		}
		before = level
	}
}

// storageFlow checks one direction, and reports whether it is in use.
func (c *checker) storageFlow(at place, direction string, flow *referencemodel.StorageFlow, power []float64) bool {
	t := at.period
	now, low := sumOf(power[t]), 0.0
	used := now.total > c.tolerance.margin(now)
	if used {
		low = flow.Min.At(t)
	}
	c.within(at, "a "+direction, now, low, flow.Max.At(t))
	if flow.Ramp != nil {
		before := flow.Initial
		if t > 0 {
			before = power[t-1]
		}
		c.within(at, "a change of "+direction, sumOf(power[t], -before), flow.Ramp.Min, flow.Ramp.Max)
	}
	return used
}
