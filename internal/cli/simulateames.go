package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/eca-solver/eca/internal/ames/rules"
	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/format/results"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/report"
	"github.com/eca-solver/eca/referencemodel"
)

type simulateCommand struct {
	Case       string       `arg:"" help:"A test case of AMES V4 or V5."`
	Out        string       `required:"" placeholder:"DIR" help:"The folder for the CSV tables and summary.json."`
	Days       *int         `placeholder:"N" help:"The last day, in place of the case's. Day 1 only clears the market for day 2."`
	LookAhead  int          `placeholder:"HOURS" help:"Plan each commitment for this many hours past its day."`
	Commitment string       `enum:",deterministic,stochastic" default:"" placeholder:"KIND" help:"deterministic or stochastic, in place of a V4 case's SCUC_Type."`
	Reserve    *float64     `placeholder:"MW" help:"The reserve requirement, in place of a V4 case's."`
	Segments   *int         `placeholder:"N" help:"The number of segments of each cost curve."`
	Pin        []string     `sep:"none" placeholder:"UNIT:DAY:HOURS=STATE" help:"Fix part of a commitment, as in GenCo3:2:20-24=off, and report what that costs. May be repeated."`
	SaveInputs bool         `help:"Also write each solve's input to DIR/inputs."`
	Rule       flags.Rule   `embed:""`
	Page       pageFlag     `embed:""`
	Read       flags.Read   `embed:""`
	Search     flags.Search `embed:""`
}

func (simulateCommand) Help() string {
	return `Ctrl-C stops the simulation and writes the days that have ended.

Examples:

	eca simulate testcases/market/v4.dat --out results --html results/market.html
	eca simulate testcases/market/v5.dat --days 30 --look-ahead 12 --out results
	eca simulate DATA/8BusTestCase_8gen.dat --model legacy --out results`
}

func (s simulateCommand) Run(c *console.Call) error {
	options, err := s.options()
	if err != nil {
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
		d := day.Summary()
		fmt.Fprintf(c.Stdout, "day %d: %s; commitment %s, gap %s\n", d.Day, describeTotals(d.Totals), d.Status, results.Percent(d.Gap))
		if d.Pins != nil {
			fmt.Fprintf(c.Stdout, "day %d: %s\n", d.Day, d.Pins)
		}
	}})
	printMarketNotes(c.Stdout, m.Kept, m.Warnings)
	if summary == nil {
		return err
	}
	if err := s.Page.write(func() *report.Page { return history.Page(summary, c.Describe(console.SearchFacts(s.Search)...)) }); err != nil {
		return err
	}
	fmt.Fprintf(c.Stdout, "%d of %d days: %s; results in %s\n", len(summary.Days), system.Days-1, describeTotals(summary.Totals), s.Out)
	switch {
	case errors.Is(err, market.ErrInfeasible):
		fmt.Fprintln(c.Stdout, err)
		return console.ErrInfeasible
	case err != nil && c.Ctx.Err() != nil:
		return errors.New("interrupted; the days that had ended are written")
	}
	return err
}

func (s simulateCommand) options() (options rules.Options, err error) {
	outside := func(n *int, low, high int) bool { return n != nil && (*n < low || *n > high) }
	switch {
	case s.Out == "" || s.Out == job.StandardOutput:
		return options, job.Refusef("--out: expected the name of a folder")
	case outside(s.Days, testcase.FirstOperatingDay, textfile.MaxDays):
		return options, job.Refusef("--days: expected a number from 2 to %d, found %d", textfile.MaxDays, *s.Days)
	case outside(&s.LookAhead, 0, market.MaxLookAhead):
		return options, job.Refusef("--look-ahead: expected hours from 0 to %d, found %d", market.MaxLookAhead, s.LookAhead)
	case outside(s.Segments, 1, textfile.MaxCostSegments):
		return options, job.Refusef("--segments: expected a number from 1 to %d, found %d", textfile.MaxCostSegments, *s.Segments)
	case s.Reserve != nil && !(*s.Reserve >= 0 && *s.Reserve <= 1e9):
		return options, job.Refusef("--reserve: expected MW from 0 to 1e9, found %g", *s.Reserve)
	}
	options.LookAhead = s.LookAhead
	if options.Read, err = s.Read.Options(referencemodel.Documented); err != nil {
		return options, err
	}
	if s.Segments != nil {
		options.Read.Pieces = *s.Segments
	}
	if s.SaveInputs {
		options.SaveInput = s.saveInput
	}
	if options.Solve, err = s.Search.Options(); err == nil {
		options.Solve.Pricing, err = s.Rule.Parse()
	}
	return options, err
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
	if system.Version == testcase.V5 && (s.Reserve != nil || s.Commitment == "stochastic") {
		return nil, job.Refusef("--reserve and --commitment stochastic apply only to a case of AMES V4, and %s is of V5", s.Case)
	}
	system.Days, system.Reserve = *cmp.Or(s.Days, &system.Days), *cmp.Or(s.Reserve, &system.Reserve)
	if s.Commitment != "" {
		system.Stochastic = s.Commitment == "stochastic"
	}
	return system, nil
}

func describeTotals(t market.Totals) string {
	text := "generation cost " + results.Amount(t.Costs.Generation())
	if penalties := textfile.Tidy(t.Costs.Penalties()); penalties >= 0.005 {
		text += fmt.Sprintf(", penalties %s (%.1f MWh shed, %.1f dumped)", results.Amount(penalties), textfile.Tidy(t.Shed), textfile.Tidy(t.Dumped))
	}
	return text
}

func foreignFixes(system *testcase.Case, fixes []referencemodel.Defect) []string {
	if system.Version == testcase.V5 {
		return open.ForeignFixes(fixes, referencemodel.DefectRampCap)
	}
	return open.ForeignFixes(fixes, referencemodel.DefectOffUnitOutput)
}

func printMarketNotes(w io.Writer, kept []referencemodel.Defect, warnings []string) {
	console.PrintNotes(w, &referencemodel.Case{Kept: kept, Warnings: warnings}, &referencemodel.Result{})
}
