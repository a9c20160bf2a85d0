// Package randomsystem makes seeded random problems for property tests. Every feature of a System turns up, each in some
// problems and not in others, so that the solver's paths for plain problems are reached too. Powers lie on a coarse grid,
// where limits tie and faults hide, and about one problem in five is infeasible.
package randomsystem

import (
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/eca-solver/eca/referencemodel"
)

// A Size gives the most of each thing that a problem may have. It has at least half as many. 0 counts as 1.
type Size struct {
	Periods, Units, Buses int
	// Scenarios applies to a third of the problems. The rest are deterministic.
	Scenarios int
	// Without leaves features out.
	Without Feature
	// Services adds products, limits, DC lines, planned outages, switching power and the rule RampWhileOn.
	Services bool
}

// Tiny returns a size at which every commitment can be tried.
func Tiny() Size { return Size{Periods: 4, Units: 2, Buses: 3, Scenarios: 2} }

// Small returns a size at which the literal model solves in a few hundredths of a second.
func Small() Size { return Size{Periods: 6, Units: 5, Buses: 4, Scenarios: 3} }

// WithServices returns the size with Services set.
func (s Size) WithServices() Size {
	s.Services = true
	return s
}

// A Feature is a set of things that a problem may have.
type Feature uint

// The features that can be left out.
const (
	NonConvexCosts Feature = 1 << iota
	Storage
	Renewables
	FlexibleLoads
	Reserves
	Weights
	Outages
	AngleLimits
	// HardLimits are balances, reserves and lines without a slack, and odd unit data: what makes problems infeasible.
	HardLimits
)

// Generate returns the valid problem that belongs to a seed and a size.
func Generate(seed uint64, size Size) []referencemodel.Scenario {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0xeca)), size: size}
	g.build()
	if size.Scenarios < 2 || !g.chance(1.0/3) {
		return referencemodel.Certain(g.system)
	}
	scenarios := make([]referencemodel.Scenario, g.between(2, size.Scenarios))
	total := 0.0
	for i := range scenarios {
		scenarios[i] = referencemodel.Scenario{Name: name("S", i), Probability: float64(g.between(1, 4)), System: g.variant()}
		total += scenarios[i].Probability
	}
	for i := range scenarios {
		scenarios[i].Probability /= total
	}
	return scenarios
}

type generator struct {
	*rand.Rand
	size     Size
	system   *referencemodel.System
	capacity float64   // of all units
	demand   []float64 // of all buses, by period
}

func (g *generator) build() {
	g.system = &referencemodel.System{
		Periods: g.count(g.size.Periods), PeriodHours: pick(g, 1, 1, 0.25, 0.5, 2), RampRule: referencemodel.RampRule(g.IntN(4)),
		Buses: make([]referencemodel.Bus, g.count(g.size.Buses)),
	}
	if g.chance(0.25) {
		g.system.Buses = g.system.Buses[:1]
	}
	g.units()
	g.buses()
	g.lines()
	g.resources()
	g.reserves()
	if g.has(Weights, 0.2) {
		weight := func() float64 { return pick[float64](g, 1, 1, 1, 0, 2) }
		g.system.CommitmentWeights, g.system.DispatchWeights = g.series(weight), g.series(weight)
	}
	if g.has(Weights, 0.05) { // as AMES V4's last hours
		g.system.CommitmentWeights = make(referencemodel.Series, g.system.Periods)
		for t := range (g.system.Periods + 1) / 2 {
			g.system.CommitmentWeights[t] = 1
		}
		g.system.DispatchWeights = slices.Clone(g.system.CommitmentWeights)
	}
	if g.size.Services {
		g.services()
	}
}

// variant returns the system with other loads and renewables, and now and then other costs, ramps, orders and lines.
func (g *generator) variant() *referencemodel.System {
	s := Clone(g.system)
	for i := range s.Buses {
		for t := range s.Buses[i].Load {
			s.Buses[i].Load[t] += g.steps(-5, 5, 1)
		}
	}
	for i := range s.Renewables {
		for t := range s.Renewables[i].Max {
			s.Renewables[i].Max[t] += g.steps(0, 10, 1)
		}
	}
	if g.chance(0.3) {
		u := &s.Units[g.IntN(len(s.Units))]
		switch g.IntN(5) {
		case 0:
			u.Curves = []referencemodel.Curve{g.curve(u.Curves[0].Min(), u.Curves[0].Max()+10)}
		case 1:
			u.RampUp, u.ShutdownRamp = u.RampUp+5, u.ShutdownRamp+5
		case 2:
			u.ShutdownCost += 40
			for i := range u.Startups {
				u.Startups[i].Cost *= 2
			}
		case 3:
			u.Commitment = g.orders(u)
		default:
			for i := range s.Lines {
				s.Lines[i].Susceptance *= pick(g, 1, 0.5)
			}
		}
	}
	return s
}

func (g *generator) chance(p float64) bool         { return g.Float64() < p }
func (g *generator) has(f Feature, p float64) bool { return g.chance(p) && g.size.Without&f == 0 }
func (g *generator) between(low, high int) int     { return low + g.IntN(high-low+1) }
func (g *generator) count(most int) int            { return g.between(max(1, (most+1)/2), max(1, most)) }
func (g *generator) bus() int                      { return g.IntN(len(g.system.Buses)) }

// steps returns a multiple of step from low to about high.
func (g *generator) steps(low, high, step float64) float64 {
	return low + step*float64(g.IntN(int(max(0, high-low)/step)+1))
}

// series returns one value for all periods, or one for each.
func (g *generator) series(value func() float64) referencemodel.Series {
	s := make(referencemodel.Series, pick(g, 1, g.system.Periods))
	for t := range s {
		s[t] = value()
	}
	return s
}

func (g *generator) stepSeries(low, high, step float64) referencemodel.Series {
	return g.series(func() float64 { return g.steps(low, high, step) })
}

// slack returns a hard constraint with the given chance. Penalties range from free, by way of cheaper than some units,
// to AMES's million.
func (g *generator) slack(hard float64) referencemodel.Slack {
	if g.has(HardLimits, hard) {
		return referencemodel.Slack{}
	}
	penalty := pick[float64](g, 0, 25, 100, 100, 300, 300, 1000, 1000, 1000, 1e4, 1e6)
	s := referencemodel.Slack{Penalty: g.series(func() float64 { return penalty * pick(g, 1, 1, 1.5) })}
	if g.has(HardLimits, 0.1) {
		s.Limit = g.stepSeries(0, 60, 10)
	}
	return s
}

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func name(prefix string, i int) string { return prefix + strconv.Itoa(i+1) }
