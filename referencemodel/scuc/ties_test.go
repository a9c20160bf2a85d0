package scuc_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	rm "github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

func withRanges(network scuc.Network) scuc.Options {
	options := exact(network)
	options.PriceRanges = true
	return options
}

func samePrice(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-5+1e-7*math.Abs(a) }

// entangle makes the load enter every reserve, and the shedding limit of every other bus. It leaves the commitment as
// the only choice that is not convex.
func entangle(scenarios []rm.Scenario) []rm.Scenario {
	scenarios = slices.Clone(scenarios)
	for i := range scenarios {
		s := randomsystem.Clone(scenarios[i].System)
		scenarios[i].System = s
		for k := range s.Storage {
			s.Storage[k].Exclusive, s.Storage[k].Charge.Min, s.Storage[k].Discharge.Min = nil, nil, nil
		}
		for r := range s.Reserves {
			s.Reserves[r].LoadShares = nil
			for b := range s.Buses {
				s.Reserves[r].LoadShares = append(s.Reserves[r].LoadShares, float64((b+r+2)%3)/2)
			}
		}
		for b := 0; b < len(s.Buses); b += 2 {
			if bus := &s.Buses[b]; bus.Shortage.Allowed() && len(bus.Load) > 0 && slices.Min(bus.Load) > 0 {
				bus.SlacksFollowLoad, bus.Shortage.Limit = true, slices.Clone(bus.Load)
			}
		}
	}
	return scenarios
}

func withMoreLoad(scenarios []rm.Scenario, i, b, t int, more float64) []rm.Scenario {
	scenarios = slices.Clone(scenarios)
	s := randomsystem.Clone(scenarios[i].System)
	scenarios[i].System = s
	raise := func(series *rm.Series, by float64) {
		full := make(rm.Series, s.Periods)
		for k := range full {
			full[k] = series.At(k)
		}
		full[t] += by
		*series = full
	}
	if raise(&s.Buses[b].Load, more); s.Buses[b].SlacksFollowLoad {
		raise(&s.Buses[b].Shortage.Limit, more)
	}
	for r := range s.Reserves {
		raise(&s.Reserves[r].Requirement, more*s.Reserves[r].LoadShares[b])
	}
	return scenarios
}

func TestRangesAreTheSlopesOfTheCostInTheLoad(t *testing.T) {
	const step = 1.0 / 1024
	size, ties := randomsystem.Size{Periods: 3, Units: 3, Buses: 4, Scenarios: 2, Without: randomsystem.NonConvexCosts}, 0
	forRandomProblems(t, 40, size, func(ctx context.Context, scenarios []rm.Scenario) error {
		scenarios = entangle(scenarios)
		r, err := scuc.SolveScenarios(ctx, scenarios, withRanges("ptdf"))
		if err != nil || r.Status == rm.Infeasible {
			return err
		}
		ties += r.Pricing.NotUnique
		fixed := committedAs(scenarios, r)
		for i, scenario := range scenarios {
			for b, bus := range r.Scenarios[i].Buses {
				for k := range bus.Price {
					for side, end := range [...]float64{bus.PriceLow[k], bus.PriceHigh[k]} {
						more := float64(2*side-1) * step
						moved, err := scuc.SolveScenarios(ctx, withMoreLoad(fixed, i, b, k, more), exact("angles"))
						if err != nil {
							return err
						}
						if slope := (costOf(moved) - r.Objective) / more / scenario.Probability; slope != end && !(math.Abs(slope-end) <= 1e-3+1e-6*math.Abs(slope)) {
							return fmt.Errorf("scenario %d, bus %d, period %d: the range is %g to %g, but a change of %g has the slope %g",
								i, b, k, bus.PriceLow[k], bus.PriceHigh[k], more, slope)
						}
					}
				}
			}
		}
		return nil
	})
	if ties == 0 {
		t.Error("no problem had a price that is not unique")
	}
}

// reversed lists the units, reserves and outages in the opposite order.
func reversed(scenarios []rm.Scenario) []rm.Scenario {
	scenarios = slices.Clone(scenarios)
	for i := range scenarios {
		s := randomsystem.Clone(scenarios[i].System)
		scenarios[i].System = s
		slices.Reverse(s.Units)
		slices.Reverse(s.Reserves)
		slices.Reverse(s.Outages)
		for _, reserve := range s.Reserves {
			for k, unit := range reserve.Units {
				reserve.Units[k] = len(s.Units) - 1 - unit
			}
		}
	}
	return scenarios
}

