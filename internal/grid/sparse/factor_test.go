package sparse

import (
	"errors"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// The matrices are not symmetric, and their large entries lie off the diagonal, so the pivots must too.
func TestSolveUndoesAProduct(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		size := 1 + random.IntN(40)
		var entries []Entry
		for row, column := range random.Perm(size) {
			entries = append(entries, Entry{row, column, 4})
			for range 3 {
				entries = append(entries, Entry{row, random.IntN(size), 2*random.Float64() - 1})
			}
		}
		want, got := make([]float64, size), make([]float64, size)
		for i := range want {
			want[i] = random.NormFloat64()
		}
		for _, e := range entries {
			got[e.Row] += e.Value * want[e.Column]
		}
		factors, err := Factor(entries, Order(size, entries))
		if err != nil {
			t.Fatal(err)
		}
		if factors.Solve(got, make([]float64, size)); !floats.EqualApprox(got, want, 1e-10) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestSingularMatrix(t *testing.T) {
	entries := []Entry{{0, 0, 0.1}, {0, 1, 0.3}, {1, 0, 0.7}, {1, 1, 2.1}}
	_, err := Factor(entries, []int{0, 1})
	if singular, ok := errors.AsType[*SingularError](err); !ok || singular.Column != 1 {
		t.Errorf("got %v", err)
	}
}
