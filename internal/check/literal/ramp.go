package literal

import (
	"math"

	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/referencemodel"
)

// sameMinimum is how far two periods' minimum outputs may differ and still be equal to RampWithReserve.
const sameMinimum = 1e-7

// ramps adds the rows that [referencemodel.RampRule] documents.
func (b *builder) ramps(g *unit) {
	for t := range b.system.Periods {
		switch b.system.RampRule {
		case referencemodel.RampECA, referencemodel.RampECAFromStart:
			b.rampECA(g, t)
		case referencemodel.RampAboveMinimum:
			b.rampAboveMinimum(g, t)
		case referencemodel.RampWithReserve:
			b.rampWithReserve(g, t)
		case referencemodel.RampWhileOn:
			b.rampWhileOn(g, t)
		}
	}
}

// rampECA adds eqs. (17) to (19).
func (b *builder) rampECA(g *unit, t int) {
	capacity := g.Curve(t).Max()
	// (17): hi(k) <= p(k-1) + SRU v(k-1) + SSU [v(k) - v(k-1)] + Pmax [1 - v(k)]
	b.atMost("EnforceMaxAvailableRampUpRates", g.key, t, g.hi(t),
		g.p(t-1).Plus(g.RampUp, g.v(t-1)).Plus(g.StartupRamp, g.rise(t)).Plus(capacity, not(g.v(t))))
	// (18): hi(k-1) <= Pmax v(k) + SSD [v(k-1) - v(k)]
	if t > 0 || b.system.RampRule == referencemodel.RampECAFromStart {
		b.atMost("EnforceMaxAvailableRampDownRates", g.key, t, g.hi(t-1), times(capacity, g.v(t)).Plus(-g.ShutdownRamp, g.rise(t)))
	}
	// (19): p(k-1) - lo(k) <= SRD v(k) + SSD [v(k-1) - v(k)] + Pmax [1 - v(k-1)]
	b.atMost("EnforceScaledNominalRampDownLimits", g.key, t, minus(g.p(t-1), g.lowest[t]),
		times(g.RampDown, g.v(t)).Plus(-g.ShutdownRamp, g.rise(t)).Plus(capacity, not(g.v(t-1))))
}

// aboveMinimum returns level - Pmin v(k), which is 0 before the first period for a unit that was off.
func (g *unit) aboveMinimum(level milp.Expr, t int) milp.Expr {
	if t < 0 && !g.Initial.On {
		return milp.Const(0)
	}
	return level.Plus(-g.Curve(max(t, 0)).Min(), g.v(t))
}

func (b *builder) rampAboveMinimum(g *unit, t int) {
	before := g.aboveMinimum(g.p(t-1), t-1)
	b.atMost("EnforceMaxAvailableRampUpRates", g.key, t, minus(g.aboveMinimum(g.hi(t), t), before), milp.Const(g.RampUp))
	b.atMost("EnforceScaledNominalRampDownLimits", g.key, t, minus(before, g.aboveMinimum(g.lowest[t], t)), milp.Const(g.RampDown))
	b.switchRamps(g, t, g.hi(t-1))
}

func (b *builder) rampWithReserve(g *unit, t int) {
	b.switchRamps(g, t, g.p(t-1))
	minimum := g.Curve(t).Min()
	switch {
	case t == 0 && !g.Initial.On:
	case t == 0 || math.Abs(minimum-g.Curve(t-1).Min()) <= sameMinimum:
		// The rows of the first period are these too, with v(k-1) = 1 and hi(k-1) = p(k-1).
		b.atMost("EnforceMaxAvailableRampUpRates", g.key, t, minus(g.aboveMinimum(g.hi(t), t), g.aboveMinimum(g.p(t-1), t-1)), milp.Const(g.RampUp))
		b.atMost("EnforceScaledNominalRampDownLimits", g.key, t,
			minus(g.aboveMinimum(g.hi(t-1), t-1), g.aboveMinimum(g.lowest[t], t)), milp.Const(g.RampDown))
	default:
		both := b.bothOn(g, t)
		start, stop := minus(g.v(t), both), minus(g.v(t-1), both)
		b.atMost("EnforceMaxAvailableRampUpRates", g.key, t, minus(g.hi(t), g.p(t-1)), times(g.RampUp, g.v(t-1)).Plus(g.StartupRamp, start))
		b.atMost("EnforceScaledNominalRampDownLimits", g.key, t, minus(g.hi(t-1), g.lowest[t]), times(g.RampDown, g.v(t)).Plus(g.ShutdownRamp, stop))
	}
}

// rampWhileOn frees each row by a big M unless the unit is on in both periods.
func (b *builder) rampWhileOn(g *unit, t int) {
	b.switchRamps(g, t, g.hi(t-1))
	free := times(g.span(t), not(b.bothOn(g, t)))
	b.atMost("EnforceMaxAvailableRampUpRates", g.key, t, minus(g.hi(t), g.p(t-1)), free.Plus(1, milp.Const(g.RampUp)))
	b.atMost("EnforceScaledNominalRampDownLimits", g.key, t, minus(g.p(t-1), g.lowest[t]), free.Plus(1, milp.Const(g.RampDown)))
}

// span is at least the distance between any output of period t and any of the period before.
func (g *unit) span(t int) float64 {
	size := func(c *referencemodel.Curve) float64 { return max(c.Max(), -c.Min()) }
	if t == 0 {
		return size(g.Curve(0)) + math.Abs(g.Initial.Output)
	}
	return size(g.Curve(t)) + size(g.Curve(t-1))
}

// bothOn returns a variable that equals v(k-1) v(k).
func (b *builder) bothOn(g *unit, t int) milp.Expr {
	if both, made := g.both[t]; made {
		return both
	}
	both := b.variable("StaysOn", g.key, t, 0, 1, 0)
	g.both[t] = both
	b.atMost("StaysOnBefore", g.key, t, both, g.v(t-1))
	b.atMost("StaysOnNow", g.key, t, both, g.v(t))
	b.atMost("StaysOnBoth", g.key, t, minus(g.v(t), not(g.v(t-1))), both)
	return both
}

// switchRamps limits hi(k) in a period of start, and the given level of the period before in a period of stop.
//
//	hi(k) <= SSU + M [1 - v(k) + v(k-1)]
//	level <= SSD + M [1 - v(k-1) + v(k)]
func (b *builder) switchRamps(g *unit, t int, level milp.Expr) {
	first, last := g.StartupRampIn(t), g.ShutdownRampIn(t)
	bigM := max(0, g.Curve(t).Max()-first)
	b.atMost("StartupRamp", g.key, t, g.hi(t), milp.Const(first).Plus(bigM, not(g.rise(t))))

	highest := g.Initial.Output
	if t > 0 {
		highest = g.Curve(t - 1).Max()
	}
	bigM = max(0, highest-last)
	b.atMost("EnforceMaxAvailableRampDownRates", g.key, t, level, milp.Const(last+bigM).Plus(bigM, g.rise(t)))
}
