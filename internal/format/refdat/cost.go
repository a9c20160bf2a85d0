package refdat

import (
	"cmp"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

type point = referencemodel.Point

func (u *Unit) quadratic() referencemodel.Quadratic {
	return referencemodel.Quadratic{Constant: u.A0, Linear: u.A1, Square: u.A2}
}

// givenPoints returns the user's cost points, if any, and their name in the file.
func (u *Unit) givenPoints() ([]point, string) {
	if len(u.Blocks) > 0 {
		return u.Blocks, blockPoints
	}
	return u.CostPoints, "CostPiecewisePoints"
}

// near reports whether two powers differ only by rounding.
func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(1, math.Abs(a)) }

func (b *builder) checkCosts(g int) {
	u := &b.Units[g]
	points, id := u.givenPoints()
	switch {
	case len(points) == 0:
		return
	case len(u.Blocks) > 0 && len(u.CostPoints) > 0:
		b.fault(id, byUnit, g, "and CostPiecewisePoints are both given; keep one")
		return
	case len(points) > textfile.MaxCostSegments+1:
		b.fault(id, byUnit, g, "has %d points; the limit is %d", len(points), textfile.MaxCostSegments+1)
		return
	}
	for i, p := range points {
		if broken(nonNegative, p.Power) != "" || i > 0 && p.Power <= points[i-1].Power {
			b.fault(id, byUnit, g, "must rise from 0 or more, but has %g out of order", p.Power)
			return
		}
		if r := broken(anyNumber, p.Value); r != "" {
			b.fault(id, byUnit, g, "has the cost %g, which must be %s", p.Value, r)
			return
		}
	}
	// ReferenceModel.py would hold the output to the last point, and still count the capacity as reserve.
	if last := points[len(points)-1].Power; last < u.Max && !near(last, u.Max) {
		b.fault(id, byUnit, g, "ends at %g, below MaximumPowerOutput %g; add a point there, or lower the capacity", last, u.Max)
	}
}

// curve gives eqs. (48)-(58). A committed period costs τ·F·(first + h(p)), where first is the cost of minimum output
// and h is the cost less first. Defect R11 takes F·first from the cost instead, and floors h at 0.
func (b *builder) curve(g int) referencemodel.Curve {
	u := &b.Units[g]
	costs, first, fromZero := b.totalCosts(g)
	scale := b.PeriodHours * u.FuelCost
	shape := func(offset float64) []point {
		var h []point
		for _, p := range costs {
			h = append(h, point{Power: p.Power, Value: scale * (p.Value - offset)})
		}
		switch {
		case fromZero && h[0].Power > 0:
			h = slices.Insert(h, 0, point{})
		case fromZero && len(u.CostPoints) > 1:
			h[0].Value = 0
		}
		return h
	}
	curve := referencemodel.Curve{Base: scale * first, Points: clip(shape(first), u.Min, u.Max)}
	if u.FuelCost == 0 {
		b.warn("FuelCost", byUnit, g, "is 0, so the unit runs for nothing")
	}
	offset, floored := first, false
	if b.has(referencemodel.DefectFuelCostTwice) && len(u.Blocks) == 0 {
		h := shape(u.FuelCost * first)
		idle := max(0, h[0].Value) // the production cost of a unit that is off
		unfloored := clip(h, u.Min, u.Max)
		points := floor(unfloored)
		if b.applies(referencemodel.DefectFuelCostTwice, idle > 0 || !slices.Equal(points, curve.Points)) {
			floored = idle > 0 || !slices.Equal(points, unfloored)
			for i := range points {
				points[i].Value -= idle
			}
			curve.Points, offset = points, u.FuelCost*first
			b.idleCost += idle
		}
	}
	if given, _ := u.givenPoints(); len(given) == 0 && u.A2 != 0 && u.Max > u.Min {
		if u.A2 > 0 && !floored {
			curve.Exact = &referencemodel.Quadratic{Constant: scale * (u.A0 - offset), Linear: scale * u.A1, Square: scale * u.A2}
		} else if b.options.ExactCosts {
			b.warn("ProductionCostA2", byUnit, g, "does not give a convex quadratic under this model, so the unit keeps its pieces")
		}
	}
	return curve
}

// totalCosts returns points of the cost before fuel and period length, and the cost that counts as that of minimum
// output. With fromZero, the cost above that runs straight from nothing at no output to the first point.
func (b *builder) totalCosts(g int) (costs []point, first float64, fromZero bool) {
	u := &b.Units[g]
	atMin := u.quadratic().At(u.Min)
	given, id := u.givenPoints()
	startsLate := len(given) > 0 && given[0].Power > u.Min && !near(given[0].Power, u.Min)
	switch {
	case len(u.Blocks) > 0 && startsLate:
		return append([]point{{Power: u.Min, Value: atMin}}, given...), atMin, false
	case len(u.Blocks) > 0 || len(given) > 1 && b.Prescient:
		if startsLate {
			b.warn(id, byUnit, g, "starts at %g, above MinimumPowerOutput %g, so the curve is extended at the slope of its first piece", given[0].Power, u.Min)
		}
		return given, referencemodel.Interpolate(given, u.Min), false
	case len(given) > 1:
		if startsLate {
			b.warn(id, byUnit, g, "starts at %g, above MinimumPowerOutput %g, so any lower output costs as much", given[0].Power, u.Min)
		}
		return given, given[0].Value, true
	case len(given) == 1 && given[0].Power == 0:
		return given, given[0].Value, false
	case len(given) == 1:
		if b.applies(referencemodel.DefectSingleCostPoint, u.Min > 0 && u.Min < u.Max) {
			return given, given[0].Value * u.Min / u.Max, true
		}
		return []point{{}, given[0]}, given[0].Value * u.Min / given[0].Power, false
	case u.A2 == 0 && u.Max > 0:
		return []point{{Value: u.A0}, {Power: u.Max, Value: u.quadratic().At(u.Max)}}, atMin, false
	case u.Max == u.Min:
		return []point{{Power: u.Min, Value: atMin}}, atMin, true
	}
	pieces := cmp.Or(b.options.Pieces, b.Pieces)
	for i := range pieces + 1 {
		power := u.Min + (u.Max-u.Min)*float64(i)/float64(pieces)
		costs = append(costs, point{Power: power, Value: u.quadratic().At(power)})
	}
	return costs, atMin, true
}

// clip returns the line through the points from low to high. A value that is 0 but for rounding becomes 0.
func clip(points []point, low, high float64) []point {
	size := 0.0
	for _, p := range points {
		size = max(size, math.Abs(p.Value))
	}
	at := func(power float64) point {
		value := referencemodel.Interpolate(points, power)
		if math.Abs(value) <= 1e-13*size {
			value = 0
		}
		return point{Power: power, Value: value}
	}
	clipped := []point{at(low)}
	for _, p := range points {
		if p.Power > low && p.Power < high && !near(p.Power, clipped[len(clipped)-1].Power) && !near(p.Power, high) {
			clipped = append(clipped, p)
		}
	}
	if high > low {
		clipped = append(clipped, at(high))
	}
	return clipped
}

// floor returns the line through the points where it is positive, and 0 elsewhere.
func floor(points []point) []point {
	var floored []point
	for i, p := range points {
		if i > 0 && points[i-1].Value*p.Value < 0 {
			q := points[i-1]
			if cross := q.Power + (p.Power-q.Power)*q.Value/(q.Value-p.Value); !near(cross, q.Power) && !near(cross, p.Power) {
				floored = append(floored, point{Power: cross})
			}
		}
		floored = append(floored, point{Power: p.Power, Value: max(0, p.Value)})
	}
	return floored
}
