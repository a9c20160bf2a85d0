// Package testcase reads AMES's own input: the test-case files of V4 and V5, and V4's control and load files.
//
// Power is in MW, money in $ and reactance in ohms. Cross-references are indices from 0, except that days and scenarios
// keep AMES's numbers, from 1.
package testcase

import "github.com/eca-solver/eca/referencemodel"

// Hours is the length of a market day.
const Hours = 24

// FirstOperatingDay is the first day with a dispatch: AMES spends day 1 clearing the day-ahead market for it.
const FirstOperatingDay = 2

// A Version is a release of AMES.
type Version int

// The releases whose test cases can be read.
const (
	V4 Version = 4
	V5 Version = 5
)

// A Case is a market to simulate.
type Case struct {
	Version      Version
	BaseS, BaseV float64 // MVA and kV
	Days         int     // the number of the last day

	Buses      []string
	Lines      []Line
	Generators []Generator
	LSEs       []LSE

	// Only in V4.
	Stochastic bool
	Reserve    float64 // system-wide, in every hour
	Loads      LoadCase

	// Only in V5.
	NonDispatchable                 []NonDispatchable
	DayAheadReserve                 Fractions
	RealTimeReserve                 Fractions
	Zones                           []ReserveZone
	CallMinutes, PeriodMinutes      int     // RTOPDur and RTKDur: how often real time is dispatched, and in what steps
	ShortagePenalty, SurplusPenalty float64 // $ per unit of base power and hour

	Warnings []string
	Sources  []referencemodel.Source
}

// A Line is a branch of the grid.
type Line struct {
	Name             string
	From, To         int
	Limit, Reactance float64
}

// A Generator offers power at NoLoad + Linear·p + Square·p², in $ per hour.
type Generator struct {
	Name                   string
	Bus                    int
	Min, Max               float64
	NoLoad, Linear, Square float64
	Segments               int // only in V5

	ColdStartHours                            int // only in V5
	ColdStartCost, HotStartCost, ShutdownCost float64

	InitialOutput  float64
	InitialHours   int // hours on, or minus the hours off
	MinUp, MinDown int
	// Ramps are in MW per hour in V4, and in MW per minute in V5.
	RampUp, RampDown, StartupRamp, ShutdownRamp float64

	// Alert keeps the generator on in real time, whatever the day-ahead market decided.
	Alert bool
}

// An LSE is a load-serving entity. In V4 the j-th one takes the j-th zone's column of the load case.
type LSE struct {
	Name   string
	Bus    int
	Demand [Hours]float64
	Bids   []Bid // one for each hour, or none; only in V5
}

// A Bid values a price-sensitive demand s, up to Max, at D + E·s − F·s² in $ per hour.
type Bid struct {
	D, E, F, Max float64
	Segments     int
}

// A NonDispatchable generator has a given output, the same every day.
type NonDispatchable struct {
	Name   string
	Bus    int
	Output [Hours]float64
}

// Fractions are reserve requirements as parts of the load.
type Fractions struct{ Down, Up float64 }

// A ReserveZone is a group of buses with requirements of its own.
type ReserveZone struct {
	Name               string
	Buses              []int
	DayAhead, RealTime Fractions
}
