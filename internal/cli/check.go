package cli

import (
	"fmt"

	"github.com/eca-solver/eca/internal/analysis/explain"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/format/results"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/referencemodel"
)

// caseArguments name a case and how to read it, for the commands that do not solve it.
type caseArguments struct {
	Files []string    `arg:"" name:"file" help:"The case. Its format is recognised by its content."`
	UC    string      `name:"uc" env:"ECA_UC" placeholder:"FILE" help:"Fix the units to this commitment."`
	Read  flags.Read  `embed:""`
	Study flags.Study `embed:""`
}

func (a caseArguments) read() (*referencemodel.Case, error) {
	options, err := a.Read.Options(referencemodel.Documented)
	if err != nil {
		return nil, err
	}
	return a.Study.Read(open.Read, open.Request{Paths: a.Files, Commitment: a.UC, Options: options})
}

type checkCommand struct {
	Case caseArguments `embed:""`
}

func (checkCommand) Help() string {
	return `The exit code is 3 if the data contradicts itself, 1 if it cannot be read, and otherwise 0.

Examples:

	eca check ReferenceModel.dat
	eca check RTMReferenceModel.dat --uc RTUnitCommitments.dat --model legacy`
}

func (k checkCommand) Run(c *console.Call) error {
	problem, err := k.Case.read()
	if err != nil {
		return err
	}
	findings, err := explain.Check(problem)
	if err != nil {
		return err
	}
	fmt.Fprintln(c.Stdout, results.Size(problem))
	console.PrintNotes(c.Stdout, problem, &referencemodel.Result{Warnings: findings.Oddities})
	for _, contradiction := range findings.Contradictions {
		fmt.Fprintln(c.Stdout, "infeasible:", contradiction)
	}
	if len(findings.Contradictions) > 0 {
		return console.ErrInfeasible
	}
	fmt.Fprintln(c.Stdout, "No contradiction found. Only a solve proves that there is a schedule.")
	return nil
}
