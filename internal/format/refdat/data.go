// Package refdat reads and writes ReferenceModel.dat: the data of the ECA report and of ReferenceModel.py, their
// two-stage form with ScenarioStructure.dat, and the dialect that Prescient and Egret use.
//
// Reading takes two steps. [Load] turns text into [Data], which is the file's own content: hours, nominal ramps and
// cost coefficients. [Data.Case] checks it, applies a model and scales it to periods. A program may also start from
// [New], and [Data.Write] gives the text of either.
package refdat

import (
	"github.com/eca-solver/eca/datparser"
	"github.com/eca-solver/eca/referencemodel"
)

// Data is the content of one deterministic file. The table in names.go ties each field to its name in the file.
// Buses are referred to by index. A series has a value for each period, or is empty, which means zeros.
type Data struct {
	// Prescient gives the data Egret's meanings rather than the ECA model's.
	Prescient bool
	PowerUnit string // as [referencemodel.Case.PowerUnit]

	Periods     int
	PeriodHours float64
	// IntegerHours says that the period length was written without a point, on which defect R5 turns.
	IntegerHours bool
	// Stages say which periods are costed. With none, all are.
	Stages []Stage

	Buses      []Bus // the first is the angle reference
	Lines      []Line
	Units      []Unit
	Renewables []Renewable
	Storage    []Storage
	Zones      []Zone

	Reserve         []float64
	MismatchPenalty float64
	Pieces          int
	// StorageFlag and NDGFlag are the report's switches.
	StorageFlag, NDGFlag Flag

	ShortfallPenalty float64 // of the reserve; Prescient only
	ReserveFactor    float64 // the share of the load that Reserve is, or 0; Prescient only

	origin origin
}

// A Flag is a switch that a file may leave out.
type Flag int8

// The states of a flag.
const (
	FlagUnset Flag = iota
	FlagOff
	FlagOn
)

// A Stage lists the periods, from 1, whose commitment costs and whose generation costs it counts.
type Stage struct {
	Name                   string
	Commitment, Generation []int
}

// A Bus has a demand, which may be negative.
type Bus struct {
	Name   string
	Demand []float64
	key    datparser.Value
}

// A Line carries the difference of its buses' angles over its reactance. Outside the Prescient dialect, lines are
// written with the numbers 1, 2, 3... for names.
type Line struct {
	Name             string
	From, To         int
	Limit, Reactance float64
	key              datparser.Value
}

// A Unit is a dispatchable generator. Make one with [Data.AddUnit]. Times are in hours, and ramps and costs per hour.
type Unit struct {
	Name     string
	Bus      int
	Min, Max float64

	RampUp, RampDown, StartupRamp, ShutdownRamp float64
	MinUp, MinDown                              float64

	InitialOutput float64
	InitialState  float64 // hours on, or minus the hours off

	ColdStartCost, HotStartCost, ColdStartHours, ShutdownCost float64

	// The cost per hour is FuelCost times A0 + A1·p + A2·p², or times the line through CostPoints or Blocks.
	A0, A1, A2, FuelCost float64
	// CostPoints are ReferenceModel.py's total costs, from minimum output to capacity.
	CostPoints []referencemodel.Point
	// Blocks are the report's T and G: total costs above the minimum output, whose own cost the quadratic gives.
	Blocks []referencemodel.Point

	MustRun  bool      // Prescient only
	Startups []Startup // Prescient only, in place of the hot and cold costs

	key       datparser.Value
	realState bool // InitialState was written with a point, which spares it from defect R5
}

// A Startup is the cost of a start after at least so many hours off.
type Startup struct{ Hours, Cost float64 }

// A Renewable is a non-dispatchable generator, free of cost between two series.
type Renewable struct {
	Name     string
	Bus      int
	Min, Max []float64
	key      datparser.Value
}

// Storage is an energy store. Make one with [Data.AddStorage]. States of charge are fractions of Energy.
type Storage struct {
	Name          string
	Bus           int
	Input, Output Flow
	Energy        float64

	MinCharge, InitialCharge, FinalCharge float64

	Efficiency                  float64 // of charging
	OutputEfficiency, Retention float64 // Prescient only

	key datparser.Value
}

// A Flow is one direction of a store's power.
type Flow struct{ Min, Max, RampUp, RampDown, Initial float64 }

// A Zone is a set of units, by index, that must hold a reserve: eq. (42).
type Zone struct {
	Name    string
	Units   []int
	Reserve []float64
	key     datparser.Value
}

// New returns data with the defaults of the report's Table 1.
func New(periods int) *Data {
	d := &Data{Periods: periods, Pieces: defaultPieces}
	d.setDefaults(scalar, 0)
	return d
}

// AddUnit adds a unit with the defaults of Table 1. What has no default is NaN, and must be set. The pointer is good
// until the next unit is added.
func (d *Data) AddUnit(name string, bus int) *Unit {
	d.Units = append(d.Units, Unit{Name: name, Bus: bus})
	d.setDefaults(byUnit, len(d.Units)-1)
	return &d.Units[len(d.Units)-1]
}

// AddStorage is like [Data.AddUnit] for a store.
func (d *Data) AddStorage(name string, bus int) *Storage {
	d.Storage = append(d.Storage, Storage{Name: name, Bus: bus})
	d.setDefaults(byStore, len(d.Storage)-1)
	return &d.Storage[len(d.Storage)-1]
}

func (d *Data) setDefaults(over index, i int) {
	for _, n := range names() {
		if n.over == over && n.number != nil && n.in&d.scope() != 0 {
			*n.number(d, i) = n.fallback
		}
	}
}

// count returns how many members the index has.
func (d *Data) count(over index) int {
	switch over {
	case byBus:
		return len(d.Buses)
	case byLine:
		return len(d.Lines)
	case byUnit:
		return len(d.Units)
	case byRenewable:
		return len(d.Renewables)
	case byStore:
		return len(d.Storage)
	case byZone:
		return len(d.Zones)
	}
	return 1
}

// member returns the name of an index's member, and the value that gave it, if a file did.
func (d *Data) member(over index, i int) (string, datparser.Value) {
	switch over {
	case byBus:
		return d.Buses[i].Name, d.Buses[i].key
	case byLine:
		return d.Lines[i].Name, d.Lines[i].key
	case byUnit:
		return d.Units[i].Name, d.Units[i].key
	case byRenewable:
		return d.Renewables[i].Name, d.Renewables[i].key
	case byStore:
		return d.Storage[i].Name, d.Storage[i].key
	case byZone:
		return d.Zones[i].Name, d.Zones[i].key
	}
	return "", datparser.Value{}
}
