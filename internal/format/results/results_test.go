package results

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/eca-solver/eca/internal/base/build"
	rm "github.com/eca-solver/eca/referencemodel"
)

// sample has one of everything, in periods of half an hour. Its numbers are all different, and are no solution.
func sample() (*rm.Case, *rm.Result) {
	system := &rm.System{
		Periods: 2, PeriodHours: 0.5,
		Buses:      []rm.Bus{{Name: "North", Load: rm.Series{10}}, {Name: `Süd "2"`, Load: rm.Series{11, 12}}},
		Lines:      []rm.Line{{Name: "tie", To: 1, Limit: rm.Series{13}}, {Name: "tie", From: 1}},
		Outages:    []rm.Outage{{Name: "storm", Line: 1}},
		Units:      []rm.Unit{{Name: "=coal", Bus: 1}},
		Renewables: []rm.Renewable{{Name: "wind", Max: rm.Series{14, 15}}},
		Loads:      []rm.FlexibleLoad{{Name: "smelter", Bus: 1}},
		Storage:    []rm.Storage{{Name: "battery", Capacity: 100}},
		Reserves:   []rm.Reserve{{Name: "spinning", Units: []int{0}, Requirement: rm.Series{16}}},
	}
	last := 100.0
	next := func() []float64 { last += 2; return []float64{last - 1, last} }
	costs := rm.Costs{NoLoad: 1000, Production: 2000, Startup: 3, Shutdown: 4, Storage: 5, LoadBenefit: 6,
		ShortagePenalty: 7, SurplusPenalty: 8, ReservePenalty: 9, OverflowPenalty: 0.5}
	dispatch := rm.Dispatch{
		Costs: costs,
		Units: []rm.UnitDispatch{{On: []bool{false, true}, Power: next(), Available: next(), Lowest: next(),
			NoLoadCost: next(), ProductionCost: next(), StartupCost: next(), ShutdownCost: next()}},
		Buses: []rm.BusDispatch{
			{Price: []float64{20, 21}, Congestion: []float64{0, -1e-13}, Angle: next(), Shortage: next(), Surplus: next()},
			{Price: []float64{25, 27}, Congestion: []float64{5, 6}, Angle: next(), Shortage: next(), Surplus: next()}},
		Lines:      []rm.LineDispatch{{Flow: next(), Overflow: next()}, {Flow: next(), Overflow: next()}},
		Renewables: [][]float64{next()},
		Loads:      [][]float64{next()},
		Storage:    []rm.StorageDispatch{{Charge: next(), Discharge: next(), Level: []float64{25, 50}}},
		Reserves:   []rm.ReserveDispatch{{Shortfall: next(), Excess: next(), Price: []float64{1, 2}, Shares: [][]float64{next()}}},
		Binding:    []rm.BindingLimit{{Period: 0, Outage: rm.BaseCase, Price: 3}, {Period: 1, Outage: 0, Price: 4}},
	}
	ac := &rm.ACCheck{Rounds: 2, DCObjective: 2900, Periods: []rm.ACFlow{
		{Converged: true, Iterations: 3, Voltages: []float64{1.02, 0.98}, Angles: next(), Generation: []complex128{1 + 2i, 3 + 4i},
			From: []complex128{10 + 24i, 7 + 8i}, To: []complex128{-9 - 1i, -6 - 2i}, Losses: 2, Overloaded: []int{0}, Limits: next()},
		{Iterations: 20, Limits: next()}}}
	for b := range dispatch.Buses {
		bus := &dispatch.Buses[b]
		bus.BalanceDual, bus.PriceLow, bus.PriceHigh = []float64{18, 19}, []float64{bus.Price[0], 17}, []float64{bus.Price[0], math.Inf(1)}
	}
	account := func(revenue, cost float64) []rm.Account {
		return []rm.Account{{Revenue: revenue, Cost: cost, LostOpportunity: cost / 2}}
	}
	settlement := &rm.Settlement{
		Units: account(30, 42), Renewables: account(31, 2), Storage: account(32, 4), Loads: account(33, 6),
		MakeWhole: 12, LostOpportunity: 28, Unassigned: 1, LoadPayment: 34, CongestionRent: 35, NetworkShortfall: 36,
	}
	c := &rm.Case{Scenarios: rm.Certain(system), PowerUnit: "MW", BaseMVA: 100, Model: rm.Legacy, Kept: []rm.Defect{rm.DefectRampCap},
		Warnings: []string{"from the reader"}, Sources: []rm.Source{{Path: `C:\cases\day.dat`, SHA256: "ab12"}}}
	return c, &rm.Result{Status: rm.Feasible, Objective: costs.Total(), Bound: 3000, Gap: 0.01, Costs: costs,
		Scenarios: []rm.Dispatch{dispatch}, Warnings: []string{"from the solver"}, AC: ac,
		Pricing: rm.Pricing{Rule: rm.ConvexHull, Value: 2950, Gap: 1e-6, NotUnique: 2}, Settlement: settlement}
}

