package rolling

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/timeline"
	rm "github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// A plan is a day-ahead commitment.
type plan struct {
	*market.Problem
	from   int
	result *rm.Result
	pins   *market.PinCost

	// powers are the forecasts that it was made on, in the order of [timeline.Powers].
	powers []*rm.Series
	// worth goes by store, then by the hours that have passed.
	worth [][]worth
	// spending goes by budget, then by hour.
	spending [][]spending
}

func (p *plan) end() int { return p.from + p.System().Periods*minutesPerHour }

func (p *plan) dispatch() *rm.Dispatch { return &p.result.Scenarios[0] }

// planAt returns the plan that holds at a minute, with the hour of it that the minute lies in. Beyond the last hour
// that is planned, it returns that hour.
func (r *rules) planAt(minute int) (p *plan, hour int) {
	if p = r.active; r.pending != nil && minute >= r.pending.from {
		p = r.pending
	}
	return p, (min(minute, p.end()-1) - p.from) / minutesPerHour
}

// planned returns the minute up to which there is a plan.
func (r *rules) planned() int {
	if r.pending != nil {
		return r.pending.end()
	}
	return r.active.end()
}

// commit makes the plan that takes effect at a minute.
func (r *rules) commit(ctx context.Context, from int, start *state) (*plan, error) {
	w := timeline.Window{From: from, Minutes: minutesPerHour, Periods: r.Every + r.Settings.LookAhead, Instants: r.Prescient != nil}
	if left := timeline.End(r.forecast) - from; r.habits.RepeatFirstDay && left >= timeline.MinutesPerDay {
		w.Repeat = timeline.MinutesPerDay
	} else {
		w.Periods = min(w.Periods, left/minutesPerHour)
	}
	s := timeline.Cut(r.forecast, w)
	r.bend(s, w)
	r.require(s)
	start.begin(s)
	for g := range s.Units {
		if u := &s.Units[g]; !start.Units[g].On && start.Units[g].StoppedFrom != nil {
			for t, power := range u.ShutdownPower[min(u.Initial.Periods, len(u.ShutdownPower)):] {
				carry(u, s.Periods, t, power)
			}
		}
	}
	for i := range s.Storage {
		if store := &s.Storage[i]; store.FinalLevel == nil { // It would otherwise be emptied for want of a tomorrow.
			store.FinalLevel = &rm.Range{Min: min(store.InitialLevel, reachable(store, s.Periods)), Max: math.Inf(1)}
		}
	}
	firstShare := make([]int, len(r.budgets))
	for i, budget := range r.budgets {
		firstShare[i], s.Limits = len(s.Limits), append(s.Limits, budget.Shares(w, start.Used[i])...)
	}

	problem, err := r.problem(s, dayAhead, from)
	if err != nil {
		return nil, err
	}
	p := &plan{Problem: problem, from: from, powers: timeline.Powers(s)}
	p.result, p.pins, err = r.Commit(p.Problem, (from-r.offset)/minutesPerHour, s.Periods, func() (*rm.Result, error) {
		return r.solve(ctx, p.Problem, r.options)
	})
	if err == nil {
		err = r.value(ctx, p, w, firstShare)
	}
	if err == nil {
		err = r.capPrices(ctx, p.Problem, p.result, len(s.Limits), scuc.Options{Pricing: r.options.Pricing})
	}
	if err != nil {
		return nil, r.explained(ctx, problem, err)
	}
	return p, nil
}

// value finds what stored energy and budgets are worth to a plan. That takes the duals of its own dispatch, so that
// neither the pricing rule nor the price cap changes what real time does.
func (r *rules) value(ctx context.Context, p *plan, w timeline.Window, firstShare []int) error {
	s, duals := p.System(), p.dispatch()
	if cmp.Or(r.options.Pricing, rm.Restricted) != rm.Restricted && len(s.Storage)+len(r.budgets) > 0 {
		var err error
		if duals, err = r.reprice(ctx, p.Title, lowered(s, 0, 1), duals, scuc.Options{}); err != nil {
			return err
		}
	}
	for i := range s.Storage {
		p.worth = append(p.worth, worthOf(s, &p.dispatch().Storage[i], duals, i))
	}
	for i, budget := range r.budgets {
		p.spending = append(p.spending, p.spendingOf(budget, w, duals, firstShare[i]))
	}
	return nil
}

// reachable returns the highest level at which a store can end.
func reachable(s *rm.Storage, periods int) float64 {
	level, charge := s.InitialLevel, s.Charge.Initial
	for t := range periods {
		if most := s.Charge.Max.At(t); s.Charge.Ramp == nil {
			charge = most
		} else {
			charge = min(most, charge+s.Charge.Ramp.Max)
		}
		level = min(s.MaxLevel.At(t), (1-s.Loss.At(t))*level+s.Hours*s.Charge.Efficiency.Or(t, 1)*charge)
	}
	return level
}

// bend changes a commitment's forecasts as Prescient does. They lean toward the actual values in the first hours, and
// on a repeated day the wind stays as it was in the last hour of the first.
func (r *rules) bend(s *rm.System, w timeline.Window) {
	if r.habits.Prescience > r.Lead {
		actual := timeline.Powers(timeline.Cut(r.actual, w))
		for k, forecast := range timeline.Powers(s) {
			for t := 0; t < len(*forecast) && len(*forecast) > 1 && len(*actual[k]) > 1; t++ {
				trust := min(1, float64(r.Lead+(w.Start(t)-w.From)/minutesPerHour)/float64(r.habits.Prescience))
				(*forecast)[t] = trust*(*forecast)[t] + (1-trust)*(*actual[k])[t]
			}
		}
	}
	for _, renewable := range s.Renewables {
		if w.Repeat == 0 || !slices.Contains([]string{"w", "wind"}, strings.ToLower(renewable.Fuel)) {
			continue
		}
		for _, series := range []rm.Series{renewable.Min, renewable.Max} {
			for t := market.Hours; t < len(series); t++ {
				series[t] = series[market.Hours-1]
			}
		}
	}
}
