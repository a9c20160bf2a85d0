package compare

import (
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/check/verify"
	"github.com/eca-solver/eca/internal/format/commitment"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// solverDigits is the relative precision of what CBC hands to Pyomo: eight digits.
const solverDigits = 1e-7

// powerMargin is how far the true value of a printed power may lie from it.
func (w *comparison) powerMargin(power float64) float64 {
	return w.given.PowerRounding + 1e-6 + solverDigits*math.Abs(power)
}

// costLegacy checks the legacy schedule and costs it. No file holds every variable, and most are rounded, so the cost
// is that of the best solution that agrees with the file to its precision.
func (w *comparison) costLegacy() error {
	scenarios := slices.Clone(w.Case.Scenarios)
	for s := range scenarios {
		scenarios[s].System = w.committed(scenarios[s].System)
	}
	if w.given.Power == nil {
		w.Violations = slices.Concat(commitment.TimeConflicts(scenarios[0].System), commitment.RampConflicts(scenarios[0].System))
	} else if err := w.checkResources(); err != nil {
		return err
	} else {
		scenarios[0].System = w.pinned(scenarios[0].System)
	}
	for g, u := range w.system.Units {
		for t := 0; w.given.Power == nil && t < w.system.Periods; t++ {
			if order := u.Committed(t); order != referencemodel.Free && (order == referencemodel.On) != w.on(g, t) {
				w.Violations = append(w.Violations, u.Name+" is not in the state that the data orders")
				break
			}
		}
	}
	if len(w.Violations) > 0 {
		return nil
	}
	result, err := w.solveExactly(scenarios)
	if err != nil {
		return err
	}
	if result.Status == referencemodel.Infeasible {
		w.Violations = []string{"no dispatch that agrees with the file meets the hard reserves and limits"}
		return nil
	}
	for s := range result.Scenarios {
		d := &result.Scenarios[s]
		d.Buses, d.Lines = d.Buses[:len(w.system.Buses)], d.Lines[:len(w.system.Lines)]
		d.Binding = slices.DeleteFunc(d.Binding, func(b referencemodel.BindingLimit) bool { return b.Line >= len(d.Lines) })
	}
	w.Legacy = result
	return nil
}

func (w *comparison) solveExactly(scenarios []referencemodel.Scenario) (*referencemodel.Result, error) {
	options := w.search
	options.Gap, options.Progress = new(0.0), nil
	return scuc.SolveScenarios(w.ctx, scenarios, options)
}

// on returns the legacy commitment: the file's or, for a dispatch, the one that was given.
func (w *comparison) on(g, t int) bool {
	if w.given.On != nil {
		return w.given.On[g][t]
	}
	if order := w.system.Units[g].Committed(t); order != referencemodel.Free {
		return order == referencemodel.On
	}
	return w.given.Power[g][t] > 0
}

// committed returns a copy of a system with the legacy commitment fixed, and all its rows kept.
func (w *comparison) committed(system *referencemodel.System) *referencemodel.System {
	s := *system
	s.Units = slices.Clone(s.Units)
	for g := range s.Units {
		s.Units[g].Commitment = slices.Repeat([]referencemodel.Commitment{referencemodel.Off}, s.Periods)
		for t := range s.Periods {
			if w.on(g, t) {
				s.Units[g].Commitment[t] = referencemodel.On
			}
		}
	}
	return &s
}

// pinned holds each resource to the file's values. The resource moves to a bus of its own, whose load is the printed
// value, and a line to its old bus carries what rounding may have taken.
func (w *comparison) pinned(s *referencemodel.System) *referencemodel.System {
	s.Buses, s.Lines = slices.Clone(s.Buses), slices.Clone(s.Lines)
	s.Renewables, s.Loads, s.Storage = slices.Clone(s.Renewables), slices.Clone(s.Loads), slices.Clone(s.Storage)
	pin := func(name string, bus *int, injection func(t int) float64) {
		printed, margin, rest := make([]float64, s.Periods), make([]float64, s.Periods), make([]float64, s.Periods)
		for t := range printed {
			printed[t] = injection(t)
			margin[t], rest[t] = w.powerMargin(printed[t]), s.Buses[*bus].Load.At(t)-printed[t]
		}
		s.Buses[*bus].Load = rest
		s.Lines = append(s.Lines, referencemodel.Line{Name: name, From: len(s.Buses), To: *bus, Controllable: true, Limit: margin})
		*bus = len(s.Buses)
		s.Buses = append(s.Buses, referencemodel.Bus{Name: name, Load: printed})
	}
	for g, power := range w.given.Power {
		pin(s.Units[g].Name, &s.Units[g].Bus, func(t int) float64 { return power[t] })
	}
	for i, power := range w.given.Renewables {
		pin(s.Renewables[i].Name, &s.Renewables[i].Bus, func(t int) float64 { return power[t] })
	}
	for i, demand := range w.given.Loads {
		pin(s.Loads[i].Name, &s.Loads[i].Bus, func(t int) float64 { return -demand[t] })
	}
	for i, store := range w.given.Storage {
		pin(s.Storage[i].Name, &s.Storage[i].Bus, func(t int) float64 { return store.Discharge[t] - store.Charge[t] })
	}
	return s
}

// checkResources lists what the file's values break of each resource's own constraints, leaving the grid aside.
func (w *comparison) checkResources() error {
	s := &referencemodel.System{Periods: w.system.Periods, RampRule: w.system.RampRule, Buses: w.system.Buses, Units: w.system.Units}
	d := &referencemodel.Dispatch{Renewables: w.given.Renewables, Loads: w.given.Loads, Storage: w.given.Storage}
	if d.Renewables != nil {
		s.Renewables = w.system.Renewables
	}
	if d.Loads != nil {
		s.Loads = w.system.Loads
	}
	if d.Storage != nil {
		s.Storage = w.system.Storage
	}
	for range s.Buses {
		d.Buses = append(d.Buses, referencemodel.BusDispatch{Angle: make([]float64, s.Periods)})
	}
	for g, power := range w.given.Power {
		unit := referencemodel.UnitDispatch{Power: power}
		for t := range power {
			unit.On = append(unit.On, w.on(g, t))
		}
		d.Units = append(d.Units, unit)
	}
	tolerance := verify.SolverTolerance()
	tolerance.Rounding = w.given.PowerRounding
	violations, err := verify.Violations(s, d, tolerance)
	for _, violation := range violations {
		if !strings.HasPrefix(violation.Subject, "bus ") {
			w.Violations = append(w.Violations, violation.String())
		}
	}
	return err
}
