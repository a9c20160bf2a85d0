package dual

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
)

// mostCopies is how many settings of a block get a copy. More would slow the master by more than they save in rounds.
const mostCopies = 3

// A setting is a block with its whole choices made: the bounds of its columns, and the rows that those leave open.
type setting struct {
	lower, upper []float64
	rows         []milp.Row
}

// choicesAt names the whole choices of a block's solution.
func (b *block) choicesAt(x []float64) string {
	var name []rune
	for col, whole := range b.program.Integer {
		if whole {
			name = append(name, rune(math.Round(x[col]-b.program.Lower[col])))
		}
	}
	return string(name)
}

// settingAt fixes the choices of x, and turns each row that is left with one variable into a bound.
func (b *block) settingAt(x []float64) setting {
	p := &b.program
	s := setting{lower: slices.Clone(p.Lower), upper: slices.Clone(p.Upper)}
	for col, whole := range p.Integer {
		if whole {
			s.lower[col], s.upper[col] = math.Round(x[col]), math.Round(x[col])
		}
	}
	for row := range milp.Row(p.Rows()) {
		s.rows = append(s.rows, row)
	}
	for before := -1; len(s.rows) != before; {
		before = len(s.rows)
		s.rows = slices.DeleteFunc(s.rows, func(row milp.Row) bool { return s.absorb(p, row) })
	}
	return s
}

// absorb reports whether the bounds, which it may tighten, say all that a row does.
func (s *setting) absorb(p *milp.Model, row milp.Row) bool {
	const rounding = 1e-9
	cols, coefs := p.Entries(row)
	fixed, open := 0.0, -1
	for i, col := range cols {
		switch {
		case s.lower[col] == s.upper[col]:
			fixed += coefs[i] * s.lower[col]
		case open >= 0:
			return false
		default:
			open = i
		}
	}
	if open < 0 {
		return true
	}
	end := func(bound float64) float64 {
		if !milp.Bounded(bound) {
			return math.Copysign(milp.Inf, bound) * math.Copysign(1, coefs[open])
		}
		return (bound - fixed) / coefs[open]
	}
	col, one, other := cols[open], end(p.RowLower[row]), end(p.RowUpper[row])
	s.lower[col], s.upper[col] = max(s.lower[col], min(one, other)), min(s.upper[col], max(one, other))
	if s.upper[col] <= s.lower[col]+rounding {
		s.upper[col] = s.lower[col]
	}
	return true
}

// addCopy gives the master every schedule of a setting at once: the block's rows, with each constant times the weight
// of the copy (Balas, 1985). Single schedules would take many rounds to span them.
func (m *master) addCopy(s *seller, at setting) {
	b, model := s.block, m.solver.Model
	p, cost, weight := &b.program, -s.first.cost, milp.Col(model.Cols())
	columns, values := make([]highs.Column, 1), make([]milp.Expr, p.Cols())
	m.sell(-1, s.first)
	for col := range values {
		if level := at.lower[col]; level == at.upper[col] {
			cost, values[col] = cost+level*p.Cost[col], milp.Expr{}.Plus(level, milp.Var(weight))
			m.sell(level, proposal{sales: b.sales[col]})
			continue
		}
		column := columnOf(b.sales[col], p.Cost[col])
		if at.lower[col] < 0 {
			column.Lower = -milp.Inf
		}
		values[col], columns = milp.Var(weight+milp.Col(len(columns))), append(columns, column)
	}
	columns[0] = columnOf(append(m.takeSales(), sale{s.mix, 1}), cost)
	m.add(columns)

	within := func(e milp.Expr, lower, upper float64) {
		if lower == upper {
			model.Row().Plus(1, e).Add(-lower, weight).Equal(0)
			return
		}
		if milp.Bounded(lower) {
			model.Row().Plus(-1, e).Add(lower, weight).AtMost(0)
		}
		if milp.Bounded(upper) {
			model.Row().Plus(1, e).Add(-upper, weight).AtMost(0)
		}
	}
	for col, value := range values {
		switch lower, upper := at.lower[col], at.upper[col]; lower {
		case upper:
		case 0:
			within(value, -milp.Inf, upper)
		default:
			within(value, lower, upper)
		}
	}
	for _, row := range at.rows {
		var sum milp.Expr
		cols, coefs := p.Entries(row)
		for i, col := range cols {
			sum.Add(coefs[i], values[col])
		}
		within(sum, p.RowLower[row], p.RowUpper[row])
	}
}
