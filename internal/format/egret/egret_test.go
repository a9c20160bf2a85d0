package egret

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
	rm "github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

const example = "../../../testcases/egret/two-hours.json"

func readPath(t *testing.T, path string) (*rm.Case, error) {
	t.Helper()
	file, err := textfile.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return Read(file, rm.ReadOptions{})
}

// edited reads the example with pairs of old and new text.
func edited(t *testing.T, pairs ...string) (*rm.Case, error) {
	t.Helper()
	content, err := os.ReadFile(example)
	if err != nil {
		t.Fatal(err)
	}
	for pair := range slices.Chunk(pairs, 2) {
		if !bytes.Contains(content, []byte(pair[0])) {
			t.Fatalf("the example lacks %s", pair[0])
		}
		content = bytes.Replace(content, []byte(pair[0]), []byte(pair[1]), 1)
	}
	return Read(&textfile.File{Name: "case.json", Text: string(content)}, rm.ReadOptions{})
}

func solved(t *testing.T, c *rm.Case) *rm.Result {
	t.Helper()
	result, err := scuc.Solve(t.Context(), c.System(), scuc.Options{Gap: new(1e-7)})
	if err != nil || result.Status != rm.Optimal {
		t.Fatalf("no optimum: %v", err)
	}
	return result
}

func written(t *testing.T, c *rm.Case) (again *rm.Case, lost []string) {
	t.Helper()
	var content strings.Builder
	lost, err := Write(&content, c.System())
	if err == nil {
		again, err = Read(&textfile.File{Name: "written.json", Text: content.String()}, rm.ReadOptions{})
	}
	if err != nil {
		t.Fatal(err)
	}
	return again, lost
}

// The slower of Egret's own cases are solved only with ECA_LARGE_CASES set. The small ones also go through the writer.
func TestOptimaAreThoseOfEgret(t *testing.T) {
	folder := sharedcases.Path(t, "egret")
	var expected map[string]struct{ Objective *float64 }
	if content, err := os.ReadFile(filepath.Join(folder, "expected.json")); err != nil || json.Unmarshal(content, &expected) != nil {
		t.Fatal("expected.json cannot be read")
	}
	slow := []string{"test_case_", "test_scuc_", "uc_1.", "uc_7", "tc.", "tc_2", "tc_7"}
	for name, want := range expected {
		t.Run(name, func(t *testing.T) {
			c, err := readPath(t, filepath.Join(folder, name))
			if err != nil && strings.Contains(err.Error(), "eca does not model fuel supplies") {
				return
			} else if err != nil {
				t.Fatal(err)
			}
			if want.Objective == nil || os.Getenv("ECA_LARGE_CASES") == "" && slices.ContainsFunc(slow, func(part string) bool { return strings.Contains(name, part) }) {
				return
			}
			check := func(what string, c *rm.Case) {
				if got := solved(t, c).Objective; math.Abs(got-*want.Objective) > 1e-6*math.Abs(*want.Objective) {
					t.Errorf("%s: the optimum is %.4f, but Egret's is %.4f", what, got, *want.Objective)
				}
			}
			if check("as read", c); strings.HasPrefix(name, "own/") {
				again, lost := written(t, c)
				if len(lost) > 0 && len(c.System().Loads) < 2 { // A bid at several buses keeps its shares by limits, which are lost.
					t.Errorf("lost: %q", lost)
				} else if len(lost) == 0 {
					check("as written", again)
				}
			}
		})
	}
}

func TestRTSGMLCHasPrescientsOptimum(t *testing.T) {
	c, err := readPath(t, sharedcases.Path(t, "rts-gmlc", "egret-2020-07-10.json.gz"))
	if err != nil || len(c.Warnings) > 0 {
		t.Fatal(err, c)
	}
	const best = 1934420.4
	if r, err := scuc.Solve(t.Context(), c.System(), scuc.Options{Gap: new(0.001)}); err != nil || r.Bound > best+1 || r.Objective < best-1 || r.Gap > 0.001 {
		t.Errorf("%v: %+v", err, r.Costs)
	}
}

