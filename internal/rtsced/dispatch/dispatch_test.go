package dispatch_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"reflect"
	"slices"
	"testing"

	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/internal/rtsced/dispatch"
	"github.com/eca-solver/eca/internal/testkit/rtscedcases"
	rm "github.com/eca-solver/eca/referencemodel"
)

func repaired(t testing.TB, c *data.Case) *data.Case {
	t.Helper()
	if _, err := c.Repair(data.Repairs{MinimumToCurve: true}, &data.Warnings{}); err != nil {
		t.Fatal(err)
	}
	return c
}

// solve returns nil for an infeasible case.
func solve(t testing.TB, c *data.Case, rules *data.Rules) *dispatch.Result {
	t.Helper()
	r, err := dispatch.Solve(t.Context(), c, dispatch.Options{Rules: rules, Warnings: &data.Warnings{}, Threads: 2})
	if err != nil && !errors.Is(err, dispatch.ErrInfeasible) {
		t.Fatal(err)
	}
	return r
}

func near(a, b, tolerance float64) bool { return math.Abs(a-b) <= tolerance*max(1, math.Abs(b)) }

// someRules mends the defects that a seed picks, from none to all but the one that the oracle keeps.
func someRules(seed uint64) *data.Rules {
	rules := &data.Rules{Model: rm.Legacy}
	for i, d := range rm.Defects() {
		if d.ID != rm.DefectOutageFlow && (seed%3 == 1 || seed%3 == 2 && (seed/3)>>(i%5)&1 == 1) {
			rules.Fix = append(rules.Fix, d.ID)
		}
	}
	return rules
}

func seeds(few uint64) uint64 {
	if os.Getenv("ECA_LARGE_CASES") != "" {
		return 20 * few
	}
	return few
}

func TestLazySolveEqualsTheWholeModel(t *testing.T) {
	for _, kind := range []data.Kind{data.Generic, data.Real} {
		var modelled, spared int
		for seed := range seeds(200) {
			c := repaired(t, rtscedcases.Small(kind, seed))
			want, feasible := solveWhole(t, c, someRules(seed))
			r := solve(t, c, someRules(seed))
			if feasible != (r != nil) {
				t.Errorf("%s seed %d: the whole model is feasible: %v; the lazy one: %v", kind, seed, feasible, r != nil)
				continue
			}
			if !feasible {
				continue
			}
			if sum := r.Costs.Energy + r.Costs.Reserve + r.Costs.Penalties(); !near(r.Objective, want, 1e-7) || !near(sum, want, 1e-6) {
				t.Errorf("%s seed %d: the objective is %v and its parts sum to %v; want %v", kind, seed, r.Objective, sum, want)
			}
			for _, after := range r.Contingencies {
				if after.Modelled {
					modelled++
				} else if after.Power != nil {
					spared++
				}
			}
		}
		if modelled < 30 || spared < 30 {
			t.Errorf("%s: %d contingencies were modelled and %d spared; the cases should have many of both", kind, modelled, spared)
		}
	}
}

// A grid of this size has more units and limits than enter the program in one round.
func TestLazySolveEqualsTheWholeModelOnAGrid(t *testing.T) {
	for seed := range seeds(2) {
		c, err := rtscedcases.Large(rtscedcases.Size{Buses: 300, Contingencies: 10, Stressed: seed%2 == 0}, seed)
		if err != nil {
			t.Fatal(err)
		}
		for k := range c.Branches {
			c.Branches[k].RateC *= 0.6
		}
		want, _ := solveWhole(t, repaired(t, c), &data.Rules{})
		r := solve(t, c, &data.Rules{})
		if !near(r.Objective, want, 1e-7) {
			t.Errorf("seed %d: the objective is %v, want %v", seed, r.Objective, want)
		}
		alone, err := dispatch.Solve(t.Context(), c, dispatch.Options{Rules: &data.Rules{}, Warnings: &data.Warnings{}, Threads: 1})
		if err != nil || !reflect.DeepEqual(alone, r) {
			t.Errorf("seed %d: one thread gives another result than two; %v", seed, err)
		}
	}
}

