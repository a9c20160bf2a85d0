package corrective

import (
	"context"
	"errors"
	"slices"

	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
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
	standIns    []milp.Col
	threads     int
}

// Solve returns the optimum, using at most the given number of threads. The answer does not depend on that number.
func Solve(ctx context.Context, p *Problem, threads int) (*Solution, error) {
	m := &master{Problem: p, threads: threads, overloads: slices.Repeat([]milp.Col{None}, len(p.OverloadPenalties))}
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
		failed, err := m.screen(ctx)
		if err == nil && len(failed) > 0 && m.top == nil {
			err = m.addRanges(ctx)
		}
		if err != nil {
			return nil, err
		}
		if len(failed) == 0 {
			return m.read(ctx)
		}
		for _, s := range failed {
			m.admit(s)
		}
	}
}

// converge solves until the modelled states lack neither a row nor a variable.
func (m *master) converge(ctx context.Context) error {
	for {
		m.solver.Extend()
		solution, err := m.solver.Solve(ctx)
		if err != nil {
			return err
		}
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
		m.solution = solution
		if grown, err := m.grow(ctx); err != nil || !grown && !m.dropStandIns() {
			return err
		}
	}
}

// grow adds what the last solution shows the modelled states to lack, and reports whether there was anything. Rows and
// variables come in separate rounds: the basis then stays feasible for the dual or for the primal simplex method.
func (m *master) grow(ctx context.Context) (grown bool, err error) {
	if grown, err = m.addMissingLimits(ctx); grown || err != nil {
		m.use(highs.DualSimplex)
		return grown, err
	}
	for _, s := range m.states {
		if s.modelled {
			prices := m.prices(s)
			shedders, movers := m.shedCandidates(s, prices), m.moveCandidates(s, prices)
			m.release(s, shedders, movers)
			grown = grown || len(shedders)+len(movers) > 0
		}
	}
	if m.use(highs.DualSimplex); grown {
		m.use(highs.PrimalSimplex)
	}
	return grown, nil
}

func (m *master) use(method highs.Method) {
	m.solver.Configure(highs.Options{Method: method, Devex: true})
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
