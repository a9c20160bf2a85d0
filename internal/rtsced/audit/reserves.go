package audit

import (
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/internal/rtsced/dispatch"
	"github.com/eca-solver/eca/referencemodel"
)

// largestUnitRule is eq. 5 of the generic case: the others' spinning reserve can replace any one unit.
func (a *auditor) largestUnitRule() {
	s, total := &a.Settings, 0.0
	for _, got := range a.result.Units {
		total += got.Reserves.Spinning
	}
	for g := range a.Units {
		u, got, who := &a.Units[g], &a.result.Units[g], a.unit(g)
		held := a.buy(&a.reserve, who, s.SpinningPrice, got.Reserves.Spinning)
		overRamp := a.buy(&a.excess, who, s.SpinRampPenalty, got.Excess.Ramp.Spinning)
		uncovered := a.buy(&a.shortfall, who, s.ShortfallPenalty, got.Excess.Uncovered)
		if !u.On {
			a.equal(who, "spinning reserve that it cannot give", held, 0)
			continue
		}
		a.atMost(who, "spinning ramp", held, u.SpinRamp*s.SpinningMinutes+overRamp)
		a.atMost(who, "headroom", got.Power+held, u.Max+got.Excess.Max)
		a.atMost(who, "cover for its loss", got.Power, total-held+uncovered)
	}
}

// offeredReserves is eqs. 6, 7 and 9 of the real case.
func (a *auditor) offeredReserves() {
	s := &a.Settings
	for g := range a.Units {
		u, got, who := &a.Units[g], &a.result.Units[g], a.unit(g)
		beyond := func(penalty, mw float64) float64 { return a.buy(&a.excess, who, penalty, mw) }

		regulation := a.buy(&a.reserve, who, u.Regulation.Price, got.Reserves.Regulation)
		a.atMost(who, "regulation ramp", regulation, u.SpinRamp*s.RegulationMinutes+beyond(s.RegulationRampPenalty, got.Excess.Ramp.Regulation))
		a.atMost(who, "regulation offer", regulation, u.Regulation.MW+beyond(s.RegulationOfferPenalty, got.Excess.Offer.Regulation))
		if !u.On || !u.Offered || u.Regulation.Status == 0 {
			a.equal(who, "regulation that it cannot give", regulation, 0)
		}

		spinning := a.buy(&a.reserve, who, u.Spinning.Price, got.Reserves.Spinning)
		a.atMost(who, "spinning ramp", spinning, u.SpinRamp*s.SpinningMinutes+beyond(s.SpinRampPenalty, got.Excess.Ramp.Spinning))
		a.atMost(who, "spinning offer", spinning, u.Spinning.MW+beyond(s.SpinOfferPenalty, got.Excess.Offer.Spinning))
		if !u.On || !u.Offered || u.Spinning.Status == 0 || u.Regulation.Status == 1 {
			a.equal(who, "spinning reserve that it cannot give", spinning, 0)
		}

		primary, overRamp := got.Reserves.Primary, beyond(s.PrimaryRampPenalty, got.Excess.Ramp.Primary)
		a.atMost(who, "spinning reserve within the primary", spinning, primary)
		switch {
		case u.On:
			a.atMost(who, "primary ramp", primary, u.SpinRamp*s.PrimaryMinutes+overRamp)
			held := primary + regulation
			if a.rules.Has(referencemodel.DefectSharedHeadroom) {
				held = max(primary, regulation)
			}
			a.atMost(who, "headroom", got.Power+held, u.Max+got.Excess.Max)
		case u.FastStart:
			a.atMost(who, "reach after a fast start", primary, a.fastStartReach(u)+overRamp)
		default:
			a.equal(who, "primary reserve that it cannot give", primary, 0)
		}
	}
}

func (a *auditor) fastStartReach(u *data.Unit) float64 {
	const minutesPerHour = 60
	capacity := u.Max
	if a.rules.Has(referencemodel.DefectOfflineReserve) {
		capacity *= data.BaseMVA
	}
	minutesLeft := a.Settings.PrimaryMinutes - minutesPerHour*u.NotificationHours - minutesPerHour*u.StartupHours
	return max(0, min(capacity, u.SpinRamp*minutesLeft))
}

// requirements is eq. 8 of the real case. The first area is the whole system.
func (a *auditor) requirements() {
	for i, area := range a.Areas {
		var held dispatch.Reserves
		everyUnit := i == 0 && !a.rules.Has(referencemodel.DefectAreasApart)
		for g := range a.Units {
			if own := a.result.Units[g].Reserves; everyUnit || a.Units[g].Area == area.Number {
				held.Regulation += own.Regulation
				held.Spinning += own.Spinning
				held.Primary += own.Primary
			}
		}
		who, short := subject{kind: "area", index: area.Number}, a.result.Areas[i].Shortfall
		meet := func(rule string, need data.Requirement, held, short float64) {
			a.atMost(who, rule, need.MW, held+a.buy(&a.shortfall, who, need.Penalty, short))
		}
		meet("regulation requirement", area.Regulation, held.Regulation, short.Regulation)
		meet("spinning requirement", area.Spinning, held.Spinning, short.Spinning)
		meet("primary requirement", area.Primary, held.Primary, short.Primary)
	}
}
