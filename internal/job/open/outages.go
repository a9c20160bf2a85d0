package open

import (
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/grid/network"
	"github.com/eca-solver/eca/referencemodel"
)

// AddAllOutages makes a case secure against the loss of any one line. Where the data give no emergency limit at all,
// the normal limits take their place: otherwise the outages would constrain nothing.
func AddAllOutages(c *referencemodel.Case) {
	rated, borrowed := false, false
	for _, scenario := range c.Scenarios {
		system := scenario.System
		if lines, ties := network.Jumpers(system); ties > 0 {
			system.Lines = lines
			c.Warnings = append(c.Warnings, fmt.Sprintf("for the flows after an outage, each branch without reactance gets one of %g p.u.",
				network.JumperReactance))
		}
		addOutages(system)
		if slices.ContainsFunc(system.Lines, func(l referencemodel.Line) bool { return isLimit(l.EmergencyLimit) }) {
			rated = true
			continue
		}
		system.Lines = slices.Clone(system.Lines) // scenarios may share them
		for i := range system.Lines {
			line := &system.Lines[i]
			line.EmergencyLimit = line.Limit
			borrowed = borrowed || isLimit(line.Limit)
		}
	}
	switch {
	case borrowed:
		c.Warnings = append(c.Warnings, "no line has an emergency limit, so the normal limits hold after an outage too")
	case !rated:
		c.Warnings = append(c.Warnings, "no line has a limit, so the outages constrain nothing")
	}
}

// addOutages adds an outage, under the line's name, for each line in service that has none yet.
func addOutages(system *referencemodel.System) {
	system.Outages = slices.Clone(system.Outages) // scenarios may share them
	listed, taken := make([]bool, len(system.Lines)), map[string]bool{}
	for _, outage := range system.Outages {
		listed[outage.Line], taken[outage.Name] = true, true
	}
	for i, line := range system.Lines {
		if listed[i] || line.Susceptance == 0 && !line.Controllable {
			continue
		}
		name := line.Name
		for taken[name] {
			name += "'"
		}
		taken[name] = true
		system.Outages = append(system.Outages, referencemodel.Outage{Name: name, Line: i})
	}
}

func isLimit(limit referencemodel.Series) bool {
	return slices.ContainsFunc(limit, func(x float64) bool { return !math.IsInf(x, 1) })
}
