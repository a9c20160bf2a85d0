package compat_test

import (
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

// A v5Answer is what one model gives for a case.
type v5Answer struct {
	Status    string
	Objective float64
	Costs     map[string]float64
	Unique    map[string]bool // commitment, dispatch, angles and lmp
}

// A v5Case is an expected.json of cases/ames-v5.
type v5Case struct {
	v5Answer
	Verb          string
	Args          []string
	Defects       []string
	OutputDefects []string `json:"output_defects"`
	Corrected     *v5Answer
}

// alwaysMended reports whether psst gave no usable answer, so that both models give the corrected one.
func (c v5Case) alwaysMended() bool {
	return c.Status == "error" || len(c.OutputDefects) > 0 || c.Status == "infeasible" && slices.Contains(c.Defects, "zonal-up")
}

func TestAMESV5Goldens(t *testing.T) {
	paths, _ := filepath.Glob(sharedcases.Path(t, "ames-v5", "*", "expected.json"))
	if len(paths) == 0 {
		t.Fatal("found no cases")
	}
	for _, path := range paths {
		folder := filepath.Dir(path)
		for _, model := range []string{"legacy", "documented"} {
			t.Run(filepath.Base(folder)+"/"+model, func(t *testing.T) { checkV5Case(t, folder, model) })
		}
	}
}

func checkV5Case(t *testing.T, folder, model string) {
	c := readJSON[v5Case](t, folder, "expected.json")
	call := command{Program: "psst", Args: c.Args, Dir: scratchCopy(t, folder), Env: []string{"ECA_JSON=result.json"}}
	if model == "documented" {
		call.Env = append(call.Env, "ECA_MODEL=documented")
	} else if slices.Contains(c.Defects, "psl-sparse") {
		call.Env = append(call.Env, "ECA_FIX=psl-segments")
	}
	want, golden := c.v5Answer, "legacy"
	if c.Corrected != nil && (model == "documented" || c.alwaysMended()) {
		want, golden = *c.Corrected, "corrected"
	}
	stdout := call.succeed(t).Stdout
	if !strings.Contains(stdout, model+" model") {
		t.Errorf("the model is not named in %q", stdout)
	}
	for _, defect := range c.Defects {
		kept := c.Corrected != nil && golden == "legacy"
		if named := strings.Contains(stdout, "--fix "+defect); named != kept {
			t.Errorf("%s is kept: %t, but named: %t, in %q", defect, kept, named, stdout)
		}
	}
	checkV5Costs(t, call.Dir, want)

	// Where nothing is unique, only the layout is compared, and the corrected model has no file of its own.
	if !exists(folder, golden+".out") && !want.Unique["commitment"] {
		golden = "legacy"
	}
	compareV5Result(t, readText(t, call.Dir, "out.dat"), readText(t, folder, golden+".out"), want.Unique)
	switch {
	case c.Verb != "scuc":
	case want.Status == "infeasible":
		if exists(call.Dir, "uc.dat") {
			t.Error("an infeasible case has a commitment file")
		}
	default:
		compareV5Result(t, readText(t, call.Dir, "uc.dat"), readText(t, folder, golden+".uc"), want.Unique)
	}
}

func checkV5Costs(t *testing.T, dir string, want v5Answer) {
	t.Helper()
	const exact, defaultGap = 1e-6, 1e-3
	got := readJSON[struct {
		Status                string
		Objective, Bound, Gap float64
		Periods               int
		Costs                 map[string]float64
		Units                 map[string]struct{}
	}](t, dir, "result.json")
	if got.Status != want.Status {
		t.Fatalf("status %s, want %s", got.Status, want.Status)
	}
	tolerance := exact
	if _, committed := want.Unique["commitment"]; committed && len(got.Units)*got.Periods > 500 {
		tolerance = defaultGap
	}
	noise := exact * math.Abs(want.Objective)
	if !within(got.Objective, want.Objective, tolerance) || got.Objective < want.Objective-noise || got.Bound > want.Objective+noise {
		t.Errorf("cost %.6f with bound %.6f, but the optimum is %.6f", got.Objective, got.Bound, want.Objective)
	}
	if got.Gap > tolerance {
		t.Errorf("gap %g, want at most %g", got.Gap, tolerance)
	}
	for kind, cost := range want.Costs {
		if want.Unique["dispatch"] && math.Abs(got.Costs[kind]-cost) > noise {
			t.Errorf("%s is %.4f, want %.4f", kind, got.Costs[kind], cost)
		}
	}
}

// A v5Value is a place in psst's layouts that holds a result. All other text must be the same, to the byte.
type v5Value struct {
	quantity string
	pattern  *regexp.Regexp // of a line, with the value as its second group of three
	decimals int
}

func v5Values() []v5Value {
	const fixed, shortest = `(-?\d+\.\d{4})`, `(-?\d+\.(?:0|\d*[1-9]))`
	return []v5Value{
		{"dispatch", regexp.MustCompile(`^( [01] )` + fixed + `()$`), 4},
		{"commitment", regexp.MustCompile(`^( )([01])( (?:dispatch)?)$`), 0},
		{"dispatch", regexp.MustCompile(`^( \d+ )` + fixed + `( )$`), 4},
		{"dispatch", regexp.MustCompile(`^(\tPowerGenerated: )` + shortest + `()$`), 4},
		{"lmp", regexp.MustCompile(`^(\d+ : \d+ : )` + shortest + `()$`), 2},
		{"angles", regexp.MustCompile(`^(Bus\d+ \d+ : )` + shortest + `()$`), 3},
	}
}

// compareV5Result allows a unique value to be one off in its last digit, as CBC handed psst only eight digits.
func compareV5Result(t *testing.T, got, want string, unique map[string]bool) {
	t.Helper()
	gotLines, wantLines := strings.Split(got, "\n"), strings.Split(want, "\n")
	if len(gotLines) != len(wantLines) {
		t.Fatalf("%d lines, want %d", len(gotLines), len(wantLines))
	}
	values, faults := v5Values(), 0
	for i := range gotLines {
		if !sameV5Line(values, gotLines[i], wantLines[i], unique) {
			t.Errorf("line %d is %q, want %q", i+1, gotLines[i], wantLines[i])
			if faults++; faults == 5 {
				t.FailNow()
			}
		}
	}
}

func sameV5Line(values []v5Value, got, want string, unique map[string]bool) bool {
	for _, v := range values {
		ours, theirs := v.pattern.FindStringSubmatch(got), v.pattern.FindStringSubmatch(want)
		if ours == nil || theirs == nil {
			continue
		}
		x, _ := strconv.ParseFloat(ours[2], 64)
		y, _ := strconv.ParseFloat(theirs[2], 64)
		_, fraction, _ := strings.Cut(ours[2], ".")
		allowed := min(0.5, 1.5*math.Pow10(-v.decimals))
		if len(fraction) > v.decimals || x == 0 && math.Signbit(x) || unique[v.quantity] && math.Abs(x-y) > allowed {
			return false
		}
		got, want = ours[1]+v.quantity+ours[3], theirs[1]+v.quantity+theirs[3]
	}
	return got == want
}

func TestV5ComparisonSeesDifferences(t *testing.T) {
	unique := map[string]bool{"commitment": true, "dispatch": true, "lmp": true}
	for _, c := range []struct {
		got, want string
		same      bool
	}{
		{" 1 2.0001", " 1 2.0000", true},
		{" 1 2.0002", " 1 2.0000", false},
		{" 1 0.0000", " 0 0.0000", false},
		{"1 2.0000", " 1 2.0000", false},
		{" 1 ", " 0 ", false},
		{"1 : 2 : 12.50", "1 : 2 : 12.5", false},
		{"2 : 1 : 12.5", "1 : 2 : 12.5", false},
		{"1 : 2 : 0.0", "1 : 2 : -0.0", true},
		{"1 : 2 : -0.0", "1 : 2 : 0.0", false},
		{"Bus2 1 : 0.4", "Bus2 1 : 0.1", true},
	} {
		if sameV5Line(v5Values(), c.got, c.want, unique) != c.same {
			t.Errorf("%q and %q: want same = %t", c.got, c.want, c.same)
		}
	}
}

// The commitment that is known to be optimal for the 95-unit day dispatches at the known cost, to six digits.
func TestAMESV5OptimalCommitmentOfERCOT(t *testing.T) {
	folder := sharedcases.Path(t, "ames-v5", "ercot8-scuc")
	c := readJSON[v5Case](t, folder, "expected.json")
	for _, run := range []struct {
		model, commitment string
		want              float64
	}{{"legacy", "optimal.uc", c.Objective}, {"documented", "corrected.uc", c.Corrected.Objective}} {
		result := filepath.Join(t.TempDir(), "result.json")
		command{Program: "eca", Dir: folder, Args: []string{
			"solve", "ReferenceModel.dat", "--uc", run.commitment, "--model", run.model, "--json", result}}.succeed(t)
		if got := readJSON[struct{ Objective float64 }](t, result).Objective; !within(got, run.want, 1e-6) {
			t.Errorf("%s costs %.2f, want %.2f", run.commitment, got, run.want)
		}
	}
}
