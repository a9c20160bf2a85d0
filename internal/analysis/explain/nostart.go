package explain

import (
	"fmt"
	"slices"
	"strings"

	"github.com/eca-solver/eca/referencemodel"
)

// neverStart are the words by which a reader, too, says so.
const neverStart = "can never start"

// NoStarts names the units whose start-up ramp is below their minimum output, unless the reader has done so.
func NoStarts(c *referencemodel.Case) (found []string) {
	if slices.ContainsFunc(c.Warnings, func(warning string) bool { return strings.Contains(warning, neverStart) }) {
		return nil
	}
	s := &study{System: c.System(), words: wordsFor(c)}
	for g := range s.Units {
		u := &s.Units[g]
		if slices.ContainsFunc(u.Curves, func(curve referencemodel.Curve) bool { return !exceeds(curve.Min(), u.StartupRamp) }) {
			continue
		}
		r := reachOf(s.System, u)
		if why := s.neverStarts(&r); why != "" {
			found = append(found, fmt.Sprintf("%s %s: it %s", s.unit(g), neverStart, why))
		}
	}
	return capped(found, mostExamples, "such unit")
}
