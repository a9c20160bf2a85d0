// Package v4 has what is particular to AMES V4: its dispatch of a given commitment, and the two result files that
// it reads. Its data files are those of package refdat.
package v4

import (
	"slices"

	"github.com/eca-solver/eca/internal/format/commitment"
	"github.com/eca-solver/eca/referencemodel"
)

// Commit fixes a case's units as a commitment file says: see [Impose].
func Commit(c *referencemodel.Case, path string) error {
	var names []string
	for _, unit := range c.System().Units {
		names = append(names, unit.Name)
	}
	file, err := commitment.Read(path, names, c.System().Periods)
	if err != nil {
		return err
	}
	file.Record(c)
	Impose(c, file.Schedule)
	return nil
}

// Impose fixes a case's units. The legacy model keeps its minimum times, as SCED.py does. The documented one takes the
// commitment as given, and warns of a unit that breaks them.
func Impose(c *referencemodel.Case, schedule commitment.Schedule) {
	for s, scenario := range c.Scenarios {
		timed := *scenario.System
		timed.Units = slices.Clone(timed.Units)
		schedule.Impose(scenario.System)
		for g := range timed.Units {
			timed.Units[g].Commitment = scenario.System.Units[g].Commitment
		}
		if c.Model == referencemodel.Legacy {
			*scenario.System = timed
		} else if broken := commitment.TimeConflicts(&timed); s == 0 && len(broken) > 0 {
			c.Warnings = append(c.Warnings, "the commitment is dispatched as given, although "+broken[0])
		}
	}
}
