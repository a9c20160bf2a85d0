package restate

import (
	"slices"

	rm "github.com/eca-solver/eca/referencemodel"
)

// Spinning returns the reserves that can be stated as a least share of the units' headroom, which is the only kind
// that the formats have, and records the loss of the others.
func Spinning(s *rm.System, losses *Losses) []rm.Reserve {
	var kept []rm.Reserve
	// A unit's whole headroom is the same as a share of it only while no other reserve draws on that unit.
	shared, whole := make([]bool, len(s.Units)), make([]bool, len(s.Units))
	for _, r := range s.Reserves {
		requirement, ok := headroomRequirement(s, &r)
		if !ok {
			losses.Note(true, r.Name, "reserves other than upward spinning reserve are left out")
			continue
		}
		if slices.Max(requirement) == 0 && r.Measure != rm.HeadroomShare {
			losses.Note(r.Measure == rm.Available && balanceIsSoft(s), r.Name, "penalties for a reserve that asks nothing beyond the load are left out")
			continue
		}
		isShare := r.Measure == rm.HeadroomShare
		if slices.ContainsFunc(r.Units, func(g int) bool { return whole[g] || shared[g] && !isShare }) {
			losses.Note(true, r.Name, "reserves that count the same headroom as another are left out")
			continue
		}
		for _, g := range r.Units {
			shared[g], whole[g] = isShare, !isShare
		}
		losses.Note(r.Measure == rm.Available && balanceIsSoft(s), r.Name,
			"a reserve on available output becomes one on headroom, which differs when load is shed or power dumped")
		losses.Note(r.Sense == rm.Exactly, r.Name, "an exact reserve requirement becomes a minimum")
		kept = append(kept, rm.Reserve{Name: r.Name, Measure: rm.HeadroomShare, Units: r.Units, Requirement: requirement, Slack: r.Slack})
	}
	return kept
}

// headroomRequirement returns what a reserve asks of headroom alone. Available output over the whole system is headroom
// plus load, by the power balance.
func headroomRequirement(s *rm.System, r *rm.Reserve) (requirement rm.Series, ok bool) {
	switch {
	case r.Sense == rm.AtMost || r.Measure == rm.Lowest:
		return nil, false
	case r.Measure != rm.Available:
		plain := (!r.OtherSupply || len(s.Renewables)+len(s.Storage) == 0) && (len(r.Loads) == 0 || r.LoadFactor == 0)
		return OverPeriods(s, func(t int) float64 { return max(0, r.Requirement.At(t)) }), plain
	}
	allSupply := len(r.Units) == len(s.Units) && len(s.Storage) == 0 && (r.OtherSupply || len(s.Renewables) == 0)
	allDemand := len(s.Loads) == 0 || len(r.Loads) == len(s.Loads) && r.LoadFactor == 1
	return OverPeriods(s, func(t int) float64 { return max(0, r.Requirement.At(t)-TotalLoad(s, t)) }), allSupply && allDemand
}

func balanceIsSoft(s *rm.System) bool {
	return slices.ContainsFunc(s.Buses, func(b rm.Bus) bool { return b.Shortage.Allowed() || b.Surplus.Allowed() })
}
