// Package commitment reads and writes AMES's commitment file: each unit's name on a line, then a line of 0 or 1 for
// each period.
package commitment

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// A Schedule has the orders for each unit of a system, by period. A unit's orders may end early, or be absent.
type Schedule [][]referencemodel.Commitment

// Impose fixes the system's units as the schedule says. The schedule is taken as given, so minimum times and initial
// holds are dropped, as AMES's real-time dispatch drops them.
func (s Schedule) Impose(system *referencemodel.System) {
	for g := range system.Units {
		unit := &system.Units[g]
		orders := make([]referencemodel.Commitment, system.Periods)
		for t := copy(orders, s[g]); t < len(orders); t++ {
			orders[t] = unit.Committed(t)
		}
		unit.Commitment = orders
		unit.MinUp, unit.MinDown, unit.Initial.Hold = 0, 0, 0
	}
}

// A File is a commitment file, matched to a system's units.
type File struct {
	Schedule Schedule
	Warnings []string
	Source   referencemodel.Source
}

// Apply reads a commitment file and imposes it on every scenario of a case.
func Apply(c *referencemodel.Case, path string) error {
	var names []string
	for _, unit := range c.System().Units {
		names = append(names, unit.Name)
	}
	file, err := Read(path, names, c.System().Periods)
	if err != nil {
		return err
	}
	for _, scenario := range c.Scenarios {
		file.Schedule.Impose(scenario.System)
	}
	file.Record(c)
	return nil
}

// Record adds the file to a case's sources, and its warnings to the case's.
func (f *File) Record(c *referencemodel.Case) {
	c.Warnings = append(c.Warnings, f.Warnings...)
	c.Sources = append(c.Sources, f.Source)
}

// Read reads the orders for the named units. Periods past the horizon are ignored.
func Read(path string, units []string, periods int) (*File, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	return parse(text, units, periods)
}

// Write writes a result's commitment as AMES V5's psst does.
func Write(w io.Writer, system *referencemodel.System, result *referencemodel.Result) error {
	if result.Status == referencemodel.Infeasible {
		return errors.New("an infeasible result has no commitment")
	}
	var text strings.Builder
	for _, g := range TextOrder(system.Units, func(u referencemodel.Unit) string { return u.Name }) {
		fmt.Fprintf(&text, "%-8s\n", system.Units[g].Name)
		for _, on := range result.Scenarios[0].Units[g].On {
			fmt.Fprintf(&text, " %d \n", Digit(on))
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// TextOrder returns the indices of items by the byte order of their names, in which GenCo10 comes before GenCo2.
func TextOrder[T any](items []T, name func(T) string) []int {
	order := make([]int, len(items))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return strings.Compare(name(items[a]), name(items[b])) })
	return order
}

// Digit returns 1 for on and 0 for off.
func Digit(on bool) int {
	if on {
		return 1
	}
	return 0
}
