package ames_test

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/eca-solver/eca/ames"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

func TestV4RealTimeFollowsTheWrittenCommitment(t *testing.T) {
	const data = "../testcases/reference-model/day.dat"
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	day, err := ames.ReadV4DayAhead(data, referencemodel.ReadOptions{})
	check(err)
	planned, err := scuc.Solve(t.Context(), day.System(), scuc.Options{})
	check(err)
	var commitment bytes.Buffer
	check(ames.WriteV4Commitment(&commitment, day.System(), planned))
	path := filepath.Join(t.TempDir(), "xfertoames.dat")
	check(os.WriteFile(path, commitment.Bytes(), 0o666))

	fixed, err := ames.ReadV4RealTime(data, path, referencemodel.ReadOptions{})
	check(err)
	for i, unit := range fixed.System().Units {
		var ordered []bool
		for _, order := range unit.Commitment {
			ordered = append(ordered, order == referencemodel.On)
		}
		if want := planned.Scenarios[0].Units[i].On; !slices.Equal(ordered, want) {
			t.Errorf("%s is ordered %v, want %v", unit.Name, ordered, want)
		}
	}
	dispatched, err := scuc.Solve(t.Context(), fixed.System(), scuc.Options{})
	check(err)
	if math.Abs(dispatched.Objective-planned.Objective) > 1e-6*planned.Objective {
		t.Errorf("real time costs %g, and the same day ahead %g", dispatched.Objective, planned.Objective)
	}
	var forAMES strings.Builder
	check(ames.WriteV4RealTime(&forAMES, fixed.System(), dispatched))
	if text := forAMES.String(); !strings.Contains(text, "END_LMP") || !strings.Contains(text, "GenCoResults") {
		t.Errorf("the dispatch lacks its prices or its units:\n%s", text)
	}
}
