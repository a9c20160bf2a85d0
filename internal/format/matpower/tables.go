// Package matpower reads and writes MATPOWER case files, and turns their tables into a system: MATPOWER's DC optimal
// power flow, or a unit commitment over a load profile.
package matpower

import "github.com/eca-solver/eca/internal/base/textfile"

// Tables holds a case as its file states it: in MW, MVAr and degrees, with impedances and voltages in per unit.
type Tables struct {
	Name       string // of the case's function
	File       string // for messages
	BaseMVA    float64
	Buses      []Bus
	Generators []Generator
	Branches   []Branch

	// Ignored names the fields of the file that [Tables.Write] leaves out, such as dcline.
	Ignored []string
	// Warnings are what a reader of the file should be told.
	Warnings []textfile.Diagnostic

	extras extras
}

// A BusType says what a power flow holds fixed at a bus.
type BusType int

// The types of bus, by MATPOWER's numbers.
const (
	PQ BusType = iota + 1
	PV
	Reference
	Isolated // out of service, with its generators and branches
)

// A Bus is a row of the bus table.
type Bus struct {
	Pos        textfile.Pos
	Number     int
	Name       string // from bus_name; often empty
	Type       BusType
	Pd, Qd     float64 // load
	Gs, Bs     float64 // MW drawn and MVAr injected by the shunt at a voltage of 1
	Area, Zone int
	Vm, Va     float64 //nolint:revive // MATPOWER's name for the voltage's magnitude
	BaseKV     float64
	Vmax, Vmin float64
}

// A Generator is a row of the gen table, with its rows of gencost. One with Pmin < 0 and Pmax = 0 is a dispatchable load.
type Generator struct {
	Pos        textfile.Pos
	Bus        int // a bus's number
	Pg, Qg     float64
	Qmax, Qmin float64
	Vg         float64 // the voltage that it holds
	MachineMVA float64
	InService  bool
	Pmax, Pmin float64

	Capability                     [6]float64 // Pc1, Pc2, Qc1min, Qc1max, Qc2min, Qc2max
	RampAGC, Ramp10, Ramp30, RampQ float64    // 0 means no data
	Participation                  float64

	Cost, ReactiveCost *Cost // nil where the file has none
}

// A Cost is a row of gencost. It is piecewise linear if it has Points, and otherwise a polynomial.
type Cost struct {
	Pos               textfile.Pos
	Startup, Shutdown float64     // $
	Coefficients      []float64   // from the highest power down, giving $/h
	Points            []CostPoint // by rising power
}

// A CostPoint is a corner of a piecewise linear cost.
type CostPoint struct{ MW, PerHour float64 }

// A Branch is a row of the branch table: a π section behind an ideal transformer at its From end.
type Branch struct {
	Pos                 textfile.Pos
	From, To            int // buses' numbers
	R, X, B             float64
	RateA, RateB, RateC float64 // MVA: long-term, short-term, emergency; 0 means unlimited
	Tap                 float64 // 0 means 1
	Shift               float64
	InService           bool
	// AngleMin and AngleMax limit the angle at From less that at To. Both 0 means no limit, as does 360 on its side.
	AngleMin, AngleMax float64
}

// Ratio returns the transformer's turns ratio, which is 1 for a line.
func (b *Branch) Ratio() float64 {
	if b.Tap == 0 {
		return 1
	}
	return b.Tap
}

// BusRows returns the row of each bus, by its number.
func (t *Tables) BusRows() map[int]int {
	rows := make(map[int]int, len(t.Buses))
	for row, bus := range t.Buses {
		rows[bus.Number] = row
	}
	return rows
}
