// Package market runs a two-settlement market, a day at a time: a day-ahead commitment, the real-time dispatch of that
// commitment, and the settlement of both. How a day's solves are made, and what one hands to the next, is up to a set
// of [Rules].
//
// Results are in MW, $ and $/MWh.
package market

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/eca-solver/eca/internal/analysis/explain"
	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

const (
	// Hours is the length of a day.
	Hours = 24
	// MaxLookAhead is the longest look-ahead, in hours.
	MaxLookAhead = 7 * Hours

	minutesPerHour = 60
)

// ErrInfeasible marks the error of a day that has no valid schedule.
var ErrInfeasible = errors.New("infeasible")

// A Solver has the contract of [scuc.SolveScenarios].
type Solver func(context.Context, []referencemodel.Scenario, scuc.Options) (*referencemodel.Result, error)

// Rules lead from a case to solves, and from one solve to the next.
type Rules interface {
	// Operate fills in the outcomes of both markets.
	Operate(ctx context.Context, day *Day) error
}

// Resumable rules can say, between two days, all that the next day depends on.
type Resumable interface {
	Rules
	State() (json.RawMessage, error)
	Restore(json.RawMessage) error
}

// A Setup is what a market knows before its first day.
type Setup struct {
	Roster
	// First and Last are the days that count. WarmUp days are run before them, and forgotten.
	First, Last, WarmUp int
	// DayOne is the date of day 1, or zero for a case without dates.
	DayOne time.Time

	// The rest is named in the summary.
	Settings     Settings
	Sources      []referencemodel.Source
	CaseWarnings []string
}

// A Market is a simulation in progress. It keeps nothing of a day but what its rules do.
type Market struct {
	Setup
	Rules Rules
	// Build is named in the summary.
	Build build.Versions
	// Kept lists the legacy defects that have touched a solve so far, and Warnings what the solves had to say.
	Kept     []referencemodel.Defect
	Warnings []string
	// LateStops has those of the days so far.
	LateStops LateStops

	next int
}

// New returns a market at the start of its first day. The caller gives it its rules.
func New(setup Setup) *Market { return &Market{Setup: setup, next: setup.First - setup.WarmUp} }

// Done reports whether the last day has been run.
func (m *Market) Done() bool { return m.next > m.Last }

// SkipTo makes a day the next, once [Resumable] rules have the state in which it begins.
func (m *Market) SkipTo(day int) { m.next = day }

// Next runs a day. After an error the market cannot go on.
func (m *Market) Next(ctx context.Context) (*Day, error) {
	day := &Day{Number: m.next, Date: m.Date(m.next)}
	if err := m.Rules.Operate(ctx, day); err != nil {
		return nil, err
	}
	day.settle(&m.Roster)
	if m.rolling() {
		if err := day.settleGrid(&m.Roster); err != nil {
			return nil, err
		}
	}
	m.next++
	return day, nil
}

// rolling tells a simulation of a long case from one of AMES, whose files have fewer tables and columns.
func (s *Setup) rolling() bool { return s.Settings.Cycle != nil }

// Date returns a day as 2020-07-10, or "" for a case without dates.
func (s *Setup) Date(day int) string {
	if s.DayOne.IsZero() {
		return ""
	}
	return s.DayOne.AddDate(0, 0, day-1).Format(time.DateOnly)
}

// A Problem is one solve, with what its system no longer shows.
type Problem struct {
	*referencemodel.Case
	// Title names the solve in messages, and Advice follows the one that calls it infeasible.
	Title, Advice string
	// Demand is each load's expected fixed demand by period. Supply is each renewable's output, where the system has
	// netted that from the load.
	Demand, Supply [][]float64
}

// Solve solves a problem, and notes what is to be said of it.
func (m *Market) Solve(ctx context.Context, p *Problem, solver Solver, options scuc.Options) (*referencemodel.Result, error) {
	result, err := solver(ctx, p.Scenarios, options)
	switch {
	case ctx.Err() != nil: // a schedule that was cut short is not the day's answer
		return nil, ctx.Err()
	case err != nil:
		return nil, fmt.Errorf("%s: %w", p.Title, err)
	}
	if !slices.Contains(m.Kept, referencemodel.DefectAngleBound) && explain.AngleBound(p.Case, result) != "" {
		p.Kept = append(p.Kept, referencemodel.DefectAngleBound)
	}
	m.Note(p.Kept, slices.Concat(p.Warnings, result.Warnings)...)
	if result.Status == referencemodel.Infeasible {
		return nil, fmt.Errorf("%s is %w%s", p.Title, ErrInfeasible, p.Advice)
	}
	return result, nil
}

// Note records each defect and warning once.
func (m *Market) Note(kept []referencemodel.Defect, warnings ...string) {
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
