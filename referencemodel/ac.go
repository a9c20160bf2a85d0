package referencemodel

// ACData is what an AC power flow needs beyond the DC network. Its slices follow those of the [System].
// Impedances and voltages are in per unit, and real and reactive power in the system's unit.
type ACData struct {
	BasePower float64
	Buses     []ACBus
	Lines     []ACLine
	Units     []ACUnit
}

// An ACBus is the AC side of a [Bus].
type ACBus struct {
	ReactiveLoad Series
	// The shunt draws ShuntLoad and injects ShuntReactive at a voltage of 1. [Bus.Load] includes ShuntLoad.
	ShuntLoad, ShuntReactive float64
	// Regulated lets the units that are on hold the bus's voltage.
	Regulated      bool
	Voltage, Angle float64 // a guess to start from; the angle is in radians
	VoltageLimits  Range
}

// An ACLine is a π section behind an ideal transformer, whose phase shift is [Line.Shift], at the From end.
// A line with no susceptance is out of service.
type ACLine struct {
	Resistance, Reactance, Charging float64
	Ratio                           float64
}

// An ACUnit is the AC side of a [Unit].
type ACUnit struct {
	Voltage        float64 // that it holds at a regulated bus
	Reactive       float64 // its output at any other bus
	ReactiveLimits Range
}

// An ACCheck tells how a schedule fares in an AC power flow.
type ACCheck struct {
	Rounds      int     // the number of schedules that were checked
	DCObjective float64 // of the first, before any limit was tightened
	Periods     []ACFlow
}

// An ACFlow is the AC power flow of one period. If it has not converged, only Iterations and Limits are set.
type ACFlow struct {
	Converged  bool
	Iterations int

	Voltages, Angles []float64 // by bus, in per unit and radians; 0 in an island with no unit on
	// Generation is by bus. It has the schedule's real power, plus the island's losses at its slack bus.
	Generation []complex128
	From, To   []complex128 // by line: the real and reactive power that enter at each end
	Losses     float64      // in the lines
	Overloaded []int        // the lines whose apparent power, at either end, exceeds their limit

	// Limits has, by line, the limit on DC flow under which the schedule was found. It may be infinite.
	Limits []float64
}
