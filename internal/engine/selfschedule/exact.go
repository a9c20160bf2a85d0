package selfschedule

import (
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	rm "github.com/eca-solver/eca/referencemodel"
)

// Exact reports whether a planner finds the group's true best schedule. For another it finds only a bound, or nothing.
func Exact(g *fleet.Group) bool {
	return len(g.States) <= MostPeriods && !slices.ContainsFunc(g.Envelopes, loose)
}

func loose(e fleet.Envelope) bool {
	for t := range e.Periods {
		if !e.Periods[t].Convex() || e.HeadroomFalls && len(e.Reserves) > 0 && e.RampsDown(t) || regulationMatters(&e, t) {
			return true
		}
	}
	s := e.Services
	return s != nil && (s.SharesRamp(rm.Up) || s.SharesRamp(rm.Down) || capsCross(s, online) || capsCross(s, offline))
}

func regulationMatters(e *fleet.Envelope, t int) bool {
	if e.Services == nil || e.Services.Regulation == nil || e.Services.Regulation.Ordered(t) == rm.Off {
		return false
	}
	low, high := e.RegulationRange(t)
	return e.Services.Regulation.Cost.At(t) > 0 || low > e.Periods[t].Min || high < e.Services.Max[t]
}

// capsCross reports whether a ladder leaves some award out of a limit that is on it.
func capsCross(s *fleet.Services, state func(*fleet.Bid) *fleet.Caps) bool {
	for k := range s.Bids {
		for _, member := range state(&s.Bids[k]).With {
			if !slices.Contains(state(&s.Bids[member]).Under, k) {
				return true
			}
		}
	}
	return false
}
