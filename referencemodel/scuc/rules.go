package scuc

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/eca-solver/eca/internal/check/verify"
	"github.com/eca-solver/eca/internal/engine/dual"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/engine/pricing"
	"github.com/eca-solver/eca/referencemodel"
)

// rule refuses what cannot be priced, before the search.
func (o Options) rule(scenarios []referencemodel.Scenario) (referencemodel.PricingRule, error) {
	first := scenarios[0].System
	unlike := func(s referencemodel.Scenario) bool {
		return len(s.System.Renewables) != len(first.Renewables) || len(s.System.Storage) != len(first.Storage) || len(s.System.Loads) != len(first.Loads)
	}
	rule := cmp.Or(o.Pricing, referencemodel.Restricted)
	switch rule {
	case referencemodel.Restricted, referencemodel.Relaxed, referencemodel.RelaxedOnline:
	case referencemodel.ConvexHull:
		if len(scenarios) > 1 {
			return "", fmt.Errorf("the pricing rule convex-hull cannot handle scenarios, and this case has %d; choose restricted, relaxed or relaxed-online", len(scenarios))
		}
	default:
		return "", fmt.Errorf("no pricing rule is called %q; choose restricted, relaxed, relaxed-online or convex-hull", rule)
	}
	if (o.Settle || rule != referencemodel.Restricted) && slices.ContainsFunc(scenarios, unlike) {
		return "", errors.New("a settlement, or a pricing rule other than restricted, cannot handle scenarios with different renewables, stores or flexible loads")
	}
	return rule, nil
}

// A pricer applies a rule to a result that has restricted prices.
type pricer struct {
	problem *formulation.Problem
	result  *referencemodel.Result
	threads int
	options Options
	stop    func() bool // ends the search for convex-hull prices
}

// stopOf gives the prices a time limit of their own, and heeds the end of the context only if that comes from now on.
func stopOf(ctx context.Context, limit time.Duration) func() bool {
	start, ended := time.Now(), ctx.Err() != nil
	return func() bool { return !ended && ctx.Err() != nil || limit > 0 && time.Since(start) > limit }
}

// publish checks the result, and then prices it by the rule. Any rule but the restricted one is settled too, as that is
// what its prices are checked by.
func (p pricer) publish(ctx context.Context, rule referencemodel.PricingRule) error {
	result := p.result
	result.Pricing = referencemodel.Pricing{Rule: referencemodel.Restricted, Value: result.Objective}
	if err := p.check(verify.Result, verify.Prices); err != nil {
		return err
	}
	if rule != referencemodel.Restricted || p.options.Settle {
		if err := p.apply(ctx, rule); err != nil {
			return err
		}
		if err := p.check(verify.Prices, verify.Settlement); err != nil {
			return err
		}
	}
	if describePrices(p.problem.Scenarios, result, p.options); !p.options.Settle {
		result.Settlement = nil
	}
	return nil
}

func (p pricer) check(checks ...func([]referencemodel.Scenario, *referencemodel.Result) error) error {
	for _, check := range checks {
		if err := check(p.problem.Scenarios, p.result); err != nil {
			return fmt.Errorf("internal error: the result fails its check: %w", err)
		}
	}
	return nil
}

func (p pricer) apply(ctx context.Context, rule referencemodel.PricingRule) error {
	result, problem := p.result, p.problem
	result.Pricing.Rule = rule
	ideal, tangents := result.Scenarios, newTangents(p.problem.Scenarios, result)
	if rule != referencemodel.Restricted && !problem.Linear() {
		below, err := tangents.restate(problem)
		if err != nil {
			return err
		}
		prices, err := p.prices(ctx, rule, below)
		if err != nil {
			return fmt.Errorf("%s prices: %w", rule, err)
		}
		prices.Apply(result.Scenarios)
		ideal, result.Pricing.Value = prices.Dispatches, prices.Value
		if gap := (min(prices.Most+tangents.mostError, result.Objective) - prices.Value) / max(1, math.Abs(prices.Value)); gap > dual.ExactGap {
			result.Pricing.Gap = gap
		}
		if result.Pricing.Gap > dual.GoodGap {
			result.Warnings = append(result.Warnings, fmt.Sprintf("the %s prices are proved only to a gap of %.2g%%", rule, 100*result.Pricing.Gap))
		}
	}
	tangents.touchAtPrices(result)
	problem, err := tangents.restate(problem)
	if err == nil {
		result.Settlement, err = pricing.Settle(ctx, problem, result.Scenarios, ideal, p.threads)
	}
	return err
}

func (p pricer) prices(ctx context.Context, rule referencemodel.PricingRule, problem *formulation.Problem) (pricing.Prices, error) {
	switch rule {
	case referencemodel.Relaxed:
		return pricing.Relaxed(ctx, problem)
	case referencemodel.RelaxedOnline:
		return pricing.RelaxedOnline(ctx, problem, p.result.Scenarios[0].Units)
	default:
		return pricing.ConvexHull(ctx, problem, p.result, p.threads, p.stop)
	}
}
