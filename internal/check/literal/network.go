package literal

import (
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/referencemodel"
)

type bus struct {
	key                      key
	angle, shortage, surplus series
	balance                  []milp.Row
}

type line struct {
	*referencemodel.Line
	key            key
	flow, overflow series
}

// addBuses adds the angles of eq. (7), and the two sides of the slack α: eqs. (43) and (44).
func (b *builder) addBuses() {
	limit := b.system.AngleLimit
	if limit == 0 {
		limit = milp.Inf
	}
	anchors := make([][]bool, b.system.Periods)
	for t := range anchors {
		anchors[t] = b.anchors(b.system.LinesIn(t))
	}
	for i, data := range b.system.Buses {
		n := bus{key: key{label(data.Name, i)}}
		for t := range b.system.Periods {
			n.angle = append(n.angle, b.variable("Angle", n.key, t, -limit, limit, 0))
			n.shortage = append(n.shortage, b.slack("posLoadGenerateMismatch", n.key, t, data.Shortage))
			n.surplus = append(n.surplus, b.slack("negLoadGenerateMismatch", n.key, t, data.Surplus))
			if anchors[t][i] {
				b.row("FixFirstAngle", n.key, t).Plus(1, n.angle[t]).Equal(data.ReferenceAngle) // (47)
			}
		}
		b.buses = append(b.buses, n)
	}
}

// anchors marks the reference buses. Unless angles are bounded, it adds one for each island that has none: that changes no
// flow, and solvers mistake angles that can all move together for an unbounded problem.
func (b *builder) anchors(lines []referencemodel.Line) []bool {
	root := b.islandsWithout(lines, noLine)
	anchors, anchored := make([]bool, len(root)), make([]bool, len(root))
	for i, bus := range b.system.Buses {
		anchors[i] = bus.Reference
		anchored[root[i]] = anchored[root[i]] || bus.Reference
	}
	for _, l := range lines {
		if l.AngleSpread != nil && root[l.From] != root[l.To] { // which makes it matter where these islands' angles lie
			anchored[root[l.From]], anchored[root[l.To]] = true, true
		}
	}
	for i := range anchors {
		anchors[i] = anchors[i] || root[i] == i && !anchored[i] && b.system.AngleLimit == 0
	}
	return anchors
}

func (b *builder) addLines() {
	for i := range b.system.Lines {
		l := line{Line: &b.system.Lines[i]}
		l.key = key{label(l.Name, i)}
		for t := range b.system.Periods {
			l.flow = append(l.flow, b.free("LinePower", l.key, t, 0))
			l.overflow = append(l.overflow, b.slack("LineOverflow", l.key, t, l.Overflow))
			spread := minus(b.buses[l.From].angle[t], b.buses[l.To].angle[t])
			switch {
			case l.OutIn(t):
				b.row("LineOut", l.key, t).Plus(1, l.flow[t]).Equal(0)
			case l.DC != nil:
				b.within("DCLineRange", l.key, t, l.flow[t], referencemodel.Range{Min: l.DC.Min.Or(t, -milp.Inf), Max: l.DC.Max.Or(t, milp.Inf)})
				b.model.Charge(b.dispatchWeight(t)*l.DC.Cost.At(t), l.flow[t])
			case !l.Controllable:
				b.row("CalculateLinePower", l.key, t).Plus(1, l.flow[t]).Plus(-1, carried(l.Line, spread)).Equal(0) // (12)
			}
			b.flowLimit("LineLimit", l.key, t, l.flow[t], l.Limit, l.overflow[t])
			if l.AngleSpread != nil && !l.OutIn(t) {
				b.within("AngleSpread", l.key, t, spread, *l.AngleSpread)
			}
		}
		b.lines = append(b.lines, l)
	}
}

// carried is the right side of eq. (12).
func carried(l *referencemodel.Line, spread milp.Expr) milp.Expr {
	return times(l.Susceptance, minus(spread, milp.Const(l.Shift)))
}

// flowLimit adds eq. (13), widened by the overflow.
func (b *builder) flowLimit(family string, k key, t int, flow milp.Expr, limits referencemodel.Series, overflow milp.Expr) {
	if limit := limits.Or(t, milp.Inf); milp.Bounded(limit) {
		b.row(family+"Forward", k, t).Plus(1, flow).Plus(-1, overflow).AtMost(limit)
		b.row(family+"Backward", k, t).Plus(1, flow).Plus(1, overflow).AtLeast(-limit)
	}
}

// balance adds eq. (14).
func (b *builder) balance() {
	for t := range b.system.Periods {
		supply := b.supply(t)
		for i := range b.buses {
			n := &b.buses[i]
			if !n.shortage[t].Zero() || !n.surplus[t].Zero() {
				mismatch := b.free("LoadGenerateMismatch", n.key, t, 0)
				b.row("Defineposneg_Mismatch", n.key, t).Plus(1, n.shortage[t]).Plus(-1, n.surplus[t]).Plus(-1, mismatch).Equal(0) // (43)
				supply[i].Add(1, mismatch)
			}
			n.balance = append(n.balance, b.row("PowerBalance", n.key, t).Plus(1, supply[i]).Equal(b.system.Buses[i].Load.At(t)))
		}
	}
}

// supply returns each bus's left side of eq. (14), without the slack.
func (b *builder) supply(t int) []milp.Expr {
	supply := make([]milp.Expr, len(b.buses))
	for _, g := range b.units {
		supply[g.Bus].Add(1, g.given(t))
	}
	for i, output := range b.renewables {
		supply[b.system.Renewables[i].Bus].Add(1, output[t])
	}
	for i, demand := range b.loads {
		supply[b.system.Loads[i].Bus].Add(-1, demand[t])
	}
	for i, s := range b.stores {
		supply[b.system.Storage[i].Bus].Add(1, minus(s.discharge[t], s.charge[t]))
	}
	for _, l := range b.lines {
		supply[l.From].Add(-1, l.flow[t])
		supply[l.To].Add(1, l.flow[t])
		if l.DC != nil && !l.OutIn(t) {
			supply[l.To].Add(-1, milp.Const(l.DC.FixedLoss).Plus(l.DC.Loss, l.flow[t])) // (S8)
		}
	}
	return supply
}
