package native

import (
	"cmp"
	"slices"

	rm "github.com/eca-solver/eca/referencemodel"
)

// usualPieces is the number of segments in which a quadratic cost is sampled.
const usualPieces = 10

// A corner is a row of a table of points. Its amount is for an hour.
type corner struct{ power, amount *value }

func longestOf(corners []corner) int {
	n := 1
	for _, c := range corners {
		n = max(n, longest(c.power, c.amount))
	}
	return n
}

// polyline returns the corners in period t, of so many periods that differ, with their amounts for a period.
func (m *link) polyline(corners []corner, t, periods int) (points []rm.Point, ok bool) {
	for _, c := range corners {
		p := rm.Point{Power: c.power.at(t), Value: c.amount.at(t) * m.hours}
		switch last := len(points) - 1; {
		case last < 0 || p.Power > points[last].Power:
			points = append(points, p)
		case p != points[last]:
			m.failf(c.power, "its points must come by rising power, but %g follows %g%s", p.Power, points[last].Power, inPeriod(t, periods))
			return nil, false
		}
	}
	return points, true
}

// valueOn is exact at the corners, and 0 if there are none.
func valueOn(points []rm.Point, power float64) float64 {
	if len(points) == 0 {
		return 0
	}
	if at, ok := slices.BinarySearchFunc(points, power, func(p rm.Point, x float64) int { return cmp.Compare(p.Power, x) }); ok {
		return points[at].Value
	}
	return rm.Interpolate(points, power)
}

// powers returns where a curve bends: at its ends, at equal steps between them, and at the corners of the lines.
func (m *link) powers(least, most *value, t, periods, steps int, lines ...[]rm.Point) []float64 {
	var low, high float64
	for _, points := range slices.Backward(lines) {
		if len(points) > 0 {
			low, high = points[0].Power, points[len(points)-1].Power
		}
	}
	if low, high = least.or(t, low), most.or(t, high); low > high {
		m.failf(cmp.Or(least, most), "the least power, %g, is above the most, %g%s", low, high, inPeriod(t, periods))
		return nil
	}
	powers := []float64{high}
	for i := range steps {
		powers = append(powers, min(high, low+float64(i)*(high-low)/float64(steps)))
	}
	for _, p := range slices.Concat(lines...) {
		if low < p.Power && p.Power < high {
			powers = append(powers, p.Power)
		}
	}
	slices.Sort(powers)
	return slices.Compact(powers)
}

// curves returns nil after a fault.
func (m *link) curves(r *fullUnit) []rm.Curve {
	periods := max(longest(r.Min, r.Max, r.Cost, r.NoLoadCost, r.QuadraticCost, r.BaseCost), longestOf(r.costs))
	if r.burns() {
		periods = max(periods, longest(r.price, r.HeatRate, r.NoLoadHeat), longestOf(r.heats))
	}
	curves := make([]rm.Curve, periods)
	for t := range curves {
		if curves[t] = m.curve(r, t, periods); curves[t].Points == nil {
			return nil
		}
	}
	return curves
}

func (m *link) curve(r *fullUnit, t, periods int) (curve rm.Curve) {
	costs, costsRise := m.polyline(r.costs, t, periods)
	heats, heatsRise := m.polyline(r.heats, t, periods)
	price, steps := r.price.at(t), 1
	q := rm.Quadratic{
		Constant: m.hours * (r.NoLoadCost.at(t) + float64(price*r.NoLoadHeat.at(t))),
		Linear:   m.hours * (r.Cost.at(t) + float64(price*r.HeatRate.at(t))),
		Square:   m.hours * r.QuadraticCost.at(t),
	}
	if q.Square > 0 {
		steps = cmp.Or(m.options.Pieces, int(r.Pieces.or(0, usualPieces)))
	}
	powers := m.powers(r.Min, r.Max, t, periods, steps, costs, heats)
	if powers == nil || !costsRise || !heatsRise {
		return curve
	}
	cost := func(p float64) float64 { return q.At(p) + valueOn(costs, p) + float64(price*valueOn(heats, p)) }
	anchor := min(max(0, powers[0]), powers[len(powers)-1])
	if curve.Base = cost(anchor); r.BaseCost != nil {
		curve.Base = m.hours * r.BaseCost.at(t)
	}
	q.Constant -= curve.Base
	for _, p := range powers {
		point := rm.Point{Power: p}
		if p != anchor || r.BaseCost != nil {
			point.Value = cost(p)
		}
		curve.Points = append(curve.Points, point)
	}
	if q.Square > 0 && len(costs)+len(heats) == 0 {
		curve.Exact = new(q)
	}
	return curve
}

// heatCurves needs points that have passed [link.curves].
func (m *link) heatCurves(r *fullUnit, u *rm.Unit) [][]rm.Point {
	curves := make([][]rm.Point, max(longest(r.HeatRate, r.NoLoadHeat), longestOf(r.heats)))
	for t := range curves {
		points, _ := m.polyline(r.heats, t, len(curves))
		if len(points) == 0 || len(points) == 1 && r.HeatRate.at(t) != 0 {
			points = []rm.Point{{Value: valueOn(points, 0)}, {Power: max(1, u.Curve(t).Max()), Value: valueOn(points, 0)}}
		}
		for i, p := range points {
			points[i].Value += m.hours * (r.NoLoadHeat.at(t) + r.HeatRate.at(t)*p.Power)
		}
		curves[t] = points
	}
	return curves
}

func (m *link) benefits(r *flexibleLoad, corners []corner) [][]rm.Point {
	if r.Max == nil && len(corners) == 0 {
		m.failf(nil, "max is missing")
		return nil
	}
	const rounding = 1e-9
	curves := make([][]rm.Point, max(longest(r.Min, r.Max, r.Value), longestOf(corners)))
	for t := range curves {
		line, rises := m.polyline(corners, t, len(curves))
		for _, p := range m.powers(r.Min, r.Max, t, len(curves), 1, line) {
			curves[t] = append(curves[t], rm.Point{Power: p, Value: valueOn(line, p) + m.hours*r.Value.at(t)*p})
		}
		if curves[t] == nil || !rises {
			return nil
		}
		for i := 2; i < len(curves[t]); i++ {
			a, b, c := curves[t][i-2], curves[t][i-1], curves[t][i]
			if rm.Interpolate([]rm.Point{a, c}, b.Power)-b.Value > rounding*(max(a.Value, -a.Value)+max(c.Value, -c.Value)) {
				m.failf(nil, "each MW must be worth no more than the one before, but the slope of its points rises at %g%s", b.Power, inPeriod(t, len(curves)))
				return nil
			}
		}
	}
	return curves
}
