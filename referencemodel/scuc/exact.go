package scuc

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/engine/search"
	"github.com/eca-solver/eca/referencemodel"
)

func hasExactCosts(scenarios []referencemodel.Scenario) bool {
	return slices.ContainsFunc(scenarios, func(s referencemodel.Scenario) bool { return s.System.ExactCosts })
}

// commitExactly searches under tangents to the quadratic costs, which gives a true bound, and dispatches each schedule
// on the costs themselves. Tangents are added at every dispatch until the two meet (outer approximation).
func commitExactly(ctx context.Context, problem *formulation.Problem, effort search.Options) (*referencemodel.Result, error) {
	const rounding = 1e-8
	gap := max(effort.Gap, rounding)
	effort.Gap /= 2 // the rest is for the tangents' error
	touches := firstTouches(problem.Scenarios)
	var best *referencemodel.Result
	for bound := math.Inf(-1); ; {
		below, err := problem.Restate(underTangents(problem.Scenarios, touches), problem.Fleet.Periods)
		if err != nil {
			return nil, err
		}
		outcome, err := findSchedule(ctx, below, effort)
		if (errors.Is(err, formulation.ErrStopped) || errors.Is(err, search.ErrNoSchedule)) && best != nil {
			best.Status = referencemodel.Feasible
			return best, nil
		}
		if err != nil {
			return nil, err
		}
		result, err := price(ctx, problem, outcome)
		if err != nil {
			return nil, err
		}
		if best == nil || result.Objective < best.Objective {
			best = result
		}
		bound = max(bound, outcome.Bound)
		if err := setBound(best, bound); err != nil {
			return nil, err
		}
		best.Status = result.Status
		polishing := effort.Effort != nil && best.Gap > rounding && outcome.Cost-outcome.Bound <= rounding*scale(best) && effort.Effort.Polish > 0
		if best.Gap <= gap && !polishing || outcome.Stopped || !addTouches(touches, result) {
			return best, nil
		}
	}
}

// touches are the outputs at which there are tangents, in rising order, by scenario, unit and period.
type touches [][][][]float64

func firstTouches(scenarios []referencemodel.Scenario) touches {
	const pieces = 6
	all := make(touches, len(scenarios))
	for s, scenario := range scenarios {
		for _, unit := range scenario.System.Units {
			byPeriod := make([][]float64, scenario.System.Periods)
			for t := range byPeriod {
				if curve := unit.Curve(t); scenario.System.ExactCosts && curve.Exact != nil && curve.Exact.Square > 0 && curve.Max() > curve.Min() {
					for k := range pieces {
						byPeriod[t] = append(byPeriod[t], curve.Min()+(curve.Max()-curve.Min())*float64(k)/pieces)
					}
					byPeriod[t] = append(byPeriod[t], curve.Max())
				}
			}
			all[s] = append(all[s], byPeriod)
		}
	}
	return all
}

// addTouches reports whether any output of the result was new.
func addTouches(all touches, result *referencemodel.Result) bool {
	const nearest = 1e-5 // as a share of the range; the error is of the order of its square
	added := false
	for s := range all {
		for unit, d := range result.Scenarios[s].Units {
			for t, at := range all[s][unit] {
				if !d.On[t] || at == nil {
					continue
				}
				near := func(p float64) bool { return math.Abs(p-d.Power[t]) <= nearest*(at[len(at)-1]-at[0]) }
				if !slices.ContainsFunc(at, near) {
					i, _ := slices.BinarySearch(at, d.Power[t])
					all[s][unit][t], added = slices.Insert(at, i, d.Power[t]), true
				}
			}
		}
	}
	return added
}

func underTangents(scenarios []referencemodel.Scenario, all touches) []referencemodel.Scenario {
	scenarios = slices.Clone(scenarios)
	for s := range scenarios {
		system := *scenarios[s].System
		system.Units = slices.Clone(system.Units)
		for i := range system.Units {
			unit := &system.Units[i]
			curves := make([]referencemodel.Curve, system.Periods)
			for t, at := range all[s][i] {
				if curves[t] = *unit.Curve(t); at != nil {
					curves[t].Points = tangentCorners(*curves[t].Exact, at)
				}
			}
			unit.Curves = curves
		}
		scenarios[s].System = &system
	}
	return scenarios
}

// tangentCorners uses the fact that two tangents to a parabola meet halfway between the points that they touch.
func tangentCorners(cost referencemodel.Quadratic, at []float64) []referencemodel.Point {
	points := []referencemodel.Point{{Power: at[0], Value: cost.At(at[0])}}
	for k := 1; k < len(at); k++ {
		middle, half := (at[k-1]+at[k])/2, (at[k]-at[k-1])/2
		points = append(points, referencemodel.Point{Power: middle, Value: cost.At(middle) - cost.Square*half*half})
	}
	last := at[len(at)-1]
	return append(points, referencemodel.Point{Power: last, Value: cost.At(last)})
}
