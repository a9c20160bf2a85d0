package rolling_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/internal/market/rolling"
	rm "github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

func days(n int, cycle market.Cycle) rolling.Options { return rolling.Options{Days: n, Cycle: cycle} }

// addLoad changes the actual load of the first bus, from one hour up to another.
func addLoad(power float64, from, to int) func(*rm.System, bool) {
	return func(s *rm.System, actual bool) {
		s.Buses[0].Load = slices.Clone(s.Buses[0].Load)
		for hour := from; actual && hour < to; hour++ {
			s.Buses[0].Load[hour] += power
		}
	}
}

func TestEveryCycleKeepsPhysicsAndAccounts(t *testing.T) {
	for name, x := range map[string]trial{
		"usual":           {path: month, Options: days(3, market.Cycle{})},
		"commit at 11":    {path: month, Options: days(3, market.Cycle{Start: "2030-04-10", Lead: 13})},
		"every 6 hours":   {path: month, Options: days(2, market.Cycle{Every: 6, Lead: 2, QuickStart: true})},
		"quarter hours":   {path: month, Options: days(2, market.Cycle{Start: "2030-04-20", Step: 15, Ahead: 30, QuickStart: true})},
		"five minutes":    {path: tiny, Options: days(2, market.Cycle{Step: 5, Ahead: 10, Lead: 8})},
		"the last days":   {path: month, Options: days(0, market.Cycle{Start: "2030-04-27", Ahead: 120, Lead: 8})},
		"RTS-GMLC's form": {path: rtsForm, Options: days(3, market.Cycle{Lead: 8, Ahead: 30})},
	} {
		t.Run(name, func(t *testing.T) {
			if h := x.run(t); len(h.days) < 2 || h.totals().Served == 0 {
				t.Errorf("%d days served %g MWh", len(h.days), h.totals().Served)
			}
		})
	}
}

func TestLargeErrorsInRandomCycles(t *testing.T) {
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 18))
		pick := func(values ...int) int { return values[random.IntN(len(values))] }
		cycle := market.Cycle{Every: pick(8, 12, 24), Step: pick(30, 60), Ahead: pick(0, 60, 180), QuickStart: pick(0, 1) == 1}
		cycle.CommitAt(random.IntN(24))
		x := trial{path: tiny, Options: days(2, cycle), change: func(s *rm.System, actual bool) {
			s.Units[0].RampUp, s.Units[0].RampDown = 25, 25
			for hour := range s.Periods {
				addLoad(90*random.Float64()-45, hour, hour+1)(s, actual)
			}
		}}
		x.LookAhead = pick(1, 12, 24)
		t.Run("", func(t *testing.T) { x.run(t) })
	}
}

func TestWithAPerfectForecastRealTimeFollowsThePlan(t *testing.T) {
	x := trial{path: month, Options: days(3, market.Cycle{PerfectForecast: true, Ahead: 180})}
	moved := 0.0
	for _, day := range x.run(t).days {
		near(t, "the cost", day.RealTime.Costs.Total(), day.DayAhead.Costs.Total())
		for hour, level := range day.RealTime.Level[0] {
			near(t, "the level", level, day.DayAhead.Level[0][hour])
		}
		moved += day.RealTime.Energy(day.RealTime.Discharge...)
	}
	if moved < 100 {
		t.Errorf("the battery gave only %g MWh", moved)
	}
}

// The battery is kept full for the peak, where its energy is worth the 70 $/MWh of the peaker.
func TestAStoreLeavesItsPlanOnlyWhereThatPays(t *testing.T) {
	const hour = 2
	exact := func(change func(*rm.System, bool)) *market.Day {
		return trial{path: tiny, Options: days(1, market.Cycle{}), change: func(s *rm.System, actual bool) {
			s.Buses[0].Load = vector.Tabulate(s.Periods, func(t int) float64 { return []float64{60, 130}[t%24/12] })
			s.Storage[0].InitialLevel = 40
			change(s, actual)
		}}.run(t).days[0]
	}
	small := exact(addLoad(8, hour, hour+1))
	near(t, "the discharge while the base unit has room", small.RealTime.Discharge[0][hour], small.DayAhead.Discharge[0][hour])
	large := exact(addLoad(48, hour, hour+1))
	near(t, "the discharge that saves load", large.RealTime.Discharge[0][hour], 8)
	near(t, "the load that is shed", large.Summary().Shed, 0)
	near(t, "the level, made up by noon", large.RealTime.Level[0][11], large.DayAhead.Level[0][11])
}

func TestQuickStartSavesLoad(t *testing.T) {
	x := trial{path: tiny, change: addLoad(80, 2, 4), Options: days(1, market.Cycle{})}
	if shed := x.run(t).totals().Shed; shed < 10 {
		t.Errorf("without quick starts, only %g MWh is shed", shed)
	}
	x.Cycle.QuickStart = true
	h := x.run(t)
	near(t, "the load that is shed", h.totals().Shed, 0)
	if day := h.days[0]; day.DayAhead.On[1][2] || !day.RealTime.On[1][2] {
		t.Error("the peaker must start in real time alone")
	}
}

