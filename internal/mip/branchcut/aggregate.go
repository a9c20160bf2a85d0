package branchcut

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/mip/simplex"
)

// A separator derives cuts from sums of rows.
type separator struct {
	model     *milp.Model
	couplings []milp.Row
	// owned lists, for each continuous column, the rows in which it is the last continuous one. Each is a bound on it.
	owned [][]ownedRow
	x     []float64
	// longest is the most entries of a cut from a sum of rows. One that spans many couplings fills the factors in.
	longest int

	activities []float64 // by row; NaN until needed
	sum        equation
	cut        sparseSum
	terms      []integerTerm
	work       int64
}

type ownedRow struct {
	row  milp.Row
	coef float64
}

// A sparseSum is a linear expression under construction.
type sparseSum struct {
	coefs  []float64
	listed []bool
	cols   []milp.Col
}

func (s *sparseSum) reset(cols int) {
	for _, col := range s.cols {
		s.coefs[col], s.listed[col] = 0, false
	}
	if s.cols = s.cols[:0]; len(s.coefs) < cols {
		s.coefs, s.listed = make([]float64, cols), make([]bool, cols)
	}
}

// add reports whether the column is new.
func (s *sparseSum) add(col milp.Col, coef float64) bool {
	s.coefs[col] += coef
	if s.listed[col] {
		return false
	}
	s.listed[col], s.cols = true, append(s.cols, col)
	return true
}

// An equation is Σ coef·column + Σ coef·slack = rhs.
type equation struct {
	sparseSum
	slacks  []slack
	rhs     float64
	pending []milp.Col // continuous columns yet to be replaced, in rising order
}

// A slack is side·(bound − activity) >= 0, of a row or else of a single column.
type slack struct {
	row         milp.Row
	col         milp.Col
	side, bound float64
	coef, value float64
}

const noRow milp.Row = -1

func newSeparator(m *milp.Model, couplings []milp.Row) *separator {
	s := &separator{model: m, couplings: couplings, owned: make([][]ownedRow, m.Cols())}
	coupling := make([]bool, m.Rows())
	for _, row := range couplings {
		cols, _ := m.Entries(row)
		coupling[row], s.longest = true, max(s.longest, min(10+int(cutReach*float64(len(cols))), longestCut))
	}
	for row := range milp.Row(m.Rows()) {
		cols, coefs := m.Entries(row)
		last := -1
		for i, col := range cols {
			if !m.Integer[col] && (last < 0 || col > cols[last]) {
				last = i
			}
		}
		if last >= 0 && !coupling[row] {
			s.owned[cols[last]] = append(s.owned[cols[last]], ownedRow{row, coefs[last]})
		}
	}
	return s
}

func (s *separator) lookAt(x []float64) {
	s.x, s.activities = x, slices.Grow(s.activities[:0], s.model.Rows())[:s.model.Rows()]
	for row := range s.activities {
		s.activities[row] = math.NaN()
	}
}

// rowSlack returns the slack on the side of a row that x is nearer to.
func (s *separator) rowSlack(row milp.Row) slack {
	if math.IsNaN(s.activities[row]) {
		s.activities[row] = s.model.Activity(row, s.x)
	}
	lower, upper, activity := s.model.RowLower[row], s.model.RowUpper[row], s.activities[row]
	if upper-activity <= activity-lower {
		return slack{row: row, side: 1, bound: upper, value: max(0, upper-activity)}
	}
	return slack{row: row, side: -1, bound: lower, value: max(0, activity-lower)}
}

// aggregate sums rows, and replaces each continuous column by its nearest bound (Marchand and Wolsey, 2001). It reports
// false if some column has none.
func (s *separator) aggregate(multiples []simplex.Multiple, sign float64) bool {
	e := &s.sum
	e.reset(s.model.Cols())
	e.slacks, e.rhs, e.pending = e.slacks[:0], 0, e.pending[:0]
	for _, m := range multiples {
		s.addRow(s.rowSlack(milp.Row(m.Row)), sign*m.Weight)
	}
	largest := 0.0
	for _, col := range e.cols {
		largest = max(largest, math.Abs(e.coefs[col]))
	}
	for slices.Sort(e.pending); len(e.pending) > 0; {
		last := len(e.pending) - 1
		col := e.pending[last]
		e.pending = e.pending[:last]
		if math.Abs(e.coefs[col]) > 1e-13*largest && !s.replace(col) {
			return false
		}
		e.coefs[col] = 0
		for i := last; i < len(e.pending); i++ {
			for k := i; k > 0 && e.pending[k] < e.pending[k-1]; k-- {
				e.pending[k], e.pending[k-1] = e.pending[k-1], e.pending[k]
			}
		}
	}
	return true
}

func (s *separator) addRow(sl slack, weight float64) {
	e := &s.sum
	cols, coefs := s.model.Entries(sl.row)
	for i, col := range cols {
		if e.add(col, weight*coefs[i]) && !s.model.Integer[col] {
			e.pending = append(e.pending, col)
		}
	}
	s.work += int64(8 * len(cols))
	e.rhs += weight * sl.bound
	if s.model.RowLower[sl.row] != s.model.RowUpper[sl.row] {
		sl.coef = weight * sl.side
		e.slacks = append(e.slacks, sl)
	}
}

// replace takes the nearest bound. Among equally near ones it prefers a slack that the cut can drop, and then a row.
func (s *separator) replace(col milp.Col) bool {
	const tie, slightly = 1e-8, 1e-9
	e, m := &s.sum, s.model
	coef, x := e.coefs[col], s.x[col]
	best, bestWeight, nearest := slack{}, 0.0, math.Inf(1)
	consider := func(sl slack, entry, handicap float64) {
		weight, distance := -coef/entry, sl.value/math.Abs(entry)
		if weight*sl.side < 0 {
			handicap += tie
		}
		if distance+handicap < nearest-slightly/2 && milp.Bounded(sl.bound) {
			best, bestWeight, nearest = sl, weight, distance+handicap
		}
	}
	if int(col) < len(s.owned) {
		for _, o := range s.owned[col] {
			consider(s.rowSlack(o.row), o.coef, 0)
		}
	}
	consider(slack{row: noRow, col: col, side: -1, bound: m.Lower[col], value: x - m.Lower[col]}, 1, slightly)
	consider(slack{row: noRow, col: col, side: 1, bound: m.Upper[col], value: m.Upper[col] - x}, 1, slightly)
	s.work += 40
	switch {
	case math.IsInf(nearest, 1):
		return false
	case best.row != noRow:
		s.addRow(best, bestWeight)
	default:
		best.coef = bestWeight * best.side
		e.rhs, e.slacks = e.rhs+bestWeight*best.bound, append(e.slacks, best)
	}
	return true
}
