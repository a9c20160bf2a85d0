package search

import (
	"math"
	"os"
	"testing"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/branchcut"
	"github.com/eca-solver/eca/internal/testkit/oracle"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	rm "github.com/eca-solver/eca/referencemodel"
)

// optima are those of randomsystem.Day(seed, 12, 12), as HiGHS's own branch and bound proves them.
var optima = []float64{432056.7212, 412681.1801, 422133.3234, 420903.2251, 440796.3074, 456570.5222, 413259.6723, 463098.2305}

func TestTheOptimaAreThoseOfHiGHS(t *testing.T) {
	if os.Getenv("ECA_LARGE_CASES") == "" {
		t.Skip("skipped: set ECA_LARGE_CASES=1 to prove the optima afresh")
	}
	for seed, want := range optima {
		s := newState(prepare(t, randomsystem.Day(uint64(seed), 12, 12)), Options{Threads: 1})
		if err := s.apply(t.Context(), []technique{branchAndBound{}}); err != nil || math.Abs(s.cost-want) > 1e-3 {
			t.Errorf("seed %d: %.4f (%v), want %.4f", seed, s.cost, err, want)
		}
	}
}

// A witness is a schedule that no proof may rule out while the cutoff is above its cost.
type witness struct {
	schedule fleet.Schedule
	cost     float64
}

func witnessOf(t *testing.T, problem *formulation.Problem, gap float64) witness {
	t.Helper()
	outcome, err := Run(t.Context(), problem, Options{Gap: gap, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return witness{outcome.Schedule, outcome.Cost}
}

func (w witness) in(domain fleet.Domain) bool {
	for g, counts := range w.schedule {
		for t, count := range counts {
			if count < domain[g][t].Min || count > domain[g][t].Max {
				return false
			}
		}
	}
	return true
}

// The search is told of a schedule that costs barely more than the optimum. That closes as many choices as can ever be
// closed, and the optimum must still be among what is left.
func TestTheOptimumSurvivesAscentCoreAndPruning(t *testing.T) {
	pruned := 0
	for seed, optimum := range optima {
		scenarios := randomsystem.Day(uint64(seed), 12, 12)
		want := witnessOf(t, prepare(t, scenarios), 0)
		if math.Abs(want.cost-optimum) > 1e-3 {
			t.Errorf("seed %d: the search proves %.4f, but the optimum is %.4f", seed, want.cost, optimum)
		}
		s := newState(prepare(t, scenarios), Options{Threads: 1})
		open := s.domain.Open()
		s.best, s.cost = s.domain.Fewest(), want.cost+0.01
		for _, step := range []technique{priceAscent{rounds: 100}, relaxCore{share: 0.1}, addQuotas{}, followQuotas{}, relaxCore{share: 1}} {
			if err := step.run(t.Context(), s); err != nil {
				t.Fatal(err)
			}
			if s.prune(); s.lagrangian > want.cost+1e-4 || !want.in(s.domain) {
				t.Fatalf("seed %d, after %T: the bound is %.12g and the optimum %.12g, which is left: %t",
					seed, step, s.lagrangian, want.cost, want.in(s.domain))
			}
		}
		pruned += open - s.domain.Open()
	}
	if pruned == 0 {
		t.Error("nothing was pruned")
	}
}

// Imports without limit set the price, so a margin is exactly what a choice costs, and pruning has nothing to spare.
func TestPruningKeepsEachChoiceThatIsBarelyUnderTheCutoff(t *testing.T) {
	withImports := func() []rm.Scenario {
		scenarios := randomsystem.Day(3, 4, 5)
		system := scenarios[0].System
		system.Reserves, system.Buses[0].Load = nil, rm.Series{5000}
		system.Renewables = []rm.Renewable{{Max: rm.Series{9000}, Cost: rm.Series{20, 45, 70, 40, 15}}}
		return scenarios
	}
	for choice := range 2 * 4 * 5 {
		ordered, orders := withImports(), make([]rm.Commitment, 5)
		orders[choice%5] = []rm.Commitment{rm.On, rm.Off}[choice/20]
		ordered[0].System.Units[choice/5%4].Commitment = orders
		if _, err := fleet.New(ordered, 5); err != nil {
			continue // the unit's own rules forbid it
		}
		want := witnessOf(t, prepare(t, ordered), 0)
		s := newState(prepare(t, withImports()), Options{Threads: 1})
		s.best, s.cost = s.domain.Fewest(), want.cost+0.01
		if err := (relaxCore{share: 1}).run(t.Context(), s); err != nil {
			t.Fatal(err)
		}
		if s.prune(); !want.in(s.domain) {
			t.Errorf("choice %d is in a schedule under the cutoff, but was closed", choice)
		}
	}
}

func TestAGoodScheduleSurvivesARestart(t *testing.T) {
	restarts := 0
	for seed := range uint64(2) {
		scenarios := randomsystem.Day(1+seed, 150, 8)
		want := witnessOf(t, prepare(t, scenarios), 0.0001)
		s := newState(prepare(t, scenarios), Options{Threads: 1})
		s.best, s.cost = s.domain.Fewest(), want.cost+0.01
		if err := s.relax(t.Context(), s.relaxer(), s.domain, formulation.Style{AllSlacks: true, Tallies: true}); err != nil {
			t.Fatal(err)
		}
		model, options := s.relaxed.model, s.treeOptions(s.relaxed)
		options.Cost = math.Inf(-1) // with no solution cheap enough to keep, the cutoff stays above the witness
		tree := branchcut.New(t.Context(), treeProblem(model), options)
		tree.Run(1e8)
		if s.narrow(tree, model); !want.in(s.domain) || tree.Bound() > want.cost+1e-4 {
			t.Errorf("seed %d: a bound of %.12g and a cost of %.12g, whose schedule is left: %t", seed, tree.Bound(), want.cost, want.in(s.domain))
		}
		if tree.Shrunk() {
			restarts++
		}
	}
	if restarts == 0 {
		t.Error("no tree fixed enough to start again")
	}
}

func TestHiGHSTakesOverWithWhatTheOthersFound(t *testing.T) {
	for seed := range uint64(3) {
		scenarios := randomsystem.Day(seed, 5, 6)
		want, err := oracle.Literal(t.Context(), scenarios)
		if err != nil {
			t.Fatal(err)
		}
		for _, above := range []float64{0, 50} { // with the first, HiGHS can only say that nothing is cheaper
			s := newState(prepare(t, scenarios), Options{Threads: 1})
			s.best, s.cost = s.domain.Fewest(), want.Cost+above
			err := s.apply(t.Context(), []technique{priceAscent{rounds: 30}, branchAndBound{}})
			if err != nil || !s.done() || !want.Matches(s.cost) || !want.Matches(s.bound) {
				t.Errorf("seed %d: %.12g to %.12g (%v), but the optimum is %.12g", seed, s.bound, s.cost, err, want.Cost)
			}
		}
	}
}
