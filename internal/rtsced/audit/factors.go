package audit

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/referencemodel"
)

func (a *auditor) basePower() []float64 {
	power := make([]float64, len(a.Units))
	for g := range power {
		power[g] = a.result.Units[g].Power
	}
	return power
}

// factorNetwork is eqs. 1 to 3, 10 and 11 of the real case.
func (a *auditor) factorNetwork() {
	base := a.basePower()
	a.systemBalance(nil, base)
	a.baseInterfaces(func(line *data.InterfaceLine) float64 {
		return a.flowByFactors(a.Branches[line.Branch].InitialFlow, line.Factors, base)
	})
	for c, after := range a.result.Contingencies {
		a.systemBalance(&a.Contingencies[c], after.Power)
		a.redispatch(c)
		if a.allowsNoRedispatch(c) {
			for g, mw := range after.Power {
				a.equal(subject{"generator", a.Units[g].Index, &a.Contingencies[c]}, "redispatch in the intact grid", mw, base[g])
			}
		}
	}
	a.flowgates()
}

func (a *auditor) flowgates() {
	gatesOf := make([][]int, len(a.Contingencies))
	for k, gate := range a.Flowgates {
		gatesOf[gate.Contingency] = append(gatesOf[gate.Contingency], k)
	}
	for c, lost := range a.LostBranches() {
		initial := func(branch int) float64 { return a.Branches[branch].InitialFlow }
		if len(gatesOf[c]) > 0 && len(lost) > 0 && !a.Contingencies[c].BaseCase && !a.rules.Has(referencemodel.DefectOutageFlow) {
			flows := a.flowsWithout(&a.Contingencies[c], lost)
			initial = func(branch int) float64 { return flows[branch] }
		}
		for _, k := range gatesOf[c] {
			gate, got := &a.Flowgates[k], a.result.Flowgates[k]
			who := subject{kind: "constraint", index: gate.Index}
			a.atMost(who, "flowgate limit", math.Abs(got.Flow), gate.Limit+a.buy(&a.overflow, who, a.Settings.BranchPenalty, got.Overload))
			a.equal(who, "flow by the factors", got.Flow, a.flowByFactors(initial(gate.Branch), gate.Factors, a.result.Contingencies[c].Power))
		}
	}
}

func (a *auditor) systemBalance(after *data.Contingency, power []float64) {
	total := 0.0
	for _, mw := range power {
		total += mw
	}
	a.equal(subject{"the system", noIndex, after}, "balance", total, a.Demand())
}

func (a *auditor) flowByFactors(flow float64, factors, power []float64) float64 {
	for g, factor := range factors {
		flow += factor * (power[g] - a.Units[g].Initial)
	}
	return flow
}

func (a *auditor) allowsNoRedispatch(c int) bool {
	if a.Contingencies[c].BaseCase {
		return true
	}
	if row := a.outageNumbered(a.Contingencies[c].Index); row != nil && a.rules.Has(referencemodel.DefectBaseFlowgate) {
		return row.Branch == data.NoOutage
	}
	return slices.ContainsFunc(a.Outages, func(o data.Outage) bool { return o.Contingency == c && o.Branch == data.NoOutage })
}
