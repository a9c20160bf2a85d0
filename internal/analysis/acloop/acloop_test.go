package acloop

import (
	"context"
	"errors"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

func solve(ctx context.Context, system *referencemodel.System) (*referencemodel.Result, error) {
	return scuc.Solve(ctx, system, scuc.Options{})
}

// triangle has line 2 at its DC limit in periods 4 and 5.
func triangle(t *testing.T) *referencemodel.System {
	t.Helper()
	const folder = "../../../testcases/three-bus/"
	c, err := open.Read(open.Request{Paths: []string{folder + "three_bus.m"}, Profile: folder + "load.csv"})
	if err != nil {
		t.Fatal(err)
	}
	return c.System()
}

func run(t *testing.T, system *referencemodel.System, solver Solver) *referencemodel.Result {
	t.Helper()
	result, err := Run(t.Context(), system, solver, Options{Threads: 2})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func expectWarning(t *testing.T, result *referencemodel.Result, want string) {
	t.Helper()
	if all := strings.Join(result.Warnings, "\n"); !strings.Contains(all, want) {
		t.Errorf("no warning has %q:\n%s", want, all)
	}
}

func TestOnlyOverloadedPeriodsAreTightened(t *testing.T) {
	system := triangle(t)
	result := run(t, system, solve)
	for period, flow := range result.AC.Periods {
		apparent, congested := max(cmplx.Abs(flow.From[1]), cmplx.Abs(flow.To[1])), period == 3 || period == 4
		if apparent > 140 || congested && apparent < 138 || congested != (flow.Limits[1] < 140) {
			t.Errorf("period %d: %g MVA under a DC limit of %g", period+1, apparent, flow.Limits[1])
		}
	}
	if result.Objective <= result.AC.DCObjective || len(result.Warnings) > 0 {
		t.Errorf("cost %g after %g, warnings %q", result.Objective, result.AC.DCObjective, result.Warnings)
	}
	if !slices.Equal(system.Lines[1].Limit, referencemodel.Series{140}) {
		t.Errorf("the caller's limit became %v", system.Lines[1].Limit)
	}
}

func TestAHopelessLineDoesNotBlockTheOthers(t *testing.T) {
	system := triangle(t)
	// A spur rated 5 MVA feeds 4.5 MW and 3 MVAr.
	system.Buses = append(system.Buses, referencemodel.Bus{Name: "End", Load: referencemodel.Series{4.5}})
	system.Lines = append(system.Lines, referencemodel.Line{Name: "spur", To: 3, Susceptance: 1000, Limit: referencemodel.Series{5}})
	system.AC.Buses = append(system.AC.Buses, referencemodel.ACBus{ReactiveLoad: referencemodel.Series{3}, VoltageLimits: referencemodel.Range{Max: 1}})
	system.AC.Lines = append(system.AC.Lines, referencemodel.ACLine{Reactance: 0.1, Ratio: 1})
	result := run(t, system, solve)
	for period, flow := range result.AC.Periods {
		if !slices.Equal(flow.Overloaded, []int{3}) {
			t.Errorf("period %d: the lines %v are overloaded", period+1, flow.Overloaded)
		}
	}
	expectWarning(t, result, "lines stay overloaded (6 in all), at worst line spur")
	expectWarning(t, result, "no schedule was found that relieves them")
	expectWarning(t, result, "voltages are outside their limits (6 in all), at worst End at 1.03")
}

func TestALaterFailureKeepsTheLastSchedule(t *testing.T) {
	calls := 0
	result := run(t, triangle(t), func(ctx context.Context, system *referencemodel.System) (*referencemodel.Result, error) {
		if calls++; calls > 1 {
			return nil, errors.New("out of time")
		}
		return solve(ctx, system)
	})
	if result.AC.Rounds != 1 || result.Objective != result.AC.DCObjective {
		t.Errorf("%d rounds, cost %g", result.AC.Rounds, result.Objective)
	}
	expectWarning(t, result, "the next solve did not finish: out of time")
}

func TestUnitsBeyondTheirLimitsAreReported(t *testing.T) {
	system := triangle(t)
	system.AC.Units[0].ReactiveLimits.Max = 20
	system.Buses[2].Load, system.Lines[1].Limit = referencemodel.Series{300}, nil // all of the first unit's capacity
	result := run(t, system, solve)
	expectWarning(t, result, "reactive power beyond the units' limits (6 in all), at worst Bus1")
	expectWarning(t, result, "the losses take a slack bus beyond its units' limits (6 in all), at worst Bus1")
}
