package highs

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/eca-solver/eca/internal/mip/milp"
)

func mustSolve(t *testing.T, s *Solver, status Status, objective float64) *Solution {
	t.Helper()
	got, err := s.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if got.Status != status || status == Optimal && math.Abs(got.Objective-objective) > 1e-9 {
		t.Fatalf("got status %d and objective %g, want %d and %g", got.Status, got.Objective, status, objective)
	}
	return got
}

func open(t *testing.T, m *milp.Model, options Options) *Solver {
	t.Helper()
	s, err := New(m, options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func TestDualsAndWarmChanges(t *testing.T) {
	m := &milp.Model{Offset: 100}
	cheap, dear := m.Continuous(0, 4, 2), m.Continuous(0, milp.Inf, 5)
	demand := m.Row().Add(1, cheap).Add(1, dear).Equal(6)
	s := open(t, m, Options{})
	if got := mustSolve(t, s, Optimal, 118); got.Duals[demand] != 5 || got.ReducedCosts[cheap] != -3 {
		t.Errorf("duals %v, reduced costs %v", got.Duals, got.ReducedCosts)
	}
	m.Row().Add(1, cheap).AtMost(1)
	s.Extend()
	mustSolve(t, s, Optimal, 127)
	s.AddColumns([]Column{{Cost: 1, Upper: 5, Rows: []milp.Row{demand}, Values: []float64{1}}})
	mustSolve(t, s, Optimal, 107)
	s.SetCosts([]milp.Col{dear}, []float64{0})
	mustSolve(t, s, Optimal, 100)
	s.SetBounds([]milp.Col{dear, cheap}, []float64{0, 0}, []float64{0, 0})
	mustSolve(t, s, Infeasible, 0)
	s.SetRowBounds(demand, 3, 3)
	mustSolve(t, s, Optimal, 103)
}

func TestIntegersAndRelaxation(t *testing.T) {
	m := &milp.Model{}
	x := m.Whole(0, 10, -1)
	m.Row().Add(2, x).AtMost(7)
	s := open(t, m, Options{})
	if got := mustSolve(t, s, Optimal, -3); got.Duals != nil {
		t.Error("a MIP has no duals")
	}
	s.Configure(Options{Relax: true})
	mustSolve(t, s, Optimal, -3.5)
}

func TestModelWithoutVariables(t *testing.T) {
	m := &milp.Model{Offset: 7}
	mustSolve(t, open(t, m, Options{}), Optimal, 7)
	m.Row().AtLeast(1)
	mustSolve(t, open(t, m, Options{}), Infeasible, 0)
}

// marketSplit returns a problem that has easy solutions and no quick proof (Cornuéjols and Dawande, 1999).
func marketSplit() *milp.Model {
	random, m := rand.New(rand.NewPCG(1, 2)), &milp.Model{}
	for range 50 {
		m.Whole(0, 1, 0)
	}
	for range 6 {
		over, under := m.Continuous(0, milp.Inf, 1), m.Continuous(0, milp.Inf, 1)
		row, total := m.Row().Add(-1, over).Add(1, under), 0
		for c := range milp.Col(50) {
			weight := random.IntN(100)
			row.Add(float64(weight), c)
			total += weight
		}
		row.Equal(float64(total / 2))
	}
	return m
}

func TestCancellingKeepsTheIncumbent(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	m := marketSplit()
	got, err := Solve(ctx, m, Options{Watch: func(cost, _ float64) bool {
		if !math.IsInf(cost, 1) {
			cancel()
		}
		return false
	}})
	if err != nil {
		t.Fatal(err)
	}
	if got.Status != Stopped || got.Values == nil || math.Abs(m.Objective(got.Values)-got.Objective) > 1e-6 || got.Bound > got.Objective {
		t.Errorf("got %+v", got)
	}
}

func TestARunThatIgnoresTheStopIsLeftBehind(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	release := make(chan struct{})
	defer close(release)
	m := marketSplit()
	s := open(t, m, Options{Watch: func(cost, _ float64) bool {
		if !math.IsInf(cost, 1) {
			cancel()
			<-release
		}
		return false
	}})
	got, err := s.Solve(ctx)
	if err != nil || got.Status != Stopped || got.Values == nil || math.Abs(m.Objective(got.Values)-got.Objective) > 1e-6 {
		t.Fatalf("got %+v, %v", got, err)
	}
	if _, err := s.Solve(t.Context()); err == nil {
		t.Error("an abandoned solver ran again")
	}
}

func TestDeadline(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if got, err := Solve(ctx, marketSplit(), Options{}); err != nil || got.Status != Stopped {
		t.Errorf("got %+v, %v", got, err)
	}
}
