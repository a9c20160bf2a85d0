package scuc_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/eca-solver/eca/internal/check/literal"
	"github.com/eca-solver/eca/internal/grid/network"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/testkit/oracle"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// A pricedCase is a result with the literal model of its commitment, which is a linear program.
type pricedCase struct {
	scenarios []referencemodel.Scenario
	result    *referencemodel.Result
	model     *literal.Model
}

// Both network forms must pass, so they agree on every price that is unique.
func TestPricesAreMarginalCosts(t *testing.T) {
	size := randomsystem.Size{Periods: 4, Units: 4, Buses: 5, Scenarios: 2, Without: randomsystem.NonConvexCosts}
	forRandomProblems(t, 40, size, func(ctx context.Context, scenarios []referencemodel.Scenario) error {
		for _, scenario := range scenarios {
			for i := range scenario.System.Storage { // which leaves the commitment as the only choice that is not convex
				s := &scenario.System.Storage[i]
				s.Exclusive, s.Charge.Min, s.Discharge.Min = nil, nil, nil
			}
		}
		for _, form := range []scuc.Network{"angles", "ptdf"} {
			r, err := scuc.SolveScenarios(ctx, scenarios, exact(form))
			if err != nil || r.Status == referencemodel.Infeasible {
				return err
			}
			c := pricedCase{scenarios, r, literal.Build(committedAs(scenarios, r))}
			for _, check := range []func(context.Context) error{c.littleLoad, c.congestionParts, c.clearsTheMarket} {
				if err := check(ctx); err != nil {
					return fmt.Errorf("%s: %w", form, err)
				}
			}
		}
		return nil
	})
}

func (c pricedCase) optimum() oracle.Answer {
	return oracle.Answer{Cost: c.result.Objective, Costs: c.result.Costs}
}

// littleLoad checks that each price lies between what a little less load saves and what a little more costs.
func (c pricedCase) littleLoad(ctx context.Context) error {
	const little = 0.125
	solver, err := highs.New(c.model.Model, highs.Options{Relax: true, TrustInfeasible: true})
	if err != nil {
		return err
	}
	defer solver.Close()
	for i, scenario := range c.scenarios {
		for b, bus := range c.result.Scenarios[i].Buses {
			for t, price := range bus.BalanceDual {
				row := c.model.Balance(i, b, t)
				load := c.model.RowLower[row]
				for _, more := range []float64{little, -little} {
					solver.SetRowBounds(row, load+more, load+more)
					solution, err := solver.Solve(ctx)
					if err != nil {
						return err
					}
					if implied := solution.Objective - scenario.Probability*price*more; !c.optimum().Matches(min(implied, c.result.Objective)) {
						return fmt.Errorf("scenario %d, bus %d, period %d: the price is %g, but %g more load costs %g a unit",
							i, b, t, price, more, (solution.Objective-c.result.Objective)/more/scenario.Probability)
					}
				}
				solver.SetRowBounds(row, load, load)
			}
		}
	}
	return nil
}

// clearsTheMarket checks the prices together. If they are optimal duals, then the optimum stays the same when anyone
// may trade a little energy and reserve at them.
func (c pricedCase) clearsTheMarket(ctx context.Context) error {
	solver, err := highs.New(c.model.Model, highs.Options{Relax: true})
	if err != nil {
		return err
	}
	defer solver.Close()
	var trades []highs.Column
	for i, scenario := range c.scenarios {
		trade := func(row milp.Row, price float64) {
			trades = append(trades, highs.Column{
				Cost: scenario.Probability * price, Lower: -1, Upper: 1, Rows: []milp.Row{row}, Values: []float64{1},
			})
		}
		for t := range scenario.System.Periods {
			for b, bus := range c.result.Scenarios[i].Buses {
				trade(c.model.Balance(i, b, t), bus.BalanceDual[t])
			}
			for r, reserve := range c.result.Scenarios[i].Reserves {
				trade(c.model.Requirement(i, r, t), reserve.Price[t])
			}
		}
	}
	solver.AddColumns(trades)
	solution, err := solver.Solve(ctx)
	if err == nil && !c.optimum().Matches(solution.Objective) {
		err = fmt.Errorf("trading at the prices changes the optimum from %.12g to %.12g", c.result.Objective, solution.Objective)
	}
	return err
}

func (c pricedCase) congestionParts(context.Context) error {
	for i, scenario := range c.scenarios {
		grid, err := network.Of(scenario.System)
		if err != nil {
			return err
		}
		buses := c.result.Scenarios[i].Buses
		for b, bus := range buses {
			energy := buses[grid.Islands()[grid.IslandOf(b)].Slack].Price
			for t, price := range bus.Price {
				if math.Abs(price-energy[t]-bus.Congestion[t]) > 1e-6+1e-9*math.Abs(price) {
					return fmt.Errorf("bus %d, period %d: the price %g is not %g for energy plus %g for congestion",
						b, t, price, energy[t], bus.Congestion[t])
				}
			}
		}
	}
	return nil
}
