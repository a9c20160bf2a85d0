package simplex_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/mip/simplex"
)

// randomProgram is feasible, degenerate and badly scaled, and has priced slacks without an upper bound.
func randomProgram(random *rand.Rand) *milp.Model {
	m := &milp.Model{Offset: 7}
	var point, scales []float64
	for range 10 + random.IntN(60) {
		scale := math.Pow(10, float64(random.IntN(4)))
		m.Continuous(-scale*float64(random.IntN(2)), 3*scale, float64(random.IntN(9)-4)/scale)
		point, scales = append(point, scale*float64(random.IntN(3))), append(scales, scale)
	}
	for range 5 + random.IntN(60) {
		activity, slack := 0.0, m.Continuous(0, milp.Inf*float64(random.IntN(2)), 1000)
		row := m.Row().Add(1, slack)
		for range 2 + random.IntN(6) {
			col := random.IntN(len(point))
			coef := float64(random.IntN(7)-3) / scales[col]
			row.Add(coef, milp.Col(col))
			activity += coef * point[col]
		}
		switch room := float64(random.IntN(3)); random.IntN(4) {
		case 0:
			row.Equal(activity)
		case 1:
			row.Between(activity-room, activity+1)
		case 2:
			row.AtMost(activity + room)
		default:
			row.AtLeast(activity - room)
		}
	}
	return m
}

func optimum(t *testing.T, m *milp.Model) float64 {
	t.Helper()
	solution, err := highs.Solve(t.Context(), m, highs.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return solution.Objective
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-5*(1+math.Abs(b)) }

func TestEveryWarmSolveAgreesWithHiGHS(t *testing.T) {
	infeasible := 0
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		m := randomProgram(random)
		lp, x := simplex.New(m, 1e-9, nil), make([]float64, m.Cols())
		var bases []*simplex.Basis
		for step := range 10 {
			status, want := lp.Solve(math.Inf(1), 10000), optimum(t, m)
			if math.IsInf(want, 1) && status == simplex.CutOff {
				infeasible++
				break
			}
			if lp.Values(x); status != simplex.Optimal || !near(lp.Bound(), want) || !near(m.Objective(x), want) {
				t.Fatalf("seed %d, step %d: status %d, bound %.9g, cost %.9g; want %.9g", seed, step, status, lp.Bound(), m.Objective(x), want)
			}
			col := milp.Col(random.IntN(10))
			m.Lower[col] = (m.Lower[col] + m.Upper[col]) / 2
			var prober simplex.Prober
			prober.Start(lp)
			if probed, want := prober.Probe(col, m.Lower[col], m.Upper[col], math.Inf(1), 1000), optimum(t, m); probed > want && !near(probed, want) {
				t.Fatalf("seed %d, step %d: a probe gives %.9g, above the optimum %.9g", seed, step, probed, want)
			}
			bases = append(bases, lp.Basis())
			lp.Tidy(random.IntN(3))
			if step%3 == 2 {
				lp.SetBasis(bases[random.IntN(len(bases))])
			}
			lp.SetBounds(col, m.Lower[col], m.Upper[col])
		}
	}
	if infeasible == 0 {
		t.Error("no program became infeasible")
	}
}

func TestACutoffStopsOnlyWhatCannotBeatIt(t *testing.T) {
	for seed := range uint64(20) {
		m := randomProgram(rand.New(rand.NewPCG(seed, 1)))
		want := optimum(t, m)
		for cutoff, status := range map[float64]simplex.Status{want - 0.01: simplex.CutOff, want + 0.01: simplex.Optimal} {
			if got := simplex.New(m, 1e-9, nil).Solve(cutoff, 10000); got != status {
				t.Errorf("seed %d: status %d at a cutoff of %g, with an optimum of %g", seed, got, cutoff, want)
			}
		}
	}
}

