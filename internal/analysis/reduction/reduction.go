// Package reduction picks a few scenarios to stand for many.
package reduction

import (
	"math"
	"slices"
)

// tie is the relative difference below which two sums are equal. Exact ties are common, as either of two scenarios that
// stand only for each other serves as well, and rounding must not decide them.
const tie = 1e-12

// A Kept scenario has its own probability and that of every dropped scenario to which it is the nearest.
type Kept struct {
	Index       int
	Probability float64
}

// FastForward keeps count of the scenarios, in the order of their selection, by the fast forward selection of Heitsch
// and Römisch (2003). Each step adds the scenario that most lowers the expected Euclidean distance from a scenario to
// the nearest kept one. Ties go to the lower index, and to the earlier choice. The scenarios must be equally long, and
// count must be from 1 to their number.
func FastForward(scenarios [][]float64, probabilities []float64, count int) []Kept {
	distance := distances(scenarios)
	toKept := slices.Repeat([]float64{math.Inf(1)}, len(scenarios))
	nearest := make([]int, len(scenarios)) // a position in kept
	chosen := make([]bool, len(scenarios))
	kept := make([]Kept, count)
	for step := range kept {
		best, least := -1, 0.0
		for candidate := range scenarios {
			if chosen[candidate] {
				continue
			}
			expected := 0.0
			for s, p := range probabilities {
				expected += float64(p * min(toKept[s], distance.at(s, candidate)))
			}
			if best < 0 || expected < least*(1-tie) {
				best, least = candidate, expected
			}
		}
		kept[step].Index, chosen[best] = best, true
		for s := range scenarios {
			if d := distance.at(s, best); d < toKept[s] || s == best {
				toKept[s], nearest[s] = d, step
			}
		}
	}
	for s, p := range probabilities {
		kept[nearest[s]].Probability += p
	}
	return kept
}

// A triangle holds the lower half of a symmetric matrix.
type triangle [][]float64

func (t triangle) at(i, j int) float64 { return t[max(i, j)][min(i, j)] }

// distances are summed in order and without fused multiply-adds, so that ties fall the same way on every processor.
func distances(scenarios [][]float64) triangle {
	distance := make(triangle, len(scenarios))
	for i, a := range scenarios {
		distance[i] = make([]float64, i+1)
		for j, b := range scenarios[:i] {
			sum := 0.0
			for k := range a {
				sum += float64((a[k] - b[k]) * (a[k] - b[k]))
			}
			distance[i][j] = math.Sqrt(sum)
		}
	}
	return distance
}
