package network

import (
	"math/cmplx"
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// An operatingPoint is what a schedule asks of each bus in one period.
type operatingPoint struct {
	kinds            []busKind
	generation, load []complex128 // in the system's unit
	setPoints        []float64    // the voltage that the units hold; 0 where none does
	capacity         []float64    // of the units that are on
}

// Flow returns the AC power flow of the units' schedule in one period. As in MATPOWER's runpf, a slack bus in each
// island makes up the losses, and units hold their voltage whatever reactive power that takes. It leaves the result's
// Overloaded and Limits to the caller.
func (g *ACGrid) Flow(units []referencemodel.UnitDispatch, t int) referencemodel.ACFlow {
	point := g.operatingPoint(units, t)
	wanted, injection := make([]complex128, len(point.kinds)), g.dc.perBus()
	for bus, kind := range point.kinds {
		net := point.generation[bus] - point.load[bus]
		if kind == deadBus && cmplx.Abs(net) > mismatchTolerance*g.system.AC.BasePower {
			return referencemodel.ACFlow{} // nothing can serve this load
		}
		wanted[bus] = net / complex(g.system.AC.BasePower, 0)
		injection[bus] = real(net) - g.system.AC.Buses[bus].ShuntLoad
	}
	iterations := 0
	for _, start := range g.starts(point, g.dc.Angles(injection)) {
		n := &newton{ACGrid: g, kinds: point.kinds, wanted: wanted, state: start}
		if n.converge() {
			return g.describe(n, point)
		}
		iterations += n.iterations
	}
	return referencemodel.ACFlow{Iterations: iterations}
}

func (g *ACGrid) operatingPoint(units []referencemodel.UnitDispatch, t int) *operatingPoint {
	data, size := g.system.AC, len(g.system.Buses)
	p := &operatingPoint{
		kinds: make([]busKind, size), generation: make([]complex128, size), load: make([]complex128, size),
		setPoints: g.dc.perBus(), capacity: g.dc.perBus(),
	}
	for bus, ac := range data.Buses {
		p.load[bus] = complex(g.system.Buses[bus].Load.At(t)-ac.ShuntLoad, ac.ReactiveLoad.At(t))
	}
	for i := range g.system.Units {
		if unit := &g.system.Units[i]; units[i].On[t] {
			p.generation[unit.Bus] += complex(units[i].Power[t], data.Units[i].Reactive)
			p.setPoints[unit.Bus] = data.Units[i].Voltage
			p.capacity[unit.Bus] += unit.Curve(t).Max()
			if data.Buses[unit.Bus].Regulated {
				p.kinds[unit.Bus] = voltageBus
			}
		}
	}
	for _, island := range g.dc.islands {
		p.chooseSlack(island)
	}
	return p
}

// chooseSlack takes the reference bus if a unit holds its voltage, and otherwise the bus with the most capacity on.
func (p *operatingPoint) chooseSlack(island Island) {
	slack := island.Slack
	if p.kinds[slack] != voltageBus {
		for _, bus := range island.Buses {
			if p.setPoints[bus] > 0 && (p.setPoints[slack] <= 0 || p.capacity[bus] > p.capacity[slack]) {
				slack = bus
			}
		}
	}
	if p.setPoints[slack] > 0 {
		p.kinds[slack] = slackBus
		return
	}
	for _, bus := range island.Buses {
		p.kinds[bus] = deadBus
	}
}

// starts returns the states to try: the case's voltages with the DC angles, then with its own angles, then flat voltages.
func (g *ACGrid) starts(p *operatingPoint, dcAngles []float64) [][]float64 {
	withDC, stored, flat := make([]float64, 2*len(p.kinds)), make([]float64, 2*len(p.kinds)), make([]float64, 2*len(p.kinds))
	for bus, ac := range g.system.AC.Buses {
		guess, level := ac.Voltage, 1.0
		switch {
		case p.kinds[bus] == deadBus:
			continue
		case p.kinds[bus] != loadBus:
			guess, level = p.setPoints[bus], p.setPoints[bus]
		case guess <= 0:
			guess = 1
		}
		withDC[angleAt(bus)], stored[angleAt(bus)], flat[angleAt(bus)] = dcAngles[bus], ac.Angle, dcAngles[bus]
		withDC[voltageAt(bus)], stored[voltageAt(bus)], flat[voltageAt(bus)] = guess, guess, level
	}
	return [][]float64{withDC, stored, flat}
}

func (g *ACGrid) describe(n *newton, p *operatingPoint) referencemodel.ACFlow {
	base, voltages := complex(g.system.AC.BasePower, 0), n.voltages()
	flow := referencemodel.ACFlow{
		Converged: true, Iterations: n.iterations, Voltages: g.dc.perBus(), Angles: g.dc.perBus(), Generation: slices.Clone(p.generation),
		From: make([]complex128, len(g.sections)), To: make([]complex128, len(g.sections)),
	}
	for bus, power := range g.injections(voltages) {
		switch needed := power*base + p.load[bus]; p.kinds[bus] {
		case deadBus:
			continue
		case slackBus:
			flow.Generation[bus] = needed
		case voltageBus:
			flow.Generation[bus] = complex(real(p.generation[bus]), imag(needed))
		}
		// Angles are measured as in the DC network, also when another bus is the slack.
		reference := g.dc.islands[g.dc.islandOf[bus]].Slack
		flow.Angles[bus] = n.state[angleAt(bus)] - n.state[angleAt(reference)] + g.system.Buses[reference].ReferenceAngle
		flow.Voltages[bus] = n.state[voltageAt(bus)]
	}
	for i, s := range g.sections {
		from, to := voltages[g.system.Lines[i].From], voltages[g.system.Lines[i].To]
		flow.From[i] = base * from * cmplx.Conj(s.fromFrom*from+s.fromTo*to)
		flow.To[i] = base * to * cmplx.Conj(s.toFrom*from+s.toTo*to)
		flow.Losses += real(flow.From[i] + flow.To[i])
	}
	return flow
}
