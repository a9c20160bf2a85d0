package rules

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/ames/v5"
	"github.com/eca-solver/eca/internal/format/commitment"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/referencemodel"
)

// v5Rules dispatches a day in many short solves, each of which sees only its own periods.
type v5Rules struct {
	*Market
	// planned is the state for the next day-ahead solve, and actual that for the next real-time one. They differ only in
	// the legacy model, where each day-ahead solve starts from the end of the one before.
	planned, actual []state
	// early is the next day's day-ahead outcome, if real time needed it before that day.
	early *market.Outcome
}

func newV5(m *Market) *v5Rules {
	v := &v5Rules{Market: m}
	for g := range m.Case.Generators {
		generator := &m.Case.Generators[g]
		initial := statedState(generator)
		if m.legacy {
			initial = state{generator.InitialOutput, generator.InitialHours * minutesPerHour}
		}
		v.planned = append(v.planned, initial)
	}
	v.actual = slices.Clone(v.planned)
	return v
}

func (v *v5Rules) operate(ctx context.Context, day *market.Day) (err error) {
	if v.early != nil {
		day.DayAhead, v.early = *v.early, nil
	} else if day.DayAhead, err = v.plan(ctx, day.Number); err != nil {
		return err
	}
	day.RealTime = market.NewOutcome(&v.Roster, v.Case.PeriodMinutes)
	committed := day.DayAhead.On
	for minute := 0; minute < hours*minutesPerHour; minute += v.Case.CallMinutes {
		// AMES turns to tomorrow's commitment after the first dispatch of today's last hour.
		if v.legacy && minute > (hours-1)*minutesPerHour && v.early == nil && day.Number < v.Case.Days {
			tomorrow, err := v.plan(ctx, day.Number+1)
			if err != nil {
				return err
			}
			v.early, committed = &tomorrow, tomorrow.On
		}
		dispatch, err := v.dispatch(ctx, v.realTime(day.Number, minute, committed), &day.RealTime)
		if err != nil {
			return err
		}
		v.advance(dispatch)
	}
	return nil
}

func (v *v5Rules) advance(dispatch *referencemodel.Dispatch) {
	for g := range v.actual {
		u := &dispatch.Units[g]
		if v.legacy {
			v.actual[g].output = v5.PrintedPower(u.Power[len(u.Power)-1]) * v.Case.BaseS
		} else {
			v.actual[g] = v.actual[g].after(&v.Case.Generators[g], u, v.Case.BaseS, v.Case.PeriodMinutes)
			v.planned[g] = v.actual[g]
		}
	}
}

// plan clears a day-ahead market. AMES then moves each generator's state to the end of that day, and starts its very
// first real-time solve from that end too.
func (v *v5Rules) plan(ctx context.Context, day int) (market.Outcome, error) {
	outcome, err := v.clear(ctx, day)
	if err != nil || !v.legacy {
		return outcome, err
	}
	for g, before := range v.planned {
		output := v5.PrintedPower(outcome.Power[g][hours-1]/v.Case.BaseS) * v.Case.BaseS
		v.planned[g] = state{output, legacyRun(outcome.On[g], before.minutes)}
		if day == testcase.FirstOperatingDay {
			v.actual[g].output = output
		}
	}
	return outcome, nil
}

// legacyRun is AMES's count of the minutes on or off after some hours. If they are all alike it adds the count from
// before, even one of the other sign.
func legacyRun(on []bool, before int) int {
	if len(on) == 0 {
		return before
	}
	run := finalRun(on)
	if max(run, -run) == len(on) {
		return run*minutesPerHour + before
	}
	return run * minutesPerHour
}

func (v *v5Rules) dayAhead(day int) (*problem, error) {
	hourOf := make([]int, hours+v.options.LookAhead)
	for t := range hourOf {
		hourOf[t] = t % hours
	}
	p := newProblem(fmt.Sprintf("the day-ahead market for day %d", day))
	data := v.data(p, hourOf, minutesPerHour, v.planned)
	data.DownReserve, data.UpReserve = v.Case.DayAheadReserve.Down, v.Case.DayAheadReserve.Up
	for z, zone := range v.Case.Zones {
		data.Zones[z].DownReserve, data.Zones[z].UpReserve = zone.DayAhead.Down, zone.DayAhead.Up
	}
	p.Case, p.files = data.Case(v.options.Read, nil), []inputFile{v5File(fmt.Sprintf("day-%d/day-ahead", day), data)}
	return p, nil
}

func (v *v5Rules) realTime(day, minute int, committed [][]bool) *problem {
	c, hour := v.Case, minute/minutesPerHour
	periods := c.CallMinutes / c.PeriodMinutes
	states, schedule := slices.Clone(v.actual), make(commitment.Schedule, len(c.Generators))
	for g := range states {
		generator := &c.Generators[g]
		schedule[g] = slices.Repeat([]referencemodel.Commitment{order(generator, committed[g][hour])}, periods)
		if v.legacy {
			states[g] = v.legacyRealTimeState(g, committed[g], hour)
		}
	}

	p := newProblem(fmt.Sprintf("the real-time market of day %d at %02d:%02d", day, hour, minute%minutesPerHour))
	data := v.data(p, slices.Repeat([]int{hour}, periods), c.PeriodMinutes, states)
	data.DownReserve, data.UpReserve = c.RealTimeReserve.Down, c.RealTimeReserve.Up
	for z, zone := range c.Zones {
		data.Zones[z].DownReserve, data.Zones[z].UpReserve = zone.RealTime.Down, zone.RealTime.Up
	}
	if !v.legacy {
		letUnitsFollowOrders(data)
	}
	p.Case = data.Case(v.options.Read, schedule)
	if !v.legacy {
		priceReserveMisses(p.System())
	}
	name := fmt.Sprintf("day-%d/real-time-%02d%02d", day, hour, minute%minutesPerHour)
	p.files = []inputFile{v5File(name, data), commitmentFile(name, p.System())}
	return p
}

// legacyRealTimeState counts from the state at the end of the day, where AMES means that at its start.
func (v *v5Rules) legacyRealTimeState(g int, committed []bool, hour int) state {
	generator := &v.Case.Generators[g]
	past := committed[:hour]
	if generator.Alert {
		past = slices.Repeat([]bool{true}, hour)
	}
	s := state{v.actual[g].output, legacyRun(past, v.planned[g].minutes)}
	if committed[hour] {
		s.output = max(s.output, generator.Min)
	}
	return s
}

// letUnitsFollowOrders makes every start and stop possible. A real-time solve cannot see the next one, so it does not
// ramp a unit down ahead of a stop, and a few minutes of ramp may not reach the minimum output.
func letUnitsFollowOrders(data *v5.Data) {
	for g := range data.Units {
		u := &data.Units[g]
		if u.ShutdownRamp = u.Max; u.StartupRamp > 0 {
			u.StartupRamp = max(u.StartupRamp, u.Min)
		}
	}
}

// priceReserveMisses lets real time go on when the committed units cannot hold the reserves, as eq. (41) does.
func priceReserveMisses(system *referencemodel.System) {
	for r := range system.Reserves {
		if reserve := &system.Reserves[r]; len(reserve.Units) > 0 {
			reserve.Slack = system.Buses[0].Shortage
			if reserve.Sense == referencemodel.AtMost {
				reserve.Slack = system.Buses[0].Surplus
			}
		}
	}
}

func v5File(name string, data *v5.Data) inputFile {
	return inputFile{name + ".dat", func(w io.Writer) error { return data.Write(w, "Written by eca simulate, per unit") }}
}
