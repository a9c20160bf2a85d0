package study

import (
	"cmp"
	"slices"

	"github.com/eca-solver/eca/internal/market"
	"github.com/eca-solver/eca/referencemodel"
)

// extras are the sums that a study of a native case keeps beside the market's totals.
type extras struct {
	// AtPrices is the served load at real-time prices, or at those of a single solve.
	AtPrices      float64      `json:"served_at_prices"`
	StorageProfit float64      `json:"storage_profit"`
	Emissions     float64      `json:"emissions"`
	Fuels         []fuelEnergy `json:"fuels"`
}

type fuelEnergy struct {
	Fuel   string  `json:"fuel"`
	Energy float64 `json:"mwh"`
}

func (e *extras) addEnergy(fuel string, energy float64) {
	if i := slices.IndexFunc(e.Fuels, func(f fuelEnergy) bool { return f.Fuel == fuel }); i >= 0 {
		e.Fuels[i].Energy += energy
	} else if fuel != "" {
		e.Fuels = append(e.Fuels, fuelEnergy{fuel, energy})
	}
}

func (e *extras) energy(fuel string) float64 {
	if i := slices.IndexFunc(e.Fuels, func(f fuelEnergy) bool { return f.Fuel == fuel }); i >= 0 {
		return e.Fuels[i].Energy
	}
	return 0
}

// fuelsOf returns that of each unit, then of each renewable.
func fuelsOf(s *referencemodel.System) (fuels []string) {
	for _, u := range s.Units {
		fuels = append(fuels, u.Fuel)
	}
	for _, w := range s.Renewables {
		fuels = append(fuels, w.Fuel)
	}
	return fuels
}

// sumOfDays adds up the reported days. Its gap is their widest.
func (s *Study) sumOfDays(r *record) (sum dayRecord) {
	for _, day := range r.Days {
		if !s.reported(day.Day) {
			continue
		}
		sum.Add(1, day.Totals)
		sum.Gap = max(sum.Gap, day.Gap)
		to, from := &sum.Extras, &day.Extras
		to.AtPrices, to.StorageProfit, to.Emissions = to.AtPrices+from.AtPrices, to.StorageProfit+from.StorageProfit, to.Emissions+from.Emissions
		for _, f := range from.Fuels {
			to.addEnergy(f.Fuel, f.Energy)
		}
	}
	return sum
}

func recordOfDay(roster *market.Roster, system *referencemodel.System, day *market.Day) dayRecord {
	r, o := dayRecord{DaySummary: day.Summary()}, &day.RealTime
	e := &r.Extras
	r.Objectives = nil
	for j, served := range o.Served(roster) {
		for t, power := range served {
			e.AtPrices += power * o.PeriodHours() * o.Price[roster.Loads[j].Bus][t]
		}
	}
	fuels := fuelsOf(system)
	for i, fuel := range fuels {
		e.addEnergy(fuel, day.Generators[i].RealTimeMWh)
	}
	for g, u := range system.Units {
		e.Emissions += u.EmissionRate / system.PeriodHours * day.Generators[g].RealTimeMWh
	}
	for _, store := range day.Generators[len(fuels):] {
		e.StorageProfit += store.Revenue() - store.Cost
	}
	return r
}

// recordOfSolve has expected values. Periods count with their weights in the energies, as they do in the costs.
func recordOfSolve(c *referencemodel.Case, result *referencemodel.Result) dayRecord {
	costs, books := result.Costs, result.Settlement
	r := dayRecord{DaySummary: market.DaySummary{Day: 1, Status: result.Status, Gap: result.Gap, Totals: market.Totals{
		TotalCost: result.Objective, LoadPayments: books.LoadPayment, MakeWhole: books.MakeWhole, CongestionRent: books.CongestionRent,
		Costs: market.Costs{
			GeneratorCosts: market.GeneratorCosts{
				Startup: costs.Startup, Shutdown: costs.Shutdown, NoLoad: costs.NoLoad, Production: costs.Production + costs.Storage, Services: costs.Services,
			},
			ShortagePenalty: costs.ShortagePenalty, SurplusPenalty: costs.SurplusPenalty, ReservePenalty: costs.ReservePenalty,
			OverflowPenalty: costs.OverflowPenalty, LimitPenalty: costs.LimitPenalty, LoadBenefit: costs.LoadBenefit, Transfer: costs.Transfer,
		},
	}}}
	for _, account := range slices.Concat(books.Units, books.Renewables, books.Storage) {
		r.GeneratorRevenue += account.Revenue
	}
	for _, store := range books.Storage {
		r.Extras.StorageProfit += store.Profit()
	}
	for _, load := range books.Loads {
		r.LoadPayments -= load.Revenue
	}
	r.Extras.AtPrices = r.LoadPayments
	for i, scenario := range c.Scenarios {
		system := scenario.System
		for t := range system.Periods {
			weight := scenario.Probability * system.DispatchWeight(t)
			r.addPeriod(system, &result.Scenarios[i], t, weight, weight*system.PeriodHours*cmp.Or(c.Megawatts(), 1))
		}
	}
	return r
}

// addPeriod takes how often the period counts, and the MWh that a unit of power in it counts for.
func (r *dayRecord) addPeriod(s *referencemodel.System, d *referencemodel.Dispatch, t int, weight, energy float64) {
	for b, bus := range d.Buses {
		r.Served += energy * (s.Buses[b].Load.At(t) - bus.Shortage[t])
		r.Shed += energy * bus.Shortage[t]
		r.Dumped += energy * bus.Surplus[t]
	}
	for _, served := range d.Loads {
		r.Served += energy * served[t]
	}
	for g := range d.Units {
		r.Extras.addEnergy(s.Units[g].Fuel, energy*d.Units[g].Output(t))
		r.Extras.Emissions += weight * s.Units[g].EmissionRate * d.Units[g].Output(t)
	}
	for i, output := range d.Renewables {
		r.Extras.addEnergy(s.Renewables[i].Fuel, energy*output[t])
		r.Curtailed += energy * (s.Renewables[i].Max.At(t) - output[t])
	}
	for _, reserve := range d.Reserves {
		r.ReserveShortfall += energy * reserve.Shortfall[t]
	}
	for _, requirement := range d.Requirements {
		r.ReserveShortfall += energy * requirement.Shortfall[t]
	}
}
