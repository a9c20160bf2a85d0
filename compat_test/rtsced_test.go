package compat_test

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

type rtscedAnswer struct {
	Objective       float64
	Mended          float64  `json:"objective_without_defects_1_to_3"`
	Unique          []string `json:"same_with_cbc"`
	Pg              []float64
	BalanceDuals    []float64 `json:"balance_duals"`
	BalanceDual     float64   `json:"balance_dual"`
	ScenarioDuals   []float64 `json:"scenario_balance_duals"`
	RegulationDuals []float64 `json:"regulation_duals"`
	SpinningDuals   []float64 `json:"spinning_duals"`
	PrimaryDuals    []float64 `json:"primary_duals"`
}

type rtscedResult struct {
	Objective     float64
	EnergyPrice   float64 `json:"energy_price"`
	Units         map[string]struct{ Power []float64 }
	Reserves      map[string]struct{ Price []float64 }
	Contingencies map[string]struct {
		BalancePrice []float64 `json:"balance_price"`
	}
	Buses map[string]struct {
		BasePrice []float64 `json:"base_price"`
	}
}

func runRTSCED(t *testing.T, dir string, flags ...string) rtscedResult {
	t.Helper()
	command{Program: "eca", Args: append([]string{"rtsced", "--json", "result.json"}, flags...), Dir: dir}.succeed(t)
	return readJSON[rtscedResult](t, dir, "result.json")
}

func TestRTSCEDGivesTheOriginalsAnswers(t *testing.T) {
	answers := readJSON[struct{ Cases map[string]rtscedAnswer }](t, sharedcases.Path(t, "rtsced", "expected.json")).Cases
	if len(answers) != 8 {
		t.Fatalf("there are %d reference cases, want 8", len(answers))
	}
	for name, want := range answers {
		t.Run(name, func(t *testing.T) {
			dir := scratchCopy(t, sharedcases.Path(t, "rtsced", name))
			got := runRTSCED(t, dir, "--model", "legacy")
			if !within(got.Objective, want.Objective, 1e-6) {
				t.Errorf("the objective is %v, want %v", got.Objective, want.Objective)
			}
			for _, vector := range want.Unique {
				wanted, value := rtscedVector(t, vector, want, got)
				for i, x := range wanted {
					if ours := value(strconv.Itoa(i + 1)); math.Abs(ours-x) > 1e-4 {
						t.Errorf("%s[%d] is %v, want %v", vector, i+1, ours, x)
					}
				}
			}
			compareRTSCEDFiles(t, dir)
			if want.Mended != 0 {
				got = runRTSCED(t, dir, "--model", "legacy", "--fix", "rt-multi-outage,rt-skipped-rating,rt-ramp-down")
				if !within(got.Objective, want.Mended, 1e-6) {
					t.Errorf("with three fixes the objective is %v, want %v", got.Objective, want.Mended)
				}
			}
		})
	}
}

// rtscedVector returns a recorded vector, and our value by index.
func rtscedVector(t *testing.T, name string, want rtscedAnswer, got rtscedResult) ([]float64, func(string) float64) {
	reserve := func(product string) func(string) float64 {
		return func(i string) float64 { return got.Reserves[product+" "+i].Price[0] }
	}
	switch name {
	case "pg":
		return want.Pg, func(i string) float64 { return got.Units[i].Power[0] }
	case "balance_duals":
		return want.BalanceDuals, func(i string) float64 { return got.Buses[i].BasePrice[0] }
	case "scenario_balance_duals":
		return want.ScenarioDuals, func(i string) float64 { return got.Contingencies[i].BalancePrice[0] }
	case "balance_dual":
		base := got.EnergyPrice
		for _, c := range got.Contingencies {
			base -= c.BalancePrice[0]
		}
		return []float64{want.BalanceDual}, func(string) float64 { return base }
	case "regulation_duals":
		return want.RegulationDuals, reserve("regulation")
	case "spinning_duals":
		return want.SpinningDuals, reserve("spinning")
	case "primary_duals":
		return want.PrimaryDuals, reserve("primary")
	}
	t.Fatalf("unknown vector %s", name)
	return nil, nil
}

