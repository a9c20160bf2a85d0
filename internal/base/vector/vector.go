// Package vector sums up and thins out series of values, of which some may be missing.
package vector

import (
	"cmp"
	"math"
	"slices"
)

// Noise is the size below which a value is taken for the solver's rounding.
const Noise = 1e-6

// Finite reports whether a value is not missing.
func Finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// Tabulate returns f(0), f(1), ... f(n-1).
func Tabulate[T any](n int, f func(i int) T) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = f(i)
	}
	return values
}

// Ranked returns the indices below n by falling score. Ties keep their order.
func Ranked(n int, score func(i int) float64) []int {
	scores := Tabulate(n, score)
	order := Tabulate(n, func(i int) int { return i })
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(scores[b], scores[a]) })
	return order
}

// First returns at most the given number of items.
func First[T any](items []T, most int) []T { return items[:min(len(items), most)] }

// Spread returns at most the given number of items, evenly spaced, the first and last among them.
func Spread[T any](items []T, most int) []T {
	if len(items) <= most {
		return items
	}
	return Tabulate(most, func(i int) T { return items[i*(len(items)-1)/(most-1)] })
}

// Sum leaves out missing values.
func Sum(values []float64) float64 {
	total := 0.0
	for _, x := range values {
		if Finite(x) {
			total += x
		}
	}
	return total
}

// Mean leaves out missing values, and is itself missing if all are.
func Mean(values []float64) float64 {
	n := 0.0
	for _, x := range values {
		if Finite(x) {
			n++
		}
	}
	return Sum(values) / n
}

// Extremes leaves out missing values. With none left, low is above high.
func Extremes(values []float64) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, x := range values {
		if Finite(x) {
			low, high = min(low, x), max(high, x)
		}
	}
	return low, high
}

// Highest leaves out missing values.
func Highest(values []float64) float64 {
	_, high := Extremes(values)
	return high
}

// AllZero allows for [Noise].
func AllZero(values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return math.Abs(x) > Noise })
}

// Scaled returns the values times a factor.
func Scaled(values []float64, factor float64) []float64 {
	return Tabulate(len(values), func(i int) float64 { return factor * values[i] })
}

// Binned replaces each run of the given length by its mean.
func Binned(values []float64, length int) []float64 {
	if length == 1 {
		return values
	}
	var means []float64
	for run := range slices.Chunk(values, length) {
		means = append(means, Mean(run))
	}
	return means
}

// At returns a value of a result's series, which is 0 if the series was left empty.
func At(values []float64, t int) float64 {
	if t >= len(values) {
		return 0
	}
	return values[t]
}
