package network

import (
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// JumperReactance is in per unit. It stands in for a tie's where there must be one.
const JumperReactance = 1e-5

// Jumpers returns a power flow case's lines with [JumperReactance] in each tie, and how many ties there were.
func Jumpers(system *referencemodel.System) (lines []referencemodel.Line, ties int) {
	lines = slices.Clone(system.Lines)
	for i := range lines {
		if l := &lines[i]; l.IsTie() && system.AC != nil {
			l.Susceptance, l.Shift = system.AC.BasePower/JumperReactance, l.AngleSpread.Min
			l.Controllable, l.AngleSpread = false, nil
			ties++
		}
	}
	return lines, ties
}