// compareRTSCEDFiles wants the original's words in every file, and its numbers wherever they cannot be tied.
func compareRTSCEDFiles(t *testing.T, dir string) {
	t.Helper()
	tied := strings.Fields("sr pr pgc pkc busAngle Pgi Pg")
	files, err := os.ReadDir(filepath.Join(dir, "expected"))
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		got, want := strings.Split(readText(t, dir, file.Name()), "\n"), strings.Split(readText(t, dir, "expected", file.Name()), "\n")
		if len(got) != len(want) {
			t.Errorf("%s has %d lines, want %d", file.Name(), len(got), len(want))
			continue
		}
		table, heading := strings.HasPrefix(file.Name(), "results") && !strings.Contains(file.Name(), "summary"), strings.Fields(want[1])
		if table && !slices.Equal(got[:2], want[:2]) {
			t.Errorf("%s starts with %q, want %q", file.Name(), got[:2], want[:2])
		}
		for i := range want {
			skip := func(column int) bool {
				// After an outage, a flowgate's flow is as free as the redispatch.
				return table && i > 1 && (slices.Contains(tied, heading[column]) || strings.Contains(file.Name(), "constraint") && column == 1)
			}
			if !sameWords(got[i], want[i], skip) {
				t.Errorf("%s:%d is\n%s\nwant\n%s", file.Name(), i+1, got[i], want[i])
				break
			}
		}
	}
}

func sameWords(got, want string, skip func(column int) bool) bool {
	a, b := strings.Fields(got), strings.Fields(want)
	if len(a) != len(b) {
		return false
	}
	for i := range a {
		x, errX := strconv.ParseFloat(a[i], 64)
		y, errY := strconv.ParseFloat(b[i], 64)
		if a[i] != b[i] && !skip(i) && (errX != nil || errY != nil || math.Abs(x-y) > 2e-6+1e-10*math.Abs(y)) {
			return false
		}
	}
	return true
}

func TestRawFilesGiveMatpowersFlows(t *testing.T) {
	sharedcases.Require(t)
	for _, name := range []string{"IEEE14busPsse33", "IEEE118busPsse32", "IEEE300busPsse30", "t_psse_case2", "t_case9_save2psse"} {
		t.Run(name, func(t *testing.T) {
			want := readJSON[struct{ Dcpf struct{ Flow []float64 } }](t, sharedcases.Path(t, "matpower", "results", name+".json")).Dcpf.Flow
			raw, dir := sharedcases.Path(t, "matpower", "psse", name+".raw"), t.TempDir()
			raw, _ = filepath.Abs(raw)
			command{Program: "eca", Args: []string{"solve", raw, "--json", "result.json"}, Dir: dir}.succeed(t)
			got := readJSON[struct {
				Lines map[string]struct{ Flow []float64 }
			}](t, dir, "result.json").Lines
			if len(got) != len(want) {
				t.Fatalf("there are %d lines, want %d", len(got), len(want))
			}
			for k, flow := range want {
				if ours := got[strconv.Itoa(k+1)].Flow[0]; math.Abs(ours-flow) > 1e-4 {
					t.Errorf("line %d carries %v, want %v", k+1, ours, flow)
				}
			}
			command{Program: "eca", Args: []string{"convert", raw, "-o", "grid.m"}, Dir: dir}.succeed(t)
			table := regexp.MustCompile(`(?s)mpc\.branch = \[\n(.*?)\];`).FindStringSubmatch(readText(t, dir, "grid.m"))
			if table == nil || strings.Count(table[1], ";") != len(want) {
				t.Errorf("the converted case does not have %d branches", len(want))
			}
		})
	}
}