func TestPriceCapChangesPricesAlone(t *testing.T) {
	x := trial{path: tiny, change: addLoad(80, 2, 4), Options: days(1, market.Cycle{})}
	free := x.run(t).days[0]
	x.Cycle.PriceCap = new(300.0)
	capped := x.run(t).days[0]
	near(t, "the highest price", slices.Max(free.RealTime.Price[0]), 1000)
	near(t, "the highest capped price", slices.Max(capped.RealTime.Price[0]), 300)
	near(t, "the cost", capped.RealTime.Costs.Total(), free.RealTime.Costs.Total())
}

func TestPricingRulesChangeDayAheadPricesAlone(t *testing.T) {
	// The second has a price cap, and so prices that come from another solve.
	for _, x := range []trial{{path: tiny, Options: days(1, market.Cycle{})}, {path: tiny, Options: days(1, market.Cycle{PriceCap: new(60.0)})}} {
		usual := x.run(t).days[0]
		for _, x.Solve.Pricing = range []rm.PricingRule{rm.RelaxedOnline, rm.Relaxed, rm.ConvexHull} {
			t.Run(string(x.Solve.Pricing), func(t *testing.T) {
				day := x.run(t).days[0]
				near(t, "the cost", day.RealTime.Costs.Total(), usual.RealTime.Costs.Total())
				if slices.Equal(day.DayAhead.Price[0], usual.DayAhead.Price[0]) && x.Cycle.PriceCap == nil {
					t.Error("the prices are those of the restricted rule")
				}
				if highest := slices.Max(day.DayAhead.Price[0]); x.Cycle.PriceCap != nil && highest > *x.Cycle.PriceCap+1e-6 {
					t.Errorf("a price is %g", highest)
				}
			})
		}
	}
}

func TestABudgetHoldsOverDays(t *testing.T) {
	output := func(h history) (sum float64) {
		for _, day := range h.days {
			sum += day.RealTime.Energy(day.RealTime.Power[0])
		}
		return sum
	}
	for _, step := range []int{60, 20} {
		x := trial{path: tiny, Options: days(2, market.Cycle{Step: step, Lead: 6})}
		most := 0.85 * output(x.run(t))
		x.change = func(s *rm.System, _ bool) {
			s.Limits = []rm.Limit{{Name: "fuel", Terms: []rm.Term{{Quantity: rm.UnitOutput}}, Span: 48, Max: rm.Series{most}}}
		}
		h := x.run(t)
		warned := slices.ContainsFunc(h.Warnings, func(w string) bool { return strings.Contains(w, "misses the limit fuel") })
		if used := output(h); math.Abs(used/most-1) > 0.01 || warned != (used > most*(1+1e-6)) {
			t.Errorf("%g MWh of %g were used, with the warnings %q", used, most, h.Warnings)
		}
	}
}

// In a triangle, the loss of one side sends its flow over the other two.
func TestRealTimeIsSecureIfAsked(t *testing.T) {
	worst := func(contingencies string) (excess float64) {
		h := trial{path: month, Options: days(1, market.Cycle{Contingencies: contingencies}), change: func(s *rm.System, _ bool) {
			for l := range s.Lines {
				s.Lines[l].EmergencyLimit = rm.Series{300}
			}
		}}.run(t)
		flow := h.days[0].RealTime.Flow
		for step := range flow[0] {
			a, b, c := flow[0][step], flow[1][step], flow[2][step]
			excess = max(excess, math.Abs(a+b)-300, math.Abs(c-a)-300, math.Abs(b+c)-300)
		}
		return excess
	}
	if open, secure := worst(""), worst("all"); open < 1 || secure > 1e-5 {
		t.Errorf("an outage overloads by %g MW, and by %g when secured", open, secure)
	}
}

func TestADCLineRelievesCongestion(t *testing.T) {
	x := trial{path: rtsForm, Options: days(1, market.Cycle{Step: 60}), change: func(s *rm.System, _ bool) { s.Lines[1].Limit = rm.Series{120} }}
	day := x.run(t).days[0]
	near(t, "the most that it carries", slices.Max(day.RealTime.Flow[3]), 20)
	if day.Rents[3] <= 0 {
		t.Errorf("its rent is %g", day.Rents[3])
	}
}

func TestAnEarlyCommitmentDoesNotKnowTheEvening(t *testing.T) {
	secondPlan := func(lead int, surprise float64) float64 {
		return trial{path: tiny, change: addLoad(surprise, 13, 24), Options: days(2, market.Cycle{Lead: lead})}.run(t).days[1].DayAhead.Objectives[0]
	}
	near(t, "the plan made at noon", secondPlan(12, -70), secondPlan(12, 0))
	if secondPlan(0, -70) == secondPlan(0, 0) {
		t.Error("the plan made at midnight ignores that the battery was filled")
	}
}

func TestPinsHoldInBothMarkets(t *testing.T) {
	x := trial{path: tiny, Options: days(2, market.Cycle{Lead: 8})}
	x.Pins, x.Solve = []market.Pin{{Unit: "peak", Day: 2, Hours: []int{3, 4}, On: true}}, scuc.Options{Gap: new(0.0)}
	day := x.run(t).days[1]
	if !day.DayAhead.On[1][2] || !day.RealTime.On[1][3] || day.RealTime.On[1][4] {
		t.Errorf("the peaker runs in %v", day.RealTime.On[1])
	}
	near(t, "the cost of the pin", day.DayAhead.Pins.Cost, 50+2*5*(70-20))
}
