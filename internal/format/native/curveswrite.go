package native

import (
	"cmp"
	"math"
	"slices"

	rm "github.com/eca-solver/eca/referencemodel"
)

// noise is the share of a curve's size up to which two ways of computing it differ.
const noise = 1e-14

func over(periods int, at func(t int) float64) *value {
	numbers := make([]float64, periods)
	for t := range numbers {
		numbers[t] = at(t)
	}
	return seriesValue(numbers)
}

// corners repeats the last point of a period that has fewer than others.
func (m *link) corners(curves [][]rm.Point) []corner {
	corners := make([]corner, len(slices.MaxFunc(curves, func(a, b []rm.Point) int { return len(a) - len(b) })))
	for i := range corners {
		point := func(t int) rm.Point { return curves[t][min(i, len(curves[t])-1)] }
		corners[i].power = over(len(curves), func(t int) float64 { return point(t).Power })
		corners[i].amount = over(len(curves), func(t int) float64 { return unscale(point(t).Value, m.hours) })
	}
	return corners
}

// tidy rounds a coefficient to what a person may have typed, given the size of the numbers that it was worked out from.
func tidy(x, size float64) float64 {
	const digits = 10
	if x == 0 || size == 0 {
		return x
	}
	kept := digits + int(math.Floor(math.Log10(math.Abs(x)))-math.Floor(math.Log10(max(size, math.Abs(x)))))
	if kept < 1 {
		return 0
	}
	return toDigits(x, kept)
}

func sizeOf(points []rm.Point) (size float64) {
	for _, p := range points {
		size = max(size, math.Abs(p.Value))
	}
	return size
}

// straight returns the line through the first and last points, by the hour.
func (m *link) straight(points []rm.Point, base, size float64) (constant, slope float64) {
	first, last := points[0], points[len(points)-1]
	if len(points) > 1 {
		slope = tidy((last.Value-first.Value)/(last.Power-first.Power)/m.hours, size/(last.Power-first.Power)/m.hours)
	}
	return tidy((base+first.Value)/m.hours-slope*first.Power, size/m.hours), slope
}

func near(a, b, size float64) bool { return math.Abs(a-b) <= noise*size }

func samePoints(a, b []rm.Point, shift, size float64) bool {
	return slices.EqualFunc(a, b, func(p, q rm.Point) bool {
		return near(p.Power, q.Power, math.Abs(p.Power)) && near(p.Value+shift, q.Value, size)
	})
}

func (m *link) writeHeat(r *fullUnit, u *rm.Unit) {
	curves := u.Burn.Curves
	if len(curves) == 1 && len(curves[0]) <= 2 {
		size := sizeOf(curves[0])
		constant, slope := m.straight(curves[0], 0, size)
		if !slices.ContainsFunc(curves[0], func(p rm.Point) bool { return !near(m.hours*(constant+slope*p.Power), p.Value, size) }) {
			if r.HeatRate = numberValue(slope); constant != 0 {
				r.NoLoadHeat = numberValue(constant)
			}
			return
		}
	}
	r.heats = m.corners(curves)
}

// writeCurves states costs by their coefficients if that gives the same curves, and otherwise by points.
func (m *link) writeCurves(r *fullUnit, u *rm.Unit) {
	own := m.withoutFuel(u)
	periods := len(own)
	r.Min = over(periods, func(t int) float64 { return own[t].Min() })
	r.Max = over(periods, func(t int) float64 { return own[t].Max() })
	if m.writePolynomial(r, u, own, true) || m.writePolynomial(r, u, own, false) {
		if r.Min.equal(numberValue(0)) && len(r.heats) == 0 {
			r.Min = nil
		}
		return
	}
	points := make([][]rm.Point, periods)
	for t := range own {
		points[t] = own[t].Points
	}
	r.Cost, r.QuadraticCost, r.Pieces, r.costs = nil, nil, nil, m.corners(points)
	r.NoLoadCost = over(periods, func(t int) float64 { return unscale(own[t].Base, m.hours) })
	m.writeBase(r, u)
}

