package formulation

import (
	"maps"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// Covers returns what each period asks of the commitment alone: enough capacity for the load and a reserve, eqs. (14),
// (16), (41) and (42), and no more minimum output than can be taken, eq. (15).
func (m *Model) Covers() []milp.Cover {
	var covers []milp.Cover
	add := func(c milp.Cover, ok bool) {
		if ok {
			covers = append(covers, c)
		}
	}
	for _, s := range m.stages {
		for t := range s.periods {
			balances, reserved := s.grid.periods[t].whole(), false
			for r, reserve := range s.system.Reserves {
				row, groups := s.reserves[r].periods[t].row, s.reserves[r].groups
				switch {
				case reserve.Measure == rm.Lowest && reserve.Sense != rm.AtLeast:
					add(s.floorCover(t, []milp.Row{row}, groups, (*supply).lowest))
				case reserve.Measure == rm.Lowest || reserve.Sense == rm.AtMost:
				case reserve.Measure == rm.Available:
					add(s.capacityCover(t, []milp.Row{row}, groups, groups))
				default:
					add(s.capacityCover(t, append(slices.Clip(balances), row), s.allGroups(), groups))
					reserved = reserved || !reserve.Slack.Allowed()
				}
			}
			if !reserved {
				add(s.capacityCover(t, balances, s.allGroups(), nil))
			}
			add(s.floorCover(t, balances, s.allGroups(), func(s *supply, t int) milp.Expr { return s.power[t] }))
			s.productCovers(t, add)
		}
	}
	return covers
}

func (s *stage) allGroups() []int {
	groups := make([]int, len(s.supplies))
	for g := range groups {
		groups[g] = g
	}
	return groups
}

// capacityCover sums rows in which some groups give their output, and some of those their headroom too.
func (s *stage) capacityCover(t int, rows []milp.Row, groups, withHeadroom []int) (milp.Cover, bool) {
	var given milp.Expr
	var suppliers []milp.Supplier
	for _, g := range groups {
		given.Add(1, s.supplies[g].power[t])
		suppliers = append(suppliers, s.ceilings(g, t))
	}
	for _, g := range withHeadroom {
		given.Add(1, s.supplies[g].headroom[t])
	}
	return s.cover(sides(rows, 1), given, suppliers)
}

func (s *stage) floorCover(t int, rows []milp.Row, groups []int, measure func(*supply, int) milp.Expr) (milp.Cover, bool) {
	var given milp.Expr
	var suppliers []milp.Supplier
	for _, g := range groups {
		c := s.commitments[g]
		given.Add(-1, measure(s.supplies[g], t))
		suppliers = append(suppliers, whileOn(c, t, -c.group.Envelopes[s.index].Periods[t].Floor))
	}
	return s.cover(sides(rows, -1), given, suppliers)
}

// whileOn is a group whose members each give the same size when they are on.
func whileOn(c *commitment, t int, size float64) milp.Supplier {
	return milp.Supplier{Members: float64(c.group.Size()), States: []milp.State{{Size: size, Count: c.on[t]}}}
}

// ceilings lists what a group's members can reach: little soon after a start or just before a stop, as in
// [operation.trajectories], and otherwise their capacity.
func (s *stage) ceilings(g, t int) milp.Supplier {
	c := s.commitments[g]
	limits, steady := c.group.Envelopes[s.index].Periods, c.on[t].Plus(0, milp.Expr{})
	supplier := milp.Supplier{Members: float64(c.group.Size())}
	held := func(size float64, count milp.Expr) {
		if size < limits[t].Ceiling && !count.Zero() {
			supplier.States, steady = append(supplier.States, milp.State{Size: size, Count: count}), steady.Plus(-1, count)
		}
	}
	for started, gained := t, 0.0; started >= 0 && t-started < max(1, c.group.MinUp-1) && !math.IsInf(gained, 1); started-- {
		held(limits[started].StartCeiling+gained, c.start[started])
		gained += limits[started].Up
	}
	if c.group.MinUp > 1 {
		held(limits[t].StopCeiling, c.stopAfter(t))
	}
	supplier.States = append(supplier.States, milp.State{Size: limits[t].Ceiling, Count: steady})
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

// cover sums sides, each times its sign. The suppliers stand for what is given in that sum. Any other column counts at its
// best bound, or as a top-up if it has none or helps only at a penalty.
func (s *stage) cover(sum []side, given milp.Expr, suppliers []milp.Supplier) (milp.Cover, bool) {
	cover, rest, largest := milp.Cover{Need: given.Constant}, map[milp.Col]float64{}, 0.0
	for _, part := range sum {
		row, sign := part.row, part.sign
		bound := s.RowLower[row]
		if sign < 0 {
			bound = s.RowUpper[row]
		}
		if cover.Need += sign * bound; !milp.Bounded(bound) {
			return cover, false
		}
		cols, coefs := s.Entries(row)
		for i, col := range cols {
			rest[col], largest = rest[col]+sign*coefs[i], max(largest, math.Abs(coefs[i]))
		}
	}
	for _, term := range given.Terms {
		rest[term.Col] -= term.Coef
	}
	for _, col := range slices.Sorted(maps.Keys(rest)) {
		coef, best, worst := rest[col], s.Upper[col], s.Lower[col]
		if coef < 0 {
			best, worst = worst, best
		}
		switch {
		case math.Abs(coef) <= 1e-13*largest: // cancelled
		case milp.Bounded(best) && (coef < 0 || !s.isPenalty(col)):
			cover.Need -= coef * best
		case milp.Bounded(worst):
			cover.Need -= coef * worst
			cover.TopUp.Add(coef, milp.Var(col).Plus(-1, milp.Const(worst)))
		default:
			return cover, false
		}
	}
	for _, supplier := range suppliers {
		if slices.ContainsFunc(supplier.States, func(state milp.State) bool { return !state.Count.Known() }) {
			cover.Suppliers = append(cover.Suppliers, supplier)
			continue
		}
		for _, state := range supplier.States {
			cover.Need -= state.Size * state.Count.Constant
		}
	}
	return cover, len(cover.Suppliers) > 0
}

func (m *Model) isPenalty(col milp.Col) bool {
	_, found := slices.BinarySearch(m.penalties, col)
	return found && m.Cost[col] > 0
}
