package refdat

import (
	"bytes"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/eca-solver/eca/internal/testkit/sharedcases"
	"github.com/eca-solver/eca/referencemodel"
)

// checkRoundTrip writes the data and reads it back, and wants the same valid system under both models.
func checkRoundTrip(t *testing.T, d *Data) {
	t.Helper()
	var text bytes.Buffer
	if err := d.Write(&text); err != nil {
		t.Fatal(err)
	}
	for _, model := range []referencemodel.Model{referencemodel.Legacy, referencemodel.Documented} {
		options := Options{ReadOptions: referencemodel.ReadOptions{Model: model}}
		want, err := d.Case(options)
		if err != nil {
			t.Fatal(err)
		}
		if err := want.System().Validate(); err != nil {
			t.Fatal(err)
		}
		got, err := readText(text.String(), options)
		if err != nil {
			t.Fatalf("%v\n%s", err, &text)
		}
		if diff := cmp.Diff(want.System(), got.System(), cmpopts.EquateEmpty(), cmpopts.EquateApprox(1e-11, 1e-11)); diff != "" {
			t.Errorf("%s model: %s", model, diff)
		}
	}
}

func TestSharedFilesSurviveWriting(t *testing.T) {
	for _, pattern := range []string{"pyomo/*/R*.dat", "prescient-dat/[fw]*.dat", "prescient-dat/*0710.dat", "ames-v4/*/*/*/R*.dat"} {
		paths, _ := filepath.Glob(sharedcases.Path(t, pattern))
		if len(paths) == 0 {
			t.Errorf("nothing matches %s", pattern)
		}
		for _, path := range paths {
			if strings.Contains(path, "rejected-initial-output") {
				continue
			}
			files, err := ReadFiles(path)
			if err != nil {
				t.Fatal(err)
			}
			input, err := Load(Options{}, files...)
			if err != nil {
				t.Fatal(err)
			}
			checkRoundTrip(t, input.Scenarios[0].Data)
		}
	}
}

func TestBuiltDataSurvivesWriting(t *testing.T) {
	d := New(2)
	d.PeriodHours, d.StorageFlag, d.NDGFlag, d.Reserve = 2, FlagOn, FlagOn, []float64{1e-7, 3}
	d.Buses = []Bus{{Name: "7", Demand: []float64{-1.5, 2}}, {Name: "set"}, {Name: `a "b"; #c`}, {Name: "True"}}
	d.Lines = []Line{{Name: "1", From: 0, To: 2, Limit: 5, Reactance: 0.1}}
	for _, name := range []string{"101_CT_1", "Süd's"} {
		u := d.AddUnit(name, 2)
		u.Min, u.Max, u.MinUp, u.InitialState, u.InitialOutput = 1, 9, 3, -2, 0
		u.RampUp, u.RampDown, u.StartupRamp, u.ShutdownRamp = 1, 2, 3, 4
	}
	d.Units[0].Blocks = []point{{Power: 4, Value: 30}, {Power: 9, Value: 30}}
	d.Units[1].CostPoints = []point{{Power: 1, Value: 3}, {Power: 9, Value: 30}}
	s := d.AddStorage("S", 1)
	s.Energy, s.Input, s.Output = 10, Flow{Max: 2, RampUp: 1}, Flow{Min: 1, Max: 3, RampDown: 1, Initial: 1.5}
	d.Renewables = []Renewable{{Name: "W", Max: []float64{1, 2}}}
	d.Zones = []Zone{{Name: "Z", Units: []int{1}, Reserve: []float64{0, 1}}}
	checkRoundTrip(t, d)

	d.Buses[0].Name = "007"
	if err := d.Write(new(bytes.Buffer)); err == nil {
		t.Error("a name that reads back as another was written")
	}
}

func TestBuiltDataIsChecked(t *testing.T) {
	d := New(1)
	d.Buses = []Bus{{Name: "B"}}
	d.AddUnit("G", 0)
	if _, err := d.Case(Options{}); err == nil || !strings.Contains(err.Error(), "PowerGeneratedT0[G] is missing") {
		t.Errorf("got %v", err)
	}
}
