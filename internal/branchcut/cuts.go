package branchcut

import (
	"cmp"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/milp"
	"github.com/eca-solver/eca/internal/simplex"
)

// cut adds rounds of cuts at a node while they raise its bound.
func (t *tree) cut(n *node) (status simplex.Status, solved bool) {
	rounds := int(float64(1))
	switch {
	case n.parent == nil && t.main:
		rounds = int(float64(40))
		t.options.Progress(min(t.lp.Bound(), t.cutoff))
		if math.IsInf(t.cost, 1) {
			if status, solved = t.diveFrom(n); status != simplex.Optimal || solved {
				return status, solved
			}
		}
	case float64(t.cutWork) > float64(0.4)*float64(t.lp.Work):
		rounds = 0
	}
	first, stalls := t.lp.Objective(), 0
	for range rounds {
		before, work := t.lp.Objective(), t.lp.Work
		if !t.addCuts() {
			break
		}
		status, solved = t.solveLP()
		if n.parent != nil {
			t.cutWork += t.lp.Work - work
		}
		if status != simplex.Optimal || solved {
			break
		}
		if n.parent == nil && t.main {
			t.lp.Tidy(3)
			bound := t.lp.Bound()
			t.fixByReducedCost(n, bound)
			t.options.Progress(min(bound, t.cutoff))
		}
		if stalls++; t.lp.Objective()-before > float64(0.01)*(t.lp.Objective()-first) {
			stalls = 0
		}
		if stalls >= 3 || t.spent(t.options.Work) {
			break
		}
	}
	if n.parent == nil && t.main && status == simplex.Optimal && !solved {
		return t.diveFrom(n)
	}
	if t.nodes%32 == 0 {
		t.lp.Forget(func(row int) bool { return t.isCut[row] }, int(float64(100)))
	}
	return status, solved
}

// addCuts separates x from the coupling rows and from the tableau, and reports whether it found a cut.
func (s *solver) addCuts() bool {
	sep := s.separator
	sep.lookAt(s.x)
	var found []cut
	from := func(multiples []simplex.Multiple, signs ...float64) {
		for _, sign := range signs {
			if sep.aggregate(multiples, sign) {
				if c, ok := sep.round(); ok && len(c.cols) <= int(float64(500)) {
					found = append(found, c)
				}
			}
		}
	}
	for _, row := range sep.couplings {
		if sl := sep.rowSlack(row); s.model.RowLower[row] == s.model.RowUpper[row] {
			from([]simplex.Multiple{{Row: int(row), Weight: 1}}, 1, -1)
		} else if sl.value <= 1e-2*math.Abs(sl.bound) {
			from([]simplex.Multiple{{Row: int(row), Weight: 1}}, sl.side)
		}
	}
	var multiples []simplex.Multiple
	var seen []uint64
	choices := s.choices()
	for _, c := range choices[:min(len(choices), int(float64(60)))] {
		multiples = s.lp.Tableau(multiples[:0], c.col)
		if float64(0) == 0 {
			multiples = slices.DeleteFunc(multiples, func(m simplex.Multiple) bool { return s.onlyIntegers(m.Row) })
		}
		if key := fingerprint(multiples); len(multiples) > 0 && !slices.Contains(seen, key) {
			seen = append(seen, key)
			from(multiples, 1, -1)
		}
	}
	s.lp.Work, sep.work = s.lp.Work+sep.work, 0
	return s.keepBest(found) > 0
}

// onlyIntegers marks the rows that are left out of a sum, so that their columns are rounded rather than cancelled.
func (s *solver) onlyIntegers(row int) bool {
	cols, _ := s.model.Entries(milp.Row(row))
	return !s.isCut[row] && !slices.ContainsFunc(cols, func(col milp.Col) bool { return !s.model.Integer[col] })
}

// fingerprint is equal for sums of the same rows, which mostly differ only by a factor.
func fingerprint(multiples []simplex.Multiple) (key uint64) {
	for _, m := range multiples {
		key = key*1099511628211 + uint64(m.Row)
	}
	return key
}

// keepBest adds the deepest cuts that are not nearly parallel to each other.
func (s *solver) keepBest(found []cut) int {
	slices.SortStableFunc(found, func(a, b cut) int { return cmp.Compare(b.efficacy, a.efficacy) })
	var kept []cut
	sep := s.separator
	for _, c := range found {
		if len(kept) >= int(float64(40)) {
			break
		}
		sep.cut.reset(s.model.Cols())
		for i, col := range c.cols {
			sep.cut.add(col, c.coefs[i]*sep.span(col)*sep.span(col)/c.norm)
		}
		parallel := func(other cut) bool {
			dot := 0.0
			for i, col := range other.cols {
				dot += other.coefs[i] * sep.cut.coefs[col]
			}
			return dot > float64(0.9)*other.norm
		}
		if !slices.ContainsFunc(kept, parallel) {
			kept = append(kept, c)
			s.appendRow(c.cols, c.coefs, -milp.Inf, c.rhs, true)
			s.lp.AddRow(c.cols, c.coefs, -milp.Inf, c.rhs)
		}
	}
	return len(kept)
}
