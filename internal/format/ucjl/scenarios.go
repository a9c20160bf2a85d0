package ucjl

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// Read reads a case. Several files are the scenarios of a two-stage problem, whose weights are scaled to add up to 1.
func Read(files ...*textfile.File) (*rm.Case, error) {
	if len(files) == 0 || len(files) > textfile.MaxScenarios {
		return nil, fmt.Errorf("expected 1 to %d scenario files, found %d", textfile.MaxScenarios, len(files))
	}
	c := &rm.Case{PowerUnit: "MW"}
	var first *reader
	total := 0.0
	for _, file := range files {
		r, err := readFile(file)
		if err != nil {
			return nil, err
		}
		if first == nil {
			first = r
		} else if err := r.shareCommitment(first); err != nil {
			return nil, err
		}
		total += r.weight
		c.Scenarios = append(c.Scenarios, rm.Scenario{Name: r.scenarioName(c.Scenarios), Probability: r.weight, System: r.system})
		c.Warnings = append(c.Warnings, r.doc.Messages()...)
		c.Sources = append(c.Sources, rm.Source{Path: file.Name, SHA256: file.SHA256})
	}
	if len(files)*len(first.units)*first.system.Periods > textfile.MaxUnitPeriods {
		return nil, errors.New("the scenarios together have more units and periods than eca accepts; use fewer")
	}
	if len(files) == 1 {
		c.Scenarios = rm.Certain(first.system)
		return c, nil
	}
	for i := range c.Scenarios {
		c.Scenarios[i].Probability /= total
	}
	return c, nil
}

// scenarioName returns the name in the file, or else that of the file, with a number if it is taken.
func (r *reader) scenarioName(earlier []rm.Scenario) string {
	base := r.name
	if base == "" {
		base, _, _ = strings.Cut(filepath.Base(r.file.Name), ".")
	}
	name := base
	for n := len(earlier) + 1; slices.ContainsFunc(earlier, func(s rm.Scenario) bool { return s.Name == name }); n++ {
		name = fmt.Sprintf("%s-%d", base, n)
	}
	return name
}

// shareCommitment puts the units in the order of the first scenario, and gives them its first-stage data.
func (r *reader) shareCommitment(first *reader) error {
	s, want := r.system, first.system
	if s.Periods != want.Periods || s.PeriodHours != want.PeriodHours {
		return textfile.Errorf(textfile.Pos{File: r.file.Name}, "this scenario has %d steps of %d minutes, but %s has %d of %d",
			s.Periods, minutesPerHour/r.stepsPerHour, first.file.Name, want.Periods, minutesPerHour/first.stepsPerHour)
	}
	places := make(map[string]int, len(want.Units))
	for g, u := range want.Units {
		places[u.Name] = g
	}
	units := make([]rm.Unit, len(want.Units))
	for g, u := range s.Units {
		place, found := places[u.Name]
		switch {
		case !found:
			r.units[g].Errorf("%s has no such thermal unit; scenarios share one commitment, so they need the same ones", first.file.Name)
			continue
		case u.Initial.On != want.Units[place].Initial.On || u.Initial.Output != want.Units[place].Initial.Output:
			r.units[g].Errorf("the initial state differs from that in %s; all scenarios start from the same one", first.file.Name)
		case takeFirstStage(&u, &want.Units[place], s.Periods):
			r.units[g].Warnf("the minimum times, start-up data, fixed commitment and cost at minimum output are taken from %s, as UnitCommitment.jl does", first.file.Name)
		}
		units[place] = u
	}
	for g, u := range units {
		if u.Curves == nil {
			r.generators.Errorf("the thermal unit %s of %s is missing", textfile.Quote(want.Units[g].Name), first.file.Name)
		}
	}
	for _, reserve := range s.Reserves {
		for i, g := range reserve.Units {
			reserve.Units[i] = places[s.Units[g].Name]
		}
		slices.Sort(reserve.Units)
	}
	s.Units = units
	return r.doc.Err()
}

// takeFirstStage copies what the package reads from the first scenario alone, and reports whether that is a change.
func takeFirstStage(u, first *rm.Unit, periods int) (changed bool) {
	changed = u.MinUp != first.MinUp || u.MinDown != first.MinDown || u.Initial != first.Initial || !slices.Equal(u.Startups, first.Startups)
	curves := make([]rm.Curve, max(len(u.Curves), len(first.Curves)))
	for t := range periods {
		changed = changed || u.Committed(t) != first.Committed(t) || u.Curve(t).Base != first.Curve(t).Base
	}
	for t := range curves {
		curves[t] = rm.Curve{Base: first.Curve(t).Base, Points: u.Curve(t).Points}
	}
	u.MinUp, u.MinDown, u.Initial, u.Startups = first.MinUp, first.MinDown, first.Initial, first.Startups
	u.Commitment, u.Curves = first.Commitment, curves
	return changed
}
