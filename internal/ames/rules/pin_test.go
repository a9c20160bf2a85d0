package rules

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/market"
)

// twoUnits has a flat load that Base serves alone, but for hours 8 to 23, which need Peak too.
func twoUnits() *testcase.Case {
	var load [hours]float64
	for h := range load {
		if load[h] = 80; h >= 7 && h < 23 {
			load[h] = 150
		}
	}
	profile := testcase.Profile{{load}}
	return &testcase.Case{
		Version: testcase.V4, BaseS: 100, BaseV: 10, Days: 3, Buses: []string{"Town"}, LSEs: testcase.ZonalLSEs(1),
		Loads: testcase.LoadCase{Expected: profile, Actual: profile},
		Generators: []testcase.Generator{
			{Name: "Base", Max: 100, Linear: 10, InitialHours: 1, InitialOutput: 80},
			{Name: "Peak", Max: 100, Linear: 30, NoLoad: 100, HotStartCost: 5000, ColdStartCost: 5000, ShutdownCost: 10, InitialHours: 1, MinDown: 3},
		},
	}
}

func TestAPinCostsWhatItForces(t *testing.T) {
	// Left free, Peak stops in hour 24, which saves 100 $ of no-load cost for a stop of 10 $.
	for on, want := range map[bool]float64{true: 90, false: 0} {
		days, _ := simulate(t, twoUnits(), Options{Pins: []market.Pin{{Unit: "Peak", Day: 2, Hours: []int{24}, On: on}}})
		got := days[0].DayAhead
		if got.On[1][23] != on || days[0].RealTime.On[1][23] != on || math.Abs(got.Pins.Cost-want) > 1e-6 || math.Abs(got.Pins.Gap-want/got.Costs.Total()) > 1e-6 {
			t.Errorf("pinned on %v: on %v, %+v; want a cost of %g", on, got.On[1][23], got.Pins, want)
		}
		if days[1].DayAhead.Pins != nil {
			t.Error("day 3 has no pin")
		}
	}
}

func TestALookAheadSeesTomorrowsPin(t *testing.T) {
	c, pins := twoUnits(), []market.Pin{{Unit: "Peak", Day: 3, Hours: []int{1}, On: true}}
	m := start(t, c, Options{Pins: pins})
	_, err := m.Next(t.Context())
	if err == nil {
		_, err = m.Next(t.Context())
	}
	if !errors.Is(err, market.ErrInfeasible) || !strings.Contains(err.Error(), "with its pins") {
		t.Errorf("Peak stopped an hour before, and must rest for three: %v", err)
	}
	if days, _ := simulate(t, c, Options{Pins: pins, LookAhead: 1}); !days[0].DayAhead.On[1][23] {
		t.Error("Peak should stay on for its pin")
	}
}

func TestLateStops(t *testing.T) {
	cheapStart := twoUnits()
	cheapStart.Generators[1].HotStartCost = 800
	for name, c := range map[string]struct {
		system  *testcase.Case
		options Options
		want    market.LateStops
	}{
		"blind, and not on the last day": {twoUnits(), Options{}, market.LateStops{Count: 1, Unit: "Peak", Day: 2, Hour: 24, Saving: 90, Start: 5000}},
		"with a look-ahead":              {twoUnits(), Options{LookAhead: 12}, market.LateStops{}},
		"pinned":                         {twoUnits(), Options{Pins: []market.Pin{{Unit: "Peak", Day: 2, Hours: []int{24}}}}, market.LateStops{}},
		"with a cheap start":             {cheapStart, Options{}, market.LateStops{}},
	} {
		m := start(t, c.system, c.options)
		summary, err := run(t, m, t.TempDir(), nil)
		if err != nil {
			t.Fatal(err)
		}
		if warned := strings.Contains(strings.Join(summary.Warnings, "\n"), "--look-ahead"); m.LateStops != c.want || warned != (c.want.Count > 0) {
			t.Errorf("%s: got %+v and %q, want %+v", name, m.LateStops, summary.Warnings, c.want)
		}
	}
}
