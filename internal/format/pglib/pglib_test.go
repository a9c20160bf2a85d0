package pglib

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
	rm "github.com/eca-solver/eca/referencemodel"
)

func example(t testing.TB) string {
	t.Helper()
	text, err := os.ReadFile("../../../testcases/pglib-uc/four-hours.json")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func read(text string) (*rm.Case, error) {
	file, err := textfile.Decode("a.json", []byte(text))
	if err != nil {
		return nil, err
	}
	return Read(file)
}

func mustRead(t *testing.T, text string) *rm.System {
	t.Helper()
	c, err := read(text)
	if err != nil || len(c.Warnings) > 0 {
		t.Fatalf("error %v, case %+v", err, c)
	}
	return c.System()
}

func TestRead(t *testing.T) {
	want := &rm.System{
		Periods: 4, PeriodHours: 1, RampRule: rm.RampAboveMinimum,
		Buses: []rm.Bus{{Name: "system", Reference: true, Load: rm.Series{160, 250, 170, 245}}},
		Units: []rm.Unit{{
			Name: "nuclear", Curves: []rm.Curve{{Base: 1000, Points: []rm.Point{{Power: 100}}}},
			RampUp: 100, RampDown: 100, StartupRamp: 100, ShutdownRamp: 100, MinUp: 24, MinDown: 24,
			Startups: []rm.Startup{{Delay: 24, Cost: 9000}}, Commitment: []rm.Commitment{rm.On},
			Initial: rm.InitialState{On: true, Output: 100, Periods: 500},
		}, {
			Name: "coal", Curves: []rm.Curve{{Base: 800, Points: []rm.Point{{Power: 40}, {Power: 80, Value: 800}, {Power: 120, Value: 2000}}}},
			RampUp: 75, RampDown: 78, StartupRamp: 45, ShutdownRamp: 55, MinUp: 3, MinDown: 2,
			Startups: []rm.Startup{{Delay: 2, Cost: 1500}}, Initial: rm.InitialState{On: true, Output: 50, Periods: 1, Hold: 2},
		}, {
			Name: "peaker", Curves: []rm.Curve{{Base: 500, Points: []rm.Point{{Power: 10}, {Power: 60, Value: 2500}}}},
			RampUp: 60, RampDown: 60, StartupRamp: 60, ShutdownRamp: 60, MinUp: 1, MinDown: 1,
			Startups: []rm.Startup{{Delay: 1, Cost: 100}, {Delay: 3, Cost: 400}}, Initial: rm.InitialState{Periods: 5},
		}},
		Renewables: []rm.Renewable{{Name: "wind", Min: rm.Series{0, 0, 5, 0}, Max: rm.Series{10, 0, 20, 10}}},
		Reserves:   []rm.Reserve{{Name: "spinning", Measure: rm.Headroom, Units: []int{0, 1, 2}, Requirement: rm.Series{10, 10, 10, 10}}},
	}
	if diff := cmp.Diff(want, mustRead(t, example(t))); diff != "" {
		t.Error(diff)
	}
}

func TestFaults(t *testing.T) {
	for _, test := range []struct{ old, new, want string }{
		{`170, 245]`, `170]`, `a.json:3:13: demand: expected one number for each of the 4 time_periods, found 3`},
		{`"time_periods": 4`, `"time_periods": 1e9`, `time_periods: expected a whole number from 1 to 20000, found 1e9`},
		{`"ramp_up_limit": 75`, `"ramp_up_limt": 75`, `coal: "ramp_up_limit" is missing; is "ramp_up_limt" meant for it?`},
		{`"ramp_up_limit": 75`, `"ramp_up_limit": -1`, `coal > ramp_up_limit: expected 0 or more, found -1`},
		{`"power_output_maximum": 120`, `"power_output_maximum": 130`, `this is 130, but piecewise_production ends at 120 MW`},
		{`"mw": 80`, `"mw": 30`, `mw 30 does not follow mw 40`},
		{`"lag": 3`, `"lag": 1`, `lag 1 does not follow lag 1`},
		{`"cost": 400`, `"cost": 50`, `cost 50 is below that of the hotter start, 100`},
		{`[{"mw": 100, "cost": 1000}]`, `[]`, `expected 1 to 1001 points, found 0`},
		{`[0, 0, 5, 0]`, `[0, 1, 5, 0]`, `1 in period 2 is above power_output_maximum, 0`},
		{`"peaker"`, `"coal"`, `coal: this key is also on line 15`},
		// Warnings.
		{`"cost": 1600`, `"cost": 2500`, `this curve is not convex`},
		{`"reserves"`, `"reserve"`, `reserve: this key is unknown and is ignored; did you mean`},
		{`"power_output_t0": 0`, `"power_output_t0": 7`, `7 is ignored, as unit_on_t0 is 0`},
	} {
		c, err := read(strings.Replace(example(t), test.old, test.new, 1))
		var got string
		if err != nil {
			got = err.Error()
		} else {
			got = strings.Join(c.Warnings, "\n")
		}
		if !strings.Contains(got, test.want) {
			t.Errorf("%s:\n got %s\nwant %s", test.new, got, test.want)
		}
	}
}

func write(t *testing.T, s *rm.System) (text string, lost []string) {
	t.Helper()
	var out strings.Builder
	lost, err := Write(&out, s)
	if err != nil {
		t.Fatal(err)
	}
	return out.String(), lost
}

func checkRoundTrip(t *testing.T, original string) {
	want := mustRead(t, original)
	text, lost := write(t, want)
	near := cmp.Comparer(same)
	if diff := cmp.Diff(want, mustRead(t, text), near); diff != "" || len(lost) > 0 {
		t.Errorf("lost %q\n%s", lost, diff)
	}
}

func TestRoundTrip(t *testing.T) { checkRoundTrip(t, example(t)) }

func TestRoundTripOfPublishedCase(t *testing.T) {
	file, err := textfile.Read(sharedcases.Path(t, "pglib-uc", "rts_gmlc", "2020-01-27.json.gz"))
	if err != nil {
		t.Fatal(err)
	}
	checkRoundTrip(t, file.Text)
}

func TestWriteSaysWhatIsLost(t *testing.T) {
	for want, change := range map[string]func(*rm.System){
		"the network":             func(s *rm.System) { s.Buses = append(s.Buses, rm.Bus{Name: "far"}) },
		"the length of a period":  func(s *rm.System) { s.PeriodHours = 0.5 },
		"penalties for unserved":  func(s *rm.System) { s.Buses[0].Shortage.Penalty = rm.Series{1} },
		"price-sensitive":         func(s *rm.System) { s.Loads = []rm.FlexibleLoad{{Name: "l"}} },
		"storage is left out (s)": func(s *rm.System) { s.Storage = []rm.Storage{{Name: "s"}} },
		"the weights":             func(s *rm.System) { s.DispatchWeights = rm.Series{0} },
		"ramp limits":             func(s *rm.System) { s.RampRule = rm.RampECA },
		"shut-down costs are left out (coal and 1 more)": func(s *rm.System) { s.Units[1].ShutdownCost, s.Units[2].ShutdownCost = 1, 1 },
		"how long":                func(s *rm.System) { s.Units[1].Initial.Hold = 1 },
		"fixed commitments":       func(s *rm.System) { s.Units[1].Commitment = []rm.Commitment{rm.Off} },
		"output below 0":          func(s *rm.System) { s.Units[2].Curves[0].Points[0].Power = -10 },
		"the costs of renewables": func(s *rm.System) { s.Renewables[0].Cost = rm.Series{3} },
		"reserves other than":     func(s *rm.System) { s.Reserves[0].Measure = rm.Lowest },
		"reserves that count":     func(s *rm.System) { s.Reserves = append(s.Reserves, s.Reserves[0]) },
		"limits on which units":   func(s *rm.System) { s.Reserves[0].Units = []int{1} },
		"penalties for a reserve": func(s *rm.System) { s.Reserves[0].Slack.Penalty = rm.Series{5} },
		"limits and costs that vary": func(s *rm.System) {
			s.Units[2].Curves = slices.Repeat(s.Units[2].Curves, s.Periods)
			s.Units[2].Curves[3].Base++
		},
	} {
		s := mustRead(t, example(t))
		change(s)
		text, lost := write(t, s)
		if len(lost) != 1 || !strings.HasPrefix(lost[0], want) {
			t.Errorf("got %q, want one that starts with %q", lost, want)
		}
		mustRead(t, text)
	}
}

func TestReserveOnAvailableOutputBecomesHeadroom(t *testing.T) {
	s := mustRead(t, example(t))
	s.Reserves[0].Measure, s.Reserves[0].OtherSupply, s.Reserves[0].Requirement = rm.Available, true, rm.Series{250}
	text, lost := write(t, s)
	if got := mustRead(t, text).Reserves[0].Requirement; len(lost) > 0 || !slices.Equal(got, rm.Series{90, 0, 80, 5}) {
		t.Errorf("requirement %v, lost %q", got, lost)
	}
}

// FuzzRead checks that nothing panics, and that what is accepted can be written.
func FuzzRead(f *testing.F) {
	f.Add(example(f))
	f.Fuzz(func(t *testing.T, text string) {
		if c, err := read(text); err == nil {
			var out strings.Builder
			if _, err := Write(&out, c.System()); err != nil && !strings.Contains(err.Error(), "unsupported value") { // sums can overflow
				t.Error(err)
			}
		}
	})
}
