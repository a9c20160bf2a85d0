// Package rules runs the market on a test case as AMES V4 or V5 does: what each version gives a solve, and what it hands
// from one solve to the next.
package rules

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

const (
	hours          = testcase.Hours
	minutesPerHour = 60
)

// Options steer a simulation.
type Options struct {
	// Read chooses the model. The legacy model also hands data from solve to solve as AMES does.
	Read referencemodel.ReadOptions
	// Solve's pricing rule is for the day-ahead market.
	Solve scuc.Options
	// LookAhead is how many hours past its day each commitment plans for.
	LookAhead int
	// Pins fix parts of the day-ahead commitments. Each must have passed its Check.
	Pins []market.Pin
	// Commit, if set, solves the day-ahead problems.
	Commit market.Solver
	// SaveInput, if set, gets each solve's data files before the solve.
	SaveInput func(name string, write func(io.Writer) error) error
}

// A version is one AMES version's way from a test case to solves.
type version interface {
	dayAhead(day int) (*problem, error)
	operate(ctx context.Context, day *market.Day) error
}

// A Market is a market under AMES's rules.
type Market struct {
	*market.Market
	Case *testcase.Case

	options Options
	legacy  bool
	version version
}

// New returns a market at the start of its first operating day. It checks the case without solving anything.
func New(c *testcase.Case, options Options) (*Market, error) {
	switch {
	case c.Days < testcase.FirstOperatingDay:
		return nil, errors.New("a simulation needs at least 2 days, as day 1 only clears the day-ahead market")
	case c.Loads.Days > 0 && c.Days > c.Loads.Days:
		return nil, fmt.Errorf("the loads end on day %d, before day %d", c.Loads.Days, c.Days)
	case options.LookAhead < 0 || options.LookAhead > market.MaxLookAhead:
		return nil, fmt.Errorf("the look-ahead is %d hours, but must be from 0 to %d", options.LookAhead, market.MaxLookAhead)
	}
	if options.Commit == nil {
		options.Commit = scuc.SolveScenarios
	}
	setup := Setup(c)
	setup.Settings = market.Settings{
		AMES: int(c.Version), Model: options.Read.Chosen(), Fix: options.Read.Fix, LastDay: c.Days, Stochastic: c.Stochastic, Reserve: c.Reserve,
		LookAhead: options.LookAhead, Segments: options.Read.Pieces, Gap: options.Solve.Gap, TimeLimit: options.Solve.TimeLimit.Seconds(),
		Pins: options.Pins, Pricing: options.Solve.Pricing,
	}
	m := &Market{Market: market.New(*setup), Case: c, options: options, legacy: options.Read.Chosen() == referencemodel.Legacy}
	if m.Rules = m; c.Version == testcase.V5 {
		m.version = newV5(m)
	} else {
		m.version = newV4(m)
	}
	first, err := m.DayAhead()
	if err == nil {
		err = referencemodel.ValidateScenarios(first.Scenarios)
	}
	if err != nil {
		return nil, fmt.Errorf("the case gives no valid model (power is per unit):\n%w", err)
	}
	if options.Solve.Pricing == referencemodel.ConvexHull && len(first.Scenarios) > 1 {
		return nil, errors.New("the pricing rule convex-hull cannot handle the scenarios of a stochastic commitment; choose restricted, relaxed or relaxed-online")
	}
	return m, nil
}

// Setup returns the members and the days of a test case.
func Setup(c *testcase.Case) *market.Setup {
	r := market.Roster{Base: c.BaseS, Buses: c.Buses}
	for _, g := range c.Generators {
		r.Generators = append(r.Generators, market.Generator{
			Member: market.Member{Name: g.Name, Bus: g.Bus}, NoLoad: g.NoLoad, Max: g.Max, WasOn: g.InitialHours > 0,
			Offer: (g.NoLoad + (g.Linear+g.Square*g.Max)*g.Max) / max(g.Max, vector.Noise),
		})
	}
	for _, g := range c.NonDispatchable {
		r.Renewables = append(r.Renewables, market.Member{Name: g.Name, Bus: g.Bus})
	}
	for _, lse := range c.LSEs {
		r.Loads = append(r.Loads, market.Member{Name: lse.Name, Bus: lse.Bus})
	}
	for _, line := range c.Lines {
		r.Lines = append(r.Lines, market.Line{Name: line.Name, From: line.From, To: line.To, Limit: line.Limit})
	}
	return &market.Setup{Roster: r, First: testcase.FirstOperatingDay, Last: c.Days, Sources: c.Sources, CaseWarnings: c.Warnings}
}

// DayAhead returns the first commitment problem of a market that has not begun, without solving it.
func (m *Market) DayAhead() (*referencemodel.Case, error) {
	p, err := m.version.dayAhead(m.First)
	if err != nil {
		return nil, err
	}
	return p.Case, nil
}

// Operate implements [market.Rules].
func (m *Market) Operate(ctx context.Context, day *market.Day) error {
	err := m.version.operate(ctx, day)
	if err == nil {
		m.noteLateStops(day)
	}
	return err
}

// A problem is one solve, with the files that AMES would write for it.
type problem struct {
	market.Problem
	files []inputFile
}

type inputFile struct {
	name  string
	write func(io.Writer) error
}

func newProblem(title string) *problem { return &problem{Problem: market.Problem{Title: title}} }

// prepare comes before a problem is solved.
func (m *Market) prepare(p *problem) error {
	if m.legacy {
		p.Advice = "; the legacy model may be the cause, so try the documented one"
	}
	if m.options.SaveInput == nil {
		return nil
	}
	for _, file := range p.files {
		if err := m.options.SaveInput(file.name, file.write); err != nil {
			return err
		}
	}
	return nil
}

// clear solves a day-ahead problem and keeps its first day.
func (m *Market) clear(ctx context.Context, day int) (market.Outcome, error) {
	outcome := market.NewOutcome(&m.Roster, minutesPerHour)
	p, err := m.version.dayAhead(day)
	if err == nil {
		err = m.prepare(p)
	}
	if err != nil {
		return outcome, err
	}
	result, pins, err := m.Commit(&p.Problem, (day-1)*hours, hours+m.options.LookAhead, func() (*referencemodel.Result, error) {
		return m.Solve(ctx, &p.Problem, m.options.Commit, m.options.Solve)
	})
	if outcome.Pins = pins; err == nil {
		outcome.Add(&m.Roster, &p.Problem, asAMESReads(result), hours)
	}
	return outcome, err
}

// asAMESReads gives a result the prices that AMES is told and settles at, which are the duals of the balances.
func asAMESReads(result *referencemodel.Result) *referencemodel.Result {
	for _, d := range result.Scenarios {
		for b, bus := range d.Buses {
			d.Buses[b].Price = bus.LegacyPrice()
		}
	}
	return result
}

// dispatch solves a real-time problem and adds all of it to the day.
func (m *Market) dispatch(ctx context.Context, p *problem, outcome *market.Outcome) (*referencemodel.Dispatch, error) {
	if err := m.prepare(p); err != nil {
		return nil, err
	}
	options := m.options.Solve
	options.Pricing = ""
	result, err := m.Solve(ctx, &p.Problem, scuc.SolveScenarios, options)
	if err != nil {
		return nil, err
	}
	outcome.Add(&m.Roster, &p.Problem, asAMESReads(result), p.System().Periods)
	return &result.Scenarios[0], nil
}
