package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/report"
	"github.com/eca-solver/eca/internal/study"
	"github.com/eca-solver/eca/internal/study/slurm"
	"github.com/eca-solver/eca/referencemodel"
)

type studyCommand struct {
	File       string       `arg:"" help:"A study file, in YAML."`
	Out        string       `required:"" placeholder:"DIR" help:"The folder for the results. Give the same one again to resume."`
	Data       string       `placeholder:"PATH" help:"Study this folder of 8-zone data, or this AMES test case, in place of the file's case."`
	SystemLoad string       `placeholder:"FILE" help:"Take the load scenarios from this CSV file of hourly system load."`
	LookAhead  *int         `placeholder:"HOURS" help:"Plan each commitment for this many hours past its day, in place of the file's look_ahead."`
	Slurm      bool         `help:"Submit the runs to Slurm as a job array, with a job that merges them."`
	Sbatch     []string     `sep:"none" placeholder:"OPTION" help:"With --slurm: an option for sbatch, as in --sbatch=--time=30. May be repeated."`
	Wait       bool         `help:"With --slurm: wait for the jobs, and print the table."`
	Page       pageFlag     `embed:""`
	Task       int          `hidden:""`
	Tasks      int          `hidden:""`
	Read       flags.Read   `embed:""`
	Search     flags.Search `embed:""`
	Rule       flags.Rule   `embed:""`
}

func (studyCommand) Help() string {
	return `The study can be stopped or killed at any moment: the same command goes on from there.

Examples:

	eca study testcases/studies/look-ahead.yaml --out results
	eca study testcases/studies/table-1.5.yaml --data ISO-NE-8Zone-Test-System --system-load selected_data_ISONE.csv --out results
	eca study sweep.yaml --out /shared/results --slurm --sbatch=--partition=short`
}

func (s studyCommand) Run(c *console.Call) error {
	overrides, err := s.overrides()
	if err != nil {
		return err
	}
	if err := s.Page.prepare(s.Out, s.File, s.Data, s.SystemLoad); err != nil {
		return err
	}
	sweep, err := study.Load(s.File, overrides)
	if err != nil {
		return err
	}
	sweep.Build = console.Versions()
	meter := &studyMeter{out: c.Stderr, line: console.Line{Terminal: c.Stderr}, terminal: console.IsTerminal(c.Stderr)}
	work := study.Work{Workers: overrides.Solve.Threads, Observe: meter.update}
	if s.Task != 0 {
		return sweep.RunTask(c.Ctx, s.Out, s.Task, cmp.Or(s.Tasks, slurm.UsualTasks), work)
	}
	printMarketNotes(c.Stdout, nil, append(s.Search.Warnings(), sweep.Warnings...))
	shown := slices.Clone(sweep.Warnings)
	sweep.Resuming = func(warning string) {
		printMarketNotes(c.Stdout, nil, []string{warning})
		shown = append(shown, warning)
	}
	var result *study.Result
	if s.Slurm {
		result, err = s.submit(c, sweep, meter)
	} else {
		result, err = sweep.Run(c.Ctx, s.Out, work)
	}
	meter.line.Wipe()
	switch {
	case err != nil && c.Ctx.Err() != nil && s.Slurm:
		return errors.New("interrupted; jobs that were submitted go on, and scancel stops them")
	case err != nil && c.Ctx.Err() != nil:
		return errors.New("interrupted; the same command resumes the study")
	case err != nil || result == nil:
		return err
	}
	if err := s.Page.write(func() *report.Page { return report.Study(result, c.Describe()) }); err != nil {
		return err
	}
	result.Warnings = slices.DeleteFunc(result.Warnings, func(w string) bool { return slices.Contains(shown, w) })
	return s.report(c, result, sweep.Runs(), meter.latest)
}

func (s studyCommand) overrides() (overrides study.Overrides, err error) {
	switch {
	case s.Out == "":
		return overrides, job.Refusef("--out: expected the name of a folder")
	case !s.Slurm && (s.Wait || len(s.Sbatch) > 0):
		return overrides, job.Refusef("--wait and --sbatch go with --slurm")
	case s.Slurm && !s.Wait && s.Page.HTML != "":
		return overrides, job.Refusef("--html with --slurm needs --wait; or leave out --slurm once the jobs have ended")
	case s.LookAhead != nil && (*s.LookAhead < 0 || *s.LookAhead > market.MaxLookAhead):
		return overrides, job.Refusef("--look-ahead: expected hours from 0 to %d, found %d", market.MaxLookAhead, *s.LookAhead)
	}
	overrides.Case, overrides.SystemLoad, overrides.LookAhead = s.Data, s.SystemLoad, s.LookAhead
	if overrides.Read, err = s.Read.Options(referencemodel.Documented); err == nil {
		overrides.Solve, err = s.Search.Options()
	}
	if err == nil {
		overrides.Solve.Pricing, err = s.Rule.Parse()
	}
	return overrides, err
}

