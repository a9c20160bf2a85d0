package scuc_test

import (
	"context"
	"fmt"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/oracle"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

func TestServicesHaveTheOptimumOfTheLiteralModel(t *testing.T) {
	size := randomsystem.Size{Periods: 5, Units: 4, Buses: 4, Scenarios: 2, Services: true}
	forRandomProblems(t, 60, size, reaches(oracle.Literal, "angles", "ptdf"))
}

// With every choice fixed the optimum is convex in the data, so a price lies between its two finite differences.
func TestPricesOfServicesLieBetweenFiniteDifferences(t *testing.T) {
	size := randomsystem.Size{Periods: 3, Units: 3, Buses: 4, Services: true, Without: randomsystem.NonConvexCosts}
	forRandomProblems(t, 16, size, func(ctx context.Context, scenarios []referencemodel.Scenario) error {
		for i := range scenarios[0].System.Storage {
			s := &scenarios[0].System.Storage[i]
			s.Exclusive, s.Charge.Min, s.Discharge.Min = nil, nil, nil
		}
		for _, form := range []scuc.Network{"angles", "ptdf"} {
			r, err := scuc.SolveScenarios(ctx, scenarios, exact(form))
			if err != nil || r.Status == referencemodel.Infeasible {
				return err
			}
			fixed := committedAs(scenarios, r)[0].System
			regulateAs(fixed, &r.Scenarios[0])
			for _, n := range nudges(fixed, &r.Scenarios[0]) {
				if err := n.check(ctx, fixed, r); err != nil {
					return fmt.Errorf("%s: %w", form, err)
				}
			}
		}
		return nil
	})
}

func regulateAs(s *referencemodel.System, d *referencemodel.Dispatch) {
	for g, u := range d.Units {
		if regulation := s.Units[g].Regulation; regulation != nil {
			regulation.Orders = make([]referencemodel.Commitment, s.Periods)
			for t, regulating := range u.Regulating {
				if regulation.Orders[t] = referencemodel.Off; regulating {
					regulation.Orders[t] = referencemodel.On
				}
			}
		}
	}
}

// A nudge is a change of data, with the cost of each unit of it that a result claims.
type nudge struct {
	what  string
	price float64
	apply func(s *referencemodel.System, by float64)
}

func nudges(s *referencemodel.System, d *referencemodel.Dispatch) (list []nudge) {
	t := s.Periods - 1
	shift := func(series *referencemodel.Series, t int, by float64) {
		whole := make(referencemodel.Series, s.Periods)
		for k := range whole {
			whole[k] = series.At(k)
		}
		whole[t] += by
		*series = whole
	}
	for b := range s.Buses {
		list = append(list, nudge{"bus " + s.Buses[b].Name, d.Buses[b].Price[t], func(s *referencemodel.System, by float64) { shift(&s.Buses[b].Load, t, by) }})
	}
	for r := range s.Requirements {
		list = append(list, nudge{s.RequirementName(r), d.Requirements[r].Price[t], func(s *referencemodel.System, by float64) { shift(&s.Requirements[r].Amount, t, by) }})
	}
	for l := range s.Limits {
		list = append(list, nudge{"limit " + s.Limits[l].Name, -d.Limits[l].Price[0], func(s *referencemodel.System, by float64) {
			for _, bound := range []*referencemodel.Series{&s.Limits[l].Min, &s.Limits[l].Max} {
				if len(*bound) > 0 {
					shift(bound, 0, by)
				}
			}
		}})
	}
	return list
}

func (n nudge) check(ctx context.Context, fixed *referencemodel.System, r *referencemodel.Result) error {
	for _, by := range []float64{0.125, -0.125} {
		s := randomsystem.Clone(fixed)
		if n.apply(s, by); s.Validate() != nil {
			continue
		}
		nudged, err := oracle.Literal(ctx, referencemodel.Certain(s))
		if err != nil {
			return err
		}
		if optimum := (oracle.Answer{Cost: r.Objective, Costs: r.Costs}); !optimum.Matches(min(nudged.Cost-n.price*by, r.Objective)) {
			return fmt.Errorf("%s has the price %g, but a change of %g costs %g a unit", n.what, n.price, by, (nudged.Cost-r.Objective)/by)
		}
	}
	return nil
}
