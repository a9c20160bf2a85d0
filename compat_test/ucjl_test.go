package compat_test

import (
	"encoding/json"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

type ucjlCase struct {
	Generators int
	Recomputed knownBracket
	Gurobi     *struct{ Objective float64 } `json:"ucjl_gurobi"`
	Asserted   struct {
		LMP map[string]pricesByPeriod
		On  map[string][]int `json:"is_on"`
	}
}

// pricesByPeriod is written as a number where the case has one period.
type pricesByPeriod []float64

func (p *pricesByPeriod) UnmarshalJSON(text []byte) error {
	return json.Unmarshal([]byte("["+strings.Trim(string(text), "[]")+"]"), (*[]float64)(p))
}

func TestUnitCommitmentJL(t *testing.T) {
	folder := sharedcases.Path(t, "ucjl")
	cases := readJSON[struct{ Cases map[string]ucjlCase }](t, folder, "expected.json").Cases
	if len(cases) == 0 {
		t.Fatal("no cases")
	}
	// These have no known answer.
	remarks := map[string]struct {
		code int
		text string
	}{
		"case14-flex.json.gz":      {0, "flexiramp"},
		"case118-initcond.json.gz": {1, `"Initial status (h)" is missing`},
	}
	for _, name := range slices.Sorted(maps.Keys(cases)) {
		t.Run(name, func(t *testing.T) {
			file := filepath.Join(folder, name)
			if want, ok := remarks[path.Base(name)]; !ok {
				cases[name].check(t, file)
			} else if o := (command{Program: "eca", Args: []string{"solve", file}}).run(t); o.Code != want.code || !strings.Contains(o.Stdout+o.Stderr, want.text) {
				t.Errorf("exit code %d, want %d and %s\n%s", o.Code, want.code, want.text, o.Stderr)
			}
		})
	}
}

func (c ucjlCase) check(t *testing.T, file string) {
	if c.Recomputed.LowerBound == nil && c.Gurobi == nil {
		t.Fatal("the case has no known answer")
	}
	const small, medium = 10, 100 // generators
	gap := 0.0
	switch {
	case c.Generators > medium:
		skipUnlessLargeCasesAreWanted(t)
		gap = 0.005
	case c.Generators > small:
		gap = 0.005
	}
	r := solveToGap(t, file, gap)
	c.Recomputed.check(t, r)
	// The package drops small shift and outage factors.
	const approximateNetwork = 0.002
	if c.Gurobi != nil && !within(r.Objective, c.Gurobi.Objective, r.Gap+approximateNetwork) {
		t.Errorf("the cost is %.0f with a gap of %g, and the published one %.0f", r.Objective, r.Gap, c.Gurobi.Objective)
	}
	for bus, want := range c.Asserted.LMP {
		if got := r.Buses[bus].Price; !slices.EqualFunc(got, want, func(a, b float64) bool { return within(a, b, 1e-6) }) {
			t.Errorf("the prices at %s are %v, want %v", bus, got, want)
		}
	}
	for unit, want := range c.Asserted.On {
		if got := r.Units[unit].On; !slices.Equal(got, want) {
			t.Errorf("the commitment of %s is %v, want %v", unit, got, want)
		}
	}
}
