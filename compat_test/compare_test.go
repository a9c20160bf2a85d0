package compat_test

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

func TestCompareRulesOnRealLegacyFiles(t *testing.T) {
	sharedcases.Require(t)
	const (
		identical = "identical"
		equal     = "another optimum of equal cost"
		different = "different"
		v4        = "SCUCresources/ScenarioData/"
	)
	for _, c := range []struct{ folder, data, result, model, want string }{
		{"pyomo/congestion", "ReferenceModel.dat", "results.yml", "legacy", identical},
		{"pyomo/quadratic-default", "ReferenceModel.dat", "results.json", "documented", identical},
		{"pyomo/quadratic-default", "ReferenceModel.dat", "results-pyomo4.json", "legacy", identical},
		{"pyomo/quadratic-default", "ReferenceModel.dat", "xfertoames.dat", "legacy", identical},
		{"pyomo/infeasible", "ReferenceModel.dat", "results.json", "legacy", identical},
		{"pyomo/infeasible", "ReferenceModel.dat", "results.yml", "documented", different},
		{"pyomo/storage", "ReferenceModel.dat", "results.yml", "legacy", identical + equal},
		{"pyomo/storage", "ReferenceModel.dat", "results.yml", "documented", different},
		{"ames-v4/2015-mesh-scuc", v4 + "ReferenceModel.dat", "legacy.out", "legacy", identical},
		{"ames-v4/2015-mesh-sced", v4 + "RTRefernceModel.dat", "legacy.out", "legacy", identical + equal},
		{"ames-v4/mesh-stochastic", v4, "legacy.out", "legacy", identical + equal},
		{"ames-v4/mesh-scuc", v4 + "ReferenceModel.dat", "legacy.out", "documented", different},
		{"ames-v4/mesh-sced", v4 + "RTRefernceModel.dat", "legacy.out", "documented", different},
		{"ames-v4/mesh-sced-infeasible", v4 + "RTRefernceModel.dat", "legacy.out", "legacy", different},
		{"isone-8zone/sced-day2", "RTRefernceModel.dat", "legacy.out", "legacy", identical + equal},
		{"ames-v5/psl-scuc", "ReferenceModel.dat", "legacy.out", "legacy", identical},
		{"ames-v5/psl-scuc", "ReferenceModel.dat", "legacy.out", "documented", different},
		{"ames-v5/psl-scuc", "ReferenceModel.dat", "legacy.uc", "legacy", identical},
		{"ames-v5/bus12-sced", "RTReferenceModel.dat", "legacy.out", "legacy", identical},
		{"ames-v5/ercot8-sced", "RTReferenceModel.dat", "legacy.out", "legacy", identical + equal},
		{"ames-v5/infeasible-scuc", "ReferenceModel.dat", "legacy.out", "legacy", identical},
	} {
		t.Run(c.folder+"/"+c.result+"/"+c.model, func(t *testing.T) {
			dir := sharedcases.Path(t, c.folder)
			args := []string{"compare", filepath.Join(dir, c.data), filepath.Join(dir, c.result), "--model", c.model, "--json", "-"}
			var found struct{ Verdict, Reason string }
			if err := json.Unmarshal([]byte(command{Program: "eca", Args: args}.succeed(t).Stdout), &found); err != nil {
				t.Fatal(err)
			}
			// Where the optimum is not unique, either of two verdicts is right.
			if found.Verdict == "" || !strings.Contains(c.want, found.Verdict) {
				t.Errorf("%s: %s; want %s", found.Verdict, found.Reason, c.want)
			}
		})
	}
}
