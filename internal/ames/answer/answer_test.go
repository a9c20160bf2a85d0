package answer

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

func read(text string) (*Answer, error) {
	file, err := textfile.Decode("r", []byte(text))
	if err != nil {
		return nil, err
	}
	return Read(file, &referencemodel.System{
		Periods: 1, Buses: []referencemodel.Bus{{Name: "Bus1"}}, Units: []referencemodel.Unit{{Name: "GenCo1"}},
		Loads: []referencemodel.FlexibleLoad{{Name: "LSE1"}},
	})
}

const (
	status   = "SOLUTION_STATUS\noptimal \t\nEND_SOLUTION_STATUS\n"
	dispatch = "GenCoResults\nGenCo1  \nHour: 1\n\tPowerGenerated: 2,5\n\tProductionCost: 9\nEND_GenCoResults\n"
)

func layouts() map[string]Answer {
	on, power, prices := [][]bool{{true}}, [][]float64{{2.5}}, [][]float64{{30}}
	return map[string]Answer{
		"GenCo1  \n 1   0.00   0.00\n":                                           {Kind: Commitment, On: on},
		"LMP\n1 : 1 : 30.0\nEND_LMP\n" + dispatch:                                {Kind: V4Dispatch, Power: power, Prices: prices, Numbered: true},
		"//TIMESTAMP:2020\nLMP\nEND_LMP\n" + dispatch + "// LMP Bus1 : 1 : 30\n": {Kind: V4Dispatch, Power: power, Prices: prices, PowerRounding: 0.005},
		strings.Replace(dispatch, "2,5", "None", 1):                              {Kind: V4Dispatch, Infeasible: true},
		status + "GenCo1\n 1 2.5000\nDAMLMP\n1 : 1 : 30.0\nEND_LMP\nPSLResults\nLSE1\n 1 0.5000 \nEND_PSLResults\n": {
			Kind: V5DayAhead, On: on, Power: power, Prices: prices, Loads: [][]float64{{0.5}}, Numbered: true, PowerRounding: 0.00005, PriceRounding: 0.005,
		},
		`{"Problem": [{"Upper bound": Infinity}], "Solver": [{"Termination condition": "infeasible"}]}`: {Kind: Pyomo, Infeasible: true},
		"Solver:\nSolution:\n- Variable:\n    UnitOn[GenCo1,1]:\n      Value: 0.9999999\n    PowerGenerated[GenCo1,1]:\n      Value: 1e-09\n  Constraint: No values\n": {
			Kind: Pyomo, On: on, Power: [][]float64{{1e-9}}, Renewables: [][]float64{},
		},
	}
}

func TestLayouts(t *testing.T) {
	for text, want := range layouts() {
		got, err := read(text)
		if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if diff := cmp.Diff(want, *got); diff != "" {
			t.Errorf("%s: %s", text, diff)
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"\n":                           "r: the file is empty",
		"GenCo1\n 1\n 1\n":             "r:3:2: GenCo1 has more periods than the 1 of the data",
		"GenCo1\n 2\n":                 "r:2:2: expected 0 or 1",
		"GenCo1\n":                     "does not cover",
		dispatch:                       "has no prices",
		"LMP\n2 : 1 : 3\nEND_LMP\n":    "r:2:1: there is no bus 2",
		"LMP\n1 : 2 : 3\nEND_LMP\n":    "r:2:5: expected a period from 1 to 1",
		"Solver:\n- Status: aborted\n": "has no solution",
		"Solver:\nSolution:\n- Variable:\n    UnitOn[GenCo1,1]:\n      Value: 1\n":                          "cut short",
		"Solver:\nSolution:\n- Variable:\n    UnitOn[GenCo1,1]:\n      Value: 0.5\n  Constraint: No values": "r:4:5: UnitOn[GenCo1,1] is 0.5",
	} {
		if _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for text := range layouts() {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if a, err := read(text); err == nil && !a.Infeasible && a.On == nil && a.Power == nil {
			t.Error("an answer with nothing in it")
		}
	})
}
