package pricing

import (
	"context"
	"math"

	"github.com/eca-solver/eca/internal/engine/dual"
	"github.com/eca-solver/eca/internal/engine/formulation"
	rm "github.com/eca-solver/eca/referencemodel"
)

// Settle returns what the dispatches earn at their prices, and what each participant could have earned. The ideal
// dispatches are those of the program that gave the prices: there the network, renewables and loads do their best.
func Settle(ctx context.Context, p *formulation.Problem, dispatches, ideal []rm.Dispatch, threads int) (*rm.Settlement, error) {
	units, stores, err := dual.BestProfits(ctx, p, dispatches, threads)
	if err != nil {
		return nil, err
	}
	system := p.Scenarios[0].System
	s := &rm.Settlement{
		Units: make([]rm.Account, len(units)), Storage: make([]rm.Account, len(stores)),
		Renewables: make([]rm.Account, len(system.Renewables)), Loads: make([]rm.Account, len(system.Loads)),
	}
	for i, scenario := range p.Scenarios {
		for t := range system.Periods {
			b := books{s, scenario.System, &dispatches[i], &ideal[i], scenario.Probability, t}
			b.units()
			b.reserves()
			b.requirements()
			b.resources()
			b.grid()
			b.limits()
		}
	}
	for i, best := range units {
		s.Units[i].LostOpportunity = best - s.Units[i].Profit()
	}
	for i, best := range stores {
		s.Storage[i].LostOpportunity = best - s.Storage[i].Profit()
	}
	s.Unassigned, s.NetworkShortfall = tidy(s.Unassigned, s.LoadPayment), tidy(s.NetworkShortfall, s.LoadPayment)
	s.CongestionRent, s.LostOpportunity = tidy(s.CongestionRent, s.LoadPayment), s.Unassigned
	for _, accounts := range [...][]rm.Account{s.Units, s.Renewables, s.Storage, s.Loads} {
		for i := range accounts {
			a := &accounts[i]
			if a.LostOpportunity = tidy(a.LostOpportunity, a.Revenue); tidy(a.Profit(), a.Revenue) == 0 {
				a.Revenue = a.Cost
			}
			s.MakeWhole, s.LostOpportunity = s.MakeWhole+a.MakeWhole(), s.LostOpportunity+a.LostOpportunity
		}
	}
	return s, nil
}

// tidy returns 0 for what is only the rounding in a difference of sums of the given size.
func tidy(money, size float64) float64 {
	if math.Abs(money) <= 1e-7+1e-11*math.Abs(size) {
		return 0
	}
	return money
}

// books enter one period of one scenario in a settlement.
type books struct {
	*rm.Settlement
	system      *rm.System
	d, ideal    *rm.Dispatch
	probability float64
	t           int
}

// price returns the expected worth of a unit of power at a bus, and weight that of a dollar of dispatch cost.
func (b books) price(bus int) float64 { return b.probability * b.d.Buses[bus].BalanceDual[b.t] }
func (b books) weight() float64       { return b.probability * b.system.DispatchWeight(b.t) }

func (b books) units() {
	t := b.t
	for g := range b.Units {
		u, a := &b.d.Units[g], &b.Units[g]
		a.Revenue += b.price(b.system.Units[g].Bus) * u.Output(t)
		a.Cost += b.weight()*(u.ProductionCost[t]+rm.Series(u.ServiceCost).At(t)) + b.probability*b.system.CommitmentWeight(t)*(u.NoLoadCost[t]+u.StartupCost[t]+u.ShutdownCost[t])
	}
}

// reserves pays the units. Room beyond a requirement is taken off them in proportion, and is not paid.
func (b books) reserves() {
	t := b.t
	for r := range b.system.Reserves {
		reserve, d := &b.system.Reserves[r], &b.d.Reserves[r]
		price := b.probability * d.Price[t]
		if reserve.Sense != rm.AtMost {
			b.Unassigned += b.slack(reserve.Slack, price, d.Shortfall[t])
		}
		if reserve.Sense != rm.AtLeast {
			b.Unassigned += b.slack(reserve.Slack, -price, d.Excess[t])
		}
		if price == 0 {
			continue
		}
		beyond, rooms := b.otherTerms(reserve)+d.Shortfall[t]-d.Excess[t]-reserve.Requirement.At(t), 0.0
		for k := range reserve.Units {
			output, room := b.given(r, k)
			beyond, rooms = beyond+output+room, rooms+room
		}
		unpaid := shareOf(beyond, rooms)
		for k, g := range reserve.Units {
			output, room := b.given(r, k)
			b.Units[g].Revenue += price * (output + (1-unpaid)*room)
		}
		b.Unassigned += price * (beyond - unpaid*rooms)
	}
}

// shareOf returns a part as a share of the whole, from 0 to 1.
func shareOf(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return min(max(part/whole, 0), 1)
}

