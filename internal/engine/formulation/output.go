package formulation

import (
	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/mip/milp"
)

// A supply is what a group offers in one scenario, summed over its members: by period, its output, and the room that
// it has above and below it.
type supply struct {
	power, headroom, footroom []milp.Expr
	switching                 []milp.Expr // nil for a group that gives no power while off
	awards
}

func newSupply(periods int) *supply {
	return &supply{
		power: make([]milp.Expr, periods), headroom: make([]milp.Expr, periods), footroom: make([]milp.Expr, periods),
	}
}

// An operation builds the rows of one group in one scenario.
type operation struct {
	*stage
	*commitment
	*supply
	envelope *fleet.Envelope
	wants    wants
}

func (s *stage) operate(c *commitment, envelope *fleet.Envelope, wants wants) *supply {
	o := operation{s, c, newSupply(len(c.on)), envelope, wants}
	for t := range c.on {
		if !c.on[t].Zero() {
			o.output(t)
			o.roomAbove(t)
			o.roomBelow(t)
		}
	}
	for t := range c.on {
		o.rampUp(t)
		o.rampDown(t)
		o.trajectories(t)
	}
	if envelope.Services != nil {
		o.addServices()
	}
	return o.supply
}

func (o operation) output(t int) {
	l := &o.envelope.Periods[t]
	o.power[t].Add(l.Min, o.on[t])
	if !o.exactOutput(t) && !o.corners(t) {
		o.segments(t)
	}
	if l.StopFloor > l.Floor {
		o.Row().Plus(-1, o.power[t]).Plus(l.Floor, o.on[t]).Plus(l.StopFloor-l.Floor, o.stopAfter(t)).Limit(0)
	}
}

// segments builds the output from cost segments: eqs. (49)-(54). Each segment is open only as far as the unit is on, and
// as the limits of a first or last period reach into it (Knueven, Ostrowski and Watson, 2020).
func (o operation) segments(t int) {
	l := &o.envelope.Periods[t]
	var cols []milp.Col
	from := l.Min
	for _, segment := range l.Segments {
		reach := func(limit float64) float64 { return min(max(limit-from, 0), segment.Width) }
		if reach(l.Ceiling) <= 0 {
			break
		}
		col := o.Continuous(0, reach(l.Ceiling)*float64(o.group.Size()), segment.Slope)
		o.capped(t, milp.Var(col), reach(l.Ceiling), reach(l.StartCeiling), reach(l.StopOutput))
		o.power[t].Add(1, milp.Var(col))
		cols = append(cols, col)
		from += segment.Width
	}
	if !l.Convex() {
		o.fillInOrder(t, cols, l.Segments)
	}
}

// fillInOrder opens a segment only when the one before is full, which a falling marginal cost would not do by itself.
func (o operation) fillInOrder(t int, cols []milp.Col, segments []fleet.Segment) {
	for k := 1; k < len(cols); k++ {
		if o.loose(t, o.group.Members[0], k) {
			continue
		}
		full := o.mode(t, o.group.Members[0], k)
		o.Row().Plus(segments[k-1].Width, full).Add(-1, cols[k-1]).AtMost(0)
		o.Row().Add(1, cols[k]).Plus(-segments[k].Width, full).AtMost(0)
	}
}

// capped holds a quantity to a limit that is lower in a first or last period on: eqs. (16) and (18), and (17) at a
// start. A unit that may run for a single period needs two rows (Gentile, Morales-España and Ramos, 2017).
func (o operation) capped(t int, quantity milp.Expr, always, first, last float64) {
	startCut, stopCut := always-first, always-last
	row := func(startCut, stopCut float64) {
		o.Row().Plus(1, quantity).Plus(-always, o.on[t]).Plus(startCut, o.start[t]).Plus(stopCut, o.stopAfter(t)).Limit(0)
	}
	if o.cutsAddUp(t, startCut, stopCut) {
		row(startCut, stopCut)
		return
	}
	row(startCut, max(0, stopCut-startCut))
	row(max(0, startCut-stopCut), stopCut)
}

// cutsAddUp reports whether at most one of the two cuts can apply in period t.
func (o operation) cutsAddUp(t int, startCut, stopCut float64) bool {
	return o.group.MinUp > 1 || startCut == 0 || stopCut == 0 || o.start[t].Zero() || o.stopAfter(t).Zero()
}

// roomAbove adds the available output, eqs. (15) and (16), as output plus headroom. It needs no variable if no reserve
// looks at it, or if more is always better and only the commitment limits it.
func (o operation) roomAbove(t int) {
	if o.wants.headroom == unwanted {
		return
	}
	l, e := &o.envelope.Periods[t], o.envelope
	startCut, stopCut := l.Ceiling-l.StartCeiling, l.Ceiling-l.StopCeiling
	falls := e.HeadroomFalls && t+1 < len(o.on) && e.RampsDown(t+1)
	if o.wants.headroom == asMuchAsPossible && !e.RampsUp(t) && !falls && o.cutsAddUp(t, startCut, stopCut) {
		room := &o.headroom[t]
		room.Add(l.Ceiling, o.on[t])
		room.Add(-startCut, o.start[t])
		room.Add(-stopCut, o.stopAfter(t))
		room.Add(-1, o.power[t])
		return
	}
	o.headroom[t] = milp.Var(o.Continuous(0, (l.Ceiling-l.Floor)*float64(o.group.Size()), 0))
	o.capped(t, o.available(t), l.Ceiling, l.StartCeiling, l.StopCeiling)
}

// roomBelow adds the lowest reachable output as output less footroom, in the same way, and eq. (15).
func (o operation) roomBelow(t int) {
	l := &o.envelope.Periods[t]
	floor := milp.Expr{}.Plus(l.Floor, o.on[t]).Plus(l.StartFloor-l.Floor, o.start[t])
	exact := o.wants.footroom == asMuchAsPossible && !o.envelope.RampsDown(t)
	if o.wants.footroom != unwanted && !exact {
		o.footroom[t] = milp.Var(o.Continuous(0, (l.Ceiling-l.Floor)*float64(o.group.Size()), 0))
	}
	o.Row().Plus(1, floor).Plus(-1, o.lowest(t)).Limit(0)
	if exact {
		o.footroom[t] = o.power[t].Plus(-1, floor)
	}
}

func (s *supply) available(t int) milp.Expr { return s.power[t].Plus(1, s.headroom[t]) }
func (s *supply) lowest(t int) milp.Expr    { return s.power[t].Plus(-1, s.footroom[t]) }
