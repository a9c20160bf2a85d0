package ucjl

import (
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/format/restate"
	rm "github.com/eca-solver/eca/referencemodel"
)

func (w *writer) addGenerators() {
	eligibility := w.addReserves()
	names := restate.Names{}
	for g := range w.system.Units {
		u := &w.system.Units[g]
		thermal := w.thermal(u)
		thermal.Reserves = eligibility[g]
		w.file.Generators.Add(names.Unique(u.Name), generatorJSON{Bus: w.buses[u.Bus], Type: "Thermal", thermalJSON: thermal})
	}
	for _, r := range w.system.Renewables {
		profiled := &profiledJSON{Min: w.numbers(r.Min.At), Max: w.numbers(r.Max.At), Cost: w.numbers(r.Cost.At)}
		w.file.Generators.Add(names.Unique(r.Name), generatorJSON{Bus: w.buses[r.Bus], Type: "Profiled", profiledJSON: profiled})
	}
}

// addReserves returns the names of the reserves that each unit may provide.
func (w *writer) addReserves() [][]string {
	names, eligibility := restate.Names{}, make([][]string, len(w.system.Units))
	for _, r := range restate.Spinning(w.system, &w.losses) {
		entry := reserveJSON{Type: "spinning", Amount: numbers(r.Requirement)}
		if r.Slack.Allowed() {
			entry.Penalty = new(slices.Max(r.Slack.Penalty))
			w.losses.Note(len(r.Slack.Limit) > 0 || slices.Min(r.Slack.Penalty) < *entry.Penalty, r.Name,
				"a reserve shortfall is unlimited, and has its highest penalty in all periods")
		}
		name := names.Unique(r.Name)
		w.file.Reserves.Add(name, entry)
		for _, g := range r.Units {
			eligibility[g] = append(eligibility[g], name)
		}
	}
	return eligibility
}

func (w *writer) thermal(u *rm.Unit) *thermalJSON {
	unit := &thermalJSON{
		MinUp: w.hours(max(1, u.MinUp)), MinDown: w.hours(max(1, u.MinDown)),
		RampUp: u.RampUp, RampDown: u.RampDown, StartupRamp: u.StartupRamp, ShutdownRamp: u.ShutdownRamp,
		InitialStatus: w.hours(restate.InitialPeriods(u)), InitialPower: restate.InitialOutput(u),
	}
	if !u.Initial.On {
		unit.InitialStatus = -unit.InitialStatus
	}
	w.losses.NoteCurves(u)
	w.losses.Note(slices.ContainsFunc(u.Curves, func(c rm.Curve) bool { return u.StartupRamp < c.Min() }), u.Name,
		"start-up limits below minimum output will be raised to it")
	unit.Powers, unit.Costs = curveColumns(u.Curves)
	for _, startup := range restate.Startups(u) {
		unit.StartupDelays = append(unit.StartupDelays, w.hours(startup.Delay))
		unit.StartupCosts = append(unit.StartupCosts, startup.Cost)
	}
	orders := restate.OverPeriods(w.system, u.Committed)
	if slices.Min(orders) == slices.Max(orders) && orders[0] != rm.Off {
		unit.MustRun = orders[0] == rm.On
		return unit
	}
	unit.Commitment = make([]*bool, len(orders))
	for t, order := range orders {
		if order != rm.Free {
			unit.Commitment[t] = new(order == rm.On)
		}
	}
	return unit
}

// curveColumns lists each point over the periods. All periods need as many points, so a shorter curve has its last
// segment split.
func curveColumns(curves []rm.Curve) (powers, costs []numbers) {
	rows, count := make([][]rm.Point, len(curves)), 0
	for t := range curves {
		rows[t] = restate.TotalCost(&curves[t])
		count = max(count, len(rows[t]))
	}
	powers, costs = make([]numbers, count), make([]numbers, count)
	for _, points := range rows {
		for k, p := range subdivide(points, count) {
			powers[k], costs[k] = append(powers[k], p.Power), append(costs[k], p.Value)
		}
	}
	return powers, costs
}

// subdivide splits the last segment evenly, so that there are count points.
func subdivide(points []rm.Point, count int) []rm.Point {
	last := len(points) - 1
	from, to, pieces := points[max(0, last-1)], points[last], count-last
	points = points[:last]
	for k := 1; k < pieces; k++ {
		share := float64(k) / float64(pieces)
		points = append(points, rm.Point{Power: from.Power + share*(to.Power-from.Power), Value: from.Value + share*(to.Value-from.Value)})
	}
	return append(points, to)
}

// addLoads writes one load for each segment of a benefit. As the benefit is concave, they fill in order.
func (w *writer) addLoads() {
	names := restate.Names{}
	for _, load := range w.system.Loads {
		segments, fixedPart := 1, false
		for _, benefit := range load.Benefits {
			segments, fixedPart = max(segments, len(benefit)-1), fixedPart || benefit[0] != rm.Point{}
		}
		w.losses.Note(fixedPart, load.Name, "the least demand of a price-sensitive load becomes fixed load, and its benefit is left out")
		for k := 1; k <= segments; k++ {
			entry := loadJSON{Bus: w.buses[load.Bus], Demand: make(numbers, len(load.Benefits)), Revenue: make(numbers, len(load.Benefits))}
			for t, benefit := range load.Benefits {
				if k < len(benefit) && benefit[k].Power > benefit[k-1].Power {
					entry.Demand[t] = benefit[k].Power - benefit[k-1].Power
					entry.Revenue[t] = (benefit[k].Value - benefit[k-1].Value) / entry.Demand[t]
				}
			}
			name := load.Name
			if segments > 1 {
				name = fmt.Sprintf("%s-%d", name, k)
			}
			w.file.Loads.Add(names.Unique(name), entry)
		}
	}
}

func (w *writer) addStorage() {
	names := restate.Names{}
	for _, s := range w.system.Storage {
		w.losses.Note(s.Charge.Ramp != nil || s.Discharge.Ramp != nil, s.Name, "ramp limits of storage are left out")
		w.losses.Note(math.Abs(s.Hours-w.hours(1)) > 1e-9, s.Name, "the level of storage moves by the file's time step instead")
		efficiency := func(flow rm.StorageFlow) numbers {
			return w.numbers(func(t int) float64 { return flow.Efficiency.Or(t, 1) })
		}
		entry := storageJSON{
			Bus: w.buses[s.Bus], InitialLevel: s.InitialLevel, Loss: w.numbers(s.Loss.At),
			MinLevel: w.numbers(s.MinLevel.At), MaxLevel: w.numbers(s.MaxLevel.At),
			Simultaneous: restate.OverPeriods(w.system, func(t int) bool { return !s.ExclusiveAt(t) }),
			MinCharge:    w.numbers(s.Charge.Min.At), MaxCharge: w.numbers(s.Charge.Max.At),
			MinDischarge: w.numbers(s.Discharge.Min.At), MaxDischarge: w.numbers(s.Discharge.Max.At),
			ChargeCost: w.numbers(s.Charge.Cost.At), DischargeCost: w.numbers(s.Discharge.Cost.At),
			ChargeEfficiency: efficiency(s.Charge), DischargeEfficiency: efficiency(s.Discharge),
		}
		if last := w.system.Periods - 1; s.FinalLevel != nil {
			entry.FinalMin, entry.FinalMax = new(max(s.FinalLevel.Min, s.MinLevel.At(last))), new(min(s.FinalLevel.Max, s.MaxLevel.At(last)))
		}
		w.file.Storage.Add(names.Unique(s.Name), entry)
	}
}
