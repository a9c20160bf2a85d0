package referencemodel

import (
	"errors"
	"fmt"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// Validate returns an error that lists the first few ways in which the system breaks the rules in its doc comments, or
// is larger than the limits allow. A valid system may still be infeasible, or not what was meant: see [System.Warnings].
func (s *System) Validate() error {
	if s == nil {
		return errors.New("there is no system")
	}
	if err := checkSize(Certain(s)); err != nil {
		return err
	}
	v := &validator{system: s, kind: "the system", index: -1}
	v.number("PeriodHours", s.PeriodHours, notNegative)
	v.number("AngleLimit", s.AngleLimit, notNegative)
	v.series("CommitmentWeights", s.CommitmentWeights, notNegative)
	v.series("DispatchWeights", s.DispatchWeights, notNegative)
	v.require(RampECA <= s.RampRule && s.RampRule <= RampWhileOn, "RampRule is not a known rule")
	v.require(len(s.Buses) > 0, "there must be a bus")
	v.products()
	v.grid()
	v.units()
	v.resources()
	v.reserves()
	v.requirements()
	v.limits()
	return errors.Join(v.faults...)
}

// ValidateScenarios validates each system, and checks that the scenarios can share one commitment.
func ValidateScenarios(scenarios []Scenario) error {
	if len(scenarios) == 0 {
		return errors.New("there is no scenario")
	}
	total := 0.0
	for i, scenario := range scenarios {
		err := scenario.System.Validate()
		if err == nil && !notNegative.holds(scenario.Probability) {
			err = fmt.Errorf("the probability is %g, but must be %s", scenario.Probability, notNegative.wording())
		}
		if err == nil && i > 0 {
			err = sameFirstStage(scenarios[0].System, scenario.System)
		}
		if err != nil && len(scenarios) > 1 {
			err = fmt.Errorf("%s: %w", subject("scenario", scenario.Name, i), err)
		}
		if err != nil {
			return err
		}
		total += scenario.Probability
	}
	if total == 0 {
		return errors.New("no scenario has a positive probability")
	}
	return checkSize(scenarios)
}

func sameFirstStage(first, other *System) error {
	if other.Periods != first.Periods || len(other.Units) != len(first.Units) {
		return fmt.Errorf("it has %d periods and %d units, but the first scenario has %d and %d",
			other.Periods, len(other.Units), first.Periods, len(first.Units))
	}
	for g := range first.Units {
		a, b := &first.Units[g], &other.Units[g]
		var differs string
		switch {
		case a.Name != b.Name:
			differs = "name"
		case max(1, a.MinUp) != max(1, b.MinUp) || max(1, a.MinDown) != max(1, b.MinDown):
			differs = "minimum up or down time"
		case a.Initial != b.Initial:
			differs = "initial state"
		case !slices.EqualFunc(a.Startups, b.Startups, func(x, y Startup) bool { return x.Delay == y.Delay }):
			differs = "start-up delays"
		default:
			continue
		}
		return fmt.Errorf("%s differs from the first scenario's in its %s, which all scenarios must share",
			subject("unit", b.Name, g), differs)
	}
	return nil
}

// checkSize refuses a problem that would fill the memory, before anything loops over its periods.
func checkSize(scenarios []Scenario) error {
	var unitPeriods, busPeriods, linePeriods, terms int
	for _, scenario := range scenarios {
		s := scenario.System
		if s.Periods < 1 || s.Periods > textfile.MaxPeriods {
			return fmt.Errorf("the system has %d periods, but must have from 1 to %d", s.Periods, textfile.MaxPeriods)
		}
		resources := max(len(s.Units), len(s.Renewables), len(s.Loads), len(s.Storage), len(s.Reserves),
			len(s.Products), len(s.Requirements), len(s.Limits))
		if err := errors.Join(
			atMost(resources, textfile.MaxUnits, "units, renewables, flexible loads, stores, reserves, requirements or limits"),
			atMost(len(s.Buses), textfile.MaxBuses, "buses"),
			atMost(max(len(s.Lines), len(s.Outages)), textfile.MaxLines, "lines or outages"),
		); err != nil {
			return err
		}
		unitPeriods += resources * s.Periods
		busPeriods += len(s.Buses) * s.Periods
		linePeriods += len(s.Lines) * s.Periods
		terms += s.termsPerPeriod() * s.Periods
	}
	return errors.Join(
		atMost(len(scenarios), textfile.MaxScenarios, "scenarios"),
		atMost(unitPeriods, textfile.MaxUnitPeriods, "units times periods"),
		atMost(max(busPeriods, linePeriods), textfile.MaxBusPeriods, "buses or lines times periods"),
		atMost(terms, textfile.MaxModelTerms, "cost points, start-up categories and reserve members times periods"),
	)
}

func (s *System) termsPerPeriod() (terms int) {
	for i := range s.Units {
		most := 0
		for _, curve := range s.Units[i].Curves {
			most = max(most, len(curve.Points))
		}
		terms += most + len(s.Units[i].Startups) + len(s.Units[i].Offers)
	}
	for i := range s.Loads {
		most := 0
		for _, points := range s.Loads[i].Benefits {
			most = max(most, len(points))
		}
		terms += most
	}
	for i := range s.Reserves {
		terms += len(s.Reserves[i].Units) + len(s.Reserves[i].Loads)
	}
	for i := range s.Limits {
		terms += len(s.Limits[i].Terms)
	}
	return terms
}

func atMost(count, limit int, what string) error {
	if count > limit {
		return fmt.Errorf("the problem is too large: it has %d %s, and the limit is %d", count, what, limit)
	}
	return nil
}
