package egret

import (
	"cmp"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/restate"
	rm "github.com/eca-solver/eca/referencemodel"
)

// defaultPieces is the number of chords by which Egret replaces a polynomial.
const defaultPieces = 2

// A shape is a cost or a use of fuel for each hour, as a file gives it. The zero value is nothing at any output.
type shape struct {
	points     []rm.Point
	polynomial rm.Quadratic
	place      *jsonfile.Value
}

func (g thermal) readCosts() {
	cost, fuel, noLoad := g.o.Get("p_cost"), g.o.Get("p_fuel"), g.rate(g.o.Get("non_fuel_no_load_cost"), anyNumber)
	if cost.Given() && fuel.Given() {
		cost.Warnf(`this is ignored, as "p_fuel" takes its place`)
	}
	costs, fuels := []shape{{}}, []shape{{}}
	if fuel.Given() {
		fuels = perPeriod(g.reader, fuel, func(v jsonfile.Value) shape { return readShape(v, "fuel_curve") })
	} else if cost.Given() {
		costs = perPeriod(g.reader, cost, func(v jsonfile.Value) shape { return readShape(v, "cost_curve") })
	}
	g.ShutdownCost = jsonfile.Or(g.o.Get("shutdown_cost"), nonNegative, 0)
	burn := rm.Burn{Startups: g.readStartups()}
	g.o.Ignore("fuel_cost")
	if g.Curves = make([]rm.Curve, max(len(g.least), len(g.most), len(costs), len(noLoad))); g.doc.Failed() {
		g.Curves = []rm.Curve{{Points: []rm.Point{{}}}}
		return
	}
	for t := range g.Curves {
		g.Curves[t] = g.curve(at(costs, t), t)
		g.Curves[t].Base += noLoad.At(t)
	}
	if !fuel.Given() && burn.Startups == nil {
		return
	}
	for t := range max(len(g.least), len(g.most), len(fuels)) {
		burn.Curves = append(burn.Curves, g.over(at(fuels, t), t))
	}
	g.Burn = &burn
	g.SetFuelPrice(g.series(g.o.Need("fuel_cost"), nonNegative))
}

func readShape(v jsonfile.Value, dataType string) (s shape) {
	values, ok := tagged(v, dataType)
	if !ok {
		v.Errorf(`expected {"data_type": %q, "values": ...}, or a time series of those`, dataType)
		return s
	}
	switch kind := v.Object().Get(dataType + "_type"); jsonfile.Or(kind, jsonfile.Value.Text, "piecewise") {
	case "piecewise":
		s.points, s.place = readPoints(values), &values
	case "polynomial":
		for power, coefficient := range values.Members() {
			switch x := anyNumber(coefficient); {
			case power == "0":
				s.polynomial.Constant = x
			case power == "1":
				s.polynomial.Linear = x
			case power == "2":
				s.polynomial.Square = nonNegative(coefficient)
			case x != 0:
				coefficient.Errorf(`a polynomial has only the powers "0", "1" and "2"; give other curves as "piecewise"`)
			}
		}
	default:
		kind.Expected(`"piecewise" or "polynomial"`)
	}
	return s
}

func readPair(v jsonfile.Value, get getter, wording string) rm.Point {
	if v.Kind() != jsonfile.List || v.Len() != 2 {
		v.Expected("a pair " + wording)
		return rm.Point{}
	}
	pair := append(jsonfile.ListOf(v, get), 0, 0) // a document that is full of errors gives no items
	return rm.Point{Power: pair[0], Value: pair[1]}
}

func readPoints(list jsonfile.Value) (points []rm.Point) {
	for _, item := range list.Items() {
		p := readPair(item, anyNumber, "[MW, amount an hour]")
		switch last := len(points) - 1; {
		case last < 0 || p.Power > points[last].Power && !near(p.Power, points[last].Power):
			points = append(points, p)
		case !near(p.Power, points[last].Power) || !near(p.Value, points[last].Value):
			item.Errorf("the outputs of a curve must rise, but %g follows %g", p.Power, points[last].Power)
		}
	}
	if len(points) > textfile.MaxCostSegments {
		list.Errorf("the curve has %d points, and the limit is %d", len(points), textfile.MaxCostSegments)
	} else if !restate.Convex(points) {
		list.Warnf("the curve is not convex, which Egret refuses; eca follows it, at some cost in time")
	}
	return points
}

// near is Python's math.isclose.
func near(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-9*max(math.Abs(a), math.Abs(b)) }

