package scuc

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/referencemodel"
)

func warnings(problem *formulation.Problem, dispatches []referencemodel.Dispatch) []string {
	var list []string
	for s, scenario := range problem.Scenarios {
		for _, warning := range []string{
			unsecuredOutages(scenario.System, problem.SkippedOutages(s)),
			bindingAngle(scenario.System, &dispatches[s]),
		} {
			if warning != "" && !slices.Contains(list, warning) {
				list = append(list, warning)
			}
		}
	}
	return list
}

func unsecuredOutages(system *referencemodel.System, skipped []int) string {
	const mostNames = 5
	if len(skipped) == 0 {
		return ""
	}
	var names []string
	for _, outage := range skipped[:min(len(skipped), mostNames)] {
		names = append(names, system.Outages[outage].Name)
	}
	if len(skipped) > mostNames {
		names = append(names, fmt.Sprintf("and %d more", len(skipped)-mostNames))
	}
	return "outages that would split the grid are not secured: " + strings.Join(names, ", ")
}

// bindingAngle looks only at grids with a reference bus: without one, an angle can rest on its bound by chance.
func bindingAngle(system *referencemodel.System, d *referencemodel.Dispatch) string {
	const tolerance = 1e-6 // radians
	if system.AngleLimit <= 0 || !slices.ContainsFunc(system.Buses, func(b referencemodel.Bus) bool { return b.Reference }) {
		return ""
	}
	for t := range system.Periods {
		for _, line := range system.Lines {
			for _, bus := range [...]int{line.From, line.To} {
				if math.Abs(d.Buses[bus].Angle[t]) >= system.AngleLimit-tolerance {
					return fmt.Sprintf("the angle of bus %s is at its bound of %.4g radians in period %d, which limits flows: check that reactances and power are on one base",
						system.Buses[bus].Name, system.AngleLimit, t+1)
				}
			}
		}
	}
	return ""
}
