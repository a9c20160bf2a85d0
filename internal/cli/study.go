package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/report"
	"github.com/eca-solver/eca/internal/study"
	"github.com/eca-solver/eca/internal/study/slurm"
	"github.com/eca-solver/eca/referencemodel"
)

type studyCommand struct {
	File       string       `arg:"" help:"A study file, in YAML."`
	Out        string       `required:"" placeholder:"DIR" help:"The folder for the results. Give the same one again to resume."`
	Data       string       `placeholder:"PATH" help:"Study this case or folder of data in place of the file's case."`
	SystemLoad string       `placeholder:"FILE" help:"Take the load scenarios from this CSV file of hourly system load."`
	LookAhead  *int         `placeholder:"HOURS" help:"Plan each commitment for this many hours past its day, in place of the file's look_ahead."`
	Batch      slurmFlags   `embed:""`
	Page       pageFlag     `embed:""`
	Read       flags.Read   `embed:""`
	Search     flags.Search `embed:""`
	Rule       flags.Rule   `embed:""`
}

func (studyCommand) Help() string {
	return `The study can be stopped or killed at any moment: the same command goes on from there.

Examples:

	eca study testcases/studies/line-limit.yaml --out line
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
	counter := console.NewCounter(c.Stderr, "runs")
	var progress study.Progress
	work := study.Work{Workers: overrides.Solve.Threads, Observe: func(p study.Progress) {
		if progress = p; p.Failure != "" {
			counter.Wipe()
			fmt.Fprintln(c.Stderr, p.Failure)
		}
		counter.Update(p.Done, p.Total)
	}}
	if s.Batch.Task != 0 {
		return sweep.RunTask(c.Ctx, s.Out, s.Batch.Task, cmp.Or(s.Batch.Tasks, slurm.UsualTasks), work)
	}
	printMarketNotes(c.Stdout, nil, append(s.Search.Warnings(), sweep.Warnings...))
	shown := slices.Clone(sweep.Warnings)
	sweep.Resuming = func(warning string) {
		printMarketNotes(c.Stdout, nil, []string{warning})
		shown = append(shown, warning)
	}
	var result *study.Result
	if s.Batch.Slurm {
		result, err = s.submit(c, sweep, counter)
	} else {
		result, err = sweep.Run(c.Ctx, s.Out, work)
	}
	counter.Wipe()
	switch {
	case err != nil && c.Ctx.Err() != nil && s.Batch.Slurm:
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
	return s.report(c, result, sweep.Runs(), progress)
}

func (s studyCommand) overrides() (overrides study.Overrides, err error) {
	switch {
	case s.Out == "":
		return overrides, job.Refusef("--out: expected the name of a folder")
	case s.LookAhead != nil && (*s.LookAhead < 0 || *s.LookAhead > market.MaxLookAhead):
		return overrides, job.Refusef("--look-ahead: expected hours from 0 to %d, found %d", market.MaxLookAhead, *s.LookAhead)
	}
	if err := s.Batch.check(s.Page); err != nil {
		return overrides, err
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
	if !s.Batch.Slurm {
		fmt.Fprintf(c.Stdout, "runs: %d, of which %d from before", runs, progress.Resumed)
		if result.Design.Run == "" { // Only the runs of an AMES case share solves.
			fmt.Fprintf(c.Stdout, "; day-ahead solves: %d, and %d shared", progress.Solves, progress.Shared)
		}
		fmt.Fprintln(c.Stdout)
	}
	if len(result.Failures) > 0 {
		shown := result.Failures[:min(len(result.Failures), textfile.MaxErrors)]
		return fmt.Errorf("%d of %d runs failed; the same command tries them again:\n%s", len(result.Failures), runs, strings.Join(shown, "\n"))
	}
	fmt.Fprintln(c.Stdout, "table and plot in", s.Out)
	return nil
}

// submit returns a result only if it waits for one.
func (s studyCommand) submit(c *console.Call, sweep *study.Study, counter *console.Counter) (*study.Result, error) {
	err := s.Batch.submit(c, batch{
		parts: "runs", outputs: "the table and the plot to " + s.Out, arguments: s.jobArguments(),
		prepare: func(most int) ([]int, string, error) { return sweep.PrepareTasks(c.Ctx, s.Out, most) },
		observe: func() { counter.Update(sweep.Recorded(s.Out), sweep.Runs()) },
	})
	if err != nil || !s.Batch.Wait {
		return nil, err
	}
	return sweep.Collect(c.Ctx, s.Out)
}

func (s studyCommand) jobArguments() []string {
	arguments := slices.Concat([]string{"study", absolute(s.File), "--out=" + absolute(s.Out), "--html=", "--pricing=" + s.Rule.Pricing},
		solveArguments(s.Read, s.Search), given("look-ahead", s.LookAhead))
	if s.Data != "" {
		arguments = append(arguments, "--data="+absolute(s.Data))
	}
	if s.SystemLoad != "" {
		arguments = append(arguments, "--system-load="+absolute(s.SystemLoad))
	}
	return arguments
}
