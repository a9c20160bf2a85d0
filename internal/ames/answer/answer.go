// Package answer reads the result files of the legacy programs: Pyomo's results.yml and results.json, AMES V4's
// xfertoames.dat and RTSCED.dat, and the day-ahead, real-time and commitment files of AMES V5.
package answer

import (
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// A Kind is a layout of result file.
type Kind string

// The layouts.
const (
	Pyomo      Kind = "Pyomo results"
	Commitment Kind = "AMES commitment"
	V4Dispatch Kind = "AMES V4 dispatch"
	V5DayAhead Kind = "AMES V5 day-ahead result"
	V5RealTime Kind = "AMES V5 real-time result"
)

// IsDispatch reports whether the file answers for a commitment that was given, and that it does not repeat.
func (k Kind) IsDispatch() bool { return k == V4Dispatch || k == V5RealTime }

// Recognise returns the layout that a file most looks like.
func Recognise(file *textfile.File) Kind {
	has := func(mark string) bool { return strings.Contains(file.Text, mark) }
	switch {
	case has("Solver:") || has(`"Solver"`) || has("Problem:") || has(`"Problem"`):
		return Pyomo
	case has("SOLUTION_STATUS") && (has("GenCoResults") || has("\nLMP")):
		return V5RealTime
	case has("SOLUTION_STATUS"):
		return V5DayAhead
	case has("GenCoResults") || has("END_LMP"):
		return V4Dispatch
	}
	return Commitment
}

// Is reports whether a file surely has one of the layouts, where [Recognise] only picks the likeliest.
func Is(file *textfile.File) bool {
	switch Recognise(file) {
	case Pyomo:
		return strings.Contains(file.Text, "Termination condition")
	case Commitment:
		states, others := 0, 0
		for line := range strings.Lines(file.Text) {
			switch fields := strings.Fields(line); {
			case len(fields) == 0:
			case others > 0 && (fields[0] == "0" || fields[0] == "1"):
				states++
			default:
				others++
			}
		}
		return states > 0 && states >= others
	}
	return true
}

// SaysOnlyInfeasible reports whether a file is V5's bare status, which is the same in both markets.
func SaysOnlyInfeasible(file *textfile.File) bool {
	return strings.Join(strings.Fields(file.Text), " ") == "SOLUTION_STATUS infeasible END_SOLUTION_STATUS"
}

// An Answer is what a file says of a system. Its slices follow the system's, and are nil for what the layout lacks.
type Answer struct {
	Kind       Kind
	Infeasible bool
	Objective  *float64

	On         [][]bool
	Power      [][]float64
	Renewables [][]float64
	Loads      [][]float64
	Storage    []referencemodel.StorageDispatch
	// Prices are by the bus's place in the data.
	Prices [][]float64
	// Numbered says that the file numbers its buses, which psst does in the order of their names rather than the data's.
	Numbered bool

	// PowerRounding and PriceRounding are the most that printing has moved a value, beyond a solver's eight digits.
	PowerRounding, PriceRounding float64
	Warnings                     []string
}

// Read matches a file to the system that it answers.
func Read(file *textfile.File, system *referencemodel.System) (*Answer, error) {
	if strings.TrimSpace(file.Text) == "" {
		return nil, textfile.Errorf(textfile.Pos{File: file.Name}, "the file is empty")
	}
	r := &reader{Answer: &Answer{Kind: Recognise(file)}, file: file, system: system}
	r.units = newNames("unit", system.Units, func(u referencemodel.Unit) string { return u.Name })
	r.buses = newNames("bus", system.Buses, func(b referencemodel.Bus) string { return b.Name })
	r.report.AddWarnings(file.Warnings...)
	if r.Kind == Pyomo {
		r.readPyomo()
	} else {
		r.readAMES()
	}
	if err := r.report.Err(); err != nil {
		return nil, err
	}
	for _, warning := range r.report.Warnings() {
		r.Warnings = append(r.Warnings, warning.Error())
	}
	if r.Infeasible {
		return &Answer{Kind: r.Kind, Infeasible: true, Warnings: r.Warnings}, nil
	}
	return r.Answer, nil
}

type reader struct {
	*Answer
	file         *textfile.File
	system       *referencemodel.System
	units, buses names
	report       textfile.Report
}

// names finds the members of one of a system's lists.
type names struct {
	kind  string
	list  []string
	index map[string]int
}

func newNames[T any](kind string, items []T, name func(T) string) names {
	n := names{kind: kind, index: map[string]int{}}
	for i, item := range items {
		n.list, n.index[name(item)] = append(n.list, name(item)), i
	}
	return n
}

func (r *reader) find(n names, name textfile.Field) (int, bool) {
	i, ok := n.index[name.Text]
	if !ok {
		r.report.Errorf(name.Pos, "the data has no %s %s%s", n.kind, textfile.Quote(name.Text), textfile.DidYouMean(name.Text, n.list))
	}
	return i, ok
}

// period returns the period, from 0, that a field numbers.
func (r *reader) period(field textfile.Field) (int, bool) {
	t, err := field.Int()
	if err != nil || t < 1 || t > r.system.Periods {
		r.report.Errorf(field.Pos, "expected a period from 1 to %d, as in the data, found %s", r.system.Periods, textfile.Quote(field.Text))
		return 0, false
	}
	return t - 1, true
}

// table returns a series for each of so many members, filled with a value.
func (r *reader) table(members int, fill float64) [][]float64 {
	table := make([][]float64, members)
	for i := range table {
		table[i] = slices.Repeat([]float64{fill}, r.system.Periods)
	}
	return table
}

func (r *reader) setPrice(bus, t int, price float64) {
	if r.Prices == nil {
		r.Prices = r.table(len(r.system.Buses), math.NaN())
	}
	r.Prices[bus][t] = price
}

// largest bounds a value, so that the solver can take it.
const largest = 1e15
