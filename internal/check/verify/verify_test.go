package verify

import (
	"math"
	"slices"
	"strings"
	"testing"

	rm "github.com/eca-solver/eca/referencemodel"
)

type series = []float64

// example returns a triangle of equal lines over three periods, with a schedule and costs worked out by hand.
// Bus A sends 90, 60 and 90 to bus C: two thirds directly and one third by way of B.
func example() (*rm.System, *rm.Result) {
	curve := []rm.Curve{{Base: 100, Points: []rm.Point{{Power: 10}, {Power: 50, Value: 400}, {Power: 100, Value: 1400}}}}
	unit := rm.Unit{Curves: curve, RampUp: 40, RampDown: 40, StartupRamp: 30, ShutdownRamp: 30, MinUp: 2, MinDown: 2}
	base, peaker := unit, unit
	base.Name, base.Initial = "Base", rm.InitialState{On: true, Output: 80, Periods: 5, Hold: 1}
	peaker.Name, peaker.Bus, peaker.Initial, peaker.ShutdownCost = "Peaker", 2, rm.InitialState{Periods: 3}, 7
	peaker.Startups = []rm.Startup{{Delay: 1, Cost: 20}, {Delay: 3, Cost: 50}, {Delay: 4, Cost: 90}}
	line := func(name string, from, to int) rm.Line {
		return rm.Line{Name: name, From: from, To: to, Susceptance: 100, Limit: series{70}, EmergencyLimit: series{95}}
	}
	s := &rm.System{
		Periods: 3, PeriodHours: 1, AngleLimit: 1, DispatchWeights: series{1, 2, 1},
		Buses: []rm.Bus{
			{Name: "A", Reference: true}, {Name: "B"},
			{Name: "C", Load: series{105, 80, 100}, Shortage: rm.Slack{Penalty: series{1000}, Limit: series{2}}},
		},
		Lines:      []rm.Line{line("AB", 0, 1), line("BC", 1, 2), line("AC", 0, 2)},
		Outages:    []rm.Outage{{Line: 2}},
		Units:      []rm.Unit{base, peaker},
		Renewables: []rm.Renewable{{Name: "Wind", Bus: 2, Max: series{5}, Cost: series{1}}},
		Loads:      []rm.FlexibleLoad{{Name: "Mill", Bus: 2, Benefits: [][]rm.Point{{{}, {Power: 5, Value: 200}}}}},
		Storage: []rm.Storage{{
			Name: "Battery", Bus: 2, Hours: 1, MaxLevel: series{20}, InitialLevel: 4, Exclusive: []bool{true},
			Charge:    rm.StorageFlow{Max: series{10}, Efficiency: series{0.8}},
			Discharge: rm.StorageFlow{Max: series{10}, Cost: series{3}},
		}},
		Reserves: []rm.Reserve{{Name: "Spin", Measure: rm.HeadroomShare, Units: []int{0}, Requirement: series{10}}},
	}
	zero := func() series { return make(series, 3) }
	bus := func(angle, shortage series) rm.BusDispatch {
		return rm.BusDispatch{Price: zero(), Congestion: zero(), Angle: angle, Shortage: shortage, Surplus: zero()}
	}
	costs := rm.Costs{NoLoad: 500, Production: 3905, Startup: 50, Shutdown: 7, Storage: 24, LoadBenefit: 200, ShortagePenalty: 2000}
	d := rm.Dispatch{
		Costs: costs,
		Units: []rm.UnitDispatch{{
			On: []bool{true, true, true}, Power: series{90, 60, 90}, Available: series{100, 70, 100}, Lowest: series{90, 60, 90},
			NoLoadCost: series{100, 100, 100}, ProductionCost: series{1200, 600, 1200}, StartupCost: zero(), ShutdownCost: zero(),
		}, {
			On: []bool{true, true, false}, Power: series{20, 20, 0}, Available: series{20, 20, 0}, Lowest: series{20, 20, 0},
			NoLoadCost: series{100, 100, 0}, ProductionCost: series{100, 100, 0}, StartupCost: series{50, 0, 0}, ShutdownCost: series{0, 0, 7},
		}},
		Buses: []rm.BusDispatch{bus(zero(), zero()), bus(series{-0.3, -0.2, -0.3}, zero()), bus(series{-0.6, -0.4, -0.6}, series{0, 0, 2})},
		Lines: []rm.LineDispatch{
			{Flow: series{30, 20, 30}, Overflow: zero()}, {Flow: series{30, 20, 30}, Overflow: zero()}, {Flow: series{60, 40, 60}, Overflow: zero()},
		},
		Renewables: [][]float64{{5, 0, 0}},
		Loads:      [][]float64{{5, 0, 0}},
		Storage:    []rm.StorageDispatch{{Charge: series{5, 0, 0}, Discharge: series{0, 0, 8}, Level: series{8, 8, 0}}},
		Reserves:   []rm.ReserveDispatch{{Shortfall: zero(), Excess: zero(), Price: zero(), Shares: [][]float64{{10, 10, 10}}}},
	}
	return s, &rm.Result{Status: rm.Optimal, Costs: d.Costs, Objective: 6286, Bound: 6286, Scenarios: []rm.Dispatch{d}}
}

