// Package v5 reads and writes the files that AMES V5 exchanges with psst.
//
// A data file is first read into [Data], which holds it as it is written. [Data.Case] then builds the model, so a
// program that has the same numbers in memory gets the same system without going through text.
package v5

// Data is the content of a DAMReferenceModel.dat or RTMReferenceModel.dat. Power is per unit, money is $, and times are
// whole periods. Cross-references are indices from 0.
type Data struct {
	Periods     int
	PeriodHours float64

	Buses []Bus
	Lines []Line
	Units []Unit
	Loads []PriceSensitiveLoad
	Zones []Zone // empty without zonal reserves

	ShortagePenalty, SurplusPenalty float64 // BalPenPos and BalPenNeg, in $ per unit of power and hour
	DownReserve, UpReserve          float64 // fractions of the fixed load
}

// A Bus has its fixed load, less non-dispatchable generation, for each period.
type Bus struct {
	Name string
	Load []float64
}

// A Line is a row of the line table.
type Line struct {
	From, To  int
	Limit     float64 // about 0 means none
	Reactance float64 // with 0 the flow is a free choice; below 0 the line carries nothing
}

// A Unit is a generator's rows of the unit table and the cost table.
type Unit struct {
	Name string
	Bus  int

	InitialOutput float64 // PowerGeneratedT0
	InitialState  int     // ScaledUnitOnT0State: periods on, or minus the periods off
	HoldOn        int     // InitialTimeON; only for a unit that is on
	HoldOff       int     // InitialTimeOFF; only for a unit that is off

	Min, Max       float64
	MinUp, MinDown int

	RampUp, RampDown, StartupRamp, ShutdownRamp float64 // per period; 0 means no limit

	ColdStartTime                             int // a start after fewer periods off is hot
	ColdStartCost, HotStartCost, ShutdownCost float64

	A, B, C  float64 // the cost is A + B·p + C·p², in $ per hour
	Segments int     // at least 1
}

// A PriceSensitiveLoad has a bid for each period.
type PriceSensitiveLoad struct {
	Name string
	Bus  int
	Bids []Bid
}

// A Bid values a demand s between 0 and Max at D + E·s − F·s², in $ per hour. The zero Bid asks for nothing.
type Bid struct {
	D, E, F, Max float64
	Segments     int
}

// A Zone is a group of buses with reserves of its own.
type Zone struct {
	Name                   string
	Buses                  []int
	DownReserve, UpReserve float64 // fractions of the zone's fixed and price-sensitive load
}
