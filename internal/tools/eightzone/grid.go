// Package eightzone makes a synthetic system in the likeness of the 8-Zone ISO-NE Test System.
//
// The lines, no-load costs, dispatch costs and ramp rates follow Tables 1.1-1.4 of Dheepak Krishnamurthy's thesis (Iowa
// State University, 2017). The single units and the load are invented, so results are not those of the published system.
package eightzone

// A Zone is a bus.
type Zone struct {
	Name      string
	LoadShare float64 // invented
}

// The indices of the zones.
const (
	me = iota
	nh
	vt
	wcma
	nema
	ct
	ri
	sema
)

// Zones returns the eight zones.
func Zones() []Zone {
	return []Zone{
		me: {"ME", 0.09}, nh: {"NH", 0.09}, vt: {"VT", 0.045}, wcma: {"WCMA", 0.14},
		nema: {"NEMA/BOST", 0.2}, ct: {"CT", 0.25}, ri: {"RI", 0.065}, sema: {"SEMA", 0.12},
	}
}

// zoneAt maps [0, 1) to the zones, each taking its share of load.
func zoneAt(fraction float64) int {
	zones := Zones()
	for z, zone := range zones {
		if fraction -= zone.LoadShare; fraction < 0 {
			return z
		}
	}
	return len(zones) - 1
}

// A Line joins two zones.
type Line struct {
	From, To  int
	Reactance float64 // per unit on 100 MVA and 345 kV
}

// Lines returns Table 1.1.
func Lines() []Line {
	return []Line{
		{me, nh, 0.05}, {vt, nh, 0.04}, {vt, wcma, 0.06}, {wcma, nh, 0.03}, {nema, wcma, 0.03}, {nema, nh, 0.02},
		{nema, sema, 0.01}, {wcma, ct, 0.01}, {wcma, ri, 0.03}, {nema, ri, 0.02}, {ct, ri, 0.03}, {sema, ri, 0.01},
	}
}

// Load returns an invented day of system load in MW, with a morning rise and an evening peak.
func Load() []float64 {
	return []float64{
		9400, 9050, 8900, 8900, 9250, 10300, 11900, 12850, 13050, 13100, 13150, 13050,
		12900, 12800, 12650, 12650, 12950, 13550, 14000, 13800, 13200, 12250, 11050, 10000,
	}
}