func TestAnOptimalStartNeedsNoPivot(t *testing.T) {
	for seed := range uint64(20) {
		m := randomProgram(rand.New(rand.NewPCG(seed, 2)))
		solver, err := highs.New(m, highs.Options{})
		if err != nil {
			t.Fatal(err)
		}
		solution, err := solver.Solve(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		lp := simplex.New(m, 1e-7, solver.Basis())
		solver.Close()
		if status := lp.Solve(math.Inf(1), 0); status != simplex.Optimal || !near(lp.Bound(), solution.Objective) {
			t.Errorf("seed %d: status %d and bound %g, want %g", seed, status, lp.Bound(), solution.Objective)
		}
	}
}

func TestDamagedArithmeticProvesNothingFalse(t *testing.T) {
	ends := map[simplex.Status]int{}
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 3))
		m := randomProgram(random)
		lp, want := simplex.New(m, 1e-9, nil), optimum(t, m)
		lp.Solve(math.Inf(1), 5+random.IntN(10))
		if seed%4 == 0 {
			lp.LoseRow()
		} else {
			lp.Damage(func() float64 { return 1e-2 * random.NormFloat64() })
		}
		status := lp.Solve(want+0.01, 10000)
		if ends[status]++; status == simplex.CutOff || lp.SharpBound() > want && !near(lp.SharpBound(), want) {
			t.Errorf("seed %d: status %d and a bound of %.9g, but the optimum is %.9g", seed, status, lp.SharpBound(), want)
		}
	}
	if ends[simplex.Failed] == 0 || ends[simplex.Optimal] == 0 {
		t.Errorf("both failure and recovery should have been reached: %v", ends)
	}
}

// The guesses are the optimal duals, which leave priced rows that hold without a pivot, or else noise.
func TestACrashFromAnyPricesEndsAtTheOptimum(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 4))
		m := randomProgram(random)
		want, err := highs.Solve(t.Context(), m, highs.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var prices []simplex.Price
		for row := 0; row < m.Rows(); row += 3 {
			prices = append(prices, simplex.Price{Row: milp.Row(row), Dual: want.Duals[row] + float64(seed%2)*random.NormFloat64()})
		}
		never := func() bool { return false }
		lp, x := simplex.Crash(m, 1e-9, prices, never), make([]float64, m.Cols())
		status := lp.Finish(math.Inf(1), never)
		if lp.Values(x); status != simplex.Optimal || !near(m.Objective(x), want.Objective) || !near(m.DualBound(lp.Duals(), x), want.Objective) {
			t.Errorf("seed %d: status %d, cost %.9g and bound %.9g; want %.9g", seed, status, m.Objective(x), m.DualBound(lp.Duals(), x), want.Objective)
		}
	}
}

// withFreeColumns lets rows alone hold some columns, as they do the angles of a grid.
func withFreeColumns(m *milp.Model) *milp.Model {
	for col := range milp.Col(8) {
		m.Row().Add(1, col).AtMost(m.Upper[col])
		m.Row().Add(1, col).AtLeast(m.Lower[col])
		m.Lower[col], m.Upper[col] = -milp.Inf, milp.Inf
	}
	return m
}

// A basis that is optimal under other perturbed costs has duals of the wrong sign, which prove nothing of a free column.
func TestTheBasisOfAnotherProgramStillProvesItsBound(t *testing.T) {
	never, spoilt := func() bool { return false }, 0
	proves := func(lp *simplex.LP, want float64) bool { // but for what the perturbation costs
		return near(max(lp.Bound(), want), want) && lp.Bound() > want-1e-3*(1+math.Abs(want))
	}
	for seed := range uint64(60) {
		m := withFreeColumns(randomProgram(rand.New(rand.NewPCG(seed, 5))))
		want, first := optimum(t, m), simplex.New(m, -1e-6, nil)
		first.Finish(math.Inf(1), never)
		like, unlike := simplex.New(m, 1e-6, nil), simplex.New(m, 1e-6, nil)
		like.PerturbLike(first)
		like.SetBasis(first.Basis())
		if like.Finish(math.Inf(1), never); !proves(like, want) {
			t.Errorf("seed %d: the same costs prove %.9g, want %.9g", seed, like.Bound(), want)
		}
		unlike.SetBasis(first.Basis())
		if unlike.Finish(math.Inf(1), never); math.IsInf(unlike.Bound(), -1) {
			spoilt++
		}
		if unlike.Insist(math.Inf(1), never); !proves(unlike, want) {
			t.Errorf("seed %d: other costs prove %.9g, want %.9g", seed, unlike.Bound(), want)
		}
	}
	if spoilt == 0 {
		t.Error("no basis was spoilt")
	}
}
