package compat_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/peersolver"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

// CBC shares nothing with eca, and the exported model nothing with the one that eca solves.
func TestCBCFindsOurObjectiveInTheExportedModel(t *testing.T) {
	peersolver.CBC.Need(t)
	for _, family := range []string{"pyomo", "ames-v5", "ames-v4", "thesis"} {
		files, _ := filepath.Glob(sharedcases.Path(t, family, "*", "expected.json"))
		for i, file := range files {
			folder := filepath.Dir(file)
			name := filepath.Base(folder)
			if slices.Contains([]string{"rejected-initial-output", "ercot8-scuc", "matpower"}, name) { // bad input, large, not a case
				continue
			}
			for j, model := range []string{"legacy", "documented"} {
				t.Run(family+"/"+name+"/"+model, func(t *testing.T) {
					if family != "pyomo" || model != "legacy" {
						skipUnlessLarge(t)
					}
					checkExport(t, []string{".lp", ".mps"}[(i+j)%2], append(goldenArguments(t, folder), "--model", model))
				})
			}
		}
	}
}

func TestCBCFindsOurObjectiveInEachExample(t *testing.T) {
	peersolver.CBC.Need(t)
	example := func(name string) string { return filepath.Join("..", "testcases", filepath.FromSlash(name)) }
	for name, args := range map[string][]string{
		"AMES V5":           {example("ames-v5/real-time.dat"), "--uc", example("ames-v5/real-time.uc")},
		"PGLib-UC":          {example("pglib-uc/four-hours.json")},
		"UnitCommitment.jl": {example("unitcommitment-jl/calm.json"), example("unitcommitment-jl/windy.json")},
		"MATPOWER":          {example("three-bus/three_bus.m"), "--pieces", "4", "--contingencies", "all"},
	} {
		t.Run(name, func(t *testing.T) { checkExport(t, ".lp", args) })
	}
}

func checkExport(t *testing.T, extension string, args []string) {
	dir := t.TempDir()
	model, result := filepath.Join(dir, "model"+extension), filepath.Join(dir, "result.json")
	command{Program: "eca", Args: append([]string{"export", "-o", model}, args...)}.succeed(t)
	o := command{Program: "eca", Args: append([]string{"solve", "--gap", "0", "--json", result}, args...)}.run(t)
	if _, err := os.Stat(result); err != nil {
		t.Fatal(o.Stderr)
	}
	ours := readJSON[struct {
		Status    string
		Objective float64
		Costs     map[string]float64
	}](t, result)
	theirs, feasible := peersolver.CBC.Optimum(t, model)
	size := ours.Objective
	for _, kind := range []string{"shortage", "surplus", "reserve", "overflow"} {
		size -= ours.Costs[kind+"_penalty"]
	}
	if feasible == (ours.Status == "infeasible") || math.Abs(theirs-ours.Objective) > 1e-6*max(1, math.Abs(size)) {
		t.Errorf("eca: %s at %.6f; CBC: feasible %t at %.6f", ours.Status, ours.Objective, feasible, theirs)
	}
}
