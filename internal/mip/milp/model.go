// Package milp holds a sparse mixed-integer linear program, to be minimised, and writes it in LP and MPS format.
package milp

import "math"

type (
	// A Col indexes a variable.
	Col int32
	// A Row indexes a constraint.
	Row int32
)

// Inf is the bound of a variable or row that has none.
const Inf = math.MaxFloat64

// Bounded reports whether a bound is a real one, rather than ±Inf or an infinity.
func Bounded(bound float64) bool { return math.Abs(bound) < Inf }

// A Model is: minimise Offset + Cost·x subject to RowLower <= A x <= RowUpper and Lower <= x <= Upper.
// Its zero value is an empty model.
type Model struct {
	Offset             float64
	Cost, Lower, Upper []float64
	Integer            []bool

	RowLower, RowUpper []float64
	// Row r of A is Index and Value from RowStart[r] up to the next row's start.
	RowStart []int32
	Index    []Col
	Value    []float64

	// Names are optional, and may be shorter than the columns and rows.
	ColNames, RowNames []string

	open RowBuilder
}

// Cols returns the number of variables.
func (m *Model) Cols() int { return len(m.Cost) }

// Rows returns the number of constraints.
func (m *Model) Rows() int { return len(m.RowLower) }

// Continuous adds a variable.
func (m *Model) Continuous(lower, upper, cost float64) Col {
	m.Cost = append(m.Cost, cost)
	m.Lower = append(m.Lower, lower)
	m.Upper = append(m.Upper, upper)
	m.Integer = append(m.Integer, false)
	return Col(len(m.Cost) - 1)
}

// Whole adds an integer variable.
func (m *Model) Whole(lower, upper, cost float64) Col {
	c := m.Continuous(lower, upper, cost)
	m.Integer[c] = true
	return c
}

// Charge adds price times the expression to the objective.
func (m *Model) Charge(price float64, e Expr) {
	m.Offset += price * e.Constant
	for _, term := range e.Terms {
		m.Cost[term.Col] += price * term.Coef
	}
}

// NameCol names a variable, for export.
func (m *Model) NameCol(c Col, name string) { m.ColNames = named(m.ColNames, int(c), name) }

// NameRow names a constraint, for export.
func (m *Model) NameRow(r Row, name string) { m.RowNames = named(m.RowNames, int(r), name) }

func named(names []string, i int, name string) []string {
	for len(names) <= i {
		names = append(names, "")
	}
	names[i] = name
	return names
}

// Entries returns the variables and coefficients of a row.
func (m *Model) Entries(r Row) ([]Col, []float64) {
	start, end := int(m.RowStart[r]), len(m.Index)
	if int(r)+1 < len(m.RowStart) {
		end = int(m.RowStart[r+1])
	}
	return m.Index[start:end], m.Value[start:end]
}

// Activity returns a row's value at the point x.
func (m *Model) Activity(r Row, x []float64) float64 {
	cols, coefs := m.Entries(r)
	sum := 0.0
	for i, c := range cols {
		sum += coefs[i] * x[c]
	}
	return sum
}

// Objective returns the cost of the point x.
func (m *Model) Objective(x []float64) float64 {
	sum := m.Offset
	for c, cost := range m.Cost {
		sum += cost * x[c]
	}
	return sum
}

// A Basis says where each variable and each row's activity stands.
type Basis struct{ Cols, Rows []Place }

// A Place is a status in a basis, numbered as in HiGHS.
type Place = int32

// The places in a basis.
const (
	AtLower Place = iota
	Basic
	AtUpper
	AtZero // a free variable that is not basic
)
