package randomsystem

import (
	"math"

	"github.com/eca-solver/eca/referencemodel"
)

// buses shares a demand that wanders between a sixth and most of the capacity.
func (g *generator) buses() {
	s := g.system
	shares, total := make([]float64, len(s.Buses)), 0.0
	for i := range shares {
		shares[i] = pick[float64](g, 1, 2, 3, float64(min(1, len(shares)-1-i)))
		total += shares[i]
	}
	shortage, surplus := g.slack(0.2), g.slack(0.2)
	for i := range s.Buses {
		s.Buses[i] = referencemodel.Bus{Name: name("B", i), Shortage: clone(shortage), Surplus: clone(surplus)}
		if g.chance(0.1) {
			s.Buses[i].Shortage, s.Buses[i].Surplus = g.slack(0.4), g.slack(0.4)
		}
	}
	level, swing := g.steps(0.3, 0.6, 0.05), pick(g, 0.1, 0.2, 0.4)
	g.demand = make([]float64, s.Periods)
	for t := range g.demand {
		for i := range s.Buses {
			load := math.Round(level * g.capacity * shares[i] / max(1, total))
			if g.chance(0.01) {
				load = -5
			}
			s.Buses[i].Load = append(s.Buses[i].Load, load)
			g.demand[t] += load
		}
		level = min(0.85, max(0.15, level+swing*(2*g.Float64()-1)))
	}
}

// lines joins the buses by a tree, some of whose links may be missing or carry nothing, and adds loops.
func (g *generator) lines() {
	s := g.system
	buses := len(s.Buses)
	if buses == 1 {
		s.Buses[0].Reference = g.chance(0.5)
		return
	}
	overflow, odd := g.slack(0.6), pick(g, 0, 0, 0.2)
	for to := 1; to < buses; to++ {
		if !g.chance(odd) {
			g.line(g.IntN(to), to, overflow, odd)
		}
	}
	for range g.between(0, buses) {
		from := g.bus()
		g.line(from, (from+g.between(1, buses-1))%buses, overflow, odd)
	}
	if g.chance(0.8) {
		reference := &s.Buses[g.bus()]
		reference.Reference, reference.ReferenceAngle = true, pick(g, 0, 0, 0, 0.02)
	}
	if g.has(AngleLimits, 0.3) {
		s.AngleLimit = pick(g, math.Pi, 0.1, 0.05)
	}
	if g.has(Outages, 0.45) {
		all := g.chance(0.5)
		for i := range s.Lines {
			if all || g.chance(0.5) {
				s.Outages = append(s.Outages, referencemodel.Outage{Name: name("C", i), Line: i})
			}
		}
	}
}

func (g *generator) line(from, to int, overflow referencemodel.Slack, odd float64) {
	l := referencemodel.Line{
		Name: name("L", len(g.system.Lines)), From: from, To: to, Susceptance: g.steps(200, 1000, 100), Overflow: clone(overflow),
	}
	if g.chance(0.5) {
		l.From, l.To = to, from
	}
	typical := max(10, math.Round(g.capacity/float64(len(g.system.Buses))/2))
	if g.chance(0.7) {
		l.Limit = g.stepSeries(math.Round(typical/2), 2*typical, 1)
	}
	if g.chance(0.7) {
		l.EmergencyLimit = g.stepSeries(math.Round(typical/2), 3*typical, 1)
	}
	if len(l.Limit) > 0 && g.chance(0.1) {
		l.Limit[g.IntN(len(l.Limit))] = math.Inf(1)
	}
	if g.chance(odd) {
		l.Shift = pick(g, -0.02, 0.01, 0.03)
	}
	if g.chance(odd) {
		// The negative value is small and has no round ratio to the others, so that reactances cannot cancel.
		l.Susceptance = pick(g, 0, -10*math.Pi)
	}
	l.Controllable = g.chance(odd)
	if g.has(AngleLimits, 0.08) {
		l.AngleSpread = &referencemodel.Range{Min: pick(g, math.Inf(-1), -0.03, -0.06), Max: pick(g, math.Inf(1), 0.03, 0.06)}
	}
	g.system.Lines = append(g.system.Lines, l)
}
