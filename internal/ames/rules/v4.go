package rules

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/ames/v4"
	"github.com/eca-solver/eca/internal/format/commitment"
	"github.com/eca-solver/eca/internal/format/refdat"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/referencemodel"
)

const (
	// v4Horizon is the length of AMES V4's commitment problem, of which only the first day is costed.
	v4Horizon = 30
	// v4UnitDecimals is what AMES V4 prints of the table of units.
	v4UnitDecimals = 6
)

// v4Rules dispatches each day in one hourly solve.
type v4Rules struct {
	*Market
	states []state
}

func newV4(m *Market) *v4Rules {
	v := &v4Rules{Market: m}
	for g := range m.Case.Generators {
		generator := &m.Case.Generators[g]
		initial := statedState(generator)
		if m.legacy { // AMES ignores the stated state
			initial = state{generator.Max, minutesPerHour}
		} else if generator.Max > 0 && min(generator.RampUp, generator.RampDown, generator.StartupRamp, generator.ShutdownRamp) == 0 {
			m.Note(nil, "ramp limits of 0 are read as no limit")
		}
		v.states = append(v.states, initial)
	}
	return v
}

func (v *v4Rules) operate(ctx context.Context, day *market.Day) (err error) {
	if day.DayAhead, err = v.clear(ctx, day.Number); err != nil {
		return err
	}
	p, err := v.realTime(day)
	if err != nil {
		return err
	}
	day.RealTime = market.NewOutcome(&v.Roster, minutesPerHour)
	dispatch, err := v.dispatch(ctx, p, &day.RealTime)
	if err != nil {
		return err
	}
	for g := range v.states {
		v.states[g] = v.handOver(g, &dispatch.Units[g])
	}
	return nil
}

// handOver returns the state for the next day. AMES counts one hour too many, forgets the days before, and raises the
// output of a generator that is off to its minimum.
func (v *v4Rules) handOver(g int, u *referencemodel.UnitDispatch) state {
	generator := &v.Case.Generators[g]
	if !v.legacy {
		return v.states[g].after(generator, u, v.Case.BaseS, minutesPerHour)
	}
	run := finalRun(u.On)
	printed, _ := strconv.ParseFloat(strings.TrimSpace(v4.SCEDPyValue(u.Power[hours-1])), 64)
	output := printed * v.Case.BaseS
	return state{min(max(output, generator.Min), generator.Max), (run + min(max(run, -1), 1)) * minutesPerHour}
}

func (v *v4Rules) dayAhead(day int) (*problem, error) {
	costed := hours + v.options.LookAhead
	periods, known, first := costed, costed, day
	if v.legacy {
		periods = max(costed, v4Horizon)
		if day < v.Case.Days { // in its last commitment, AMES leaves the hours past the day without load
			known = periods
		}
		if !v.Case.Stochastic { // AMES hands over the forecast for the day on which the market clears
			first = day - 1
		}
	}
	scenarios := v.Case.Loads.Scenarios
	if !v.Case.Stochastic {
		scenarios = []testcase.Scenario{{Probabilities: []float64{1}, Load: v.Case.Loads.Expected}}
	}
	total := 0.0
	for _, s := range scenarios {
		total += s.Probability(day)
	}

	p := newProblem(fmt.Sprintf("the day-ahead market for day %d", day))
	p.Demand = zeros(len(v.Case.LSEs), periods)
	var input refdat.Input
	for i, s := range scenarios {
		demand, probability := v.demand(s.Load, first, known, periods), s.Probability(day)
		if probability == 0 {
			continue
		}
		for j := range demand {
			for t, power := range demand[j] {
				p.Demand[j][t] += probability / total * power
			}
		}
		scenario := refdat.Scenario{Probability: probability, Data: v.data(demand, costed)}
		if v.Case.Stochastic {
			scenario.Name = "Scen" + strconv.Itoa(i+1)
		}
		input.Scenarios = append(input.Scenarios, scenario)
	}
	p.files = dayAheadFiles(day, input.Scenarios)
	var err error
	p.Case, err = input.Case(v.readOptions())
	return p, err
}

