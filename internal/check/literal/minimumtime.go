package literal

import (
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/referencemodel"
)

// orders fixes the states that the system gives.
func (b *builder) orders(g *unit) {
	for t := range b.system.Periods {
		switch g.Committed(t) {
		case referencemodel.On:
			b.row("FixedOn", g.key, t).Plus(1, g.v(t)).Equal(1)
		case referencemodel.Off:
			b.row("FixedOff", g.key, t).Plus(1, g.v(t)).Equal(0)
		}
	}
}

// minimumTimes adds eqs. (20) to (22) for time on, and eqs. (23) to (25), the same in 1 - v, for time off.
func (b *builder) minimumTimes(g *unit) {
	onHold, offHold := g.Initial.Hold, 0
	if !g.Initial.On {
		onHold, offHold = offHold, onHold
	}
	b.minimumTime("EnforceUpTimeConstraints", g.key, g.v, onHold, g.MinUp)
	b.minimumTime("EnforceDownTimeConstraints", g.key, func(t int) milp.Expr { return not(g.v(t)) }, offHold, g.MinDown)
}

// minimumTime keeps a unit in a state s for its first periods, and for a while whenever it enters that state.
func (b *builder) minimumTime(family string, k key, s func(t int) milp.Expr, hold, length int) {
	periods := b.system.Periods
	// (20), (23): Σ [1 - s(k)] = 0 over the hold
	if hold = min(hold, periods); hold > 0 {
		row := b.row(family+"Initial", k, hold-1)
		for t := range hold {
			row.Plus(1, not(s(t)))
		}
		row.Equal(0)
	}
	// (21), (24): Σ s(n) >= |W| [s(k) - s(k-1)] over the window W from k. (22), (25): the horizon cuts W short.
	for t := hold; t < periods && length > 1; t++ {
		window := min(length, periods-t)
		row := b.row(family+"Subsequent", k, t)
		for n := t; n < t+window; n++ {
			row.Plus(1, s(n))
		}
		row.Plus(-float64(window), minus(s(t), s(t-1))).AtLeast(0)
	}
}
