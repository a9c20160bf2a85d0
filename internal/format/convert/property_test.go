package convert

import (
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	rm "github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// Any system can be written and read back, and the optimum moves only when a loss is reported. A first conversion
// nearly always loses something, so each is followed by a second.
func TestNothingIsLostInSilence(t *testing.T) {
	seeds := uint64(12)
	if os.Getenv("ECA_LARGE_CASES") != "" {
		seeds = 150
	}
	targets, tried, compared := []Target{Matpower, UCJL, PGLib, Dat, Egret}, 0, 0
	// These losses cannot matter where neither side pays a penalty.
	ofPenalties := regexp.MustCompile(`(?m)^(penalties for|any bus can shed|power can no longer|unserved load is|.* no longer hard).*\n?`)
	step := func(t *testing.T, c *rm.Case, before *rm.Result, target Target) (*rm.Case, *rm.Result) {
		source := c
		c, lost := through(t, c, target)
		after := solved(t, c)
		unpenalised := func(r *rm.Result) bool { return r.Status == rm.Optimal && !usesSlack(r) }
		if lost == "" || strings.TrimSpace(ofPenalties.ReplaceAllString(lost, "")) == "" && unpenalised(before) && unpenalised(after) {
			compared++
			if before.Status != after.Status || math.Abs(before.Objective-after.Objective) > 1e-6*max(1, math.Abs(before.Objective)) {
				t.Errorf("to %s: %s at %g became %s at %g\n%s", target, before.Status, before.Objective, after.Status, after.Objective,
					randomsystem.Describe(source.Scenarios))
			}
		}
		return c, after
	}
	for seed := range seeds {
		t.Run(strconv.FormatUint(seed, 10), func(t *testing.T) {
			tried++
			source := &rm.Case{Scenarios: randomsystem.Generate(seed, randomsystem.Size{Periods: 4, Units: 3, Buses: 3, Services: seed%2 == 1})}
			original := solved(t, source)
			for _, first := range targets {
				c, result := step(t, source, original, first)
				for _, second := range targets {
					step(t, c, result, second)
				}
			}
		})
	}
	if compared < 2*tried {
		t.Errorf("only %d conversions could be compared", compared)
	}
}

func solved(t *testing.T, c *rm.Case) *rm.Result {
	t.Helper()
	result, err := scuc.SolveScenarios(t.Context(), c.Scenarios, scuc.Options{Gap: new(0.0)})
	if err != nil {
		t.Fatalf("%v\n%s", err, randomsystem.Describe(c.Scenarios))
	}
	return result
}

// usesSlack also sees a slack that is free.
func usesSlack(r *rm.Result) bool {
	var slacks [][]float64
	for _, bus := range r.Scenarios[0].Buses {
		slacks = append(slacks, bus.Shortage, bus.Surplus)
	}
	for _, line := range r.Scenarios[0].Lines {
		slacks = append(slacks, line.Overflow)
	}
	for _, reserve := range r.Scenarios[0].Reserves {
		slacks = append(slacks, reserve.Shortfall, reserve.Excess)
	}
	for _, requirement := range r.Scenarios[0].Requirements {
		slacks = append(slacks, requirement.Shortfall)
	}
	return slices.ContainsFunc(slices.Concat(slacks...), func(x float64) bool { return x > 1e-9 })
}
