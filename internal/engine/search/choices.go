package search

import (
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/selfschedule"
)

// within returns the counts that lose at most limit against a group's own best schedule.
func within(span fleet.Span, margin selfschedule.Margin, limit float64) fleet.Span {
	if margin.On > limit {
		span.Max = span.Min
	} else if margin.Off > limit {
		span.Min = span.Max
	}
	return span
}

func union(a, b fleet.Span) fleet.Span {
	return fleet.Span{Min: min(a.Min, b.Min), Max: max(a.Max, b.Max)}
}

// firstCore opens what the price ascent used, and the given share of the choices with the least margins.
func firstCore(s *state, share float64) fleet.Domain {
	if s.usage == nil || share >= 1 {
		return s.domain.Clone()
	}
	var closeness []float64
	for g, spans := range s.domain {
		for t, span := range spans {
			if !span.Fixed() {
				closeness = append(closeness, max(s.margins[g][t].On, s.margins[g][t].Off))
			}
		}
	}
	slices.Sort(closeness)
	core := s.domain.Clone()
	if len(closeness) == 0 {
		return core
	}
	limit := closeness[int(share*float64(len(closeness)))]
	for g := range core {
		for t, span := range core[g] {
			core[g][t] = within(span, s.margins[g][t], limit)
			if s.usage.On[g][t] > 0 {
				core[g][t].Max = span.Max
			}
			if s.usage.On[g][t] < s.usage.Rounds {
				core[g][t].Min = span.Min
			}
		}
	}
	return core
}
