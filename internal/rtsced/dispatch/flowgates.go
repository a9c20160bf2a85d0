package dispatch

import (
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/grid/outage"
	"github.com/eca-solver/eca/internal/rtsced/corrective"
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/referencemodel"
)

// A monitor is a flow that is linear in the units' outputs.
type monitor struct {
	offset  float64
	factors []float64
	limit   corrective.Limit

	kind               LimitKind
	position, overload int
}

func (m monitor) at(outputs []float64) float64 {
	flow := m.offset
	for g, factor := range m.factors {
		flow += factor * outputs[g]
	}
	return flow
}

// A factorNetwork is one state of a real case. Its elements are its monitors.
type factorNetwork struct {
	monitors []monitor
	island   []int32
}

func (n *factorNetwork) Islands() ([]int32, int) { return n.island, 1 }

func (n *factorNetwork) limit(element int) corrective.Limit { return n.monitors[element].limit }

func (n *factorNetwork) Flows(injection []float64) []float64 {
	flows := make([]float64, len(n.monitors))
	for i, m := range n.monitors {
		flows[i] = m.at(injection)
	}
	return flows
}

func (n *factorNetwork) Factors(weights []corrective.Weight) []float64 {
	sum := make([]float64, len(n.island))
	for _, w := range weights {
		for g, factor := range n.monitors[w.Element].factors {
			sum[g] += w.Value * factor
		}
	}
	return sum
}

// addFlowgates is eqs. 2 and 10: each flowgate goes to its contingency's state, or to the base case.
func (f *realCase) addFlowgates() error {
	flows, err := f.flowsAfterOutages()
	if err != nil {
		return err
	}
	for k, gate := range f.Flowgates {
		if f.stateOf[gate.Contingency] == 0 && !f.inBaseCase(gate.Contingency) {
			f.stateOf[gate.Contingency] = f.addState()
		}
		m := f.monitor(flows[k], gate.Factors)
		m.kind, m.position, m.overload = OnFlowgate, k, k
		m.limit = corrective.Limit{Lower: -gate.Limit, Upper: gate.Limit, Overload: k}
		n := f.networks[f.stateOf[gate.Contingency]]
		n.monitors = append(n.monitors, m)
	}
	return nil
}

// inBaseCase reports whether a contingency's flowgates must hold with no redispatch.
func (f *realCase) inBaseCase(c int) bool {
	if f.Contingencies[c].BaseCase {
		return true
	}
	meant := slices.ContainsFunc(f.Outages, func(o data.Outage) bool { return o.Contingency == c && isIntact(o) })
	row := slices.IndexFunc(f.Outages, func(o data.Outage) bool { return o.Index == f.Contingencies[c].Index })
	if row >= 0 && isIntact(f.Outages[row]) != meant && f.Rules.Keeps(referencemodel.DefectBaseFlowgate) {
		return !meant
	}
	return meant
}

// flowsAfterOutages returns each flowgate's flow at the initial outputs, once its contingency's branches are lost.
func (f *realCase) flowsAfterOutages() ([]float64, error) {
	var grid *outage.Grid
	lost := f.LostBranches()
	flows := make([]float64, len(f.Flowgates))
	for k, gate := range f.Flowgates {
		flows[k] = f.Branches[gate.Branch].InitialFlow
		contingency := &f.Contingencies[gate.Contingency]
		if contingency.BaseCase || len(lost[gate.Contingency]) == 0 || f.Rules.Keeps(referencemodel.DefectOutageFlow) {
			continue
		}
		if grid == nil {
			var err error
			if grid, err = newGrid(f.Case); err != nil {
				return nil, err
			}
		}
		state, err := grid.Without(lost[gate.Contingency])
		if err != nil {
			return nil, textfile.Errorf(contingency.Pos, "in scenario %d, %v", contingency.Index, err)
		}
		if state.Splits() {
			f.Warnings.Warnf(gate.Pos, "the outage of constraint %d splits the grid; its flow leaves out the power that is cut off", gate.Index)
		}
		initial := make([]float64, len(f.Branches))
		for i, b := range f.Branches {
			initial[i] = b.InitialFlow
		}
		flows[k] = state.Redistribute(initial)[gate.Branch]
	}
	f.warnOfUnknownOutages()
	return flows, nil
}

func (f *realCase) warnOfUnknownOutages() {
	for _, o := range f.Outages {
		if o.Branch == data.UnknownBranch && !f.Rules.Has(referencemodel.DefectOutageFlow) {
			f.Warnings.Warnf(o.Pos, "contingency %d loses equipment that is not among the branches; its flows leave out what that carried",
				f.Contingencies[o.Contingency].Index)
		}
	}
}
