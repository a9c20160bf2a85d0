package formulation_test

import (
	"math"
	"testing"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
	rm "github.com/eca-solver/eca/referencemodel"
)

func relaxation(t *testing.T, system *rm.System) float64 {
	t.Helper()
	problem, err := formulation.Prepare(rm.Certain(system), system.Periods, formulation.ShiftFactors)
	if err != nil {
		t.Fatal(err)
	}
	solution, err := highs.Solve(t.Context(), problem.Build(problem.Fleet.Domain(), formulation.Style{}).Model, highs.Options{Relax: true})
	if err != nil {
		t.Fatal(err)
	}
	return solution.Objective
}

// The unit can reach only 20, 40 and 60 MW in its first three hours, which saves 120 MWh at 100 − 10 $ for a start of
// 1,000 $. A formulation with big-M ramps would let a fraction of a start do the same.
func TestTheRelaxationOfOneSlowUnitIsExact(t *testing.T) {
	system := &rm.System{
		Periods: 3, PeriodHours: 1,
		Buses: []rm.Bus{{Load: rm.Series{200}, Shortage: rm.Slack{Penalty: rm.Series{100}}}},
		Units: []rm.Unit{{
			Curves: []rm.Curve{{Base: 100, Points: []rm.Point{{Power: 10}, {Power: 100, Value: 900}}}},
			RampUp: 20, RampDown: 20, StartupRamp: 20, ShutdownRamp: 20, MinUp: 3, MinDown: 3,
			Startups: []rm.Startup{{Cost: 1000}}, Initial: rm.InitialState{Periods: 5},
		}},
	}
	if got, want := relaxation(t, system), 600*100-120*90+1000.0; math.Abs(got-want) > 1e-6 {
		t.Errorf("got %g, want %g", got, want)
	}
}

func TestTheRelaxationIsAtLeastAsTightAsEgrets(t *testing.T) {
	for _, c := range []struct {
		file           string
		egret, optimum float64
	}{
		{"test_case_1.json.gz", 4194720.23424, 4201915.01732},
		{"test_case_3.json.gz", 5988496.92621, 5999272.36112},
	} {
		read, err := open.Read(open.Request{Paths: []string{sharedcases.Path(t, "pglib-uc", "egret", c.file)}})
		if err != nil {
			t.Fatal(err)
		}
		if got := relaxation(t, read.System()); got < c.egret-0.01 || got > c.optimum {
			t.Errorf("%s: got %.5f, want from %.5f to %.5f", c.file, got, c.egret, c.optimum)
		}
	}
}
