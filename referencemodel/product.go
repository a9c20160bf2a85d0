package referencemodel

import "slices"

// A Product is an ancillary service, such as regulation or spinning reserve: a promise to move output if called on.
// Units and stores make an [Offer] of it, and a [Requirement] buys it.
//
// Unlike the headroom of a [Reserve], an award is kept for its product alone. In the symbols of [RampRule], a unit that
// is on has
//
//	hi + Σ upward awards <= Max,    lo − Σ downward awards >= Min                  (S1)
//
// and one that is off has upward awards of at most Max in all. A store has, in each period,
//
//	discharge − charge + Σ upward awards <= Discharge.Max                           (S2)
//	charge − discharge + Σ downward awards <= Charge.Max
//	level − Hours·Σ Sustain·upward award/Discharge.Efficiency >= MinLevel           (S3)
//	level + Hours·Σ Sustain·downward award·Charge.Efficiency <= MaxLevel
type Product struct {
	Name      string
	Direction Direction
	// Response is the time in which an award must be delivered, in periods: 1/6 for ten minutes of an hour. A unit that
	// is on can give no more than it ramps in that time. 0 means that ramps do not matter.
	Response float64
	// Sustain is how long a store must be able to keep delivering, in periods.
	Sustain float64
	// StandIns lists every product of the same direction that is good enough to serve as this one. Each comes earlier
	// in System.Products. The stand-ins of a stand-in count only if they are listed too.
	StandIns []int
	// Regulating makes a unit that has a [Regulation] give the product only while it regulates.
	Regulating bool
	// Ramping says whether awards take from the ramp that is left for energy. Any but the first needs a Response.
	Ramping ProductRamping
}

// A Direction is the way in which a product moves output.
type Direction int8

// The directions of a product.
const (
	Up Direction = iota
	Down
)

// ProductRamping says how much of a unit's ramp into a period is kept for the awards that it has while on. With S as
// the sum of that over one direction's products, a unit that offers any such product has, whatever the [RampRule]:
//
//	                  upward                   downward                             (S4)
//	on before and now hi − p' + S <= RU        p' − lo + S <= RD
//	at a start        hi + S <= SU             S <= lo − Min
//	at a stop         S <= p' − Min'           p' + S <= SD
//
// A stop in the first period has neither row.
type ProductRamping int8

const (
	// RampsApart keeps nothing.
	RampsApart ProductRamping = iota
	// SharesRamp keeps award/Response.
	SharesRamp
	// SharesMeanRamp is the same for the mean of the award and that of the period before, from the second period on.
	SharesMeanRamp
)

// An Offer is what one unit or store can give of a product. Each limit is on the award together with those of the
// product's stand-ins, and is empty if nothing is offered in that state:
//
//	award + Σ stand-ins' awards <= Online, and <= Response·(RampUp or RampDown)    for a unit that is on   (S5)
//	award + Σ stand-ins' awards <= Offline                                         for a unit that is off
type Offer struct {
	Product int
	Online  Series // infinite for no limit of its own; a store has only this one
	Offline Series // only for an upward product that is not Regulating
	Cost    Series // $ per unit of award and period; not negative
}

// Regulation is a state, which a unit that is on may enter in any period, of following automatic control. In that state
// its Min and Max take the places of the curve's in (S1).
type Regulation struct {
	Min, Max Series // empty or beyond the curve's means the curve's
	Cost     Series // $ per period in the state; not negative
	// Orders say that the unit regulates whenever it is on, or never: one entry for each period, or one for all, or none.
	Orders []Commitment
}

// Ordered returns what is ordered in period t.
func (r *Regulation) Ordered(t int) Commitment { return entryAt(r.Orders, t) }

// A Requirement asks for an amount of one product in a zone. A zone has at most one for each product. Where there are
// stand-ins, what they have beyond their own requirements counts:
//
//	Σ (awards in the zone + the zone's shortfall − the zone's Amount) >= 0          (S6)
//
// summed over the product and its stand-ins.
type Requirement struct {
	Product int
	// Zone is one of the Zones of units and stores. Empty means the whole system.
	Zone      string
	Amount    Series
	Shortfall Slack
	// Except lists stand-ins that are left out of this requirement's sum.
	Except []int
}

// Covers reports whether a unit or store with these zones lies in the requirement's.
func (r *Requirement) Covers(zones []string) bool {
	return r.Zone == "" || slices.Contains(zones, r.Zone)
}

// Counts reports whether a product is in the sum (S6) of a requirement.
func (s *System) Counts(r *Requirement, product int) bool {
	return product == r.Product || slices.Contains(s.Products[r.Product].StandIns, product) && !slices.Contains(r.Except, product)
}

// RequirementName returns a name for reports, such as "spinning" or "spinning in North".
func (s *System) RequirementName(requirement int) string {
	r := &s.Requirements[requirement]
	name := s.Products[r.Product].Name
	if name == "" {
		name = subject("product", "", r.Product)
	}
	if r.Zone == "" {
		return name
	}
	return name + " in " + r.Zone
}

// An Award is what came of an offer.
type Award struct {
	Amount []float64
	// Price is what the award earns, in $ per unit of power and period: the sum of the shadow prices of all
	// requirements in which it counts.
	Price []float64
}

// A RequirementDispatch tells how one requirement was met. Prices are in $ per unit of power and period.
type RequirementDispatch struct {
	Supplied  []float64 // the awards of the product itself in the zone
	Shortfall []float64
	// Price is what one more unit of Amount would cost: the sum of the shadow prices of this requirement and of those
	// in the same zone for which its product stands in.
	Price []float64
	// ShadowPrice is the dual of (S6).
	ShadowPrice []float64
}