// given returns what a reserve's member counts for in it, as output and as room to move.
func (b books) given(r, member int) (output, room float64) {
	reserve, t := &b.system.Reserves[r], b.t
	switch u := &b.d.Units[reserve.Units[member]]; reserve.Measure {
	case rm.Available:
		return u.Power[t], u.Available[t] - u.Power[t]
	case rm.Lowest:
		return u.Power[t], u.Lowest[t] - u.Power[t]
	case rm.Headroom:
		if reserve.BacksSwitching {
			output = u.Power[t] - u.Output(t)
		}
		return output, u.Available[t] - u.Power[t]
	default:
		return 0, b.d.Reserves[r].Shares[member][t]
	}
}

func (b books) otherTerms(reserve *rm.Reserve) (sum float64) {
	if reserve.OtherSupply {
		for _, output := range b.d.Renewables {
			sum += output[b.t]
		}
		for _, store := range b.d.Storage {
			sum += store.Discharge[b.t]
		}
	}
	for _, load := range reserve.Loads {
		sum -= reserve.LoadFactor * b.d.Loads[load][b.t]
	}
	return sum
}

// slack returns the lost opportunity of breaking a constraint, which is worth something and costs its penalty.
func (b books) slack(slack rm.Slack, worth, used float64) float64 {
	if !slack.Allowed() {
		return 0
	}
	gain := worth - b.weight()*slack.Penalty.At(b.t)
	if most := slack.Limit.Or(b.t, math.Inf(1)); gain > 0 && !math.IsInf(most, 1) {
		return gain * (most - used)
	}
	return -gain * used
}

func (b books) resources() {
	s, t := b.system, b.t
	forSupply, forLoads := 0.0, make([]float64, len(s.Loads))
	for r := range s.Reserves {
		price := b.probability * b.d.Reserves[r].Price[t]
		if s.Reserves[r].OtherSupply {
			forSupply += price
		}
		for _, load := range s.Reserves[r].Loads {
			forLoads[load] += s.Reserves[r].LoadFactor * price
		}
	}
	trade := func(a *rm.Account, price float64, cost func(float64) float64, given, ideal float64) {
		a.Revenue, a.Cost = a.Revenue+price*given, a.Cost+b.weight()*cost(given)
		a.LostOpportunity += price*(ideal-given) - b.weight()*(cost(ideal)-cost(given))
	}
	for i := range s.Renewables {
		r := &s.Renewables[i]
		trade(&b.Renewables[i], b.price(r.Bus)+forSupply, func(power float64) float64 { return r.Cost.At(t) * power }, b.d.Renewables[i][t], b.ideal.Renewables[i][t])
	}
	for i := range s.Loads {
		load := &s.Loads[i]
		trade(&b.Loads[i], -b.price(load.Bus)-forLoads[i], func(power float64) float64 { return -rm.Interpolate(load.Benefit(t), power) }, b.d.Loads[i][t], b.ideal.Loads[i][t])
	}
	for i := range s.Storage {
		store, d, a := &s.Storage[i], &b.d.Storage[i], &b.Storage[i]
		a.Revenue += (b.price(store.Bus)+forSupply)*d.Discharge[t] - b.price(store.Bus)*d.Charge[t]
		a.Cost += b.weight() * (store.Charge.Cost.At(t)*d.Charge[t] + store.Discharge.Cost.At(t)*d.Discharge[t] + awardCost(store.Offers, d.Awards, t))
	}
}

func (b books) grid() {
	t := b.t
	for i, d := range b.d.Buses {
		bus := &b.system.Buses[i]
		b.LoadPayment += b.probability * d.Price[t] * (bus.Load.At(t) - d.Shortage[t])
		b.Unassigned += b.slack(bus.Shortage, b.price(i), d.Shortage[t]) + b.slack(bus.Surplus, -b.price(i), d.Surplus[t])
	}
	for i, line := range b.system.LinesIn(t) {
		d, ideal := &b.d.Lines[i], &b.ideal.Lines[i]
		spread, cost := b.price(line.To)-b.price(line.From), 0.0
		if dc := line.DC; dc != nil {
			spread, cost = spread-dc.Loss*b.price(line.To), b.weight()*dc.Cost.At(t)
			b.CongestionRent -= dc.FixedLoss * b.price(line.To)
		}
		b.CongestionRent += spread * d.Flow[t]
		b.NetworkShortfall += (spread-cost)*(ideal.Flow[t]-d.Flow[t]) - b.weight()*line.Overflow.Penalty.At(t)*(ideal.Overflow[t]-d.Overflow[t])
	}
	b.NetworkShortfall += b.overloadPenalty(b.d) - b.overloadPenalty(b.ideal)
}

func (b books) overloadPenalty(d *rm.Dispatch) (penalty float64) {
	for _, o := range d.Overloads {
		if o.Period == b.t {
			penalty += b.weight() * b.system.Lines[o.Line].EmergencyOverflow.Penalty.At(b.t) * o.Amount
		}
	}
	return penalty
}
