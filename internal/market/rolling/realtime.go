package rolling

import (
	"context"
	"errors"
	"slices"

	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/timeline"
	rm "github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// dispatch runs one step of real time.
func (r *rules) dispatch(ctx context.Context, now int, day *market.Day) error {
	w := r.window(now, r.Step, 1+(r.Ahead+r.Step-1)/r.Step)
	p, result, err := r.follow(ctx, w, realTime, r.Prescient != nil)
	if errors.Is(err, market.ErrInfeasible) && w.Periods > 1 { // The fault may lie in what is only foreseen.
		w.Periods = 1
		p, result, err = r.follow(ctx, w, realTime, false)
	}
	if err == nil {
		err = r.capPrices(ctx, p, result, len(r.actual.Limits), scuc.Options{Pricing: rm.Restricted, Memory: &r.repricings})
	}
	if err != nil {
		return r.explained(ctx, p, err)
	}
	s, d := p.System(), &result.Scenarios[0]
	s.Limits = s.Limits[:len(r.actual.Limits)] // Those that steer toward the plan cost nothing.
	if day.RealTime.Add(&r.Roster, p, result, 1); r.Prescient != nil {
		detail, err := r.detail(s, d)
		if day.Details = append(day.Details, detail); err != nil {
			return err
		}
	}
	r.noteSoftening(s, d)
	r.advance(&r.state, s, d, 0)
	day.RealTime.Costs.LimitPenalty += r.spend(&r.state, w, s, d, 0, r.Note)
	return nil
}

// project returns the state in which the system is expected to be when the next plan takes effect.
func (r *rules) project(ctx context.Context, now int) (*state, error) {
	hours := r.Lead
	if r.Prescient != nil {
		hours = market.Hours
	}
	w := r.window(now, minutesPerHour, hours)
	p, result, err := r.follow(ctx, w, projection, false)
	if err != nil {
		return nil, r.explained(ctx, p, err)
	}
	expected := r.state.clone()
	for t := range r.Lead {
		r.advance(expected, p.System(), &result.Scenarios[0], t)
		r.spend(expected, w, p.System(), &result.Scenarios[0], t, func([]rm.Defect, ...string) {})
	}
	return expected, nil
}

// window ends where the plans do.
func (r *rules) window(now, minutes, periods int) timeline.Window {
	return timeline.Window{From: now, Minutes: minutes, Periods: min(periods, (r.planned()-now)/minutes), Instants: r.Prescient != nil}
}

// follow dispatches the plans' commitment over a window. With freeAhead, only the first period's output costs anything.
func (r *rules) follow(ctx context.Context, w timeline.Window, kind string, freeAhead bool) (*market.Problem, *rm.Result, error) {
	s := timeline.Cut(r.actual, w)
	if w.Periods > 1 && !r.habits.SeesActuals && r.uncertain {
		r.foresee(s, w)
	}
	r.require(s)
	r.state.begin(s)
	for g := range s.Units {
		if r.order(s, g, w); freeAhead && w.Periods > 1 {
			costOnlyFirst(&s.Units[g], w.Periods)
		}
	}
	s.RampRule = rm.RampWhileOn
	r.steerStores(s, w)
	r.steerBudgets(s, w)
	p, err := r.problem(s, kind, w.From)
	if err != nil {
		return nil, nil, err
	}
	options := scuc.Options{Threads: 1, Network: r.options.Network}
	if kind == realTime {
		options.Memory = &r.dispatches
	}
	result, err := r.solve(ctx, p, options)
	return p, result, err
}

// foresee replaces the actual values after the first period by the plans' forecasts, with the present error carried on.
func (r *rules) foresee(s *rm.System, w timeline.Window) {
	firstHour := w.From - (w.From-r.offset)%minutesPerHour
	hourly := make(rm.Series, (w.From+w.Periods*w.Minutes-firstHour+minutesPerHour-1)/minutesPerHour+1)
	w.From -= firstHour
	for k, series := range timeline.Powers(s) {
		if len(*series) <= 1 {
			continue
		}
		for h := range hourly {
			p, hour := r.planAt(firstHour + h*minutesPerHour)
			hourly[h] = p.powers[k].Or(hour, (*series)[0])
		}
		forecast, actual := w.Power(hourly, minutesPerHour), *series
		for t := 1; t < len(actual); t++ {
			actual[t] = r.persist(forecast[t], forecast[0], actual[0])
		}
	}
}

// persist carries the present error on to a later forecast. Prescient keeps its ratio, which can be wild near zero.
// Otherwise its size is kept, but no power is made of nothing and none changes its sign.
func (r *rules) persist(later, forecast, actual float64) float64 {
	switch {
	case actual == forecast && r.Prescient == nil:
		return later
	case later == 0 || r.Prescient != nil && forecast == 0:
		return 0
	case r.Prescient != nil:
		return later * (actual / forecast)
	case later > 0 && actual >= 0:
		return max(0, later+actual-forecast)
	}
	return later + actual - forecast
}

func costOnlyFirst(u *rm.Unit, periods int) {
	curves := make([]rm.Curve, periods)
	for t := range curves {
		if curves[t] = *u.Curve(t); t > 0 {
			ends := slices.Compact([]rm.Point{{Power: curves[t].Min()}, {Power: curves[t].Max()}})
			curves[t].Points, curves[t].Exact = ends, nil
		}
	}
	u.Curves = curves
}