func TestAcceptsAResultWorkedOutByHand(t *testing.T) {
	s, r := example()
	if err := Result(rm.Certain(s), r); err != nil {
		t.Fatal(err)
	}
}

func TestNamesEachBrokenConstraint(t *testing.T) {
	type dispatch = rm.Dispatch
	for want, spoil := range map[string]func(*rm.System, *dispatch){
		"period 3: unit Peaker is off, but is ordered on":                   func(s *rm.System, _ *dispatch) { s.Units[1].Commitment = []rm.Commitment{rm.On} },
		"period 1: unit Peaker is on, but must stay off through period 1":   func(s *rm.System, _ *dispatch) { s.Units[1].Initial.Hold = 1 },
		"period 3: unit Peaker goes off after 2 of the 3 periods":           func(s *rm.System, _ *dispatch) { s.Units[1].MinUp = 3 },
		"period 3: unit Peaker is off with an output of 1, not 0":           func(_ *rm.System, d *dispatch) { d.Units[1].Power[2] = 1 },
		"period 1: unit Base has an available output of 101":                func(_ *rm.System, d *dispatch) { d.Units[0].Available[0] = 101 },
		"period 2: unit Peaker has a lowest reachable output of 9":          func(_ *rm.System, d *dispatch) { d.Units[1].Lowest[1] = 9 },
		"period 3: unit Base ramps up by 40, reserve included, where 39":    func(s *rm.System, _ *dispatch) { s.Units[0].RampUp = 39 },
		"period 2: unit Base ramps down by 30, reserve included, where 29":  func(s *rm.System, _ *dispatch) { s.Units[0].RampDown = 29 },
		"period 1: unit Peaker ramps up by 20, reserve included, where 19":  func(s *rm.System, _ *dispatch) { s.Units[1].StartupRamp = 19 },
		"period 3: unit Peaker stops from 31, reserve included, where 30":   func(_ *rm.System, d *dispatch) { d.Units[1].Available[1] = 31 },
		"period 3: unit Peaker stops from 20, reserve included, where 19":   func(s *rm.System, _ *dispatch) { s.RampRule, s.Units[1].ShutdownRamp = rm.RampAboveMinimum, 19 },
		"period 2: unit Base ramps down by 40, reserve included, where 35":  func(s *rm.System, _ *dispatch) { s.RampRule, s.Units[0].RampDown = rm.RampWithReserve, 35 },
		"period 1: renewable Wind has an output of 5, above":                func(s *rm.System, _ *dispatch) { s.Renewables[0].Max[0] = 4 },
		"period 1: flexible load Mill has a demand of 5, above":             func(s *rm.System, _ *dispatch) { s.Loads[0].Benefits[0][1].Power = 4 },
		"period 1: storage Battery charges 5 and discharges 1 at once":      func(_ *rm.System, d *dispatch) { d.Storage[0].Discharge[0] = 1 },
		"period 1: storage Battery has a charge of 5, below":                func(s *rm.System, _ *dispatch) { s.Storage[0].Charge.Min = series{6} },
		"period 2: storage Battery has a change of charge of -5":            func(s *rm.System, _ *dispatch) { s.Storage[0].Charge.Ramp = &rm.Range{Min: -4, Max: 9} },
		"period 1: storage Battery should have a level of 6 after":          func(s *rm.System, _ *dispatch) { s.Storage[0].Loss = series{0.5} },
		"period 3: storage Battery has a final level of 0":                  func(s *rm.System, _ *dispatch) { s.Storage[0].FinalLevel = &rm.Range{Min: 1, Max: 2} },
		"period 1: reserve Spin comes to 10, below its requirement of 11":   func(s *rm.System, _ *dispatch) { s.Reserves[0].Requirement[0] = 11 },
		"period 1: reserve Spin has a shortfall of 1":                       func(_ *rm.System, d *dispatch) { d.Reserves[0].Shortfall[0] = 1 },
		"period 2: unit Base gives 11 to reserves, but has a headroom of 1": func(_ *rm.System, d *dispatch) { d.Reserves[0].Shares[0][1] = 11 },
		"period 2: bus C is supplied with 80 for a load of 80.001":          func(s *rm.System, _ *dispatch) { s.Buses[2].Load[1] = 80.001 },
		"period 3: bus C has a shortage of 2, above":                        func(s *rm.System, _ *dispatch) { s.Buses[2].Shortage.Limit[0] = 1 },
		"period 1: bus C has an angle of -0.6 radians":                      func(s *rm.System, _ *dispatch) { s.AngleLimit = 0.5 },
		"period 1: bus A has a reference angle of 0":                        func(s *rm.System, _ *dispatch) { s.Buses[0].ReferenceAngle = 0.1 },
		"period 1: line AC carries 60, above its limit of 59":               func(s *rm.System, _ *dispatch) { s.Lines[2].Limit[0] = 59 },
		"period 1: line AC has an angle difference of 0.6":                  func(s *rm.System, _ *dispatch) { s.Lines[2].AngleSpread = &rm.Range{Max: 0.5} },
		"period 1: line AC carries 60, but the angles at its ends drive 50": func(s *rm.System, _ *dispatch) { s.Lines[2].Shift = 0.1 },
		"period 1: line AB carries 90 after the loss of line AC, above":     func(s *rm.System, _ *dispatch) { s.Lines[0].EmergencyLimit[0] = 89 },
	} {
		s, r := example()
		spoil(s, &r.Scenarios[0])
		found, err := Violations(s, &r.Scenarios[0], SolverTolerance())
		if err != nil || !slices.ContainsFunc(found, func(v Violation) bool { return strings.HasPrefix(v.String(), want) }) {
			t.Errorf("want %q, got %v, %v", want, found, err)
		}
		if Result(rm.Certain(s), r) == nil {
			t.Errorf("Result accepts %q", want)
		}
	}
}

