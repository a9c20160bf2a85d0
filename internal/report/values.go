package report

import (
	"cmp"
	"math"
	"slices"
)

// noise is the size below which a value is taken for the solver's rounding.
const noise = 1e-6

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// tabulate returns f(0), f(1), ... f(n-1).
func tabulate[T any](n int, f func(i int) T) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = f(i)
	}
	return values
}

// ranked returns the indices below n by falling score. Ties keep their order.
func ranked(n int, score func(i int) float64) []int {
	scores := tabulate(n, score)
	order := tabulate(n, func(i int) int { return i })
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(scores[b], scores[a]) })
	return order
}

func first[T any](items []T, most int) []T { return items[:min(len(items), most)] }

// spread returns at most the given number of items, evenly spaced, the first and last among them.
func spread[T any](items []T, most int) []T {
	if len(items) <= most {
		return items
	}
	return tabulate(most, func(i int) T { return items[i*(len(items)-1)/(most-1)] })
}

// sum leaves out missing values.
func sum(values []float64) float64 {
	total := 0.0
	for _, x := range values {
		if finite(x) {
			total += x
		}
	}
	return total
}

// mean leaves out missing values, and is itself missing if all are.
func mean(values []float64) float64 {
	n := 0.0
	for _, x := range values {
		if finite(x) {
			n++
		}
	}
	return sum(values) / n
}

// extremes leaves out missing values. With none left, low is above high.
func extremes(values []float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, x := range values {
		if finite(x) {
			low, high = min(low, x), max(high, x)
		}
	}
	return low, high
}

func highest(values []float64) float64 {
	_, high := extremes(values)
	return high
}

func allZero(values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return math.Abs(x) > noise })
}

func scaled(values []float64, factor float64) []float64 {
	return tabulate(len(values), func(i int) float64 { return factor * values[i] })
}

// binned replaces each run of the given length by its mean.
func binned(values []float64, length int) []float64 {
	if length == 1 {
		return values
	}
	var means []float64
	for run := range slices.Chunk(values, length) {
		means = append(means, mean(run))
	}
	return means
}

// at returns a value of a result's series, which is 0 if the series was left empty.
func at(values []float64, t int) float64 {
	if t >= len(values) {
		return 0
	}
	return values[t]
}
