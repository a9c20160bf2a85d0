package compat_test

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/testkit/sharedcases"
)

// A modelGolden is an expected.json of ReferenceModel.py or of AMES V4's calls.
type modelGolden struct {
	modelOptimum
	Program, Verb, Cwd, Output, Model string
	Args, Defects                     []string
	Unique                            struct{ Commitment, Dispatch, LMP bool }
	Solution                          map[string]map[string][]float64 // by variable and member
	Dispatch, LMP                     map[string][]float64
	LMPLow                            map[string][]float64 `json:"lmp_low"`
	LMPHigh                           map[string][]float64 `json:"lmp_high"`
	ReferenceModel                    modelOptimum         `json:"reference_model"`
}

type modelOptimum struct {
	Status    string
	Objective float64
	Breakdown struct {
		Balance float64 `json:"balance_penalty"`
		Reserve float64 `json:"reserve_penalty"`
	} `json:"cost_breakdown"`
}

// check wants an objective within a fraction of the cost without penalties.
func (o modelOptimum) check(t *testing.T, got, tolerance float64) {
	t.Helper()
	if math.Abs(got-o.Objective) > tolerance*(o.Objective-o.Breakdown.Balance-o.Breakdown.Reserve) {
		t.Errorf("objective %.6f, want %.6f", got, o.Objective)
	}
}

// A modelAnswer is the part of eca's JSON result that these tests read.
type modelAnswer struct {
	Status, Model    string
	Objective, Bound float64
	Kept             []string `json:"kept_defects"`
	Warnings         []string
	Units            map[string]struct{ On, Power []float64 }
	Buses            map[string]struct {
		Price       []float64
		BalanceDual []float64 `json:"balance_dual"`
	}
}

func solveModel(t *testing.T, args ...string) modelAnswer {
	t.Helper()
	o := command{Program: "eca", Args: append([]string{"solve", "--json", "-"}, args...)}.succeed(t)
	var answer modelAnswer
	if err := json.Unmarshal([]byte(o.Stdout), &answer); err != nil {
		t.Fatal(err)
	}
	return answer
}

// eachGolden runs a test on a scratch copy of each case in a folder of the reference cases.
func eachGolden(t *testing.T, folder string, test func(t *testing.T, dir string, golden modelGolden)) {
	paths, _ := filepath.Glob(sharedcases.Path(t, folder, "*", "expected.json"))
	if len(paths) == 0 {
		t.Fatalf("no case in %s", folder)
	}
	for _, path := range paths {
		t.Run(filepath.Base(filepath.Dir(path)), func(t *testing.T) {
			test(t, scratchCopy(t, filepath.Dir(path)), readJSON[modelGolden](t, path))
		})
	}
}

func checkSeries(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if len(got) < len(want) {
		t.Fatalf("%s has %d values, want %d", what, len(got), len(want))
	}
	for i := range want {
		if math.Abs(got[i]-want[i]) > tolerance {
			t.Errorf("%s in period %d is %v, want %v", what, i+1, got[i], want[i])
			return
		}
	}
}

func skipUnlessLarge(t *testing.T) {
	if os.Getenv("ECA_LARGE_CASES") == "" {
		t.Skip("skipped: set ECA_LARGE_CASES=1")
	}
}

func TestThesisTable210(t *testing.T) {
	dir := sharedcases.Path(t, "thesis", "five-bus")
	answer := solveModel(t, filepath.Join(dir, "ReferenceModel.dat"), "--model", "legacy")
	readJSON[modelGolden](t, dir, "expected.json").check(t, answer.Objective, 1e-6)
	compared := 0
	for hour, row := range strings.Fields(readText(t, dir, "table-2.10.csv"))[1:] {
		for bus, cell := range strings.Split(row, ",")[6:] {
			want, _ := strconv.ParseFloat(cell, 64)
			if got := answer.Buses[fmt.Sprint("Bus", bus+1)].Price[hour]; math.Abs(got-want) > 0.5e-4+1e-9 {
				t.Errorf("bus %d, hour %d: price %v, printed %v", bus+1, hour+1, got, want)
			}
			compared++
		}
	}
	if compared != 120 {
		t.Errorf("compared %d prices, want 120", compared)
	}
}

func TestEightZoneGoldens(t *testing.T) {
	sharedcases.Require(t)
	for name, args := range map[string][]string{
		"sced-day2":       {"RTRefernceModel.dat", "rt-unitcommitments.dat"},
		"scuc-day2":       {"ReferenceModel.dat"},
		"scuc-day3":       {"ReferenceModel.dat"},
		"stochastic-day3": {"."},
	} {
		t.Run(name, func(t *testing.T) {
			dir := sharedcases.Path(t, "isone-8zone", name)
			if name == "stochastic-day3" {
				skipUnlessLarge(t)
			}
			flags, tolerance := []string{filepath.Join(dir, args[0]), "--model", "legacy"}, 1e-3
			if len(args) > 1 {
				flags, tolerance = append(flags, "--uc", filepath.Join(dir, args[1])), 1e-6
			}
			golden, answer := readJSON[modelGolden](t, dir, "expected.json"), solveModel(t, flags...)
			golden.check(t, answer.Objective, tolerance)
			if slack := 1e-9 * golden.Objective; answer.Bound > golden.Objective+slack || answer.Objective < golden.Objective-slack {
				t.Errorf("bound %v and cost %v do not hold the optimum %v", answer.Bound, answer.Objective, golden.Objective)
			}
		})
	}
}

// The totals are Egret's, to a gap of 1e-6, from the README of the cases. It prints the solar one to six digits.
func TestPrescientTotals(t *testing.T) {
	sharedcases.Require(t)
	for name, want := range map[string]float64{
		"five-unit-wind": 3452.9761, "five-unit-solar": 2.11454e10,
		"rts-copperplate-0710": 1225479.26, "rts-copperplate-0710-actuals": 1010230.60,
		"rts-copperplate-0711": 1463868.16, "rts-network-0710": 1250082.39,
	} {
		t.Run(name, func(t *testing.T) {
			path := sharedcases.Path(t, "prescient-dat", name+".dat")
			if strings.HasPrefix(name, "rts") {
				skipUnlessLarge(t)
			}
			if got := solveModel(t, path, "--gap", "5e-6").Objective; !within(got, want, 1e-5) {
				t.Errorf("objective %.4f, want %.4f", got, want)
			}
		})
	}
}
