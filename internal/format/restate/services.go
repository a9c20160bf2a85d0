package restate

import (
	"slices"

	rm "github.com/eca-solver/eca/referencemodel"
)

// WithoutServices returns a copy of a system without products, limits, planned outages and the like, for the formats
// that have none of them, and records each loss.
func WithoutServices(source *rm.System, losses *Losses) *rm.System {
	s := *source
	for _, p := range s.Products {
		losses.Note(true, p.Name, "reserve products are left out, with their requirements and offers")
	}
	for _, l := range s.Limits {
		losses.Note(true, l.Name, "interfaces and other linear limits are left out")
	}
	s.Products, s.Requirements, s.Limits = nil, nil, nil
	s.Units, s.Lines, s.Storage, s.Reserves = slices.Clone(s.Units), slices.Clone(s.Lines), slices.Clone(s.Storage), slices.Clone(s.Reserves)
	const labels = "fuels, their use and emission rates are left out; the costs stay as they are"
	for g := range s.Units {
		u := &s.Units[g]
		losses.Note(u.Regulation != nil, u.Name, "the range and cost of regulating are left out")
		losses.Note(u.HasSwitchingPower(), u.Name, "power during start-up and shut-down is left out")
		losses.Note(len(u.StartupRamps)+len(u.ShutdownRamps) > 0, u.Name, "start-up and shut-down limits no longer vary by period")
		losses.Note(u.Fuel != "" || u.Burn != nil || u.EmissionRate != 0, u.Name, labels)
		u.Offers, u.Zones, u.Regulation, u.Burn = nil, nil, nil, nil
		u.StartupPower, u.ShutdownPower, u.CarriedPower, u.StartupRamps, u.ShutdownRamps = nil, nil, nil, nil, nil
	}
	for _, r := range s.Renewables {
		losses.Note(r.Fuel != "", r.Name, labels)
	}
	for i := range s.Storage {
		s.Storage[i].Offers, s.Storage[i].Zones = nil, nil
	}
	for i := range s.Reserves {
		s.Reserves[i].BacksSwitching = false
	}
	for i := range s.Lines {
		l := &s.Lines[i]
		losses.Note(slices.Contains(l.Out, true), l.Name, "planned outages are left out: the line is always in service")
		losses.Note(l.DC != nil, l.Name, "DC lines are left out")
		losses.Note(l.EmergencyOverflow.Allowed() && len(l.EmergencyLimit) > 0 && len(s.Outages) > 0, l.Name,
			"the penalty for an overload after an outage is left out")
		l.Out, l.DC, l.EmergencyOverflow = nil, nil, rm.Slack{}
	}
	return &s
}
