package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/format/native"
	"github.com/eca-solver/eca/internal/format/rtsgmlc"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/market/rolling"
	"github.com/eca-solver/eca/internal/prescient"
	"github.com/eca-solver/eca/internal/report"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// mostDaysListed is the longest simulation that prints a line for each day.
const mostDaysListed = 31

func (s simulateCommand) runRolling(c *console.Call, theirs *prescient.Options, read referencemodel.ReadOptions, solve scuc.Options) error {
	simulation, err := s.rolling(theirs, read, solve)
	if err != nil {
		return err
	}
	first, counter := simulation.Stretches[0], console.NewCounter(c.Stderr, "days")
	for _, m := range simulation.Stretches {
		m.Build = console.Versions()
	}
	days, year, started := first.Settings.LastDay, report.NewYear(&first.Setup), false
	work := market.Work{
		Workers: cmp.Or(solve.Threads, runtime.GOMAXPROCS(0)),
		Note:    func(text string) { printMarketNotes(c.Stdout, nil, []string{text}) },
		Progress: func(done, total int) {
			if !started && done > 0 && done < total {
				fmt.Fprintf(c.Stdout, "resuming: %d of %d days were done before\n", done, total)
			}
			if started = true; days > mostDaysListed || console.IsTerminal(c.Stderr) {
				counter.Update(done, total)
			}
		},
	}
	if s.Batch.Task != 0 {
		return s.runTask(c, simulation, work)
	}
	describeSimulation(c.Stdout, first)
	printMarketNotes(c.Stdout, nil, slices.Concat(first.CaseWarnings, s.Search.Warnings()))
	if s.Batch.Slurm {
		return s.submit(c, simulation, work)
	}
	if days <= mostDaysListed {
		work.Observe = func(day *market.Day) {
			counter.Wipe()
			printDay(c.Stdout, day.Summary())
		}
	}
	if s.Page.HTML != "" {
		work.Digest = year.Add
		work.Finish = func(summary *market.Summary) error {
			return s.Page.write(func() *report.Page { return year.Page(summary, c.Describe(console.SearchFacts(s.Search)...)) })
		}
	}
	summary, stop := simulation.Run(c.Ctx, s.Out, work)
	counter.Wipe()
	if printMarketNotes(c.Stdout, nil, first.Warnings); summary == nil {
		if _, stored := errors.AsType[market.StorageError](stop); stored {
			return fmt.Errorf("%w; the same command goes on from the last whole day", stop)
		}
		return stop
	}
	if summary.ShortOfGap > 0 {
		widest := slices.MaxFunc(summary.Days, func(a, b market.DaySummary) int { return cmp.Compare(a.Gap, b.Gap) })
		fmt.Fprintf(c.Stdout, "%s fell short of the gap; the widest is %s, on day %d\n", textfile.Count(summary.ShortOfGap, "day"), textfile.Percent(widest.Gap), widest.Day)
	}
	if summary.Totals.Shed >= 0.05 && !summary.Settings.Cycle.QuickStart && theirs == nil {
		printMarketNotes(c.Stdout, nil, []string{"load was shed, and real time could start no unit; --quick-start lets it start the quick ones"})
	}
	return s.conclude(c, summary, days, stop, ", and the same command goes on from there")
}

// rolling reads the case, which is theirs if that is set, and settles the output folder.
func (s *simulateCommand) rolling(theirs *prescient.Options, read referencemodel.ReadOptions, solve scuc.Options) (simulation market.Simulation, err error) {
	options := rolling.Options{LookAhead: *cmp.Or(s.LookAhead, new(rolling.UsualLookAhead)), Days: *cmp.Or(s.Days, new(0)), Solve: solve}
	switch {
	case s.Reserve != nil || s.Commitment != "":
		err = job.Refusef("--reserve and --commitment apply only to a case of AMES V4, and %s is none", s.Case)
	case outside(s.Days, 1, textfile.MaxDays):
		err = job.Refusef("--days: expected a number from 1 to %d, found %d", textfile.MaxDays, *s.Days)
	case s.Batch.Slurm && s.Cycle.Stretches == nil:
		err = job.Refusef("--slurm needs --stretches, the number of its tasks")
	default:
		options.Cycle, err = s.Cycle.cycle()
	}
	if err == nil {
		options.Pins, err = parsePins(s.Pin, nil)
	}
	if err = cmp.Or(err, s.Batch.check(s.Page)); err != nil {
		return simulation, err
	}
	if options.Cycle.Stretches > 1 && s.Batch.Task == 0 { // The stretches share the cores.
		options.Solve.Threads = max(1, cmp.Or(solve.Threads, runtime.GOMAXPROCS(0))/options.Cycle.Stretches)
	}
	if theirs != nil {
		s.Out, err = cmp.Or(s.Out, theirs.Output), s.leaveToPrescient()
	}
	if s.SaveInputs {
		options.SaveInput = s.saveCase
	}
	if native.IsFolder(s.Out) || rtsgmlc.Locate(s.Out) == filepath.Clean(s.Out) {
		err = cmp.Or(err, job.Refusef("--out: %s holds a case, and the results would mix with its tables; name another folder", s.Out))
	}
	if err = cmp.Or(s.checkOut(), err); err == nil {
		err = s.Page.prepare(s.Out, s.Case)
	}
	switch {
	case err != nil:
		return simulation, err
	case theirs != nil:
		return theirs.Simulation(options)
	}
	long, err := job.ReadLong(open.Request{Paths: []string{s.Case}, Options: read}, &options)
	if err != nil {
		return simulation, err
	}
	if simulation, err = job.Simulation(long, options); err != nil {
		err = open.Placed(s.Case, err)
	}
	simulation.Extra.Stale = prescient.Tables()
	return simulation, err
}

