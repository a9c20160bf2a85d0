package matpower

import "github.com/eca-solver/eca/referencemodel"

func (b *builder) addAC() {
	ac := &referencemodel.ACData{
		BasePower: b.BaseMVA,
		Buses:     make([]referencemodel.ACBus, len(b.Buses)),
		Lines:     make([]referencemodel.ACLine, len(b.Branches)),
		Units:     make([]referencemodel.ACUnit, len(b.Generators)),
	}
	for row, bus := range b.Buses {
		if bus.Type == Isolated {
			continue
		}
		ac.Buses[row] = referencemodel.ACBus{
			ReactiveLoad: b.reactiveLoad(row), ShuntLoad: bus.Gs, ShuntReactive: bus.Bs, Regulated: bus.Type != PQ,
			Voltage: bus.Vm, Angle: bus.Va * radiansPerDegree, VoltageLimits: referencemodel.Range{Min: bus.Vmin, Max: bus.Vmax},
		}
	}
	for row, branch := range b.Branches {
		ac.Lines[row] = referencemodel.ACLine{Resistance: branch.R, Reactance: branch.X, Charging: branch.B, Ratio: branch.Ratio()}
	}
	for row, g := range b.Generators {
		ac.Units[row] = referencemodel.ACUnit{Voltage: g.Vg, Reactive: g.Qg, ReactiveLimits: referencemodel.Range{Min: g.Qmin, Max: g.Qmax}}
	}
	b.system.AC = ac
}

// reactiveLoad follows the profile at the bus's own power factor.
func (b *builder) reactiveLoad(row int) referencemodel.Series {
	bus := &b.Buses[row]
	if b.Profile == nil || b.Profile.Demand[row] == nil || bus.Pd == 0 {
		return referencemodel.Series{bus.Qd}
	}
	load := make(referencemodel.Series, b.Profile.Periods)
	for t, demand := range b.Profile.Demand[row] {
		load[t] = bus.Qd * demand / bus.Pd
	}
	return load
}
