package ucjl

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
	rm "github.com/eca-solver/eca/referencemodel"
)

// rewrite writes a system and reads it back.
func rewrite(t *testing.T, s *rm.System) (again *rm.System, lost []string) {
	t.Helper()
	var out strings.Builder
	lost, err := Write(&out, rm.Certain(s)[0])
	if err != nil {
		t.Fatal(err)
	}
	return mustRead(t, out.String()).System(), lost
}

func checkRoundTrip(t *testing.T, text string) {
	want := mustRead(t, text).System()
	got, lost := rewrite(t, want)
	// The first category applies whatever its delay.
	for g := range want.Units {
		want.Units[g].Startups[0].Delay = got.Units[g].Startups[0].Delay
	}
	byPeriod := cmp.Transformer("byPeriod", func(s rm.Series) (values []float64) {
		for t := 0; t < want.Periods && len(s) > 0; t++ {
			values = append(values, s.At(t))
		}
		return values
	})
	if diff := cmp.Diff(want, got, byPeriod, cmpopts.EquateApprox(1e-12, 0)); diff != "" || len(lost) > 0 {
		t.Errorf("lost %q\n%s", lost, diff)
	}
}

func TestRoundTrip(t *testing.T) {
	checkRoundTrip(t, example(t))
	checkRoundTrip(t, example(t, `"Time horizon (h)": 3`, `"Time horizon (min)": 15, "Time step (min)": 5`,
		`[10, 50, 100]`, `[10, 50, [100, 90, 80]]`, `"Demand (MW)": 10`, `"Demand (MW)": [1, 0, 3]`,
		`(MWh)": 20`, `(MWh)": 20, "Last period minimum level (MWh)": 4, "Loss factor": 0.1, "Charge efficiency": 0.9`))
}

func TestRoundTripOfPublishedCase(t *testing.T) {
	file, err := textfile.Read(sharedcases.Path(t, "ucjl", "benchmark", "case30_2017-01-01.json.gz"))
	if err != nil {
		t.Fatal(err)
	}
	checkRoundTrip(t, file.Text)
}

func TestWriteSaysWhatIsLost(t *testing.T) {
	for want, change := range map[string]func(*rm.System){
		"the length of a period":   func(s *rm.System) { s.PeriodHours = 2 },
		"the power balance":        func(s *rm.System) { s.Buses[1].Shortage = rm.Slack{} },
		"every bus can shed":       func(s *rm.System) { s.Buses[1].Shortage.Penalty = rm.Series{7} },
		"power can no longer":      func(s *rm.System) { s.Buses[1].Surplus.Penalty = rm.Series{7} },
		"limits on voltage angles": func(s *rm.System) { s.AngleLimit = 3 },
		"lines with a":             func(s *rm.System) { s.Lines[1].Controllable = true },
		"phase shifts":             func(s *rm.System) { s.Lines[1].Shift = 0.1 },
		"limits on angle diff":     func(s *rm.System) { s.Lines[1].AngleSpread = &rm.Range{Max: 1} },
		"line limits are no":       func(s *rm.System) { s.Lines[0].Overflow = rm.Slack{} },
		"ramp limits are copied":   func(s *rm.System) { s.RampRule = rm.RampAboveMinimum },
		"start-up limits":          func(s *rm.System) { s.Units[1].StartupRamp = 1 },
		"cost curves that are not": func(s *rm.System) { s.Units[1].Curves[0].Points[1].Value = 4000 },
		"a reserve shortfall":      func(s *rm.System) { s.Reserves[0].Slack.Limit = rm.Series{1} },
		"the least demand":         func(s *rm.System) { s.Loads[0].Benefits[0][0].Power = 2 },
		"ramp limits of storage":   func(s *rm.System) { s.Storage[0].Charge.Ramp = &rm.Range{Min: -1, Max: 1} },
		"the level of storage":     func(s *rm.System) { s.Storage[0].Hours = 3 },
	} {
		s := mustRead(t, example(t)).System()
		change(s)
		if _, lost := rewrite(t, s); len(lost) != 1 || !strings.HasPrefix(lost[0], want) {
			t.Errorf("got %q, want one that starts with %q", lost, want)
		}
	}
}

func TestExactRestatements(t *testing.T) {
	s := mustRead(t, example(t)).System()
	s.Loads[0].Benefits[0] = append(s.Loads[0].Benefits[0], rm.Point{Power: 14, Value: 340})
	s.Units[1].Curves = slices.Repeat(s.Units[1].Curves, s.Periods)
	s.Units[1].Curves[1].Points = []rm.Point{{Power: 10}, {Power: 30, Value: 100}}
	s.Renewables[0].Name = "gas"
	s.Buses[0].Reference, s.Buses[2].Reference = false, true

	got, lost := rewrite(t, s)
	expect(t, "lost", lost, nil)
	expect(t, "second segment", got.Loads[1].Benefits, [][]rm.Point{{{}, {Power: 4, Value: 40}}})
	expect(t, "shorter curve", got.Units[1].Curves[1].Points, []rm.Point{{Power: 10}, {Power: 20, Value: 50}, {Power: 30, Value: 100}})
	expect(t, "names", []string{got.Renewables[0].Name, got.Buses[0].Name, got.Buses[got.Units[0].Bus].Name}, []string{"gas-2", "city", "north"})
}