// sampleWithServices adds a product, limits, fuels and an overload.
func sampleWithServices() (*rm.Case, *rm.Result) {
	c, result := sample()
	s, d := c.System(), &result.Scenarios[0]
	s.Products, s.Requirements = []rm.Product{{Name: "fast"}}, []rm.Requirement{{Zone: "north", Amount: rm.Series{40, 41}}}
	s.Limits = []rm.Limit{{Name: "cap", Span: 2, Max: rm.Series{42}}, {Name: "floor", Min: rm.Series{43, 44}}}
	u := &s.Units[0]
	u.Offers, u.Fuel, u.EmissionRate, u.Burn = []rm.Offer{{}}, "lignite", 0.5, &rm.Burn{Curves: [][]rm.Point{{{}, {Power: 1, Value: 3}}}}
	s.Storage[0].Offers, s.Renewables[0].Fuel, s.Renewables[0].Max = []rm.Offer{{}}, "wind", rm.Series{200}
	s.Lines[0].EmergencyOverflow.Penalty = rm.Series{1}
	d.Costs.Services, d.Costs.Transfer, d.Costs.LimitPenalty = 45, 46, 47
	result.Costs, result.Objective = d.Costs, d.Costs.Total()
	unit := &d.Units[0]
	unit.SwitchingPower, unit.Regulating, unit.ServiceCost = []float64{48, 0}, []bool{false, true}, []float64{49, 50}
	unit.Awards = []rm.Award{{Amount: []float64{51, 52}, Price: []float64{53, 54}}}
	d.Storage[0].Awards = []rm.Award{{Amount: []float64{55, 56}, Price: []float64{57, 58}}}
	d.Requirements = []rm.RequirementDispatch{{Supplied: []float64{59, 60}, Shortfall: []float64{61, 62}, Price: []float64{63, 64}, ShadowPrice: []float64{65, 66}}}
	d.Limits = []rm.LimitDispatch{
		{Value: []float64{67}, Shortfall: []float64{0}, Excess: []float64{25}, Price: []float64{68}},
		{Value: []float64{69, 44}, Price: []float64{0, -70}},
	}
	d.Overloads = []rm.Overload{{Period: 1, Amount: 71}}
	return c, result
}

// twoScenarios adds one, three times as likely, in which the unit makes 4 more.
func twoScenarios() (*rm.Case, *rm.Result) {
	c, result := sample()
	_, other := sample()
	other.Scenarios[0].Units[0].Power = []float64{105, 106}
	c.Scenarios = []rm.Scenario{{Name: "low", Probability: 0.25, System: c.System()}, {Name: "high", Probability: 0.75, System: c.System()}}
	result.Scenarios = append(result.Scenarios, other.Scenarios[0])
	result.AC = nil
	return c, result
}

func jsonText(t *testing.T, c *rm.Case, result *rm.Result) string {
	t.Helper()
	var text strings.Builder
	if err := WriteJSON(&text, c, result, build.Versions{Eca: "v1", HiGHS: "1.15.1"}); err != nil || !json.Valid([]byte(text.String())) {
		t.Fatalf("error %v, or not JSON:\n%s", err, &text)
	}
	return text.String()
}

