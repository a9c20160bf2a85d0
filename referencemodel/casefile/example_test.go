package casefile_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/casefile"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

func Example() {
	c, err := casefile.Read(casefile.Options{}, "../../testcases/three-towns")
	if err != nil {
		log.Fatal(err)
	}
	c.System().Lines[1].Limit = referencemodel.Series{140}
	result, err := scuc.SolveScenarios(context.Background(), c.Scenarios, scuc.Options{})
	if err != nil {
		log.Fatal(err)
	}
	var text strings.Builder
	if err := casefile.WriteResultJSON(&text, c, result); err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Split(text.String(), "\n")[2])
	fmt.Printf("$%.2f\n", result.Objective)
	// Output:
	//   "status": "optimal",
	// $16017.28
}

func TestWritersLoseNothing(t *testing.T) {
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	c, err := casefile.Read(casefile.Options{Profile: "../../testcases/three-bus/load.csv", AllOutages: true}, "../../testcases/three-bus/three_bus.m")
	check(err)
	var text strings.Builder
	check(casefile.Write(&text, c))
	folder := t.TempDir()
	mine := filepath.Join(folder, "units.csv")
	check(os.WriteFile(mine, []byte(text.String()), 0o666))
	back, err := casefile.Read(casefile.Options{}, mine)
	check(err)
	if s := back.System(); s.Periods != 6 || len(s.Outages) != 3 {
		t.Errorf("it came back with %d periods and %d outages", s.Periods, len(s.Outages))
	}

	result, err := scuc.SolveScenarios(t.Context(), back.Scenarios, scuc.Options{})
	check(err)
	if err := casefile.WriteResultCSV(folder, c, result); err == nil || !strings.Contains(err.Error(), "would be lost") {
		t.Errorf("over a user's file: %v", err)
	}
	for range 2 {
		check(casefile.WriteResultCSV(filepath.Join(folder, "new"), c, result))
	}
	_, err = os.Stat(filepath.Join(folder, "new", "summary.csv"))
	check(err)

	other, err := casefile.Read(casefile.Options{}, "../../testcases/ames-v5/day.dat")
	check(err)
	if casefile.WriteResultJSON(&text, other, result) == nil || casefile.WriteResultJSON(&text, c, nil) == nil {
		t.Error("a result that is not the case's was written")
	}
}
