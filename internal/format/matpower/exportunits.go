package matpower

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/format/restate"
	rm "github.com/eca-solver/eca/referencemodel"
)

func (e *exporter) addGenerator(bus int, lowest, highest float64, cost *Cost) *Generator {
	e.tables.Generators = append(e.tables.Generators, Generator{
		Bus: bus + 1, Pg: min(max(0, lowest), highest), Qmax: math.Inf(1), Qmin: math.Inf(-1), Vg: 1, MachineMVA: usualBaseMVA,
		InService: true, Pmin: lowest, Pmax: highest, Cost: cost,
	})
	return &e.tables.Generators[len(e.tables.Generators)-1]
}

// costOf returns the cost that is base plus the line through the points.
func costOf(base float64, points []rm.Point) *Cost {
	if len(points) == 1 {
		return &Cost{Coefficients: []float64{0, base + points[0].Value}}
	}
	cost := &Cost{}
	for _, p := range points {
		cost.Points = append(cost.Points, CostPoint{MW: p.Power, PerHour: base + p.Value})
	}
	return cost
}

// ordersOf returns a unit's orders without repeats. One that must keep its initial state throughout is ordered to.
func ordersOf(s *rm.System, u *rm.Unit) []rm.Commitment {
	switch {
	case u.Initial.Hold < s.Periods:
		return slices.Compact(restate.OverPeriods(s, u.Committed))
	case u.Initial.On:
		return []rm.Commitment{rm.On}
	}
	return []rm.Commitment{rm.Off}
}

func (e *exporter) addUnits() {
	for i := range e.system.Units {
		u := &e.system.Units[i]
		curve := u.Curve(0)
		cost := costOf(curve.Base, curve.Points)
		if q := curve.Exact; q != nil && e.system.ExactCosts {
			cost = &Cost{Coefficients: []float64{q.Square, q.Linear, q.Constant + curve.Base}}
		}
		cost.Startup, cost.Shutdown = u.StartupCost(max(1, u.MinDown)), u.ShutdownCost
		g := e.addGenerator(u.Bus, curve.Min(), curve.Max(), cost)
		orders := ordersOf(e.system, u)
		if g.InService = !slices.Equal(orders, []rm.Commitment{rm.Off}); !g.InService {
			continue
		}
		g.Pg = min(max(u.Initial.Output, g.Pmin), g.Pmax)
		if ramp := min(u.RampUp, u.RampDown); ramp < g.Pmax-min(0, g.Pmin) {
			g.Ramp30 = max(leastRamp30, ramp/2)
		}
		e.noteUnit(u, g, orders)
	}
}

// noteUnit compares a unit with what a reader will make of its generator.
func (e *exporter) noteUnit(u *rm.Unit, g *Generator, orders []rm.Commitment) {
	note, curve := func(condition bool, effect string) { e.losses.Note(condition, u.Name, effect) }, u.Curve(0)
	note(slices.ContainsFunc(u.Curves, func(c rm.Curve) bool { return c.Base != curve.Base || !slices.Equal(c.Points, curve.Points) }),
		"limits and costs that vary by period are those of the first period")
	note(!restate.Convex(curve.Points), "cost curves that are not convex are copied, but the highest of their segments will count")
	order := rm.Free
	if !e.profiled || g.Pmin < 0 || g.Pmax == 0 {
		order = rm.On
	}
	note(!slices.Equal(orders, []rm.Commitment{order}), "fixed commitments are left out, and only a unit that can draw power must run")
	note(order == rm.Free && (max(u.MinUp, u.MinDown) > 1 || u.Initial.Hold > 0), "minimum up and down times are left out")
	note(order == rm.Free && u.StartupCost(math.MaxInt) != g.Cost.Startup, "every start costs as much as the hottest")
	note(!u.Initial.On && u.StartupCost(math.MaxInt)+u.ShutdownCost > 0, "units that are initially off are initially on")

	span, own := g.Pmax-min(0, g.Pmin), []float64{u.RampUp, u.RampDown, u.StartupRamp, u.ShutdownRamp}
	ramp := 2 * g.Ramp30
	same := e.profiled && e.system.RampRule == rm.RampECA && u.Initial.On && u.Initial.Output == g.Pg &&
		slices.Equal(own, []float64{ramp, ramp, max(ramp, g.Pmin), max(ramp, g.Pmin)})
	note(slices.Min(own) < max(span, u.Initial.Output) && !same,
		"the four ramp limits become one, ramp_30, which holds from an output of Pg and only with a profile")
}

// addRenewables makes a generator of each that can be one. The others run at their most, as negative load.
func (e *exporter) addRenewables() {
	for _, r := range e.system.Renewables {
		if !varies(r.Min) && !varies(r.Max) && !varies(r.Cost) && (r.Min.At(0) <= 0 || !e.profiled) {
			e.addGenerator(r.Bus, r.Min.At(0), r.Max.At(0), &Cost{Coefficients: []float64{r.Cost.At(0), 0}})
			continue
		}
		exact := true
		for t := range e.system.Periods {
			e.demand[r.Bus][t] -= r.Max.At(t)
			exact = exact && r.Min.At(t) == r.Max.At(t) && r.Cost.At(t) == 0
		}
		e.losses.Note(!exact, r.Name, "profiled generators become negative load, at their most and at no cost")
	}
}

// addLoads makes dispatchable loads: generators of negative power, whose cost is the benefit forgone.
func (e *exporter) addLoads() {
	for _, load := range e.system.Loads {
		benefit := load.Benefit(0)
		var points []rm.Point
		for _, p := range slices.Backward(benefit) {
			points = append(points, rm.Point{Power: 0 - p.Power, Value: 0 - p.Value})
		}
		g := e.addGenerator(load.Bus, points[0].Power, points[len(points)-1].Power, costOf(0, points))
		g.Qmin, g.Qmax = 0, 0
		e.losses.Note(slices.ContainsFunc(load.Benefits, func(b []rm.Point) bool { return !slices.Equal(b, benefit) }), load.Name,
			"bids of price-sensitive loads that vary by period are those of the first period")
	}
}
