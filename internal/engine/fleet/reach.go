package fleet

import (
	"math"

	rm "github.com/eca-solver/eca/referencemodel"
)

// describe walks a unit forward from its initial state, and keeps only the states and outputs that it can reach.
func describe(scenarios []rm.Scenario, unit, periods int) (*Group, error) {
	first := &scenarios[0].System.Units[unit]
	g := &Group{
		Members: []int{unit}, Bus: first.Bus,
		InitiallyOn: first.Initial.On, InitialPeriods: first.Initial.Periods,
		MinUp: max(1, first.MinUp), MinDown: max(1, first.MinDown),
		States: make([]State, periods), Envelopes: make([]Envelope, len(scenarios)),
	}
	for s, scenario := range scenarios {
		g.Envelopes[s] = Envelope{Periods: make([]Limits, periods), HeadroomFalls: scenario.System.RampRule == rm.RampWithReserve}
	}
	w := walker{scenarios: scenarios, unit: unit, group: g, steps: make([]step, len(scenarios))}
	w.wasOn, w.wasOff = g.InitiallyOn, !g.InitiallyOn
	if g.InitiallyOn {
		w.firstStart = math.MaxInt
	} else {
		w.firstStop = math.MaxInt
	}
	for t := range periods {
		if !w.enter(t) {
			return nil, &StuckError{unit}
		}
	}
	addCosts(g, scenarios, unit)
	return g, nil
}

type walker struct {
	scenarios []rm.Scenario
	unit      int
	group     *Group
	steps     []step // by scenario, into the current period

	wasOn, wasOff         bool // what was possible in the period before
	firstStart, firstStop int  // the earliest that minimum times allow
}

// enter fills in period t, and the stop limits of the period before. It reports whether any state is left.
func (w *walker) enter(t int) bool {
	mayBeOn, mayBeOff := w.ordered(t)
	run, rest := w.wasOn && mayBeOn, w.wasOff && mayBeOff
	start, stop := w.wasOff && mayBeOn && t >= w.firstStart, w.wasOn && mayBeOff && t >= w.firstStop
	for s, scenario := range w.scenarios {
		u := &scenario.System.Units[w.unit]
		st, curve := stepInto(scenario.System.RampRule, u, t), u.Curve(t)
		floor, ceiling := w.before(s, t)
		run = run && st.canRun && overlap(max(curve.Min(), floor-st.down), min(curve.Max(), ceiling+st.up))
		start = start && st.canStart && overlap(max(curve.Min(), st.startFloor), min(curve.Max(), st.startCeiling))
		stop = stop && overlap(max(floor, st.stopFloor), min(ceiling, st.stopOutput, st.stopCeiling))
		rest = rest && st.canRest
		w.steps[s] = st
	}
	for s := range w.scenarios {
		w.setLimits(s, t, run, start)
		if t > 0 && stop {
			setStopLimits(&w.group.Envelopes[s].Periods[t-1], w.steps[s])
		}
	}
	if start {
		w.firstStop = min(w.firstStop, t+w.group.MinUp)
	}
	if stop {
		w.firstStart = min(w.firstStart, t+w.group.MinDown)
	}
	w.wasOn, w.wasOff = run || start, rest || stop
	w.group.States[t] = State{CanBeOn: w.wasOn, CanBeOff: w.wasOff, CanStart: start, CanStop: stop}
	return w.wasOn || w.wasOff
}

// ordered applies eqs. (20) and (23) and any fixed commitment.
func (w *walker) ordered(t int) (mayBeOn, mayBeOff bool) {
	mayBeOn, mayBeOff = true, true
	for _, scenario := range w.scenarios {
		u := &scenario.System.Units[w.unit]
		held := t < u.Initial.Hold
		mayBeOn = mayBeOn && u.Committed(t) != rm.Off && (!held || u.Initial.On)
		mayBeOff = mayBeOff && u.Committed(t) != rm.On && (!held || !u.Initial.On)
	}
	return mayBeOn, mayBeOff
}

// before returns the range of output in the period before t, if the unit was on.
func (w *walker) before(s, t int) (floor, ceiling float64) {
	if t == 0 {
		output := w.scenarios[s].System.Units[w.unit].Initial.Output
		return output, output
	}
	l := &w.group.Envelopes[s].Periods[t-1]
	return l.Floor, l.Ceiling
}

func (w *walker) setLimits(s, t int, run, start bool) {
	st, curve := w.steps[s], w.scenarios[s].System.Units[w.unit].Curve(t)
	floor, ceiling := math.Inf(1), math.Inf(-1)
	if run {
		floor, ceiling = w.before(s, t)
		floor, ceiling = floor-st.down, ceiling+st.up
	}
	if start {
		floor, ceiling = min(floor, st.startFloor), max(ceiling, st.startCeiling)
	}
	if !run && !start {
		floor, ceiling = curve.Min(), curve.Max()
	}
	l := &w.group.Envelopes[s].Periods[t]
	l.Min, l.Up, l.Down = curve.Min(), st.up, st.down
	l.Floor, l.Ceiling = within(floor, ceiling, curve.Min(), curve.Max())
	l.StartFloor, l.StartCeiling = l.Floor, l.Ceiling
	if start {
		l.StartFloor, l.StartCeiling = within(st.startFloor, st.startCeiling, l.Floor, l.Ceiling)
	}
	l.StopFloor, l.StopOutput, l.StopCeiling = l.Floor, l.Ceiling, l.Ceiling
	// A limit that cannot bind is made equal for all, so that it does not tell twins apart.
	e, onTwice := &w.group.Envelopes[s], w.wasOn && (run || start)
	if !onTwice || !e.RampsUp(t) {
		l.Up = math.Inf(1)
	}
	if !onTwice || !e.RampsDown(t) {
		l.Down = math.Inf(1)
	}
}

func setStopLimits(l *Limits, st step) {
	l.StopFloor, l.StopOutput = within(st.stopFloor, min(st.stopOutput, st.stopCeiling), l.Floor, l.Ceiling)
	_, l.StopCeiling = within(l.StopOutput, st.stopCeiling, l.Floor, l.Ceiling)
}

func overlap(floor, ceiling float64) bool { return floor <= ceiling+tolerance }

// within cuts a range to another. Ranges that miss each other by the tolerance meet in a point.
func within(floor, ceiling, lowest, highest float64) (float64, float64) {
	floor = min(max(floor, lowest), highest)
	return floor, min(max(ceiling, floor), highest)
}
