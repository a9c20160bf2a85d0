package formulation

import "github.com/eca-solver/eca/internal/mip/milp"

// rampUp is eq. (17) with every big-M replaced by the real limit of its case (Damcı-Kurt and others, 2016).
//
//	hi − p' <= Up·(on − start) + StartCeiling·start − StopFloor'·stop
func (o operation) rampUp(t int) {
	if !o.envelope.RampsUp(t) || o.on[t].Zero() || o.on[t-1].Zero() {
		return
	}
	l, before := &o.envelope.Periods[t], &o.envelope.Periods[t-1]
	o.Row().Plus(1, o.power[t]).Plus(1, o.headroom[t]).Plus(-1, o.power[t-1]).
		Plus(-l.Up, o.on[t]).Plus(l.Up-l.StartCeiling, o.start[t]).Plus(before.StopFloor, o.stop[t]).
		Limit(0)
}

// rampDown is eq. (19) in the same way.
//
//	p' − lo <= Down·(on − start) + StopOutput'·stop − StartFloor·start
func (o operation) rampDown(t int) {
	if !o.envelope.RampsDown(t) || o.on[t].Zero() || o.on[t-1].Zero() {
		return
	}
	l, before := &o.envelope.Periods[t], &o.envelope.Periods[t-1]
	row, last := o.Row().Plus(1, o.power[t-1]), before.StopOutput
	if o.envelope.HeadroomFalls && o.wants.headroom != unwanted {
		row.Plus(1, o.headroom[t-1])
		last = before.StopCeiling
	}
	row.Plus(-1, o.power[t]).Plus(1, o.footroom[t]).
		Plus(-l.Down, o.on[t]).Plus(l.Down+l.StartFloor, o.start[t]).Plus(-last, o.stop[t]).
		Limit(0)
}

// trajectories tightens eqs. (17)-(19) for a slow unit: it cannot be at capacity soon after a start or shortly before
// a stop. Within MinUp periods at most one of those events can happen (Pan and Guan, 2016).
func (o operation) trajectories(t int) {
	if o.on[t].Zero() || o.group.MinUp == 1 {
		return
	}
	l := &o.envelope.Periods[t]
	climb, sinceStart := o.climbCuts(t, o.group.MinUp-1)
	if sinceStart > 1 && !climb.Known() {
		o.Row().Plus(1, o.available(t)).Plus(-l.Ceiling, o.on[t]).Plus(1, climb).
			Plus(l.Ceiling-l.StopCeiling, o.stopAfter(t)).Limit(0)
	}
	if descent, untilStop := o.descentCuts(t, o.group.MinUp); untilStop > 1 && !descent.Known() {
		climb, _ = o.climbCuts(t, o.group.MinUp-untilStop)
		o.Row().Plus(1, o.power[t]).Plus(-l.Ceiling, o.on[t]).Plus(1, descent).Plus(1, climb).Limit(0)
	}
}

// climbCuts sums what a start in each of the last few periods takes off the ceiling, and counts those periods.
func (o operation) climbCuts(t, most int) (cuts milp.Expr, periods int) {
	limits, gained := o.envelope.Periods, 0.0
	for ; periods < most && periods <= t; periods++ {
		started := t - periods
		cut := limits[t].Ceiling - limits[started].StartCeiling - gained
		if cut <= 0 {
			break
		}
		cuts.Add(cut, o.start[started])
		gained += limits[started].Up
	}
	return cuts, periods
}

// descentCuts does the same for a stop in each of the next few periods.
func (o operation) descentCuts(t, most int) (cuts milp.Expr, periods int) {
	limits, lost := o.envelope.Periods, 0.0
	for ; periods < most && t+periods+1 < len(o.on); periods++ {
		last := t + periods
		cut := limits[t].Ceiling - limits[last].StopOutput - lost
		if cut <= 0 {
			break
		}
		cuts.Add(cut, o.stop[last+1])
		lost += limits[last+1].Down
	}
	return cuts, periods
}
