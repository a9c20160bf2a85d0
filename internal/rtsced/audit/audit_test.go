package audit

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/internal/rtsced/dispatch"
	"github.com/eca-solver/eca/internal/testkit/rtscedcases"
	"github.com/eca-solver/eca/referencemodel"
)

// someRules mends none of the defects, all of them, or those that the seed picks.
func someRules(seed uint64) *data.Rules {
	rules := &data.Rules{Model: referencemodel.Legacy}
	for i, d := range referencemodel.Defects() {
		if seed%3 == 1 || seed%3 == 2 && (seed/3)>>(i%5)&1 == 1 {
			rules.Fix = append(rules.Fix, d.ID)
		}
	}
	return rules
}

// solve returns nil for an infeasible case.
func solve(t *testing.T, c *data.Case, rules *data.Rules) *dispatch.Result {
	t.Helper()
	if _, err := c.Repair(data.Repairs{MinimumToCurve: true}, &data.Warnings{}); err != nil {
		t.Fatal(err)
	}
	r, err := dispatch.Solve(t.Context(), c, dispatch.Options{Rules: rules, Warnings: &data.Warnings{}, Threads: 2})
	if err != nil && !errors.Is(err, dispatch.ErrInfeasible) {
		t.Fatal(err)
	}
	return r
}

func TestTrueResultsPass(t *testing.T) {
	for _, kind := range []data.Kind{data.Generic, data.Real} {
		solved := 0
		for seed := range uint64(300) {
			if r := solve(t, rtscedcases.Small(kind, seed), someRules(seed)); r != nil {
				if solved++; Check(r, someRules(seed)) != nil {
					t.Errorf("%s seed %d: %v", kind, seed, Check(r, someRules(seed)))
				}
			}
		}
		if solved < 150 {
			t.Errorf("%s: only %d cases had a dispatch", kind, solved)
		}
	}
	c, err := rtscedcases.Large(rtscedcases.Size{Buses: 1000, Contingencies: 20, Stressed: true}, 1)
	if err != nil {
		t.Fatal(err)
	}
	if err := Check(solve(t, c, &data.Rules{}), &data.Rules{}); err != nil {
		t.Error(err)
	}
}

// amounts returns every number of a result that the rules bear on: all but the prices.
func amounts(r *dispatch.Result) []*float64 {
	c := &r.Costs
	all := []*float64{&r.Objective, &c.Energy, &c.Reserve, &c.ShedPenalty, &c.ReservePenalty, &c.OverflowPenalty, &c.UnitPenalty}
	lists := [][]float64{r.Segments, r.InterfaceLines, r.Shed}
	for g := range r.Units {
		u := &r.Units[g]
		e := &u.Excess
		all = append(all, &u.Power, &u.Reserves.Spinning, &e.Max, &e.Min, &e.RampUp, &e.RampDown, &e.Ramp.Spinning)
		if r.Case.Kind == data.Real {
			all = append(all, &u.Reserves.Regulation, &u.Reserves.Primary, &e.Ramp.Regulation, &e.Ramp.Primary, &e.Offer.Regulation, &e.Offer.Spinning)
		} else {
			all = append(all, &e.Uncovered)
		}
	}
	for _, limits := range [][]dispatch.LimitResult{r.Branches, r.Interfaces, r.Flowgates} {
		for i := range limits {
			all = append(all, &limits[i].Flow, &limits[i].Overload)
		}
	}
	for i := range r.Areas {
		short := &r.Areas[i].Shortfall
		all = append(all, &short.Regulation, &short.Spinning, &short.Primary)
	}
	for _, after := range r.Contingencies {
		lists = append(lists, after.Power, after.Flows, after.Shed, after.ExcessUp, after.ExcessDown)
	}
	for _, list := range lists {
		for i := range list {
			all = append(all, &list[i])
		}
	}
	return all
}

func TestEveryCorruptionIsRefusedAndEveryRuleCanFail(t *testing.T) {
	both := []string{"output while off", "fixed output", "maximum output", "minimum output", "ramp up", "ramp down",
		"end of a cost segment", "start of a cost segment", "sum of the cost segments", "a reserve, excess or shortfall below 0",
		"redispatch of a fixed output", "redispatch above the maximum", "redispatch below the minimum", "redispatch up", "redispatch down",
		"spinning ramp", "spinning reserve that it cannot give", "headroom", "balance", "interface limit", "stated line flow",
		"stated interface flow", "energy cost", "reserve cost", "penalty for shedding", "penalty for reserve shortfall",
		"penalty for overflow", "penalty for units' limits", "objective"}
	for kind, own := range map[data.Kind][]string{
		data.Generic: {"cover for its loss", "shedding beyond the demand", "flow while out of service", "flow by the angles", "rating"},
		data.Real: {"regulation ramp", "regulation offer", "regulation that it cannot give", "spinning offer", "primary ramp",
			"spinning reserve within the primary", "reach after a fast start", "primary reserve that it cannot give",
			"regulation requirement", "spinning requirement", "primary requirement", "redispatch in the intact grid",
			"flowgate limit", "flow by the factors"},
	} {
		var messages strings.Builder
		for seed := range uint64(12) {
			rules := someRules(seed)
			r := solve(t, rtscedcases.Small(kind, seed), rules)
			if r == nil {
				continue
			}
			for i, amount := range amounts(r) {
				right := *amount
				for _, change := range []float64{1e4, -1e4, math.NaN()} {
					*amount = right + change
					if err := Check(r, rules); err == nil {
						t.Errorf("%s seed %d: amount %d passes when changed by %v", kind, seed, i, change)
					} else if !math.IsNaN(change) {
						messages.WriteString(err.Error())
					}
				}
				*amount = right
			}
		}
		for _, rule := range append(own, both...) {
			if !strings.Contains(messages.String(), ": "+rule+": ") {
				t.Errorf("%s: nothing broke the rule %q", kind, rule)
			}
		}
	}
}

// A model that drops a limit gives a result that agrees with itself. The same comes of tightening the case afterwards.
func TestALimitMissedByALittleIsRefused(t *testing.T) {
	rules := &data.Rules{}
	for _, kind := range []data.Kind{data.Generic, data.Real} {
		tried := 0
		for seed := range uint64(10) {
			r := solve(t, rtscedcases.Small(kind, seed), rules)
			for g := 0; r != nil && g < len(r.Units); g++ {
				u, got := &r.Case.Units[g], r.Units[g]
				if right := *u; u.On {
					u.Max = got.Power - got.Excess.Max - 2*tolerance
					if err := Check(r, rules); err == nil || !strings.Contains(err.Error(), "maximum output") {
						t.Errorf("%s seed %d, unit %d: %v", kind, seed, g, err)
					}
					*u, tried = right, tried+1
				}
			}
		}
		if tried == 0 {
			t.Errorf("%s: no unit was on", kind)
		}
	}
}

// A dispatch that forgets what the lost branches carried agrees with itself, and only the power flow shows it up.
func TestAFlowgateThatIgnoresItsOutageIsRefused(t *testing.T) {
	forgetful := &data.Rules{Model: referencemodel.Legacy}
	mended := &data.Rules{Model: referencemodel.Legacy, Fix: []referencemodel.Defect{referencemodel.DefectOutageFlow}}
	refused := 0
	for seed := range uint64(20) {
		if r := solve(t, rtscedcases.Small(data.Real, seed), forgetful); r != nil {
			if err := Check(r, mended); err != nil && strings.Contains(err.Error(), "flow by the factors") {
				refused++
			}
		}
	}
	if refused == 0 {
		t.Error("none was refused")
	}
}
