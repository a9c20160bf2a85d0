// Package psse reads PSS/E raw files of revisions 23 to 36.
package psse

import "github.com/eca-solver/eca/internal/base/textfile"

// Raw is the network of a raw file: in MW, MVAr and degrees, with impedances in per unit on BaseMVA. Every bus number
// in it is that of one of its buses.
type Raw struct {
	File       string
	Revision   int
	BaseMVA    float64
	Buses      []Bus // then the star point of each three-winding transformer
	Loads      []Load
	Generators []Generator
	Branches   []Branch // lines, then transformers; one with three windings is three branches
	DCLines    []DCLine // the two-terminal lines that are not blocked

	// Ignored names the equipment in the file that would change a power flow, and is left out.
	Ignored  []string
	Warnings []textfile.Diagnostic
}

// An Item is what identifies a piece of equipment at a bus.
type Item struct {
	Pos       textfile.Pos
	ID        string // with its padding
	Name      string // the text after /*
	InService bool
}

// A Bus is a node of the network.
type Bus struct {
	Pos        textfile.Pos
	Number     int
	Name       string
	Type       int // 1 load, 2 generator, 3 reference, 4 isolated
	Area, Zone int
	KV, Vm, Va float64 //nolint:revive // Vm is the voltage's magnitude.
	Vmax, Vmin float64
	// Gs and Bs total the shunts in service, in MW and MVAr at a voltage of 1.
	Gs, Bs float64
}

// Isolated is the type of a bus that is out of service.
const Isolated = 4

// A Load draws constant power, and more that goes with the voltage and with its square.
type Load struct {
	Item
	Bus                      int
	P, Q                     float64
	CurrentP, CurrentQ       float64
	AdmittanceP, AdmittanceQ float64 // a positive AdmittanceQ is capacitive
}

// A Generator is a machine. A raw file gives it no cost.
type Generator struct {
	Item
	Bus                    int
	P, Q                   float64
	Pmax, Pmin, Qmax, Qmin float64
	Vg, MachineMVA         float64
}

// A Branch is a π section behind an ideal transformer at its From end.
type Branch struct {
	Item
	SecondName string // from its record of transformer adjustment
	From, To   int
	R, X, B    float64
	Rates      [3]float64 // 0 means unlimited
	Tap, Shift float64    // a line has a Tap of 0
}

// A DCLine carries a scheduled power from its rectifier to its inverter.
type DCLine struct {
	Pos      textfile.Pos
	From, To int
	MW       float64
}
