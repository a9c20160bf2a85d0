package compat_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"

	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

type pyomoValue struct {
	Value float64 `yaml:"Value"`
}

type pyomoResults struct {
	Solver []struct {
		Status    string `yaml:"Status"`
		Condition string `yaml:"Termination condition"`
	} `yaml:"Solver"`
	Solution []struct {
		Objective map[string]pyomoValue `yaml:"Objective"`
		Variable  map[string]pyomoValue `yaml:"Variable"`
	} `yaml:"Solution"`
}

// readPyomoResults reads either format, as JSON is YAML too.
func readPyomoResults(t *testing.T, elements ...string) (results pyomoResults) {
	t.Helper()
	if err := yaml.Unmarshal([]byte(readText(t, elements...)), &results); err != nil {
		t.Fatal(err)
	}
	return results
}

func (r pyomoResults) objective() float64 { return r.Solution[1].Objective["TotalCostObjective"].Value }

func (r pyomoResults) series(variable, member string, periods int) []float64 {
	values := make([]float64, periods)
	for t := range values {
		values[t] = r.Solution[1].Variable[fmt.Sprintf("%s[%s,%d]", variable, member, t+1)].Value
	}
	return values
}

func TestPyomoSolveGoldens(t *testing.T) {
	eachGolden(t, "pyomo", func(t *testing.T, dir string, golden modelGolden) {
		var legacy pyomoResults
		if exists(dir, "results.yml") {
			legacy = readPyomoResults(t, dir, "results.yml")
		}
		call := command{Program: golden.Program, Args: golden.Args, Dir: dir}
		if golden.Status == "rejected" && !slices.Contains(golden.Defects, "R13") {
			if o := call.run(t); o.Code != 1 || !strings.HasPrefix(o.Stderr, "ReferenceModel.dat:") || exists(dir, "results.yml") {
				t.Errorf("got %+v, want a refusal with a position and no results", o)
			}
			return
		}
		stdout := call.succeed(t).Stdout
		results := readPyomoResults(t, dir, "results.yml")
		for _, defect := range golden.Defects {
			if convention := slices.Contains([]string{"R1", "R4", "R13"}, defect); !convention && !strings.Contains(stdout, defect) {
				t.Errorf("%s is not named:\n%s", defect, stdout)
			}
		}
		switch golden.Status {
		case "infeasible":
			if results.Solver[0] != legacy.Solver[0] || len(results.Solution) > 0 || !strings.Contains(stdout, "has a schedule with --fix R3") {
				t.Errorf("got %+v\n%s", results, stdout)
			}
		case "rejected":
			if results.Solver[0].Condition != "optimal" {
				t.Errorf("got %+v", results.Solver)
			}
		default:
			checkPyomoSolution(t, golden, results, legacy)
		}
	})
}

func checkPyomoSolution(t *testing.T, golden modelGolden, results, legacy pyomoResults) {
	golden.check(t, results.objective(), 1e-6)
	stages := 0.0
	for name, v := range results.Solution[1].Variable {
		if strings.HasPrefix(name, "StageCost[") {
			stages += v.Value
		}
	}
	golden.check(t, stages, 1e-6)
	for variable, members := range golden.Solution {
		// The mark does not cover a store's flows: storage-surplus-half-hour can burn its surplus at any rate.
		if !golden.Unique.Commitment || variable != "UnitOn" && !golden.Unique.Dispatch || strings.HasSuffix(variable, "Storage") {
			continue
		}
		for member, want := range members {
			checkSeries(t, variable+" of "+member, results.series(variable, member, len(want)), want, 1e-5)
		}
	}
	if len(legacy.Solution) == 0 || !golden.Unique.Dispatch {
		return
	}
	ours, theirs := results.Solution[1].Variable, legacy.Solution[1].Variable
	for _, name := range slices.Concat(slices.Collect(maps.Keys(ours)), slices.Collect(maps.Keys(theirs))) {
		if !within(ours[name].Value, theirs[name].Value, 1e-6) {
			t.Errorf("%s is %v, but %v in Pyomo's file", name, ours[name].Value, theirs[name].Value)
		}
	}
}

// What describes the solver's own run may differ from Pyomo's files. Every other line must be the same.
func TestPyomoFilesMatchLineByLine(t *testing.T) {
	source := sharedcases.Path(t, "pyomo", "quadratic-default")
	solverOwn := regexp.MustCompile(`(?m)^.*(Number of (con|var|non|iter|bound|creat)|[Tt]ime"?:|Black box|"Problem": \{\}|^ *\},?$).*\n`)
	for name, flag := range map[string]string{"results.yml": "--solver=cbc", "results.json": "--results-format=json"} {
		dir := scratchCopy(t, source)
		if err := os.Remove(filepath.Join(dir, name)); err != nil {
			t.Fatal(err)
		}
		command{Program: "pyomo", Args: []string{"solve", "ReferenceModel.py", "ReferenceModel.dat", flag}, Dir: dir}.succeed(t)
		got := solverOwn.ReplaceAllString(readText(t, dir, name), "")
		want := solverOwn.ReplaceAllString(strings.TrimSpace(readText(t, source, name))+"\n", "")
		if got != want {
			t.Errorf("%s is\n%s\nwant\n%s", name, got, want)
		}
	}
}