// withoutFuel returns the costs that are left when the fuel is free.
func (m *link) withoutFuel(u *rm.Unit) []rm.Curve {
	if u.Burn == nil {
		return u.Curves
	}
	free := *u
	free.SetFuelPrice(nil)
	for t := range free.Curves {
		if exact, heat := u.Curve(t).Exact, u.Burn.Curves[min(t, len(u.Burn.Curves)-1)]; exact != nil && len(heat) <= 2 {
			price, idle := u.Burn.Price.At(t), u.Burn.Running(t, 0)
			free.Curves[t].Exact = &rm.Quadratic{
				Constant: exact.Constant + u.Curve(t).Base - free.Curves[t].Base - price*idle,
				Linear:   exact.Linear - price*(u.Burn.Running(t, 1)-idle), Square: exact.Square,
			}
		}
	}
	return free.Curves
}

func curveSize(c *rm.Curve) float64 { return math.Abs(c.Base) + sizeOf(c.Points) }

// writePolynomial reports whether it fits. Unless tidied, a quadratic has all its digits.
func (m *link) writePolynomial(r *fullUnit, u *rm.Unit, own []rm.Curve, tidied bool) bool {
	terms, pieces := make([]rm.Quadratic, len(own)), 0
	for t, c := range own {
		size := curveSize(u.Curve(t))
		if c.Exact == nil {
			terms[t].Constant, terms[t].Linear = m.straight(c.Points, c.Base, size)
			continue
		}
		pieces = max(pieces, len(c.Points)-1, 1)
		terms[t] = rm.Quadratic{Constant: (c.Base + c.Exact.Constant) / m.hours, Linear: unscale(c.Exact.Linear, m.hours), Square: unscale(c.Exact.Square, m.hours)}
		if tidied {
			terms[t].Constant, terms[t].Linear = tidy(terms[t].Constant, size/m.hours), tidy(terms[t].Linear, math.Abs(terms[t].Linear))
		}
	}
	r.NoLoadCost = over(len(own), func(t int) float64 { return terms[t].Constant })
	r.Cost = over(len(own), func(t int) float64 { return terms[t].Linear })
	r.QuadraticCost = over(len(own), func(t int) float64 { return terms[t].Square })
	if r.Pieces, r.BaseCost = nil, nil; pieces > 0 && (!m.system.ExactCosts || pieces != usualPieces) {
		r.Pieces = numberValue(float64(pieces))
	}
	for t := range own {
		want, got := u.Curve(t), m.curve(r, t, len(own))
		// Where the exact cost is solved, its points are only a start.
		if solved := m.system.ExactCosts && own[t].Exact != nil && !tidied; !solved && !samePoints(got.Points, want.Points, got.Base-want.Base, curveSize(want)) {
			return false
		}
	}
	m.writeBase(r, u)
	return true
}

func (m *link) writeBase(r *fullUnit, u *rm.Unit) {
	for t, c := range m.curves(r) {
		if want := u.Curve(t); !near(c.Base, want.Base, curveSize(want)) {
			r.BaseCost = over(len(u.Curves), func(t int) float64 { return unscale(u.Curves[t].Base, m.hours) })
			return
		}
	}
}

func (m *link) writeBenefits(r *flexibleLoad, curves [][]rm.Point) {
	least := over(len(curves), func(t int) float64 { return curves[t][0].Power })
	r.Max = over(len(curves), func(t int) float64 { return curves[t][len(curves[t])-1].Power })
	if !least.equal(numberValue(0)) {
		r.Min = least
	}
	r.Value = over(len(curves), func(t int) float64 {
		last := curves[t][len(curves[t])-1]
		return tidy(last.Value/cmp.Or(last.Power, 1)/m.hours, math.Abs(last.Value/cmp.Or(last.Power, 1)/m.hours))
	})
	linear, fits := m.benefits(r, nil), true
	for t, want := range curves {
		fits = fits && samePoints(linear[min(t, len(linear)-1)], want, 0, sizeOf(want))
	}
	if fits {
		return
	}
	r.Min, r.Max, r.Value = nil, nil, nil
	for i, c := range m.corners(curves) {
		m.layer.ValuePoints = append(m.layer.ValuePoints, valuePoint{item: item{name: partName(r.name, i+1)}, Load: textValue(r.name), Power: c.power, Value: c.amount})
	}
}
