package restate

import (
	"math"
	"slices"

	rm "github.com/eca-solver/eca/referencemodel"
)

// NoteCommon records the losses that both formats cause. The rule is the target's.
func (l *Losses) NoteCommon(s *rm.System, rule rm.RampRule) { l.note(s, rule, false) }

// NoteTimes is the same for a format that has shut-down costs.
func (l *Losses) NoteTimes(s *rm.System, rule rm.RampRule) { l.note(s, rule, true) }

func (l *Losses) note(s *rm.System, rule rm.RampRule, hasShutdownCosts bool) {
	weighted := func(w float64) bool { return w != 1 }
	l.Note(slices.ContainsFunc(s.CommitmentWeights, weighted) || slices.ContainsFunc(s.DispatchWeights, weighted), "",
		"the weights of periods are left out: every period is costed once")
	l.Note(s.ExactCosts, "", "quadratic costs are written as their piecewise linear points")
	for g := range s.Units {
		u := &s.Units[g]
		l.Note(u.ShutdownCost != 0 && !hasShutdownCosts, u.Name, "shut-down costs are left out")
		l.Note(s.RampRule != rule && rampsCanMatter(u), u.Name,
			"ramp limits are copied, but the format applies them by a rule of its own, so the optimum can differ")
		l.Note(min(s.Periods, u.Initial.Hold) != min(s.Periods, impliedHold(u)), u.Name,
			"how long a unit must keep its initial state follows from its minimum times instead")
	}
}

// rampsCanMatter reports whether a unit's limits could bind under any of the rules.
func rampsCanMatter(u *rm.Unit) bool {
	capacity := u.Initial.Output
	for _, curve := range u.Curves {
		capacity = max(capacity, curve.Max())
	}
	return min(u.RampUp, u.RampDown, u.StartupRamp, u.ShutdownRamp) < capacity || !u.Initial.On && u.Initial.Output != 0
}

// InitialPeriods returns how long a unit has been in its initial state. The formats have no way to say 0.
func InitialPeriods(u *rm.Unit) int { return max(1, u.Initial.Periods) }

func impliedHold(u *rm.Unit) int {
	if u.Initial.On {
		return max(0, u.MinUp-InitialPeriods(u))
	}
	return max(0, u.MinDown-InitialPeriods(u))
}

// InitialOutput returns a unit's output before the first period, which is 0 for one that is off.
func InitialOutput(u *rm.Unit) float64 {
	if !u.Initial.On {
		return 0
	}
	return max(0, u.Initial.Output)
}

// Startups returns a unit's categories: at least one, and the first with the minimum down time as its delay, which is
// what the formats' own programs assume. Categories that cannot occur are dropped.
func Startups(u *rm.Unit) []rm.Startup {
	soonest := max(1, u.MinDown)
	startups := []rm.Startup{{Delay: soonest, Cost: u.StartupCost(soonest)}}
	for i, s := range u.Startups {
		if i > 0 && s.Delay > soonest {
			startups = append(startups, s)
		}
	}
	return startups
}

// TotalCost returns a curve as points of total cost, without any part below an output of 0.
func TotalCost(curve *rm.Curve) []rm.Point {
	var points []rm.Point
	if curve.Min() < 0 {
		points = append(points, rm.Point{Value: curve.Base + rm.Interpolate(curve.Points, 0)})
	}
	for _, p := range curve.Points {
		if p.Power > 0 || curve.Min() == 0 {
			points = append(points, rm.Point{Power: p.Power, Value: curve.Base + p.Value})
		}
	}
	return points
}

// NoteCurves records what is lost of the shape of a unit's curves.
func (l *Losses) NoteCurves(u *rm.Unit) {
	l.Note(slices.ContainsFunc(u.Curves, func(c rm.Curve) bool { return c.Min() < 0 }), u.Name, "output below 0 is cut off")
	l.Note(slices.ContainsFunc(u.Curves, func(c rm.Curve) bool { return !Convex(c.Points) }), u.Name,
		"cost curves that are not convex are copied, but the format's own program will make them convex")
}

// Convex reports whether no point lies above the line through its neighbours by more than rounding.
func Convex(points []rm.Point) bool {
	const roundingError = 1e-9
	for i := 1; i < len(points)-1; i++ {
		chord := rm.Interpolate([]rm.Point{points[i-1], points[i+1]}, points[i].Power)
		if points[i].Value > chord+roundingError*max(1, math.Abs(chord)) {
			return false
		}
	}
	return true
}

// OverPeriods returns the value of a function in each period.
func OverPeriods[T any](s *rm.System, value func(t int) T) []T {
	values := make([]T, s.Periods)
	for t := range values {
		values[t] = value(t)
	}
	return values
}

// TotalLoad returns the fixed load of all buses in period t.
func TotalLoad(s *rm.System, t int) float64 {
	total := 0.0
	for _, bus := range s.Buses {
		total += bus.Load.At(t)
	}
	return total
}
