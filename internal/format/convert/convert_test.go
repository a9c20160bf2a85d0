package convert

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/testkit/sharedcases"
	rm "github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

const examples = "../../../testcases/three-bus/"

func read(t *testing.T, request open.Request) *rm.Case {
	t.Helper()
	c, err := open.Read(request)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func optimum(t *testing.T, c *rm.Case) float64 {
	t.Helper()
	result, err := scuc.SolveScenarios(t.Context(), c.Scenarios, scuc.Options{Gap: new(0.0)})
	if err != nil || result.Status != rm.Optimal {
		t.Fatalf("no optimum: %v", err)
	}
	return result.Objective
}

// through converts a case and reads it back. It also returns what was said to be lost.
func through(t *testing.T, c *rm.Case, target Target) (*rm.Case, string) {
	t.Helper()
	v, err := Case(c, target, filepath.Join(t.TempDir(), "out.gz"))
	if err != nil {
		t.Fatal(err)
	}
	request := open.Request{Options: rm.ReadOptions{ExactCosts: c.System().ExactCosts}}
	for _, file := range v.Files {
		if err := os.WriteFile(file.Path, file.Content, 0o666); err != nil {
			t.Fatal(err)
		}
		if filepath.Ext(file.Path) == ".csv" {
			request.Profile = file.Path
		} else {
			request.Paths = append(request.Paths, file.Path)
		}
	}
	return read(t, request), strings.Join(v.Lost, "\n")
}

// keepsOptimum takes a case through each target in turn.
func keepsOptimum(t *testing.T, c *rm.Case, targets ...Target) {
	t.Helper()
	want := optimum(t, c)
	for i, target := range targets {
		var lost string
		c, lost = through(t, c, target)
		if got := optimum(t, c); math.Abs(got-want) > 1e-7*math.Abs(want) {
			t.Fatalf("after %v the optimum is %.6f, not %.6f; lost:\n%s", targets[:i+1], got, want, lost)
		}
	}
}

func TestRoundTripsKeepTheOptimum(t *testing.T) {
	sampled := rm.ReadOptions{Pieces: 4}
	for name, request := range map[string]open.Request{
		"dispatch":    {Paths: []string{examples + "three_bus.m"}, Options: sampled},
		"commitment":  {Paths: []string{examples + "three_bus.m"}, Options: sampled, Profile: examples + "load.csv"},
		"odd devices": {Paths: []string{"testdata/odd.m"}},
	} {
		t.Run(name, func(t *testing.T) {
			keepsOptimum(t, read(t, request), Matpower, UCJL, Dat, UCJL)
			keepsOptimum(t, read(t, request), Dat, Dat, UCJL)
		})
	}
	commitment := open.Request{Paths: []string{examples + "three_bus.m"}, Profile: examples + "load.csv"}
	keepsOptimum(t, read(t, commitment), Dat, Matpower) // with exact costs
	commitment.Options = sampled
	keepsOptimum(t, read(t, commitment), UCJL, Matpower)
	secure := read(t, commitment)
	open.AddAllOutages(secure)
	keepsOptimum(t, secure, UCJL, UCJL)
}

func TestRoundTripsWithoutANetwork(t *testing.T) {
	c := read(t, open.Request{Paths: []string{examples + "three_bus.m"}, Profile: examples + "load.csv", Options: rm.ReadOptions{Pieces: 4}})
	c, lost := through(t, c, PGLib)
	if !strings.Contains(lost, "the network is left out") {
		t.Errorf("lost: %s", lost)
	}
	keepsOptimum(t, c, Dat, PGLib, UCJL, PGLib, Matpower, PGLib)
}

func TestRoundTripsOfReferenceCases(t *testing.T) {
	for _, name := range []string{"matpower/case30pwl.m", "pglib-opf/pglib_opf_case118_ieee__api.m"} {
		keepsOptimum(t, read(t, open.Request{Paths: []string{sharedcases.Path(t, "matpower", name)}}), Matpower, Dat, UCJL, Matpower)
	}
	fiveBus := open.Request{Paths: []string{sharedcases.Path(t, "thesis", "five-bus", "ReferenceModel.dat")}, Options: rm.ReadOptions{Pieces: 5}}
	keepsOptimum(t, read(t, fiveBus), UCJL, Dat, Matpower)
}

func TestScenariosNeedAFormatThatHasThem(t *testing.T) {
	one := read(t, open.Request{Paths: []string{"testdata/odd.m"}})
	other := read(t, open.Request{Paths: []string{"testdata/odd.m"}})
	other.System().Buses[1].Load = rm.Series{60}
	one.Scenarios = []rm.Scenario{{Name: "a", Probability: 0.25, System: one.System()}, {Name: "b", Probability: 0.75, System: other.System()}}
	keepsOptimum(t, one, UCJL)
	if _, err := Case(one, Dat, "out.dat"); err == nil || !strings.Contains(err.Error(), "2 scenarios") {
		t.Errorf("got %v", err)
	}
}
