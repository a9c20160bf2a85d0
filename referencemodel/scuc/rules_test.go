package scuc_test

import (
	"context"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/oracle"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	rm "github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

func settled(rule rm.PricingRule, form scuc.Network) scuc.Options {
	return scuc.Options{Gap: new(0.0), Network: form, Pricing: rule, Settle: true}
}

// dualValue is the Lagrangian at the result's prices.
func dualValue(r *rm.Result) float64 {
	return r.Objective - r.Settlement.LostOpportunity - r.Settlement.NetworkShortfall
}

func hullIsTheEnumeratedOne(ctx context.Context, scenarios []rm.Scenario) error {
	var want oracle.Answer
	for k, form := range []scuc.Network{"angles", "ptdf"} {
		r, err := scuc.SolveScenarios(ctx, scenarios, settled(rm.ConvexHull, form))
		if err != nil || r.Status == rm.Infeasible {
			return err
		}
		if k == 0 {
			if want.Cost, err = oracle.HullValue(ctx, scenarios[0].System); err != nil {
				return err
			}
		}
		if !want.Matches(r.Pricing.Value) || !want.Matches(dualValue(r)) || r.Pricing.Gap > 1e-8 || r.Pricing.NotUnique < 0 {
			return fmt.Errorf("%s: %+v, and the settlement makes it %.12g, but the hull's value is %.12g", form, r.Pricing, dualValue(r), want.Cost)
		}
	}
	return nil
}

func TestHullIsThatOfEnumeration(t *testing.T) {
	forRandomProblems(t, 40, randomsystem.Size{Periods: 3, Units: 3, Buses: 3}, hullIsTheEnumeratedOne)
}

func TestHullOfUnitsAloneIsThatOfEnumeration(t *testing.T) {
	size := randomsystem.Size{Periods: 5, Units: 3, Without: randomsystem.Storage | randomsystem.NonConvexCosts}
	forRandomProblems(t, 30, size, hullIsTheEnumeratedOne)
}

func TestHullWithServicesIsThatOfEnumeration(t *testing.T) {
	forRandomProblems(t, 40, randomsystem.Size{Periods: 3, Units: 3, Buses: 3, Services: true}, hullIsTheEnumeratedOne)
}

// No schedule that the climb needs has the peaker on, yet its mean cost at full output ends the range.
func TestHullRangesCountSchedulesThatTheClimbNeverMet(t *testing.T) {
	peaker := offer("peaker", 40, 50, 50)
	peaker.Commitment, peaker.Initial, peaker.Curves[0].Base = nil, rm.InitialState{Periods: 1}, 2500
	options := settled(rm.ConvexHull, "auto")
	options.PriceRanges = true
	r, err := scuc.Solve(t.Context(), oneBus(rm.Series{100}, offer("base", 0, 100, 20), peaker), options)
	if err != nil {
		t.Fatal(err)
	}
	if bus := r.Scenarios[0].Buses[0]; !samePrice(bus.Price[0], 20) || !samePrice(bus.PriceLow[0], 20) || !samePrice(bus.PriceHigh[0], 60) {
		t.Errorf("the price is %v, from %v to %v, not 20 in the range from 20 to 60", bus.Price, bus.PriceLow, bus.PriceHigh)
	}
}

// rulesAreOrdered also has each solve check its own settlement.
func rulesAreOrdered(ctx context.Context, scenarios []rm.Scenario) error {
	results := map[rm.PricingRule]*rm.Result{}
	for _, rule := range rm.PricingRules() {
		if rule == rm.ConvexHull && len(scenarios) > 1 {
			continue
		}
		options := settled(rule, "ptdf")
		options.Gap = new(0.02)
		r, err := scuc.SolveScenarios(ctx, scenarios, options)
		if err != nil && strings.Contains(err.Error(), "cannot handle scenarios") {
			return nil
		}
		if err != nil || r.Status == rm.Infeasible {
			return err
		}
		results[rule] = r
		for s, d := range r.Scenarios {
			for g, unit := range d.Units {
				if first := results[rm.Restricted].Scenarios[s].Units[g]; !reflect.DeepEqual(unit.On, first.On) || !reflect.DeepEqual(unit.Power, first.Power) {
					return fmt.Errorf("%s changes the schedule of unit %d", rule, g)
				}
			}
		}
	}
	atMost := func(a, b float64) bool { return a <= b || oracle.Answer{Cost: b}.Matches(a) }
	relaxed, online, cost := results[rm.Relaxed].Pricing.Value, results[rm.RelaxedOnline].Pricing.Value, results[rm.Restricted].Objective
	if !atMost(relaxed, online) || !atMost(online, cost) {
		return fmt.Errorf("relaxed %.12g, relaxed-online %.12g and the cost %.12g are out of order", relaxed, online, cost)
	}
	for rule, r := range results {
		if hull := results[rm.ConvexHull]; hull != nil && !atMost(dualValue(r), hull.Pricing.Value) {
			return fmt.Errorf("%s prices have the dual value %.12g, above the hull's %.12g", rule, dualValue(r), hull.Pricing.Value)
		}
	}
	return nil
}

func TestRulesKeepTheScheduleAndTheirOrder(t *testing.T) {
	forRandomProblems(t, 15, randomsystem.Small(), rulesAreOrdered)
	forRandomProblems(t, 15, randomsystem.Small().WithServices(), rulesAreOrdered)
}

func TestWhatARuleCannotHandleIsRefusedByName(t *testing.T) {
	system := oneBus(rm.Series{20}, offer("only", 10, 50, 20))
	scenarios := []rm.Scenario{{Name: "a", Probability: 0.5, System: system}, {Name: "b", Probability: 0.5, System: system}}
	for rule, want := range map[rm.PricingRule]string{rm.ConvexHull: "convex-hull cannot handle scenarios", "elmp": `no pricing rule is called "elmp"`} {
		if _, err := scuc.SolveScenarios(t.Context(), scenarios, scuc.Options{Pricing: rule}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", rule, err)
		}
	}
}

// One round must still give prices that pass their check, with a gap that holds the hull.
func TestHullThatIsCutShortTellsItsGap(t *testing.T) {
	system := randomsystem.Day(1, 12, 12)[0].System
	whole, err := scuc.Solve(t.Context(), system, scuc.Options{Gap: new(0.05), Pricing: rm.ConvexHull})
	if err != nil {
		t.Fatal(err)
	}
	short, err := scuc.HullAfterOneRound(t.Context(), system)
	if err != nil {
		t.Fatal(err)
	}
	if p := short.Pricing; p.Value >= whole.Pricing.Value || p.Value*(1+p.Gap) < whole.Pricing.Value-1e-6 || p.NotUnique != -1 ||
		!strings.Contains(strings.Join(short.Warnings, ""), "proved only to a gap") {
		t.Errorf("%+v with the warnings %q, but the hull's value is %.12g", p, short.Warnings, whole.Pricing.Value)
	}
}
