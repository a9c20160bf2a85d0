package corrective

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/eca-solver/eca/internal/highs"
	"github.com/eca-solver/eca/internal/milp"
)

// ErrInfeasible says that no dispatch exists, whatever is paid in penalties.
var ErrInfeasible = errors.New("no dispatch exists")

// A master is the growing program.
type master struct {
	*Problem
	solver    *highs.Solver
	solution  *highs.Solution
	states    []*state
	overloads []milp.Col // None until a row needs one
	// top and bottom bound each unit's output in all contingencies. They are nil until one is modelled.
	top, bottom []milp.Col
	rounds      int
}

// Solve returns the optimum, using at most the given number of threads. The answer does not depend on that number.
func Solve(ctx context.Context, p *Problem, threads int) (*Solution, error) {
	m := &master{Problem: p, overloads: slices.Repeat([]milp.Col{None}, len(p.OverloadPenalties))}
	for i := range p.States {
		m.states = append(m.states, &state{State: &p.States[i]})
	}
	var err error
	if m.solver, err = highs.New(p.Model, highs.Options{}); err != nil {
		return nil, err
	}
	defer m.solver.Close()
	m.admitBase()
	for {
		if err := m.converge(ctx); err != nil {
			return nil, err
		}
		failed, err := m.screen(ctx, threads)
		if err != nil {
			return nil, err
		}
		if len(failed) == 0 {
			return m.read()
		}
		for _, s := range failed {
			m.admit(s)
		}
	}
}

// converge solves until the modelled states lack neither a row nor a variable.
func (m *master) converge(ctx context.Context) error {
	for grown := true; grown; {
		m.solver.Extend()
		solution, err := m.solver.Solve(ctx)
		if err != nil {
			return err
		}
		m.rounds++
		switch solution.Status {
		case highs.Stopped:
			return context.Cause(ctx)
		case highs.Unbounded:
			return errors.New("the cost has no lower bound: look for a reserve price below minus its penalty")
		case highs.Infeasible:
			if !m.releaseAll() {
				return ErrInfeasible
			}
			continue
		}
		m.solution, grown = solution, false
		for _, s := range m.states {
			if s.modelled {
				grown = m.grow(s) || grown
			}
		}
	}
	return nil
}

// grow adds what the last solution shows a state to lack, and reports whether there was anything.
func (m *master) grow(s *state) bool {
	outputs, shed := m.operation(s)
	broken := m.breaches(s, s.Network.Flows(m.injection(outputs, shed)), s.has)
	prices := m.prices(s)
	shedders, movers := m.shedCandidates(s, prices), m.moveCandidates(s, prices)
	m.release(s, shedders, movers)
	m.addLimits(s, worst(broken, len(s.limits)))
	return len(broken)+len(shedders)+len(movers) > 0
}

// releaseAll gives the modelled states all their variables, as an infeasible program has no prices to choose them by.
// Shedding alone comes first, being far cheaper and nearly always enough.
func (m *master) releaseAll() (released bool) {
	for _, unitsToo := range []bool{false, true} {
		for _, s := range m.states {
			if !s.modelled {
				continue
			}
			var shedders, movers []int
			for d, load := range m.Loads {
				if load.Sheddable && s.shed[d] == None {
					shedders = append(shedders, d)
				}
			}
			for g := range m.Units {
				if unitsToo && s.anchored(g) {
					movers = append(movers, g)
				}
			}
			m.release(s, shedders, movers)
			released = released || len(shedders)+len(movers) > 0
		}
		if released {
			break
		}
	}
	return released
}

func (m *master) overload(i int) float64 {
	if i == Hard || m.overloads[i] == None || int(m.overloads[i]) >= len(m.solution.Values) {
		return 0
	}
	return m.solution.Values[m.overloads[i]]
}

func (m *master) read() (*Solution, error) {
	out := &Solution{Objective: m.solution.Objective, Values: m.solution.Values, Duals: m.solution.Duals, Rounds: m.rounds}
	for i := range m.overloads {
		out.Overloads = append(out.Overloads, m.overload(i))
	}
	for _, s := range m.states {
		op := Operation{Modelled: s.modelled, Outputs: s.redispatch}
		if s.modelled {
			op.Outputs, op.Shed = m.operation(s)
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
