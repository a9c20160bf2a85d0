// Package pglib reads and writes the JSON of PGLib-UC, the IEEE PES benchmark library for unit commitment (v19.08).
// Equation numbers are those of the library's model description.
package pglib

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// The format names neither its one bus nor its one reserve.
const (
	busName     = "system"
	reserveName = "spinning"
)

// Recognise reports whether a file has the format's marks.
func Recognise(file *textfile.File) bool {
	return jsonfile.Mentions(file, "thermal_generators", "time_periods")
}

// Read reads a PGLib-UC file.
func Read(file *textfile.File) (*rm.Case, error) {
	doc, err := jsonfile.Parse(file)
	if err != nil {
		return nil, err
	}
	system := readSystem(doc.Root().Object())
	if err := doc.Err(); err != nil {
		return nil, err
	}
	return &rm.Case{
		Scenarios: rm.Certain(system),
		PowerUnit: "MW",
		Warnings:  doc.Messages(),
		Sources:   []rm.Source{{Path: file.Name, SHA256: file.SHA256}},
	}, nil
}

func readSystem(root *jsonfile.Object) *rm.System {
	periods := root.Need("time_periods")
	s := &rm.System{Periods: periods.Int(1, textfile.MaxPeriods), PeriodHours: 1, RampRule: rm.RampAboveMinimum}
	thermal, renewable := root.Need("thermal_generators"), root.Get("renewable_generators")
	if units := thermal.Len() + renewable.Len(); units > textfile.MaxUnits || units*s.Periods > textfile.MaxUnitPeriods {
		thermal.Errorf("%d generators over %d periods are more than the limit of %d generators or %d generator-periods",
			units, s.Periods, textfile.MaxUnits, textfile.MaxUnitPeriods)
		return s
	}
	s.Buses = []rm.Bus{{Name: busName, Reference: true, Load: series(root.Need("demand"), s.Periods, jsonfile.Value.Float)}}
	for name, unit := range thermal.Members() {
		s.Units = append(s.Units, readUnit(name, unit.Object()))
	}
	for name, unit := range renewable.Members() {
		s.Renewables = append(s.Renewables, readRenewable(name, unit.Object(), s.Periods))
	}
	if reserves := root.Get("reserves"); reserves.Given() {
		addReserve(s, series(reserves, s.Periods, jsonfile.Value.NonNegative))
	}
	root.WarnOfUnread()
	return s
}

// addReserve adds eq. (3), unless it asks for nothing.
func addReserve(s *rm.System, requirement rm.Series) {
	if slices.Max(requirement) == 0 {
		return
	}
	reserve := rm.Reserve{Name: reserveName, Measure: rm.Headroom, Sense: rm.AtLeast, Requirement: requirement}
	for g := range s.Units {
		reserve.Units = append(reserve.Units, g)
	}
	s.Reserves = append(s.Reserves, reserve)
}

func readRenewable(name string, o *jsonfile.Object, periods int) rm.Renewable {
	least, most := o.Need("power_output_minimum"), o.Need("power_output_maximum")
	r := rm.Renewable{
		Name: name,
		Min:  series(least, periods, jsonfile.Value.NonNegative),
		Max:  series(most, periods, jsonfile.Value.NonNegative),
	}
	for t := range periods {
		if len(r.Max) == periods && r.Min.At(t) > r.Max[t] {
			least.Errorf("%g in period %d is above power_output_maximum, %g", r.Min.At(t), t+1, r.Max[t])
			break
		}
	}
	o.Ignore("name")
	o.WarnOfUnread()
	return r
}

// series reads a list with one number for each period. After an error it returns a single 0.
func series(v jsonfile.Value, periods int, get func(jsonfile.Value) float64) rm.Series {
	values := jsonfile.ListOf(v, get)
	if len(values) == periods {
		return values
	}
	if v.Kind() == jsonfile.List {
		v.Errorf("expected one number for each of the %d time_periods, found %d", periods, v.Len())
	}
	return rm.Series{0}
}

// roundingError is the relative difference up to which two numbers of a file count as the same. The library's own
// files differ by up to 1e-12 where they repeat a limit.
const roundingError = 1e-9

func same(a, b float64) bool {
	return math.Abs(a-b) <= roundingError*max(1, math.Abs(a), math.Abs(b))
}
