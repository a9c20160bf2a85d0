package rolling

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/timeline"
	rm "github.com/eca-solver/eca/referencemodel"
)

// quickMinutes is the longest minimum time, up or down, of a unit that real time may start.
const quickMinutes = 3 * minutesPerHour

func (r *rules) plannedOn(g, minute int) bool {
	p, hour := r.planAt(minute)
	return p.dispatch().Units[g].On[hour]
}

// order gives a unit of a real-time window its commitment, and restates its ramps under [rm.RampWhileOn].
func (r *rules) order(s *rm.System, g int, w timeline.Window) {
	u := &s.Units[g]
	quick := r.QuickStart && max(u.MinUp, u.MinDown)*w.Minutes <= quickMinutes
	orders := make([]rm.Commitment, w.Periods)
	for t := range orders {
		minute := w.Start(t)
		switch planned := r.plannedOn(g, minute); {
		case u.Committed(t) != rm.Free:
			orders[t] = u.Committed(t)
		case t < u.Initial.Hold: // The plan was made from a state that has not come about.
			orders[t] = orderTo(u.Initial.On)
		case planned || !quick:
			orders[t] = orderTo(planned)
		case u.Initial.On && r.plannedOn(g, minute+u.MinDown*w.Minutes-1) && (t == 0 || orders[t-1] == rm.On):
			orders[t] = rm.On // A stop would not be over by its planned start.
		}
	}
	u.Commitment = orders
	if s.RampRule == rm.RampAboveMinimum || s.RampRule == rm.RampWithReserve {
		u.StartupRamp = min(u.StartupRamp, u.Curve(0).Min()+u.RampUp)
	}
	r.carrySwitching(u, g, w)
	if !r.habits.RampsToStop { // A dispatch may not have seen the stop coming.
		hours, least := s.PeriodHours, u.Curve(0).Min()
		u.ShutdownRamp = max(u.ShutdownRampIn(0), r.state.Units[g].Output+hours+(1-hours)*least)
		u.ShutdownRamps = nil
	}
	if !slices.Contains(orders, rm.Free) {
		u.MinUp, u.MinDown, u.Initial.Hold = 0, 0, 0
	}
}

// carrySwitching turns a unit's switching power into what it gives under its orders, and on its way to the next planned start.
func (r *rules) carrySwitching(u *rm.Unit, g int, w timeline.Window) {
	now := r.state.Units[g]
	before, after := u.StartupPower, u.ShutdownPower
	if u.StartupPower, u.ShutdownPower = nil, nil; r.habits.Curves {
		from := u.ShutdownRamp
		if now.On && u.Committed(0) == rm.Off {
			from = now.Output
		} else if now.StoppedFrom != nil {
			from = *now.StoppedFrom
		}
		before, after = descent(u.StartupRamp, u.RampUp, u.MinDown), descent(from, u.RampDown, u.MinDown)
	}
	if len(before)+len(after) == 0 {
		return
	}
	on := func(t int) bool {
		if t < w.Periods {
			return t < 0 && now.On || t >= 0 && u.Committed(t) == rm.On
		}
		return w.Start(t) < r.planned() && r.plannedOn(g, w.Start(t))
	}
	fall := func(firstOff int) {
		for k := 0; k < len(after) && !on(max(0, firstOff+k)); k++ {
			carry(u, w.Periods, firstOff+k, after[k])
		}
	}
	if !now.On && (r.habits.Curves || now.StoppedFrom != nil) {
		fall(-u.Initial.Periods)
	}
	for t := range w.Periods + len(before) {
		if on(t-1) && !on(t) {
			fall(t)
		}
		for k := 0; on(t) && k < min(t, len(before)) && !on(t-1-k); k++ {
			carry(u, w.Periods, t-1-k, before[k])
		}
	}
}

// descent returns the outputs, while they are positive, of a unit that falls by its ramp in each period.
func descent(from, ramp float64, most int) (powers []float64) {
	for k := 1; ramp > 0 && k <= most && float64(k) < math.Ceil(from/ramp); k++ {
		powers = append(powers, from-float64(k)*ramp)
	}
	return powers
}

// carry adds switching power to a period, if that lies in the window.
func carry(u *rm.Unit, periods, t int, power float64) {
	if t < 0 || t >= periods {
		return
	}
	carried := make(rm.Series, periods)
	for i := range carried {
		carried[i] = u.CarriedPower.At(i)
	}
	carried[t] += power
	u.CarriedPower = carried
}
