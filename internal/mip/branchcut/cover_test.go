package branchcut

import (
	"math/rand/v2"
	"testing"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// Four suppliers have a small and a large state each, so all 81 ways to meet a need can be listed.
func TestARoundedCoverCutsOffThePointAndNoSolution(t *testing.T) {
	cuts := 0
	for seed := range uint64(200) {
		random, m := rand.New(rand.NewPCG(seed, 0)), &milp.Model{}
		topUp, sign := m.Continuous(0, milp.Inf, 1), float64(1-2*int(seed%2))
		cover, x := milp.Cover{TopUp: milp.Var(topUp)}, make([]float64, 9)
		for range 4 {
			supplier := milp.Supplier{Members: 1}
			for _, size := range []float64{10 + 20*random.Float64(), 40 + 60*random.Float64()} {
				col := m.Whole(0, 1, 0)
				x[col] = float64(random.IntN(2)) * random.Float64() / 2
				supplier.States, cover.Need = append(supplier.States, milp.State{Size: sign * size, Count: milp.Var(col)}), cover.Need+sign*size*x[col]
			}
			cover.Suppliers = append(cover.Suppliers, supplier)
		}
		s := newSeparator(m, nil)
		s.lookAt(x)
		c, found := s.roundCover(&cover)
		if !found {
			continue
		}
		cuts++
		for way := range 81 {
			point, supply := make([]float64, 9), 0.0
			for i, supplier := range cover.Suppliers {
				if state := way / []int{1, 3, 9, 27}[i] % 3; state < 2 {
					point[1+2*i+state], supply = 1, supply+supplier.States[state].Size
				}
			}
			point[topUp] = max(0, cover.Need-supply)
			if c.at(point) > c.rhs+1e-9 || c.at(x) <= c.rhs {
				t.Fatalf("seed %d: a solution is at %g and the point at %g, against a limit of %g", seed, c.at(point), c.at(x), c.rhs)
			}
		}
	}
	if cuts < 100 {
		t.Errorf("only %d covers gave a cut", cuts)
	}
}

func (c cut) at(x []float64) (sum float64) {
	for i, col := range c.cols {
		sum += c.coefs[i] * x[col]
	}
	return sum
}