func readFile(t *testing.T, elements ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(elements...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// The files in testdata are version 1 as it was released. They may gain fields and columns, but never lose one.
func TestVersion1IsFrozen(t *testing.T) {
	for name, made := range map[string]func() (*rm.Case, *rm.Result){"v1": sample, "v1-services": sampleWithServices} {
		c, result := made()
		folder := t.TempDir()
		if err := WriteCSV(folder, c, result, build.Versions{Eca: "v1", HiGHS: "1.15.1"}); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(readFile(t, "testdata", name, "result.json"), jsonText(t, c, result)); diff != "" {
			t.Errorf("%s: JSON (-frozen +now)\n%s", name, diff)
		}
		for _, path := range CSVPaths(folder) {
			// The second folder has only the tables that differ from those of the first.
			frozen, err := os.ReadFile(filepath.Join("testdata", name, filepath.Base(path)))
			if err != nil {
				frozen, _ = os.ReadFile(filepath.Join("testdata", "v1", filepath.Base(path)))
			}
			now, _ := os.ReadFile(path) // A table that is not written must not be frozen either.
			if diff := cmp.Diff(string(frozen), string(now)); diff != "" {
				t.Errorf("%s: %s (-frozen +now)\n%s", name, filepath.Base(path), diff)
			}
		}
	}
}

// A new field of Result fails here until the sample sets it, and then the frozen files show whether it is written.
func TestSampleSetsEveryFieldOfResult(t *testing.T) {
	var check func(name string, v reflect.Value)
	check = func(name string, v reflect.Value) {
		switch {
		case v.Type() == reflect.TypeFor[rm.BindingLimit]() && v.NumField() == 4: // Its indices may be 0.
		case v.Type() == reflect.TypeFor[rm.Overload]() && v.NumField() == 4:
		case v.IsZero():
			t.Errorf("the sample leaves %s empty", name)
		case v.Kind() == reflect.Pointer:
			check(name, v.Elem())
		case v.Kind() == reflect.Struct:
			for field, value := range v.Fields() {
				check(name+"."+field.Name, value)
			}
		case v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Struct:
			check(name, v.Index(0))
		}
	}
	_, result := sampleWithServices()
	check("Result", reflect.ValueOf(*result))
}

func TestScenarios(t *testing.T) {
	type tables struct {
		Name  string
		Units map[string]struct{ On, Power []float64 }
	}
	var got struct {
		tables
		Scenarios []tables
	}
	c, result := twoScenarios()
	if err := json.Unmarshal([]byte(jsonText(t, c, result)), &got); err != nil {
		t.Fatal(err)
	}
	if mean := got.Units["=coal"]; !slices.Equal(mean.Power, []float64{104, 105}) || !slices.Equal(mean.On, []float64{0, 1}) {
		t.Errorf("the mean is %+v", mean)
	}
	if low := got.Scenarios[0]; len(got.Scenarios) != 2 || low.Name != "low" || low.Units["=coal"].Power[0] != 101 {
		t.Errorf("the scenarios are %+v", got.Scenarios)
	}

	folder := t.TempDir()
	if err := WriteCSV(folder, c, result, build.Versions{Eca: "v1", HiGHS: "1.15.1"}); err != nil {
		t.Fatal(err)
	}
	if units := readFile(t, folder, "units.csv"); !strings.HasPrefix(units, "scenario,unit,") || !strings.Contains(units, "\nhigh,'=coal,") {
		t.Errorf("units.csv:\n%s", units)
	}
}

func TestInfeasibleResultReplacesOurTablesAndSparesOthers(t *testing.T) {
	c, result := twoScenarios()
	folder := t.TempDir()
	if err := WriteCSV(folder, c, result, build.Versions{Eca: "v1", HiGHS: "1.15.1"}); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(folder, "lines.csv"), []byte("the user's own\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	infeasible := &rm.Result{Status: rm.Infeasible}
	if err := WriteCSV(folder, c, infeasible, build.Versions{Eca: "v1", HiGHS: "1.15.1"}); err != nil {
		t.Fatal(err)
	}
	left, _ := filepath.Glob(filepath.Join(folder, "*"))
	if want := []string{filepath.Join(folder, "lines.csv"), filepath.Join(folder, "summary.csv")}; !slices.Equal(left, want) {
		t.Errorf("left %v, want %v", left, want)
	}
	if text := jsonText(t, c, infeasible); !strings.Contains(text, `"objective": null`) || strings.Contains(text, "units") {
		t.Errorf("JSON:\n%s", text)
	}
}

func TestSummary(t *testing.T) {
	c, result := sample()
	for _, want := range []string{
		"1 unit, 2 buses, 2 lines, 1 outage, 1 renewable, 1 flexible load, 1 store, 2 periods of 30 min\n",
		"feasible (stopped early, gap 1%)\n",
		"  load benefit         -6.00 $\n",
		"40.00 to 54.00 $/MWh; 2 prices not unique\n",
		"2 binding limits; the dearest is on line tie in period 2, after the loss of line tie #2\n",
	} {
		if got := Summary(c, result); !strings.Contains(got, want) {
			t.Errorf("no %q in\n%s", want, got)
		}
	}
	if got, want := Brief(c, result), "legacy model, feasible (stopped early, gap 1%), cost 3,030.50 $, of which penalties 24.50 $, convex-hull prices, 2 prices not unique"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
