package cli

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/market/rolling"
)

// cycleFlags say when a rolling simulation commits and dispatches.
type cycleFlags struct {
	Start             string   `placeholder:"DATE" help:"The first day, as 2020-07-10. The default is the first whole day of the series."`
	CommitHour        *int     `placeholder:"HOUR" help:"Make each commitment at this hour of the day before. The default is 24, from the true state at midnight."`
	CommitEvery       *int     `placeholder:"HOURS" help:"Commit anew after this many hours, a divisor of 24."`
	Step              *int     `placeholder:"MINUTES" help:"The length of a real-time step, a divisor of 60. The default is that of the actual values."`
	RealTimeLookAhead *int     `placeholder:"MINUTES" help:"Let each dispatch see this far past its step."`
	PerfectForecast   bool     `help:"Let real time equal the forecast, and read no actual values."`
	QuickStart        bool     `help:"Let real time start the units whose minimum times are at most 3 hours."`
	PriceCap          *float64 `placeholder:"PRICE" help:"For the prices, lower all penalties in proportion until shed load costs this many $$/MWh. 0 is no cap; the default for RTS-GMLC is 10000."`
	Contingencies     string   `placeholder:"WHICH" choices:"all,none" help:"all to be secure against the loss of any one line, or none to ignore the case's list."`
	Stretches         *int     `placeholder:"N" help:"Cut the days into this many stretches, which run side by side."`
	WarmUp            *int     `placeholder:"DAYS" help:"Run this many days before each stretch, and forget them. The default is 2."`
}

func (f cycleFlags) cycle() (c market.Cycle, err error) {
	divides := func(n *int, whole int) bool { return n == nil || *n > 0 && whole%*n == 0 }
	switch {
	case outside(f.CommitHour, 0, market.Hours):
		return c, job.Refusef("--commit-hour: expected an hour from 0 to 24, found %d", *f.CommitHour)
	case !divides(f.CommitEvery, market.Hours):
		return c, job.Refusef("--commit-every: expected hours that divide 24, such as 6, found %d", *f.CommitEvery)
	case !divides(f.Step, 60):
		return c, job.Refusef("--step: expected minutes that divide 60, such as 5 or 15, found %d", *f.Step)
	case outside(f.RealTimeLookAhead, 0, 60*market.Hours):
		return c, job.Refusef("--real-time-look-ahead: expected minutes from 0 to %d, found %d", 60*market.Hours, *f.RealTimeLookAhead)
	case f.PriceCap != nil && !(*f.PriceCap >= 0 && *f.PriceCap <= 1e9):
		return c, job.Refusef("--price-cap: expected $/MWh from 0 to 1e9, found %g", *f.PriceCap)
	case outside(f.Stretches, 1, textfile.MaxDays):
		return c, job.Refusef("--stretches: expected a number from 1 to %d, found %d", textfile.MaxDays, *f.Stretches)
	case outside(f.WarmUp, 0, textfile.MaxDays):
		return c, job.Refusef("--warm-up: expected days from 0 to %d, found %d", textfile.MaxDays, *f.WarmUp)
	case f.WarmUp != nil && f.Stretches == nil:
		return c, job.Refusef("--warm-up goes with --stretches")
	}
	c = market.Cycle{
		Every: *cmp.Or(f.CommitEvery, new(market.Hours)), Step: *cmp.Or(f.Step, new(0)), Ahead: *cmp.Or(f.RealTimeLookAhead, new(0)),
		PerfectForecast: f.PerfectForecast, QuickStart: f.QuickStart, PriceCap: f.PriceCap,
		Stretches: *cmp.Or(f.Stretches, new(0)), WarmUp: *cmp.Or(f.WarmUp, new(rolling.UsualWarmUp)),
	}
	c.CommitAt(*cmp.Or(f.CommitHour, new(0)))
	start, err := flags.ParseDate(f.Start)
	if !start.IsZero() {
		c.Start = start.Format(time.DateOnly)
	}
	if err == nil {
		c.Contingencies, err = flags.ParseChoice("contingencies", f.Contingencies, "all", "none")
	}
	return c, err
}

func (f cycleFlags) arguments() []string {
	return slices.Concat([]string{"--start=" + f.Start, "--contingencies=" + f.Contingencies, fmt.Sprint("--perfect-forecast=", f.PerfectForecast), fmt.Sprint("--quick-start=", f.QuickStart)},
		given("commit-hour", f.CommitHour), given("commit-every", f.CommitEvery), given("step", f.Step), given("real-time-look-ahead", f.RealTimeLookAhead),
		given("price-cap", f.PriceCap), given("stretches", f.Stretches), given("warm-up", f.WarmUp))
}

// given returns the argument for a flag that is set, and otherwise none.
func given[T int | float64](flag string, value *T) []string {
	if value == nil {
		return nil
	}
	return []string{fmt.Sprint("--", flag, "=", *value)}
}

func solveArguments(read flags.Read, search flags.Search) []string {
	return []string{"--model=" + read.Model, "--fix=" + read.Fix, "--gap=" + search.Gap, "--time-limit=" + search.TimeLimit, "--network=" + search.Network, "--threads=" + search.Threads}
}
