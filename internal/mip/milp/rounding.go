package milp

import (
	"cmp"
	"math"
	"slices"
)

// A Rounding is the mixed-integer rounding of a cover at a divisor, scaled so that a top-up counts in full.
type Rounding struct{ divisor, rest float64 }

// RoundingOf returns that of a need.
func RoundingOf(need, divisor float64) Rounding {
	return Rounding{divisor, need - divisor*math.Floor(need/divisor)}
}

// Of is subadditive, so it may be applied to each size and to the need.
func (r Rounding) Of(size float64) float64 {
	lots := math.Floor(size / r.divisor)
	return lots*r.rest + min(size-lots*r.divisor, r.rest)
}

// A Gauge says how to round a cover: at which divisor, and from which size each supplier's states are measured.
type Gauge struct {
	Divisor float64
	Usual   []float64 // by supplier
	Depth   float64   // of the cut, to compare gauges by
}

// A share is how many of a supplier's members give a size.
type share struct{ size, count float64 }

func (s *Supplier) sharesAt(x []float64) (shares []share) {
	idle := share{count: s.Members}
	for _, state := range s.States {
		if count := state.Count.At(x); count > 1e-6 {
			shares, idle.count = append(shares, share{state.Size, count}), idle.count-count
		}
	}
	if idle.count > 1e-6 {
		shares = append(shares, idle)
	}
	return shares
}

// UsualAt returns the size that most members give at x.
func (s *Supplier) UsualAt(x []float64) float64 { return usualOf(s.sharesAt(x)) }

func usualOf(shares []share) float64 {
	return slices.MaxFunc(shares, func(a, b share) int { return cmp.Compare(a.count, b.count) }).size
}

// Deepest returns the gauge whose rounding x breaks most, or nil, and about the arithmetic that it did. A supplier is
// measured from its usual size, or if it is split, from whichever gives the deeper cut.
func (c *Cover) Deepest(x []float64) (best *Gauge, work int64) {
	const mostDivisors = 12
	shares := make([][]share, len(c.Suppliers))
	usual := make([]float64, len(c.Suppliers))
	var split []int
	var divisors []float64
	need, topUp, largest := c.Need, c.TopUp.At(x), 0.0
	for i := range c.Suppliers {
		supplier := &c.Suppliers[i]
		for _, state := range supplier.States {
			largest = max(largest, state.Size)
		}
		shares[i], work = supplier.sharesAt(x), work+int64(20*len(supplier.States))
		usual[i] = usualOf(shares[i])
		if need -= supplier.Members * usual[i]; len(shares[i]) == 1 {
			continue
		}
		split = append(split, i)
		for _, part := range shares[i] {
			if d := math.Abs(part.size - usual[i]); d > 1e-6*largest && len(divisors) < mostDivisors && !slices.Contains(divisors, d) {
				divisors = append(divisors, d)
			}
		}
	}
	if len(divisors) == 0 {
		return nil, work
	}
	depth := func(divisor float64) float64 {
		r := RoundingOf(need, divisor)
		if r.rest < 1e-3*divisor || r.rest > 0.999*divisor {
			return 0
		}
		short := r.Of(need) - topUp
		for _, i := range split {
			for _, part := range shares[i] {
				short -= r.Of(part.size-usual[i]) * part.count
			}
		}
		work += int64(30 * len(split))
		return short / math.Sqrt(r.rest)
	}
	deepest, first, firstNeed := 1e-3*math.Sqrt(largest), slices.Clone(usual), need
	for _, divisor := range append(divisors, largest) {
		copy(usual, first)
		need = firstNeed
		deep := depth(divisor)
		for _, i := range split[:min(len(split), 2*mostDivisors)] {
			for _, part := range shares[i] {
				before, members := usual[i], c.Suppliers[i].Members
				usual[i], need = part.size, need-members*(part.size-before)
				if deeper := depth(divisor); deeper > deep+1e-9 {
					deep = deeper
				} else {
					usual[i], need = before, need+members*(part.size-before)
				}
			}
		}
		if deep > deepest {
			best, deepest = &Gauge{divisor, slices.Clone(usual), deep}, deep
		}
	}
	return best, work
}

// Surplus returns what is given beyond the rounded need, which no solution makes negative.
func (c *Cover) Surplus(g *Gauge) (surplus Expr) {
	need := c.Need
	for i, supplier := range c.Suppliers {
		need -= supplier.Members * g.Usual[i]
	}
	r := RoundingOf(need, g.Divisor)
	surplus.Constant = -r.Of(need)
	surplus.Add(1, c.TopUp)
	for i, supplier := range c.Suppliers {
		idle := r.Of(-g.Usual[i])
		surplus.Constant += idle * supplier.Members
		for _, state := range supplier.States {
			surplus.Add(r.Of(state.Size-g.Usual[i])-idle, state.Count)
		}
	}
	return surplus
}
