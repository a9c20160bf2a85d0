package face

import (
	"cmp"
	"math"
	"slices"
)

const (
	// negligible is the size below which a coefficient is rounding. Rows are scaled to a largest coefficient of 1.
	negligible = 1e-10
	// cancelled is the share of its terms below which a sum is rounding.
	cancelled = 1e-9
)

type entry struct {
	index int32
	coef  float64
}

// A vector is a sparse linear function, sorted by index.
type vector []entry

func (v vector) find(index int32) (int, bool) {
	return slices.BinarySearchFunc(v, index, func(e entry, index int32) int { return cmp.Compare(e.index, index) })
}

func (v vector) largest() (size float64) {
	for _, e := range v {
		size = max(size, math.Abs(e.coef))
	}
	return size
}

func (v vector) at(values []float64) (sum float64) {
	for _, e := range v {
		sum += e.coef * values[e.index]
	}
	return sum
}

// solvedFor rearranges v = 0 to give the variable at position k.
func (v vector) solvedFor(k int) vector {
	solved := make(vector, 0, len(v))
	for i, e := range v {
		if i != k {
			solved = append(solved, entry{e.index, -e.coef / v[k].coef})
		}
	}
	return solved
}

// A sum adds up vectors.
type sum struct{ terms vector }

func (s *sum) add(weight float64, v vector) {
	for _, e := range v {
		s.terms = append(s.terms, entry{e.index, weight * e.coef})
	}
}

// take returns the total, and starts afresh.
func (s *sum) take() (total vector) {
	slices.SortStableFunc(s.terms, func(a, b entry) int { return cmp.Compare(a.index, b.index) })
	for i := 0; i < len(s.terms); {
		index, coef, size := s.terms[i].index, 0.0, 0.0
		for ; i < len(s.terms) && s.terms[i].index == index; i++ {
			coef, size = coef+s.terms[i].coef, max(size, math.Abs(s.terms[i].coef))
		}
		if significant(coef, size) {
			total = append(total, entry{index, coef})
		}
	}
	s.terms = s.terms[:0]
	return total
}

func significant(coef, size float64) bool { return math.Abs(coef) > max(negligible, cancelled*size) }

// A table is sparse rows in which a variable can be replaced by a function of others.
type table struct {
	rows   []vector
	occurs [][]int32 // by variable: every row that has it, and perhaps some that had
	spare  vector
	work   int64
}

func (t *table) set(row int32, v vector) {
	t.rows[row] = v
	for _, e := range v {
		t.occurs[e.index] = append(t.occurs[e.index], row)
	}
}

// column returns a variable's coefficients, by row.
func (t *table) column(variable int32, into vector) vector {
	rows := t.occurs[variable]
	t.work += int64(len(rows))
	slices.Sort(rows)
	into, rows = into[:0], slices.Compact(rows)
	t.occurs[variable] = rows[:0]
	for _, row := range rows {
		if k, has := t.rows[row].find(variable); has {
			into, t.occurs[variable] = append(into, entry{row, t.rows[row][k].coef}), append(t.occurs[variable], row)
		}
	}
	return into
}

// replace puts by in the place of a variable in one row.
func (t *table) replace(row, variable int32, by vector) {
	old := t.rows[row]
	k, has := old.find(variable)
	if !has {
		return
	}
	weight, merged := old[k].coef, t.spare[:0]
	old = slices.Delete(old, k, k+1)
	if t.rows[row] = old; len(by) == 0 {
		return
	}
	t.work += int64(len(old) + len(by))
	rest := old
	for _, e := range by {
		for len(rest) > 0 && rest[0].index < e.index {
			merged, rest = append(merged, rest[0]), rest[1:]
		}
		coef := weight * e.coef
		size := math.Abs(coef)
		if len(rest) > 0 && rest[0].index == e.index {
			coef, rest = coef+rest[0].coef, rest[1:]
		} else {
			t.occurs[e.index] = append(t.occurs[e.index], row)
		}
		if significant(coef, size) {
			merged = append(merged, entry{e.index, coef})
		}
	}
	merged = append(merged, rest...)
	t.rows[row], t.spare = append(old[:0], merged...), merged
}
