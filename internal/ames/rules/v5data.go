package rules

import (
	"cmp"

	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/ames/v5"
)

// v5UnitDecimals is what AMES V5 prints of the table of units.
const v5UnitDecimals = 15

// data returns what AMES V5 writes for a solve whose periods lie in the given hours, less the reserve fractions. It
// notes the demand and supply in the problem.
func (v *v5Rules) data(p *problem, hourOf []int, periodMinutes int, states []state) *v5.Data {
	c := v.Case
	d := &v5.Data{
		Periods: len(hourOf), PeriodHours: float64(periodMinutes) / minutesPerHour,
		ShortagePenalty: c.ShortagePenalty, SurplusPenalty: c.SurplusPenalty,
	}
	net := zeros(len(c.Buses), d.Periods)
	inject := func(bus int, sign float64, hourly *[hours]float64) []float64 {
		series := make([]float64, d.Periods)
		for t, hour := range hourOf {
			series[t] = v.viaJava(hourly[hour], caseDecimals)
			net[bus][t] += sign * series[t]
		}
		return series
	}
	for _, lse := range c.LSEs {
		p.Demand = append(p.Demand, inject(lse.Bus, 1, &lse.Demand))
		if len(c.LSEs[0].Bids) > 0 { // those that bid come first
			d.Loads = append(d.Loads, v.load(&lse, hourOf))
		}
	}
	for _, generator := range c.NonDispatchable {
		p.Supply = append(p.Supply, inject(generator.Bus, -1, &generator.Output))
	}
	for b, load := range net {
		for t := range load {
			load[t] /= c.BaseS
		}
		d.Buses = append(d.Buses, v5.Bus{Name: busName(b), Load: load})
	}
	for _, line := range c.Lines {
		limit, reactance := v.perUnit(line)
		d.Lines = append(d.Lines, v5.Line{From: line.From, To: line.To, Limit: limit, Reactance: reactance})
	}
	for _, zone := range c.Zones {
		d.Zones = append(d.Zones, v5.Zone{Name: zone.Name, Buses: zone.Buses})
	}
	for g := range c.Generators {
		d.Units = append(d.Units, v.unit(&c.Generators[g], states[g], periodMinutes, d.Periods))
	}
	return d
}

func (v *v5Rules) load(lse *testcase.LSE, hourOf []int) v5.PriceSensitiveLoad {
	base := v.Case.BaseS
	load := v5.PriceSensitiveLoad{Name: lse.Name, Bus: lse.Bus, Bids: make([]v5.Bid, len(hourOf))}
	for t, hour := range hourOf {
		if hour < len(lse.Bids) {
			bid := lse.Bids[hour]
			load.Bids[t] = v5.Bid{D: bid.D, E: bid.E * base, F: bid.F * base * base, Max: bid.Max / base, Segments: bid.Segments}
		}
	}
	return load
}

func (v *v5Rules) unit(g *testcase.Generator, s state, periodMinutes, periods int) v5.Unit {
	base := v.Case.BaseS
	power := func(mw float64) float64 { return v.viaJava(mw/base, v5UnitDecimals) }
	ramp := func(perMinute float64) float64 { return power(perMinute * float64(periodMinutes)) }
	periodsOf := func(hours int) int { return hours * minutesPerHour / periodMinutes }
	u := v5.Unit{
		Name: g.Name, Bus: g.Bus,
		InitialOutput: power(min(s.output, g.Max)), InitialState: cmp.Or(s.minutes/periodMinutes, 1),
		Min: power(g.Min), Max: power(g.Max), MinUp: periodsOf(g.MinUp), MinDown: periodsOf(g.MinDown),
		RampUp: ramp(g.RampUp), RampDown: ramp(g.RampDown), StartupRamp: ramp(g.StartupRamp), ShutdownRamp: ramp(g.ShutdownRamp),
		ColdStartTime: periodsOf(g.ColdStartHours),
		ColdStartCost: g.ColdStartCost, HotStartCost: g.HotStartCost, ShutdownCost: g.ShutdownCost,
		A: g.NoLoad, B: g.Linear * base, C: g.Square * base * base, Segments: cmp.Or(v.options.Read.Pieces, g.Segments),
	}
	if s.minutes > 0 {
		u.HoldOn = min(max(u.MinUp-u.InitialState, 0), periods)
	} else if s.minutes < 0 {
		u.HoldOff = min(max(u.MinDown+u.InitialState, 0), periods)
	}
	return u
}
