package refdat

import (
	"math"

	"github.com/eca-solver/eca/datparser"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// loadPrescient reads what only the Prescient dialect has, and applies the defaults that Egret derives.
func (l *loader) loadPrescient() {
	l.Stages, l.Zones, l.Pieces = nil, nil, defaultPieces
	for _, id := range []string{"ZonalReserveRequirement", "GeneratorForcedOutage", "EndPointSocStorage", "NumGeneratorCostCurvePieces"} {
		if l.origin.has(id) {
			l.report.Warnf(l.origin.pos(id), "%s has no effect: Egret does not use it from such a file", id)
		}
	}
	l.integer("InitialTime", 1, 1, 1)
	l.loadPeriodLength()
	l.each("MustRun", byUnit, func(g int, value datparser.Value) { l.Units[g].MustRun = l.boolean("MustRun", value) })
	lags, costs := l.lists("StartupLags"), l.lists("StartupCosts")
	for g := range l.Units {
		u := &l.Units[g]
		if math.IsNaN(u.StartupRamp) {
			u.StartupRamp = u.Min + u.RampUp/2
		}
		if math.IsNaN(u.ShutdownRamp) {
			u.ShutdownRamp = u.Min + u.RampDown/2
		}
		if lags[g] == nil {
			lags[g] = []float64{u.MinDown}
		}
		if costs[g] == nil {
			costs[g] = []float64{0}
		}
		for _, p := range l.pair(g, "StartupLags", "StartupCosts", lags[g], costs[g]) {
			u.Startups = append(u.Startups, Startup{Hours: p.Power, Cost: p.Value})
		}
	}
	if value, ok := l.origin.params["ReserveFactor"].Get(); ok {
		if factor := l.float("ReserveFactor", value); factor > 0 {
			l.ReserveFactor, l.Reserve = factor, l.totalDemand()
			for t := range l.Reserve {
				l.Reserve[t] *= factor
			}
		}
	}
}

func (l *loader) loadPeriodLength() {
	if l.PeriodHours != 1 {
		l.report.Errorf(l.origin.pos("TimePeriodLength"), "TimePeriodLength must be 1 in Prescient's files; give TimePeriodLengthMinutes")
	}
	minutes := l.integer("TimePeriodLengthMinutes", 60, 1, math.MaxInt32)
	l.PeriodHours = float64(minutes) / 60
	value, ok := l.origin.params["TimePeriodLengthHours"].Get()
	if !ok {
		return
	}
	switch inMinutes := math.Round(60 * l.float("TimePeriodLengthHours", value)); {
	case inMinutes == 60:
	case minutes != 60 && inMinutes != float64(minutes):
		l.report.Errorf(value.Pos(), "TimePeriodLengthHours is %s, but TimePeriodLengthMinutes is %d", value.Text(), minutes)
	default:
		l.PeriodHours = inMinutes / 60
	}
}

// loadZonalDemand shares DemandPerZone among the buses by LoadCoefficient. Egret allows just one zone.
func (l *loader) loadZonalDemand() {
	p := l.origin.params["DemandPerZone"]
	if p == nil {
		return
	}
	shares, sum := make([]float64, len(l.Buses)), 0.0
	l.each("LoadCoefficient", byBus, func(b int, value datparser.Value) { shares[b] = l.float("LoadCoefficient", value) })
	for b, share := range shares {
		sum += share
		l.Buses[b].Demand = make([]float64, l.Periods)
	}
	if sum <= 0 || p.Default != nil {
		l.report.Errorf(p.Pos, "DemandPerZone needs a value for each period, and buses with a positive LoadCoefficient")
		return
	}
	for _, entry := range p.Entries {
		if zone := entry.Key[0]; zone.String() != p.Entries[0].Key[0].String() {
			l.report.Errorf(zone.Pos(), "DemandPerZone names a second zone, %s; give Demand by bus instead", textfile.Quote(zone.String()))
			return
		}
		if t, ok := l.period("DemandPerZone", entry.Key[1]); ok {
			demand := l.float("DemandPerZone", entry.Value)
			for b, share := range shares {
				l.Buses[b].Demand[t] = demand * share / sum
			}
		}
	}
}
