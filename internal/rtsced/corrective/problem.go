// Package corrective solves a dispatch that must survive contingencies by redispatch, without ever writing down the
// whole linear program.
//
// The program starts as the units' own rows and a power balance. It gains only what the current solution shows to be
// missing, and when nothing is, that solution and its prices are optimal for the whole:
//
//   - a flow limit, when it is broken;
//   - a contingency, when no redispatch survives it;
//   - the shedding of a load, when its bus's price is above the penalty;
//   - a unit's own output in a contingency. Most units rest, or sit at the top or bottom of a range that is the same in
//     every contingency. They need no variable of their own there until a price says that they should move.
package corrective

import "github.com/eca-solver/eca/internal/mip/milp"

// A Network turns injections at nodes into flows on monitored elements. It must be safe for concurrent use.
type Network interface {
	// Islands returns the island of each node, and their number. Each must balance by itself.
	Islands() (of []int32, count int)
	// Flows returns the flow on each element, as an affine function of the injections.
	Flows(injection []float64) []float64
	// Factors returns, for each node, how much an injection there raises a weighted sum of flows.
	Factors(weights []Weight) []float64
}

// A Weight is one term of a sum of flows.
type Weight struct {
	Element int
	Value   float64
}

// A Problem is a dispatch with its contingencies.
type Problem struct {
	// Model holds the units' variables, costs and rows. Solve adds to it.
	Model *milp.Model
	Nodes int
	Units []Unit
	Loads []Load
	// OverloadPenalties has the price of each overload: an amount that widens limits in all states at once.
	OverloadPenalties []float64
	// States are the base case, then the contingencies.
	States []State
	// ExcessUp and ExcessDown are the prices of redispatch beyond the reach of a unit that has no ReachSlack.
	ExcessUp, ExcessDown float64
}

// A Unit is a source of power. In a contingency its output p' obeys
//
//	Min − MinSlack <= p' <= Max + MaxSlack,    |p' − Output| <= Reach + ReachSlack
//
// The model must hold Output within the first pair.
type Unit struct {
	Node   int
	Output milp.Expr
	// Fixed units keep their Output, which is a constant, in every state.
	Fixed              bool
	Min, Max, Reach    float64
	MinSlack, MaxSlack milp.Col
	// ReachSlack serves all contingencies. If it is None, each pays for its own excess.
	ReachSlack milp.Col
}

// None stands for a variable that does not exist.
const None milp.Col = -1

// A Load is a demand at a node.
type Load struct {
	Node      int
	MW        float64
	Sheddable bool
}

// A State is the base case or a contingency.
type State struct {
	Network Network
	// Limits returns the range of an element's flow, infinite where there is no limit.
	Limits      func(element int) Limit
	ShedPenalty float64
	// ShedUnbounded lets a load shed more than its demand.
	ShedUnbounded bool
}

// A Limit is Lower − overload <= flow <= Upper + overload.
type Limit struct {
	Lower, Upper float64
	Overload     int // a position in OverloadPenalties, or Hard
}

// Hard marks a limit that no overload widens.
const Hard = -1

// A Solution is an optimum of the whole problem.
type Solution struct {
	Objective     float64
	Values, Duals []float64 // of the model
	Overloads     []float64
	States        []Operation
}

// An Operation is the solution in one state.
type Operation struct {
	// Modelled is false for a contingency that the dispatch survives unaided.
	Modelled bool
	Outputs  []float64 // by unit; in a contingency, those of a least redispatch
	Shed     []float64 // by load; nil if nothing is
	Flows    []float64 // by element
	// Prices are the cost of one more MW of load at each node in this state alone. They are nil unless it is modelled.
	Prices  []float64
	Binding []Binding
}

// A Binding is a limit that raises the cost.
type Binding struct {
	Element int
	Price   float64 // what one more MW of limit would save
}

// Tolerances. They are a little wider than the solver's own 1e-7, so that its noise asks for nothing.
const (
	flowTolerance  = 1e-6 // MW
	priceTolerance = 1e-6 // $/MWh
)
