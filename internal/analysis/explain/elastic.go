package explain

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/eca-solver/eca/internal/check/verify"
	"github.com/eca-solver/eca/referencemodel"
)

// A family is a set of kinds of hard constraint.
type family uint8

const (
	reserves family = 1 << iota
	ownLimits
	lineLimits
	angleLimits
	balances
	slackLimits // the most that may be used of a slack which the user allows
	hard        = reserves | ownLimits | lineLimits | angleLimits | balances
	everything  = hard | slackLimits
)

// elasticCauses solves for the least miss of one family after another, and words the first that gives a schedule.
// Balances come last, as shedding load can hide a fault in any of the others.
func elasticCauses(ctx context.Context, c *referencemodel.Case, solve Solver) []string {
	ctx, cancel := context.WithTimeout(ctx, searchTime)
	defer cancel()
	for _, f := range []family{reserves, ownLimits, lineLimits, angleLimits, balances, hard, everything} {
		scenarios, changed := elastic(c.Scenarios, f)
		if !changed {
			continue
		}
		result, err := solve.briefly(ctx, scenarios)
		if ctx.Err() != nil && err != nil {
			return gaveUp(ctx)
		}
		if err != nil || result.Status == referencemodel.Infeasible {
			continue
		}
		opening := "the nearest schedule has this fault: "
		if result.Status != referencemodel.Optimal && result.Bound < nearEnough*result.Objective {
			opening = "the nearest schedule found in the time allowed has this fault: "
		}
		causes := misses(c, scenarios, result)
		if f&angleLimits != 0 {
			causes = append(causes, brokenAngleLimit(c, scenarios, result)...)
		}
		for i := range causes {
			causes[i] = opening + causes[i]
		}
		if len(causes) == 0 {
			return []string{"the limits are missed only by rounding; write the data with more digits, or widen a limit a little"}
		}
		return causes
	}
	return culprit(ctx, c, solve)
}

func gaveUp(ctx context.Context) []string {
	if errors.Is(ctx.Err(), context.Canceled) {
		return nil
	}
	return []string{"no single unit or period is at fault, and a short search for a wider cause found none"}
}

// elastic returns the problem without costs, in which a family may be broken at a price of 1. It reports whether that
// frees anything.
func elastic(scenarios []referencemodel.Scenario, f family) (relaxed []referencemodel.Scenario, changed bool) {
	// ease makes a slack that the user allows free. One whose limit is lifted is priced whole: a Slack has one price.
	ease := func(slack *referencemodel.Slack, member bool) {
		switch {
		case member && (!slack.Allowed() || f&slackLimits != 0 && len(slack.Limit) > 0):
			*slack, changed = referencemodel.Slack{Penalty: referencemodel.Series{1}}, true
		case slack.Allowed():
			slack.Penalty = referencemodel.Series{0}
		}
	}
	for _, scenario := range scenarios {
		s := costless(scenario.System)
		for i := range s.Reserves {
			ease(&s.Reserves[i].Slack, f&reserves != 0)
		}
		for i := range s.Requirements {
			ease(&s.Requirements[i].Shortfall, f&reserves != 0)
		}
		for i := range s.Limits {
			ease(&s.Limits[i].Slack, f&ownLimits != 0)
		}
		for i := range s.Buses {
			ease(&s.Buses[i].Shortage, f&balances != 0)
			ease(&s.Buses[i].Surplus, f&balances != 0)
		}
		for i := range s.Lines {
			l := &s.Lines[i]
			ease(&l.Overflow, f&lineLimits != 0 && len(l.Limit)+len(l.EmergencyLimit) > 0)
			ease(&l.EmergencyOverflow, f&lineLimits != 0 && l.EmergencyOverflow.Allowed())
			if f&angleLimits != 0 && l.AngleSpread != nil {
				l.AngleSpread, changed = nil, true
			}
		}
		if f&angleLimits != 0 && s.AngleLimit > 0 {
			s.AngleLimit, changed = 0, true
		}
		relaxed = append(relaxed, referencemodel.Scenario{Name: scenario.Name, Probability: 1 / float64(len(scenarios)), System: s})
	}
	return relaxed, changed
}

// costless returns a copy with the same constraints and no costs but its penalties.
func costless(original *referencemodel.System) *referencemodel.System {
	s := *original
	s.CommitmentWeights, s.DispatchWeights, s.ExactCosts = nil, nil, false
	s.Buses, s.Lines, s.Reserves = slices.Clone(s.Buses), slices.Clone(s.Lines), slices.Clone(s.Reserves)
	s.Units, s.Renewables = slices.Clone(s.Units), slices.Clone(s.Renewables)
	s.Loads, s.Storage = slices.Clone(s.Loads), slices.Clone(s.Storage)
	s.Requirements, s.Limits = slices.Clone(s.Requirements), slices.Clone(s.Limits)
	for i := range s.Lines {
		if l := &s.Lines[i]; l.DC != nil {
			l.DC = new(*l.DC)
			l.DC.Cost = nil
		}
	}
	for g := range s.Units {
		u := &s.Units[g]
		if u.Offers, u.Burn = free(u.Offers), nil; u.Regulation != nil {
			u.Regulation = new(*u.Regulation)
			u.Regulation.Cost = nil
		}
		s.Units[g].Curves, s.Units[g].Startups, s.Units[g].ShutdownCost = nil, nil, 0
		for _, curve := range original.Units[g].Curves {
			s.Units[g].Curves = append(s.Units[g].Curves, referencemodel.Curve{Points: flat(curve.Points)})
		}
	}
	for i := range s.Renewables {
		s.Renewables[i].Cost = nil
	}
	for i := range s.Loads {
		s.Loads[i].Benefits = nil
		for _, points := range original.Loads[i].Benefits {
			s.Loads[i].Benefits = append(s.Loads[i].Benefits, flat(points))
		}
	}
	for i := range s.Storage {
		s.Storage[i].Charge.Cost, s.Storage[i].Discharge.Cost, s.Storage[i].Offers = nil, nil, free(s.Storage[i].Offers)
	}
	return &s
}

func free(offers []referencemodel.Offer) []referencemodel.Offer {
	offers = slices.Clone(offers)
	for k := range offers {
		offers[k].Cost = nil
	}
	return offers
}

func flat(points []referencemodel.Point) []referencemodel.Point {
	return slices.Compact([]referencemodel.Point{{Power: points[0].Power}, {Power: points[len(points)-1].Power}})
}

// brokenAngleLimit words the worst breach by a schedule that was found without angle limits.
func brokenAngleLimit(c *referencemodel.Case, relaxed []referencemodel.Scenario, result *referencemodel.Result) []string {
	var worst verify.Violation
	var scenario string
	for i := range relaxed {
		original, s := c.Scenarios[i].System, *relaxed[i].System
		s.AngleLimit, s.Lines = original.AngleLimit, slices.Clone(s.Lines)
		for l := range s.Lines {
			s.Lines[l].AngleSpread = original.Lines[l].AngleSpread
		}
		violations, _ := verify.Violations(&s, &result.Scenarios[i], verify.SolverTolerance()) // its shape is verified
		for _, v := range violations {
			if v.Excess > worst.Excess {
				worst, scenario = v, scenarioPrefix(c, i)
			}
		}
	}
	if worst.Excess == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%s%s: the angle limits cannot all be kept; without them, %s %s",
		scenario, wordsFor(c).at(worst.Period), worst.Subject, worst.Fault)}
}
