// Package rolling runs the market on a case with long series, by windows that move over it: an hourly commitment on the
// forecast, and a dispatch of each step on the actual values.
package rolling

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/eca-solver/eca/internal/analysis/explain"
	"github.com/eca-solver/eca/internal/grid/network"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/timeline"
	rm "github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

const minutesPerHour = 60

// rules hold the state of one stretch. Times are minutes from the start of the case.
type rules struct {
	*market.Market
	*setting
	budgets []timeline.Budget

	state state
	// active is the plan in force, and pending one that has been made and takes effect later.
	active, pending *plan
	// projected is what the next plan starts from, once that has been worked out.
	projected *state
	// grid is made when a detail needs it. No line of a case for Prescient has a planned outage.
	grid *network.Grid
	// The memories of real time and of its prices are cleared at midnight, so that a day depends on the state alone.
	dispatches, repricings scuc.Memory
}

func newRules(m *market.Market, s *setting) *rules {
	r := &rules{Market: m, setting: s}
	for _, limit := range s.longLimits {
		r.budgets = append(r.budgets, timeline.Budget{
			Limit: limit, Minutes: timeline.Minutes(s.forecast), End: timeline.End(s.forecast), Since: r.midnight(m.First - m.WarmUp),
		})
	}
	r.state = initialState(s.forecast, len(r.budgets))
	return r
}

func (s *setting) midnight(day int) int { return s.offset + (day-1)*timeline.MinutesPerDay }

// Operate implements [market.Rules].
func (r *rules) Operate(ctx context.Context, day *market.Day) (err error) {
	day.DayAhead, day.RealTime = market.NewOutcome(&r.Roster, minutesPerHour), market.NewOutcome(&r.Roster, r.Step)
	r.dispatches, r.repricings = scuc.Memory{}, scuc.Memory{}
	every, lead := r.Every*minutesPerHour, r.Lead*minutesPerHour
	for minute := 0; minute < timeline.MinutesPerDay; minute += r.Step {
		now := r.midnight(day.Number) + minute
		if minute%every == 0 {
			if err := r.activate(ctx, now, day); err != nil {
				return err
			}
		}
		if lead > 0 && (minute+lead)%every == 0 && now+lead < r.midnight(r.Settings.LastDay+1) {
			if r.projected, err = r.project(ctx, now); err == nil {
				r.pending, err = r.commit(ctx, now+lead, r.projected)
			}
			if err != nil {
				return err
			}
		}
		if err := r.dispatch(ctx, now, day); err != nil {
			return err
		}
	}
	return nil
}

// activate puts the next plan in force. It is made now unless it is pending; after a resumption it is made again.
func (r *rules) activate(ctx context.Context, now int, day *market.Day) (err error) {
	if r.pending == nil {
		if r.pending, err = r.commit(ctx, now, cmp.Or(r.projected, &r.state)); err != nil {
			return err
		}
	}
	p, o := r.pending, &day.DayAhead
	r.active, r.pending, r.projected = p, nil, nil
	o.Add(&r.Roster, p.Problem, p.result, r.Every)
	if o.Objectives = append(o.Objectives, p.result.Objective); p.pins != nil {
		before := cmp.Or(o.Pins, &market.PinCost{})
		o.Pins = &market.PinCost{Cost: before.Cost + p.pins.Cost, Gap: max(before.Gap, p.pins.Gap)}
	}
	return nil
}

// The kinds of solve.
const (
	dayAhead   = "day-ahead"
	realTime   = "real-time"
	projection = "projected"
)

// problem wraps a window's system, and saves it if that is wanted.
func (r *rules) problem(s *rm.System, kind string, minute int) (*market.Problem, error) {
	p := &market.Problem{
		Case:  &rm.Case{Scenarios: rm.Certain(s), PowerUnit: "MW"},
		Title: fmt.Sprintf("the %s market from %s", kind, r.clock(minute)), Demand: make([][]float64, len(r.Loads)),
	}
	if !slices.ContainsFunc(s.Buses, func(b rm.Bus) bool { return b.Shortage.Allowed() }) {
		p.Advice = "; give the buses a shortage_penalty, so that load can be shed"
	}
	for j, load := range r.Loads {
		p.Demand[j] = make([]float64, s.Periods)
		for t := 0; t < s.Periods && j >= len(s.Loads); t++ {
			p.Demand[j][t] = s.Buses[load.Bus].Load.At(t)
		}
	}
	if minute -= r.offset; r.save != nil && minute >= (r.First-1)*timeline.MinutesPerDay {
		day, clock := minute/timeline.MinutesPerDay+1, minute%timeline.MinutesPerDay
		return p, r.save(fmt.Sprintf("day-%d/%s-%02d%02d", day, kind, clock/minutesPerHour, clock%minutesPerHour), p.Case)
	}
	return p, nil
}

// solve bounds the effort, so that no day stalls the others.
func (r *rules) solve(ctx context.Context, p *market.Problem, options scuc.Options) (*rm.Result, error) {
	options.GiveUp = true
	return r.Solve(ctx, p, scuc.SolveScenarios, options)
}

// explained adds to the error of an infeasible problem its causes.
func (r *rules) explained(ctx context.Context, p *market.Problem, err error) error {
	if !errors.Is(err, market.ErrInfeasible) {
		return err
	}
	for _, cause := range explain.Result(ctx, p.Case, &rm.Result{Status: rm.Infeasible}, explain.SolverLike(r.options)) {
		err = fmt.Errorf("%w\n%s", err, cause)
	}
	return err
}

// require fills in the requirement that is a share of the load, and closes offers of what nobody buys.
func (r *rules) require(s *rm.System) {
	for i := range s.Renewables { // A blend of forecast and actual values may have crossed the two.
		if w := &s.Renewables[i]; len(w.Min) > 1 {
			for t := range w.Min {
				w.Min[t] = min(w.Min[t], w.Max.At(t))
			}
		}
	}
	if r.habits.ReserveShare > 0 {
		amount := make(rm.Series, s.Periods)
		for t := range amount {
			for _, bus := range s.Buses {
				amount[t] += r.habits.ReserveShare * bus.Load.At(t)
			}
			amount[t] = max(0, amount[t])
		}
		last := &s.Reserves[len(s.Reserves)-1]
		last.Requirement, last.Slack.Limit = amount, amount
	}
	wanted := make([]bool, len(s.Products))
	for product := range wanted {
		wanted[product] = slices.ContainsFunc(s.Requirements, func(q rm.Requirement) bool {
			return s.Counts(&q, product) && slices.ContainsFunc(q.Amount, func(x float64) bool { return x > 0 })
		})
	}
	for g := range s.Units {
		s.Units[g].Offers = slices.DeleteFunc(s.Units[g].Offers, func(o rm.Offer) bool { return !wanted[o.Product] })
	}
}
