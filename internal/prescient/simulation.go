package prescient

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/rtsgmlc"
	"github.com/eca-solver/eca/internal/grid/network"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/market/rolling"
	"github.com/eca-solver/eca/internal/timeline"
	rm "github.com/eca-solver/eca/referencemodel"
)

// harshness is how much higher the penalties are in scheduling than in pricing.
const harshness = 1000

// Simulation reads the data, and returns the simulation. Of the given options it takes the stretches, the pins and how to
// solve. A start, a number of days, a gap or a pricing rule among them comes before the file's.
func (o *Options) Simulation(given rolling.Options) (market.Simulation, error) {
	if start, err := time.Parse(time.DateOnly, given.Cycle.Start); err == nil {
		o.start = start
	}
	o.days = cmp.Or(given.Days, o.days)
	c, err := o.read()
	if err != nil {
		return market.Simulation{}, err
	}
	for _, s := range []*rm.System{c.System(), c.Actual} {
		o.setPenalties(s)
		if o.contingencies {
			secure(s)
		}
	}
	habits := o.habits
	habits.ReservePenalty = harshness * o.threshold("reserve", 0.1)
	given.Days, given.LookAhead = o.days, o.horizon-o.every
	given.Cycle = market.Cycle{
		Start: o.start.Format(time.DateOnly), Every: o.every, Step: o.step, Ahead: (o.steps - 1) * o.step,
		PerfectForecast: !o.outOfSample, QuickStart: o.quickStart, PriceCap: &o.priceCap, Prescient: &habits,
		Stretches: given.Cycle.Stretches, WarmUp: given.Cycle.WarmUp,
	}
	given.Cycle.CommitAt(o.executionHour)
	// Without settlement Prescient has no day-ahead prices, so eca's own tables take the default.
	if given.Solve.Gap = cmp.Or(given.Solve.Gap, &o.gap); o.settles {
		given.Solve.Pricing = cmp.Or(given.Solve.Pricing, o.pricing)
	}
	simulation, err := rolling.New(c, given)
	simulation.Extra = writer{o.settles, o.decimals}.extra()
	return simulation, err
}

// read looks for the data beside the file of options, and then from the present folder, where Prescient looks.
func (o *Options) read() (*timeline.Case, error) {
	given := filepath.FromSlash(path(o.data))
	folder := rtsgmlc.Locate(given)
	if !filepath.IsAbs(given) {
		folder = cmp.Or(rtsgmlc.Locate(filepath.Join(filepath.Dir(o.file.Name), given)), folder)
	}
	if folder == "" {
		return nil, textfile.Errorf(o.data.Pos, "there is no folder %s with bus.csv, gen.csv and timeseries_pointers.csv, beside this file or here", textfile.Quote(given))
	}
	request := rtsgmlc.Request{Start: o.start, Hours: o.days * market.Hours, Beyond: o.horizon, Actuals: rtsgmlc.Forecasts}
	if o.outOfSample {
		request.Actuals = rtsgmlc.RealTime
	}
	c, err := rtsgmlc.Read(folder, request)
	if err != nil {
		return nil, err
	}
	if len(o.idle) > 0 {
		o.Warnf(textfile.Pos{File: o.file.Name}, "eca has its own solver and messages, so these do nothing: %s", strings.Join(o.idle, ", "))
	}
	for _, warning := range o.Warnings() {
		c.Warnings = append(c.Warnings, warning.Error())
	}
	c.Sources = slices.Insert(c.Sources, 0, rm.Source{Path: o.file.Name, SHA256: o.file.SHA256})
	return c, nil
}

// setPenalties replaces the reader's, each of which is a share of that on shed load.
func (o *Options) setPenalties(s *rm.System) {
	set := func(slack *rm.Slack, kind string) {
		share := slack.Penalty.At(0) / s.PeriodHours / rtsgmlc.MismatchCost
		slack.Penalty = rm.Series{s.PeriodHours * harshness * o.threshold(kind, share)}
	}
	for b := range s.Buses {
		set(&s.Buses[b].Shortage, "")
		set(&s.Buses[b].Surplus, "")
	}
	for l := range s.Lines {
		set(&s.Lines[l].EmergencyOverflow, "contingency")
	}
	kinds := map[string]string{
		rtsgmlc.RegulationUp: "regulation", rtsgmlc.RegulationDown: "regulation", rtsgmlc.Spinning: "spinning-reserve",
		rtsgmlc.FlexibleUp: "flex-ramp", rtsgmlc.FlexibleDown: "flex-ramp",
	}
	for i := range s.Requirements {
		set(&s.Requirements[i].Shortfall, kinds[s.Products[s.Requirements[i].Product].Name])
	}
}

// secure lists the loss of each branch that leaves the network whole.
func secure(s *rm.System) {
	grid, err := network.Of(s)
	for l, line := range s.Lines {
		if !line.Controllable && (err != nil || !grid.Splits(l)) { // A solve reports the failure.
			s.Outages = append(s.Outages, rm.Outage{Name: line.Name, Line: l})
		}
	}
}
