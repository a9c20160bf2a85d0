package dispatch

import (
	"slices"

	"github.com/eca-solver/eca/internal/rtsced/corrective"
	"github.com/eca-solver/eca/internal/rtsced/data"
)

// realCase is the formulation with distribution factors. Each unit is a node of its own, and one more node, the
// factors' reference, has all the load. The overloads are those of the flowgates, then of the interfaces.
type realCase struct {
	*builder
	areas    []areaRows
	networks []*factorNetwork // by state
}

func (f *realCase) build() error {
	p := &f.problem
	for g, u := range f.Units {
		p.Units[g].Node = g
		if u.On {
			f.addOnlineReserves(g)
		} else if u.FastStart {
			f.addFastStart(g)
		}
	}
	f.addRequirements()
	p.Nodes, p.Loads = len(f.Units)+1, []corrective.Load{{Node: len(f.Units), MW: f.Demand()}} // eq. 1
	p.ExcessUp, p.ExcessDown = f.Settings.RedispatchUpPenalty, f.Settings.RedispatchDownPenalty
	p.OverloadPenalties = slices.Concat(slices.Repeat([]float64{f.Settings.BranchPenalty}, len(f.Flowgates)),
		slices.Repeat([]float64{f.Settings.InterfacePenalty}, len(f.Interfaces)))
	f.addState()
	f.addInterfaces()
	return f.addFlowgates()
}

func (f *realCase) addState() int {
	n := &factorNetwork{island: make([]int32, f.problem.Nodes)}
	f.networks = append(f.networks, n)
	f.problem.States = append(f.problem.States, corrective.State{Network: n, Limits: n.limit})
	return len(f.networks) - 1
}

func (f *realCase) read(s *corrective.Solution, r *Result) {
	f.readReserves(s.Values, s.Duals, r)
	r.Flowgates, r.Interfaces = make([]LimitResult, len(f.Flowgates)), make([]LimitResult, len(f.Interfaces))
	f.readState(BaseCase, s, r)
	for c, state := range f.stateOf {
		if state > 0 {
			f.readState(c, s, r)
		}
		r.Contingencies[c] = f.redispatch(s.States[state], state > 0, r)
	}
	for _, line := range f.InterfaceLines {
		r.InterfaceLines = append(r.InterfaceLines, f.monitor(f.Branches[line.Branch].InitialFlow, line.Factors).at(s.States[0].Outputs))
	}
	// Factors are given by unit, and may be missing for one that cannot move, so a bus prefers a unit that can.
	for _, fixed := range []bool{false, true} {
		for g, u := range f.Units {
			if bus := &r.Buses[u.Bus]; !bus.Priced && f.problem.Units[g].Fixed == fixed {
				*bus = BusResult{Priced: true, Price: r.Units[g].Price, BasePrice: s.States[0].Prices[g]}
			}
		}
	}
}

// readState takes a state's flows, and its share of the prices.
func (f *realCase) readState(contingency int, s *corrective.Solution, r *Result) {
	state := 0
	if contingency != BaseCase {
		state = f.stateOf[contingency]
	}
	op, monitors := s.States[state], f.networks[state].monitors
	for element, m := range monitors {
		overload := s.Overloads[m.overload]
		r.Costs.OverflowPenalty += f.problem.OverloadPenalties[m.overload] * overload
		results := r.Flowgates
		if m.kind == OnInterface {
			results = r.Interfaces
		}
		results[m.position] = LimitResult{op.Flows[element], clean(overload)}
	}
	for _, b := range op.Binding {
		m := monitors[b.Element]
		r.Binding = append(r.Binding, BindingLimit{m.kind, m.position, contingency, op.Flows[b.Element], b.Price})
	}
	if op.Modelled {
		r.EnergyPrice += op.Prices[len(f.Units)]
		for g := range r.Units {
			r.Units[g].Price += op.Prices[g]
		}
	}
}

// redispatch describes a contingency. One that has no state of its own keeps the base case's outputs.
func (f *realCase) redispatch(op corrective.Operation, ownState bool, r *Result) ContingencyResult {
	after := ContingencyResult{Modelled: ownState && op.Modelled, Power: op.Outputs,
		ExcessUp: make([]float64, len(f.Units)), ExcessDown: make([]float64, len(f.Units))}
	if !after.Modelled {
		return after
	}
	after.BalancePrice = op.Prices[len(f.Units)]
	for g, u := range f.problem.Units {
		move := op.Outputs[g] - r.Units[g].Power
		after.ExcessUp[g], after.ExcessDown[g] = clean(move-u.Reach), clean(-move-u.Reach)
		r.Costs.UnitPenalty += f.problem.ExcessUp*after.ExcessUp[g] + f.problem.ExcessDown*after.ExcessDown[g]
	}
	return after
}

// monitor is eq. 3: flow = initial flow + Σ factor·(output − initial output).
func (f *realCase) monitor(initialFlow float64, factors []float64) monitor {
	m := monitor{offset: initialFlow, factors: factors}
	for g, factor := range factors {
		m.offset -= factor * f.Units[g].Initial
	}
	return m
}

func (f *realCase) addInterfaces() {
	flows, factors := make([]float64, len(f.Interfaces)), make([][]float64, len(f.Interfaces))
	for i := range factors {
		factors[i] = make([]float64, len(f.Units))
	}
	for _, line := range f.InterfaceLines {
		flows[line.Interface] += f.Branches[line.Branch].InitialFlow
		for g, factor := range line.Factors {
			factors[line.Interface][g] += factor
		}
	}
	for i := range f.Interfaces {
		m := f.monitor(flows[i], factors[i])
		m.kind, m.position, m.overload = OnInterface, i, len(f.Flowgates)+i
		m.limit = f.interfaceLimit(i, m.overload)
		f.networks[0].monitors = append(f.networks[0].monitors, m)
	}
}

func isIntact(o data.Outage) bool { return o.Branch == data.NoOutage }
