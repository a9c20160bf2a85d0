package branchcut

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// An integerTerm is coef·z, where z >= 0 is a column's distance from one of its bounds.
type integerTerm struct {
	col               milp.Col
	coef, value, span float64
	fromUpper         bool
}

func (t *integerTerm) complement(rhs *float64) {
	*rhs -= t.coef * t.span
	t.coef, t.value, t.fromUpper = -t.coef, t.span-t.value, !t.fromUpper
}

// A knapsack is Σ terms − s <= rhs, where s >= 0 sums the slacks with negative coefficients.
type knapsack struct {
	terms      []integerTerm
	rhs, slack float64
}

func (s *separator) knapsack() (k knapsack, inside []int) {
	e, m := &s.sum, s.model
	k = knapsack{terms: s.terms[:0], rhs: e.rhs}
	for _, col := range e.cols {
		coef, lower, upper := e.coefs[col], m.Lower[col], m.Upper[col]
		if coef == 0 {
			continue
		}
		if k.rhs -= coef * lower; lower == upper {
			continue
		}
		t := integerTerm{col: col, coef: coef, value: s.x[col] - lower, span: upper - lower}
		if t.value > t.span/2 {
			t.complement(&k.rhs)
		}
		if t.value > 1e-5 && math.Abs(coef) > 1e-7 {
			inside = append(inside, len(k.terms))
		}
		k.terms = append(k.terms, t)
	}
	for _, sl := range e.slacks {
		if sl.coef < 0 {
			k.slack -= sl.coef * sl.value
		}
	}
	s.terms = k.terms
	return k, inside
}

// rounded is the mixed-integer rounding function for a right-hand side whose fractional part is f.
func rounded(coef, f float64) float64 {
	floor := math.Floor(coef)
	return floor + max(0, coef-floor-f)/(1-f)
}

// efficacy scores the rounding of the knapsack divided by a number.
func (k *knapsack) efficacy(divisor float64) float64 {
	const nearWhole, largest = 0.01, 1e6
	scaled := k.rhs / divisor
	f := scaled - math.Floor(scaled)
	if f < nearWhole || f > 1-nearWhole || math.Abs(scaled) > largest {
		return 0
	}
	violation, norm := -math.Floor(scaled)-k.slack/divisor/(1-f), 1/((1-f)*(1-f))
	for _, t := range k.terms {
		coef := rounded(t.coef/divisor, f)
		violation += coef * t.value
		if coef < 0 || t.value > 0 { // other positive coefficients only strengthen the cut
			norm += coef * coef
		}
	}
	return violation / math.Sqrt(norm)
}

// round returns the best complemented mixed-integer rounding of the sum (Marchand and Wolsey, 2001), if x breaks one.
func (s *separator) round() (cut, bool) {
	const mostDivisors = 8
	k, inside := s.knapsack()
	best, divisor := 1e-5, 0.0
	try := func(d float64) bool {
		s.work += int64(4 * len(k.terms))
		efficacy := k.efficacy(d)
		if efficacy <= best*(1+1e-9) {
			return false
		}
		best, divisor = efficacy, d
		return true
	}
	inside = inside[:min(len(inside), 2*mostDivisors)]
	var tried []float64
	largest := 0.0
	for _, i := range inside {
		size := math.Abs(k.terms[i].coef)
		if largest = max(largest, size); len(tried) < mostDivisors && !slices.Contains(tried, size) {
			tried = append(tried, size)
			try(size)
		}
	}
	if len(inside) > 0 {
		for _, t := range k.terms {
			largest = max(largest, math.Abs(t.coef))
		}
		try(largest)
	}
	if divisor == 0 {
		return cut{}, false
	}
	for first, parts := divisor, 2.0; parts <= 8; parts *= 2 {
		try(first / parts)
	}
	for _, i := range inside {
		if k.terms[i].complement(&k.rhs); !try(divisor) {
			k.terms[i].complement(&k.rhs)
		}
	}
	return s.writeCut(&k, divisor)
}
