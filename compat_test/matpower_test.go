package compat_test

import (
	"encoding/json"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

// A gridResult is what these tests read of the JSON result.
type gridResult struct {
	Status    string
	Objective float64
	Units     map[string]struct{ On, Power []float64 }
	Buses     map[string]struct{ Price, Angle []float64 }
	Lines     map[string]struct{ Flow []float64 }
}

func solveGrid(t *testing.T, args ...string) gridResult {
	t.Helper()
	var result gridResult
	o := command{Program: "eca", Args: append([]string{"solve", "--json", "-"}, args...)}.succeed(t)
	if err := json.Unmarshal([]byte(o.Stdout), &result); err != nil {
		t.Fatal(err)
	}
	return result
}

// outputs returns the first period's dispatch, in the order of the gen table.
func (r gridResult) outputs() []float64 {
	outputs := make([]float64, len(r.Units))
	for i := range outputs {
		outputs[i] = r.Units["GenCo"+strconv.Itoa(i+1)].Power[0]
	}
	return outputs
}

func (r gridResult) flows() []float64 {
	flows := make([]float64, len(r.Lines))
	for i := range flows {
		flows[i] = r.Lines[strconv.Itoa(i+1)].Flow[0]
	}
	return flows
}

func (r gridResult) prices(buses []int) []float64 {
	prices := make([]float64, len(buses))
	for i, bus := range buses {
		prices[i] = r.Buses["Bus"+strconv.Itoa(bus)].Price[0]
	}
	return prices
}

func expectNear(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if len(got) != len(want) || len(want) == 0 {
		t.Fatalf("%s: %d values, want %d", what, len(got), len(want))
	}
	for i := range want {
		if !(math.Abs(got[i]-want[i]) <= tolerance) {
			t.Fatalf("%s, number %d: %v, want %v", what, i+1, got[i], want[i])
		}
	}
}

func TestMatpowerDCOPF(t *testing.T) {
	folder := sharedcases.Path(t, "matpower")
	cases := readJSON[struct {
		Cases map[string]struct {
			Optimum json.RawMessage `json:"matpower_dcopf"`
		}
	}](t, folder, "expected.json").Cases
	for _, name := range slices.Sorted(maps.Keys(cases)) {
		expected, path := string(cases[name].Optimum), filepath.Join(folder, name)
		if expected == "" {
			continue
		}
		t.Run(filepath.Base(name), func(t *testing.T) {
			want, err := strconv.ParseFloat(expected, 64)
			if err != nil {
				o := command{Program: "eca", Args: []string{"solve", path}}.run(t)
				if expected != `"infeasible"` || o.Code != 3 || !strings.Contains(o.Stdout, "infeasible") {
					t.Fatalf("want %s, got %+v", expected, o)
				}
				return
			}
			reference := readJSON[struct {
				Bus   []int
				DCOPF struct{ LMP []float64 }
			}](t, folder, "results", strings.TrimSuffix(filepath.Base(name), ".m")+".json")
			for _, form := range []string{"auto", "angles", "ptdf"} {
				result := solveGrid(t, path, "--network", form)
				if result.Status != "optimal" || !within(result.Objective, want, 1e-6) {
					t.Errorf("%s: %s at %.4f, want %.4f", form, result.Status, result.Objective, want)
				}
				expectNear(t, form+": prices", result.prices(reference.Bus), reference.DCOPF.LMP, 1e-3)
			}
		})
	}
}

// MATPOWER's solver stopped short of its own tolerance on this case, but within ours.
func TestMatpowerLargestCase(t *testing.T) {
	result := solveGrid(t, sharedcases.Path(t, "matpower", "pglib-opf", "pglib_opf_case10000_goc.m"))
	if result.Status != "optimal" || !within(result.Objective, 1347123.05, 1e-6) {
		t.Errorf("%s at %.4f", result.Status, result.Objective)
	}
}

// These are the figures that MATPOWER's own tests assert.
func TestMatpowerStoredSolution(t *testing.T) {
	type solution struct {
		Objective     float64
		Bus           []int
		LMP, Pg, Flow []float64
	}
	folder := sharedcases.Path(t, "matpower")
	want := readJSON[struct {
		Cases map[string]struct {
			Asserted struct {
				solution
				Limited solution `json:"with_angmax_3_on_branch_4_and_angmin_minus_4_5_on_branch_7"`
			}
		}
	}](t, folder, "expected.json").Cases["matpower/t_case9_opf.m"].Asserted
	path := filepath.Join(folder, "matpower", "t_case9_opf.m")
	result := solveGrid(t, path)
	expectNear(t, "prices", result.prices(want.Bus), want.LMP, 1e-3)
	expectNear(t, "dispatch", result.outputs(), want.Pg, 1e-3)
	expectNear(t, "flows", result.flows(), want.Flow, 1e-3)

	tables, err := open.ReadTables(path)
	if err != nil {
		t.Fatal(err)
	}
	tables.Branches[3].AngleMin, tables.Branches[3].AngleMax = -360, 3
	tables.Branches[6].AngleMin, tables.Branches[6].AngleMax = -4.5, 360
	path = filepath.Join(t.TempDir(), "limited.m")
	if err := textfile.WriteFile(path, tables.Write); err != nil {
		t.Fatal(err)
	}
	result = solveGrid(t, path)
	expectNear(t, "cost with angle limits", []float64{result.Objective}, []float64{want.Limited.Objective}, 1e-3)
	expectNear(t, "dispatch with angle limits", result.outputs(), want.Limited.Pg, 1e-3)
}
