package corrective

import (
	"context"
	"errors"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/eca-solver/eca/internal/highs"
	"github.com/eca-solver/eca/internal/milp"
)

// A span is a unit's output in the last solution, and the range that it can reach at no further penalty.
type span struct{ low, output, high float64 }

func (m *master) spans() []span {
	x := m.solution.Values
	spans := make([]span, len(m.Units))
	for g, u := range m.Units {
		output := u.Output.At(x)
		spans[g] = span{output, output, output}
		if !u.Fixed {
			reach := u.Reach + optional(u.ReachSlack).At(x)
			spans[g].low = min(output, max(output-reach, u.Min-x[u.MinSlack]))
			spans[g].high = max(output, min(output+reach, u.Max+x[u.MaxSlack]))
		}
	}
	return spans
}

// screen returns the contingencies outside the program that the last solution cannot survive.
func (m *master) screen(ctx context.Context, threads int) ([]*state, error) {
	spans := m.spans()
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(max(1, threads))
	for _, s := range m.states {
		if !s.modelled {
			group.Go(func() error { return m.survive(ctx, s, spans) })
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return slices.DeleteFunc(slices.Clone(m.states), func(s *state) bool { return s.modelled || s.redispatch != nil }), nil
}

// survive looks for the least redispatch that meets a contingency's limits with no shedding and no further penalty.
// It sets the state's redispatch if there is one, and its hints if not.
func (m *master) survive(ctx context.Context, s *state, spans []span) error {
	outputs := make([]float64, len(spans))
	for g, span := range spans {
		outputs[g] = span.output
	}
	injection := m.injection(outputs, nil)
	r := &rescue{master: m, state: s, spans: spans, flows: s.Network.Flows(injection), has: map[side]bool{}}
	surpluses, broken := s.byIsland(injection), m.breaches(s, r.flows, nil)
	s.redispatch, s.watched = nil, nil
	if len(broken) == 0 && max(slices.Max(surpluses), -slices.Min(surpluses)) <= flowTolerance {
		s.redispatch = outputs
		return context.Cause(ctx)
	}
	r.addRedispatch(surpluses)
	solver, err := highs.New(&r.model, highs.Options{NoPresolve: true})
	if err != nil {
		return err
	}
	defer solver.Close()
	for {
		r.addLimits(worst(broken, len(r.limits)))
		solver.Extend()
		solution, err := solver.Solve(ctx)
		switch {
		case err != nil:
			return err
		case solution.Status == highs.Stopped:
			return context.Cause(ctx)
		case solution.Status != highs.Optimal:
			return errors.New("the solver failed on a contingency: look for numbers of very different sizes in the data")
		}
		if r.fails(solution) {
			r.leaveHints(solution.Duals)
			return nil
		}
		for g, span := range spans {
			outputs[g] = span.output + solution.Values[up(g)] - solution.Values[down(g)]
		}
		if broken = m.breaches(s, s.Network.Flows(m.injection(outputs, nil)), r.has); len(broken) == 0 {
			s.redispatch = outputs
			return nil
		}
	}
}

// A rescue is the small program of one contingency. It minimises redispatch, after what is left unmet.
type rescue struct {
	master   *master
	state    *state
	spans    []span
	flows    []float64 // before any redispatch
	model    milp.Model
	balances []milp.Row
	limits   []limitRow
	has      map[side]bool
}

// unmetWeight is how many MW of redispatch are worth one of relief. A contingency that needs more is modelled, which
// costs time but not correctness.
const unmetWeight = 1e6

// The first variables of a rescue are each unit's move up and move down. The rest measure what is unmet.
func up(g int) milp.Col   { return milp.Col(2 * g) }
func down(g int) milp.Col { return milp.Col(2*g + 1) }

func (r *rescue) unmet() milp.Col { return r.model.Continuous(0, milp.Inf, unmetWeight) }

func (r *rescue) addRedispatch(surpluses []float64) {
	islandOf, _ := r.state.Network.Islands()
	members := make([][]int, len(surpluses))
	for g, span := range r.spans {
		r.model.Continuous(0, span.high-span.output, 1)
		r.model.Continuous(0, span.output-span.low, 1)
		island := islandOf[r.master.Units[g].Node]
		members[island] = append(members[island], g)
	}
	for island, surplus := range surpluses {
		row := r.model.Row().Add(1, r.unmet()).Add(-1, r.unmet())
		for _, g := range members[island] {
			row.Add(1, up(g)).Add(-1, down(g))
		}
		r.balances = append(r.balances, row.Equal(-surplus))
	}
}

func (r *rescue) addLimits(sides []side) {
	for _, side := range sides {
		factors := r.state.Network.Factors([]Weight{{side.element, side.sign}})
		row := r.model.Row().Add(-1, r.unmet())
		for g, span := range r.spans {
			factor := factors[r.master.Units[g].Node]
			if span.high > span.output {
				row.Add(factor, up(g))
			}
			if span.low < span.output {
				row.Add(-factor, down(g))
			}
		}
		limit := r.state.Limits(side.element)
		room := side.bound(limit) + r.master.overload(limit.Overload) - side.sign*r.flows[side.element]
		r.limits, r.has[side] = append(r.limits, limitRow{side, row.AtMost(room)}), true
	}
}

func (r *rescue) fails(solution *highs.Solution) bool {
	return slices.Max(solution.Values[up(len(r.spans)):]) > flowTolerance
}

// leaveHints tells the master where power is wanted, and which limits stand in the way.
func (r *rescue) leaveHints(duals []float64) {
	r.state.hints = r.state.nodalPrices(duals, r.balances, r.limits)
	for _, limit := range r.limits {
		if duals[limit.row] != 0 {
			r.state.watched = append(r.state.watched, limit.side)
		}
	}
}
