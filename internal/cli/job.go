package cli

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/format/results"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// A job is one solve, from files to files. eca solve and each legacy program describe theirs, and [call.run] does it.
type job struct {
	flags      solveFlags
	paths      []string             // the files of the case
	commitment string               // the path of a commitment to dispatch, or empty
	fallback   referencemodel.Model // the model for when neither the user nor the file chooses
	read       func(open.Request) (*referencemodel.Case, error)
	// files are a legacy program's own outputs. They are written after those of the flags, so put the one that AMES
	// waits for last.
	files []resultFile
}

// run removes old outputs, reads, solves, writes and reports. An infeasible case is a result, not an error.
func (c *call) run(j job) (*referencemodel.Case, *referencemodel.Result, error) {
	j.files = append([]resultFile{c.solvePage(j.flags)}, j.files...)
	outputs := j.outputs(c.stdout)
	if err := outputs.clear(append([]string{j.commitment, j.flags.Study.Profile}, j.paths...)); err != nil {
		return nil, nil, err
	}
	request, err := j.request()
	if err != nil {
		return nil, nil, err
	}
	options, err := j.flags.Search.options()
	if err != nil {
		return nil, nil, err
	}
	acRounds, err := j.flags.AC.rounds()
	if err != nil {
		return nil, nil, err
	}
	problem, err := j.flags.Study.read(j.read, request)
	if err != nil {
		return nil, nil, err
	}
	problem.Warnings = append(problem.Warnings, misspeltVariables()...)
	if err := outputs.prepare(); err != nil {
		return nil, nil, err
	}
	var result *referencemodel.Result
	if acRounds > 0 {
		result, err = c.solveWithAC(problem, options, acRounds)
	} else {
		result, err = c.solve(problem, options)
	}
	if err != nil {
		return nil, nil, err
	}
	c.explain(problem, options, result)
	if result.Status == referencemodel.Infeasible {
		c.blameKeptDefects(j, request, options, problem.Kept, result)
	}
	if err := outputs.write(problem, result); err != nil {
		return nil, nil, err
	}
	if !slices.ContainsFunc(outputs.files, func(f resultFile) bool { return f.path == standardOutput }) {
		c.summarise(problem, result)
	} else if isTerminal(c.stderr) {
		printNotes(c.stderr, problem, result)
	}
	return problem, result, nil
}

func (j job) request() (open.Request, error) {
	options, err := j.flags.Read.options(j.fallback)
	return open.Request{Paths: j.paths, Commitment: j.commitment, Options: options}, err
}

// solve shows its progress on a terminal.
func (c *call) solve(problem *referencemodel.Case, options scuc.Options) (*referencemodel.Result, error) {
	if c.program == "eca" && isTerminal(c.stderr) {
		meter := startMeter(c.stderr)
		defer meter.stop()
		options.Progress = meter.update
	}
	result, err := scuc.SolveScenarios(c.ctx, problem.Scenarios, options)
	if err != nil && c.ctx.Err() != nil {
		return nil, c.ctx.Err()
	}
	return result, err
}

// blameKeptDefects adds a warning to an infeasible result if mending one kept defect, or all, gives a schedule.
func (c *call) blameKeptDefects(j job, request open.Request, options scuc.Options, kept []referencemodel.Defect, result *referencemodel.Result) {
	trials := slices.Collect(slices.Chunk(kept, 1))
	if len(kept) > 1 {
		trials = append(trials, kept)
	}
	options.Gap = new(1.0) // Any schedule will do.
	given := request.Options.Fix
	for _, fixes := range trials {
		request.Options.Fix = slices.Concat(given, fixes)
		mended, err := j.flags.Study.read(j.read, request)
		if err != nil {
			continue
		}
		if trial, err := c.solve(mended, options); err == nil && trial.Status != referencemodel.Infeasible {
			result.Warnings = append(result.Warnings,
				"the case is infeasible only by a defect of the model: it has a schedule with "+fixAdvice(request.Options.Fix...))
			return
		}
	}
}

func fixAdvice(defects ...referencemodel.Defect) string {
	names := make([]string, len(defects))
	for i, defect := range defects {
		names[i] = string(defect)
	}
	return fmt.Sprintf("--fix %[1]s or ECA_FIX=%[1]s", strings.Join(names, ","))
}

// summarise keeps to one line under a legacy name, as AMES copies it to its log at each call.
func (c *call) summarise(problem *referencemodel.Case, result *referencemodel.Result) {
	if c.program == "eca" {
		fmt.Fprint(c.stdout, results.Summary(problem, result))
	} else {
		fmt.Fprintf(c.stdout, "%s (eca): %s: %s\n", c.program, filepath.Base(problem.Sources[0].Path), results.Brief(problem, result))
	}
	printNotes(c.stdout, problem, result)
}

func printNotes(w io.Writer, problem *referencemodel.Case, result *referencemodel.Result) {
	for _, defect := range problem.Kept {
		info, _ := defect.Info()
		fmt.Fprintf(w, "kept defect %s: %s; mend it with %s\n", defect, info.Effect, fixAdvice(defect))
	}
	for _, warning := range slices.Concat(problem.Warnings, result.Warnings) {
		fmt.Fprintln(w, "warning:", warning)
	}
}
