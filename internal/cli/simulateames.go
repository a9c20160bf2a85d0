package cli

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/eca-solver/eca/internal/ames/rules"
	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/report"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

func (s simulateCommand) runAMES(c *console.Call, read referencemodel.ReadOptions, solve scuc.Options) error {
	options := rules.Options{Read: read, Solve: solve, LookAhead: *cmp.Or(s.LookAhead, new(0))}
	if s.SaveInputs {
		options.SaveInput = s.saveInput
	}
	if err := cmp.Or(s.checkOut(), s.checkForAMES()); err != nil {
		return err
	}
	if err := s.Page.prepare(s.Out, s.Case); err != nil {
		return err
	}
	system, err := s.readCase()
	if err != nil {
		return err
	}
	if options.Pins, err = parsePins(s.Pin, rules.Setup(system)); err != nil {
		return err
	}
	m, err := rules.New(system, options)
	if err != nil {
		return fmt.Errorf("%s: %w", s.Case, err)
	}
	fmt.Fprintf(c.Stdout, "AMES V%d case, %s model: %d generators, %d buses, days 2 to %d\n",
		system.Version, options.Read.Chosen(), len(system.Generators), len(system.Buses), system.Days)
	printMarketNotes(c.Stdout, nil, slices.Concat(system.Warnings, foreignFixes(system, options.Read.Fix), s.Search.Warnings()))

	m.Build = console.Versions()
	history := report.NewHistory(&m.Setup)
	summary, err := market.Simulation{Stretches: []*market.Market{m.Market}}.Run(c.Ctx, s.Out, market.Work{Observe: func(day *market.Day) {
		if s.Page.HTML != "" {
			history.Add(day)
		}
		printDay(c.Stdout, day.Summary())
	}})
	printMarketNotes(c.Stdout, m.Kept, m.Warnings)
	if summary == nil {
		return err
	}
	if err := s.Page.write(func() *report.Page { return history.Page(summary, c.Describe(console.SearchFacts(s.Search)...)) }); err != nil {
		return err
	}
	return s.conclude(c, summary, system.Days-1, err, "")
}

func (s simulateCommand) checkForAMES() error {
	switch {
	case outside(s.Days, testcase.FirstOperatingDay, textfile.MaxDays):
		return job.Refusef("--days: expected a number from 2 to %d, found %d, as %s is taken for a test case of AMES", textfile.MaxDays, *s.Days, s.Case)
	case s.Reserve != nil && !(*s.Reserve >= 0 && *s.Reserve <= 1e9):
		return job.Refusef("--reserve: expected MW from 0 to 1e9, found %g", *s.Reserve)
	}
	return nil
}

func (s simulateCommand) saveInput(name string, write func(io.Writer) error) error {
	path := filepath.Join(s.Out, "inputs", name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return textfile.WriteFile(path, write)
}

func (s simulateCommand) readCase() (*testcase.Case, error) {
	system, err := testcase.Read(s.Case)
	if err != nil {
		return nil, err
	}
	if s.Cycle != (cycleFlags{}) || s.Batch.Slurm || s.Batch.Wait || s.Batch.Sbatch != nil {
		return nil, job.Refusef("%s is a test case of AMES, which sets its own cycle; the flags for a case with long series do not go with it", s.Case)
	}
	if system.Version == testcase.V5 && (s.Reserve != nil || s.Commitment == "stochastic") {
		return nil, job.Refusef("--reserve and --commitment stochastic apply only to a case of AMES V4, and %s is of V5", s.Case)
	}
	system.Days, system.Reserve = *cmp.Or(s.Days, &system.Days), *cmp.Or(s.Reserve, &system.Reserve)
	if s.Commitment != "" {
		system.Stochastic = s.Commitment == "stochastic"
	}
	return system, nil
}

func foreignFixes(system *testcase.Case, fixes []referencemodel.Defect) []string {
	if system.Version == testcase.V5 {
		return open.ForeignFixes(fixes, referencemodel.DefectRampCap)
	}
	return open.ForeignFixes(fixes, referencemodel.DefectOffUnitOutput)
}
