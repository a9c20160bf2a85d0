package scuc

import (
	"fmt"
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// refuseUnsolved names the data that the formulation does not have.
func refuseUnsolved(s *referencemodel.System) error {
	var feature string
	switch {
	case len(s.Products)+len(s.Limits) > 0:
		feature = "Products and Limits"
	case s.RampRule == referencemodel.RampWhileOn:
		feature = "RampWhileOn"
	case slices.ContainsFunc(s.Units, func(u referencemodel.Unit) bool { return u.HasSwitchingPower() || u.Regulation != nil }):
		feature = "switching power and Regulation"
	case slices.ContainsFunc(s.Lines, func(l referencemodel.Line) bool {
		return l.DC != nil || len(l.Out) > 0 || l.EmergencyOverflow.Allowed()
	}):
		feature = "a line's DC, Out and EmergencyOverflow"
	default:
		return nil
	}
	return fmt.Errorf("the solver cannot take %s", feature)
}
