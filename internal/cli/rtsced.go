package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/eca-solver/eca/internal/report"
	"github.com/eca-solver/eca/internal/rtsced"
	"github.com/eca-solver/eca/internal/rtsced/config"
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/internal/rtsced/layouts"
	"github.com/eca-solver/eca/referencemodel"
)

type rtscedCommand struct {
	Dir       string   `arg:"" optional:"" default:"." help:"The folder of configure.txt. The result tables go there too."`
	Case      string   `placeholder:"CASE" choices:"generic,real" help:"generic or real. By default, the one whose files are there."`
	Model     string   `env:"ECA_MODEL" placeholder:"MODEL" choices:"documented,legacy" help:"documented, or legacy for the optimum of RT-SCED, defects included."`
	Fix       string   `env:"ECA_FIX" placeholder:"IDS" help:"Legacy defects to mend, separated by commas."`
	TimeLimit string   `env:"ECA_TIME_LIMIT" placeholder:"TIME" help:"Give up after this long: 90s, 5m or plain seconds. The default is solverTimLimit."`
	Threads   string   `env:"ECA_THREADS" placeholder:"N" help:"Most processor cores to use."`
	JSON      string   `env:"ECA_JSON" placeholder:"FILE" help:"Write the result as JSON; - means standard output."`
	CSV       string   `env:"ECA_CSV" placeholder:"DIR" help:"Write the result as CSV tables in this folder."`
	Page      pageFlag `embed:""`
}

func (rtscedCommand) Help() string {
	return `It reads the configure.txt and files of RT-SCED unchanged, writes that program's result tables, and adds prices.

Examples:

	eca rtsced testcases/rtsced-generic
	eca rtsced --case real --model legacy --json result.json
	eca rtsced --model legacy --fix rt-multi-outage --csv results`
}

func (r rtscedCommand) Run(c *call) error {
	kind, err := parseChoice("case", r.Case, string(data.Generic), string(data.Real))
	if err != nil {
		return usagef("--case: expected generic or real, found %q", r.Case)
	}
	if info, err := os.Stat(r.Dir); err == nil && !info.IsDir() {
		if !strings.EqualFold(info.Name(), config.FileName) {
			return usagef("%s is a file; name the folder that holds RT-SCED's %s", r.Dir, config.FileName)
		}
		r.Dir = filepath.Dir(r.Dir)
	}
	var outcome *rtsced.Outcome
	files := r.outputs(c, &outcome)
	job, err := rtsced.Open(r.Dir, data.Kind(kind))
	if errors.Is(err, rtsced.ErrBothCases) {
		return usagef("%w; choose with --case generic or --case real", err)
	}
	if clearing := files.clear(job.Inputs()); clearing != nil || err != nil {
		return errors.Join(err, clearing)
	}
	options, err := r.options()
	if err == nil && job.Solves() {
		err = files.prepare()
	}
	if err != nil {
		return err
	}
	if outcome, err = job.Run(c.ctx, options); err != nil {
		return err
	}
	if job.Solves() {
		if err := files.write(nil, &referencemodel.Result{Status: outcome.Status}); err != nil {
			return errors.Join(err, job.RemoveResults())
		}
	} else if len(files.files) > 0 || r.CSV != "" {
		outcome.Warnings = append(outcome.Warnings, "isRunSCED is false, so there is no result to write")
	}
	r.summarise(c, outcome)
	if outcome.Status == referencemodel.Infeasible {
		return errInfeasible
	}
	return nil
}

// outputs describes the files that the flags ask for. They are written from what outcome then points to.
func (r rtscedCommand) outputs(c *call, outcome **rtsced.Outcome) outputs {
	o := outputs{csvFolder: r.CSV, stdout: c.stdout, csv: csvTables{paths: layouts.CSVPaths, remove: layouts.RemoveCSV,
		write: func(folder string, _ *referencemodel.Case, _ *referencemodel.Result) error {
			return layouts.WriteCSV(folder, *outcome)
		}}}
	add := func(path string, write func(io.Writer, *rtsced.Outcome) error) {
		if path != "" {
			o.files = append(o.files, resultFile{path: path, isPage: path == r.Page.HTML,
				write: func(w io.Writer, _ *referencemodel.Case, _ *referencemodel.Result) error { return write(w, *outcome) }})
		}
	}
	add(r.JSON, layouts.WriteJSON)
	add(r.Page.HTML, func(w io.Writer, o *rtsced.Outcome) error { return report.RealTime(o, c.describe()).Write(w) })
	return o
}

func (r rtscedCommand) options() (options rtsced.Options, err error) {
	read, err := readFlags{Model: r.Model, Fix: r.Fix}.options(referencemodel.Documented)
	if err != nil {
		return options, err
	}
	search, err := searchFlags{TimeLimit: r.TimeLimit, Threads: r.Threads}.options()
	return rtsced.Options{Model: read.Chosen(), Fix: read.Fix, TimeLimit: search.TimeLimit, Threads: search.Threads}, err
}

func (r rtscedCommand) summarise(c *call, outcome *rtsced.Outcome) {
	notes := &referencemodel.Case{Kept: outcome.Kept, Warnings: outcome.Warnings}
	if r.JSON != standardOutput {
		fmt.Fprint(c.stdout, layouts.Summary(outcome))
		printNotes(c.stdout, notes, &referencemodel.Result{})
	} else if isTerminal(c.stderr) {
		printNotes(c.stderr, notes, &referencemodel.Result{})
	}
}
