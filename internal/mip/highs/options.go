package highs

import (
	"cmp"
	"fmt"
	"math"
)

// Options steer a solve. The zero value solves to optimality with the dual simplex method.
type Options struct {
	Relax      bool // treat integer variables as continuous
	Method     Method
	NoPresolve bool
	// TrustInfeasible skips the second try without presolve, for problems whose verdict nobody is told.
	TrustInfeasible bool
	// Devex spares the dual simplex method its exact edge weights, which cost a solve for each row whenever rows are added.
	Devex bool

	// Lenient allows rows to be broken by 1e-6 rather than 1e-7.
	Lenient bool

	// The rest is for branch and bound.

	AbsoluteGap float64
	RelativeGap float64
	// Nodes, if positive, stops the search after so many.
	Nodes int32
	// Cutoff, if set, discards solutions that cost more. A problem with no better one is then Infeasible.
	Cutoff *float64
	// Lean turns off HiGHS's slower heuristics, for callers that bring their own solutions.
	Lean bool
	// Watch is called now and then with the best cost (+Inf if there is none) and the bound. True stops the solve.
	Watch func(cost, bound float64) bool
}

// A Method is an algorithm for linear programs.
type Method int8

// The methods.
const (
	DualSimplex Method = iota
	PrimalSimplex
)

// Configure replaces the solver's options.
func (s *Solver) Configure(o Options) {
	if !s.usable() {
		return
	}
	s.options = o
	s.passIntegrality()
	s.setPresolve(!o.NoPresolve)
	if tolerance := "primal_feasibility_tolerance"; o.Lenient {
		s.setDouble(tolerance, 1e-6)
	} else {
		s.setDouble(tolerance, 1e-7)
	}
	if s.discrete {
		s.configureBranching(o)
		return
	}
	const dual, primal = 1, 4 // values of simplex_strategy
	strategy := int32(dual)
	if o.Method == PrimalSimplex {
		strategy = primal
	}
	s.setString("solver", "simplex")
	s.setInt("simplex_strategy", strategy)
	weights := int32(-1) // HiGHS chooses
	if o.Devex {
		weights = 1
	}
	s.setInt("simplex_dual_edge_weight_strategy", weights)
	s.setDouble("objective_bound", math.Inf(1))
}

func (s *Solver) configureBranching(o Options) {
	const leastGap = 1e-6 // HiGHS's own default for the absolute gap
	cutoff := math.Inf(1)
	if o.Cutoff != nil {
		cutoff = *o.Cutoff
	}
	s.setString("solver", "choose")
	s.setDouble("mip_abs_gap", max(o.AbsoluteGap, leastGap))
	s.setDouble("mip_rel_gap", o.RelativeGap)
	s.setDouble("objective_bound", cutoff)
	s.setInt("mip_max_nodes", cmp.Or(o.Nodes, math.MaxInt32))
	// Older libraries lack these options, and lose only speed by it.
	s.c.setBool(s.h, "mip_heuristic_run_feasibility_jump", 0)
	for _, heuristic := range []string{"rins", "rens", "root_reduced_cost"} {
		s.c.setBool(s.h, "mip_heuristic_run_"+heuristic, flag(!o.Lean))
	}
}

func (s *Solver) setPresolve(on bool) {
	if on {
		s.setString("presolve", "choose")
	} else {
		s.setString("presolve", "off")
	}
}

func flag(on bool) int32 {
	if on {
		return 1
	}
	return 0
}

func (s *Solver) setBool(name string, on bool)     { s.accepted(name, s.c.setBool(s.h, name, flag(on))) }
func (s *Solver) setInt(name string, v int32)      { s.accepted(name, s.c.setInt(s.h, name, v)) }
func (s *Solver) setDouble(name string, v float64) { s.accepted(name, s.c.setDouble(s.h, name, v)) }
func (s *Solver) setString(name, v string)         { s.accepted(name, s.c.setString(s.h, name, v)) }

func (s *Solver) accepted(option string, status int32) {
	if status == statusError && s.err == nil {
		s.err = fmt.Errorf("HiGHS %s refused the option %s; set ECA_HIGHS to HiGHS %s", s.c.version(), option, PinnedVersion)
	}
}
