// Package diagnose says, in a case's own names and numbers, why it has no schedule or pays penalties.
package diagnose

import (
	"context"
	"errors"
	"slices"

	"github.com/eca-solver/eca/internal/analysis/explain"
	"github.com/eca-solver/eca/internal/check/verify"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

var errNoCase = errors.New("there is no case")

// Explain returns a sentence for each main cause of an infeasible or penalised result, and none for any other. It may
// solve eased forms of an infeasible case, for half a minute at most.
func Explain(ctx context.Context, c *referencemodel.Case, result *referencemodel.Result) ([]string, error) {
	if c == nil {
		return nil, errNoCase
	}
	if err := referencemodel.ValidateScenarios(c.Scenarios); err != nil {
		return nil, err
	}
	if err := verify.Shape(c.Scenarios, result); err != nil {
		return nil, err
	}
	return explain.Result(ctx, c, result, explain.SolverLike(scuc.Options{})), nil
}

// Findings are what can be said of a case without solving it.
type Findings struct {
	// Contradictions each prove that there is no schedule.
	Contradictions []string
	// Warnings are of data that are legal, but often not what was meant.
	Warnings []string
}

// Check examines a case as eca check does, and adds [referencemodel.System.Warnings]. The error is for an invalid case.
func Check(c *referencemodel.Case) (Findings, error) {
	if c == nil {
		return Findings{}, errNoCase
	}
	found, err := explain.Check(c)
	if err != nil {
		return Findings{}, err
	}
	var warnings []string
	for _, scenario := range c.Scenarios {
		for _, warning := range scenario.System.Warnings() {
			if !slices.Contains(warnings, warning) {
				warnings = append(warnings, warning)
			}
		}
	}
	return Findings{Contradictions: found.Contradictions, Warnings: append(warnings, found.Oddities...)}, nil
}
