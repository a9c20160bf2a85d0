package rtsced

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/rtsced/audit"
	"github.com/eca-solver/eca/internal/rtsced/config"
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/internal/rtsced/datfile"
	"github.com/eca-solver/eca/internal/rtsced/dispatch"
	"github.com/eca-solver/eca/internal/rtsced/source"
	"github.com/eca-solver/eca/internal/rtsced/tables"
	"github.com/eca-solver/eca/referencemodel"
)

// Options steer a run.
type Options struct {
	Model     referencemodel.Model // empty means the documented one
	Fix       []referencemodel.Defect
	TimeLimit time.Duration // 0 means that of configure.txt
	Threads   int           // 0 means all
}

// An Outcome is all that a run found.
type Outcome struct {
	Kind data.Kind
	// Status is Optimal or Infeasible, or empty for a run that only converts.
	Status referencemodel.Status
	// Result is nil unless the status is Optimal.
	Result *dispatch.Result
	// LoadFactor is what the loads were multiplied by.
	LoadFactor float64

	Model    referencemodel.Model
	Kept     []referencemodel.Defect // the kept defects that touch this input
	Warnings []string                // the first few of each kind; the log has all
	Sources  []referencemodel.Source
	// Converted lists the files that were made from the source files.
	Converted []string
}

// Run converts and solves as the configuration says, and writes the tables and the log in the job's output folder.
// An infeasible case is an outcome, not an error. Unless it is optimal, a run that was to solve leaves no result tables.
func (j *Job) Run(ctx context.Context, options Options) (*Outcome, error) {
	if err := textfile.MakeFolder(j.out); err != nil {
		return nil, err
	}
	rules := &data.Rules{Model: cmp.Or(options.Model, referencemodel.Documented), Fix: options.Fix}
	outcome := &Outcome{Kind: j.kind, Model: rules.Model}
	j.log.add("Notice", "eca runs the %s case under the %s model", j.kind, rules.Model)
	err := j.run(ctx, options, rules, outcome)
	outcome.Kept, outcome.Sources = rules.Kept(), j.config.Sources
	outcome.Warnings = append(outcome.Warnings, j.warnings.Few()...)
	for _, warning := range j.warnings.All {
		j.log.add("Warning", "%v", warning)
	}
	for _, defect := range outcome.Kept {
		j.log.add("Notice", "The defect %s is kept", defect)
	}
	if err != nil {
		j.log.add("Error", "%v", err)
		_ = j.log.write(j.out) // The first error is the one to report.
		return nil, err
	}
	if err := j.log.write(j.out); err != nil {
		outcome.Warnings = append(outcome.Warnings, err.Error())
	}
	return outcome, nil
}

func (j *Job) run(ctx context.Context, options Options, rules *data.Rules, outcome *Outcome) error {
	if !j.solves {
		return j.convertOnly(rules, outcome)
	}
	if err := j.RemoveResults(); err != nil {
		return err
	}
	ctx, cancel := j.limitTime(ctx, options.TimeLimit)
	defer cancel()
	solver := dispatch.Options{Rules: rules, Warnings: &j.warnings, Threads: cmp.Or(options.Threads, runtime.GOMAXPROCS(0))}
	c, err := j.load(solver, outcome, true)
	if err != nil {
		return err
	}
	j.log.add("Summary", "There are %d buses, %d loads, %d generators and %d branches", len(c.Buses), len(c.Loads), len(c.Units), len(c.Branches))
	j.log.add("Milestone", "Start to solve")
	result, err := dispatch.Solve(ctx, c, solver)
	if errors.Is(err, dispatch.ErrInfeasible) {
		j.log.add("Error", "%v", err)
		outcome.Status, outcome.Warnings = referencemodel.Infeasible, append([]string{err.Error()}, j.blame(ctx, solver)...)
		return nil
	}
	if err != nil {
		return err
	}
	if err := audit.Check(result, rules); err != nil {
		return err
	}
	outcome.Status, outcome.Result = referencemodel.Optimal, result
	j.log.add("Summary", "The optimal objective is %s", textfile.FormatNumber(outcome.Result.Objective))
	return tables.Write(j.out, outcome.Result)
}

