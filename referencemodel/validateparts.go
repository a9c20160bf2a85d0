package referencemodel

import (
	"math"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// bendRounding is the share of its values by which a benefit may lie below a chord and still count as concave.
const bendRounding = 1e-9

func (v *validator) grid() {
	s := v.system
	for i := range s.Buses {
		b := &s.Buses[i]
		v.about("bus", b.Name, i)
		v.series("Load", b.Load, finite)
		v.slack("Shortage", b.Shortage)
		v.slack("Surplus", b.Surplus)
		v.number("ReferenceAngle", b.ReferenceAngle, finite)
	}
	for i := range s.Lines {
		l := &s.Lines[i]
		v.about("line", l.Name, i)
		v.reference("From", l.From, len(s.Buses))
		v.reference("To", l.To, len(s.Buses))
		v.number("Susceptance", l.Susceptance, finite)
		v.number("Shift", l.Shift, finite)
		v.series("Limit", l.Limit, limit)
		v.series("EmergencyLimit", l.EmergencyLimit, limit)
		v.slack("Overflow", l.Overflow)
		v.interval("AngleSpread", l.AngleSpread)
		v.lineServices(l)
	}
	for i, o := range s.Outages {
		v.about("outage", o.Name, i)
		v.reference("Line", o.Line, len(s.Lines))
	}
}

func (v *validator) units() {
	for i := range v.system.Units {
		u := &v.system.Units[i]
		v.about("unit", u.Name, i)
		v.reference("Bus", u.Bus, len(v.system.Buses))
		v.curves(u.Curves)
		v.number("RampUp", u.RampUp, notNegative)
		v.number("RampDown", u.RampDown, notNegative)
		v.number("StartupRamp", u.StartupRamp, notNegative)
		v.number("ShutdownRamp", u.ShutdownRamp, notNegative)
		v.time("MinUp", u.MinUp)
		v.time("MinDown", u.MinDown)
		v.startups(u.Startups)
		v.number("ShutdownCost", u.ShutdownCost, notNegative)
		v.number("Initial.Output", u.Initial.Output, finite)
		v.time("Initial.Periods", u.Initial.Periods)
		v.time("Initial.Hold", u.Initial.Hold)
		v.orders("Commitment", u.Commitment)
		v.unitServices(u)
	}
}

func (v *validator) curves(curves []Curve) {
	v.require(len(curves) > 0, "Curves is empty")
	v.length("Curves", len(curves))
	for t := range curves {
		c := &curves[t]
		if !v.number("Base", c.Base, finite) || !v.points("cost", c.Points) {
			return
		}
		if q := c.Exact; q != nil {
			v.number("Exact.Constant", q.Constant, finite)
			v.number("Exact.Linear", q.Linear, finite)
			v.number("Exact.Square", q.Square, notNegative)
		}
		if v.system.RampRule < RampWithReserve && (c.Min() != curves[0].Min() || c.Max() != curves[0].Max()) {
			v.fail("the output limits change in period %d, which only the rules RampWithReserve and RampWhileOn allow", t+1)
			return
		}
	}
}

func (v *validator) points(curve string, points []Point) bool {
	if len(points) == 0 || len(points) > textfile.MaxCostSegments+1 {
		v.fail("the %s curve has %d points, but must have from 1 to %d", curve, len(points), textfile.MaxCostSegments+1)
		return false
	}
	for i, p := range points {
		if !v.number("a point's Power", p.Power, finite) || !v.number("a point's Value", p.Value, finite) {
			return false
		}
		if i > 0 && !(p.Power > points[i-1].Power && finite.holds((p.Value-points[i-1].Value)/(p.Power-points[i-1].Power))) {
			v.fail("the powers of the %s curve must rise, but %g is followed by %g", curve, points[i-1].Power, p.Power)
			return false
		}
	}
	return true
}

func (v *validator) startups(startups []Startup) {
	for i, s := range startups {
		v.time("a start-up delay", s.Delay)
		v.number("a start-up cost", s.Cost, notNegative)
		if i > 0 && (s.Delay <= startups[i-1].Delay || s.Cost < startups[i-1].Cost) {
			v.fail("start-up delays must rise and their costs must not fall, but $%g after %d periods is followed by $%g after %d",
				startups[i-1].Cost, startups[i-1].Delay, s.Cost, s.Delay)
		}
	}
}

func (v *validator) resources() {
	s := v.system
	for i := range s.Renewables {
		r := &s.Renewables[i]
		v.about("renewable", r.Name, i)
		v.reference("Bus", r.Bus, len(s.Buses))
		v.bounds("Min", "Max", r.Min, r.Max, finite, finite)
		v.series("Cost", r.Cost, finite)
	}
	for i := range s.Loads {
		l := &s.Loads[i]
		v.about("flexible load", l.Name, i)
		v.reference("Bus", l.Bus, len(s.Buses))
		v.require(len(l.Benefits) > 0, "Benefits is empty")
		v.length("Benefits", len(l.Benefits))
		for _, points := range l.Benefits {
			if v.points("benefit", points) {
				v.concave(points)
			}
		}
	}
	for i := range s.Storage {
		v.about("storage", s.Storage[i].Name, i)
		v.storage(&s.Storage[i])
	}
}

func (v *validator) concave(points []Point) {
	for i := 1; i < len(points)-1; i++ {
		a, b, c := points[i-1], points[i], points[i+1]
		if Interpolate([]Point{a, c}, b.Power)-b.Value > bendRounding*(math.Abs(a.Value)+math.Abs(c.Value)) {
			v.fail("the benefit curve must be concave, but its slope rises at a demand of %g", b.Power)
			return
		}
	}
}

func (v *validator) storage(s *Storage) {
	v.reference("Bus", s.Bus, len(v.system.Buses))
	v.storageFlow("Charge", &s.Charge, notNegative)
	v.storageFlow("Discharge", &s.Discharge, positive) // its efficiency divides
	v.length("Exclusive", len(s.Exclusive))
	v.number("Hours", s.Hours, positive)
	v.series("Loss", s.Loss, fraction)
	v.number("InitialLevel", s.InitialLevel, finite)
	v.bounds("MinLevel", "MaxLevel", s.MinLevel, s.MaxLevel, finite, limit)
	v.interval("FinalLevel", s.FinalLevel)
	v.number("Capacity", s.Capacity, notNegative)
	v.offers(s.Offers, false)
}

func (v *validator) storageFlow(field string, f *StorageFlow, efficiency domain) {
	v.bounds(field+".Min", field+".Max", f.Min, f.Max, notNegative, notNegative)
	v.series(field+".Cost", f.Cost, finite)
	v.series(field+".Efficiency", f.Efficiency, efficiency)
	v.interval(field+".Ramp", f.Ramp)
	v.number(field+".Initial", f.Initial, finite)
}

func (v *validator) reserves() {
	s := v.system
	lastUnitUse, lastLoadUse := make([]int, len(s.Units)), make([]int, len(s.Loads))
	for i := range s.Reserves {
		r := &s.Reserves[i]
		v.about("reserve", r.Name, i)
		v.require(Available <= r.Measure && r.Measure <= HeadroomShare, "Measure is not a known measure")
		v.require(AtLeast <= r.Sense && r.Sense <= Exactly, "Sense is not a known sense")
		v.require(r.Measure != HeadroomShare || r.Sense == AtLeast, "the measure HeadroomShare needs the sense AtLeast")
		v.require(!r.BacksSwitching || r.Measure == Headroom && r.Sense == AtLeast, "BacksSwitching needs the measure Headroom and the sense AtLeast")
		v.members("Units", r.Units, lastUnitUse)
		v.members("Loads", r.Loads, lastLoadUse)
		v.number("LoadFactor", r.LoadFactor, finite)
		for _, share := range r.LoadShares {
			v.number("an entry of LoadShares", share, finite)
		}
		v.series("Requirement", r.Requirement, finite)
		v.slack("Slack", r.Slack)
	}
}

// members checks a reserve's list. lastUse holds, for each candidate, the number from 1 of the last reserve to list it.
func (v *validator) members(field string, members, lastUse []int) {
	for _, member := range members {
		if !v.reference("an entry of "+field, member, len(lastUse)) {
			return
		}
		if lastUse[member] == v.index+1 {
			v.fail("%s lists index %d twice", field, member)
		}
		lastUse[member] = v.index + 1
	}
}
