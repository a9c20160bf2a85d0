// Package market simulates AMES's two-settlement market, a day at a time: a day-ahead commitment, the real-time
// dispatch of that commitment, and the settlement of both. It keeps nothing of a day but the generators' final state.
//
// Results are in MW, $ and $/MWh.
package market

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/analysis/explain"
	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

const (
	hours = testcase.Hours
	// MaxLookAhead is the longest look-ahead, in hours.
	MaxLookAhead = 7 * hours
)

// ErrInfeasible marks the error of a day that has no valid schedule.
var ErrInfeasible = errors.New("infeasible")

// A Solver has the contract of [scuc.SolveScenarios].
type Solver func(context.Context, []referencemodel.Scenario, scuc.Options) (*referencemodel.Result, error)

// Options steer a simulation.
type Options struct {
	// Read chooses the model. The legacy model also hands data from solve to solve as AMES does.
	Read  referencemodel.ReadOptions
	Solve scuc.Options
	// LookAhead is how many hours past its day each commitment plans for.
	LookAhead int
	// Pins fix parts of the day-ahead commitments. Each must have passed its Check.
	Pins []Pin
	// Commit, if set, solves the day-ahead problems.
	Commit Solver
	// SaveInput, if set, gets each solve's data files before the solve.
	SaveInput func(name string, write func(io.Writer) error) error
}

// rules are one AMES version's way from a test case to solves, and from one solve to the next.
type rules interface {
	dayAhead(day int) (*problem, error)
	operate(ctx context.Context, day *Day) error
}

// A Market is a simulation in progress.
type Market struct {
	// Build is named in the summary.
	Build build.Versions
	Case  *testcase.Case
	// Kept lists the legacy defects that have touched a solve so far, and Warnings what the solves had to say.
	Kept     []referencemodel.Defect
	Warnings []string
	// LateStops has those of the days so far.
	LateStops LateStops

	options Options
	legacy  bool
	rules   rules
	next    int
}

// New returns a market at the start of its first operating day. It checks the case without solving anything.
func New(c *testcase.Case, options Options) (*Market, error) {
	switch {
	case c.Days < testcase.FirstOperatingDay:
		return nil, errors.New("a simulation needs at least 2 days, as day 1 only clears the day-ahead market")
	case c.Loads.Days > 0 && c.Days > c.Loads.Days:
		return nil, fmt.Errorf("the loads end on day %d, before day %d", c.Loads.Days, c.Days)
	case options.LookAhead < 0 || options.LookAhead > MaxLookAhead:
		return nil, fmt.Errorf("the look-ahead is %d hours, but must be from 0 to %d", options.LookAhead, MaxLookAhead)
	}
	if options.Commit == nil {
		options.Commit = scuc.SolveScenarios
	}
	m := &Market{Case: c, options: options, legacy: options.Read.Chosen() == referencemodel.Legacy, next: testcase.FirstOperatingDay}
	if c.Version == testcase.V5 {
		m.rules = newV5(m)
	} else {
		m.rules = newV4(m)
	}
	first, err := m.rules.dayAhead(m.next)
	if err == nil {
		err = referencemodel.ValidateScenarios(first.Scenarios)
	}
	if err != nil {
		return nil, fmt.Errorf("the case gives no valid model (power is per unit):\n%w", err)
	}
	return m, nil
}

// Done reports whether the last day has been run.
func (m *Market) Done() bool { return m.next > m.Case.Days }

// Next runs a day. After an error the market cannot go on.
func (m *Market) Next(ctx context.Context) (*Day, error) {
	day := &Day{Number: m.next}
	if err := m.rules.operate(ctx, day); err != nil {
		return nil, err
	}
	day.settle(m.Case)
	m.noteLateStops(day)
	m.next++
	return day, nil
}

// A problem is one solve, with what its system no longer shows.
type problem struct {
	*referencemodel.Case
	title string // for messages
	files []inputFile
	// demand is each LSE's expected fixed demand, and supply each non-dispatchable generator's output, by period.
	demand, supply [][]float64
}

type inputFile struct {
	name  string
	write func(io.Writer) error
}

func (m *Market) solve(ctx context.Context, p *problem, solver Solver) (*referencemodel.Result, error) {
	if err := m.saveInputs(p); err != nil {
		return nil, err
	}
	result, err := solver(ctx, p.Scenarios, m.options.Solve)
	switch {
	case ctx.Err() != nil: // a schedule that was cut short is not the day's answer
		return nil, ctx.Err()
	case err != nil:
		return nil, fmt.Errorf("%s: %w", p.title, err)
	}
	if !slices.Contains(m.Kept, referencemodel.DefectAngleBound) && explain.AngleBound(p.Case, result) != "" {
		p.Kept = append(p.Kept, referencemodel.DefectAngleBound)
	}
	m.note(p.Kept, slices.Concat(p.Warnings, result.Warnings))
	if result.Status != referencemodel.Infeasible {
		return result, nil
	}
	if m.legacy {
		return nil, fmt.Errorf("%s is %w; the legacy model may be the cause, so try the documented one", p.title, ErrInfeasible)
	}
	return nil, fmt.Errorf("%s is %w", p.title, ErrInfeasible)
}

func (m *Market) saveInputs(p *problem) error {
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

func (m *Market) note(kept []referencemodel.Defect, warnings []string) {
	for _, defect := range kept {
		if !slices.Contains(m.Kept, defect) {
			m.Kept = append(m.Kept, defect)
		}
	}
	for _, warning := range warnings {
		if len(m.Warnings) < textfile.MaxWarnings && !slices.Contains(m.Warnings, warning) {
			m.Warnings = append(m.Warnings, warning)
		}
	}
}

// clear solves a day-ahead problem and keeps its first day.
func (m *Market) clear(ctx context.Context, day int) (Outcome, error) {
	p, err := m.rules.dayAhead(day)
	if err != nil {
		return Outcome{}, err
	}
	result, pins, err := m.commit(ctx, p, day)
	if err != nil {
		return Outcome{}, err
	}
	outcome := newOutcome(m.Case, minutesPerHour)
	outcome.add(m.Case, p, result, hours)
	outcome.Pins = pins
	return outcome, nil
}

// dispatch solves a real-time problem and adds all of it to the day.
func (m *Market) dispatch(ctx context.Context, p *problem, outcome *Outcome) (*referencemodel.Dispatch, error) {
	result, err := m.solve(ctx, p, scuc.SolveScenarios)
	if err != nil {
		return nil, err
	}
	outcome.add(m.Case, p, result, p.System().Periods)
	return &result.Scenarios[0], nil
}
