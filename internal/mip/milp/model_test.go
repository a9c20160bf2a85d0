package milp

import (
	"slices"
	"testing"
)

func TestRowsAddRepeatedTermsAndMoveConstants(t *testing.T) {
	var m Model
	x, y, z := m.Continuous(0, 9, 1), m.Continuous(0, 9, 0), m.Whole(0, 9, 0)
	r := m.Row().Add(2, x).Add(0.3, y).Plus(3, Var(x).Plus(1, Const(1))).Add(-0.1-0.2, y).Add(1, z).Between(4, Inf)
	next := m.Row().Add(1, x).Equal(2)
	cols, coefs := m.Entries(r)
	if !slices.Equal(cols, []Col{x, z}) || !slices.Equal(coefs, []float64{5, 1}) || m.RowLower[r] != 1 || Bounded(m.RowUpper[r]) {
		t.Errorf("got %v·%v in [%v, %v]", coefs, cols, m.RowLower[r], m.RowUpper[r])
	}
	if got := m.Activity(next, []float64{7, 1, 1}); got != 7 {
		t.Errorf("the next row's activity is %v", got)
	}
	m.Charge(2, Var(y).Plus(1, Const(5)))
	if got := m.Objective([]float64{1, 3, 0}); got != 17 {
		t.Errorf("the objective is %v", got)
	}
}

func TestLimitKeepsOnlyRowsThatMatter(t *testing.T) {
	var m Model
	x, y, z := m.Continuous(0, 9, 0), m.Continuous(0, 9, 0), m.Whole(0, 1, 0)
	m.Row().Add(1, x).Add(-1, y).Limit(9)
	m.Row().Add(2, x).Limit(8)
	m.Row().Add(-1, y).Limit(-3)
	if m.Rows() != 0 || m.Upper[x] != 4 || m.Lower[y] != 3 {
		t.Fatalf("got %d rows, x <= %v, y >= %v", m.Rows(), m.Upper[x], m.Lower[y])
	}
	m.Row().Add(2, z).Limit(1)
	m.Row().Add(1, y).Limit(2) // contradicts the bound, and must stay so that the model is infeasible
	m.Row().Limit(-1)
	if m.Rows() != 3 {
		t.Errorf("got %d rows, want 3", m.Rows())
	}
}

func TestPlusSharesNothing(t *testing.T) {
	base := Expr{Terms: append(make([]Term, 0, 4), Term{0, 1})}
	a, b := base.Plus(2, Var(1)), base.Plus(3, Var(2))
	if x := []float64{1, 10, 100}; a.At(x) != 21 || b.At(x) != 301 || base.At(x) != 1 {
		t.Errorf("got %v, %v and %v", a, b, base)
	}
}