// leaveToPrescient refuses the flags whose choices a file of Prescient's options makes.
func (s *simulateCommand) leaveToPrescient() error {
	own := s.Cycle
	if own.Start, own.Stretches, own.WarmUp = "", nil, nil; own != (cycleFlags{}) || s.LookAhead != nil {
		return job.Refusef("%s sets the cycle, so of the flags for that only --start, --days, --stretches and --warm-up go with it", s.Case)
	}
	return nil
}

func (s simulateCommand) saveCase(name string, problem *referencemodel.Case) error {
	c, err := native.From(&native.Problem{Case: problem})
	if err != nil {
		return err
	}
	return s.saveInput(name+".json", c.WriteJSON)
}

func describeSimulation(w io.Writer, m *market.Market) {
	cycle, span := m.Settings.Cycle, textfile.Count(m.Settings.LastDay, "day")
	if cycle.Start != "" {
		span += " from " + cycle.Start
	}
	fmt.Fprintf(w, "%s, %s, %s, %s: %s; %d-hour commitments to a gap of %s, dispatch every %d minutes\n", textfile.Count(len(m.Generators), "unit"),
		textfile.Count(len(m.Renewables), "renewable"), textfile.Count(len(m.Stores), "store"), textfile.Count(len(m.Buses), "bus"),
		span, cycle.Every+m.Settings.LookAhead, textfile.Percent(*m.Settings.Gap), cycle.Step)
}

// runTask does the stretches that are dealt to one task of a job array.
func (s simulateCommand) runTask(c *console.Call, simulation market.Simulation, work market.Work) error {
	if s.Batch.Task < 1 || s.Batch.Task > len(simulation.Stretches) {
		return fmt.Errorf("there is no task %d: the simulation has %d stretches", s.Batch.Task, len(simulation.Stretches))
	}
	for i := s.Batch.Task - 1; i < len(simulation.Stretches); i += max(cmp.Or(s.Batch.Tasks, len(simulation.Stretches)), 1) {
		if err := simulation.RunStretch(c.Ctx, s.Out, i, work); err != nil {
			return err
		}
	}
	return nil
}

func (s simulateCommand) submit(c *console.Call, simulation market.Simulation, work market.Work) error {
	b := batch{parts: "stretches", outputs: "the results to " + s.Out, observe: func() {}, arguments: s.jobArguments()}
	b.prepare = func(most int) (tasks []int, logs string, err error) {
		pending, err := simulation.Pending(c.Ctx, s.Out, work)
		for _, stretch := range pending {
			tasks = append(tasks, stretch%most+1)
		}
		logs = absolute(filepath.Join(s.Out, "slurm"))
		return slices.Compact(slices.Sorted(slices.Values(tasks))), logs, cmp.Or(err, textfile.MakeFolder(logs))
	}
	if err := s.Batch.submit(c, b); err != nil || !s.Batch.Wait {
		return err
	}
	summary, err := market.ReadSummary(s.Out)
	if err != nil {
		return fmt.Errorf("the jobs ended without results; their logs are in %s, and the same command resumes the simulation", filepath.Join(s.Out, "slurm"))
	}
	if summary.Status == market.Infeasible {
		fmt.Fprintln(c.Stdout, summary.Error)
		return console.ErrInfeasible
	}
	if summary.Error != "" {
		err = errors.New(summary.Error)
	}
	return s.conclude(c, summary, summary.Settings.LastDay, err, "")
}

func (s simulateCommand) jobArguments() []string {
	page := s.Page.HTML
	if page != "" {
		page = absolute(page)
	}
	arguments := slices.Concat([]string{"simulate", absolute(s.Case), "--out=" + absolute(s.Out), "--html=" + page, "--pricing=" + s.Rule.Pricing,
		"--pieces=" + s.Read.Pieces, "--costs=" + s.Read.Costs, fmt.Sprint("--save-inputs=", s.SaveInputs)},
		solveArguments(s.Read, s.Search), s.Cycle.arguments(), given("days", s.Days), given("look-ahead", s.LookAhead), given("segments", s.Segments))
	for _, pin := range s.Pin {
		arguments = append(arguments, "--pin="+pin)
	}
	return arguments
}
