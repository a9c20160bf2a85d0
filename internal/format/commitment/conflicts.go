package commitment

import (
	"fmt"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// TimeConflicts says, for each unit whose orders break a minimum up or down time, where they first do.
func TimeConflicts(system *referencemodel.System) []string {
	return conflicts(system, timeConflict)
}

// RampConflicts says, for each unit that cannot follow its orders within the ECA model's ramp limits, where it first
// cannot.
func RampConflicts(system *referencemodel.System) []string {
	if system.RampRule != referencemodel.RampECA && system.RampRule != referencemodel.RampECAFromStart {
		return nil
	}
	return conflicts(system, rampConflict)
}

func conflicts(system *referencemodel.System, find func(*referencemodel.System, *referencemodel.Unit) string) []string {
	var found []string
	for g := range system.Units {
		if conflict := find(system, &system.Units[g]); conflict != "" {
			found = append(found, textfile.Clip(system.Units[g].Name)+" "+conflict)
		}
	}
	return found
}

func timeConflict(system *referencemodel.System, u *referencemodel.Unit) string {
	on, heldUntil := u.Initial.On, u.Initial.Hold
	for t := 0; t < system.Periods && u.Committed(t) != referencemodel.Free; t++ {
		switch ordered := u.Committed(t) == referencemodel.On; {
		case ordered == on:
		case t < heldUntil && on:
			return fmt.Sprintf("is to stop in period %d, but its minimum up time keeps it on through period %d", t+1, heldUntil)
		case t < heldUntil:
			return fmt.Sprintf("is to start in period %d, but its minimum down time keeps it off through period %d", t+1, heldUntil)
		case ordered:
			on, heldUntil = true, t+u.MinUp
		default:
			on, heldUntil = false, t+u.MinDown
		}
	}
	return ""
}

// rampConflict follows the lowest output that the unit can have, which is all that a stop depends on.
func rampConflict(system *referencemodel.System, u *referencemodel.Unit) string {
	const slack = 1e-7
	number := textfile.FormatNumber
	on, lowest := u.Initial.On, u.Initial.Output
	for t := 0; t < system.Periods && u.Committed(t) != referencemodel.Free; t++ {
		ordered, curve := u.Committed(t) == referencemodel.On, u.Curve(t)
		lookBack := t > 0 || system.RampRule == referencemodel.RampECAFromStart // eq. (18) holds
		switch {
		case on && !ordered && lowest > u.ShutdownRamp+slack:
			return fmt.Sprintf("is to stop in period %d, but its output before is at least %s and its shut-down ramp is %s",
				t+1, number(lowest), number(u.ShutdownRamp))
		case !on && ordered && curve.Min() > lowest+u.StartupRamp+slack:
			return fmt.Sprintf("is to start in period %d, but its minimum output is %s and its start-up ramp is %s",
				t+1, number(curve.Min()), number(u.StartupRamp))
		case !on && ordered && lookBack && lowest > curve.Max()-u.ShutdownRamp+slack:
			return fmt.Sprintf("is to start in period %d, which eq. (18) forbids: its output before, %s, is above its capacity %s less its shut-down ramp %s",
				t+1, number(lowest), number(curve.Max()), number(u.ShutdownRamp))
		case !on && !ordered && lookBack && lowest > slack:
			return fmt.Sprintf("is to stay off in period %d, but has an initial output of %s", t+1, number(lowest))
		case on && ordered:
			lowest = max(curve.Min(), lowest-u.RampDown)
		case ordered:
			lowest = curve.Min()
		default:
			lowest = 0
		}
		on = ordered
	}
	return ""
}
