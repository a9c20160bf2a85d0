package explain

import (
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/check/verify"
	"github.com/eca-solver/eca/referencemodel"
)

// blamed is the share of a penalty that prices must differ by, across an area, for the network to count as its cause.
const blamed = 0.01

// congestion names the limit of the network that stands between a bus and relief, if there is one.
func (s *schedule) congestion(a *area, u use) string {
	t, prices := u.period, nothing()
	for _, b := range a.buses {
		price := s.dispatch.Buses[b].Price[t]
		prices = prices.hull(span{price, price})
	}
	if prices.high-prices.low < blamed*u.penalty {
		return ""
	}
	inArea := func(bus int) bool { _, found := slices.BinarySearch(a.buses, bus); return found }
	dearest := referencemodel.BindingLimit{Price: blamed * blamed * u.penalty, Line: -1}
	for _, b := range s.dispatch.Binding {
		if b.Period == t && b.Price > dearest.Price && inArea(s.Lines[b.Line].From) {
			dearest = b
		}
	}
	if dearest.Line >= 0 {
		limit := s.Lines[dearest.Line].Limit
		if dearest.Outage != referencemodel.BaseCase {
			limit = s.Lines[dearest.Line].EmergencyLimit
		}
		return fmt.Sprintf("; %s is full at %s%s", s.line(dearest.Line), s.power(limit.At(t)), s.after(dearest))
	}
	angle := func(b int) float64 { return s.dispatch.Buses[b].Angle[t] }
	for _, b := range a.buses {
		if s.AngleLimit > 0 && !exceeds(s.AngleLimit, math.Abs(angle(b))) {
			if angle(b) < 0 {
				return fmt.Sprintf("; the angle at %s is at its lower limit of %s radians", s.bus(b), number(-s.AngleLimit))
			}
			return fmt.Sprintf("; the angle at %s is at its limit of %s radians", s.bus(b), number(s.AngleLimit))
		}
	}
	for i := range s.Lines {
		l := &s.Lines[i]
		if l.AngleSpread == nil || l.IsTie() || !inArea(l.From) {
			continue
		}
		switch spread := angle(l.From) - angle(l.To); {
		case !exceeds(l.AngleSpread.Max, spread):
			return fmt.Sprintf("; the angle across %s is at its limit of %s radians", s.line(i), number(spread))
		case !exceeds(spread, l.AngleSpread.Min):
			return fmt.Sprintf("; the angle across %s is at its lower limit of %s radians", s.line(i), number(spread))
		}
	}
	return ""
}

func (s *schedule) after(b referencemodel.BindingLimit) string {
	if b.Outage == referencemodel.BaseCase {
		return ""
	}
	return " after the loss of " + s.line(s.Outages[b.Outage].Line)
}

// room returns the outputs that a unit could have in period t if the rest of its schedule stayed as it is, as the
// period before allows them and as the period after does.
func (s *schedule) room(g, t int) (byBefore, byAfter span) {
	r, d := &s.reach[g], &s.dispatch.Units[g]
	wasOn, before := r.Initial.On, r.Initial.Output
	if t > 0 {
		wasOn, before = d.On[t-1], d.Power[t-1]
	}
	ramp := verify.RampOf(r.rule, r.Unit, t, wasOn, true)
	byBefore, byAfter = span{before - ramp.Fall, min(ramp.Now, before+ramp.Rise)}, r.limits(t, true)
	if t+1 < s.Periods {
		ramp = verify.RampOf(r.rule, r.Unit, t+1, true, d.On[t+1])
		byAfter = span{d.Power[t+1] - ramp.Rise, min(ramp.Before, d.Power[t+1]+ramp.Fall)}
	}
	return byBefore, byAfter
}

// cannotRise says what keeps the units that have capacity left from giving it in this schedule.
func (s *schedule) cannotRise(units []int, u use) string {
	var clauses []clause
	t := u.period
	for _, g := range units {
		r, d := &s.reach[g], &s.dispatch.Units[g]
		capacity, output := r.Curve(t).Max(), d.Power[t]
		byBefore, byAfter := s.room(g, t)
		var why string
		switch {
		case !exceeds(capacity, output):
			continue
		case !r.at(t).can(true):
			why = s.whyNot(r, t, true)
		case !d.On[t]:
			why = "is left off, as running it would cost more or break another limit"
		case !exceeds(byBefore.high, d.Available[t]) && exceeds(capacity, byBefore.high):
			why = "can ramp up to only " + s.power(byBefore.high)
		case !exceeds(byAfter.high, d.Available[t]) && exceeds(capacity, byAfter.high):
			why = fmt.Sprintf("is kept to %s so that it can ramp down for %s", s.power(byAfter.high), s.at(t+1))
		case s.DispatchWeight(t)*costAbove(r.Curve(t), output) >= u.penalty:
			why = "costs more than the penalty"
		default:
			continue
		}
		clauses = append(clauses, clause{capacity - output, fmt.Sprintf("%s (%s) %s", s.unit(g), s.power(capacity), why)})
	}
	return largest(clauses)
}

// costAbove returns the slope of a curve just above an output.
func costAbove(c *referencemodel.Curve, output float64) float64 {
	step := 1e-4 * (c.Max() - c.Min())
	return (referencemodel.Interpolate(c.Points, output+step) - referencemodel.Interpolate(c.Points, output)) / step
}

// cannotFall says what keeps the running units from giving less in this schedule.
func (s *schedule) cannotFall(units []int, u use) string {
	var clauses []clause
	t := u.period
	for _, g := range units {
		r, d := &s.reach[g], &s.dispatch.Units[g]
		output, lowest := d.Power[t], d.Lowest[t]
		byBefore, byAfter := s.room(g, t)
		var why string
		switch atMinimum := !exceeds(lowest, r.Curve(t).Min()); {
		case !exceeds(lowest, 0):
			continue
		case atMinimum && !r.at(t).can(false):
			why = fmt.Sprintf("(at least %s) %s", s.power(lowest), s.whyNot(r, t, false))
		case atMinimum:
			why = fmt.Sprintf("(at least %s) is left on, as stopping it would cost more or break another limit", s.power(lowest))
		case !exceeds(lowest, byBefore.low):
			why = "can ramp down to only " + s.power(lowest)
		case !exceeds(output, byAfter.low):
			why = fmt.Sprintf("is kept at %s so that it can ramp up for %s", s.power(output), s.at(t+1))
		default:
			continue
		}
		clauses = append(clauses, clause{lowest, s.unit(g) + " " + why})
	}
	return largest(clauses)
}
