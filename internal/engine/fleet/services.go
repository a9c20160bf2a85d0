package fleet

import (
	"math"
	"slices"

	rm "github.com/eca-solver/eca/referencemodel"
)

// Services is what a unit has to do with the system besides its output, headroom and footroom.
type Services struct {
	Bids []Bid     // by position in Unit.Offers
	Max  []float64 // by period: the capacity, which awards may use whatever the ramps
	// Shares lists the reserves that compete for the unit's headroom, if there are several.
	Shares     []int
	Regulation *rm.Regulation
	Terms      []Term

	StartupPower, ShutdownPower []float64
	CarriedPower                rm.Series
}

// A Bid is a unit's offer of one product.
type Bid struct {
	Direction rm.Direction
	// Regulating is set if the award needs the unit's state of regulation.
	Regulating      bool
	Ramping         rm.ProductRamping
	Response        float64
	Online, Offline Caps
	Costs           []float64 // by period, with the period's and the scenario's weight
	Requirements    []int     // in which the award counts
}

// Caps are the limits (S5) of a bid in one state.
type Caps struct {
	Most []float64 // by period, and finite; nil if nothing is offered
	With []int     // the bids whose awards the limit is on, this one included
	// Under lists the bids whose limits are on this award. A limit that overlaps another without holding it all is taken
	// to be on its own award alone, so that filling the best paid award first is optimal.
	Under []int
}

// A Term is a unit's part in a limit. Emissions are stated as output.
type Term struct {
	Limit    int
	Quantity rm.Quantity
	Weight   rm.Series
}

// Switches reports whether the unit may give power while it is off.
func (s *Services) Switches() bool {
	return s != nil && len(s.StartupPower)+len(s.ShutdownPower)+len(s.CarriedPower) > 0
}

// SharesRamp reports whether awards of a direction take from the ramp: (S4).
func (s *Services) SharesRamp(direction rm.Direction) bool {
	return s != nil && slices.ContainsFunc(s.Bids, func(b Bid) bool { return b.Direction == direction && b.Ramping != rm.RampsApart })
}

// CountsSwitches reports whether anything depends on the unit's starts and stops.
func (s *Services) CountsSwitches() bool {
	return s.Switches() || s.SharesRamp(rm.Up) || s.SharesRamp(rm.Down) ||
		s != nil && slices.ContainsFunc(s.Terms, func(term Term) bool { return term.Quantity == rm.UnitStart })
}

// RegulationRange returns the range of a unit that regulates in period t.
func (e *Envelope) RegulationRange(t int) (low, high float64) {
	r, low, high := e.Services.Regulation, e.Periods[t].Min, e.Services.Max[t]
	return max(low, r.Min.Or(t, low)), min(high, r.Max.Or(t, high))
}

// ChoosesToRegulate reports whether regulating in period t is left open, and has a cost or narrows the range.
func (e *Envelope) ChoosesToRegulate(t int) bool {
	if e.Services == nil || e.Services.Regulation == nil || e.Services.Regulation.Ordered(t) != rm.Free {
		return false
	}
	low, high := e.RegulationRange(t)
	return e.Services.Regulation.Cost.At(t) > 0 || low > e.Periods[t].Min || high < e.Services.Max[t]
}

// alike reports whether members of a group can share their awards equally.
func (e *Envelope) alike() bool {
	for t := range e.Periods {
		if e.ChoosesToRegulate(t) {
			return false
		}
	}
	return !e.Services.CountsSwitches()
}

// favoursOn reports whether being on at no output is never worse for the system than being off.
func (s *Services) favoursOn() bool {
	return s == nil || !s.CountsSwitches() && s.Regulation == nil &&
		!slices.ContainsFunc(s.Bids, func(b Bid) bool { return b.Offline.Most != nil }) &&
		!slices.ContainsFunc(s.Terms, func(term Term) bool { return term.Quantity == rm.UnitOn })
}

