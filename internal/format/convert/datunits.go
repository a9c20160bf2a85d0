package convert

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/format/refdat"
	"github.com/eca-solver/eca/internal/format/restate"
	rm "github.com/eca-solver/eca/referencemodel"
)

func (b *datBuilder) addUnits() {
	if i := slices.IndexFunc(b.system.Units, func(u rm.Unit) bool { return u.Curve(0).Exact != nil }); i >= 0 {
		b.data.Pieces = max(1, len(b.system.Units[i].Curve(0).Points)-1)
		b.notes.Note(b.system.ExactCosts, "", "the file cannot ask for exact quadratic costs: solve it with --costs exact")
	}
	names := restate.Names{}
	for i := range b.system.Units {
		source := &b.system.Units[i]
		unit := b.data.AddUnit(names.Unique(source.Name), b.busAt[source.Bus])
		b.setCost(unit, source)
		b.setRamps(unit, source)
		b.setTimes(unit, source)
		b.setStartups(unit, source)
	}
}

func (b *datBuilder) setCost(unit *refdat.Unit, source *rm.Unit) {
	curve, hours := source.Curve(0), b.data.PeriodHours
	b.losses.Note(slices.ContainsFunc(source.Curves, func(c rm.Curve) bool { return c.Base != curve.Base || !slices.Equal(c.Points, curve.Points) }),
		source.Name, "limits and costs that vary by period are those of the first period")
	b.losses.Note(curve.Min() < 0, source.Name, "output below 0 is cut off")
	points := restate.TotalCost(curve)
	unit.Min, unit.Max, unit.FuelCost = points[0].Power, points[len(points)-1].Power, 1
	switch q := curve.Exact; {
	case q != nil && (b.system.ExactCosts || len(points)-1 == b.data.Pieces):
		unit.A0, unit.A1, unit.A2 = (curve.Base+q.Constant)/hours, q.Linear/hours, q.Square/hours
	case len(points) == 1:
		unit.A0, unit.A1, unit.A2 = points[0].Value/hours, 0, 0
	default:
		for _, p := range points {
			unit.CostPoints = append(unit.CostPoints, rm.Point{Power: p.Power, Value: p.Value / hours})
		}
	}
}

func (b *datBuilder) setRamps(unit *refdat.Unit, source *rm.Unit) {
	up, down, start, stop := source.RampUp, source.RampDown, source.StartupRamp, source.ShutdownRamp
	if rule := b.system.RampRule; rule == rm.RampAboveMinimum || rule == rm.RampWithReserve {
		start, stop = min(start, unit.Min+up), min(stop, unit.Min+down) // under those rules the ramps hold then too
	}
	b.losses.Note(b.system.RampRule != rm.RampECA && min(up+unit.Min, down+unit.Min, start, stop) < unit.Max, source.Name,
		"ramp limits are copied, but the format applies them by a rule of its own, so the optimum can differ")
	hourly := func(limit float64) float64 { return min(limit, unit.Max) / b.data.PeriodHours }
	unit.RampUp, unit.RampDown, unit.StartupRamp, unit.ShutdownRamp = hourly(up), hourly(down), hourly(start), hourly(stop)
	if unit.InitialOutput = 0; source.Initial.On {
		unit.InitialOutput = min(max(source.Initial.Output, unit.Min), unit.Max)
	}
	b.losses.Note(math.Abs(unit.InitialOutput-source.Initial.Output) > 1e-9 && min(up, down, start, stop) < max(unit.Max, source.Initial.Output),
		source.Name, "initial outputs are moved within the units' limits")
}

// setTimes has no orders at its disposal, so a unit that must always be on, or off, is held by its minimum time.
func (b *datBuilder) setTimes(unit *refdat.Unit, source *rm.Unit) {
	hours, periods := b.data.PeriodHours, b.system.Periods
	inHours := func(periods int) float64 { return math.Floor(float64(periods)*hours + 1e-9) }
	unit.MinUp, unit.MinDown = inHours(source.MinUp), inHours(source.MinDown)
	spent := restate.InitialPeriods(source)
	unit.InitialState = float64(spent) * hours
	least, minimum, keep := source.MinUp, &unit.MinUp, rm.On
	if !source.Initial.On {
		least, minimum, keep = source.MinDown, &unit.MinDown, rm.Off
	}
	switch hold := min(periods, source.Initial.Hold); {
	case always(b.system, source, keep):
		*minimum = math.Ceil(float64(spent+periods) * hours)
	case !always(b.system, source, rm.Free):
		b.losses.Note(true, source.Name, "fixed commitments are left out, unless a unit keeps its initial state throughout")
	case hold != min(periods, max(0, least-spent)):
		b.losses.Note(true, source.Name, "how long a unit must keep its initial state follows from its minimum times instead")
	}
	if !source.Initial.On {
		unit.InitialState = -unit.InitialState
	}
}

func (b *datBuilder) setStartups(unit *refdat.Unit, source *rm.Unit) {
	startups := restate.Startups(source)
	coldest := startups[len(startups)-1]
	unit.HotStartCost, unit.ColdStartCost, unit.ColdStartHours, unit.ShutdownCost = startups[0].Cost, coldest.Cost, 0, source.ShutdownCost
	if len(startups) > 1 {
		unit.ColdStartHours = float64(coldest.Delay)
	}
	b.losses.Note(len(startups) > 2, source.Name, "starts between the hottest and the coldest cost as much as the hottest")
}
