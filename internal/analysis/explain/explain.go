// Package explain says, in the user's names and numbers, why a case has no schedule or pays penalties, and finds
// contradictory or odd data without solving. It works on valid systems.
//
// Most causes are proved by arithmetic on what each unit can reach. Only when that finds none is the case solved again,
// with one family of constraints at a time made elastic.
package explain

import (
	"context"
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// Infeasible starts each cause of an infeasible result.
const Infeasible = "infeasible: "

// mostCauses bounds the lines of one explanation, which AMES copies to its log.
const mostCauses = 4

// Result returns a sentence for each main cause of an infeasible or penalised result, and nothing for any other.
// The solver is called only for an infeasible one, and a few times at most.
func Result(ctx context.Context, c *referencemodel.Case, result *referencemodel.Result, solve Solver) []string {
	var causes []string
	if result.Status == referencemodel.Infeasible {
		if causes = contradictions(c); len(causes) == 0 {
			causes = elasticCauses(ctx, c, solve)
		}
		for i := range causes {
			causes[i] = Infeasible + causes[i]
		}
	} else if result.Costs.Penalties() > 0 {
		for _, miss := range misses(c, c.Scenarios, result) {
			causes = append(causes, "penalty: "+miss)
		}
	}
	return capped(causes, mostCauses, "cause")
}

// Findings are what can be said of a case without solving it.
type Findings struct {
	// Contradictions each prove that there is no schedule.
	Contradictions []string
	// Oddities are legal, but often not what was meant.
	Oddities []string
}

// Check examines a case without solving it. The error is for a case that the solver would refuse.
func Check(c *referencemodel.Case) (Findings, error) {
	if err := referencemodel.ValidateScenarios(c.Scenarios); err != nil {
		return Findings{}, err
	}
	const mostContradictions = 10
	findings := Findings{Contradictions: capped(contradictions(c), mostContradictions, "contradiction")}
	var common []string
	for i := range c.Scenarios {
		s := newStudy(c, i, c.Scenarios[i].System)
		oddities, err := s.oddities()
		if err != nil {
			return Findings{}, err
		}
		for _, oddity := range oddities {
			if i == 0 {
				common = append(common, oddity)
			} else if !slices.Contains(common, oddity) {
				findings.Oddities = append(findings.Oddities, s.scenario+oddity)
			}
		}
	}
	findings.Oddities = slices.Concat(common, capped(findings.Oddities, mostContradictions, "finding"))
	return findings, nil
}

// contradictions returns those of the first scenario that has any.
func contradictions(c *referencemodel.Case) []string {
	for i := range c.Scenarios {
		s := newStudy(c, i, c.Scenarios[i].System)
		if found := s.contradictions(); len(found) > 0 {
			for j := range found {
				found[j] = s.scenario + found[j]
			}
			return found
		}
	}
	return nil
}

// A study is one scenario, with what its units can reach.
type study struct {
	*referencemodel.System
	words
	scenario string // a prefix for sentences, which is empty if there is only one scenario
	reach    []unitReach
}

func newStudy(c *referencemodel.Case, scenario int, system *referencemodel.System) *study {
	s := &study{System: system, words: wordsFor(c), scenario: scenarioPrefix(c, scenario)}
	for g := range s.Units {
		s.reach = append(s.reach, reachOf(system, &s.Units[g]))
	}
	return s
}
