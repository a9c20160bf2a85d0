// Package dispatch formulates, solves and prices one interval of real-time dispatch. Equation numbers are those of the
// developer manual of RT-SCED: section 6.3 for the generic case, and 7.3 for the real one.
package dispatch

import (
	"context"
	"errors"
	"fmt"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/rtsced/corrective"
	"github.com/eca-solver/eca/internal/rtsced/data"
)

// ErrInfeasible is wrapped by the error for a case that has no dispatch, whatever is paid in penalties.
var ErrInfeasible = corrective.ErrInfeasible

// Options steer a solve.
type Options struct {
	Rules    *data.Rules
	Warnings *data.Warnings
	Threads  int
}

// A builder holds what both kinds of case share.
type builder struct {
	*data.Case
	Options
	model    milp.Model
	problem  corrective.Problem
	units    []unitColumns
	segments []milp.Expr
	// stateOf gives each contingency's position among the problem's states, or 0 if it has no state of its own.
	stateOf []int
}

// A formulation is the part of the model that depends on the kind of case.
type formulation interface {
	build() error
	read(*corrective.Solution, *Result)
}

// Solve returns the optimum of a case that has been repaired.
func Solve(ctx context.Context, c *data.Case, options Options) (*Result, error) {
	b := &builder{Case: c, Options: options, stateOf: make([]int, len(c.Contingencies))}
	b.problem.Model = &b.model
	var f formulation = &genericCase{builder: b}
	if c.Kind == data.Real {
		f = &realCase{builder: b}
	}
	b.addUnits()
	if err := f.build(); err != nil {
		return nil, err
	}
	solution, err := corrective.Solve(ctx, &b.problem, options.Threads)
	if errors.Is(err, ErrInfeasible) {
		return nil, fmt.Errorf("%w: %s", err, b.likelyCause())
	}
	if err != nil {
		return nil, err
	}
	r := &Result{Case: c, Objective: solution.Objective, Buses: make([]BusResult, len(c.Buses)),
		Contingencies: make([]ContingencyResult, len(c.Contingencies))}
	b.readUnits(solution.Values, r)
	f.read(solution, r)
	return r, nil
}

// likelyCause names the limits that no penalty relaxes and that the data break.
func (b *builder) likelyCause() string {
	least, most := 0.0, 0.0
	for g, u := range b.units {
		unit := &b.Units[g]
		if u.output.Known() && u.priced && (unit.Initial > u.curveEnd || unit.Initial < 0) {
			return fmt.Sprintf("generator %d is fixed at %g MW, outside its cost curve from 0 to %s MW",
				unit.Index, unit.Initial, textfile.FormatNumber(u.curveEnd))
		}
		switch {
		case u.output.Known():
			least, most = least+u.output.Constant, most+u.output.Constant
		case u.priced:
			most += u.curveEnd
		default:
			least, most = -milp.Inf, milp.Inf
		}
	}
	switch demand := b.Demand(); {
	case least > demand:
		return fmt.Sprintf("the generators cannot go below %s MW, and the load is %s MW", textfile.FormatNumber(least), textfile.FormatNumber(demand))
	case b.Kind == data.Real:
		return fmt.Sprintf("the generators' cost curves end at %s MW in all, and the load is %s MW", textfile.FormatNumber(most), textfile.FormatNumber(demand))
	}
	return "look for an island, in the base case or after an outage, with more fixed generation than load"
}

// slack adds a variable that relaxes a limit at a price.
func (b *builder) slack(penalty float64) milp.Col { return b.model.Continuous(0, milp.Inf, penalty) }

// atMost adds amount <= limit + slack, and returns the slack.
func (b *builder) atMost(amount milp.Col, limit, penalty float64) milp.Expr {
	slack := b.slack(penalty)
	b.model.Row().Add(1, amount).Add(-1, slack).AtMost(limit)
	return milp.Var(slack)
}

// interfaceLimit is eq. 6 of the generic case and 11 of the real one.
func (b *builder) interfaceLimit(i, overload int) corrective.Limit {
	if !b.Interfaces[i].Enabled {
		return unlimited()
	}
	return corrective.Limit{Lower: -milp.Inf, Upper: b.Interfaces[i].Limit, Overload: overload}
}

func unlimited() corrective.Limit { return corrective.Limit{Lower: -milp.Inf, Upper: milp.Inf} }

// noise is the size, in MW, below which a slack is taken for the solver's rounding.
const noise = 1e-6

func clean(mw float64) float64 {
	if mw < noise {
		return 0
	}
	return mw
}
