package commitment

import (
	"fmt"

	"github.com/eca-solver/eca/internal/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// TimeConflicts says, for each unit whose orders break a minimum up or down time, where they first do.
func TimeConflicts(system *referencemodel.System) []string {
	var found []string
	for g := range system.Units {
		if conflict := timeConflict(system, &system.Units[g]); conflict != "" {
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
