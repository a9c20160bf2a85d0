package corrective

import (
	"context"
	"fmt"
	"slices"
)

// read returns the solution, with the least redispatch for each contingency.
func (m *master) read(ctx context.Context) (*Solution, error) {
	if err := m.rescueAll(ctx, m.contingencies(true)); err != nil {
		return nil, err
	}
	out := &Solution{Objective: m.solution.Objective, Values: m.solution.Values, Duals: m.solution.Duals}
	for i := range m.overloads {
		out.Overloads = append(out.Overloads, m.overload(i))
	}
	for _, s := range m.states {
		op := Operation{Modelled: s.modelled, Outputs: s.verdict.outputs}
		if s.modelled {
			var outputs []float64
			if outputs, op.Shed = m.operation(s); op.Outputs == nil {
				op.Outputs = outputs
			}
			op.Prices = m.prices(s)
			for _, limit := range s.limits {
				if price := -m.solution.Duals[limit.row]; price > priceTolerance {
					op.Binding = append(op.Binding, Binding{limit.element, price})
				}
			}
			slices.SortStableFunc(op.Binding, func(a, b Binding) int { return a.Element - b.Element })
		}
		injection := m.injection(op.Outputs, op.Shed)
		op.Flows = s.Network.Flows(injection)
		if err := m.verify(s, injection, op.Flows); err != nil {
			return nil, err
		}
		out.States = append(out.States, op)
	}
	return out, nil
}

// verify checks a state's balances and all its limits against a fresh power flow.
func (m *master) verify(s *state, injection, flows []float64) error {
	const tolerance = 1e-3 // MW; the solver drops factors below 1e-9, and a large grid has 1e5 MW
	worstError := 0.0
	for _, b := range m.breaches(s, flows, nil) {
		worstError = max(worstError, b.excess)
	}
	for _, surplus := range s.byIsland(injection) {
		worstError = max(worstError, surplus, -surplus)
	}
	if !(worstError <= tolerance) {
		return fmt.Errorf("the solver's dispatch breaks a limit or balance by %g MW: look for numbers of very different sizes in the data", worstError)
	}
	return nil
}
