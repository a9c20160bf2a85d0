package network

import (
	"errors"
	"fmt"
	"math/cmplx"

	"github.com/eca-solver/eca/referencemodel"
)

// An ACGrid solves AC power flows. It is safe for concurrent use.
type ACGrid struct {
	system     *referencemodel.System
	dc         *Grid
	sections   []section // by line; zero for one out of service
	admittance []term    // the bus admittance matrix; terms at the same place add up
	order      []int     // of elimination in Newton's method
}

// A section gives the currents that enter a line at its two ends from the voltages there, in per unit.
type section struct{ fromFrom, fromTo, toFrom, toTo complex128 }

type term struct {
	row, column int
	value       complex128
}

// ErrNoACData is the error for a system that describes only a DC network.
var ErrNoACData = errors.New("an AC power flow needs resistances, reactive loads and voltage set points, " +
	"which only MATPOWER and PSS/E files have")

// ACOf returns the AC grid of a system.
func ACOf(system *referencemodel.System) (*ACGrid, error) {
	data := system.AC
	if data == nil {
		return nil, ErrNoACData
	}
	for i, unit := range system.Units {
		if v := data.Units[i].Voltage; data.Buses[unit.Bus].Regulated && !(v > 0) && unit.Committed(0) != referencemodel.Off {
			return nil, fmt.Errorf("%s is to hold a voltage of %g p.u.; an AC power flow needs a set point above 0", unit.Name, v)
		}
	}
	joined := *system
	joined.Lines, _ = Jumpers(system)
	dc, err := Of(&joined)
	if err != nil {
		return nil, err
	}
	g := &ACGrid{system: system, dc: dc, sections: make([]section, len(system.Lines))}
	for i, bus := range data.Buses {
		g.admittance = append(g.admittance, term{i, i, complex(bus.ShuntLoad/data.BasePower, bus.ShuntReactive/data.BasePower)})
	}
	for i, line := range joined.Lines {
		if line.Susceptance == 0 {
			continue
		}
		s := sectionOf(data.Lines[i], line.Shift)
		g.sections[i] = s
		g.admittance = append(g.admittance,
			term{line.From, line.From, s.fromFrom}, term{line.From, line.To, s.fromTo},
			term{line.To, line.From, s.toFrom}, term{line.To, line.To, s.toTo})
	}
	g.order = eliminationOrder(len(system.Buses), g.admittance)
	return g, nil
}

// sectionOf is MATPOWER's branch model: a π section behind an ideal transformer.
func sectionOf(line referencemodel.ACLine, shift float64) section {
	if line.Resistance == 0 && line.Reactance == 0 {
		line.Reactance = JumperReactance
	}
	series, tap := 1/complex(line.Resistance, line.Reactance), cmplx.Rect(line.Ratio, shift)
	own := series + complex(0, line.Charging/2)
	return section{
		fromFrom: own / complex(line.Ratio*line.Ratio, 0), fromTo: -series / cmplx.Conj(tap),
		toFrom: -series / tap, toTo: own,
	}
}

// injections returns the power that the voltages draw out of each bus, into its lines and shunt, in per unit.
func (g *ACGrid) injections(voltages []complex128) []complex128 {
	power := make([]complex128, len(voltages))
	for _, y := range g.admittance {
		power[y.row] += voltages[y.row] * cmplx.Conj(y.value*voltages[y.column])
	}
	return power
}
