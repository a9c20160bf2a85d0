package formulation

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// A duty is a sum of one period's rows, with each group's part replaced by the most that its commitment allows.
type duty struct {
	period  int
	balance float64 // the sign with which the balances are in the sum, or 0
	need    float64
	topUp   milp.Expr
	groups  []int
	sizes   func(group int) sizes // do not depend on the model's domain

	// cover is the duty in the model's columns. Its suppliers are the groups that are open.
	cover milp.Cover
	open  []int
}

// sizes are the most that one member gives to a duty: while off, while on, and in place of that after or before a switch.
type sizes struct {
	off, on  float64
	switches []switchSize
}

// A switchSize holds for a member that starts in a period, or stops in it. No two hold for one member.
type switchSize struct {
	period int
	stop   bool
	size   float64
}

func (c *commitment) count(s switchSize) milp.Expr {
	if s.stop {
		return c.stop[s.period]
	}
	return c.start[s.period]
}

// supplier measures the sizes from that of being off.
func (c *commitment) supplier(t int, sizes sizes) milp.Supplier {
	supplier, steady := milp.Supplier{Members: float64(c.group.Size())}, c.on[t]
	if steady.Zero() {
		return supplier
	}
	for _, s := range sizes.switches {
		if count := c.count(s); !count.Zero() {
			supplier.States, steady = append(supplier.States, milp.State{Size: s.size - sizes.off, Count: count}), steady.Plus(-1, count)
		}
	}
	supplier.States = append(supplier.States, milp.State{Size: sizes.on - sizes.off, Count: steady})
	return supplier
}

// A side is a row's lower bound, or with a sign of -1 its upper one.
type side struct {
	row  milp.Row
	sign float64
}

func sides(rows []milp.Row, sign float64) (list []side) {
	for _, row := range rows {
		list = append(list, side{row, sign})
	}
	return list
}

// complete finds a duty's need and top-up from sides and from its balances. The groups stand for what is given in that
// sum. Any other column counts at its best bound, or as a top-up if it has none or is a slack. It returns nil if some
// column has no bound at all.
func (s *stage) complete(d duty, sum []side, given milp.Expr) *duty {
	if d.balance != 0 {
		sum = append(sum, sides(s.grid.periods[d.period].whole(), d.balance)...)
	}
	largest := 0.0
	for _, part := range sum {
		bound := s.RowLower[part.row]
		if part.sign < 0 {
			bound = s.RowUpper[part.row]
		}
		if d.need += part.sign * bound; !milp.Bounded(bound) {
			return nil
		}
	}
	rest := s.Row().Plus(-1, given)
	for _, part := range sum {
		cols, coefs := s.Entries(part.row)
		for i, col := range cols {
			rest.Add(part.sign*coefs[i], col)
			largest = max(largest, math.Abs(coefs[i]))
		}
	}
	others := rest.Sum()
	d.need -= others.Constant
	for _, term := range others.Terms {
		best, worst := s.Upper[term.Col], s.Lower[term.Col]
		if term.Coef < 0 {
			best, worst = worst, best
		}
		switch {
		case math.Abs(term.Coef) <= 1e-13*largest: // cancelled
		case milp.Bounded(best) && (term.Coef < 0 || !s.isPenalty(term.Col)):
			d.need -= term.Coef * best
		case milp.Bounded(worst):
			d.need -= term.Coef * worst
			d.topUp.Add(term.Coef, milp.Expr{Constant: -worst, Terms: []milp.Term{{Col: term.Col, Coef: 1}}})
		default:
			return nil
		}
	}
	d.write(s.commitments)
	return &d
}

func (m *Model) isPenalty(col milp.Col) bool {
	_, found := slices.BinarySearch(m.penalties, col)
	return found
}

// write fills in the cover.
func (d *duty) write(commitments []*commitment) {
	d.cover = milp.Cover{Need: d.need, TopUp: d.topUp}
	for _, g := range d.groups {
		sizes := d.sizes(g)
		supplier := commitments[g].supplier(d.period, sizes)
		d.cover.Need -= supplier.Members * sizes.off
		if slices.ContainsFunc(supplier.States, func(state milp.State) bool { return !state.Count.Known() }) {
			d.cover.Suppliers, d.open = append(d.cover.Suppliers, supplier), append(d.open, g)
			continue
		}
		for _, state := range supplier.States {
			d.cover.Need -= state.Size * state.Count.Constant
		}
	}
}
