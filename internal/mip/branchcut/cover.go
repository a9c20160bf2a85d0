package branchcut

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// A coverTerm is a state of a supplier, measured from the supplier's usual one.
type coverTerm struct{ size, count float64 }

// A coverRounding is the mixed-integer rounding of a cover at a divisor, scaled so that a top-up counts in full.
type coverRounding struct{ divisor, rest float64 }

// of is subadditive, so it may be applied to each size and to the need.
func (r coverRounding) of(size float64) float64 {
	lots := math.Floor(size / r.divisor)
	return lots*r.rest + min(size-lots*r.divisor, r.rest)
}

// roundCover returns the rounding of a cover that x breaks most. Each supplier's states are measured from the one that
// most of its members are in, or for a supplier that is split, from whichever gives the deeper cut.
func (s *separator) roundCover(c *milp.Cover) (cut, bool) {
	const mostDivisors = 12
	states := make([][]coverTerm, len(c.Suppliers))
	usual := make([]float64, len(c.Suppliers))
	var split []int
	var divisors []float64
	need, topUp, largest := c.Need, c.TopUp.At(s.x), 0.0
	for i, supplier := range c.Suppliers {
		idle := coverTerm{count: supplier.Members}
		for _, state := range supplier.States {
			if count := state.Count.At(s.x); count > 1e-6 {
				states[i], idle.count = append(states[i], coverTerm{state.Size, count}), idle.count-count
			}
			largest = max(largest, state.Size)
		}
		if idle.count > 1e-6 {
			states[i] = append(states[i], idle)
		}
		s.work += int64(20 * len(supplier.States))
		usual[i] = slices.MaxFunc(states[i], func(a, b coverTerm) int { return int(math.Copysign(1, a.count-b.count)) }).size
		if need -= supplier.Members * usual[i]; len(states[i]) == 1 {
			continue
		}
		split = append(split, i)
		for _, term := range states[i] {
			if d := math.Abs(term.size - usual[i]); d > 1e-6*largest && len(divisors) < mostDivisors && !slices.Contains(divisors, d) {
				divisors = append(divisors, d)
			}
		}
	}
	if len(divisors) == 0 {
		return cut{}, false
	}
	depth := func(divisor float64) (coverRounding, float64) {
		r := coverRounding{divisor, need - divisor*math.Floor(need/divisor)}
		if r.rest < 1e-3*divisor || r.rest > 0.999*divisor {
			return r, 0
		}
		short := r.of(need) - topUp
		for _, i := range split {
			for _, term := range states[i] {
				short -= r.of(term.size-usual[i]) * term.count
			}
		}
		s.work += int64(30 * len(split))
		return r, short / math.Sqrt(r.rest)
	}
	var best coverRounding
	var bestUsual []float64
	deepest, first, firstNeed := 1e-3*math.Sqrt(largest), slices.Clone(usual), need
	for _, divisor := range append(divisors, largest) {
		copy(usual, first)
		need = firstNeed
		r, deep := depth(divisor)
		for _, i := range split[:min(len(split), 2*mostDivisors)] {
			for _, term := range states[i] {
				before, members := usual[i], c.Suppliers[i].Members
				usual[i], need = term.size, need-members*(term.size-before)
				if other, deeper := depth(divisor); deeper > deep+1e-9 {
					r, deep = other, deeper
				} else {
					usual[i], need = before, need+members*(term.size-before)
				}
			}
		}
		if deep > deepest {
			best, deepest, bestUsual = r, deep, slices.Clone(usual)
		}
	}
	if bestUsual == nil {
		return cut{}, false
	}
	return s.writeCover(c, best.divisor, bestUsual)
}

func (s *separator) writeCover(c *milp.Cover, divisor float64, usual []float64) (cut, bool) {
	need := c.Need
	for i, supplier := range c.Suppliers {
		need -= supplier.Members * usual[i]
	}
	r := coverRounding{divisor, need - divisor*math.Floor(need/divisor)}
	s.cut.reset(s.model.Cols())
	rhs := -r.of(need)
	supply := func(weight float64, e milp.Expr) {
		rhs += weight * e.Constant
		for _, term := range e.Terms {
			s.cut.add(term.Col, -weight*term.Coef)
		}
	}
	supply(1, c.TopUp)
	for i, supplier := range c.Suppliers {
		idle := r.of(-usual[i])
		rhs += idle * supplier.Members
		for _, state := range supplier.States {
			supply(r.of(state.Size-usual[i])-idle, state.Count)
		}
	}
	return s.finish(rhs)
}
