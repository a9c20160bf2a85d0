// Package data holds one interval of real-time dispatch, as the tables of RT-SCED's .dat file give it, and repairs it.
//
// Power is in MW, ramps in MW per minute, prices in $/MWh, angles in radians and impedances in per unit on 100 MVA.
// A row keeps its Index from the file, for messages and results. References between rows are positions in the slices.
package data

import "github.com/eca-solver/eca/internal/base/textfile"

// BaseMVA is the base of all impedances.
const BaseMVA = 100

// Kind says which of RT-SCED's two problems a case is.
type Kind string

const (
	// Generic has a nodal network, and the largest-unit rule for spinning reserve.
	Generic Kind = "generic"
	// Real has market offers, reserves by area, and distribution factors in place of a network.
	Real Kind = "real"
)

// Tag returns the two letters that mark the kind's file names and configuration keys.
func (k Kind) Tag() string {
	if k == Real {
		return "RC"
	}
	return "GC"
}

// A Case is the data of one interval.
type Case struct {
	Kind           Kind
	Settings       Settings
	Buses          []Bus
	Loads          []Load
	Units          []Unit
	Segments       []Segment
	Branches       []Branch
	Interfaces     []Interface
	InterfaceLines []InterfaceLine
	// Contingencies are the table CONTINGENCY of a generic case, and SCENARIO of a real one.
	Contingencies []Contingency
	// Outages are the table CONTINGENCYLINE of a generic case, and CONTINGENCY of a real one.
	Outages []Outage

	Areas     []Area     // real case
	Flowgates []Flowgate // real case
}

// A Row identifies a row of a table.
type Row struct {
	Index int
	Pos   textfile.Pos
}

// A Bus is a node of the network.
type Bus struct {
	Row
	Number, Area int
	KV, Angle    float64
}

// A Load is a demand at a bus. It may be negative.
type Load struct {
	Row
	Bus       int
	ID        string
	InService bool
	MW        float64
}

// Demand returns what the load asks for.
func (l *Load) Demand() float64 {
	if !l.InService {
		return 0
	}
	return l.MW
}

// A Unit is a generator, whose commitment is given.
type Unit struct {
	Row
	Bus                  int
	ID                   string
	On                   bool
	Initial, Max, Min    float64
	EnergyRamp, SpinRamp float64
	// Offered is false for a unit with no cost curve or market data, which stays at its initial output.
	Offered bool
	// Idle says that the initial output was not positive before [Case.Repair], which sets it.
	Idle bool

	Market // real case
}

// Market is what the real case knows of a unit beyond its limits and ramps.
type Market struct {
	Regulation, Spinning            Offer
	FastStart                       bool
	NotificationHours, StartupHours float64
	Area                            int

	// The rest is carried from the source files to the tables, and has no effect on the dispatch.

	Sloped, Blocks     int
	UnitID, ScheduleID int
	Name               string
}

// An Offer is a unit's offer of one kind of reserve. Status 0 is not qualified.
type Offer struct {
	Status    int
	Price, MW float64
}

// A Segment is a block of a unit's cost curve, which starts at 0 MW.
type Segment struct {
	Row
	Unit, Number   int
	Breadth, Price float64
}

// A Branch is a line or transformer. It carries BaseMVA·(θ[From] − θ[To] − Shift)/X.
type Branch struct {
	Row
	From, To            int
	ID                  string
	InService           bool
	R, X, Shift         float64
	InitialFlow         float64
	RateA, RateB, RateC float64 // normal, short-term and emergency
}

// An Interface limits the sum of its lines' flows, in one direction.
type Interface struct {
	Row
	Enabled bool
	Limit   float64
}

// An InterfaceLine makes a branch part of an interface.
type InterfaceLine struct {
	Row
	Interface, Branch int
	Factors           []float64 // real case: the flow per MW of each unit
}

// A Contingency is a state of the grid in which the units may be redispatched.
type Contingency struct {
	Row
	Enabled  bool // always, in a real case
	BaseCase bool // real case: there is no redispatch
}

// An Outage takes one branch out in a contingency.
type Outage struct {
	Row
	Contingency int
	Branch      int // in a real case also UnknownBranch or NoOutage
}

// What a real case may give in place of a lost branch.
const (
	UnknownBranch = -1 // the source files name equipment that the raw file lacks
	NoOutage      = -2 // the contingency is the intact grid
)

// An Area requires reserves of the units that have its number.
type Area struct {
	Row
	Number                        int
	Regulation, Spinning, Primary Requirement
}

// A Requirement is an amount of reserve, and the price of falling short of it.
type Requirement struct{ MW, Penalty float64 }

// A Flowgate limits the flow on one branch in one contingency. It is a row of the table CONSTRAINT.
type Flowgate struct {
	Row
	Contingency, Branch int
	Limit               float64
	Factors             []float64 // the flow per MW of each unit
}

// SegmentsByUnit returns the positions of each unit's segments.
func (c *Case) SegmentsByUnit() [][]int {
	of := make([][]int, len(c.Units))
	for i, s := range c.Segments {
		of[s.Unit] = append(of[s.Unit], i)
	}
	return of
}

// LostBranches returns the distinct branches that each contingency takes out.
func (c *Case) LostBranches() [][]int {
	lost := make([][]int, len(c.Contingencies))
	seen := map[[2]int]bool{}
	for _, o := range c.Outages {
		if pair := [2]int{o.Contingency, o.Branch}; o.Branch >= 0 && !seen[pair] {
			seen[pair] = true
			lost[o.Contingency] = append(lost[o.Contingency], o.Branch)
		}
	}
	return lost
}

// Demand returns the total load in service.
func (c *Case) Demand() (mw float64) {
	for i := range c.Loads {
		mw += c.Loads[i].Demand()
	}
	return mw
}