// Each optimum follows from that of the example, 4,690 $, which docs/egret.md derives.
func TestRules(t *testing.T) {
	const (
		gas     = `"startup_cost": 100,`
		battery = `"storage": {"s": {"bus": "east", "energy_capacity": 20, "initial_state_of_charge": 1, "end_state_of_charge": 0, "max_discharge_rate": 50,
			"ramp_up_input_60min": 99, "ramp_down_input_60min": 99, "ramp_up_output_60min": 99, "ramp_down_output_60min": 99, "discharge_efficiency": 0.5}}, "dc_branch"`
	)
	for _, test := range []struct {
		name    string
		edits   []string
		optimum float64
		warning string
	}{
		{"as it is", nil, 4690, ""},
		{"a cable that is out leaves 25 MW more to gas", []string{`"rating_long_term": 30`, `"rating_long_term": 30, "planned_outage": true`,
			`[10, 30]`, `[10, 0]`, gas, gas + `"startup_capacity": 60,`}, 1200 + 1600 + 2500 + 100, ""},
		{"a start's power replaces coal", []string{gas, gas + `"startup_curve": [5],`}, 4690 - 100, ""},
		{"the reserve stands behind it", []string{gas, gas + `"startup_curve": [5],`, `"baseMVA"`,
			`"reserve_shortfall_cost": 7, "reserve_requirement": {"data_type": "time_series", "values": [50, 0]}, "baseMVA"`}, 4690 - 100 + 5*7, ""},
		{"the efficiency that Egret ignores", []string{`"dc_branch"`, battery}, 4690 - 10*50, `Egret ignores it unless it is spelt`},
		{"a unit without an area is in its zone", []string{gas, gas + `"zone": "z",`, `"dc_branch"`, `"zone": {"z": {"spinning_reserve_requirement": 5}}, "dc_branch"`},
			4690 + 10*(50-20) + 5*2, `Egret leaves it out, because it has no "area"`},
		{"a requirement that nobody can serve", []string{`"baseMVA"`, `"regulation_penalty_price": 1, "regulation_down_requirement": 4, "regulation_up_requirement": 0, "baseMVA"`},
			4690 + 2*4, `case.json:3:126: system > regulation_down_requirement: no unit can serve this, so all of it pays the penalty; make a unit "agc_capable"`},
		{"a shut-down limit goes by the last period on", []string{`"initial_status": -5, "initial_p_output": 0`, `"initial_status": 5, "initial_p_output": 30,
			"shutdown_capacity": {"data_type": "time_series", "values": [10, 10]}, "initial_shutdown_capacity": 30`}, 4690, ""},
		{"a misspelt key", []string{gas, gas + `"shutdown_cots": 1,`}, 4690, `shutdown_cots`},
	} {
		c, err := edited(t, test.edits...)
		if err != nil {
			t.Errorf("%s: %v", test.name, err)
			continue
		}
		if got := solved(t, c).Objective; math.Abs(got-test.optimum) > 1e-4 {
			t.Errorf("%s: the optimum is %g, not %g", test.name, got, test.optimum)
		}
		if warnings := strings.Join(c.Warnings, "\n"); !strings.Contains(warnings, test.warning) || test.warning == "" && warnings != "" {
			t.Errorf("%s: the warnings are %q", test.name, warnings)
		}
		if again, lost := written(t, c); len(lost) > 0 || math.Abs(solved(t, again).Objective-test.optimum) > 1e-4 {
			t.Errorf("%s: writing changes the optimum, or loses %q", test.name, lost)
		}
	}
}

func TestBadDataHasItsPlaceCauseAndRemedy(t *testing.T) {
	for _, test := range [][3]string{
		{`[10, 30]`, `[10]`, `case.json:4:76: system > spinning_reserve_requirement > values: this series has 1 values, but "time_keys" has 2; give one for each period`},
		{`"dc_branch"`, `"security_constraint": {"c": {"security_constraint_type": "pg", "coefs": {"data_type": "coefs", "values": {"generator": {"caol": 1}}}}}, "dc_branch"`,
			`case.json:12:134: elements > security_constraint > c > coefs > values > generator > caol: there is no generator called "caol"; did you mean coal?`},
		{`"dc_branch"`, `"interface": {"i": {"lines": ["tie"], "line_orientation": []}}, "dc_branch"`, `give 1 or -1 for each line`},
		{`"fuel_cost": 2`, `"fuel_cost": 2, "aux_fuel_capable": true`, `eca does not model dual fuel`},
		{`"fuel_cost": 2`, `"fuel_cost": 2, "fuel_supply": "pit"`, `eca does not model fuel supplies`},
		{`"p_max": 60`, `"p_max": 6`, `6 in period 1 is below "p_min", which is 10`},
		{`"bus": "east", "fuel"`, `"bus": "est", "fuel"`, `there is no bus called "est"`},
	} {
		if _, err := edited(t, test[0], test[1]); err == nil || !strings.Contains(err.Error(), test[2]) {
			t.Errorf("got %v\nwant %s", err, test[2])
		}
	}
}

func TestSolutionIsTheOwnFileWithResults(t *testing.T) {
	c, err := readPath(t, example)
	if err != nil {
		t.Fatal(err)
	}
	type series struct{ Values []float64 }
	result := solved(t, c)
	for _, sources := range [][]rm.Source{c.Sources, nil} { // Without its file, a case is restated.
		c.Sources = sources
		var content strings.Builder
		var got struct {
			System struct {
				Cost  float64 `json:"total_cost"`
				Price series  `json:"spinning_reserve_price"`
			}
			Elements struct {
				Generator map[string]struct {
					Pg, Commitment series
					Spinning       series `json:"spinning_reserve_supplied"`
					Committing     series `json:"commitment_cost"`
					Producing      series `json:"production_cost"`
				}
				Bus  map[string]struct{ Lmp series }
				Load map[string]struct{}
			}
		}
		if err := WriteSolution(&content, c, result); err != nil || json.Unmarshal([]byte(content.String()), &got) != nil {
			t.Fatal(err, &content)
		}
		gas := got.Elements.Generator["gas"]
		second := []float64{gas.Pg.Values[1], gas.Commitment.Values[1], gas.Spinning.Values[1], gas.Committing.Values[1], gas.Producing.Values[1],
			got.Elements.Bus["east"].Lmp.Values[1], got.System.Price.Values[1], got.System.Cost}
		if _, kept := got.Elements.Load["town"]; !slices.Equal(second, []float64{25, 1, 20, 600, 790, 50, 30, 4690}) || kept != (sources != nil) {
			t.Errorf("%v in %s", second, &content)
		}
		file := &textfile.File{Name: "solved.json", Text: content.String()}
		if again, err := Read(file, rm.ReadOptions{}); err != nil || len(again.Warnings) > 0 || !IsSolution(file) {
			t.Errorf("the solved file is no clean input: %v %v", err, again)
		}
	}
}
