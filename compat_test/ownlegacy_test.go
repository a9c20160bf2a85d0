package compat_test

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// legacyAnswers has what the real programs gave for our own cases. Its README says how they were run.
const legacyAnswers = "testdata/legacy"

// An ownGolden is a file among the examples, or an earlier golden with one change that brings one constraint into play.
type ownGolden struct {
	Name, File, UC string
	Base, Old, New string
	Objective      float64
	data, wrote    string
}

// eachOwnGolden runs a test in a folder with each case as case.dat, after checking that its change moves the optimum.
func eachOwnGolden(t *testing.T, program string, test func(t *testing.T, dir string, golden ownGolden)) {
	goldens := readJSON[[]ownGolden](t, legacyAnswers, program+".json")
	written := txtar.Parse([]byte(readText(t, legacyAnswers, program+".txtar"))).Files
	if len(goldens) == 0 || len(written) != len(goldens) {
		t.Fatalf("%d cases and %d files", len(goldens), len(written))
	}
	earlier := map[string]ownGolden{}
	for i, golden := range goldens {
		if base := earlier[golden.Base]; golden.File != "" {
			golden.data = readText(t, ownCases, golden.File)
		} else {
			if strings.Count(base.data, golden.Old) != 1 || within(golden.Objective, base.Objective, 1e-4) {
				t.Errorf("%s must change one place in %s, and bind", golden.Name, golden.Base)
			}
			golden.data = strings.Replace(base.data, golden.Old, golden.New, 1)
		}
		golden.wrote = string(written[i].Data)
		earlier[golden.Name] = golden
		t.Run(golden.Name, func(t *testing.T) {
			dir := t.TempDir()
			writeText(t, filepath.Join(dir, "case.dat"), golden.data)
			test(t, dir, golden)
			if got := readJSON[modelAnswer](t, dir, "result.json").Objective; !within(got, golden.Objective, 1e-7) {
				t.Errorf("objective %.6f, want %.6f", got, golden.Objective)
			}
		})
	}
}

func TestOwnCasesGiveTheAnswersOfPsst(t *testing.T) {
	eachOwnGolden(t, "psst", func(t *testing.T, dir string, golden ownGolden) {
		verb := "scuc"
		if golden.UC != "" {
			verb = "sced"
			writeText(t, filepath.Join(dir, "uc.dat"), readText(t, ownCases, golden.UC))
		}
		commandOf("ECA_JSON=result.json psst "+verb+" --data case.dat --uc uc.dat --output out.dat", dir).succeed(t)
		all := map[string]bool{"commitment": true, "dispatch": true, "lmp": true, "angles": true}
		compareV5Result(t, readText(t, dir, "out.dat"), golden.wrote, all)
	})
}

func TestOwnCasesGiveTheAnswersOfReferenceModel(t *testing.T) {
	eachOwnGolden(t, "pyomo", func(t *testing.T, dir string, golden ownGolden) {
		commandOf("ECA_JSON=result.json pyomo --postprocess pyomosolprint.py ReferenceModel.py case.dat --solver=cbc", dir).succeed(t)
		if got := readText(t, dir, "xfertoames.dat"); got != golden.wrote {
			t.Errorf("the commitment is\n%swant\n%s", got, golden.wrote)
		}
	})
}
