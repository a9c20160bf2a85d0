package scuc

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/engine/dual"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/referencemodel"
)

// tangents stand in for exact costs where units choose their own schedules. They lie below the costs, so a dual value
// under them is a true lower bound.
type tangents struct {
	scenarios []referencemodel.Scenario
	touches   touches // nil without exact costs
	mostError float64 // by which any schedule can be too cheap
}

// newTangents sets them close enough for half of the gap that prices are proved to, and at the result's outputs.
func newTangents(scenarios []referencemodel.Scenario, result *referencemodel.Result) *tangents {
	const mostPieces = 250
	t := &tangents{scenarios: scenarios}
	if !hasExactCosts(scenarios) {
		return t
	}
	t.touches = firstTouches(scenarios)
	bend := 0.0 // the error with tangents only at the two ends
	t.each(func(s, _, period int, curve *referencemodel.Curve, _ *[]float64) {
		half := (curve.Max() - curve.Min()) / 2
		bend += scenarios[s].Probability * scenarios[s].System.DispatchWeight(period) * curve.Exact.Square * half * half
	})
	pieces := min(max(1, math.Ceil(math.Sqrt(bend/(dual.GoodGap/2*scale(result))))), mostPieces)
	t.mostError = bend / (pieces * pieces)
	t.each(func(_, _, _ int, curve *referencemodel.Curve, at *[]float64) {
		*at = nil
		for k := range int(pieces) {
			*at = append(*at, curve.Min()+(curve.Max()-curve.Min())*float64(k)/pieces)
		}
		*at = append(*at, curve.Max())
	})
	addTouches(t.touches, result)
	return t
}

func (t *tangents) each(visit func(scenario, unit, period int, curve *referencemodel.Curve, at *[]float64)) {
	for s := range t.touches {
		for unit, byPeriod := range t.touches[s] {
			for period := range byPeriod {
				if byPeriod[period] != nil {
					visit(s, unit, period, t.scenarios[s].System.Units[unit].Curve(period), &byPeriod[period])
				}
			}
		}
	}
}

// touchAtPrices adds a tangent at each output that the price would call for, were the unit free to move.
func (t *tangents) touchAtPrices(result *referencemodel.Result) {
	t.each(func(s, unit, period int, curve *referencemodel.Curve, at *[]float64) {
		system := t.scenarios[s].System
		price := result.Scenarios[s].Buses[system.Units[unit].Bus].BalanceDual[period] / system.DispatchWeight(period)
		output := (price - curve.Exact.Linear) / (2 * curve.Exact.Square)
		near := func(p float64) bool { return math.Abs(p-output) <= 1e-5*(curve.Max()-curve.Min()) }
		if curve.Min() < output && output < curve.Max() && !slices.ContainsFunc(*at, near) {
			i, _ := slices.BinarySearch(*at, output)
			*at = slices.Insert(*at, i, output)
		}
	})
}

func (t *tangents) restate(problem *formulation.Problem) (*formulation.Problem, error) {
	if t.touches == nil {
		return problem, nil
	}
	return problem.Restate(underTangents(t.scenarios, t.touches), problem.Fleet.Periods)
}