// servicesByUnit has nil for each unit that has none.
func servicesByUnit(scenario rm.Scenario, periods int, reserves [][]int) []*Services {
	system := scenario.System
	all, terms := make([]*Services, len(system.Units)), termsByUnit(system)
	for unit := range all {
		u := &system.Units[unit]
		var shares []int
		for _, r := range reserves[unit] {
			if system.Reserves[r].Measure == rm.HeadroomShare {
				shares = append(shares, r)
			}
		}
		if len(shares) < 2 {
			shares = nil
		}
		if len(u.Offers)+len(terms[unit])+len(shares) == 0 && u.Regulation == nil && !u.HasSwitchingPower() {
			continue
		}
		s := &Services{
			Shares: shares, Regulation: u.Regulation, Terms: terms[unit],
			StartupPower: u.StartupPower, ShutdownPower: u.ShutdownPower, CarriedPower: u.CarriedPower,
		}
		for t := range periods {
			s.Max = append(s.Max, u.Curve(t).Max())
		}
		for k := range u.Offers {
			s.Bids = append(s.Bids, newBid(scenario, u, &u.Offers[k], periods))
		}
		nest(system, u.Offers, func(k int) *Caps { return &s.Bids[k].Online })
		nest(system, u.Offers, func(k int) *Caps { return &s.Bids[k].Offline })
		all[unit] = s
	}
	return all
}

func termsByUnit(system *rm.System) [][]Term {
	byUnit := make([][]Term, len(system.Units))
	for l := range system.Limits {
		for _, term := range system.Limits[l].Terms {
			if !term.Quantity.OfUnit() {
				continue
			}
			own, factor := Term{Limit: l, Quantity: term.Quantity}, 1.0
			if term.Quantity == rm.UnitEmissions {
				own.Quantity, factor = rm.UnitOutput, system.Units[term.Index].EmissionRate
			}
			for t := range max(1, len(term.Weight)) {
				own.Weight = append(own.Weight, factor*term.Weight.Or(t, 1))
			}
			byUnit[term.Index] = append(byUnit[term.Index], own)
		}
	}
	return byUnit
}

func newBid(scenario rm.Scenario, u *rm.Unit, offer *rm.Offer, periods int) Bid {
	system := scenario.System
	product := &system.Products[offer.Product]
	bid := Bid{
		Direction: product.Direction, Regulating: product.Regulating && u.Regulation != nil,
		Ramping: product.Ramping, Response: product.Response, Requirements: RequirementsOf(system, offer.Product, u.Zones),
	}
	reach := math.Inf(1)
	if product.Response > 0 {
		reach = product.Response * [...]float64{rm.Up: u.RampUp, rm.Down: u.RampDown}[product.Direction]
	}
	for t := range periods {
		curve := u.Curve(t)
		bid.Costs = append(bid.Costs, scenario.Probability*system.DispatchWeight(t)*offer.Cost.At(t))
		if len(offer.Online) > 0 {
			bid.Online.Most = append(bid.Online.Most, min(offer.Online.At(t), reach, curve.Max()-curve.Min()))
		}
		if len(offer.Offline) > 0 {
			bid.Offline.Most = append(bid.Offline.Most, min(offer.Offline.At(t), max(0, curve.Max())))
		}
	}
	return bid
}

// RequirementsOf lists the requirements in which an award of a product counts, for a unit or store in the given zones.
func RequirementsOf(system *rm.System, product int, zones []string) (list []int) {
	for i := range system.Requirements {
		if r := &system.Requirements[i]; r.Covers(zones) && system.Counts(r, product) {
			list = append(list, i)
		}
	}
	return list
}

// nest fills in With and Under for one state.
func nest(system *rm.System, offers []rm.Offer, caps func(bid int) *Caps) {
	var kept [][]int
	for k, offer := range offers {
		if caps(k).Most == nil {
			continue
		}
		var set []int
		for other := range offers {
			if caps(other).Most != nil && (other == k || slices.Contains(system.Products[offer.Product].StandIns, offers[other].Product)) {
				set = append(set, other)
			}
		}
		caps(k).With = set
		if slices.ContainsFunc(kept, func(earlier []int) bool { return cross(earlier, set) }) {
			set = []int{k}
		}
		for _, member := range set {
			caps(member).Under = append(caps(member).Under, k)
		}
		kept = append(kept, set)
	}
}

// cross reports whether two sets overlap, and neither holds the other.
func cross(a, b []int) bool {
	shared := 0
	for _, member := range a {
		if slices.Contains(b, member) {
			shared++
		}
	}
	return 0 < shared && shared < min(len(a), len(b))
}
