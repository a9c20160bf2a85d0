package oracle

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/check/literal"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/referencemodel"
)

// HullValue returns the least cost when each unit and store may mix its own schedules. It takes the rows that join them
// out of the literal model, lists every feasible setting of each remaining part's binaries, and gives each setting a
// weighted copy of the part (Balas, 1985).
func HullValue(ctx context.Context, system *referencemodel.System) (float64, error) {
	m := literal.Build(referencemodel.Certain(system)).Model
	shared, parts := split(m)
	hull, copies := &milp.Model{Offset: m.Offset}, make([]milp.Expr, m.Cols())
	for _, p := range parts {
		settings, err := p.settings(ctx, 0)
		if err != nil {
			return 0, err
		}
		var weights milp.Expr
		for _, setting := range settings {
			weights.Add(1, p.addCopy(hull, setting, copies))
		}
		hull.Row().Plus(1, weights).Equal(1)
	}
	for _, r := range shared {
		cols, coefs := m.Entries(r)
		row := hull.Row()
		for i, col := range cols {
			row.Plus(coefs[i], copies[col])
		}
		row.Between(m.RowLower[r], m.RowUpper[r])
	}
	solution, err := highs.Solve(ctx, hull, highs.Options{})
	if err != nil {
		return 0, err
	}
	if solution.Status != highs.Optimal {
		return 0, fmt.Errorf("the enumerated hull ended with status %v", solution.Status)
	}
	return solution.Objective, nil
}

// A part is a program of its own, with the place of each of its columns in the whole.
type part struct {
	milp.Model
	cols []milp.Col
}

func split(m *milp.Model) (shared []milp.Row, parts []*part) {
	root := make([]milp.Col, m.Cols())
	for col := range root {
		root[col] = milp.Col(col)
	}
	find := func(col milp.Col) milp.Col {
		for root[col] != col {
			col = root[col]
		}
		return col
	}
	var own []milp.Row
	for r, name := range m.RowNames {
		family, _, _ := strings.Cut(name, "[")
		cols, _ := m.Entries(milp.Row(r))
		if len(cols) == 0 || slices.Contains([]string{"PowerBalance", "OutageBalance", "EnforceReserveRequirements", "ProductRequirement", "Limit"}, family) {
			shared = append(shared, milp.Row(r))
			continue
		}
		own = append(own, milp.Row(r))
		for _, col := range cols {
			root[find(col)] = find(cols[0])
		}
	}
	of, place := make([]*part, m.Cols()), make([]milp.Col, m.Cols())
	for col := range milp.Col(m.Cols()) {
		if of[find(col)] == nil {
			of[find(col)] = &part{}
			parts = append(parts, of[find(col)])
		}
		p := of[find(col)]
		place[col], p.cols = p.Continuous(m.Lower[col], m.Upper[col], m.Cost[col]), append(p.cols, col)
		p.Integer[place[col]] = m.Integer[col]
	}
	for _, r := range own {
		cols, coefs := m.Entries(r)
		row := of[find(cols[0])].Row()
		for i, col := range cols {
			row.Add(coefs[i], place[col])
		}
		row.Between(m.RowLower[r], m.RowUpper[r])
	}
	return shared, parts
}

// bounds are those of a part's columns, with every binary fixed.
type bounds struct{ lower, upper []float64 }

// settings lists the feasible ways to fix the binaries from a column on.
func (p *part) settings(ctx context.Context, from int) ([]bounds, error) {
	if from > 0 {
		free := p.Model
		free.Cost = make([]float64, p.Cols())
		solution, err := highs.Solve(ctx, &free, highs.Options{Relax: true, NoPresolve: true, TrustInfeasible: true})
		if err != nil || solution.Status == highs.Infeasible {
			return nil, err
		}
	}
	next := slices.Index(p.Integer[from:], true)
	if next < 0 {
		return []bounds{{slices.Clone(p.Lower), slices.Clone(p.Upper)}}, nil
	}
	col := from + next
	lower, upper := p.Lower[col], p.Upper[col]
	defer func() { p.Lower[col], p.Upper[col] = lower, upper }()
	var all []bounds
	for value := lower; value <= upper; value++ {
		p.Lower[col], p.Upper[col] = value, value
		some, err := p.settings(ctx, col+1)
		if err != nil {
			return nil, err
		}
		all = append(all, some...)
	}
	return all, nil
}

// addCopy writes the part with every constant times a new weight, which it returns. Its columns are added to the sums.
func (p *part) addCopy(hull *milp.Model, b bounds, sums []milp.Expr) milp.Expr {
	weight, x := milp.Var(hull.Continuous(0, 1, 0)), make([]milp.Expr, p.Cols())
	within := func(e milp.Expr, lower, upper float64) {
		if milp.Bounded(lower) {
			hull.Row().Plus(1, e).Plus(-lower, weight).AtLeast(0)
		}
		if milp.Bounded(upper) {
			hull.Row().Plus(1, e).Plus(-upper, weight).AtMost(0)
		}
	}
	for col := range x {
		if x[col] = (milp.Expr{}).Plus(b.lower[col], weight); b.lower[col] != b.upper[col] {
			x[col] = milp.Var(hull.Continuous(-milp.Inf, milp.Inf, 0))
			within(x[col], b.lower[col], b.upper[col])
		}
		hull.Charge(p.Cost[col], x[col])
		sums[p.cols[col]].Add(1, x[col])
	}
	for r := range milp.Row(p.Rows()) {
		var sum milp.Expr
		cols, coefs := p.Entries(r)
		for i, col := range cols {
			sum.Add(coefs[i], x[col])
		}
		within(sum, p.RowLower[r], p.RowUpper[r])
	}
	return weight
}
