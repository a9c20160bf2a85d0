package audit

import (
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/referencemodel"
)

func (a *auditor) unit(g int) subject { return subject{kind: "generator", index: a.Units[g].Index} }

// units is eqs. 4 and 5: output, cost curve and ramps.
func (a *auditor) units() {
	s := &a.Settings
	downWeight := 1.0
	if a.Kind == data.Generic && a.rules.Has(referencemodel.DefectRampDownSlack) {
		downWeight = s.DispatchMinutes
	}
	for g, segments := range a.SegmentsByUnit() {
		u, got, who := &a.Units[g], &a.result.Units[g], a.unit(g)
		hasCurve := u.On && len(segments) > 0
		free := u.On && u.Offered && (!hasCurve || u.Idle) && a.rules.Has(referencemodel.DefectFreeEnergy)
		a.fixed[g] = !free && (!hasCurve || !u.Offered)
		a.curve(g, segments, hasCurve && !free && (u.Offered || a.Kind == data.Generic && !u.Idle))

		overMax, underMin := a.buy(&a.excess, who, s.MaxPenalty, got.Excess.Max), a.buy(&a.excess, who, s.MinPenalty, got.Excess.Min)
		overUp, overDown := a.buy(&a.excess, who, s.RampUpPenalty, got.Excess.RampUp), a.buy(&a.excess, who, s.RampDownPenalty, got.Excess.RampDown)
		if !u.On {
			a.equal(who, "output while off", got.Power, 0)
			continue
		}
		if a.fixed[g] {
			a.equal(who, "fixed output", got.Power, u.Initial)
		}
		a.atMost(who, "maximum output", got.Power, u.Max+overMax)
		a.atMost(who, "minimum output", u.Min-underMin, got.Power)
		a.atMost(who, "ramp up", got.Power-u.Initial, u.EnergyRamp*s.DispatchMinutes+overUp)
		a.atMost(who, "ramp down", u.Initial-got.Power, u.EnergyRamp*s.DispatchMinutes+downWeight*overDown)
	}
}

// curve charges for a unit's segments. An idle unit may consume on its first.
func (a *auditor) curve(g int, segments []int, used bool) {
	u, who, sum := &a.Units[g], a.unit(g), 0.0
	for n, i := range segments {
		mw, least, most := a.result.Segments[i], 0.0, 0.0
		if used {
			most = a.Segments[i].Breadth
		}
		if used && n == 0 && u.Idle {
			least = min(0, u.Min)
		}
		a.atMost(who, "end of a cost segment", mw, most)
		a.atMost(who, "start of a cost segment", least, mw)
		a.energy.add(a.Segments[i].Price, mw)
		sum += mw
	}
	if used {
		a.equal(who, "sum of the cost segments", sum, a.result.Units[g].Power)
	}
}

// redispatch checks each unit's move in one contingency. A generic case pays once for all moves beyond the spinning
// ramp, and a real one pays in each contingency.
func (a *auditor) redispatch(c int) {
	s, after := &a.Settings, &a.result.Contingencies[c]
	for g := range a.Units {
		u, before, mw := &a.Units[g], &a.result.Units[g], after.Power[g]
		who := subject{"generator", u.Index, &a.Contingencies[c]}
		up, down := before.Excess.Ramp.Spinning, before.Excess.Ramp.Spinning
		if a.Kind == data.Real {
			up = a.buy(&a.excess, who, s.RedispatchUpPenalty, after.ExcessUp[g])
			down = a.buy(&a.excess, who, s.RedispatchDownPenalty, after.ExcessDown[g])
		}
		if a.fixed[g] {
			a.equal(who, "redispatch of a fixed output", mw, before.Power)
			continue
		}
		a.atMost(who, "redispatch above the maximum", mw, u.Max+before.Excess.Max)
		a.atMost(who, "redispatch below the minimum", u.Min-before.Excess.Min, mw)
		a.atMost(who, "redispatch up", mw-before.Power, u.SpinRamp*s.SpinningMinutes+up)
		a.atMost(who, "redispatch down", before.Power-mw, u.SpinRamp*s.SpinningMinutes+down)
	}
}
