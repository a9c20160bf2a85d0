package rolling

import (
	"context"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/market"
	rm "github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// capPrices gives a result the prices of the same problem with lower penalties. Only the first so many limits have any.
func (r *rules) capPrices(ctx context.Context, p *market.Problem, result *rm.Result, limits int, options scuc.Options) error {
	d := &result.Scenarios[0]
	if r.priceShare == 1 || withinPenalties(p.System(), d, limits, r.priceShare) {
		return nil
	}
	priced, err := r.reprice(ctx, p.Title, lowered(p.System(), limits, r.priceShare), d, options)
	if err == nil {
		copyPrices(d, priced)
	}
	return err
}

// reprice solves a system, which it changes, for the prices of a schedule under the options' rule.
func (r *rules) reprice(ctx context.Context, title string, s *rm.System, d *rm.Dispatch, options scuc.Options) (*rm.Dispatch, error) {
	// Under the relaxed rules any schedule will do, as the prices do not depend on it.
	rule := options.Pricing
	options.Gap, options.Threads, options.Network = new(1.0), r.options.Threads, r.options.Network
	for g := range s.Units {
		u, on := &s.Units[g], d.Units[g].On
		switch rule {
		case rm.RelaxedOnline:
			u.Commitment = vector.Tabulate(s.Periods, func(t int) rm.Commitment {
				if on[t] {
					return u.Committed(t)
				}
				return rm.Off
			})
			options.Pricing = rm.Relaxed
		case rm.Restricted, "":
			u.Commitment, options.Gap = vector.Tabulate(s.Periods, func(t int) rm.Commitment { return orderTo(on[t]) }), nil
		}
	}
	priced, err := r.solve(ctx, &market.Problem{Case: &rm.Case{Scenarios: rm.Certain(s)}, Title: "pricing " + title}, options)
	if err != nil {
		return nil, err
	}
	return &priced.Scenarios[0], nil
}

// withinPenalties reports whether no price would make a slack pay at a share of its penalty. The prices are then those
// of the problem with the lower penalties too.
func withinPenalties(s *rm.System, d *rm.Dispatch, limits int, share float64) bool {
	within := true
	check := func(slack rm.Slack, t int, price float64) {
		within = within && (!slack.Allowed() || price <= share*slack.Penalty.At(t))
	}
	for t := range s.Periods {
		for b, bus := range s.Buses {
			check(bus.Shortage, t, d.Buses[b].LegacyPrice()[t])
			check(bus.Surplus, t, -d.Buses[b].LegacyPrice()[t])
		}
		for i, reserve := range s.Reserves {
			check(reserve.Slack, t, math.Abs(d.Reserves[i].Price[t]))
		}
		for i, requirement := range s.Requirements {
			check(requirement.Shortfall, t, d.Requirements[i].Price[t])
		}
	}
	for i, limit := range s.Limits[:limits] {
		for k, window := range limit.Windows(s.Periods) {
			check(limit.Slack, window.First, math.Abs(d.Limits[i].Price[k]))
		}
	}
	onLine := 0.0
	for k, b := range d.Binding {
		if k == 0 || b.Line != d.Binding[k-1].Line || b.Period != d.Binding[k-1].Period {
			onLine = 0
		}
		onLine += math.Abs(b.Price)
		check(s.Lines[b.Line].Overflow, b.Period, onLine)
		if b.Outage != rm.BaseCase {
			check(s.Lines[b.Line].EmergencyOverflow, b.Period, math.Abs(b.Price))
		}
	}
	return within
}

func lowered(system *rm.System, limits int, share float64) *rm.System {
	s := *system
	s.Buses, s.Lines, s.Units = slices.Clone(s.Buses), slices.Clone(s.Lines), slices.Clone(s.Units)
	s.Reserves, s.Requirements, s.Limits = slices.Clone(s.Reserves), slices.Clone(s.Requirements), slices.Clone(s.Limits)
	lower := func(slacks ...*rm.Slack) {
		for _, slack := range slacks {
			slack.Penalty = vector.Scaled(slack.Penalty, share)
		}
	}
	for b := range s.Buses {
		lower(&s.Buses[b].Shortage, &s.Buses[b].Surplus)
	}
	for l := range s.Lines {
		lower(&s.Lines[l].Overflow, &s.Lines[l].EmergencyOverflow)
	}
	for i := range s.Reserves {
		lower(&s.Reserves[i].Slack)
	}
	for i := range s.Requirements {
		lower(&s.Requirements[i].Shortfall)
	}
	for i := range limits {
		lower(&s.Limits[i].Slack)
	}
	return &s
}

func copyPrices(d, from *rm.Dispatch) {
	awards := func(to, from []rm.Award) {
		for k := range to {
			to[k].Price = from[k].Price
		}
	}
	for b := range d.Buses {
		d.Buses[b].Price = from.Buses[b].Price
	}
	for g := range d.Units {
		awards(d.Units[g].Awards, from.Units[g].Awards)
	}
	for i := range d.Storage {
		awards(d.Storage[i].Awards, from.Storage[i].Awards)
	}
	for i := range d.Reserves {
		d.Reserves[i].Price = from.Reserves[i].Price
	}
	for i := range d.Requirements {
		d.Requirements[i].Price = from.Requirements[i].Price
	}
	for i := range d.Limits {
		d.Limits[i].Price = from.Limits[i].Price
	}
}
