package compat_test

import (
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

// A troubledGolden is what any expected.json says about infeasibility and penalties.
type troubledGolden struct {
	Status         string
	Costs          map[string]float64
	Breakdown      map[string]float64 `json:"cost_breakdown"`
	Corrected      *troubledGolden
	ReferenceModel *troubledGolden `json:"reference_model"`
}

// troubled reports whether our legacy model's answer is infeasible or pays a penalty.
func (g troubledGolden) troubled() bool {
	switch {
	case g.ReferenceModel != nil:
		return g.ReferenceModel.troubled()
	case g.Corrected != nil && g.Status != "optimal":
		return g.Corrected.troubled()
	}
	for _, costs := range []map[string]float64{g.Costs, g.Breakdown} {
		for kind, cost := range costs {
			if strings.HasSuffix(kind, "_penalty") && cost > 0 {
				return true
			}
		}
	}
	return g.Status == "infeasible"
}

// goldenArguments returns the arguments that make an eca command read the case in a golden's folder.
func goldenArguments(t *testing.T, folder string) []string {
	t.Helper()
	first := func(names ...string) string {
		for _, name := range names {
			for _, place := range []string{folder, filepath.Join(folder, "SCUCresources", "ScenarioData")} {
				if exists(place, name) {
					return filepath.Join(place, name)
				}
			}
		}
		return ""
	}
	data := first("ScenarioStructure.dat", "RTReferenceModel.dat", "RTRefernceModel.dat", "ReferenceModel.dat")
	if data == "" {
		t.Fatalf("no data in %s", folder)
	}
	if commitment := first("uc.dat", "rt-unitcommitments.dat"); commitment != "" {
		return []string{data, "--uc", commitment}
	}
	return []string{data}
}

// The causes are those that the goldens were built to have. In V5's penalised cases the periods are those in which psst's
// own prices are at the penalty.
func TestEveryTroubledGoldenIsExplained(t *testing.T) {
	const dumped = `is dumped: at least .* must be produced, but the load is only .* cannot ramp below`
	causes := map[string][]string{
		"ames-v5/infeasible-scuc":         {`infeasible: hour 17 \(also 18-19\): at most 8.5 p.u. can be available, but load plus reserve "up" is 8.628`},
		"ames-v5/infeasible-sced":         {`infeasible: period 1 \(also 2-9\): output cannot go below .* GenCo1 cannot ramp below`},
		"ames-v5/psl-sparse-scuc":         {`hour 18 \(also 17, 19\): .* not served at Bus3; line 2 \(Bus1 to Bus3\) is full`},
		"ames-v5/rt-one-period-sced":      {`period 1: .* not served at Bus3; line 2 \(Bus1 to Bus3\) is full`},
		"ames-v5/shortage-sced":           {`period 1 \(also 2-12\): .* not served at Bus3; line 2 \(Bus2 to Bus3\) is full`},
		"ames-v5/shortage-scuc":           {`hour 19 \(also 1-3, 9-18, 20-21, 24\): .* not served at Bus3; line 2 \(Bus2 to Bus3\) is full`},
		"ames-v5/surplus-scuc":            {`hour 13 \(also 11-12, 14-15\): .* is dumped at Bus3; line 2 \(Bus2 to Bus3\) is full`},
		"pyomo/infeasible":                {`infeasible: hour 1: unit G3 cannot stay off, as its initial output is .*, but cannot start`, `--fix R3`},
		"pyomo/reserves":                  {`hour 4: reserve "system" is 15 short: at most 380 can be available`},
		"pyomo/shortage-surplus":          {`hour 3: 30 of load is not served: at most 320`, `hour 1: 20 is dumped: .* G1 \(at least 80\) must stay on`},
		"ames-v4/8bus-scuc":               {`hour 5 \(also 1-4, 6-24\): .*` + dumped},
		"ames-v4/8bus-sced":               {`infeasible: hour 1: unit GenCo3 is ordered off, but cannot stop from .* with a shut-down ramp of 0`},
		"ames-v4/mesh-sced":               {`hour 13: .* not served at Bus3; line 5 \(Bus1 to Bus3\) is full`},
		"ames-v4/mesh-sced-decimal-comma": {`infeasible: hour 1: unit GenCo2 is ordered off, but must stay on until hour 3, and cannot stop from 2.6 p.u. with a shut-down ramp of 1.8`},
		"ames-v4/mesh-sced-infeasible":    {`hour 1: reserve "system" is exceeded by 1.257 .* cannot ramp below`, `hour 1: 1.257 p.u. is dumped`},
		"ames-v4/mesh-scuc-decimal-comma": {`hour 1: 1.5692 p.u. ` + dumped},
		"ames-v4/mesh-stochastic":         {`in scenario Scen2, the dearest of 3 with a penalty, hour 1: .*` + dumped},
		"isone-8zone/sced-day2":           {`hour 1: 15.503 p.u. ` + dumped},
		"isone-8zone/scuc-day2":           {`hour 1: 13.9322 p.u. ` + dumped},
	}
	for _, family := range []string{"ames-v5", "ames-v4", "pyomo", "isone-8zone"} {
		files, _ := filepath.Glob(sharedcases.Path(t, family, "*", "expected.json"))
		for _, file := range files {
			name := path.Join(family, filepath.Base(filepath.Dir(file)))
			if !readJSON[troubledGolden](t, file).troubled() {
				continue
			}
			args := append([]string{"solve", "--model", "legacy"}, goldenArguments(t, filepath.Dir(file))...)
			checkCauses(t, name, command{Program: "eca", Args: args}, causes[name])
			delete(causes, name)
		}
	}
	for name := range causes {
		t.Errorf("%s is not a troubled golden", name)
	}
	narrow := sharedcases.Path(t, "matpower", "pglib-opf", "pglib_opf_case5_pjm__sad.m")
	checkCauses(t, "small angle differences", command{Program: "eca", Args: []string{"solve", narrow}},
		[]string{`infeasible: .*hour 1: the angle limits cannot all be kept`})
}

func TestAMESV5LogGetsTheCause(t *testing.T) {
	dir := scratchCopy(t, sharedcases.Path(t, "ames-v5", "infeasible-scuc"))
	call := command{Program: "psst", Dir: dir, Args: readJSON[v5Case](t, dir, "expected.json").Args}
	if stdout := call.succeed(t).Stdout; !strings.Contains(stdout, "infeasible: hour 17") {
		t.Errorf("got %q", stdout)
	}
}

func checkCauses(t *testing.T, name string, call command, patterns []string) {
	t.Run(name, func(t *testing.T) {
		o := call.run(t)
		if len(patterns) == 0 {
			t.Errorf("no cause is expected of this golden; eca says:\n%s", o.Stdout)
		}
		for _, pattern := range patterns {
			if !regexp.MustCompile(pattern).MatchString(o.Stdout) {
				t.Errorf("want %s in:\n%s%s", pattern, o.Stdout, o.Stderr)
			}
		}
	})
}
