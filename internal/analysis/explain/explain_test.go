package explain

import (
	"context"
	"slices"
	"strings"
	"testing"

	rm "github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

func unit(name string, low, high, slope float64) rm.Unit {
	return rm.Unit{
		Name: name, Curves: []rm.Curve{{Base: 10, Points: []rm.Point{{Power: low}, {Power: high, Value: slope * (high - low)}}}},
		RampUp: high, RampDown: high, StartupRamp: high, ShutdownRamp: high, Initial: rm.InitialState{Periods: 9},
	}
}

// town is sound: Coal in the north and Gas in the south serve the south's load, with no slack anywhere.
func town() *rm.System {
	s := &rm.System{
		Periods: 4, PeriodHours: 1,
		Buses: []rm.Bus{{Name: "North", Reference: true}, {Name: "South", Load: rm.Series{1000, 1500, 2200, 1000}}},
		Lines: []rm.Line{{Name: "1", To: 1, Susceptance: 1e4}},
		Units: []rm.Unit{unit("Coal", 500, 2000, 20), unit("Gas", 100, 400, 50)},
	}
	s.Units[0].Initial = rm.InitialState{On: true, Output: 1000, Periods: 9}
	s.Units[1].Bus = 1
	return s
}

func caseOf(s *rm.System) *rm.Case { return &rm.Case{Scenarios: rm.Certain(s), PowerUnit: "MW"} }

func priced(penalty float64) rm.Slack { return rm.Slack{Penalty: rm.Series{penalty}} }

func TestResultNamesThePeriodAndTheCause(t *testing.T) {
	const nearest = "infeasible: the nearest schedule has this fault: "
	for _, test := range []struct {
		change func(*rm.System)
		want   string
	}{
		{func(*rm.System) {}, ""},
		{func(s *rm.System) { s.Units[1].Initial.Hold = 3 },
			"infeasible: hour 3: at most 2,000 MW can be supplied, but the load is 2,200 MW; unit Gas (400 MW) must stay off until hour 4"},
		{func(s *rm.System) {
			s.PeriodHours = 0.25
			s.Reserves = []rm.Reserve{{Name: "up", Units: []int{0, 1}, Requirement: rm.Series{0, 2500, 2500, 0}}}
		}, `infeasible: period 2 (also 3): at most 2,400 MW can be available, but load plus reserve "up" is 2,500 MW; no unit has more capacity`},
		{func(s *rm.System) {
			s.Units[0].Initial.Output, s.Units[0].RampDown, s.Units[0].ShutdownRamp = 1900, 600, 500
		},
			"infeasible: hour 1: at least 1,300 MW must be produced, but the load is only 1,000 MW; unit Coal cannot ramp below 1,300 MW from its initial 1,900 MW"},
		{func(s *rm.System) { s.Units[0].ShutdownRamp, s.Units[0].Commitment = 600, []rm.Commitment{rm.Off} },
			"infeasible: hour 1: unit Coal is ordered off, but cannot stop from 1,000 MW with a shut-down ramp of 600 MW"},
		{func(s *rm.System) {
			s.Units[1].MinUp, s.Units[1].Commitment = 3, []rm.Commitment{rm.Off, rm.On, rm.On, rm.Off}
		},
			"infeasible: hour 4: unit Gas is ordered off, but must stay on for its minimum time of 3 hours"},
		{func(s *rm.System) { s.Lines[0].Susceptance = 0 },
			"infeasible: hour 1 (also 2-4): at most 400 MW can be supplied at bus South, which no line connects to another, but the load is 1,000 MW; no unit has more capacity"},
		{func(s *rm.System) {
			s.Storage = []rm.Storage{{Name: "Lake", Hours: 1, Charge: rm.StorageFlow{Max: rm.Series{5}}, MaxLevel: rm.Series{50}, FinalLevel: &rm.Range{Min: 30, Max: 30}}}
		}, "infeasible: hour 4: storage Lake must hold at least 30, but can hold 20 at most by then"},
		{func(s *rm.System) {
			s.Storage = []rm.Storage{{Name: "Lake", Hours: 1, Charge: rm.StorageFlow{Min: rm.Series{5}, Max: rm.Series{5}}, MaxLevel: rm.Series{50}, FinalLevel: &rm.Range{Min: 7, Max: 7}}}
		}, "infeasible: storage Lake has no schedule even alone: its limits on power, ramps and level conflict"},
		{func(s *rm.System) { s.Buses[1].Load[2], s.Units[0].RampDown, s.Units[0].ShutdownRamp = 2000, 550, 500 },
			"infeasible: hour 4: the units' output must fall by at least 1,000 MW from hour 3 to follow the load, but their ramp limits allow 950 MW"},
		{func(s *rm.System) { s.Lines[0].Limit = rm.Series{1750} },
			nearest + "hour 3: line 1 (bus North to bus South) carries 1,800 MW, which is 50 MW over its limit of 1,750 MW"},
		{func(s *rm.System) {
			s.Lines, s.Outages = append(s.Lines, rm.Line{Name: "2", To: 1, Susceptance: 1e4, EmergencyLimit: rm.Series{1700}}), []rm.Outage{{}}
		}, nearest + "hour 3: line 2 (bus North to bus South) is 100 MW over its emergency limit of 1,700 MW after the loss of line 1 (bus North to bus South)"},
		{func(s *rm.System) { s.AngleLimit = 0.17 },
			nearest + "hour 3: the angle limits cannot all be kept; without them, bus South has an angle of -0."},
		{func(s *rm.System) {
			s.Reserves = []rm.Reserve{{Name: "spin", Measure: rm.Headroom, Units: []int{0, 1}, Requirement: rm.Series{250}}}
		}, `infeasible: hour 3: at most 2,400 MW can be available, but load plus reserve "spin" is 2,450 MW; no unit has more capacity`},
		{func(s *rm.System) {
			s.Lines[0].Limit = rm.Series{1900}
			s.Reserves = []rm.Reserve{{Name: "south", Measure: rm.Headroom, Units: []int{1}, Requirement: rm.Series{150}}}
		}, nearest + `hour 3: reserve "south" is 50 MW short of 150 MW, as its units' output leaves no more headroom`},
		{func(s *rm.System) { s.Lines[0].Limit, s.Buses[1].Shortage = rm.Series{1750}, priced(1000) },
			"penalty: hour 3: 50 MW of load is not served at bus South; line 1 (bus North to bus South) is full at 1,750 MW"},
		{func(s *rm.System) { s.AngleLimit, s.Buses[1].Shortage = 0.17, priced(1000) },
			"penalty: hour 3: 100 MW of load is not served at bus South; the angle at bus South is at its lower limit of -0.17 radians"},
		{func(s *rm.System) { s.Units[0].RampUp, s.Buses[1].Shortage = 250, priced(1000) },
			"penalty: hour 3: 300 MW of load is not served at bus South; unit Coal (2,000 MW) can ramp up to only 1,500 MW"},
		{func(s *rm.System) { s.Buses[1].Shortage, s.Units[1].Curves[0].Base = priced(30), 5000 },
			"penalty: hour 3: 200 MW of load is not served at bus South; unit Gas (400 MW) is left off, as running it would cost more"},
	} {
		s := town()
		test.change(s)
		result, err := solve(t.Context(), rm.Certain(s))
		if err != nil {
			t.Errorf("%s: %v", test.want, err)
			continue
		}
		got := strings.Join(Result(t.Context(), caseOf(s), result, SolverLike(scuc.Options{})), "\n")
		if !strings.HasPrefix(got, test.want) || (got == "") != (test.want == "") {
			t.Errorf("\n got %s\nwant %s", got, test.want)
		}
	}
}

func TestScenariosThatOrderOneUnitBothWays(t *testing.T) {
	c := &rm.Case{Scenarios: []rm.Scenario{{Probability: 0.5, System: town()}, {Probability: 0.5, System: town()}}}
	c.Scenarios[0].System.Units[1].Commitment = []rm.Commitment{rm.On}
	c.Scenarios[1].System.Units[1].Commitment = []rm.Commitment{rm.Off, rm.Free, rm.Free, rm.Free}
	got := Result(t.Context(), c, &rm.Result{Status: rm.Infeasible}, SolverLike(scuc.Options{}))
	if len(got) != 1 || !strings.Contains(got[0], "unit Gas has no schedule even alone") {
		t.Errorf("got %q", got)
	}
}

func TestASearchThatFailsSaysSoAndEnds(t *testing.T) {
	calls := 0
	slow := func(context.Context, []rm.Scenario) (*rm.Result, error) {
		calls++
		return nil, context.DeadlineExceeded
	}
	got := Result(t.Context(), caseOf(town()), &rm.Result{Status: rm.Infeasible}, slow)
	if len(got) != 1 || !strings.Contains(got[0], "found none") || calls > 7 {
		t.Errorf("got %q after %d solves", got, calls)
	}
}

func TestAnOrdinaryResultCostsNothing(t *testing.T) {
	c, result := caseOf(town()), &rm.Result{Status: rm.Optimal}
	if allocations := testing.AllocsPerRun(1, func() { Result(t.Context(), c, result, nil) }); allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func TestCheckFindsOddData(t *testing.T) {
	if findings, err := Check(caseOf(town())); err != nil || len(findings.Contradictions)+len(findings.Oddities) > 0 {
		t.Fatalf("a sound case gives %v, %v", findings, err)
	}
	for want, change := range map[string]func(s *rm.System, gas *rm.Unit){
		"unit Gas cannot start at its minimum output of 100 MW with a start-up ramp of 90 MW": func(_ *rm.System, u *rm.Unit) { u.StartupRamp = 90 },
		"unit Gas cannot stop from 100 MW with a shut-down ramp of 90 MW":                     func(_ *rm.System, u *rm.Unit) { u.ShutdownRamp = 90 },
		"forbid it with a shut-down ramp of 999 MW above its capacity of 400 MW":              func(_ *rm.System, u *rm.Unit) { u.ShutdownRamp = 999 },
		"unit Gas may ramp up by 0 MW":                                                        func(_ *rm.System, u *rm.Unit) { u.RampUp = 0 },
		"unit Gas is off at the start, but has an initial output of 100 MW":                   func(_ *rm.System, u *rm.Unit) { u.Initial.Output = 100 },
		"unit Gas has an initial output of 0 MW, outside its range of 100 to 400 MW":          func(_ *rm.System, u *rm.Unit) { u.Initial.On = true },
		"unit Gas has a negative minimum output, -5 MW":                                       func(_ *rm.System, u *rm.Unit) { u.Curves[0].Points[0].Power = -5 },
		"unit Gas has a minimum output equal to its capacity, 400 MW":                         func(_ *rm.System, u *rm.Unit) { u.Curves[0].Points = u.Curves[0].Points[1:] },
		"unit Gas has a minimum output of 0 and no no-load cost":                              func(_ *rm.System, u *rm.Unit) { u.Curves[0].Base, u.Curves[0].Points[0].Power = 0, 0 },
		"unit Gas has a cost whose slope falls from 100 to 25 at 200 MW": func(_ *rm.System, u *rm.Unit) {
			u.Curves[0].Points = slices.Insert(u.Curves[0].Points, 1, rm.Point{Power: 200, Value: 10_000})
		},
		"bus number 3 has no line that carries power": func(s *rm.System, _ *rm.Unit) { s.Buses = append(s.Buses, rm.Bus{}) },
		"bus East lies in an island of 2 buses and 0 units": func(s *rm.System, _ *rm.Unit) {
			s.Buses, s.Lines = append(s.Buses, rm.Bus{Name: "East"}, rm.Bus{}), append(s.Lines, rm.Line{From: 2, To: 3, Susceptance: 1})
		},
		"line 1 (bus North to bus South) has no reactance":       func(s *rm.System, _ *rm.Unit) { s.Lines[0].Controllable = true },
		"line 1 (bus North to bus South) has no susceptance":     func(s *rm.System, _ *rm.Unit) { s.Lines[0].Susceptance = 0 },
		"line 1 (bus North to bus South) has a limit of 0":       func(s *rm.System, _ *rm.Unit) { s.Lines[0].Limit = rm.Series{0} },
		"line 1 (bus North to bus South) would split the grid":   func(s *rm.System, _ *rm.Unit) { s.Outages = []rm.Outage{{}} },
		"broken at its penalty in hour 3: at most 2,000 MW can ": func(s *rm.System, u *rm.Unit) { s.Buses[1].Shortage, u.Initial.Hold = priced(9), 3 },
	} {
		s := town()
		change(s, &s.Units[1])
		if findings, err := Check(caseOf(s)); !strings.Contains(strings.Join(findings.Oddities, "\n"), want) {
			t.Errorf("want %q, got %q, %v", want, findings.Oddities, err)
		}
	}
}

func TestNumbersAndPeriodsReadWell(t *testing.T) {
	for x, want := range map[float64]string{-1234567.8: "-1,234,570", 0.1 + 0.2: "0.3", -1e-13: "0", 999.9999999: "1,000", 0.000125: "0.000125"} {
		if got := number(x); got != want {
			t.Errorf("%v gives %s, want %s", x, got, want)
		}
	}
	want := "hour 2 (also 1, 3-5, 7, 9, 11, 13, 15, 17, and 2 more): "
	if got := (words{period: "hour"}).opening(1, []int{0, 2, 3, 4, 6, 8, 10, 12, 14, 16, 18, 20}); got != want {
		t.Errorf("got %q", got)
	}
}
