package dispatch

import "github.com/eca-solver/eca/internal/rtsced/data"

// A Result is an optimal dispatch with its prices. Its slices follow those of the Case, and are empty where the kind of
// case has no such thing. Power is in MW, prices in $/MWh and costs in $/h.
type Result struct {
	Case      *data.Case // as repaired
	Objective float64
	Costs     Costs

	Units          []UnitResult
	Segments       []float64 // output
	Interfaces     []LimitResult
	InterfaceLines []float64 // flow
	Contingencies  []ContingencyResult
	// Buses has every bus. In a real case only those with a unit are Priced.
	Buses []BusResult
	// Binding lists the flow limits that have a price, by contingency with the base case first.
	Binding []BindingLimit

	// Generic case.

	Branches []LimitResult
	Shed     []float64 // by load, in the base case
	// ZeroRatingsBind says that a rating of 0 was a limit, rather than the lack of one.
	ZeroRatingsBind bool
	// SpinningPrice is the cost of one more MW of reserve against the loss of any unit.
	SpinningPrice float64

	// Real case.

	Flowgates []LimitResult
	Areas     []AreaResult
	// EnergyPrice is the cost of one more MW of load at the reference of the distribution factors.
	EnergyPrice float64
}

// Costs splits the objective.
type Costs struct {
	Energy, Reserve float64 // at the offered prices

	ShedPenalty     float64 // in the base case and all contingencies
	ReservePenalty  float64 // for requirements that are not met
	OverflowPenalty float64 // on branches, flowgates and interfaces
	UnitPenalty     float64 // for output, ramps and reserves beyond a unit's limits
}

// Penalties returns what is paid for broken limits.
func (c Costs) Penalties() float64 {
	return c.ShedPenalty + c.ReservePenalty + c.OverflowPenalty + c.UnitPenalty
}

// A UnitResult is one unit's output and reserves.
type UnitResult struct {
	Power float64
	// Price is the price of energy at the unit, contingencies included.
	Price float64
	// Reserves are what the unit holds, and ReservePrices what one more MW of each would be worth from it.
	Reserves, ReservePrices Reserves
	Excess                  Excess
}

// Reserves has a number for each kind of reserve. A generic case has only Spinning.
type Reserves struct{ Regulation, Spinning, Primary float64 }

// Excess is by how much a unit's limits are broken.
type Excess struct {
	Max, Min, RampUp, RampDown float64
	// Ramp is reserve beyond the spinning ramp. In a generic case, Ramp.Spinning also covers redispatch.
	Ramp Reserves
	// Offer is reserve beyond the offered amount, in a real case.
	Offer Reserves
	// Uncovered is the output that the other units' reserve could not replace, in a generic case.
	Uncovered float64
}

// A BusResult is the state of one bus.
type BusResult struct {
	Priced bool
	// Price is the cost of one more MW of load: the sum of its costs in the base case and in every contingency.
	Price float64
	// BasePrice is the dual of the base case's balance alone.
	BasePrice float64
	Angle     float64 // radians from the first bus of its island, in a generic case
}

// A LimitResult is a flow, and the overload by which its limits are widened in all states.
type LimitResult struct{ Flow, Overload float64 }

// An AreaResult tells how an area's requirements were met.
type AreaResult struct{ Shortfall, Price Reserves }

// A ContingencyResult is the state after one contingency. It is empty for one that is not enabled.
type ContingencyResult struct {
	// Modelled is false for a contingency that never had to enter the linear program.
	Modelled bool
	Power    []float64 // by unit

	Flows []float64 // generic case: by branch
	Shed  []float64 // generic case: by load; nil if nothing is

	ExcessUp, ExcessDown []float64 // real case: each unit's redispatch beyond its spinning ramp
	BalancePrice         float64   // real case: this contingency's part of the energy price
}

// A BindingLimit is a flow limit that raises the cost.
type BindingLimit struct {
	Kind        LimitKind
	Position    int // among the case's branches, interfaces or flowgates
	Contingency int // a position, or BaseCase
	Flow        float64
	Price       float64 // what one more MW of limit would save
}

// BaseCase stands for the grid with no contingency.
const BaseCase = -1

// A LimitKind says what a limit is on.
type LimitKind string

// The things that have flow limits.
const (
	OnBranch    LimitKind = "branch"
	OnInterface LimitKind = "interface"
	OnFlowgate  LimitKind = "flowgate"
)
