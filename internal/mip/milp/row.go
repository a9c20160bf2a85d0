package milp

import (
	"math"
	"slices"
)

// cancelled is the size below which a coefficient is taken for the rounding left when terms cancel.
const cancelled = 1e-12

// A RowBuilder collects the terms of one constraint. Terms of the same variable add up.
type RowBuilder struct {
	model    *Model
	constant float64
	terms    []Term
	place    []int32 // for each column, 1 + its position in terms, or 0
}

// Row starts a constraint, which one of the builder's closing methods adds. Only one may be open at a time.
func (m *Model) Row() *RowBuilder {
	m.open.model = m
	return &m.open
}

// Add adds coef times a variable.
func (b *RowBuilder) Add(coef float64, c Col) *RowBuilder {
	if coef == 0 {
		return b
	}
	if int(c) >= len(b.place) {
		b.place = append(b.place, make([]int32, b.model.Cols()-len(b.place))...)
	}
	if at := b.place[c]; at > 0 {
		b.terms[at-1].Coef += coef
		return b
	}
	b.terms = append(b.terms, Term{c, coef})
	b.place[c] = int32(len(b.terms))
	return b
}

// Plus adds coef times an expression.
func (b *RowBuilder) Plus(coef float64, e Expr) *RowBuilder {
	b.constant += coef * e.Constant
	for _, term := range e.Terms {
		b.Add(coef*term.Coef, term.Col)
	}
	return b
}

// AtMost closes the row as "<= bound".
func (b *RowBuilder) AtMost(bound float64) Row { return b.Between(-Inf, bound) }

// AtLeast closes the row as ">= bound".
func (b *RowBuilder) AtLeast(bound float64) Row { return b.Between(bound, Inf) }

// Equal closes the row as "= value".
func (b *RowBuilder) Equal(value float64) Row { return b.Between(value, value) }

// Between closes the row with a bound on each side.
func (b *RowBuilder) Between(lower, upper float64) Row {
	m := b.model
	m.RowStart = append(m.RowStart, int32(len(m.Index)))
	m.RowLower = append(m.RowLower, max(-Inf, lower-b.constant))
	m.RowUpper = append(m.RowUpper, min(Inf, upper-b.constant))
	for _, term := range b.terms {
		if math.Abs(term.Coef) > cancelled {
			m.Index = append(m.Index, term.Col)
			m.Value = append(m.Value, term.Coef)
		}
	}
	b.reset()
	return Row(m.Rows() - 1)
}

// Limit closes the row as "<= bound", for a constraint whose dual nobody needs. A row that the variables' bounds
// already ensure is left out, and a row of one continuous variable becomes its bound.
func (b *RowBuilder) Limit(bound float64) {
	m := b.model
	highest, count, last := b.constant, 0, Term{}
	for _, term := range b.terms {
		if math.Abs(term.Coef) > cancelled {
			highest += max(term.Coef*m.Lower[term.Col], term.Coef*m.Upper[term.Col])
			count, last = count+1, term
		}
	}
	if highest <= bound+1e3*cancelled {
		b.reset()
		return
	}
	if count == 1 && !m.Integer[last.Col] {
		if limit := (bound - b.constant) / last.Coef; m.Lower[last.Col] <= limit && limit <= m.Upper[last.Col] {
			if last.Coef > 0 {
				m.Upper[last.Col] = limit
			} else {
				m.Lower[last.Col] = limit
			}
			b.reset()
			return
		}
	}
	b.AtMost(bound)
}

// Sum closes the builder without a row, and returns what it has collected.
func (b *RowBuilder) Sum() Expr {
	sum := Expr{Constant: b.constant, Terms: slices.Clone(b.terms)}
	b.reset()
	return sum
}

func (b *RowBuilder) reset() {
	for _, term := range b.terms {
		b.place[term.Col] = 0
	}
	b.terms, b.constant = b.terms[:0], 0
}

// Widen adds terms, given by row, to rows that are closed. It copies the matrix.
func (m *Model) Widen(terms [][]Term) {
	starts, index, value := make([]int32, m.Rows()), make([]Col, 0, len(m.Index)), make([]float64, 0, len(m.Index))
	for row := range starts {
		cols, coefs := m.Entries(Row(row))
		starts[row], index, value = int32(len(index)), append(index, cols...), append(value, coefs...)
		for _, term := range terms[row] {
			index, value = append(index, term.Col), append(value, term.Coef)
		}
	}
	m.RowStart, m.Index, m.Value = starts, index, value
}
