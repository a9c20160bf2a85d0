package referencemodel

import (
	"math"
	"slices"
)

// Warnings lists the first few fields of a valid system that are probably left at a zero value, or set, by mistake.
// [System.Validate] lets them pass, as some legacy models mean just that.
func (s *System) Warnings() []string {
	const rounding = 1e-6
	v := &validator{system: s}
	for i := range s.Storage {
		store := &s.Storage[i]
		v.about("storage", store.Name, i)
		hours := s.PeriodHours
		if hours == 0 {
			hours = 1
		}
		if math.Abs(store.Hours-hours) > rounding*hours {
			v.fail("Hours is %g, but a period lasts %g h; Hours is the length of a period, not how long the store lasts", store.Hours, hours)
		}
		v.require(len(store.MaxLevel) > 0, "MaxLevel is empty, so it can hold nothing; set it, as Capacity is only for reports")
	}
	for i := range s.Units {
		u := &s.Units[i]
		v.about("unit", u.Name, i)
		switch switches := len(u.Commitment) == 0 || slices.Contains(u.Commitment, Free); {
		case min(u.RampUp, u.RampDown) == 0 && slices.ContainsFunc(u.Curves, func(c Curve) bool { return c.Max() > c.Min() }):
			v.fail("RampUp is %g and RampDown is %g, and 0 means no movement; for no limit, set all four ramps to its capacity", u.RampUp, u.RampDown)
		case switches && u.Curve(0).Max() > 0 && (u.StartupRampIn(0) == 0 || u.ShutdownRampIn(0) == 0):
			v.fail("StartupRamp is %g and ShutdownRamp is %g, and 0 allows no output next to a start or stop; for no limit, set both to its capacity",
				u.StartupRampIn(0), u.ShutdownRampIn(0))
		}
	}
	var warnings []string
	for _, fault := range v.faults {
		warnings = append(warnings, fault.Error())
	}
	return warnings
}
