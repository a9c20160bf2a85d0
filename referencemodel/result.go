package referencemodel

import "math"

// Status says how a solve ended.
type Status string

// The ways a solve can end with an answer.
const (
	Optimal    Status = "optimal"    // within the requested gap
	Feasible   Status = "feasible"   // stopped early with a valid schedule
	Infeasible Status = "infeasible" // no schedule exists; the rest of the result is empty
)

// A Result is a verified answer. Its slices follow those of the [System], with one value for each period.
type Result struct {
	Status    Status
	Objective float64 // Costs.Total()
	Bound     float64 // no schedule costs less
	Gap       float64 // see [Gap]
	Costs     Costs   // weighted by the scenarios' probabilities

	// Scenarios has the dispatch of each scenario: just one for a deterministic problem.
	Scenarios []Dispatch
	// Warnings are things to know about a valid answer, such as an outage that could not be secured.
	Warnings []string
	// AC is set if the schedule was checked by an AC power flow.
	AC *ACCheck

	Pricing Pricing
	// Settlement is set on request.
	Settlement *Settlement
}

// Gap returns how far from optimal a schedule may be. It is measured against the cost without penalties, as a large
// penalty would otherwise hide a poor schedule.
func Gap(costs Costs, bound float64) float64 {
	return max(0, costs.Total()-bound) / GapScale(costs.Total(), costs.Penalties())
}

// GapScale returns the sum in $ of which [Gap] is a share, for a total cost and the penalties within it.
func GapScale(cost, penalties float64) float64 { return max(1, math.Abs(cost-penalties)) }

// Costs splits the objective, eq. (1), by kind. All are in $.
type Costs struct {
	NoLoad      float64 // each curve's Base: no-load cost and the cost of minimum output
	Production  float64 // of units above that, and of renewables
	Startup     float64
	Shutdown    float64
	Storage     float64
	LoadBenefit float64 // subtracted

	ShortagePenalty float64
	SurplusPenalty  float64
	ReservePenalty  float64 // of reserves and of requirements
	OverflowPenalty float64

	Services     float64 // of awards, and of regulating
	Transfer     float64 // over DC lines
	LimitPenalty float64
}

// Penalties returns what is paid for broken soft constraints.
func (c Costs) Penalties() float64 {
	return c.ShortagePenalty + c.SurplusPenalty + c.ReservePenalty + c.OverflowPenalty + c.LimitPenalty
}

// Total returns the objective.
func (c Costs) Total() float64 {
	return c.NoLoad + c.Production + c.Startup + c.Shutdown + c.Storage + c.Services + c.Transfer - c.LoadBenefit + c.Penalties()
}

// Add adds weight times other.
func (c *Costs) Add(weight float64, other Costs) {
	c.NoLoad += weight * other.NoLoad
	c.Production += weight * other.Production
	c.Startup += weight * other.Startup
	c.Shutdown += weight * other.Shutdown
	c.Storage += weight * other.Storage
	c.LoadBenefit += weight * other.LoadBenefit
	c.ShortagePenalty += weight * other.ShortagePenalty
	c.SurplusPenalty += weight * other.SurplusPenalty
	c.ReservePenalty += weight * other.ReservePenalty
	c.OverflowPenalty += weight * other.OverflowPenalty
	c.Services += weight * other.Services
	c.Transfer += weight * other.Transfer
	c.LimitPenalty += weight * other.LimitPenalty
}

// A Dispatch is the operation of one scenario. Its costs and prices do not carry the scenario's probability.
type Dispatch struct {
	Costs      Costs
	Units      []UnitDispatch
	Buses      []BusDispatch
	Lines      []LineDispatch
	Renewables [][]float64 // output
	Loads      [][]float64 // flexible demand served
	Storage    []StorageDispatch
	Reserves   []ReserveDispatch

	// Binding lists the line limits that have a price, by period, then line, then outage.
	Binding []BindingLimit

	Requirements []RequirementDispatch
	Limits       []LimitDispatch
	// Overloads lists the uses of [Line.EmergencyOverflow], in the order of Binding.
	Overloads []Overload
}

// A UnitDispatch is one unit's schedule. Its costs are before the period's weight.
type UnitDispatch struct {
	On        []bool
	Power     []float64
	Available []float64 // the highest reachable output that is counted toward reserves
	Lowest    []float64 // likewise, the lowest

	NoLoadCost, ProductionCost, StartupCost, ShutdownCost []float64

	// Each of these is empty for a unit that lacks the feature.
	SwitchingPower []float64 // besides Power
	Awards         []Award   // by position in Unit.Offers
	Regulating     []bool
	ServiceCost    []float64 // of its awards, and of regulating
}

// Output returns all that the unit gives in period t, switching power included.
func (d *UnitDispatch) Output(t int) float64 { return d.Power[t] + entryAt(d.SwitchingPower, t) }

// A BusDispatch is the state of one bus.
type BusDispatch struct {
	// Price is the change in cost per unit of load at the bus, in $ per unit of power and period. It counts every
	// requirement and limit that the load enters, unless the system asks for [System.BalancePrices].
	Price []float64
	// Congestion is the part of Price by which it differs from that at the reference bus of its island.
	Congestion        []float64
	Angle             []float64 // radians
	Shortage, Surplus []float64

	// BalanceDual is the dual of the bus's balance alone: what a unit of power delivered there earns, reserves apart.
	BalanceDual []float64
	// PriceLow and PriceHigh are the ends of the range of valid prices, and may be infinite. They are set on request,
	// and are NaN where [Pricing.NotUnique] is not known.
	PriceLow, PriceHigh []float64
}

// A LineDispatch is the state of one line.
type LineDispatch struct {
	Flow     []float64 // with all lines in service
	Overflow []float64
}

// A StorageDispatch is the state of one store. Level is that at the end of the period.
type StorageDispatch struct {
	Charge, Discharge, Level []float64
	Awards                   []Award // by position in Storage.Offers
}

// A ReserveDispatch tells how one reserve was met.
type ReserveDispatch struct {
	Shortfall, Excess []float64   // the slack used below and above the requirement
	Price             []float64   // the dual of the requirement, in $ per unit of power and period
	Shares            [][]float64 // for the measure HeadroomShare, by position in Reserve.Units
}

// A BindingLimit is a line limit that raises the cost.
type BindingLimit struct {
	Period, Line int
	Outage       int     // index in System.Outages, or BaseCase
	Price        float64 // what one more unit of limit would save, in $ per period
}

// An Overload is how far an outage would take a line beyond its emergency limit.
type Overload struct {
	Period, Line, Outage int
	Amount               float64
}

// BaseCase stands for the network with all lines in service.
const BaseCase = -1
