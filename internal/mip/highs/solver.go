package highs

import (
	"errors"
	"fmt"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// A Solver holds one model inside HiGHS. Changes keep the last basis, so solving again is warm. It is for one goroutine
// at a time, and separate solvers may run side by side. A change that fails is reported by the next Solve.
type Solver struct {
	c          *capi
	h          uintptr
	model      *milp.Model
	options    Options
	cols, rows int  // how much of the model HiGHS has
	discrete   bool // whether HiGHS has integer variables
	err        error
}

// New passes a model to HiGHS. The solver keeps the model for Extend and AddColumns, but its other changes are not
// written back to it. Close the solver when done.
func New(m *milp.Model, options Options) (*Solver, error) {
	c, err := library()
	if err != nil {
		return nil, err
	}
	s := &Solver{c: c, h: c.create(), model: m, cols: m.Cols(), rows: m.Rows()}
	s.setBool("output_flag", false)
	// One thread keeps results repeatable; callers run whole solves side by side instead.
	s.setInt("threads", 1)
	s.setDouble("small_matrix_value", 1e-12) // the least allowed: shift factors must not be dropped
	s.check("passLp", c.passLp(s.h, int32(s.cols), int32(s.rows), int32(len(m.Index)), formatRowwise, senseMinimise,
		m.Offset, m.Cost, m.Lower, m.Upper, m.RowLower, m.RowUpper, m.RowStart, m.Index, m.Value))
	s.Configure(options)
	if s.err != nil {
		s.Close()
		return nil, s.err
	}
	return s, nil
}

// Close frees the solver's memory.
func (s *Solver) Close() {
	if s.h != 0 {
		s.c.destroy(s.h)
		s.h = 0
	}
}

var errAbandoned = errors.New("the solver was stopped and cannot be used again")

// usable reports whether HiGHS may still be called.
func (s *Solver) usable() bool {
	if s.h == 0 && s.err == nil {
		s.err = errAbandoned
	}
	return s.err == nil
}

func (s *Solver) check(call string, status int32) {
	if status == statusError && s.err == nil {
		s.err = fmt.Errorf("HiGHS refused the model in %s: look for a number in the data that is huge (1e15 or more)", call)
	}
}

// passIntegrality tells HiGHS which variables are whole, unless the options relax them all.
func (s *Solver) passIntegrality() {
	discrete := !s.options.Relax && slices.Contains(s.model.Integer[:s.cols], true)
	if !discrete && !s.discrete {
		return
	}
	kinds := make([]int32, s.cols)
	for c := range kinds {
		if discrete && s.model.Integer[c] {
			kinds[c] = 1
		}
	}
	s.discrete = discrete
	s.check("changeColsIntegrality", s.c.integrality(s.h, 0, int32(s.cols-1), kinds))
}

// Extend passes on the variables and rows that were added to the model since the solver last saw it.
func (s *Solver) Extend() {
	if !s.usable() {
		return
	}
	m := s.model
	if n := m.Cols() - s.cols; n > 0 {
		s.check("addCols", s.c.addCols(s.h, int32(n), m.Cost[s.cols:], m.Lower[s.cols:], m.Upper[s.cols:], 0, nil, nil, nil))
		s.cols = m.Cols()
		s.passIntegrality()
	}
	if n := m.Rows() - s.rows; n > 0 {
		first := m.RowStart[s.rows]
		start := make([]int32, n)
		for i := range start {
			start[i] = m.RowStart[s.rows+i] - first
		}
		s.check("addRows", s.c.addRows(s.h, int32(n), m.RowLower[s.rows:], m.RowUpper[s.rows:],
			int32(len(m.Index))-first, start, m.Index[first:], m.Value[first:]))
		s.rows = m.Rows()
	}
	s.check("changeObjectiveOffset", s.c.changeOffset(s.h, m.Offset))
}

// A Column is a continuous variable with entries in existing rows.
type Column struct {
	Cost, Lower, Upper float64
	Rows               []milp.Row
	Values             []float64
}

// AddColumns adds variables and returns the first. The model gains the variables, but not their entries.
func (s *Solver) AddColumns(columns []Column) milp.Col {
	s.Extend()
	m, first := s.model, s.cols
	var start []int32
	var rows []milp.Row
	var values []float64
	for _, column := range columns {
		m.Continuous(column.Lower, column.Upper, column.Cost)
		start = append(start, int32(len(rows)))
		rows, values = append(rows, column.Rows...), append(values, column.Values...)
	}
	s.cols = m.Cols()
	if len(columns) > 0 && s.usable() {
		s.check("addCols", s.c.addCols(s.h, int32(len(columns)), m.Cost[first:], m.Lower[first:], m.Upper[first:],
			int32(len(rows)), start, rows, values))
	}
	return milp.Col(first)
}

// SetBounds changes the bounds of distinct variables.
func (s *Solver) SetBounds(cols []milp.Col, lower, upper []float64) {
	if len(cols) > 0 && s.usable() {
		s.check("changeColsBounds", s.c.colBounds(s.h, int32(len(cols)), cols, lower, upper))
	}
}

// SetCosts changes the costs of distinct variables.
func (s *Solver) SetCosts(cols []milp.Col, costs []float64) {
	if len(cols) > 0 && s.usable() {
		s.check("changeColsCost", s.c.colCosts(s.h, int32(len(cols)), cols, costs))
	}
}

// SetRowBounds changes the bounds of a row.
func (s *Solver) SetRowBounds(row milp.Row, lower, upper float64) {
	if s.usable() {
		s.check("changeRowBounds", s.c.rowBounds(s.h, int32(row), lower, upper))
	}
}

// SetBasis makes the next solve start from a basis. One that HiGHS refuses is left out.
func (s *Solver) SetBasis(basis *milp.Basis) {
	if s.usable() && s.cols > 0 && s.rows > 0 {
		s.c.setBasis(s.h, basis.Cols, basis.Rows)
	}
}

// Basis returns the basis of a linear program that was solved to optimality, or nil.
func (s *Solver) Basis() *milp.Basis {
	if !s.usable() || s.intInfo("basis_validity") == 0 {
		return nil
	}
	basis := &milp.Basis{Cols: make([]milp.Place, s.cols), Rows: make([]milp.Place, s.rows)}
	s.c.getBasis(s.h, basis.Cols, basis.Rows)
	return basis
}