// A nudge changes a copy of a case by an amount, and has the price at which the cost should follow.
type nudge struct {
	name   string
	price  float64
	change func(c *data.Case, mw float64)
}

func nudges(r *dispatch.Result) (all []nudge) {
	for d, load := range r.Case.Loads {
		price := r.Buses[load.Bus].Price
		if r.Case.Kind == data.Real {
			price = r.EnergyPrice
		}
		if load.InService && load.MW > 1 {
			all = append(all, nudge{fmt.Sprint("load ", d), price, func(c *data.Case, mw float64) { c.Loads[d].MW += mw }})
		}
	}
	if r.Case.Kind == data.Real {
		// A load at the first unit's bus also draws on each flow by that unit's factor.
		all = append(all, nudge{"a load beside unit 1", r.Units[0].Price, func(c *data.Case, mw float64) {
			c.Loads[0].MW += mw
			c.Flowgates, c.InterfaceLines = slices.Clone(c.Flowgates), slices.Clone(c.InterfaceLines)
			drawOn := func(branch *int, factors []float64) {
				twin := c.Branches[*branch]
				twin.InitialFlow -= factors[0] * mw
				*branch, c.Branches = len(c.Branches), append(slices.Clip(c.Branches), twin)
			}
			for k := range c.Flowgates {
				drawOn(&c.Flowgates[k].Branch, c.Flowgates[k].Factors)
			}
			for i := range c.InterfaceLines {
				drawOn(&c.InterfaceLines[i].Branch, c.InterfaceLines[i].Factors)
			}
		}})
	}
	for a, area := range r.Areas {
		all = append(all,
			nudge{"regulation", area.Price.Regulation, func(c *data.Case, mw float64) { c.Areas[a].Regulation.MW += mw }},
			nudge{"spinning", area.Price.Spinning, func(c *data.Case, mw float64) { c.Areas[a].Spinning.MW += mw }},
			nudge{"primary", area.Price.Primary, func(c *data.Case, mw float64) { c.Areas[a].Primary.MW += mw }})
	}
	return all
}

// The cost is convex, so a price lies between its slopes on the two sides. Where those agree, the price is unique.
func TestPricesAreTheCostOfALittleMore(t *testing.T) {
	const step, tolerance = 1e-2, 1e-3
	for _, kind := range []data.Kind{data.Generic, data.Real} {
		unique := 0
		for seed := range seeds(25) {
			c := repaired(t, rtscedcases.Small(kind, seed))
			r := solve(t, c, someRules(seed))
			if r == nil {
				continue
			}
			for _, n := range nudges(r) {
				slope := func(mw float64) float64 {
					changed := *c
					changed.Loads, changed.Areas = slices.Clone(c.Loads), slices.Clone(c.Areas)
					n.change(&changed, mw)
					cost, _ := solveWhole(t, &changed, someRules(seed))
					return (cost - r.Objective) / mw
				}
				below, above := slope(-step), slope(step)
				if n.price < below-tolerance || n.price > above+tolerance {
					t.Errorf("%s seed %d: %s has the price %v, outside the slopes %v and %v", kind, seed, n.name, n.price, below, above)
				}
				if above-below < tolerance {
					unique++
				}
			}
		}
		if unique < 50 {
			t.Errorf("%s: only %d prices were unique", kind, unique)
		}
	}
}

func BenchmarkLarge(b *testing.B) {
	c, err := rtscedcases.Large(rtscedcases.Size{Buses: 10_000, Contingencies: 100}, 1)
	if err != nil {
		b.Fatal(err)
	}
	repaired(b, c)
	for b.Loop() {
		solve(b, c, &data.Rules{})
	}
}
