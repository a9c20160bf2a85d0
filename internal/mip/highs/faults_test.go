package highs

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// supply costs 2·4 + 5·2 = 18, and the dual of its one row is 5.
func supply() *milp.Model {
	m := &milp.Model{}
	m.Row().Add(1, m.Continuous(0, 4, 2)).Add(1, m.Continuous(0, milp.Inf, 5)).Equal(6)
	return m
}

// misreport makes the first runs of a solver end with the given statuses, as HiGHS's rare faults would. It returns the
// calls that then matter, in order.
func misreport(s *Solver, statuses ...int32) *[]string {
	var calls []string
	honest, faulty := s.c, *s.c
	faulty.modelStatus = func(h uintptr) (status int32) {
		if len(statuses) == 0 {
			return honest.modelStatus(h)
		}
		status, statuses = statuses[0], statuses[1:]
		return status
	}
	faulty.setString = func(h uintptr, name, value string) int32 {
		if name == "presolve" {
			calls = append(calls, "presolve "+value)
		}
		return honest.setString(h, name, value)
	}
	faulty.zeroClocks = func(h uintptr) int32 {
		calls = append(calls, "zero clocks")
		return honest.zeroClocks(h)
	}
	faulty.run = func(h uintptr) int32 {
		calls = append(calls, "run")
		return honest.run(h)
	}
	s.c = &faulty
	return &calls
}

// The clocks add up over the runs of one instance, and would use up the second run's time limit.
func TestInfeasibleIsTriedAgainWithoutPresolveOnFreshClocks(t *testing.T) {
	s := open(t, supply(), Options{})
	calls := misreport(s, modelInfeasible)
	mustSolve(t, s, Optimal, 18)
	want := []string{"zero clocks", "run", "presolve off", "zero clocks", "run", "presolve choose"}
	if !slices.Equal(*calls, want) {
		t.Errorf("got %q, want %q", *calls, want)
	}
}

func TestALinearProgramThatFailsOnTolerancesStillGivesDuals(t *testing.T) {
	const modelUnknown = 15
	s := open(t, supply(), Options{})
	misreport(s, modelUnknown, modelUnknown)
	if got := mustSolve(t, s, Optimal, 18); !slices.Equal(got.Duals, []float64{5}) {
		t.Errorf("duals %v, want 5", got.Duals)
	}
	misreport(s, slices.Repeat([]int32{modelUnknown}, 10)...)
	if got, err := s.Solve(t.Context()); err == nil {
		t.Errorf("a solver that always fails gave %+v", got)
	}
}

func TestAVerdictOfInfeasibleThatCannotBeRepeatedIsSettledByBreakingRows(t *testing.T) {
	const modelUnknown = 15
	s := open(t, supply(), Options{})
	misreport(s, modelInfeasible, modelUnknown)
	mustSolve(t, s, Optimal, 18)
	s.SetRowBounds(0, -1, -1)
	misreport(s, modelUnknown, modelUnknown)
	if got, err := s.Solve(t.Context()); err != nil || got.Status != Infeasible {
		t.Errorf("a supply of -1 gave %+v and %v", got, err)
	}
	s.SetRowBounds(0, 6, 6)
	mustSolve(t, s, Optimal, 18)
}

func TestOutOfMemoryIsCalledThat(t *testing.T) {
	s := open(t, supply(), Options{})
	misreport(s, modelMemoryLimit)
	if got, err := s.Solve(t.Context()); !errors.Is(err, ErrOutOfMemory) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestOldReleasesAreRefusedByVersion(t *testing.T) {
	for version, usable := range map[string]bool{
		"v1.5.3": false, "1.9.0": false, "1.10.0": false, "0.12.0": false, "unknown": false,
		"1.11.0": true, "v1.12.0": true, PinnedVersion: true, "2.0.0": true,
	} {
		err := checkVersion(version, "libhighs.so")
		if usable != (err == nil) || err != nil && !strings.Contains(err.Error(), "libhighs.so is HiGHS "+version) {
			t.Errorf("%s: %v", version, err)
		}
	}
}

func TestAMixedIntegerProgramHasNoDuals(t *testing.T) {
	m := supply()
	m.Integer[0] = true
	if got := mustSolve(t, open(t, m, Options{}), Optimal, 18); got.Duals != nil {
		t.Errorf("duals %v would be taken for prices", got.Duals)
	}
}

// HiGHS's task scheduler belongs to an operating-system thread, and goroutines move between those.
func TestSolvesOnManyThreadsAtOnce(t *testing.T) {
	var group errgroup.Group
	for range 8 {
		group.Go(func() error {
			for range 5 {
				m := supply()
				m.Integer[0] = true
				if got, err := Solve(t.Context(), m, Options{NoPresolve: true}); err != nil || got.Objective != 18 {
					return errors.Join(err, errors.New("a solve did not give 18"))
				}
			}
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		t.Error(err)
	}
}