func (j *Job) limitTime(ctx context.Context, limit time.Duration) (context.Context, context.CancelFunc) {
	const key, usual, year = "solverTimLimit", 300 * time.Second, 365 * 24 * time.Hour
	if limit == 0 && j.config.Has(key) {
		limit = time.Duration(min(j.config.Positive(key, "300"), year.Seconds()) * float64(time.Second))
	}
	limit = cmp.Or(limit, usual)
	return context.WithTimeoutCause(ctx, limit, fmt.Errorf("there is no dispatch after the time limit of %v; raise %s or --time-limit", limit, key))
}

// load returns the repaired case. One from source files goes through the text of its .dat file, as in the original, so
// that solving that file later gives the same answer.
func (j *Job) load(solver dispatch.Options, outcome *Outcome, save bool) (*data.Case, error) {
	repairs := data.Repairs{MinimumToCurve: j.config.Bool("handle_CostCurveSegment_Pgmin"), NoNegatives: j.noNegatives()}
	var file *textfile.File
	if j.converts {
		converted, err := j.convert(solver.Rules, solver.Warnings)
		if err != nil {
			return nil, err
		}
		path, text := j.convertedPath(), datfile.Format(converted)
		if save {
			err = j.save(path, text, outcome)
		}
		if err == nil {
			file, err = textfile.Decode(path, text)
		}
		if err != nil {
			return nil, err
		}
	} else if file = j.config.Open(config.DatKey(j.kind)); j.config.Err() != nil {
		return nil, j.config.Err()
	}
	c, err := datfile.Read(file, j.dir, j.kind, solver.Warnings)
	if err == nil {
		outcome.LoadFactor, err = c.Repair(repairs, solver.Warnings)
	}
	return c, err
}

// convertedPath is where the .dat file goes that is made from the source files.
func (j *Job) convertedPath() string {
	path := j.config.Path(config.DatKey(j.kind))
	if j.out == j.dir {
		return path
	}
	return filepath.Join(j.out, filepath.Base(path))
}

func (j *Job) noNegatives() bool {
	const key = "isPositivePgPmaxPminNeeded"
	return j.config.Has(key) && j.config.Bool(key)
}

func (j *Job) convert(rules *data.Rules, warnings *data.Warnings) (*data.Case, error) {
	return source.Convert(j.config, j.kind, source.Options{Rules: rules, Warnings: warnings, NoNegatives: j.noNegatives()})
}

func (j *Job) convertOnly(rules *data.Rules, outcome *Outcome) error {
	headings := j.plain && j.config.Bool("needHeading")
	c, err := j.convert(rules, &j.warnings)
	if err != nil {
		return err
	}
	if !j.plain {
		return j.save(j.convertedPath(), datfile.Format(c), outcome)
	}
	for _, table := range datfile.PlainTables(c, headings) {
		if err := j.save(filepath.Join(j.out, table.Name), table.Content, outcome); err != nil {
			return err
		}
	}
	return nil
}

func (j *Job) save(path string, content []byte, outcome *Outcome) error {
	if written, err := os.Stat(path); err == nil {
		for _, input := range j.config.Sources {
			if read, err := os.Stat(input.Path); err == nil && os.SameFile(read, written) {
				return textfile.Errorf(j.config.Pos(config.DatKey(j.kind)), "the conversion would overwrite its own input, %s", path)
			}
		}
	}
	outcome.Converted = append(outcome.Converted, path)
	j.log.add("Milestone", "Writing %s", path)
	return textfile.WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// blame names a kept defect without which an infeasible case has a dispatch.
func (j *Job) blame(ctx context.Context, solver dispatch.Options) []string {
	given, sources := solver.Rules, j.config.Sources
	defer func() { j.config.Sources = sources }()
	for _, defect := range given.Kept() {
		solver.Rules = &data.Rules{Model: given.Model, Fix: append(slices.Clone(given.Fix), defect)}
		solver.Warnings = &data.Warnings{}
		c, err := j.load(solver, &Outcome{}, false)
		if err == nil {
			_, err = dispatch.Solve(ctx, c, solver)
		}
		if err == nil {
			return []string{fmt.Sprintf("the case is infeasible only by a defect of the model: it has a dispatch with --fix %s", defect)}
		}
	}
	return nil
}
