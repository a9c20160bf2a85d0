package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/report"
	"github.com/eca-solver/eca/internal/rtsced"
	"github.com/eca-solver/eca/internal/rtsced/config"
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/internal/rtsced/layouts"
	"github.com/eca-solver/eca/referencemodel"
)

type rtscedCommand struct {
	Dir       string   `arg:"" optional:"" default:"." help:"The folder of configure.txt. The result tables go there too, unless --out is given."`
	Out       string   `placeholder:"DIR" help:"Write the result tables, the log and converted files here, and leave the input folder as it is."`
	Case      string   `placeholder:"CASE" choices:"generic,real" help:"generic or real. By default, the one whose files are there."`
	Model     string   `env:"ECA_MODEL" placeholder:"MODEL" choices:"documented,legacy" help:"documented, or legacy for the optimum of RT-SCED, defects included."`
	Fix       string   `env:"ECA_FIX" placeholder:"IDS" help:"Legacy defects to mend, separated by commas, or all."`
	TimeLimit string   `env:"ECA_TIME_LIMIT" placeholder:"TIME" help:"Give up after this long: 90s, 5m or plain seconds. The default is solverTimLimit."`
	Threads   string   `env:"ECA_THREADS" placeholder:"N" help:"Most processor cores to use."`
	JSON      string   `env:"ECA_JSON" placeholder:"FILE" help:"Write the result as JSON; - means standard output."`
	CSV       string   `env:"ECA_CSV" placeholder:"DIR" help:"Write the result as CSV tables in this folder."`
	Page      pageFlag `embed:""`
}

func (rtscedCommand) Help() string {
	return `It reads the configure.txt and files of RT-SCED unchanged, writes that program's result tables, and adds prices.

Examples:

	eca rtsced testcases/rtsced-generic --out results
	eca rtsced --case real --model legacy --json result.json
	eca rtsced --model legacy --fix rt-multi-outage --csv results`
}

func (r rtscedCommand) Run(c *console.Call) error {
	kind, err := flags.ParseChoice("case", r.Case, string(data.Generic), string(data.Real))
	if err != nil {
		return job.Refusef("--case: expected generic or real, found %q", r.Case)
	}
	if info, err := os.Stat(r.Dir); err == nil && !info.IsDir() {
		if !strings.EqualFold(info.Name(), config.FileName) {
			return job.Refusef("%s is a file; name the folder that holds RT-SCED's %s", r.Dir, config.FileName)
		}
		r.Dir = filepath.Dir(r.Dir)
	}
	if r.Out == job.StandardOutput {
		return job.Refusef("--out: expected the name of a folder")
	}
	var outcome *rtsced.Outcome
	files := r.outputs(c, &outcome)
	run, err := rtsced.Open(r.Dir, r.Out, data.Kind(kind))
	if errors.Is(err, rtsced.ErrBothCases) {
		return job.Refusef("%w; choose with --case generic or --case real", err)
	}
	if clearing := files.Clear(run.Inputs()); clearing != nil || err != nil {
		return errors.Join(err, clearing)
	}
	options, err := r.options()
	if err == nil && run.Solves() {
		err = flags.Output{CSV: r.CSV, HTML: r.Page.HTML}.Check()
	}
	if err == nil && r.Out != "" { // Other outputs may be meant to go into it.
		err = textfile.MakeFolder(r.Out)
	}
	if err == nil && run.Solves() {
		err = files.Prepare()
	}
	if err != nil {
		return err
	}
	if outcome, err = run.Run(c.Ctx, options); err != nil {
		return err
	}
	outcome.Warnings = append(outcome.Warnings, open.ForeignFixes(options.Fix, referencemodel.DefectMultipleOutage)...)
	if run.Solves() {
		if err := files.Write(nil, &referencemodel.Result{Status: outcome.Status}); err != nil {
			return errors.Join(err, run.RemoveResults())
		}
	} else if len(files.Files) > 0 || r.CSV != "" {
		outcome.Warnings = append(outcome.Warnings, "isRunSCED is false, so there is no result to write")
	}
	r.summarise(c, outcome)
	if outcome.Status == referencemodel.Infeasible {
		return console.ErrInfeasible
	}
	return nil
}

// outputs describes the files that the flags ask for. They are written from what outcome then points to.
func (r rtscedCommand) outputs(c *console.Call, outcome **rtsced.Outcome) job.Outputs {
	o := job.Outputs{CSVFolder: r.CSV, Stdout: c.Stdout, CSV: job.CSVTables{Paths: layouts.CSVPaths, Remove: layouts.RemoveCSV,
		Write: func(folder string, _ *referencemodel.Case, _ *referencemodel.Result) error {
			return layouts.WriteCSV(folder, *outcome, console.Versions())
		}}}
	add := func(path string, write func(io.Writer, *rtsced.Outcome) error) {
		if path != "" {
			o.Files = append(o.Files, job.File{Path: path,
				Write: func(w io.Writer, _ *referencemodel.Case, _ *referencemodel.Result) error { return write(w, *outcome) }})
		}
	}
	add(r.JSON, func(w io.Writer, o *rtsced.Outcome) error { return layouts.WriteJSON(w, o, console.Versions()) })
	add(r.Page.HTML, func(w io.Writer, o *rtsced.Outcome) error { return report.RealTime(o, c.Describe()).Write(w) })
	return o
}

func (r rtscedCommand) options() (options rtsced.Options, err error) {
	read, err := flags.Read{Model: r.Model, Fix: r.Fix}.Options(referencemodel.Documented)
	if err != nil {
		return options, err
	}
	search, err := flags.Search{TimeLimit: r.TimeLimit, Threads: r.Threads}.Options()
	return rtsced.Options{Model: read.Chosen(), Fix: read.Fix, TimeLimit: search.TimeLimit, Threads: search.Threads}, err
}

func (r rtscedCommand) summarise(c *console.Call, outcome *rtsced.Outcome) {
	notes := &referencemodel.Case{Kept: outcome.Kept, Warnings: outcome.Warnings}
	if r.JSON != job.StandardOutput {
		fmt.Fprint(c.Stdout, layouts.Summary(outcome))
		console.PrintNotes(c.Stdout, notes, &referencemodel.Result{})
	} else if console.IsTerminal(c.Stderr) {
		console.PrintNotes(c.Stderr, notes, &referencemodel.Result{})
	}
}
