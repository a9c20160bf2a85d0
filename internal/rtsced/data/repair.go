package data

import (
	"math"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// Repairs are the optional repairs, which configure.txt asks for.
type Repairs struct {
	MinimumToCurve bool // handle_CostCurveSegment_Pgmin
	NoNegatives    bool // isPositivePgPmaxPminNeeded
}

// LeastReactance stands in for a reactance of 0.
const LeastReactance = 1e-5

// Repair makes the changes that RT-SCED makes before it solves, in its order, and warns of each. It returns the factor
// by which it has scaled the loads.
func (c *Case) Repair(repairs Repairs, w *Warnings) (loadFactor float64, err error) {
	for i := range c.Segments {
		if s := &c.Segments[i]; s.Breadth < 0 {
			w.Warnf(s.Pos, "cost segment %d has a breadth of %g MW; using 0", s.Index, s.Breadth)
			s.Breadth = 0
		}
	}
	for g, segments := range c.SegmentsByUnit() {
		u := &c.Units[g]
		u.Idle = u.Initial <= 0
		if repairs.MinimumToCurve && len(segments) > 0 {
			c.lowerMinimum(u, segments, w)
		}
		u.repairOutput(w)
		u.raiseToZero(w, named{"energyRamp", &u.EnergyRamp}, named{"spinRamp", &u.SpinRamp},
			named{"regOfferMW", &u.Regulation.MW}, named{"spinOfferMW", &u.Spinning.MW},
			named{"coldNotificationTime", &u.NotificationHours}, named{"coldStartupTime", &u.StartupHours})
		if repairs.NoNegatives {
			u.RaiseNegativeOutputs(w)
		}
	}
	for i := range c.Branches {
		if b := &c.Branches[i]; b.InService && b.X == 0 {
			w.Warnf(b.Pos, "branch %d has no reactance; using %g", b.Index, LeastReactance)
			b.X = LeastReactance
		}
	}
	return c.scaleLoads(w)
}

func (c *Case) lowerMinimum(u *Unit, segments []int, w *Warnings) {
	end := 0.0
	for _, i := range segments {
		end += c.Segments[i].Breadth
	}
	if u.Min > end {
		w.Warnf(u.Pos, "generator %d has pgMin %g, beyond the end of its cost curve; using %s", u.Index, u.Min, textfile.FormatNumber(end))
		u.Min = end
	}
}

func (u *Unit) repairOutput(w *Warnings) {
	switch {
	case !u.On:
		u.Initial = 0
	case u.Max < u.Min:
		mean := (u.Min + u.Max) / 2
		w.Warnf(u.Pos, "generator %d has pgMax %g below pgMin %g; using %g for both and for pgInit", u.Index, u.Max, u.Min, mean)
		u.Initial, u.Min, u.Max = mean, mean, mean
	case u.Initial < u.Min:
		w.Warnf(u.Pos, "generator %d has pgInit %g, below its pgMin; using %g", u.Index, u.Initial, u.Min)
		u.Initial = u.Min
	case u.Initial > u.Max:
		w.Warnf(u.Pos, "generator %d has pgInit %g, above its pgMax; using %g", u.Index, u.Initial, u.Max)
		u.Initial = u.Max
	}
}

// RaiseNegativeOutputs raises a negative initial output or limit to 0.
func (u *Unit) RaiseNegativeOutputs(w *Warnings) {
	u.raiseToZero(w, named{"pgMax", &u.Max}, named{"pgMin", &u.Min}, named{"pgInit", &u.Initial})
}

type named struct {
	name  string
	value *float64
}

func (u *Unit) raiseToZero(w *Warnings, values ...named) {
	for _, v := range values {
		if *v.value < 0 {
			w.Warnf(u.Pos, "generator %d has a negative %s, %g; using 0", u.Index, v.name, *v.value)
			*v.value = 0
		}
	}
}

// scaleLoads makes the demand equal the initial generation, which is RT-SCED's allowance for losses.
func (c *Case) scaleLoads(w *Warnings) (float64, error) {
	const rounding = 1e-9
	generation, demand := 0.0, c.Demand()
	for i := range c.Units {
		generation += c.Units[i].Initial
	}
	place := c.Loads[0].Pos
	if demand <= 0 || generation < 0 {
		return 0, textfile.Errorf(place, "the loads in service total %s MW and the initial generation %s MW, so the one cannot "+
			"be scaled to the other; check Load_pd and Gen_pgInit", textfile.FormatNumber(demand), textfile.FormatNumber(generation))
	}
	factor := generation / demand
	if math.Abs(factor-1) > rounding {
		w.Warnf(place, "every load is multiplied by %.7g, from %s MW in all to the initial generation of %s MW",
			factor, textfile.FormatNumber(demand), textfile.FormatNumber(generation))
	}
	for i := range c.Loads {
		c.Loads[i].MW *= factor
	}
	return factor, nil
}
