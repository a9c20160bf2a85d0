// Package referencemodel holds the data of a unit commitment problem, [System], and of its answer, [Result].
//
// A System is plain data. Readers have already applied their format's defaults and scaled everything to the period, so
// all times are whole periods, all ramps are power per period and all costs are $ per period. Power is in the input's
// own unit, MW or per unit. Periods and cross-references are indices from 0. Equation numbers are those of Tesfatsion's
// report on the Extended Carrión-Arroyo (ECA) model, 31 October 2018. Those with an S are this package's own.
//
// Later releases add fields, so write struct literals with field names.
package referencemodel

// A System is one deterministic unit commitment problem.
type System struct {
	Periods     int
	PeriodHours float64 // used only to report prices per hour: costs are already per period

	Buses      []Bus
	Lines      []Line
	Outages    []Outage
	Units      []Unit
	Renewables []Renewable
	Loads      []FlexibleLoad
	Storage    []Storage
	Reserves   []Reserve

	// AC, if set, allows an AC power flow of the schedule. The optimisation does not read it.
	AC *ACData

	// AngleLimit bounds every voltage angle on both sides, in radians: eq. (7). 0 means no bound.
	AngleLimit float64
	// RampRule says how the units' ramp limits are read.
	RampRule RampRule
	// ExactCosts dispatches on each [Curve.Exact] that is set, rather than on its points.
	ExactCosts bool

	// CommitmentWeights multiply each period's base, start-up and shut-down costs. Empty means 1.
	CommitmentWeights Series
	// DispatchWeights multiply each period's other costs, benefits and penalties. Empty means 1.
	DispatchWeights Series

	Products     []Product
	Requirements []Requirement
	Limits       []Limit

	// BalancePrices makes each bus's price the plain dual of its balance, as in the replaced programs.
	BalancePrices bool
}

// CommitmentWeight returns how often period t's base, start-up and shut-down costs count in the objective.
func (s *System) CommitmentWeight(t int) float64 { return s.CommitmentWeights.Or(t, 1) }

// DispatchWeight returns how often period t's other costs count in the objective.
func (s *System) DispatchWeight(t int) float64 { return s.DispatchWeights.Or(t, 1) }

// A Scenario is one outcome of a two-stage problem. All scenarios have the same periods and the same units in the same
// order, and share one commitment. Their minimum times, initial states and start-up delays must agree.
type Scenario struct {
	Name        string
	Probability float64
	System      *System
}

// Certain returns the scenarios of a deterministic problem.
func Certain(s *System) []Scenario { return []Scenario{{Probability: 1, System: s}} }

// A Series has one value for each period, or a single value for all of them, or none.
type Series []float64

// At returns the value in period t, which is 0 for an empty series.
func (s Series) At(t int) float64 { return s.Or(t, 0) }

// Or returns the value in period t, or fallback for an empty series.
func (s Series) Or(t int, fallback float64) float64 {
	switch len(s) {
	case 0:
		return fallback
	case 1:
		return s[0]
	}
	return s[t]
}

// entryAt reads a list that, like a series, has one entry for each period, or one for all, or none.
func entryAt[T any](list []T, t int) (entry T) {
	if len(list) > 0 {
		entry = list[min(t, len(list)-1)]
	}
	return entry
}

// A Slack lets a constraint be broken at a price. The zero value makes the constraint hard.
type Slack struct {
	Penalty Series // $ per unit of power and period; 0 makes the slack free
	Limit   Series // the most that may be used; empty means no limit
}

// Allowed reports whether the constraint may be broken at all.
func (s Slack) Allowed() bool { return len(s.Penalty) > 0 }
