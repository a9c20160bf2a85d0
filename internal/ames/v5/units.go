package v5

import "github.com/eca-solver/eca/referencemodel"

// legacyNoRamp is what psst puts in the place of a ramp limit of 0.
const legacyNoRamp = 999999

func (b *builder) units() []referencemodel.Unit {
	units := make([]referencemodel.Unit, len(b.Units))
	for g := range b.Units {
		u := &b.Units[g]
		units[g] = referencemodel.Unit{
			Name:         u.Name,
			Bus:          u.Bus,
			Curves:       []referencemodel.Curve{b.costCurve(u)},
			RampUp:       b.ramp(u, u.RampUp),
			RampDown:     b.ramp(u, u.RampDown),
			StartupRamp:  b.ramp(u, u.StartupRamp),
			ShutdownRamp: b.ramp(u, u.ShutdownRamp),
			MinUp:        u.MinUp,
			MinDown:      u.MinDown,
			Startups:     startups(u),
			ShutdownCost: u.ShutdownCost,
			Initial:      b.initialState(u),
		}
	}
	return units
}

// ramp caps a limit at capacity, as section 3.3 of the ECA report does and psst does not.
func (b *builder) ramp(u *Unit, limit float64) float64 {
	switch uncapped := b.keeps(referencemodel.DefectRampCap); {
	case uncapped && limit == 0:
		return legacyNoRamp
	case uncapped:
		return limit
	case limit == 0:
		return u.Max
	}
	return min(limit, u.Max)
}

// startups is eqs. (26)-(29).
func startups(u *Unit) []referencemodel.Startup {
	switch {
	case u.ColdStartTime > 0 && u.HotStartCost < u.ColdStartCost:
		return []referencemodel.Startup{{Cost: u.HotStartCost}, {Delay: u.ColdStartTime, Cost: u.ColdStartCost}}
	case u.ColdStartCost > 0:
		return []referencemodel.Startup{{Cost: u.ColdStartCost}}
	}
	return nil
}

// initialState is eqs. (20) and (23).
func (b *builder) initialState(u *Unit) referencemodel.InitialState {
	if u.InitialState > 0 {
		return referencemodel.InitialState{On: true, Output: u.InitialOutput, Periods: u.InitialState, Hold: min(u.HoldOn, b.Periods)}
	}
	hold := min(u.HoldOff, b.Periods)
	// With a hold of 1 psst crashes, so there is no answer to reproduce.
	if u.HoldOff > 1 && u.HoldOff <= b.Periods && b.keeps(referencemodel.DefectInitialOff) {
		hold--
		b.kept[referencemodel.DefectInitialOff] = true
	}
	return referencemodel.InitialState{Output: u.InitialOutput, Periods: -u.InitialState, Hold: hold}
}

// uncappedRampsMatter reports whether capping the ramp limits would change what some unit may do.
func uncappedRampsMatter(system *referencemodel.System) bool {
	for g := range system.Units {
		u := &system.Units[g]
		if max(u.RampUp, u.RampDown, u.StartupRamp, u.ShutdownRamp) <= u.Curves[0].Max() {
			continue
		}
		for t := range system.Periods {
			if uncappedRampMatters(u, t) {
				return true
			}
		}
	}
	return false
}

// uncappedRampMatters looks at eqs. (17)-(19) for a start or a stop in period t. Limits above capacity change nothing
// for a unit that stays on, unless it begins above capacity itself.
func uncappedRampMatters(u *referencemodel.Unit, t int) bool {
	curve, before := u.Curves[0], u.Initial.Output
	if t > 0 {
		before = curve.Min()
	}
	starts := mayBe(u, t-1, referencemodel.Off) && mayBe(u, t, referencemodel.On)
	stops := mayBe(u, t-1, referencemodel.On) && mayBe(u, t, referencemodel.Off)
	switch {
	case before > curve.Max():
		return true
	case stops && u.StartupRamp > before+u.RampUp+curve.Max(): // eq. (17)
		return true
	case starts && t > 0: // eq. (18)
		return u.ShutdownRamp > curve.Max()
	}
	return starts && u.ShutdownRamp > curve.Max() && before+u.ShutdownRamp > u.RampDown+curve.Max()+curve.Min() // eq. (19)
}

// mayBe reports whether the initial state and the orders allow a state in period t, which is -1 before the first.
func mayBe(u *referencemodel.Unit, t int, state referencemodel.Commitment) bool {
	if t < u.Initial.Hold {
		return u.Initial.On == (state == referencemodel.On)
	}
	return u.Committed(t) == referencemodel.Free || u.Committed(t) == state
}
