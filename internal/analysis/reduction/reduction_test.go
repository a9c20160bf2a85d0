package reduction

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestHandWorkedCases(t *testing.T) {
	for name, c := range map[string]struct {
		points        [][]float64
		probabilities []float64
		want          []Kept
	}{
		// The weighted median comes first. Then 30 gains 0.125·27, and 0 only 0.25·3 + 0.125·1.
		"line":       {[][]float64{{0}, {1}, {3}, {30}}, []float64{0.25, 0.125, 0.5, 0.125}, []Kept{{2, 0.875}, {3, 0.125}}},
		"Euclidean":  {[][]float64{{0, 0}, {3, 4}, {6, 0}}, []float64{0.34375, 0.328125, 0.328125}, []Kept{{1, 1}}},
		"duplicates": {[][]float64{{1}, {1}, {1}}, []float64{0.5, 0.25, 0.25}, []Kept{{0, 0.75}, {1, 0.25}}},
		"tied pair":  {[][]float64{{0}, {100.1}, {100.3}}, []float64{0.75, 0.125, 0.125}, []Kept{{0, 0.75}, {1, 0.25}}},
	} {
		if got := FastForward(c.points, c.probabilities, len(c.want)); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestEachStepIsTheBestAddition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 50 {
		points, probabilities := make([][]float64, 1+random.IntN(12)), []float64{}
		for i := range points {
			points[i], probabilities = []float64{random.Float64(), random.Float64()}, append(probabilities, random.Float64())
		}
		loss := func(kept []int) (sum float64) {
			for s, p := range points {
				nearest := math.Inf(1)
				for _, k := range kept {
					nearest = min(nearest, math.Hypot(p[0]-points[k][0], p[1]-points[k][1]))
				}
				sum += probabilities[s] * nearest
			}
			return sum
		}
		var chosen []int
		for _, kept := range FastForward(points, probabilities, len(points)) {
			for other := range points {
				if loss(append(chosen, other)) < loss(append(chosen, kept.Index))-1e-9 {
					t.Fatalf("after %v, %d is better than %d", chosen, other, kept.Index)
				}
			}
			if chosen = append(chosen, kept.Index); kept.Probability != probabilities[kept.Index] {
				t.Fatalf("with all kept, scenario %d has the probability %g, not its own", kept.Index, kept.Probability)
			}
		}
	}
}
