package dispatch

import (
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/referencemodel"
)

// A requirementRow is one of an area's three rows of eq. 8.
type requirementRow struct {
	row       milp.Row
	shortfall milp.Col
}

type areaRows struct{ regulation, spinning, primary requirementRow }

// addOnlineReserves is eqs. 6, 7 and 9 of the real case for a unit that is on. A unit that regulates does not spin.
func (f *realCase) addOnlineReserves(g int) {
	u, cols, s := &f.Units[g], &f.units[g], &f.Settings
	primary := f.model.Continuous(0, milp.Inf, 0)
	cols.primary, cols.overPrimaryRamp = milp.Var(primary), f.atMost(primary, u.SpinRamp*s.PrimaryMinutes, s.PrimaryRampPenalty)
	if u.Offered && u.Regulation.Status != 0 {
		reserve := f.model.Continuous(0, milp.Inf, u.Regulation.Price)
		cols.regulation = milp.Var(reserve)
		cols.overRegulationRamp = f.atMost(reserve, u.SpinRamp*s.RegulationMinutes, s.RegulationRampPenalty)
		cols.overRegulationOffer = f.atMost(reserve, u.Regulation.MW, s.RegulationOfferPenalty)
	}
	if u.Offered && u.Regulation.Status != 1 && u.Spinning.Status != 0 {
		reserve := f.model.Continuous(0, milp.Inf, u.Spinning.Price)
		cols.spinning = milp.Var(reserve)
		cols.overSpinRamp = f.atMost(reserve, u.SpinRamp*s.SpinningMinutes, s.SpinRampPenalty)
		cols.overSpinOffer = f.atMost(reserve, u.Spinning.MW, s.SpinOfferPenalty)
		f.model.Row().Add(1, primary).Add(-1, reserve).AtLeast(0)
	}
	// Spinning reserve is part of the primary, and so needs no row of its own.
	if f.Rules.Has(referencemodel.DefectSharedHeadroom) {
		f.addHeadroom(g, cols.primary)
		f.addHeadroom(g, cols.regulation)
	} else {
		f.addHeadroom(g, cols.primary.Plus(1, cols.regulation))
	}
}

// addFastStart is eqs. 6 and 7 for a unit that is off: it gives what it can reach in the time left after starting.
func (f *realCase) addFastStart(g int) {
	const minutesPerHour = 60
	u, cols := &f.Units[g], &f.units[g]
	minutes := max(0, f.Settings.PrimaryMinutes-minutesPerHour*(u.NotificationHours+u.StartupHours))
	capacity := max(0, u.Max)
	if capacity > 0 && u.SpinRamp*minutes > capacity && f.Rules.Keeps(referencemodel.DefectOfflineReserve) {
		capacity *= data.BaseMVA
	}
	primary := f.model.Continuous(0, milp.Inf, 0)
	cols.primary = milp.Var(primary)
	cols.overPrimaryRamp = f.atMost(primary, min(u.SpinRamp*minutes, capacity), f.Settings.PrimaryRampPenalty)
}

// serves reports whether a unit's reserves count in an area. The first area is the whole system.
func (f *realCase) serves(g, area int) bool {
	u := &f.Units[g]
	return u.Area == f.Areas[area].Number ||
		area == 0 && (u.On || u.FastStart) && !f.Rules.Keeps(referencemodel.DefectAreasApart)
}

// addRequirements is eq. 8.
func (f *realCase) addRequirements() {
	for a, area := range f.Areas {
		var regulation, spinning, primary milp.Expr
		for g, cols := range f.units {
			if f.serves(g, a) {
				regulation.Add(1, cols.regulation)
				spinning.Add(1, cols.spinning)
				primary.Add(1, cols.primary)
			}
		}
		f.areas = append(f.areas, areaRows{
			f.require(area.Regulation, regulation), f.require(area.Spinning, spinning), f.require(area.Primary, primary)})
	}
}

func (f *realCase) require(need data.Requirement, held milp.Expr) requirementRow {
	shortfall := f.slack(need.Penalty)
	return requirementRow{f.model.Row().Plus(1, held).Add(1, shortfall).AtLeast(need.MW), shortfall}
}

func (f *realCase) readReserves(x, duals []float64, r *Result) {
	for a, rows := range f.areas {
		var area AreaResult
		read := func(row requirementRow) (shortfall, price float64) {
			r.Costs.ReservePenalty += f.model.Cost[row.shortfall] * x[row.shortfall]
			return clean(x[row.shortfall]), duals[row.row]
		}
		area.Shortfall.Regulation, area.Price.Regulation = read(rows.regulation)
		area.Shortfall.Spinning, area.Price.Spinning = read(rows.spinning)
		area.Shortfall.Primary, area.Price.Primary = read(rows.primary)
		r.Areas = append(r.Areas, area)
		for g := range f.Units {
			if prices := &r.Units[g].ReservePrices; f.serves(g, a) {
				prices.Regulation += area.Price.Regulation
				prices.Spinning += area.Price.Spinning
				prices.Primary += area.Price.Primary
			}
		}
	}
	for g, u := range f.Units {
		unit := &r.Units[g]
		r.Costs.Reserve += u.Regulation.Price*unit.Reserves.Regulation + u.Spinning.Price*unit.Reserves.Spinning
		if u.On && unit.Power+unit.Reserves.Regulation+unit.Reserves.Primary > u.Max+unit.Excess.Max+2*noise {
			f.Rules.Keeps(referencemodel.DefectSharedHeadroom)
		}
	}
}
