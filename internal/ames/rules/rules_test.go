package rules

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

func legacy() Options { return Options{Read: referencemodel.ReadOptions{Model: referencemodel.Legacy}} }

func readCase(t *testing.T, path string) *testcase.Case {
	t.Helper()
	c, err := testcase.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func example(t *testing.T, name string) *testcase.Case {
	return readCase(t, filepath.Join("..", "..", "..", "testcases", "market", name))
}

func start(t *testing.T, c *testcase.Case, options Options) *Market {
	t.Helper()
	m, err := New(c, options)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func run(t *testing.T, m *Market, dir string, observe func(*market.Day)) (*market.Summary, error) {
	return market.Simulation{Stretches: []*market.Market{m.Market}}.Run(t.Context(), dir, market.Work{Observe: observe})
}

// simulate returns the days, and the text of each solve's input.
func simulate(t *testing.T, c *testcase.Case, options Options) (days []*market.Day, inputs map[string]string) {
	t.Helper()
	inputs = saving(&options)
	for m := start(t, c, options); !m.Done(); {
		day, err := m.Next(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		days = append(days, day)
	}
	return days, inputs
}

func saving(options *Options) map[string]string {
	inputs := map[string]string{}
	options.SaveInput = func(name string, write func(io.Writer) error) error {
		var text strings.Builder
		err := write(&text)
		inputs[name] = text.String()
		return err
	}
	return inputs
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-6*max(1, math.Abs(want))) {
		t.Errorf("%s is %.10g, want %.10g", what, got, want)
	}
}

// flat is a load of one zone that is level within each day.
func flat(days ...float64) (p testcase.Profile) {
	for _, mw := range days {
		p = append(p, testcase.DayLoad{[hours]float64(slices.Repeat([]float64{mw}, hours))})
	}
	return p
}

// oneBus has a cheap generator of 100 MW that is on, and a dear one that is off.
func oneBus(expected, actual testcase.Profile) *testcase.Case {
	generator := func(name string, price float64) testcase.Generator {
		return testcase.Generator{Name: name, Max: 100, Linear: price, RampUp: 100, RampDown: 100, StartupRamp: 100, ShutdownRamp: 100}
	}
	cheap, dear := generator("Cheap", 10), generator("Dear", 30)
	cheap.InitialHours, cheap.InitialOutput = 5, 50
	dear.InitialHours, dear.NoLoad, dear.ColdStartCost, dear.HotStartCost, dear.ShutdownCost = -5, 20, 900, 900, 7
	return &testcase.Case{
		Version: testcase.V4, BaseS: 100, BaseV: 10, Days: len(actual), Buses: []string{"A"},
		Generators: []testcase.Generator{cheap, dear}, LSEs: testcase.ZonalLSEs(1),
		Loads: testcase.LoadCase{Expected: expected, Actual: actual},
	}
}

// The day-ahead price is 30 for 130 MW. Only 90 MW come, so the real-time price is 10.
func TestSettlementByHand(t *testing.T) {
	days, _ := simulate(t, oneBus(flat(0, 130), flat(0, 90)), Options{})
	day := days[0]
	cheap, dear, load := day.Generators[0], day.Generators[1], day.Loads[0]
	near(t, "the cheap one's day-ahead revenue", cheap.DayAhead, 24*100*30)
	near(t, "its real-time revenue", cheap.RealTime, 24*-10*10)
	near(t, "its profit", cheap.Profit(), 24*(3000-100-900))
	near(t, "the dear one's profit", dear.Profit(), 24*(30*30-30*10-20)-900)
	near(t, "the load's payment", load.Payment(), 24*(130*30-40*10))
	near(t, "the real-time cost", day.RealTime.Costs.Total(), 24*(900+20)+900)

	// With a true forecast the dear one earns only its energy cost, and is made whole for the rest.
	days, _ = simulate(t, oneBus(flat(0, 130), flat(0, 130)), Options{})
	near(t, "the make-whole payment", days[0].Generators[1].MakeWhole, 900+24*20)
	near(t, "the profit before it", days[0].Generators[1].MarketProfit(), -900-24*20)
	near(t, "the load's share of it", days[0].Loads[0].MakeWhole, 900+24*20)
}

func TestShedLoadIsNotPaidFor(t *testing.T) {
	days, _ := simulate(t, oneBus(flat(0, 80), flat(0, 110)), Options{})
	totals := days[0].Summary()
	near(t, "the load shed", totals.Shed, 24*10)
	near(t, "the load served", totals.Served, 24*100)
	near(t, "the loads' payments", totals.LoadPayments, totals.GeneratorRevenue)
}

func TestLookAheadBridgesANight(t *testing.T) {
	load := flat(0, 130, 130)
	clear(load[1][0][20:])
	for lookAhead, want := range map[int]float64{0: 900 + 7 + 900 + 44*20, 2: 900 + 48*20} {
		days, _ := simulate(t, oneBus(load, load), Options{LookAhead: lookAhead})
		got := 0.0
		for _, day := range days {
			got += day.RealTime.Costs.Generation() - day.RealTime.Costs.Production
			near(t, "the day-ahead cost, which leaves out the look-ahead,", day.DayAhead.Costs.Total(), day.RealTime.Costs.Total())
		}
		near(t, "the cost of commitment", got, want)
	}
}

func TestStochasticCommitmentCoversTheHighScenario(t *testing.T) {
	c := oneBus(flat(0, 90), flat(0, 120))
	c.Loads.Scenarios = []testcase.Scenario{{Probabilities: []float64{0.75}, Load: flat(0, 80)}, {Probabilities: []float64{0.25}, Load: flat(0, 120)}}
	c.Stochastic = true
	days, _ := simulate(t, c, Options{})
	near(t, "the load shed", days[0].Summary().Shed, 0)
	near(t, "the expected price", days[0].DayAhead.Price[0][0], 0.75*10+0.25*30)
	near(t, "the dear one's expected output", days[0].DayAhead.Power[1][0], 0.25*20)
}

func TestMinimumUpTimeOutlastsDays(t *testing.T) {
	load := flat(0, 130, 50, 50, 50)
	c := oneBus(load, load)
	c.Generators[1].MinUp = 55
	days, _ := simulate(t, c, Options{})
	on := 0
	for _, day := range days {
		on += len(slices.DeleteFunc(day.RealTime.On[1], func(on bool) bool { return !on }))
	}
	near(t, "the hours on", float64(on), 55)
}

func TestCostlessGeneratorsStayOn(t *testing.T) {
	c := oneBus(flat(0, 80), flat(0, 110))
	dear := &c.Generators[1]
	dear.NoLoad, dear.ColdStartCost, dear.HotStartCost, dear.ShutdownCost = 0, 0, 0, 0
	for _, options := range []Options{{}, legacy()} {
		days, _ := simulate(t, c, options)
		near(t, "the load shed", days[0].Summary().Shed, 0)
	}
}

func TestV4LegacyHandOvers(t *testing.T) {
	_, inputs := simulate(t, oneBus(flat(71, 72, 73), flat(0, 60.4, 60)), legacy())
	second, third := v4Data(t, inputs["day-2/day-ahead.dat"]), v4Data(t, inputs["day-3/day-ahead.dat"])
	near(t, "the periods", float64(second.Periods), 30)
	near(t, "day 2's forecast, which is day 1's,", second.Buses[0].Demand[0], 0.71)
	near(t, "its hour 25", second.Buses[0].Demand[24], 0.72)
	near(t, "hour 25 of the last day", third.Buses[0].Demand[24], 0)
	near(t, "the first output of a unit that the case has off", second.Units[1].InitialOutput, 1)
	near(t, "the output that is handed over", third.Units[0].InitialOutput, 0.6)
	near(t, "the hours on", third.Units[0].InitialState, 25)
	near(t, "the hours off", third.Units[1].InitialState, -25)
}

func TestLegacyRunCountsAsAMESDoes(t *testing.T) {
	for _, c := range []struct {
		on           []bool
		before, want int
	}{{nil, -4, -4}, {[]bool{false, true}, 9, 1}, {[]bool{true, true}, 9, 11}, {[]bool{true, true}, -9, -7}, {[]bool{true, false}, -9, -1}} {
		if got := legacyRun(c.on, c.before*60) / 60; got != c.want {
			t.Errorf("%v after %d hours gives %d, want %d", c.on, c.before, got, c.want)
		}
	}
}

func TestExamplesBalance(t *testing.T) {
	for _, name := range []string{"v4.dat", "v5.dat"} {
		for _, options := range []Options{{}, legacy(), {LookAhead: 5}} {
			c := example(t, name)
			c.Days = 3
			days, _ := simulate(t, c, options)
			for _, day := range days {
				checkBalance(t, c, &day.DayAhead)
				checkBalance(t, c, &day.RealTime)
				totals := day.Summary()
				near(t, name+": payments less revenue", totals.LoadPayments-totals.GeneratorRevenue, congestionRent(c, day))
			}
		}
	}
}

func checkBalance(t *testing.T, c *testcase.Case, o *market.Outcome) {
	t.Helper()
	near(t, "the supply", o.Energy(slices.Concat(o.Power, o.NonDispatchable)...), o.Energy(slices.Concat(o.Served(&Setup(c).Roster), o.Surplus)...))
}

// congestionRent values the flows, where the accounts value the injections.
func congestionRent(c *testcase.Case, day *market.Day) (rent float64) {
	ahead, now := &day.DayAhead, &day.RealTime
	for l, line := range c.Lines {
		for t, flow := range now.Flow[l] {
			h := t * hours / now.Periods()
			rent += now.PeriodHours() * ahead.Flow[l][h] * (ahead.Price[line.To][h] - ahead.Price[line.From][h])
			rent += now.PeriodHours() * (flow - ahead.Flow[l][h]) * (now.Price[line.To][t] - now.Price[line.From][t])
		}
	}
	return rent
}

func TestCostsAddUpToTheObjective(t *testing.T) {
	for _, name := range []string{"v4.dat", "v5.dat"} {
		c, options, objective := example(t, name), legacy(), 0.0
		c.Days, c.Stochastic, c.Reserve = 2, c.Version == testcase.V4, 600
		options.Commit = func(ctx context.Context, s []referencemodel.Scenario, o scuc.Options) (*referencemodel.Result, error) {
			result, err := scuc.SolveScenarios(ctx, s, o)
			if err == nil {
				objective = result.Objective
			}
			return result, err
		}
		days, _ := simulate(t, c, options)
		near(t, name+": the day-ahead cost", days[0].DayAhead.Costs.Total(), objective)
	}
}

// A slow unit cannot follow the step of the load at each hour, nor reach its minimum in five minutes.
func TestV5RealTimeGoesOnWhereLegacyStops(t *testing.T) {
	c := example(t, "v5.dat")
	c.Days, c.PeriodMinutes = 2, 5
	if _, err := start(t, c, legacy()).Next(t.Context()); !errors.Is(err, market.ErrInfeasible) {
		t.Errorf("the legacy model gives %v", err)
	}
	days, _ := simulate(t, c, Options{})
	near(t, "the periods", float64(len(days[0].RealTime.Power[0])), 288)
}

func TestEndedDaysOutliveAFailure(t *testing.T) {
	dir, solves := t.TempDir(), 0
	failAfter := func(n int) Options {
		return Options{Commit: func(ctx context.Context, s []referencemodel.Scenario, o scuc.Options) (*referencemodel.Result, error) {
			if solves++; solves > n {
				return nil, errors.New("no luck")
			}
			return scuc.SolveScenarios(ctx, s, o)
		}}
	}
	for _, options := range []Options{failAfter(2), failAfter(0)} { // The second has nothing to put in the first one's place.
		if _, err := run(t, start(t, example(t, "v4.dat"), options), dir, nil); err == nil {
			t.Fatal("no error")
		}
		var summary market.Summary
		text, _ := os.ReadFile(filepath.Join(dir, "summary.json"))
		costs, _ := os.ReadFile(filepath.Join(dir, "costs.csv"))
		if err := json.Unmarshal(text, &summary); err != nil || summary.Status != market.Stopped || len(summary.Days) != 2 ||
			summary.Error != "the day-ahead market for day 4: no luck" || strings.Count(string(costs), "\n") != 1+2*2 {
			t.Errorf("got %s\n%s", text, costs)
		}
	}
}

func TestMemoryDoesNotGrowWithTheDays(t *testing.T) {
	c := example(t, "v4.dat")
	c.Days, c.Loads.Days = 31, 0
	var live []int64
	_, err := run(t, start(t, c, Options{Solve: scuc.Options{Gap: new(0.05)}}), t.TempDir(), func(day *market.Day) {
		if day.Number == 4 || day.Number == 31 {
			var stats runtime.MemStats
			runtime.GC()
			runtime.GC() // The second also empties the pools.
			runtime.ReadMemStats(&stats)
			live = append(live, int64(stats.HeapAlloc))
		}
	})
	const perDay = 4 << 10 // a day's line of the summary, with room to spare; a whole Day takes three times as much
	if err != nil || live[1]-live[0] > 27*perDay {
		t.Errorf("live bytes after 3 and 30 days: %v, %v", live, err)
	}
}