// over returns a shape's amounts for each period, cut or extended to the unit's range in period t.
func (g thermal) over(s shape, t int) []rm.Point {
	least, most := g.least.At(t), g.most.At(t)
	value, powers := s.polynomial.At, []float64{least}
	if len(s.points) > 0 {
		value = func(power float64) float64 { return rm.Interpolate(s.points, power) }
	}
	if len(s.points) == 1 && !(near(least, most) && near(least, s.points[0].Power)) && !g.doc.Failed() {
		s.place.Errorf("one point cannot cover the range from %g to %g MW; add another", least, most)
	}
	if n := len(s.points); n > 1 {
		if first, last := s.points[0].Power, s.points[n-1].Power; least < first && !near(least, first) || last < most && !near(last, most) {
			s.place.Warnf("the points run from %g to %g MW, but the output from %g to %g, so the curve is extended at the slope of its end",
				first, last, least, most)
		}
	}
	for _, p := range s.points {
		if least < p.Power && p.Power < most && !near(p.Power, least) && !near(p.Power, most) {
			powers = append(powers, p.Power)
		}
	}
	if pieces := cmp.Or(g.options.Pieces, defaultPieces); s.polynomial.Square != 0 && least < most {
		for k := 1; k < pieces; k++ {
			powers = append(powers, least+(most-least)*float64(k)/float64(pieces))
		}
	}
	var points []rm.Point
	for _, power := range slices.Compact(append(powers, most)) {
		points = append(points, rm.Point{Power: power, Value: g.hours * value(power)})
	}
	return points
}

func (g thermal) curve(s shape, t int) rm.Curve {
	points := g.over(s, t)
	curve := rm.Curve{Base: points[0].Value, Points: points}
	for i := range points {
		points[i].Value -= curve.Base
	}
	if q := s.polynomial; q.Square != 0 {
		curve.Exact = &rm.Quadratic{Constant: g.hours*q.Constant - curve.Base, Linear: g.hours * q.Linear, Square: g.hours * q.Square}
	}
	return curve
}

// readStartups sets the categories, and returns their fuel if that is how the file states them.
func (g thermal) readStartups() (fuel []float64) {
	given, inFuel := g.o.Get("startup_cost"), false
	if other := g.o.Get("startup_fuel"); other.Given() && given.Given() {
		other.Warnf(`this is ignored, as "startup_cost" takes its place`)
	} else if other.Given() {
		given, inFuel = other, true
	}
	fixed := jsonfile.Or(g.o.Get("non_fuel_startup_cost"), nonNegative, 0)
	for _, category := range g.categories(given) {
		startup := rm.Startup{Delay: max(1, g.nearestPeriods(category.Power)), Cost: fixed + category.Value}
		if last := len(g.Startups) - 1; last >= 0 && g.Startups[last].Delay == startup.Delay {
			g.Startups, fuel = g.Startups[:last], fuel[:last] // the colder one holds
		}
		if inFuel {
			startup.Cost = fixed
		}
		g.Startups, fuel = append(g.Startups, startup), append(fuel, category.Value)
	}
	if !inFuel {
		return nil
	}
	return fuel
}

// categories returns at least one pair of hours off and cost.
func (g thermal) categories(given jsonfile.Value) []rm.Point {
	if given.Kind() != jsonfile.List || given.Len() == 0 {
		amount := 0.0
		if given.Kind() != jsonfile.List {
			amount = jsonfile.Or(given, nonNegative, 0)
		}
		return []rm.Point{{Power: g.minDownHours, Value: amount}}
	}
	var pairs []rm.Point
	for i, item := range given.Items() {
		pairs = append(pairs, readPair(item, nonNegative, "[hours off, amount]"))
		switch {
		case i == 0 && !near(pairs[0].Power, g.minDownHours):
			item.Warnf(`the first lag is not "min_down_time", which Egret refuses; any start before the second lag pays this amount`)
		case i == 0:
		case pairs[i].Power <= pairs[i-1].Power || pairs[i].Value < pairs[i-1].Value:
			item.Errorf("lags must rise and their amounts must not fall, but %g after %g hours follows %g after %g",
				pairs[i].Value, pairs[i].Power, pairs[i-1].Value, pairs[i-1].Power)
		case pairs[i].Value == pairs[i-1].Value:
			item.Warnf("this costs the same as the category before, which Egret refuses; eca takes the two as one")
		}
	}
	return pairs
}
