package branchcut

import (
	"cmp"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/mip/simplex"
)

const (
	// The root gets so many rounds, each of which adds at most cutsPerRound.
	rootRounds, hastyRounds = 40, 5
	cutsPerRound            = 40
	// cutReach bounds a cut's length, in lengths of the longest coupling row.
	cutReach    = 2.0
	tableauRows = 60  // tried in each round
	longestCut  = 500 // in entries: longer ones slow every pivot
	// cutShare is the most of the work that goes into cuts below the root.
	cutShare = 0.4
	// cutLife is for how many nodes a cut may be slack before it is dropped.
	cutLife = 100
	// parallelCosine is the cosine above which two cuts say much the same.
	parallelCosine = 0.9
)

// cut tightens a node that is solved, and solves it again.
func (t *tree) cut(n *node) (status simplex.Status, solved bool) {
	if n.parent == nil {
		return t.cutRoot(n)
	}
	if t.nodes%32 == 0 {
		t.lp.Forget(t.isCut, cutLife)
	}
	work := t.work()
	if float64(t.cutWork) > cutShare*float64(work) || t.options.Hasty {
		return simplex.Optimal, false
	}
	if t.addCuts() {
		status, solved = t.solveLP()
	}
	t.cutWork += t.work() - work
	return status, solved
}

// cutRoot adds rounds of cuts while they raise the bound, and then dives. With no solution yet, it dives first too.
func (t *tree) cutRoot(root *node) (status simplex.Status, solved bool) {
	const stalled, mostStalls = 0.01, 3 // a round stalls if it adds under this share of what cuts have gained, or of a third of the gap
	t.report(t.lp.Bound())
	if math.IsInf(t.cost, 1) {
		if status, solved = t.diveFrom(root); status != simplex.Optimal || solved {
			return status, solved
		}
	}
	first := t.lp.Objective()
	rounds, gap := rootRounds, 0.0
	if !math.IsInf(t.cutoff, 1) {
		gap = t.cutoff - first
	}
	if t.options.Hasty {
		rounds = hastyRounds
	}
	for round, stalls := 0, 0; round < rounds && stalls < mostStalls && !t.stopped() && t.addCuts(); round++ {
		before := t.lp.Objective()
		if status, solved = t.solveLP(); status != simplex.Optimal || solved {
			return status, solved
		}
		t.lp.Tidy(mostStalls)
		bound := t.lp.Bound()
		t.fixByReducedCost(root, bound)
		t.report(bound)
		if stalls++; t.lp.Objective()-before > stalled*max(t.lp.Objective()-first, gap/3) {
			stalls = 0
		}
	}
	if t.options.Hasty || math.IsInf(t.cost, 1) {
		return t.diveFrom(root)
	}
	return t.solveLP()
}

// addCuts separates x from the coupling rows and from the tableau, and reports whether it found a cut.
func (s *solver) addCuts() bool {
	sep := s.separator
	found := s.roundCovers()
	from := func(multiples []simplex.Multiple, signs ...float64) {
		for _, sign := range signs {
			if sep.aggregate(multiples, sign) {
				if c, ok := sep.round(); ok && len(c.cols) <= sep.longest {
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
	for _, c := range choices[:min(len(choices), tableauRows)] {
		multiples = s.lp.Tableau(multiples[:0], c.col)
		multiples = slices.DeleteFunc(multiples, func(m simplex.Multiple) bool { return s.onlyIntegers(m.Row) })
		if key := fingerprint(multiples); len(multiples) > 0 && !slices.Contains(seen, key) {
			seen = append(seen, key)
			from(multiples, 1, -1)
		}
	}
	return s.keepBest(found) > 0
}

func (s *solver) roundCovers() (found []cut) {
	s.separator.lookAt(s.x)
	for i := range s.problem.Covers {
		if c, ok := s.separator.roundCover(&s.problem.Covers[i]); ok {
			found = append(found, c)
		}
	}
	return found
}

// onlyIntegers marks the rows that are left out of a sum, so that their columns are rounded rather than cancelled.
func (s *solver) onlyIntegers(row int) bool {
	cols, _ := s.model.Entries(milp.Row(row))
	return !s.isCut(row) && !slices.ContainsFunc(cols, func(col milp.Col) bool { return !s.model.Integer[col] })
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
		if len(kept) >= cutsPerRound {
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
			return dot > parallelCosine*other.norm
		}
		if !slices.ContainsFunc(kept, parallel) {
			kept = append(kept, c)
			s.addRow(c.cols, c.coefs, -milp.Inf, c.rhs, origin{s.badge, int32(len(s.origins))})
		}
	}
	s.otherWork, sep.work = s.otherWork+sep.work, 0
	return len(kept)
}
