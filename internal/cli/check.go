package cli

import (
	"fmt"
	"io"
	"slices"

	"github.com/eca-solver/eca/internal/ames/rules"
	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/analysis/explain"
	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/format/results"
	"github.com/eca-solver/eca/internal/job"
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

func (a caseArguments) read(request open.Request) (*referencemodel.Case, error) {
	options, err := a.Read.Options(referencemodel.Documented)
	if err != nil {
		return nil, err
	}
	request.Paths, request.Commitment, request.Options = a.Files, a.UC, options
	return a.Study.Read(open.Read, request)
}

type checkCommand struct {
	Case caseArguments `embed:""`
	JSON string        `placeholder:"FILE" help:"Write the findings as JSON; - means standard output."`
}

func (checkCommand) Help() string {
	return `The exit code is 3 if the data contradicts itself, 1 if it cannot be read, and otherwise 0.
Of an AMES test case, it reads all and examines the first day-ahead market.

Examples:

	eca check ReferenceModel.dat
	eca check testcases/market/v5.dat --json findings.json
	eca check RTMReferenceModel.dat --uc RTUnitCommitments.dat --model legacy`
}

func (k checkCommand) Run(c *console.Call) error {
	var findings explain.Findings
	outputs := job.Outputs{Stdout: c.Stdout, Files: []job.File{{Path: k.JSON,
		Write: func(w io.Writer, problem *referencemodel.Case, _ *referencemodel.Result) error {
			return writeFindings(w, problem, findings)
		}}}}
	if err := outputs.Clear(append([]string{k.Case.UC, k.Case.Study.Profile}, k.Case.Files...)); err != nil {
		return err
	}
	problem, err := k.read()
	if err != nil {
		return err
	}
	if findings, err = explain.Check(problem); err != nil {
		return err
	}
	if err := outputs.Prepare(); err != nil {
		return err
	}
	if err := outputs.Write(problem, &referencemodel.Result{}); err != nil {
		return err
	}
	if !outputs.UsesStdout() {
		printFindings(c.Stdout, problem, findings)
	}
	if len(findings.Contradictions) > 0 {
		return console.ErrInfeasible
	}
	return nil
}

// read takes a test case of AMES too.
func (k checkCommand) read() (*referencemodel.Case, error) {
	path := k.Case.Files[0]
	if !open.IsTestCase(path) {
		return k.Case.read(open.Request{CheckOnly: true})
	}
	if len(k.Case.Files) > 1 || k.Case.UC != "" || k.Case.Study != (flags.Study{}) {
		return nil, job.Refusef("%s is a test case of AMES, which takes no other file, commitment, profile or network flag", path)
	}
	options, err := k.Case.Read.Options(referencemodel.Documented)
	if err != nil {
		return nil, err
	}
	system, err := testcase.Read(path)
	if err != nil {
		return nil, err
	}
	if system.Days < testcase.FirstOperatingDay {
		system.Days = testcase.FirstOperatingDay
		system.Warnings = append(system.Warnings, path+": the case ends on day 1, which only clears the day-ahead market; to simulate it, add --days 2")
	}
	m, err := rules.New(system, rules.Options{Read: options})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	problem, err := m.DayAhead()
	if err != nil {
		return nil, err
	}
	problem.Sources, problem.Warnings = system.Sources, slices.Concat(system.Warnings, problem.Warnings, foreignFixes(system, options.Fix))
	return problem, nil
}

func printFindings(w io.Writer, problem *referencemodel.Case, findings explain.Findings) {
	fmt.Fprintln(w, results.Size(problem))
	console.PrintNotes(w, problem, &referencemodel.Result{Warnings: findings.Oddities})
	for _, contradiction := range findings.Contradictions {
		fmt.Fprintln(w, "infeasible:", contradiction)
	}
	if len(findings.Contradictions) == 0 {
		fmt.Fprintln(w, "No contradiction found. Only a solve proves that there is a schedule.")
	}
}

func writeFindings(out io.Writer, problem *referencemodel.Case, findings explain.Findings) error {
	const version = 1
	return jsonfile.WriteObject(out, func(w *jsonfile.Stream) {
		w.Key("version").Number(version)
		w.Key("size").Text(results.Size(problem))
		w.Key("model").OptionalText(string(problem.Model))
		jsonfile.Texts(w.Key("kept_defects"), problem.Kept)
		jsonfile.Texts(w.Key("warnings"), slices.Concat(problem.Warnings, findings.Oddities))
		jsonfile.Texts(w.Key("contradictions"), findings.Contradictions)
	})
}
