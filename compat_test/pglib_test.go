package compat_test

import (
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

// A knownBracket holds the optimum. Either end may be missing.
type knownBracket struct {
	Objective  *float64 `json:"objective"`
	LowerBound *float64 `json:"lower_bound"`
}

// A provenResult is the part of eca's JSON that the brackets and the asserted answers concern.
type provenResult struct {
	Status                string
	Objective, Bound, Gap float64
	Units                 map[string]struct{ On []int }
	Buses                 map[string]struct{ Price []float64 }
}

func solveToGap(t *testing.T, path string, gap float64) provenResult {
	t.Helper()
	dir := t.TempDir()
	command{Program: "eca", Args: []string{"solve", path, "--gap", fmt.Sprint(gap), "--json", "result.json"}, Dir: dir}.succeed(t)
	r := readJSON[provenResult](t, dir, "result.json")
	if r.Status != "optimal" || r.Objective-r.Bound > (gap+1e-6)*math.Abs(r.Objective) {
		t.Fatalf("%s with the cost %.4f and the bound %.4f; want a gap of %g", r.Status, r.Objective, r.Bound, gap)
	}
	return r
}

func (k knownBracket) check(t *testing.T, r provenResult) {
	t.Helper()
	const tolerance = 1e-7
	if k.LowerBound != nil && r.Objective < *k.LowerBound && !within(r.Objective, *k.LowerBound, tolerance) {
		t.Errorf("the cost, %.4f, is below the known bound, %.4f", r.Objective, *k.LowerBound)
	}
	if k.Objective != nil && r.Bound > *k.Objective && !within(r.Bound, *k.Objective, tolerance) {
		t.Errorf("the bound, %.4f, is above the known cost, %.4f", r.Bound, *k.Objective)
	}
}

func skipUnlessLargeCasesAreWanted(t *testing.T) {
	t.Helper()
	if os.Getenv("ECA_LARGE_CASES") == "" {
		t.Skip("skipped: set ECA_LARGE_CASES=1 to solve this case")
	}
}

func TestPGLibUC(t *testing.T) {
	folder := sharedcases.Path(t, "pglib-uc")
	cases := readJSON[struct{ Cases map[string]knownBracket }](t, folder, "expected.json").Cases
	if len(cases) == 0 {
		t.Fatal("no cases")
	}
	for _, name := range slices.Sorted(maps.Keys(cases)) {
		t.Run(name, func(t *testing.T) {
			family, _, _ := strings.Cut(name, "/")
			gap := map[string]float64{"egret": 0, "rts_gmlc": 0.01, "ca": 0.001, "ferc": 0.001}[family]
			if gap > 0 {
				skipUnlessLargeCasesAreWanted(t)
			}
			r := solveToGap(t, filepath.Join(folder, name), gap)
			cases[name].check(t, r)
			if optimum := *cases[name].Objective; gap == 0 && !within(r.Objective, optimum, 1e-8) {
				t.Errorf("the cost is %.4f, want the optimum, %.4f", r.Objective, optimum)
			}
		})
	}
}
