package milp

import (
	"math"
	"testing"
)

// Coal gives up to 60 at 20, gas up to 60 at 50, and shortage costs 1,000. The optimum for a load of 100 is 3,200.
func TestNoDualsProveMoreThanTheOptimum(t *testing.T) {
	m := &Model{}
	coal, gas, shortage := m.Continuous(0, 60, 20), m.Continuous(0, 60, 50), m.Continuous(0, Inf, 1000)
	m.Row().Add(1, coal).Add(1, gas).Add(1, shortage).AtLeast(100)
	for dual, want := range map[float64]float64{50: 3200, 30: 2400, 60: 3000, -5: 0, 1001: math.Inf(-1)} {
		if got := m.DualBound([]float64{dual}, []float64{60, 40, 0}); got != want {
			t.Errorf("a dual of %g proves %g, want %g", dual, got, want)
		}
	}
}
