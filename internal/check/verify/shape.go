package verify

import (
	"fmt"
	"math"

	"github.com/eca-solver/eca/referencemodel"
)

var infinity = math.Inf(1)

// A shape finds the first list or series that does not fit the system.
type shape struct {
	periods int
	// complete asks for the series that a result must have, and that a schedule from elsewhere may leave out.
	complete bool
	err      error
}

func (s *shape) count(what string, got, want int) {
	if s.err == nil && got != want {
		s.err = fmt.Errorf("the schedule has %d %s, not %d", got, what, want)
	}
}

func (s *shape) required(at place, what string, values []float64) {
	if s.err != nil {
		return
	}
	if len(values) != s.periods {
		s.err = fmt.Errorf("the %s of %s has %d values, not %d", what, named(at.kind, at.name, at.index), len(values), s.periods)
		return
	}
	for t, value := range values {
		if math.IsNaN(value) || math.IsInf(value, 0) {
			s.err = fmt.Errorf("period %d: the %s of %s is %v", t+1, what, named(at.kind, at.name, at.index), value)
			return
		}
	}
}

func (s *shape) optional(at place, what string, values []float64) {
	if s.complete || len(values) > 0 {
		s.required(at, what, values)
	}
}

// reported checks a cost or a price, which only a result has.
func (s *shape) reported(at place, what string, values []float64) {
	if s.complete {
		s.required(at, what, values)
	}
}

func scheduleShape(s *referencemodel.System, d *referencemodel.Dispatch) error {
	return (&shape{periods: s.Periods}).check(s, d)
}

func reportShape(s *referencemodel.System, d *referencemodel.Dispatch) error {
	for _, b := range d.Binding {
		if b.Period < 0 || b.Period >= s.Periods || b.Line < 0 || b.Line >= len(s.Lines) ||
			b.Outage < referencemodel.BaseCase || b.Outage >= len(s.Outages) || math.IsNaN(b.Price) {
			return fmt.Errorf("the binding limit %+v is not one of the system's", b)
		}
	}
	return (&shape{periods: s.Periods, complete: true}).check(s, d)
}

func (s *shape) check(system *referencemodel.System, d *referencemodel.Dispatch) error {
	s.count("units", len(d.Units), len(system.Units))
	s.count("buses", len(d.Buses), len(system.Buses))
	s.count("lines", len(d.Lines), len(system.Lines))
	s.count("renewables", len(d.Renewables), len(system.Renewables))
	s.count("flexible loads", len(d.Loads), len(system.Loads))
	s.count("stores", len(d.Storage), len(system.Storage))
	s.count("reserves", len(d.Reserves), len(system.Reserves))
	s.count("requirements", len(d.Requirements), len(system.Requirements))
	s.count("limits", len(d.Limits), len(system.Limits))
	if s.err == nil {
		s.services(system, d)
		s.units(system, d)
		s.network(system, d)
		s.resources(system, d)
	}
	return s.err
}

func (s *shape) units(system *referencemodel.System, d *referencemodel.Dispatch) {
	for i, u := range d.Units {
		at := place{kind: "unit", name: system.Units[i].Name, index: i}
		s.count("states for "+named(at.kind, at.name, i), len(u.On), s.periods)
		s.required(at, "output", u.Power)
		s.optional(at, "available output", u.Available)
		s.optional(at, "lowest output", u.Lowest)
		s.reported(at, "no-load cost", u.NoLoadCost)
		s.reported(at, "production cost", u.ProductionCost)
		s.reported(at, "start-up cost", u.StartupCost)
		s.reported(at, "shut-down cost", u.ShutdownCost)
	}
}

func (s *shape) network(system *referencemodel.System, d *referencemodel.Dispatch) {
	for i, b := range d.Buses {
		at := place{kind: "bus", name: system.Buses[i].Name, index: i}
		s.required(at, "angle", b.Angle)
		s.optional(at, "shortage", b.Shortage)
		s.optional(at, "surplus", b.Surplus)
		s.reported(at, "price", b.Price)
		s.reported(at, "congestion price", b.Congestion)
	}
	for i, l := range d.Lines {
		at := place{kind: "line", name: system.Lines[i].Name, index: i}
		s.required(at, "flow", l.Flow)
		s.optional(at, "overflow", l.Overflow)
	}
}

func (s *shape) resources(system *referencemodel.System, d *referencemodel.Dispatch) {
	for i, output := range d.Renewables {
		s.required(place{kind: "renewable", name: system.Renewables[i].Name, index: i}, "output", output)
	}
	for i, demand := range d.Loads {
		s.required(place{kind: "flexible load", name: system.Loads[i].Name, index: i}, "demand", demand)
	}
	for i, store := range d.Storage {
		at := place{kind: "storage", name: system.Storage[i].Name, index: i}
		s.required(at, "charge", store.Charge)
		s.required(at, "discharge", store.Discharge)
		s.required(at, "level", store.Level)
	}
	for i, r := range d.Reserves {
		reserve := &system.Reserves[i]
		at := place{kind: "reserve", name: reserve.Name, index: i}
		s.optional(at, "shortfall", r.Shortfall)
		s.optional(at, "excess", r.Excess)
		s.reported(at, "price", r.Price)
		if reserve.Measure == referencemodel.HeadroomShare {
			s.count("shares of "+named(at.kind, at.name, i), len(r.Shares), len(reserve.Units))
			for _, share := range r.Shares {
				s.required(at, "share", share)
			}
		}
	}
}