func TestPricesDependOnNeitherOrderNorNetworkForm(t *testing.T) {
	size := randomsystem.Size{Periods: 5, Units: 4, Buses: 6, Scenarios: 2, Without: randomsystem.NonConvexCosts}
	forRandomProblems(t, 60, size, func(ctx context.Context, scenarios []rm.Scenario) error {
		scenarios = entangle(scenarios)
		r, err := scuc.SolveScenarios(ctx, scenarios, withRanges("angles"))
		if err != nil || r.Status == rm.Infeasible {
			return err
		}
		other, err := scuc.SolveScenarios(ctx, reversed(committedAs(scenarios, r)), withRanges("ptdf"))
		if err != nil {
			return err
		}
		for i := range scenarios {
			one, two := &r.Scenarios[i], &other.Scenarios[i]
			for b := range one.Buses {
				if !slices.EqualFunc(one.Buses[b].Price, two.Buses[b].Price, samePrice) {
					return fmt.Errorf("scenario %d, bus %d: %v, but in the other order %v", i, b, one.Buses[b].Price, two.Buses[b].Price)
				}
			}
			for k, reserve := range one.Reserves {
				if theirs := two.Reserves[len(one.Reserves)-1-k].Price; !slices.EqualFunc(reserve.Price, theirs, samePrice) {
					return fmt.Errorf("scenario %d, reserve %d: %v, but in the other order %v", i, k, reserve.Price, theirs)
				}
			}
		}
		return nil
	})
}

// offer is a unit that is always on, with one marginal cost.
func offer(name string, least, most, cost float64) rm.Unit {
	return rm.Unit{
		Name: name, Curves: []rm.Curve{{Points: []rm.Point{{Power: least}, {Power: most, Value: cost * (most - least)}}}},
		RampUp: most, RampDown: most, StartupRamp: most, ShutdownRamp: most,
		Initial: rm.InitialState{On: true, Output: least, Periods: 1}, Commitment: []rm.Commitment{rm.On},
	}
}

func oneBus(load rm.Series, units ...rm.Unit) *rm.System {
	penalty := rm.Slack{Penalty: rm.Series{1000}}
	return &rm.System{Periods: len(load), Buses: []rm.Bus{{Name: "hub", Load: load, Shortage: penalty, Surplus: penalty}}, Units: units}
}

func TestTiesTakeTheSideOfLessLoadUnlessThatIsAPenalty(t *testing.T) {
	idle := func(level float64) *rm.System {
		s := oneBus(rm.Series{50, 50}, offer("cheap", 10, 50, 20), offer("dear", 0, 50, 90))
		s.Storage = []rm.Storage{{
			Charge: rm.StorageFlow{Max: rm.Series{5}, Efficiency: rm.Series{0.5}}, Discharge: rm.StorageFlow{Max: rm.Series{5}},
			Exclusive: []bool{true}, Hours: 1, InitialLevel: level, MaxLevel: rm.Series{20}, FinalLevel: &rm.Range{Min: level, Max: 20},
		}}
		s.Buses[0].Load = rm.Series{50, 30}
		return s
	}
	bent := offer("bent", 0, 30, 0)
	bent.Curves[0].Points = []rm.Point{{}, {Power: 10, Value: 300}, {Power: 20, Value: 400}, {Power: 30, Value: 900}}
	for name, c := range map[string]struct {
		system           *rm.System
		price, low, high float64
	}{
		"between two offers":    {oneBus(rm.Series{50}, offer("cheap", 10, 50, 20), offer("dear", 0, 50, 30)), 20, 20, 30},
		"at capacity":           {oneBus(rm.Series{50}, offer("only", 10, 50, 20)), 20, 20, 1000},
		"at minimum output":     {oneBus(rm.Series{10}, offer("only", 10, 50, 20)), 20, -1000, 20},
		"an idle store can run": {idle(10), 20, 20, 40},
		"a convex corner":       {oneBus(rm.Series{20}, bent), 10, 10, 50},
		"a concave corner":      {oneBus(rm.Series{10}, bent), 30, 30, 1000},
	} {
		r, err := scuc.Solve(t.Context(), c.system, withRanges("auto"))
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		bus := r.Scenarios[0].Buses[0]
		got, want := []float64{bus.Price[0], bus.PriceLow[0], bus.PriceHigh[0]}, []float64{c.price, c.low, c.high}
		if !slices.EqualFunc(got, want, samePrice) || r.Pricing.NotUnique != 1 {
			t.Errorf("%s: price and range are %v, not %v, with %d not unique", name, got, want, r.Pricing.NotUnique)
		}
	}
}

// Solving checks the prices, so this is what shows that the check accepts every feature, modes included.
func TestPricesClearTheMarketWithEveryFeature(t *testing.T) {
	forRandomProblems(t, 60, randomsystem.Small(), func(ctx context.Context, scenarios []rm.Scenario) error {
		for _, form := range []scuc.Network{"angles", "ptdf"} {
			r, err := scuc.SolveScenarios(ctx, scenarios, scuc.Options{Gap: new(0.05), Network: form})
			if err != nil {
				return err
			}
			if r.Pricing.NotUnique < 0 {
				return fmt.Errorf("%s: the ties were not settled", form)
			}
		}
		return nil
	})
}