func (v *v4Rules) realTime(day *market.Day) (*problem, error) {
	demand := v.demand(v.Case.Loads.Actual, day.Number, hours, hours)
	data := v.data(demand, hours)
	c, err := data.Case(v.readOptions())
	if err != nil {
		return nil, err
	}
	schedule := make(commitment.Schedule, len(v.Case.Generators))
	for g := range schedule {
		for _, on := range day.DayAhead.On[g] {
			schedule[g] = append(schedule[g], order(&v.Case.Generators[g], on))
		}
	}
	v4.Impose(c, schedule)
	name := fmt.Sprintf("day-%d/real-time", day.Number)
	return &problem{
		Problem: market.Problem{Case: c, Title: fmt.Sprintf("the real-time market of day %d", day.Number), Demand: demand},
		files:   []inputFile{{name + ".dat", data.Write}, commitmentFile(name, c.System())},
	}, nil
}

func (v *v4Rules) readOptions() refdat.Options {
	return refdat.Options{ReadOptions: v.options.Read, ZeroRampIsCapacity: true}
}

// demand returns each LSE's load from the start of a day, and zeros after the known hours.
func (v *v4Rules) demand(load testcase.Profile, day, known, periods int) [][]float64 {
	demand := zeros(len(v.Case.LSEs), periods)
	for j, lse := range v.Case.LSEs {
		sharesBus := func(other testcase.LSE) bool { return other.Bus == lse.Bus }
		if v.legacy && slices.ContainsFunc(v.Case.LSEs[j+1:], sharesBus) {
			v.Note(nil, lse.Name+" is not served: AMES keeps only the last LSE at a bus")
			continue
		}
		for t := range known {
			demand[j][t] = load.Day(day + t/hours)[j][t%hours]
		}
	}
	return demand
}

// data returns what AMES V4 writes for a solve.
func (v *v4Rules) data(demand [][]float64, costed int) *refdat.Data {
	c, periods := v.Case, len(demand[0])
	d := refdat.New(periods)
	d.PowerUnit = "p.u."
	counted := make([]int, costed)
	for t := range counted {
		counted[t] = t + 1
	}
	d.Stages = []refdat.Stage{{Name: "FirstStage", Commitment: counted}, {Name: "SecondStage", Generation: counted}}
	d.Reserve = slices.Repeat([]float64{c.Reserve / c.BaseS}, periods)
	for b := range c.Buses {
		d.Buses = append(d.Buses, refdat.Bus{Name: busName(b), Demand: make([]float64, periods)})
	}
	for j, lse := range c.LSEs {
		for t, power := range demand[j] {
			d.Buses[lse.Bus].Demand[t] += power / c.BaseS
		}
	}
	for l, line := range c.Lines {
		limit, reactance := v.perUnit(line)
		d.Lines = append(d.Lines, refdat.Line{Name: strconv.Itoa(l + 1), From: line.From, To: line.To, Limit: limit, Reactance: reactance})
	}
	money := func(x float64) float64 { return v.viaJava(x, v4UnitDecimals) }
	power := func(mw float64) float64 { return v.viaJava(mw/c.BaseS, v4UnitDecimals) }
	for i, g := range c.Generators {
		u := d.AddUnit(g.Name, g.Bus)
		u.InitialOutput, u.InitialState = power(v.states[i].output), float64(v.states[i].minutes/minutesPerHour)
		u.Min, u.Max, u.MinUp, u.MinDown = power(g.Min), power(g.Max), float64(g.MinUp), float64(g.MinDown)
		u.RampUp, u.RampDown, u.StartupRamp, u.ShutdownRamp = power(g.RampUp), power(g.RampDown), power(g.StartupRamp), power(g.ShutdownRamp)
		u.ColdStartCost, u.HotStartCost, u.ShutdownCost = money(g.ColdStartCost), money(g.HotStartCost), money(g.ShutdownCost)
		u.A0, u.A1, u.A2 = g.NoLoad, g.Linear*c.BaseS, g.Square*c.BaseS*c.BaseS
	}
	if v.options.Read.Pieces > 0 {
		d.Pieces = v.options.Read.Pieces
	}
	return d
}

func zeros(rows, columns int) [][]float64 {
	table := make([][]float64, rows)
	for i := range table {
		table[i] = make([]float64, columns)
	}
	return table
}