func TestRejectsSpoiledReports(t *testing.T) {
	for want, spoil := range map[string]func(*rm.Result){
		"unknown status":                    func(r *rm.Result) { r.Status = "" },
		"0 scenarios":                       func(r *rm.Result) { r.Scenarios = nil },
		"has 1 units, not 2":                func(r *rm.Result) { r.Scenarios[0].Units = r.Scenarios[0].Units[:1] },
		"price of bus B has 0 values":       func(r *rm.Result) { r.Scenarios[0].Buses[1].Price = nil },
		"output of unit Base is NaN":        func(r *rm.Result) { r.Scenarios[0].Units[0].Power[1] = math.NaN() },
		"binding limit":                     func(r *rm.Result) { r.Scenarios[0].Binding = []rm.BindingLimit{{Line: 3}} },
		"start-up cost of unit Peaker":      func(r *rm.Result) { r.Scenarios[0].Units[1].StartupCost[0] = 20 },
		"storage cost is given as 25":       func(r *rm.Result) { r.Scenarios[0].Costs.Storage++ },
		"shortage penalty is given as 2001": func(r *rm.Result) { r.Costs.ShortagePenalty++ },
		"the objective is 6286.01":          func(r *rm.Result) { r.Objective += 0.01 },
		"above the cost":                    func(r *rm.Result) { r.Bound++ },
		"the gap is given as 0":             func(r *rm.Result) { r.Bound-- },
	} {
		s, r := example()
		spoil(r)
		if err := Result(rm.Certain(s), r); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestRoundedSchedulesNeedTheirTolerance(t *testing.T) {
	s, r := example()
	d := &r.Scenarios[0]
	d.Units[0].Power[1] += 0.004
	if found, _ := Violations(s, d, SolverTolerance()); len(found) == 0 {
		t.Error("a miss of 0.004 passes the solver's tolerance")
	}
	if found, _ := Violations(s, d, Tolerance{Rounding: 0.005}); len(found) > 0 {
		t.Errorf("rounding to two decimals gives %v", found)
	}
}
