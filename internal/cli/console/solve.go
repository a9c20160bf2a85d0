package console

import (
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/format/egret"
	"github.com/eca-solver/eca/internal/format/results"
	"github.com/eca-solver/eca/internal/format/ucjl"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/referencemodel"
)

// A Solve is a job as a command line gives it.
type Solve struct {
	Flags      flags.Solve
	Paths      []string             // the files of the case
	Commitment string               // the path of a commitment to dispatch, or empty
	Fallback   referencemodel.Model // the model for when neither the user nor the file chooses
	Read       func(open.Request) (*referencemodel.Case, error)
	// Files are a legacy program's own outputs. They are written after those of the flags, so put the one that AMES
	// waits for last.
	Files []job.File
}

// Request returns what the reader is asked for.
func (s Solve) Request() (open.Request, error) {
	options, err := s.Flags.Read.Options(s.Fallback)
	return open.Request{Paths: s.Paths, Commitment: s.Commitment, Profile: s.Flags.Study.Profile, Options: options}, err
}

// Run does the job and reports it. An infeasible case is a result, not an error.
func (c *Call) Run(s Solve) (*referencemodel.Case, *referencemodel.Result, error) {
	highs.Preload()
	j, err := c.job(s)
	if err != nil {
		return nil, nil, cmp.Or(j.Clear(), err)
	}
	problem, result, err := j.Run(c.Ctx)
	label := ""
	if err == nil && c.Solved != nil {
		label = c.Solved(problem, result) + ": "
	}
	switch {
	case err != nil:
	case !j.Outputs.UsesStdout():
		c.summarise(label, problem, result)
	case IsTerminal(c.Stderr):
		PrintNotes(c.Stderr, problem, result)
	}
	return problem, result, err
}

// job returns the inputs and outputs even with an error, so that a bad flag leaves no old result behind.
func (c *Call) job(s Solve) (j job.Job, err error) {
	j.Outputs = c.Outputs(s.Flags)
	for _, file := range s.Files {
		file.IsLegacy = true
		j.Outputs.Files = append(j.Outputs.Files, file)
	}
	if j.Request, err = s.Request(); err != nil {
		return j, err
	}
	if j.Search, err = s.Flags.Search.Options(); err != nil {
		return j, err
	}
	if err = s.Flags.Prices.Apply(&j.Search); err != nil {
		return j, err
	}
	if j.ACRounds, err = s.Flags.AC.MostRounds(); err != nil {
		return j, err
	}
	j.Read = func(request open.Request) (*referencemodel.Case, error) {
		problem, err := s.Flags.Study.Read(s.Read, request)
		if err != nil {
			return nil, err
		}
		if err := job.CheckACData(problem); err != nil && j.ACRounds > 0 {
			return nil, fmt.Errorf("%s: %w", flags.Name("ac-check"), err)
		}
		if err := egret.CheckSolution(problem); err != nil && s.Flags.Output.Egret != "" {
			return nil, job.Refusef("%s: %v", flags.Name("egret-solution"), err)
		}
		s.Flags.Prices.SetBase(problem)
		problem.Warnings = slices.Concat(problem.Warnings, s.Flags.Search.Warnings(), misspeltVariables())
		return problem, nil
	}
	j.Advise = c.Program == "eca"
	j.Watch = c.watcher(j.Outputs.UsesStdout())
	return j, s.Flags.Output.Check()
}

// Outputs lists the files that the flags ask for.
func (c *Call) Outputs(f flags.Solve) job.Outputs {
	return job.Outputs{
		CSVFolder: f.Output.CSV, Stdout: c.Stdout,
		CSV: job.CSVTables{Paths: results.CSVPaths, Remove: results.RemoveCSV, Write: stamped(results.WriteCSV)},
		Files: []job.File{
			{Path: f.Output.JSON, Write: stamped(results.WriteJSON)},
			{Path: f.Output.UCJL, Write: ucjl.WriteSolution, NeedsSchedule: true},
			{Path: f.Output.Egret, Write: egret.WriteSolution, NeedsSchedule: true},
			c.solvePage(f),
		},
	}
}

// summarise keeps to one line under a legacy name, as AMES copies it to its log at each call.
func (c *Call) summarise(label string, problem *referencemodel.Case, result *referencemodel.Result) {
	if c.Program == "eca" {
		fmt.Fprint(c.Stdout, results.Summary(problem, result))
	} else {
		fmt.Fprintf(c.Stdout, "%s (eca): %s%s: %s\n", c.Program, label, filepath.Base(problem.Sources[0].Path), results.Brief(problem, result))
	}
	PrintNotes(c.Stdout, problem, result)
}

// PrintNotes prints the kept defects and the warnings.
func PrintNotes(w io.Writer, problem *referencemodel.Case, result *referencemodel.Result) {
	for _, defect := range problem.Kept {
		info, _ := defect.Info()
		fmt.Fprintf(w, "kept defect %s: %s; mend it with %s\n", defect, info.Effect, job.FixAdvice(defect))
	}
	for _, warning := range slices.Concat(problem.Warnings, result.Warnings) {
		fmt.Fprintln(w, "warning:", warning)
	}
}

// stamped gives a writer the versions. It asks for them only when it writes, as that loads HiGHS.
func stamped[To any](write func(To, *referencemodel.Case, *referencemodel.Result, build.Versions) error) func(To, *referencemodel.Case, *referencemodel.Result) error {
	return func(to To, c *referencemodel.Case, result *referencemodel.Result) error {
		return write(to, c, result, Versions())
	}
}
