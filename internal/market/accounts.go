package market

import (
	"fmt"
	"math"

	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/market/settle"
)

func (d *Day) settle(r *Roster) {
	makeWhole, reserves := 0.0, 0.0
	for i, seller := range r.Sellers() {
		account := settle.GeneratorAccount{
			Name: seller.Name, Bus: seller.Bus, Cost: d.RealTime.GeneratorCosts[i].Generation(),
			Position: d.position(seller.Bus, d.DayAhead.Sold(i), d.RealTime.Sold(i)),
		}
		for product, held := range d.RealTime.Awards[i] {
			position := settle.NewPosition(d.DayAhead.Awards[i][product], held)
			account.Reserves += position.DayAhead + position.RealTime
		}
		if reserves += account.Reserves; i < len(r.Generators) { // only a commitment is made good
			makeWhole += account.MakeGood()
		}
		d.Generators = append(d.Generators, account)
	}

	dayAhead, realTime := d.DayAhead.Served(r), d.RealTime.Served(r)
	for j, load := range r.Loads {
		d.Loads = append(d.Loads, settle.LoadAccount{Name: load.Name, Bus: load.Bus, Position: d.position(load.Bus, dayAhead[j], realTime[j])})
	}
	settle.Charge(d.Loads, makeWhole, reserves)
}

func (d *Day) position(bus int, dayAhead, realTime []float64) settle.Position {
	return settle.NewPosition(
		settle.Trade{PeriodMinutes: d.DayAhead.PeriodMinutes, Power: dayAhead, Price: d.DayAhead.Price[bus]},
		settle.Trade{PeriodMinutes: d.RealTime.PeriodMinutes, Power: realTime, Price: d.RealTime.Price[bus]})
}

// worth is what power at a bus comes to in both markets.
func (d *Day) worth(bus int, dayAhead, realTime []float64) float64 {
	position := d.position(bus, dayAhead, realTime)
	return position.DayAhead + position.RealTime
}

// settleGrid values the flows, and checks that they earn what the members' accounts leave over.
func (d *Day) settleGrid(r *Roster) error {
	ahead, now := &d.DayAhead, &d.RealTime
	for l, line := range r.Lines {
		d.Rents = append(d.Rents, d.worth(line.To, ahead.Delivered[l], now.Delivered[l])-d.worth(line.From, ahead.Flow[l], now.Flow[l]))
	}
	left, rounding := -vector.Sum(d.Rents), 0.0
	for _, account := range d.Loads {
		left += account.Payment()
	}
	for _, account := range d.Generators {
		left -= account.Revenue() + account.MakeWhole
	}
	wastedAhead, wastedNow := ahead.unowned(r), now.unowned(r)
	for b := range r.Buses {
		left += d.worth(b, wastedAhead[b], wastedNow[b])
		for _, o := range []*Outcome{ahead, now} {
			const kilowatt = 1e-3
			low, high := vector.Extremes(o.Price[b])
			rounding += kilowatt * Hours * max(1, -low, high)
		}
	}
	if len(d.Loads) > 0 && !(math.Abs(left) <= rounding) {
		return fmt.Errorf("internal error: the accounts of day %d are out by %.2f $", d.Number, left)
	}
	return nil
}

// unowned returns what each bus takes that is in no account: dumped power, less any shortage beyond its loads.
func (o *Outcome) unowned(r *Roster) [][]float64 {
	taken := vector.Tabulate(len(r.Buses), func(b int) []float64 {
		return vector.Tabulate(o.Periods(), func(t int) float64 { return o.Surplus[b][t] - o.Shortage[b][t] })
	})
	for j, served := range o.Served(r) {
		for t, power := range served {
			taken[r.Loads[j].Bus][t] += o.Fixed[j][t] + o.Flexible[j][t] - power
		}
	}
	return taken
}

// Sold returns the net output of one of [Roster.Sellers].
func (o *Outcome) Sold(seller int) []float64 {
	if seller < len(o.Power) {
		return o.Power[seller]
	}
	if seller -= len(o.Power); seller < len(o.NonDispatchable) {
		return o.NonDispatchable[seller]
	}
	store := seller - len(o.NonDispatchable)
	return vector.Tabulate(o.Periods(), func(t int) float64 { return o.Discharge[store][t] - o.Charge[store][t] })
}

// Served returns each load's demand less its share of the load that was shed at its bus.
func (o *Outcome) Served(r *Roster) [][]float64 {
	served, atBus := make([][]float64, len(r.Loads)), make([]float64, len(r.Buses))
	for t := range o.Periods() {
		clear(atBus)
		for j, load := range r.Loads {
			atBus[load.Bus] += max(0, o.Fixed[j][t]+o.Flexible[j][t])
		}
		for j, load := range r.Loads {
			demand := o.Fixed[j][t] + o.Flexible[j][t]
			if demand > 0 {
				demand *= max(0, 1-o.Shortage[load.Bus][t]/atBus[load.Bus])
			}
			served[j] = append(served[j], demand)
		}
	}
	return served
}
