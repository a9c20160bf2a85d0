package refdat

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// addEgretStartups scales the start-up lags as Egret does, with halves rounded to even.
func (b *builder) addEgretStartups(u *Unit, unit *referencemodel.Unit) {
	periods := func(hours float64) int { return wholePeriods(math.RoundToEven(hours / b.PeriodHours)) }
	for _, s := range u.Startups {
		startup := referencemodel.Startup{Delay: max(1, periods(s.Hours)), Cost: s.Cost}
		if last := len(unit.Startups) - 1; last >= 0 && unit.Startups[last].Delay == startup.Delay {
			unit.Startups = unit.Startups[:last]
		}
		unit.Startups = append(unit.Startups, startup)
	}
	unit.Initial.Periods = max(1, periods(math.Abs(u.InitialState)))
	if u.MustRun {
		unit.Commitment = []referencemodel.Commitment{referencemodel.On}
	}
}

// addEgretRules sets what Egret's model has in place of the ECA model's penalties, reserve and storage end point.
func (b *builder) addEgretRules(s *referencemodel.System) {
	s.AngleLimit = math.Pi
	for i := range s.Lines {
		s.Lines[i].AngleSpread = &referencemodel.Range{Min: -math.Pi / 2, Max: math.Pi / 2}
	}
	b.limitMismatch(s)
	if reserve := cloneSeries(b.Reserve); slices.Max(reserve) > 0 {
		s.Reserves = []referencemodel.Reserve{{
			Name: "system", Measure: referencemodel.Headroom, Sense: referencemodel.AtLeast, Units: b.allUnits(), Requirement: reserve,
			Slack: referencemodel.Slack{Penalty: referencemodel.Series{b.PeriodHours * b.ShortfallPenalty}, Limit: reserve},
		}}
		if b.ReserveFactor > 0 {
			s.Reserves[0].LoadShares = slices.Repeat([]float64{b.ReserveFactor}, len(s.Buses))
		}
	}
	for i, given := range b.Storage {
		store := &s.Storage[i]
		if given.OutputEfficiency != 1 {
			b.warn("OutputEfficiencyEnergy", byStore, i, "is used, although Egret 0.6.2 drops it by a misspelling")
		}
		store.Discharge.Efficiency = referencemodel.Series{given.OutputEfficiency}
		store.FinalLevel = &referencemodel.Range{Min: store.InitialLevel, Max: given.Energy}
		store.Loss = slices.Repeat(referencemodel.Series{1 - math.Pow(given.Retention, b.PeriodHours)}, b.Periods)
		store.Loss[0] = 0
	}
}

// limitMismatch lets a bus shed no more than it can draw, and dump no more than it can inject.
func (b *builder) limitMismatch(s *referencemodel.System) {
	penalty := referencemodel.Series{b.PeriodHours * b.MismatchPenalty}
	for i := range s.Buses {
		bus := &s.Buses[i]
		bus.SlacksFollowLoad = true
		bus.Shortage = referencemodel.Slack{Penalty: penalty, Limit: make(referencemodel.Series, b.Periods)}
		bus.Surplus = referencemodel.Slack{Penalty: penalty, Limit: make(referencemodel.Series, b.Periods)}
	}
	for t := range b.Periods {
		for _, bus := range s.Buses {
			bus.Shortage.Limit[t], bus.Surplus.Limit[t] = max(0, bus.Load.At(t)), max(0, -bus.Load.At(t))
		}
		for _, u := range b.Units {
			s.Buses[u.Bus].Surplus.Limit[t] += u.Max
		}
		for _, r := range s.Renewables {
			s.Buses[r.Bus].Surplus.Limit[t] += r.Max.At(t)
		}
		for _, store := range b.Storage {
			s.Buses[store.Bus].Surplus.Limit[t] += store.Output.Max
			s.Buses[store.Bus].Shortage.Limit[t] += store.Input.Max
		}
	}
}
