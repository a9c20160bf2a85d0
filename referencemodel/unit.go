package referencemodel

// A Unit is a dispatchable generator that is on or off in each period.
type Unit struct {
	Name string
	Bus  int

	// Curves give the output range and running cost: one for each period, or one for all.
	Curves []Curve

	// Ramp limits, read as [System.RampRule] says. They are finite, and 0 means no movement.
	RampUp, RampDown, StartupRamp, ShutdownRamp float64

	MinUp, MinDown int // eqs. (21), (22), (24), (25); 0 and 1 both allow any schedule

	// Startups run from hottest to coldest, with rising delays and costs that do not fall. A start pays the last entry
	// whose delay has passed, or the first entry if none has. Empty means that starts are free. Eqs. (26)-(29).
	Startups     []Startup
	ShutdownCost float64 // eq. (30); not negative

	Initial InitialState

	// Commitment fixes the unit on or off: one entry for each period, or one for all, or none.
	Commitment []Commitment

	// StartupRamps and ShutdownRamps, if set, replace the constants under [RampWhileOn]. They go by the first period on
	// and the first period off.
	StartupRamps, ShutdownRamps Series

	// Switching power is what the unit gives, at no cost, while it is off. Entry k of StartupPower comes k+1 periods
	// before a first period on, and entry k of ShutdownPower k+1 periods after a last one. Neither is longer than MinDown,
	// or than 1 if that is 0. CarriedPower comes whatever the schedule, from a stop before the horizon or a start after it.
	StartupPower, ShutdownPower []float64
	CarriedPower                Series

	Offers     []Offer  // at most one for each product
	Zones      []string // see [Requirement]
	Regulation *Regulation

	Fuel         string  // a label, such as "gas"
	EmissionRate float64 // for each unit of power and period, in the input's own measure
	Burn         *Burn
}

// StartupRampIn returns the limit on a start whose first period on is t.
func (u *Unit) StartupRampIn(t int) float64 { return u.StartupRamps.Or(t, u.StartupRamp) }

// ShutdownRampIn returns the limit on a stop whose first period off is t.
func (u *Unit) ShutdownRampIn(t int) float64 { return u.ShutdownRamps.Or(t, u.ShutdownRamp) }

// HasSwitchingPower reports whether the unit may give power while it is off.
func (u *Unit) HasSwitchingPower() bool {
	return len(u.StartupPower)+len(u.ShutdownPower)+len(u.CarriedPower) > 0
}

// Curve returns the unit's curve in period t.
func (u *Unit) Curve(t int) *Curve {
	if len(u.Curves) == 1 {
		return &u.Curves[0]
	}
	return &u.Curves[t]
}

// Committed returns what is ordered of the unit in period t, leaving aside [InitialState.Hold].
func (u *Unit) Committed(t int) Commitment { return entryAt(u.Commitment, t) }

// StartupCost returns the price of a start after the given number of periods off.
func (u *Unit) StartupCost(periodsOff int) float64 {
	cost := 0.0
	for i, s := range u.Startups {
		if i == 0 || periodsOff >= s.Delay {
			cost = s.Cost
		}
	}
	return cost
}

// A Startup is the cost of starting a unit that has been off for at least Delay periods.
type Startup struct {
	Delay int
	Cost  float64
}

// InitialState describes a unit just before the first period.
type InitialState struct {
	On bool
	// Output is taken as given by the ramp rule, even for a unit that is off.
	Output float64
	// Periods is how long the unit has been in this state. It decides the cost of a first start.
	Periods int
	// Hold is how many periods the unit must still stay in this state: eqs. (20) and (23).
	Hold int
}

// Commitment is an order about a unit's state in one period.
type Commitment int8

// The orders that a unit can be given.
const (
	Free Commitment = iota
	On
	Off
)

// A Curve is what a unit costs in a period when it is on: Base, plus the line through Points at its output.
// The first and last points are the output limits. It need not be convex. Eqs. (49)-(58).
type Curve struct {
	Base   float64 // usually the cost at minimum output, in which case the first point's value is 0
	Points []Point // at least one, by rising power
	// Exact, if set, is the convex cost that the points sample, Base left out.
	Exact *Quadratic
}

// Min returns the lowest output of a unit that is on.
func (c *Curve) Min() float64 { return c.Points[0].Power }

// Max returns the capacity.
func (c *Curve) Max() float64 { return c.Points[len(c.Points)-1].Power }

// A Point is a corner of a piecewise linear cost or benefit.
type Point struct{ Power, Value float64 }

// Interpolate returns the value at the given power of the line through the points, extended at both ends.
func Interpolate(points []Point, power float64) float64 {
	if len(points) == 1 {
		return points[0].Value
	}
	i := 1
	for i < len(points)-1 && points[i].Power < power {
		i++
	}
	a, b := points[i-1], points[i]
	return a.Value + (b.Value-a.Value)*(power-a.Power)/(b.Power-a.Power)
}

// A Quadratic is Constant + Linear·p + Square·p².
type Quadratic struct{ Constant, Linear, Square float64 }

// At returns the value at power p.
func (q Quadratic) At(p float64) float64 { return q.Constant + (q.Linear+q.Square*p)*p }

// A RampRule is a way of reading a unit's four ramp limits RU, RD, SU and SD. In what follows u is 1 when the unit is
// on, p is its output, hi and lo are the highest and lowest outputs that it could reach instead, and a prime marks the
// period before. Every rule has Min·u <= lo <= p <= hi <= Max·u, eqs. (15) and (16).
type RampRule int8

const (
	// RampECA is eqs. (17)-(19), whatever the size of the limits. Min and Max must not vary by period.
	//
	//	hi      <= p' + RU·u' + SU·(u − u') + Max·(1 − u)
	//	hi'     <= Max·u + SD·(u' − u)                         from the second period on
	//	p' − lo <= RD·u + SD·(u' − u) + Max·(1 − u')
	RampECA RampRule = iota

	// RampECAFromStart is RampECA with its second row in the first period too, where hi' is the initial output.
	RampECAFromStart

	// RampAboveMinimum is the rule of PGLib-UC. It acts on a = p − Min·u, which starts at 0 for a unit that is off.
	// Min and Max must not vary by period.
	//
	//	a + (hi − p) − a' <= RU
	//	a' − a + (p − lo) <= RD
	//	hi  <= SU   in a period of start
	//	hi' <= SD   in a period of stop, where the first period's hi' is the initial output
	RampAboveMinimum

	// RampWithReserve is the rule of UnitCommitment.jl, in which headroom also counts against ramping down.
	// In the first period, only for a unit that was on:
	//
	//	hi + Min·(1 − u) <= p' + RU,    p' − lo − Min·(1 − u) <= RD
	//
	// Later, if Min is as in the period before (to 1e-7), with a as above:
	//
	//	a + (hi − p) − a' <= RU,    a' + (hi' − p') − a + (p − lo) <= RD
	//
	// and otherwise:
	//
	//	hi − p' <= RU·u' + SU·start,    hi' − lo <= RD·u + SD·stop
	//
	// Always: hi <= SU in a period of start, and p' <= SD in a period of stop.
	RampWithReserve

	// RampWhileOn is the plainest rule, and that of Egret. Min and Max may vary by period.
	//
	//	hi − p' <= RU,    p' − lo <= RD    if the unit is on in both periods
	//	hi  <= SU   in a period of start
	//	hi' <= SD   in a period of stop, where the first period's hi' is the initial output
	RampWhileOn
)
