package ucjl

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// example returns our three-bus case, after replacing each old text by the new one that follows it.
func example(t testing.TB, changes ...string) string {
	t.Helper()
	raw, err := os.ReadFile("../../../testcases/unitcommitment-jl/calm.json")
	if err != nil {
		t.Fatal(err)
	}
	text := string(raw)
	for change := range slices.Chunk(changes, 2) {
		if !strings.Contains(text, change[0]) {
			t.Fatalf("the example has no %s", change[0])
		}
		text = strings.Replace(text, change[0], change[1], 1)
	}
	return text
}

func read(texts ...string) (*rm.Case, error) {
	var files []*textfile.File
	for i, text := range texts {
		file, err := textfile.Decode(fmt.Sprintf("s%d.json", i+1), []byte(text))
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return Read(files...)
}

func mustRead(t *testing.T, texts ...string) *rm.Case {
	t.Helper()
	c, err := read(texts...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func expect[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func TestRead(t *testing.T) {
	c := mustRead(t, example(t))
	s := c.System()
	expect(t, "warnings", c.Warnings, nil)
	expect(t, "first bus", s.Buses[0].Reference && !s.Buses[2].Reference, true)
	expect(t, "curtailment", s.Buses[2].Shortage, rm.Slack{Penalty: rm.Series{1000}, Limit: rm.Series{60, 140, 185}})
	expect(t, "units", s.Units, []rm.Unit{{
		Name: "coal", Curves: []rm.Curve{{Base: 400, Points: []rm.Point{{Power: 20}, {Power: 200, Value: 3600}}}},
		RampUp: 80, RampDown: 70, StartupRamp: 1e6, ShutdownRamp: 1e6, MinUp: 4, MinDown: 2,
		Startups: []rm.Startup{{Delay: 1}}, Commitment: []rm.Commitment{rm.On},
		Initial: rm.InitialState{On: true, Output: 80, Periods: 3, Hold: 1},
	}, {
		Name: "gas", Bus: 2, Curves: []rm.Curve{{Base: 500, Points: []rm.Point{{Power: 10}, {Power: 50, Value: 2000}, {Power: 100, Value: 5000}}}},
		RampUp: 1e6, RampDown: 1e6, StartupRamp: 40, ShutdownRamp: 45, MinUp: 1, MinDown: 1,
		Startups: []rm.Startup{{Delay: 1, Cost: 200}, {Delay: 6, Cost: 700}}, Commitment: []rm.Commitment{rm.Off, rm.Free, rm.Free},
		Initial: rm.InitialState{Periods: 2},
	}})
	expect(t, "wind", s.Renewables, []rm.Renewable{{Name: "wind", Bus: 2, Min: rm.Series{0}, Max: rm.Series{0, 10, 10}, Cost: rm.Series{0}}})
	overflow := rm.Slack{Penalty: rm.Series{5000}}
	expect(t, "lines", s.Lines[:2], []rm.Line{
		{Name: "direct", To: 2, Susceptance: 10, Limit: rm.Series{90}, EmergencyLimit: rm.Series{100}, Overflow: overflow},
		{Name: "upper", To: 1, Susceptance: 10, Overflow: overflow},
	})
	expect(t, "outages", s.Outages, []rm.Outage{{Name: "loss of upper", Line: 1}})
	expect(t, "loads", s.Loads, []rm.FlexibleLoad{{Name: "smelter", Bus: 1, Benefits: [][]rm.Point{{{}, {Power: 10, Value: 300}}}}})
	zero, one := rm.Series{0}, rm.Series{1}
	expect(t, "storage", s.Storage, []rm.Storage{{
		Name: "battery", Bus: 2, Exclusive: []bool{true}, Hours: 1, Loss: zero, MinLevel: zero, MaxLevel: rm.Series{20}, Capacity: 20,
		Charge:    rm.StorageFlow{Min: zero, Max: rm.Series{25}, Cost: one, Efficiency: one},
		Discharge: rm.StorageFlow{Min: zero, Max: rm.Series{30}, Cost: one, Efficiency: one},
	}})
	expect(t, "reserves", s.Reserves, []rm.Reserve{{
		Name: "spinning", Measure: rm.HeadroomShare, Units: []int{0}, Requirement: rm.Series{20}, Slack: rm.Slack{Penalty: rm.Series{300}},
	}})
}

func TestOnlyTimesAreScaledToTheStep(t *testing.T) {
	s := mustRead(t, example(t, `"Time horizon (h)": 3`, `"Time horizon (min)": 45, "Time step (min)": 15`)).System()
	coal := s.Units[0]
	expect(t, "times", []int{s.Periods, coal.MinUp, coal.Initial.Hold, s.Units[1].Startups[1].Delay}, []int{3, 16, 4, 24})
	expect(t, "amounts", []float64{s.PeriodHours, s.Storage[0].Hours, coal.RampUp, coal.Curves[0].Base}, []float64{0.25, 0.25, 80, 400})
}

func TestShortfallPenalty(t *testing.T) {
	for penalty, allowed := range map[string]bool{"-1": false, "null": false, "0": true} {
		s := mustRead(t, example(t, ": 300", ": "+penalty)).System()
		expect(t, penalty, s.Reserves[0].Slack.Allowed(), allowed)
	}
}

func TestReserveOfVersion02(t *testing.T) {
	for version, units := range map[string][]int{``: {0, 1}, `"Version": "0.2.2",`: {0}} {
		s := mustRead(t, example(t, `"Version": "0.4",`, version, `"Time horizon (h)"`, `"Time (h)"`,
			`"Reserve eligibility": ["spinning"]`, `"Provides spinning reserves?": true`,
			`"spinning": {"Type": "spinning", "Amount (MW)": 20, "Shortfall penalty ($/MW)": 300}`, `"Spinning (MW)": 20`)).System()
		expect(t, version, s.Reserves, []rm.Reserve{{Name: "r1", Measure: rm.HeadroomShare, Units: units, Requirement: rm.Series{20}}})
	}
}

func TestRepairsAreMadeAndAnnounced(t *testing.T) {
	c := mustRead(t, example(t, `2500, 5500]`, `2500, 4000]`, `[1, 6]`, `[1, 1]`, `[200, 700]`, `[200, 100]`, `(MW)": 40`, `(MW)": 5`))
	gas := c.System().Units[1]
	expect(t, "last point", gas.Curves[0].Points[2], rm.Point{Power: 100, Value: 4500})
	expect(t, "starts", gas.Startups[1], rm.Startup{Delay: 2, Cost: 200})
	expect(t, "start-up limit", gas.StartupRamp, 10)
	expect(t, "warnings", len(c.Warnings), 4)
}

func TestErrors(t *testing.T) {
	for _, test := range []struct{ old, new, want string }{
		{`"Bus": "north"`, `"Bus": "nort"`, `s1.json:10:14: Generators > coal > Bus: "nort" is not in "Buses"; did you mean north?`},
		{`"0.4"`, `"0.5"`, `expected a version up to "0.4"`},
		{`(h)": 3,`, `(h)": 3, "Time step (min)": 7,`, `expected a divisor of 60`},
		{`(h)": 3,`, `(h)": 1e9,`, `expected a whole number from 1 to 20000`},
		{`140, 185]`, `140]`, `one for each of the 3 time steps; found a list of 2`},
		{`(h)": -2`, `(h)": 0`, `expected the hours on as a positive number`},
		{`(h)": -2`, `(h)": -2.5`, `-2.5 hours is not a whole number of time steps`},
		{`"Initial power (MW)": 0`, `"Initial power (MW)": 9`, `says that the unit is off`},
		{`[400, 4000]`, `[400]`, `expected a cost for each of the 2 points`},
		{`[10, 50, 100]`, `[10, 50, [100, 40, 100]]`, `point 3, 40, is not above the one before in time step 2`},
		{`"Must run?": true`, `"Must run?": true, "Commitment status": false`, `against "Must run?"`},
		{`"Target bus": "city"`, `"Target bus": "north"`, `the line starts at this bus too`},
		{`["spinning"]`, `["other"]`, `"other" is not in "Reserves"`},
		{`(MWh)": 20`, `(MWh)": 20, "Charge efficiency": 90`, `expected a fraction up to 1`},
		{`(MWh)": 20`, `(MWh)": 20, "Minimum level (MWh)": 30`, `20 in time step 1 is below "Minimum level (MWh)", 30`},
		// What is not modelled is refused by name.
		{`"Type": "spinning"`, `"Type": "regulation"`, `does not model "regulation" reserves`},
		{`["upper"]`, `["upper", "lower"]`, `does not model the loss of several lines`},
		{`"Affected lines": ["upper"]`, `"Affected generators": ["gas"]`, `does not model the loss of a generator`},
		{`"Must run?": true`, `"Maximum daily starts": 1`, `Maximum daily starts: eca does not model`},
		{`"Buses"`, `"Interfaces": {"i": {}}, "Buses"`, `Interfaces: eca does not model`},
	} {
		if _, err := read(example(t, test.old, test.new)); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s:\n got %v\nwant %s", test.new, err, test.want)
		}
	}
}

func TestScenariosShareTheFirstOnesUnits(t *testing.T) {
	const gasFirst = `{"Parameters": {"Version": "0.4", "Time horizon (h)": 3}, "Buses": {"b": {"Load (MW)": 5}},
	"Reserves": {"r": {"Type": "spinning", "Amount (MW)": 1}}, "Generators": {
	"gas": {"Bus": "b", "Production cost curve (MW)": [1], "Production cost curve ($)": [1],
		"Initial status (h)": -2, "Initial power (MW)": 0, "Reserve eligibility": ["r"]},
	"coal": {"Bus": "b", "Production cost curve (MW)": [2], "Production cost curve ($)": [2],
		"Initial status (h)": 3, "Initial power (MW)": 80}}}`
	c := mustRead(t, example(t), gasFirst)
	second := c.Scenarios[1]
	expect(t, "names", []string{c.Scenarios[0].Name, second.Name, second.System.Units[0].Name}, []string{"calm", "s2", "coal"})
	expect(t, "probabilities", []float64{c.Scenarios[0].Probability, second.Probability}, []float64{0.75, 0.25})
	expect(t, "eligible", second.System.Reserves[0].Units, []int{1})
	expect(t, "curve", second.System.Units[0].Curves, []rm.Curve{{Base: 400, Points: []rm.Point{{Power: 2}}}})
	expect(t, "warnings", len(c.Warnings), 2)

	for want, other := range map[string]string{
		"has no such thermal unit":  example(t, `"gas"`, `"oil"`),
		"the initial state differs": example(t, `(h)": -2`, `(h)": 2`),
		"has 3 steps of 30 minutes": example(t, `(h)": 3,`, `(min)": 90, "Time step (min)": 30,`),
	} {
		if _, err := read(example(t), other); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// FuzzRead checks that nothing panics, and that what is accepted can be written.
func FuzzRead(f *testing.F) {
	first := example(f)
	f.Add(first)
	f.Fuzz(func(t *testing.T, text string) {
		_, _ = read(first, text)
		if c, err := read(text); err == nil {
			var out strings.Builder
			if _, err := Write(&out, c.Scenarios[0]); err != nil && !strings.Contains(err.Error(), "unsupported value") { // sums can overflow
				t.Error(err)
			}
		}
	})
}
