package search

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
)

// A neighbourhood is the best schedule with some of its choices open.
type neighbourhood struct {
	domain fleet.Domain
	modes  formulation.Modes
}

func (n *neighbourhood) include(schedule fleet.Schedule) {
	for g, counts := range schedule {
		for t, count := range counts {
			n.domain[g][t] = union(n.domain[g][t], fleet.Span{Min: count, Max: count})
		}
	}
}

// A shape tells how remote each choice is. The least remote ones are opened.
type shape func(v *survey, random *rand.Rand) func(g, t int) float64

var shapes = [batch]shape{disagreements, window, fewUnits, window}

// A survey is what is known about each choice, by group and period.
type survey struct {
	*state
	// doubt is how far the best schedule is from the latest relaxation.
	doubt [][]float64
	// rank orders the choices, from 0 to 1, by what a unit would lose on its own by leaving the best schedule there.
	rank [][]float64
}

type choice struct {
	group, period int
	remoteness    float64
}

func (s *state) choicesBy(remoteness func(g, t int) float64) []choice {
	var choices []choice
	for g, spans := range s.domain {
		for t, span := range spans {
			if !span.Fixed() || span.Min != s.best[g][t] {
				choices = append(choices, choice{g, t, remoteness(g, t)})
			}
		}
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(a.remoteness, b.remoteness) })
	return choices
}

func newSurvey(s *state) *survey {
	v := &survey{state: s}
	for g, counts := range s.best {
		v.doubt, v.rank = append(v.doubt, make([]float64, len(counts))), append(v.rank, make([]float64, len(counts)))
		for t, count := range counts {
			v.doubt[g][t] = min(1, math.Abs(float64(count)-s.point[g][t]))
		}
	}
	if s.margins == nil {
		return v
	}
	choices := s.choicesBy(func(g, t int) float64 {
		switch margin := s.margins[g][t]; s.best[g][t] {
		case 0:
			return margin.On
		case s.problem.Fleet.Groups[g].Size():
			return margin.Off
		}
		return 0
	})
	for i, c := range choices {
		v.rank[c.group][c.period] = float64(i) / float64(len(choices))
	}
	return v
}

func around(s *state, shape shape, size int, random *rand.Rand) neighbourhood {
	hood := neighbourhood{domain: s.best.Domain()}
	choices := s.choicesBy(shape(newSurvey(s), random))
	for _, c := range choices[:min(size, len(choices)/2)] {
		hood.domain[c.group][c.period] = union(hood.domain[c.group][c.period], s.domain[c.group][c.period])
	}
	// Of many modes, those of a stretch of periods are open.
	periods := s.problem.Fleet.Periods
	length := max(2, periods*size/max(2*size, 4*len(s.modes)))
	first := random.IntN(periods+length/2) - length/2
	hood.modes = s.modes.Outside(min(first, periods-length), max(first, 0)+length)
	return hood
}

// noise gives each group a number from 0 to 1.
func (v *survey) noise(random *rand.Rand) []float64 {
	noise := make([]float64, len(v.best))
	for g := range noise {
		noise[g] = random.Float64()
	}
	return noise
}

// disagreements opens the choices on which the relaxation and the schedule differ (Danna, Rothberg and Le Pape, 2005),
// and then those beside them.
func disagreements(v *survey, random *rand.Rand) func(g, t int) float64 {
	noise := v.noise(random)
	return func(g, t int) float64 {
		nearest := 4
		for k := max(0, t-3); k < min(t+4, len(v.doubt[g])); k++ {
			if v.doubt[g][k] > 1e-3 {
				nearest = min(nearest, max(k-t, t-k))
			}
		}
		return float64(nearest)*(0.5+noise[g]) + 8*v.rank[g][t]*min(1, float64(nearest))
	}
}

// window opens the close choices around a period, which is the likelier the more the schedule seems to waste there.
func window(v *survey, random *rand.Rand) func(g, t int) float64 {
	centre, total := 0, 0.0
	for t := range v.problem.Fleet.Periods {
		weight := 0.0
		for g := range v.best {
			weight += v.waste(g, t)
		}
		if total += weight; random.Float64()*total < weight {
			centre = t
		}
	}
	noise, reach := v.noise(random), 3+9*random.Float64()
	return func(g, t int) float64 {
		away := float64(t-centre) / reach
		return (0.02+v.rank[g][t]*(0.5+noise[g]))*(1+away*away*away*away) + 0.02*away*away
	}
}

// waste is what a group loses at the Lagrangian's prices by its state in a period, and a little more. Without margins
// it is the capacity in doubt.
func (v *survey) waste(g, t int) float64 {
	group := v.problem.Fleet.Groups[g]
	if v.margins == nil {
		return (0.002 + v.doubt[g][t]) * math.Abs(group.Envelopes[0].Periods[t].Ceiling)
	}
	gap, on, margin := v.cost-v.bound, v.best[g][t], v.margins[g][t]
	return 1e-5*gap + min(gap, float64(on)*min(margin.On, gap)+float64(group.Size()-on)*min(margin.Off, gap))
}

// fewUnits opens some groups for the whole horizon, mostly ones that are in doubt or close.
func fewUnits(v *survey, random *rand.Rand) func(g, t int) float64 {
	remoteness := v.noise(random)
	for g := range remoteness {
		remoteness[g] *= 0.02 + slices.Min(v.rank[g]) + 0.1*(1-slices.Max(v.doubt[g]))
	}
	return func(g, t int) float64 { return remoteness[g] * (0.2 + v.rank[g][t]) }
}
