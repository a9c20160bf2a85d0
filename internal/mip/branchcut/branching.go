package branchcut

import (
	"cmp"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// The two sides of a branch.
const (
	down = iota
	up
)

const (
	// A column's history is trusted after so many branchings each way.
	reliability, hastyReliability = 3.0, 1.0
	// lookahead is how many columns in a row are probed in vain, each way for at most probePivots.
	lookahead, probePivots = 6, 30
)

// A branching is how a node came from its parent.
type branching struct {
	col                 milp.Col
	side                int
	distance, objective float64
}

type mean struct{ sum, count float64 }

// A history holds the rise of the objective for each unit that a column was moved: its pseudocosts.
type history struct {
	byCol  [][2]mean
	all    [2]mean
	logged bool
	log    []lesson // since the crew last met
}

type lesson struct {
	col  milp.Col
	side int
	rate float64
}

func newHistory(cols int) history { return history{byCol: make([][2]mean, cols)} }

func (h *history) record(b branching, objective float64) {
	if b.distance < 1e-4 || math.IsInf(objective, 1) {
		return
	}
	l := lesson{b.col, b.side, max(0, objective-b.objective) / b.distance}
	if h.adopt([]lesson{l}); h.logged {
		h.log = append(h.log, l)
	}
}

func (h *history) adopt(lessons []lesson) {
	for _, l := range lessons {
		for _, m := range [...]*mean{&h.byCol[l.col][l.side], &h.all[l.side]} {
			m.sum, m.count = m.sum+l.rate, m.count+1
		}
	}
}

func (h *history) clone() history {
	return history{byCol: slices.Clone(h.byCol), all: h.all, logged: h.logged}
}

func (h *history) gains(col milp.Col, value float64) (gains [2]float64) {
	part := value - math.Floor(value)
	for side, distance := range [...]float64{down: part, up: 1 - part} {
		m := h.byCol[col][side]
		if m.count == 0 {
			m = mean{h.all[side].sum + 1, h.all[side].count + 1}
		}
		gains[side] = distance * m.sum / m.count
	}
	return gains
}

// A choice is a column to branch on.
type choice struct {
	col    milp.Col
	gains  [2]float64
	score  float64
	others float64 // what making the other columns whole is expected to cost
}

func (s *solver) score(gains [2]float64) float64 {
	least := 1e-9 * (1 + math.Abs(s.lp.Objective()))
	return max(least, gains[down]) * max(least, gains[up])
}

// choices lists the fractional columns, the most promising first.
func (s *solver) choices() []choice {
	var list []choice
	total := 0.0
	s.otherWork += int64(10 * len(s.integers))
	for _, col := range s.integers {
		if s.fractional(col) {
			gains := s.history.gains(col, s.x[col])
			list = append(list, choice{col: col, gains: gains, score: s.score(gains), others: -min(gains[down], gains[up])})
			total += min(gains[down], gains[up])
		}
	}
	for i := range list {
		list[i].others += total
	}
	slices.SortStableFunc(list, func(a, b choice) int { return cmp.Compare(b.score, a.score) })
	return list
}

// chooseBranch is reliability branching (Achterberg, Koch and Martin, 2005): a column with little history is tried
// both ways first. If that rules out a side, the node is narrowed instead, and must be solved again.
func (t *tree) chooseBranch(n *node) (best choice, narrowed bool) {
	reliable := reliability
	if t.options.Hasty {
		reliable = hastyReliability
	}
	started, fruitless := false, 0
	best.score = -1
	for _, c := range t.choices() {
		if seen := t.history.byCol[c.col]; min(seen[down].count, seen[up].count) < reliable && fruitless < lookahead {
			if !started {
				t.prober.Start(t.lp)
				started = true
			}
			if t.probe(n, &c) {
				return best, true
			}
			fruitless++
		}
		if c.score > best.score {
			best, fruitless = c, 0
		}
	}
	return best, false
}

// probe measures a choice's gains, and reports whether it narrowed the node.
func (t *tree) probe(n *node, c *choice) bool {
	value, objective := t.x[c.col], t.lp.Objective()
	lower, upper := t.lp.Bounds(c.col)
	sides := [...]restriction{down: {c.col, float32(lower), float32(math.Floor(value))}, up: {c.col, float32(math.Ceil(value)), float32(upper)}}
	distances := [...]float64{down: value - math.Floor(value), up: math.Ceil(value) - value}
	for side, r := range sides {
		cost := t.prober.Probe(c.col, float64(r.lower), float64(r.upper), t.cutoff, probePivots)
		t.history.record(branching{c.col, side, distances[side], objective}, min(cost, t.cutoff))
		if math.IsInf(cost, 1) {
			t.narrow(n, sides[1-side])
			return true
		}
		c.gains[side] = cost - objective
	}
	c.score = t.score(c.gains)
	return false
}
