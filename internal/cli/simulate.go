package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/prescient"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

type simulateCommand struct {
	Case       string       `arg:"" help:"A native case with long series, an RTS-GMLC folder, a file of Prescient's options, or a test case of AMES V4 or V5."`
	Out        string       `placeholder:"DIR" help:"The folder for the CSV tables and summary.json. Give the same one again to resume."`
	Days       *int         `placeholder:"N" help:"How many days to run; all by default. Of an AMES case the last day, whose day 1 only clears the market for day 2."`
	LookAhead  *int         `placeholder:"HOURS" help:"Plan each commitment for this many hours past its day. The default is 12, and 0 for an AMES case."`
	Pin        []string     `sep:"none" placeholder:"UNIT:DAY:HOURS=STATE" help:"Fix part of a commitment, as in GenCo3:2:20-24=off, and report what that costs. May be repeated."`
	SaveInputs bool         `help:"Also write each solve's input to DIR/inputs."`
	Segments   *int         `placeholder:"N" help:"The number of segments of each cost curve."`
	Rule       flags.Rule   `embed:""`
	Page       pageFlag     `embed:""`
	Read       flags.Read   `embed:""`
	Search     flags.Search `embed:""`

	Cycle cycleFlags `embed:"" group:"For a case with long series"`
	Batch slurmFlags `embed:"" group:"For a case with long series"`

	Commitment string   `group:"For an AMES V4 case" enum:",deterministic,stochastic" default:"" placeholder:"KIND" help:"deterministic or stochastic, in place of the case's SCUC_Type."`
	Reserve    *float64 `group:"For an AMES V4 case" placeholder:"MW" help:"The reserve requirement, in place of the case's."`
}

func (simulateCommand) Help() string {
	return `Ctrl-C stops the simulation and writes the days that have ended. Unless the case is of AMES, the same command
then goes on from there, as it does after a kill or a full disk.

Unless --gap says otherwise, a case with long series is committed to 0.1% if it has up to 20 units, and else to 1%.

Examples:

	eca simulate testcases/month --days 2 --out results --html results/days.html
	eca simulate RTS-GMLC/RTS_Data --start 2020-07-10 --days 14 --step 5 --out results
	eca simulate testcases/market/v4.dat --out results --html results/market.html
	eca simulate testcases/market/v5.dat --days 30 --look-ahead 12 --out results
	eca simulate DATA/8BusTestCase_8gen.dat --model legacy --out results`
}

func (s simulateCommand) Run(c *console.Call) error {
	read, solve, err := s.options()
	if err != nil {
		return err
	}
	theirs, err := prescient.Read(s.Case)
	if err != nil {
		return err
	}
	if theirs != nil || open.IsLong(s.Case) {
		return s.runRolling(c, theirs, read, solve)
	}
	return s.runAMES(c, read, solve)
}

func outside(n *int, low, high int) bool { return n != nil && (*n < low || *n > high) }

func (s simulateCommand) options() (read referencemodel.ReadOptions, solve scuc.Options, err error) {
	switch {
	case outside(s.LookAhead, 0, market.MaxLookAhead):
		err = job.Refusef("--look-ahead: expected hours from 0 to %d, found %d", market.MaxLookAhead, *s.LookAhead)
	case outside(s.Segments, 1, textfile.MaxCostSegments):
		err = job.Refusef("--segments: expected a number from 1 to %d, found %d", textfile.MaxCostSegments, *s.Segments)
	default:
		read, err = s.Read.Options(referencemodel.Documented)
	}
	if s.Segments != nil {
		read.Pieces = *s.Segments
	}
	if err == nil {
		solve, err = s.Search.Options()
	}
	if err == nil {
		solve.Pricing, err = s.Rule.Parse()
	}
	return read, solve, err
}

func (s simulateCommand) checkOut() error {
	switch s.Out {
	case "":
		return job.Refusef("missing flags: --out=DIR")
	case job.StandardOutput:
		return job.Refusef("--out: expected the name of a folder")
	}
	return nil
}

func printDay(w io.Writer, d market.DaySummary) {
	name := fmt.Sprint("day ", d.Day)
	if d.Date != "" {
		name = d.Date
	}
	fmt.Fprintf(w, "%s: %s; commitment %s, gap %s\n", name, describeTotals(d.Totals), d.Status, textfile.Percent(d.Gap))
	if d.Pins != nil {
		fmt.Fprintf(w, "%s: %s\n", name, d.Pins)
	}
}

// conclude tells how a simulation of so many days has ended.
func (s simulateCommand) conclude(c *console.Call, summary *market.Summary, days int, stop error, afterInterrupt string) error {
	fmt.Fprintf(c.Stdout, "%d of %d days: %s; results in %s\n", len(summary.Days), days, describeTotals(summary.Totals), s.Out)
	switch {
	case errors.Is(stop, market.ErrInfeasible):
		fmt.Fprintln(c.Stdout, stop)
		return console.ErrInfeasible
	case stop != nil && c.Ctx.Err() != nil:
		return errors.New("interrupted; the days that had ended are written" + afterInterrupt)
	}
	return stop
}

func describeTotals(t market.Totals) string {
	text := "generation cost " + textfile.Amount(t.Costs.Generation())
	if penalties := textfile.Tidy(t.Costs.Penalties()); penalties >= 0.005 {
		text += fmt.Sprintf(", penalties %s (%.1f MWh shed, %.1f dumped", textfile.Amount(penalties), textfile.Tidy(t.Shed), textfile.Tidy(t.Dumped))
		if t.ReserveShortfall >= 0.05 {
			text += fmt.Sprintf(", %.1f short of reserves", t.ReserveShortfall)
		}
		if other := t.Costs.OverflowPenalty + t.Costs.LimitPenalty; other >= 0.005 {
			text += "; " + textfile.Amount(other) + " for lines and limits"
		}
		text += ")"
	}
	return text
}

func printMarketNotes(w io.Writer, kept []referencemodel.Defect, warnings []string) {
	console.PrintNotes(w, &referencemodel.Case{Kept: kept, Warnings: warnings}, &referencemodel.Result{})
}
