package selfschedule_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/eca-solver/eca/internal/check/verify"
	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/selfschedule"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	rm "github.com/eca-solver/eca/referencemodel"
)

// productTaker returns a system whose one unit faces random prices for its products too, and those prices.
func productTaker(source *rm.System, random *rand.Rand) (system *rm.System, idle float64, prices [][]fleet.Offer) {
	prices, u := fleet.NewOffers(1, source.Periods), &source.Units[0]
	for i := range prices[0] {
		price := fleet.Offer{Power: 80 * random.Float64(), Headroom: max(0, 30*random.NormFloat64()), Footroom: max(0, 10*random.NormFloat64())}
		price.Extras = &fleet.Extras{Switching: price.Power + price.Footroom, Awards: make([]float64, len(u.Offers))}
		prices[0][i] = price
	}
	system, idle = priceTaker(source, 0, prices[0])
	system.Products = source.Products
	for k, offer := range u.Offers {
		r := rm.Requirement{Product: offer.Product, Amount: rm.Series{plenty}, Except: source.Products[offer.Product].StandIns}
		for _, price := range prices[0] {
			price.Extras.Awards[k] = max(0, 10+25*random.NormFloat64())
			r.Shortfall.Penalty = append(r.Shortfall.Penalty, price.Extras.Awards[k])
			idle += plenty * price.Extras.Awards[k]
		}
		system.Requirements = append(system.Requirements, r)
	}
	return system, idle, prices
}

// The loss is a lower bound always, and exact unless a unit regulates, shares its ramp or has limits that overlap.
func TestLossWithProductsIsThatOfTheLiteralModel(t *testing.T) {
	size := randomsystem.Size{Periods: 6, Units: 1, Services: true, Without: randomsystem.NonConvexCosts}
	for seed := range uint64(120) {
		source, exact := randomsystem.Generate(seed, size)[0].System, seed%4 > 0
		if exact {
			simplify(source)
		}
		system, idle, prices := productTaker(source, rand.New(rand.NewPCG(seed, 0)))
		units, err := fleet.New(rm.Certain(system), system.Periods)
		if err != nil {
			continue
		}
		planner := selfschedule.NewPlanner(system.Periods)
		loss, want := planner.Solve(units.Groups[0], units.Domain()[0], prices, nil), literalLoss(t, system, idle)
		if !near(loss, want) && (exact || loss > want) {
			t.Errorf("seed %d: the loss is %.9g, want %.9g", seed, loss, want)
		}
		if math.IsInf(loss, 1) {
			continue
		}
		on, offers := make([]bool, system.Periods), fleet.NewOffers(1, system.Periods)
		planner.Offers(prices, on, offers)
		if got := lossOf(t, system, on, offers[0], prices[0]); !near(got, loss) {
			t.Errorf("seed %d: the offers lose %.9g, but the loss is %.9g", seed, got, loss)
		}
	}
}

// simplify takes out what the planner relaxes. Each product has all earlier ones of its direction as stand-ins, or none.
func simplify(s *rm.System) {
	if s.Units[0].Regulation = nil; s.RampRule == rm.RampWithReserve {
		s.RampRule = rm.RampWhileOn
	}
	for i := range s.Products {
		p := &s.Products[i]
		nested := len(p.StandIns) > 0
		p.Ramping, p.StandIns = rm.RampsApart, nil
		for k := range i {
			if nested && s.Products[k].Direction == p.Direction {
				p.StandIns = append(p.StandIns, k)
			}
		}
	}
}

func lossOf(t *testing.T, s *rm.System, on []bool, offers, prices []fleet.Offer) (loss float64) {
	t.Helper()
	series := func() []float64 { return make([]float64, s.Periods) }
	u := rm.UnitDispatch{On: on, Power: series(), SwitchingPower: series(), Regulating: make([]bool, s.Periods)}
	for k := range s.Units[0].Offers {
		u.Awards = append(u.Awards, rm.Award{})
		for _, offer := range offers {
			u.Awards[k].Amount = append(u.Awards[k].Amount, offer.Extras.Awards[k])
		}
	}
	for period, offer := range offers {
		u.Power[period], loss = offer.Power, loss-offer.Dot(prices[period])
	}
	d := rm.Dispatch{
		Units: []rm.UnitDispatch{u}, Buses: []rm.BusDispatch{{Angle: series()}},
		Reserves: make([]rm.ReserveDispatch, len(s.Reserves)), Requirements: make([]rm.RequirementDispatch, len(s.Requirements)),
	}
	if err := verify.Cost(s, &d); err != nil {
		t.Fatal(err)
	}
	return loss + d.Costs.Total()
}
