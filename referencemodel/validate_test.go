package referencemodel

import (
	"math"
	"strings"
	"testing"
)

func validSystem() *System {
	return &System{
		Periods: 3, PeriodHours: 1,
		Buses:      []Bus{{Name: "A", Load: Series{1, 2, 3}}, {}},
		Lines:      []Line{{Name: "AB", To: 1, Susceptance: -2, Limit: Series{math.Inf(1)}}},
		Outages:    []Outage{{}},
		Units:      []Unit{{Name: "G", Curves: []Curve{{Points: []Point{{Power: -1}, {Power: 5, Value: 9}}}}}},
		Renewables: []Renewable{{Name: "W", Max: Series{4}}},
		Loads:      []FlexibleLoad{{Name: "L", Benefits: [][]Point{{{}, {1, 0.1}, {3, 0.3}}}}},
		Storage:    []Storage{{Name: "S", Hours: 1}},
		Reserves:   []Reserve{{Name: "R", Units: []int{0}}, {Units: []int{0}}},
	}
}

func TestValidateNamesTheFault(t *testing.T) {
	if err := validSystem().Validate(); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*System){
		"has 0 periods":                         func(s *System) { s.Periods = 0 },
		"too large: it has 6000000 units times": func(s *System) { s.Periods, s.Units = 20_000, make([]Unit, 300) },
		"the system: there must be a bus":       func(s *System) { s.Buses = nil },
		"the system: RampRule":                  func(s *System) { s.RampRule = 9 },
		"bus A: Load has 2 entries":             func(s *System) { s.Buses[0].Load = Series{1, 2} },
		"bus A: Load is NaN in period 2":        func(s *System) { s.Buses[0].Load[1] = math.NaN() },
		"bus number 2: Surplus.Penalty is -1":   func(s *System) { s.Buses[1].Surplus.Penalty = Series{-1} },
		"line AB: To is index 2":                func(s *System) { s.Lines[0].To = 2 },
		"line AB: AngleSpread runs from 1 to 0": func(s *System) { s.Lines[0].AngleSpread = &Range{Min: 1} },
		"outage number 1: Line is index -1":     func(s *System) { s.Outages[0].Line = -1 },
		"unit G: Curves is empty":               func(s *System) { s.Units[0].Curves = nil },
		"unit G: the cost curve has 0 points":   func(s *System) { s.Units[0].Curves[0].Points = nil },
		"must rise, but 5 is followed by 5":     func(s *System) { s.Units[0].Curves[0].Points[0].Power = 5 },
		"unit G: RampUp is +Inf":                func(s *System) { s.Units[0].RampUp = math.Inf(1) },
		"unit G: MinUp is -1":                   func(s *System) { s.Units[0].MinUp = -1 },
		"unit G: start-up delays must rise":     func(s *System) { s.Units[0].Startups = []Startup{{1, 5}, {2, 4}} },
		"unit G: the output limits change in period 3": func(s *System) {
			s.Units[0].Curves = append(s.Units[0].Curves, s.Units[0].Curves[0], Curve{Points: []Point{{}}})
		},
		"renewable W: Min is 5 in period 2":      func(s *System) { s.Renewables[0].Min = Series{0, 5, 0} },
		"must be concave":                        func(s *System) { s.Loads[0].Benefits[0][2].Value = 1 },
		"storage S: Discharge.Efficiency is 0":   func(s *System) { s.Storage[0].Discharge.Efficiency = Series{0} },
		"reserve R: Units lists index 0 twice":   func(s *System) { s.Reserves[0].Units = []int{0, 0} },
		"reserve R: the measure HeadroomShare n": func(s *System) { s.Reserves[0].Measure, s.Reserves[0].Sense = HeadroomShare, AtMost },
	} {
		s := validSystem()
		spoil(s)
		if err := s.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestValidateScenarios(t *testing.T) {
	pair := func() []Scenario {
		return []Scenario{{Name: "low", Probability: 0.5, System: validSystem()}, {Name: "high", Probability: 0.5, System: validSystem()}}
	}
	if err := ValidateScenarios(pair()); err != nil {
		t.Fatal(err)
	}
	if ValidateScenarios(nil) == nil {
		t.Error("an empty list passes")
	}
	for want, spoil := range map[string]func([]Scenario){
		"scenario high: there is no system":     func(s []Scenario) { s[1].System = nil },
		"scenario low: the probability is -0.5": func(s []Scenario) { s[0].Probability = -0.5 },
		"no scenario has a positive":            func(s []Scenario) { s[0].Probability, s[1].Probability = 0, 0 },
		"it has 3 periods and 0 units":          func(s []Scenario) { s[1].System.Units, s[1].System.Reserves = nil, nil },
		"in its initial state":                  func(s []Scenario) { s[1].System.Units[0].Initial.On = true },
		"in its start-up delays":                func(s []Scenario) { s[1].System.Units[0].Startups = []Startup{{}} },
	} {
		scenarios := pair()
		spoil(scenarios)
		if err := ValidateScenarios(scenarios); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
