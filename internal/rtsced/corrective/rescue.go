package corrective

import (
	"context"
	"errors"
	"slices"

	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
)

// A verdict says whether a contingency can be survived at no more cost than the last solution has allowed for.
type verdict struct {
	outputs []float64 // after the least redispatch that survives; nil if none does

	unmet     float64   // by how many MW the best redispatch fails
	obstacles []side    // limits that cannot all be met
	relief    []float64 // by node: how much less would be unmet with one more MW there
	moved     []bool    // by unit
}

// A rescue is the small program of one contingency. It minimises redispatch, after what is left unmet.
type rescue struct {
	master *master
	state  *state
	spans  []span
	shed   []float64
	flows  []float64 // before any redispatch

	model    milp.Model
	balances []milp.Row
	limits   []limitRow
	has      map[side]bool
	// tolerances are those of the variables that measure what is unmet.
	tolerances []float64
}

// newRescue lets a modelled contingency keep the shedding and the excess redispatch that the solution pays for.
func (m *master) newRescue(s *state, spans []span) *rescue {
	r := &rescue{master: m, state: s, spans: spans, has: map[side]bool{}}
	if s.modelled {
		var outputs []float64
		outputs, r.shed = m.operation(s)
		r.spans = slices.Clone(spans)
		for g, mw := range outputs {
			r.spans[g].low, r.spans[g].high = min(spans[g].low, mw), max(spans[g].high, mw)
		}
	}
	return r
}

func (r *rescue) run(ctx context.Context) (verdict, error) {
	m, s := r.master, r.state
	outputs := make([]float64, len(r.spans))
	for g, span := range r.spans {
		outputs[g] = span.output
	}
	injection := m.injection(outputs, r.shed)
	r.flows = s.Network.Flows(injection)
	surpluses, broken := s.byIsland(injection), m.breaches(s, r.flows, nil)
	if len(broken) == 0 && max(slices.Max(surpluses), -slices.Min(surpluses)) <= flowTolerance {
		return verdict{outputs: outputs}, context.Cause(ctx)
	}
	r.addRedispatch(surpluses)
	solver, err := highs.New(&r.model, highs.Options{NoPresolve: true})
	if err != nil {
		return verdict{}, err
	}
	defer solver.Close()
	for {
		r.addLimits(worst(broken, len(r.limits)))
		solver.Extend()
		solution, err := solver.Solve(ctx)
		switch {
		case err != nil:
			return verdict{}, err
		case solution.Status == highs.Stopped:
			return verdict{}, context.Cause(ctx)
		case solution.Status != highs.Optimal:
			return verdict{}, errors.New("the solver failed on a contingency: look for numbers of very different sizes in the data")
		}
		if unmet := r.unmet(solution.Values); unmet > 0 {
			return r.failure(unmet, solution), nil
		}
		for g, span := range r.spans {
			outputs[g] = span.output + solution.Values[up(g)] - solution.Values[down(g)]
		}
		if broken = m.breaches(s, s.Network.Flows(m.injection(outputs, r.shed)), r.has); len(broken) == 0 {
			return verdict{outputs: outputs}, nil
		}
	}
}

// The first variables of a rescue are each unit's move up and move down. The rest measure what is unmet.
func up(g int) milp.Col   { return milp.Col(2 * g) }
func down(g int) milp.Col { return milp.Col(2*g + 1) }

// unmetWeight is how many MW of redispatch are worth one of relief. If more are needed the rescue fails, which costs time
// but not correctness.
const unmetWeight = 1e6

// addUnmet adds the slack of a row. The master meets its own rows only to the solver's accuracy, so those get more room.
func (r *rescue) addUnmet(inMaster bool) milp.Col {
	const masterAccuracy = 1e-4
	tolerance := flowTolerance
	if inMaster {
		tolerance = masterAccuracy
	}
	r.tolerances = append(r.tolerances, tolerance)
	return r.model.Continuous(0, milp.Inf, unmetWeight)
}

func (r *rescue) unmet(values []float64) (mw float64) {
	for i, x := range values[up(len(r.spans)):] {
		if x > r.tolerances[i] {
			mw += x
		}
	}
	return mw
}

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
		row := r.model.Row().Add(1, r.addUnmet(r.state.modelled)).Add(-1, r.addUnmet(r.state.modelled))
		for _, g := range members[island] {
			row.Add(1, up(g)).Add(-1, down(g))
		}
		r.balances = append(r.balances, row.Equal(-surplus))
	}
}

func (r *rescue) addLimits(sides []side) {
	for _, side := range sides {
		factors := r.state.Network.Factors([]Weight{{side.element, side.sign}})
		row := r.model.Row().Add(-1, r.addUnmet(r.state.has[side]))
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

func (r *rescue) failure(unmet float64, solution *highs.Solution) verdict {
	duals := solution.Duals
	v := verdict{unmet: unmet, relief: r.state.nodalPrices(duals, r.balances, r.limits)}
	for node := range v.relief {
		v.relief[node] /= unmetWeight
	}
	for g := range r.spans {
		v.moved = append(v.moved, solution.Values[up(g)]+solution.Values[down(g)] > flowTolerance)
	}
	for _, limit := range r.limits {
		if duals[limit.row] != 0 && !r.state.has[limit.side] {
			v.obstacles = append(v.obstacles, limit.side)
		}
	}
	return v
}
