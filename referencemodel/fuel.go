package referencemodel

import "slices"

// Burn says how much fuel a unit uses, in the input's own measure, such as MMBtu. The optimisation does not read it: the
// unit's Curves and Startups hold its whole cost, of which fuel at Price is a part.
type Burn struct {
	// Curves give the fuel used in a period on, by output: one for each period, or one for all. See [Interpolate].
	Curves [][]Point
	// Startups gives the fuel of each of the unit's Startups, or is empty. It is paid for at the first period's price.
	Startups []float64
	Price    Series // $ for each unit of fuel
}

// Running returns the fuel used in period t by a unit that is on.
func (b *Burn) Running(t int, power float64) float64 {
	return Interpolate(entryAt(b.Curves, t), power)
}

// FuelUsed returns the fuel that a schedule uses in each period, starts included. It is nil for a unit without Burn.
func (u *Unit) FuelUsed(d *UnitDispatch) []float64 {
	if u.Burn == nil {
		return nil
	}
	used := make([]float64, len(d.On))
	wasOn, periodsOff := u.Initial.On, u.Initial.Periods
	for t, on := range d.On {
		if on && !wasOn {
			for i, fuel := range u.Burn.Startups {
				if i == 0 || periodsOff >= u.Startups[i].Delay {
					used[t] = fuel
				}
			}
		}
		if periodsOff++; on {
			used[t] += u.Burn.Running(t, d.Power[t])
			periodsOff = 0
		}
		wasOn = on
	}
	return used
}

// SetFuelPrice changes the price of a valid unit's fuel, and its running and start-up costs with it. The unit must have
// Burn. Slices and pointers that it shares with other units are replaced, not changed.
func (u *Unit) SetFuelPrice(price Series) {
	burn := *u.Burn
	curves := make([]Curve, max(len(u.Curves), len(burn.Curves), len(burn.Price), len(price)))
	for t := range curves {
		curves[t] = u.Curve(t).plus(price.At(t)-burn.Price.At(t), entryAt(burn.Curves, t))
	}
	u.Curves, u.Startups = curves, slices.Clone(u.Startups)
	for i, fuel := range burn.Startups {
		u.Startups[i].Cost = max(0, u.Startups[i].Cost+(price.At(0)-burn.Price.At(0))*fuel)
	}
	burn.Price = price
	u.Burn = &burn
}

// plus returns the curve with weight times another added over its range. What that adds at the minimum goes into Base.
func (c *Curve) plus(weight float64, other []Point) Curve {
	if weight == 0 {
		return *c
	}
	var powers []float64
	for _, p := range slices.Concat(c.Points, other) {
		if c.Min() <= p.Power && p.Power <= c.Max() {
			powers = append(powers, p.Power)
		}
	}
	slices.Sort(powers)
	atMinimum := Interpolate(other, c.Min())
	sum := Curve{Base: c.Base + weight*atMinimum}
	for _, power := range slices.Compact(powers) {
		sum.Points = append(sum.Points, Point{Power: power, Value: Interpolate(c.Points, power) + weight*(Interpolate(other, power)-atMinimum)})
	}
	return sum
}