func (s studyCommand) report(c *console.Call, result *study.Result, runs int, progress study.Progress) error {
	if result.Title != "" {
		fmt.Fprintln(c.Stdout, result.Title)
	}
	if err := result.Print(c.Stdout); err != nil {
		return err
	}
	printMarketNotes(c.Stdout, result.Kept, result.Warnings)
	if !s.Slurm {
		fmt.Fprintf(c.Stdout, "runs: %d, of which %d from before; day-ahead solves: %d, and %d shared\n", runs, progress.Resumed, progress.Solves, progress.Shared)
	}
	if len(result.Failures) > 0 {
		shown := result.Failures[:min(len(result.Failures), textfile.MaxErrors)]
		return fmt.Errorf("%d of %d runs failed; the same command tries them again:\n%s", len(result.Failures), runs, strings.Join(shown, "\n"))
	}
	fmt.Fprintln(c.Stdout, "table and plot in", s.Out)
	return nil
}

// submit returns a result only if it waits for one.
func (s studyCommand) submit(c *console.Call, sweep *study.Study, meter *studyMeter) (*study.Result, error) {
	command, err := s.jobCommand()
	if err != nil {
		return nil, err
	}
	options, err := slurm.ParseOptions(s.Sbatch)
	if err != nil {
		return nil, job.Refusef("--sbatch: %v", err)
	}
	if err := slurm.Available(); err != nil {
		return nil, err
	}
	// This fetches HiGHS if need be, which a compute node may have no network for.
	if _, _, err := highs.Version(); err != nil {
		return nil, err
	}
	before := sweep.Recorded(s.Out)
	// The merge job is the plain command, so it also does the runs of a task that was killed.
	work := slurm.Work{Merge: command, Task: slices.Concat(command, []string{fmt.Sprint("--tasks=", options.MostTasks), "--task"})}
	if work.Tasks, work.Logs, err = sweep.PrepareTasks(c.Ctx, s.Out, options.MostTasks); err != nil {
		return nil, err
	}
	jobs, err := slurm.Submit(c.Ctx, work, options)
	if err != nil && jobs.Array != "" {
		err = fmt.Errorf("the runs are job %s, but their merge job was refused; when they end, run the command again without --slurm: %w", jobs.Array, err)
	}
	if err != nil {
		return nil, err
	}
	if jobs.Cluster != "" {
		fmt.Fprintln(c.Stdout, "the jobs are on the cluster", jobs.Cluster)
	}
	if jobs.Array != "" {
		fmt.Fprintf(c.Stdout, "job %s does the runs, in %d tasks\n", jobs.Array, len(work.Tasks))
	}
	fmt.Fprintf(c.Stdout, "job %s writes the table and the plot to %s\n", jobs.Merge, s.Out)
	if !s.Wait {
		return nil, nil
	}
	start := time.Now()
	err = jobs.Wait(c.Ctx, func() {
		progress := study.Progress{Done: sweep.Recorded(s.Out), Total: sweep.Runs()}
		if progress.Done > before {
			progress.Left = time.Since(start) / time.Duration(progress.Done-before) * time.Duration(progress.Total-progress.Done)
		}
		meter.update(progress)
	})
	if err != nil {
		return nil, err
	}
	return sweep.Collect(c.Ctx, s.Out)
}

// jobCommand spells out every setting, so that a job does not depend on its directory or its ECA_ variables.
func (s studyCommand) jobCommand() ([]string, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	for _, path := range []*string{&s.File, &s.Out, &s.Data, &s.SystemLoad} {
		if *path == "" {
			continue
		}
		if *path, err = filepath.Abs(*path); err != nil {
			return nil, err
		}
	}
	command := []string{
		self, "study", s.File, "--out=" + s.Out, "--data=" + s.Data, "--model=" + s.Read.Model, "--fix=" + s.Read.Fix,
		"--gap=" + s.Search.Gap, "--time-limit=" + s.Search.TimeLimit, "--network=" + s.Search.Network, "--threads=" + s.Search.Threads,
		"--html=",
	}
	if s.SystemLoad != "" {
		command = append(command, "--system-load="+s.SystemLoad)
	}
	if s.LookAhead != nil {
		command = append(command, fmt.Sprint("--look-ahead=", *s.LookAhead))
	}
	return command, nil
}

// A studyMeter keeps one line of a terminal up to date. Elsewhere it writes a line now and then.
type studyMeter struct {
	out      io.Writer
	terminal bool
	latest   study.Progress
	line     console.Line
	shown    time.Time
}

func (m *studyMeter) update(p study.Progress) {
	const logInterval = 10 * time.Second
	if m.latest = p; p.Failure != "" {
		m.line.Wipe()
		fmt.Fprintln(m.out, p.Failure)
	}
	line := fmt.Sprintf("%d of %d runs done", p.Done, p.Total)
	if p.Left > 0 {
		line += fmt.Sprintf(", about %s left", max(p.Left.Round(time.Second), time.Second))
	}
	switch {
	case m.terminal:
		m.line.Show(line)
	case time.Since(m.shown) >= logInterval:
		m.shown = time.Now()
		fmt.Fprintln(m.out, line)
	}
}
