package fleet

import (
	"math"

	rm "github.com/eca-solver/eca/referencemodel"
)

// A step is what a ramp rule says about going from one period to the next, in the terms of [Limits].
// Its stop limits act on the earlier period.
type step struct {
	up, down                           float64
	startFloor, startCeiling           float64
	stopFloor, stopOutput, stopCeiling float64
	canRun, canStart, canRest          bool // staying on; starting; staying off
}

func openStep(u *rm.Unit) step {
	inf := math.Inf(1)
	return step{
		up: u.RampUp, down: u.RampDown,
		startFloor: -inf, startCeiling: u.StartupRamp,
		stopFloor: -inf, stopOutput: inf, stopCeiling: inf,
		canRun: true, canStart: true, canRest: true,
	}
}

// stepInto sets u and u' to 0 and 1 in the rows of the rule, for the step into period t.
func stepInto(rule rm.RampRule, u *rm.Unit, t int) step {
	switch rule {
	case rm.RampAboveMinimum:
		return aboveMinimumStep(u, t)
	case rm.RampWithReserve:
		return withReserveStep(u, t)
	case rm.RampWhileOn:
		s := openStep(u)
		s.startCeiling, s.stopCeiling = u.StartupRampIn(t), u.ShutdownRampIn(t)
		return s
	}
	return ecaStep(u, t, rule == rm.RampECAFromStart)
}

// ecaStep follows eqs. (17)-(19). Their big-M terms leave real limits behind when a ramp exceeds the capacity.
func ecaStep(u *rm.Unit, t int, fromStart bool) step {
	s, capacity := openStep(u), u.Curve(t).Max()
	before := 0.0 // the output of a unit that was off
	if t == 0 {
		before = u.Initial.Output
	}
	s.startCeiling += before                                       // (17)
	s.stopFloor = u.StartupRamp - u.RampUp - capacity              // (17)
	s.startFloor = before + u.ShutdownRamp - u.RampDown - capacity // (19)
	s.stopOutput = u.ShutdownRamp                                  // (19)
	s.canRest = math.Abs(before) <= capacity+tolerance             // (17), (19)
	if t > 0 || fromStart {                                        // (18)
		s.stopCeiling = u.ShutdownRamp
		s.canRun = t > 0 || before <= capacity+tolerance
		s.canStart = before <= capacity-u.ShutdownRamp+tolerance
		s.canRest = s.canRest && before <= tolerance
	}
	return s
}

func aboveMinimumStep(u *rm.Unit, t int) step {
	s, minimum := openStep(u), u.Curve(t).Min()
	s.startCeiling = min(u.StartupRamp, minimum+u.RampUp)
	s.stopFloor, s.stopOutput, s.stopCeiling = minimum-u.RampUp, minimum+u.RampDown, u.ShutdownRamp
	return s
}

func withReserveStep(u *rm.Unit, t int) step {
	s, minimum := openStep(u), u.Curve(t).Min()
	s.stopOutput = u.ShutdownRamp
	switch {
	case t == 0:
		s.stopFloor, s.stopCeiling = minimum-u.RampUp, minimum+u.RampDown
	case math.Abs(minimum-u.Curve(t-1).Min()) < tolerance:
		s.startCeiling = min(u.StartupRamp, minimum+u.RampUp)
		s.stopCeiling = minimum + u.RampDown
	default:
		s.startFloor, s.stopFloor, s.stopCeiling = -u.RampDown, -u.RampUp, u.ShutdownRamp
	}
	return s
}
