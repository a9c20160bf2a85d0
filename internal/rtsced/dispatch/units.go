package dispatch

import (
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/rtsced/corrective"
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/referencemodel"
)

// unitColumns are a unit's variables. What it cannot have is the constant 0.
type unitColumns struct {
	output   milp.Expr
	priced   bool // whether the output is the sum of its segments
	curveEnd float64

	regulation, spinning, primary               milp.Expr
	overMax, underMin, overRampUp, overRampDown milp.Expr
	overRegulationRamp, overSpinRamp            milp.Expr
	overPrimaryRamp                             milp.Expr
	overRegulationOffer, overSpinOffer          milp.Expr
	uncovered                                   milp.Expr
}

// addUnits adds each unit's output with its cost, ramps and minimum. The maximum is written with the reserves.
func (b *builder) addUnits() {
	b.units, b.segments = make([]unitColumns, len(b.Units)), make([]milp.Expr, len(b.Segments))
	for g, segments := range b.SegmentsByUnit() {
		u, cols := &b.Units[g], &b.units[g]
		mover := corrective.Unit{Node: u.Bus, Fixed: true, ReachSlack: corrective.None}
		if u.On {
			b.addOutput(u, cols, segments)
			mover.MaxSlack, mover.MinSlack = b.slack(b.Settings.MaxPenalty), b.slack(b.Settings.MinPenalty)
			cols.overMax, cols.underMin = milp.Var(mover.MaxSlack), milp.Var(mover.MinSlack)
			mover.Output, mover.Fixed = cols.output, cols.output.Known()
			mover.Min, mover.Max, mover.Reach = u.Min, u.Max, u.SpinRamp*b.Settings.SpinningMinutes
			if !mover.Fixed { // The repairs have put the initial output within the limits.
				b.model.Row().Plus(1, cols.output).Plus(1, cols.underMin).AtLeast(u.Min)
				b.addRamps(u, cols)
			}
		}
		b.problem.Units = append(b.problem.Units, mover)
	}
}

// addOutput is eq. 4: the output is the sum of the segments, or else stays where it was.
func (b *builder) addOutput(u *data.Unit, cols *unitColumns, segments []int) {
	moves := u.Offered
	cols.priced = len(segments) > 0 && !u.Idle && (u.Offered || b.Kind == data.Generic)
	if u.Offered && !cols.priced && !b.Rules.Keeps(referencemodel.DefectFreeEnergy) {
		cols.priced, moves = len(segments) > 0, len(segments) > 0
		if !moves {
			b.Warnings.Warnf(u.Pos, "generator %d has no cost segments, so it stays at its initial output", u.Index)
		}
	}
	cols.output = milp.Const(u.Initial)
	if moves {
		cols.output = milp.Var(b.model.Continuous(-milp.Inf, milp.Inf, 0))
	}
	if !cols.priced {
		return
	}
	lowest := 0.0
	if u.Idle { // A unit that may consume does so at the price of its first segment.
		lowest = min(0, u.Min)
	}
	sum := milp.Expr{}
	for _, i := range segments {
		s := &b.Segments[i]
		b.segments[i] = milp.Var(b.model.Continuous(lowest, s.Breadth, s.Price))
		sum.Add(1, b.segments[i])
		cols.curveEnd, lowest = cols.curveEnd+s.Breadth, 0
	}
	b.model.Row().Plus(1, sum).Plus(-1, cols.output).Equal(0)
}

// addRamps is eq. 5: |output − initial| <= ramp·T_ED + slack.
func (b *builder) addRamps(u *data.Unit, cols *unitColumns) {
	cols.overRampUp, cols.overRampDown = milp.Var(b.slack(b.Settings.RampUpPenalty)), milp.Var(b.slack(b.Settings.RampDownPenalty))
	reach, downWeight := u.EnergyRamp*b.Settings.DispatchMinutes, 1.0
	if b.Kind == data.Generic && b.Rules.Has(referencemodel.DefectRampDownSlack) {
		downWeight = b.Settings.DispatchMinutes
	}
	b.model.Row().Plus(1, cols.output).Plus(-1, cols.overRampUp).Plus(downWeight, cols.overRampDown).
		Between(u.Initial-reach, u.Initial+reach)
}

// addHeadroom keeps output and reserve within the unit's maximum.
func (b *builder) addHeadroom(g int, reserve milp.Expr) {
	cols := &b.units[g]
	b.model.Row().Plus(1, cols.output).Plus(1, reserve).Plus(-1, cols.overMax).AtMost(b.Units[g].Max)
}

func (b *builder) readUnits(x []float64, r *Result) {
	for i, segment := range b.segments {
		r.Segments = append(r.Segments, segment.At(x))
		r.Costs.Energy += b.Segments[i].Price * segment.At(x)
	}
	penalised := func(slack milp.Expr) float64 {
		for _, term := range slack.Terms {
			r.Costs.UnitPenalty += b.model.Cost[term.Col] * x[term.Col]
		}
		return clean(slack.At(x))
	}
	for _, u := range b.units {
		r.Units = append(r.Units, UnitResult{
			Power:    u.output.At(x),
			Reserves: Reserves{clean(u.regulation.At(x)), clean(u.spinning.At(x)), clean(u.primary.At(x))},
			Excess: Excess{
				Max: penalised(u.overMax), Min: penalised(u.underMin),
				RampUp: penalised(u.overRampUp), RampDown: penalised(u.overRampDown),
				Ramp:      Reserves{penalised(u.overRegulationRamp), penalised(u.overSpinRamp), penalised(u.overPrimaryRamp)},
				Offer:     Reserves{Regulation: penalised(u.overRegulationOffer), Spinning: penalised(u.overSpinOffer)},
				Uncovered: clean(u.uncovered.At(x)),
			},
		})
	}
}
