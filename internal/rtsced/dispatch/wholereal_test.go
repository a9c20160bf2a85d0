package dispatch_test

import (
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/rtsced/data"
	rm "github.com/eca-solver/eca/referencemodel"
)

func (w *whole) reserves() {
	var held [][3]milp.Col
	for g := range w.Units {
		held = append(held, w.unitReserves(g))
	}
	for a, area := range w.Areas {
		for product, need := range []data.Requirement{area.Regulation, area.Spinning, area.Primary} {
			row := w.Row().Add(1, w.positive(need.Penalty))
			for g, u := range w.Units {
				if u.Area == area.Number || a == 0 && !w.has(rm.DefectAreasApart) {
					row.Add(1, held[g][product])
				}
			}
			row.AtLeast(need.MW)
		}
	}
}

// unitReserves returns a unit's regulation, spinning and primary reserve.
func (w *whole) unitReserves(g int) [3]milp.Col {
	s, u := w.Settings, w.Units[g]
	rr, sr, pr := w.positive(u.Regulation.Price), w.positive(u.Spinning.Price), w.positive(0)
	atMost := func(reserve milp.Col, limit float64, slack milp.Col) {
		w.Row().Add(1, reserve).Add(-1, slack).AtMost(limit)
	}
	atMost(rr, u.SpinRamp*s.RegulationMinutes, w.positive(s.RegulationRampPenalty))
	atMost(rr, u.Regulation.MW, w.positive(s.RegulationOfferPenalty))
	atMost(sr, u.SpinRamp*s.SpinningMinutes, w.overSpin[g])
	atMost(sr, u.Spinning.MW, w.positive(s.SpinOfferPenalty))
	atMost(sr, 0, pr)
	if !u.On || !u.Offered || u.Regulation.Status == 0 {
		w.Upper[rr] = 0
	}
	if !u.On || !u.Offered || u.Regulation.Status == 1 || u.Spinning.Status == 0 {
		w.Upper[sr] = 0
	}
	switch slack := w.positive(s.PrimaryRampPenalty); {
	case u.On:
		atMost(pr, u.SpinRamp*s.PrimaryMinutes, slack)
		for _, reserve := range []milp.Col{rr, sr, pr} {
			row := w.Row().Add(1, w.pg[g]).Add(1, reserve).Add(-1, w.overMax[g])
			if reserve != rr && !w.has(rm.DefectSharedHeadroom) {
				row.Add(1, rr)
			}
			row.AtMost(u.Max)
		}
	case u.FastStart:
		atMost(pr, u.SpinRamp*max(0, s.PrimaryMinutes-60*u.NotificationHours-60*u.StartupHours), slack)
		if atMost(pr, 100*u.Max, slack); !w.has(rm.DefectOfflineReserve) {
			atMost(pr, u.Max, slack)
		}
	default:
		w.Upper[pr] = 0
	}
	return [3]milp.Col{rr, sr, pr}
}

func (w *whole) flowgates() {
	flow := func(branch int, factors []float64, outputs []milp.Col) milp.Expr {
		sum := milp.Const(w.Branches[branch].InitialFlow)
		for g, u := range w.Units {
			sum.Add(factors[g], milp.Var(outputs[g]).Plus(-1, milp.Const(u.Initial)))
		}
		return sum
	}
	balance := func(outputs []milp.Col) {
		row := w.Row()
		for _, p := range outputs {
			row.Add(1, p)
		}
		row.Equal(w.Demand())
	}
	balance(w.pg)
	w.interfaces(func(line data.InterfaceLine) milp.Expr { return flow(line.Branch, line.Factors, w.pg) })
	for c, contingency := range w.Contingencies {
		outputs := w.redispatch()
		balance(outputs)
		intact := slices.ContainsFunc(w.Outages, func(o data.Outage) bool { return o.Contingency == c && o.Branch == data.NoOutage })
		if w.has(rm.DefectBaseFlowgate) {
			intact = w.Outages[c].Branch == data.NoOutage
		}
		if intact || contingency.BaseCase {
			outputs = w.pg
		}
		for _, gate := range w.Flowgates {
			if gate.Contingency == c {
				overload := w.positive(w.Settings.BranchPenalty)
				w.Row().Plus(1, flow(gate.Branch, gate.Factors, outputs)).Add(-1, overload).AtMost(gate.Limit)
				w.Row().Plus(1, flow(gate.Branch, gate.Factors, outputs)).Add(1, overload).AtLeast(-gate.Limit)
			}
		}
	}
}
