package refdat

import (
	"math"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// tie keeps a quotient such as 0.3/0.2 on the side of a whole or half number where exact arithmetic puts it.
const tie = 1e-9

// wholePeriods converts a rounded count. Beyond a million periods, all counts act alike.
func wholePeriods(x float64) int { return int(min(max(x, 0), 1e6)) }

func (b *builder) periodsUp(hours float64) int {
	return wholePeriods(math.Ceil(hours/b.PeriodHours - tie))
}

// duration scales a minimum time to periods. The report rounds halves up, and Egret rounds up.
func (b *builder) duration(hours float64) int {
	if b.Prescient {
		return b.periodsUp(hours)
	}
	return wholePeriods(math.Floor(hours/b.PeriodHours + 0.5 + tie))
}

// minimumTime gives SUT or SDT. ReferenceModel.py rounds them as the report does, but only under Python 2.
func (b *builder) minimumTime(id string, g int, hours float64) int {
	periods := b.duration(hours)
	if even := wholePeriods(math.RoundToEven(hours / b.PeriodHours)); b.model == referencemodel.Legacy && max(1, even) < periods {
		b.warn(id, byUnit, g, "is rounded to %d periods, as under Python 2; under Python 3 ReferenceModel.py makes it %d (see R5)", periods, even)
	}
	return periods
}

// hold gives ITO or ITF. Here Python 2 divides two integers, and so rounds down.
func (b *builder) hold(u *Unit, hours float64) int {
	rounded, floored := min(b.Periods, b.duration(hours)), min(b.Periods, wholePeriods(hours/b.PeriodHours))
	integers := b.IntegerHours && !u.realState && u.InitialState == math.Trunc(u.InitialState)
	if b.applies(referencemodel.DefectIntegerDivision, integers && floored != rounded) {
		return floored
	}
	return rounded
}

func (b *builder) startsOn(u *Unit) bool {
	return u.InitialState > 0 && !b.applies(referencemodel.DefectFractionalState, u.InitialState < 1)
}

func (b *builder) unit(g int) referencemodel.Unit {
	u := &b.Units[g]
	unit := referencemodel.Unit{
		Name: u.Name, Bus: u.Bus,
		Curves: []referencemodel.Curve{b.curve(g)},
		RampUp: b.ramp(u, u.RampUp), RampDown: b.ramp(u, u.RampDown),
		StartupRamp: b.switchRamp(u, u.StartupRamp), ShutdownRamp: b.switchRamp(u, u.ShutdownRamp),
		MinUp: b.minimumTime("MinimumUpTime", g, u.MinUp), MinDown: b.minimumTime("MinimumDownTime", g, u.MinDown),
		ShutdownCost: u.ShutdownCost,
		Initial:      b.initialState(g),
	}
	if b.Prescient {
		b.addEgretStartups(u, &unit)
	} else {
		b.addStartups(u, &unit)
	}
	b.warnOfRamps(g, &unit)
	return unit
}

func (b *builder) unlimited(limit float64) bool {
	return limit == 0 && b.options.ZeroRampIsCapacity && b.model == referencemodel.Documented
}

// ramp gives SRU and SRD of the report's section 3.3.
func (b *builder) ramp(u *Unit, limit float64) float64 {
	if b.unlimited(limit) {
		return u.Max
	}
	return min(u.Max, b.PeriodHours*limit)
}

// switchRamp gives SSU and SSD. Egret scales only the part above the minimum output.
func (b *builder) switchRamp(u *Unit, limit float64) float64 {
	if b.Prescient {
		return min(u.Max, max(0, u.Min+b.PeriodHours*(limit-u.Min)))
	}
	scaled, unscaled := b.ramp(u, limit), min(u.Max, limit)
	if b.applies(referencemodel.DefectSwitchRampUnscaled, scaled != unscaled) {
		return unscaled
	}
	return scaled
}

func (b *builder) warnOfRamps(g int, unit *referencemodel.Unit) {
	u := &b.Units[g]
	if !b.freedRamps && u.Max > 0 && b.unlimited(min(u.RampUp, u.RampDown, u.StartupRamp, u.ShutdownRamp)) {
		b.freedRamps = true
		b.report.Warnf(b.pos("", byUnit, g), "each ramp limit of 0, first of %s, is read as no limit, as by AMES V4's psst", textfile.Clip(u.Name))
	}
	switch {
	case u.Max > u.Min && unit.RampUp == 0:
		b.warn("NominalRampUpLimit", byUnit, g, "is 0, which means that the output cannot rise; for no limit give the capacity")
	case u.Max > u.Min && unit.RampDown == 0:
		b.warn("NominalRampDownLimit", byUnit, g, "is 0, which means that the output cannot fall; for no limit give the capacity")
	}
	if unit.StartupRamp < u.Min {
		b.warn("StartupRampLimit", byUnit, g, "allows %g in a period, below MinimumPowerOutput %g, so the unit can never start", unit.StartupRamp, u.Min)
	}
	if unit.ShutdownRamp < u.Min {
		b.warn("ShutdownRampLimit", byUnit, g, "allows %g in a period, below MinimumPowerOutput %g, so the unit can never stop", unit.ShutdownRamp, u.Min)
	}
}

// initialState gives v(0), p(0), ITO and ITF of the report's section 3.5.
func (b *builder) initialState(g int) referencemodel.InitialState {
	u := &b.Units[g]
	state := referencemodel.InitialState{On: b.startsOn(u), Periods: b.periodsUp(math.Abs(u.InitialState))}
	left := u.MinDown + u.InitialState
	switch {
	case state.On:
		left = u.MinUp - u.InitialState
		state.Output = min(max(u.InitialOutput, u.Min), u.Max)
	case b.applies(referencemodel.DefectOffUnitOutput, u.InitialOutput > 0):
		state.Output = min(u.InitialOutput, u.Max)
	case u.InitialOutput > 0:
		b.warn("PowerGeneratedT0", byUnit, g, "is %g, but the unit is off, so 0 is used", u.InitialOutput)
	}
	state.Hold = b.hold(u, max(0, left))
	return state
}

// addStartups gives eqs. (26)-(29): a start is hot after fewer than ColdStartHours off.
func (b *builder) addStartups(u *Unit, unit *referencemodel.Unit) {
	if u.ColdStartHours == 0 {
		unit.Startups = []referencemodel.Startup{{Cost: u.ColdStartCost}}
		return
	}
	cold, hoursOff := max(1, b.periodsUp(u.ColdStartHours)), max(0, -u.InitialState)
	periodsOff := cold - b.periodsUp(u.ColdStartHours-hoursOff)
	if b.PeriodHours == 1 || b.has(referencemodel.DefectColdStartUnscaled) {
		b.applies(referencemodel.DefectColdStartUnscaled, b.PeriodHours != 1 && u.HotStartCost < u.ColdStartCost)
		cold, periodsOff = wholePeriods(u.ColdStartHours), wholePeriods(math.Ceil(hoursOff))
	}
	if !unit.Initial.On {
		unit.Initial.Periods = periodsOff
	}
	unit.Startups = []referencemodel.Startup{{Cost: u.HotStartCost}, {Delay: cold, Cost: u.ColdStartCost}}
}

// store gives eqs. (31)-(40).
func (b *builder) store(s *Storage) referencemodel.Storage {
	flow := func(f Flow) referencemodel.StorageFlow {
		return referencemodel.StorageFlow{
			Min: referencemodel.Series{f.Min}, Max: referencemodel.Series{f.Max}, Initial: min(f.Initial, f.Max),
			Ramp: &referencemodel.Range{Min: -b.PeriodHours * f.RampDown, Max: b.PeriodHours * f.RampUp},
		}
	}
	store := referencemodel.Storage{
		Name: s.Name, Bus: s.Bus, Charge: flow(s.Input), Discharge: flow(s.Output), Hours: b.PeriodHours,
		InitialLevel: s.InitialCharge * s.Energy, Capacity: s.Energy,
		MinLevel: referencemodel.Series{0}, MaxLevel: referencemodel.Series{s.Energy},
	}
	store.Charge.Efficiency = referencemodel.Series{s.Efficiency}
	if b.applies(referencemodel.DefectStorageUnscaled, b.PeriodHours != 1) {
		store.Hours = 1
	}
	if !b.applies(referencemodel.DefectStorageRowsAbsent, true) {
		store.Exclusive = []bool{true}
		store.MinLevel[0] = s.MinCharge * s.Energy
		store.FinalLevel = &referencemodel.Range{Min: s.FinalCharge * s.Energy, Max: s.FinalCharge * s.Energy}
	}
	return store
}
