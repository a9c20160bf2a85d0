package network

import "math"

// leastDetour is the smallest share of a transfer between a line's ends that must take other paths for the grid to have
// a power flow without the line. Less is rounding error: the other paths' reactances cancel.
const leastDetour = 1e-10

// A Sum is a weighted sum of line flows and bus angles. Make one with [Grid.NewSum]. It is not safe for concurrent use.
type Sum struct {
	grid    *Grid
	byAngle []float64
}

// NewSum returns an empty sum.
func (g *Grid) NewSum() *Sum { return &Sum{grid: g, byAngle: g.perBus()} }

// AddAngle adds weight times a bus's angle.
func (s *Sum) AddAngle(bus int, weight float64) { s.byAngle[bus] += weight }

// AddFlow adds weight times a line's flow. The flow on l after the outage of k is that on l plus
// [Grid.OutageFactor](l, k) times that on k, so it takes two calls.
func (s *Sum) AddFlow(line int, weight float64) {
	if b := s.grid.branches[line]; b.joins() {
		s.byAngle[b.From] += weight * b.Susceptance
		s.byAngle[b.To] -= weight * b.Susceptance
	}
}

// Solve returns, for each bus, how much the sum rises for a unit injected there and taken out at its island's slack bus.
func (s *Sum) Solve() []float64 {
	factors := append([]float64(nil), s.byAngle...)
	s.grid.solve(factors, s.grid.perBus()) // the matrix is symmetric, so it is its own transpose
	return factors
}

// ShiftFactors returns, for each bus, how much of a unit injected there and taken out at the slack bus flows on a line.
// The flow is the factors times the injections, plus the flow that phase shifts cause at no injection.
func (g *Grid) ShiftFactors(line int) []float64 {
	sum := g.NewSum()
	sum.AddFlow(line, 1)
	return sum.Solve()
}

// ShiftFactorsAfter returns a line's shift factors once another line is out, or nil if that outage cannot be secured.
func (g *Grid) ShiftFactorsAfter(line, outage int) []float64 {
	factor, ok := g.OutageFactor(line, outage)
	if !ok {
		return nil
	}
	sum := g.NewSum()
	sum.AddFlow(line, 1)
	sum.AddFlow(outage, factor)
	return sum.Solve()
}

// AngleFactors returns, for each bus, how far a unit injected there moves the given bus's angle from its slack bus's.
func (g *Grid) AngleFactors(bus int) []float64 {
	sum := g.NewSum()
	sum.AddAngle(bus, 1)
	return sum.Solve()
}

// OutageFactors returns, for each line, the share of the lost line's flow that it takes over; the lost line's own is -1.
// It returns nil if the outage cannot be secured: the line [Grid.Splits] the grid, or leaves it without a power flow.
func (g *Grid) OutageFactors(outage int) []float64 {
	angles := g.perBus()
	detour, ok := g.transfer(outage, angles, g.perBus())
	if !ok {
		return nil
	}
	factors := make([]float64, len(g.branches))
	for i, b := range g.branches {
		factors[i] = b.Susceptance * (angles[b.From] - angles[b.To]) / detour
	}
	factors[outage] = -1
	return factors
}

// OutageFactor returns one of the [Grid.OutageFactors], and whether the outage can be secured.
func (g *Grid) OutageFactor(line, outage int) (factor float64, ok bool) {
	factors := g.OutageFactors(outage)
	if factors == nil {
		return 0, false
	}
	return factors[line], true
}

// transfer sets angles to those of a unit sent from one end of a line to the other. It returns the share that avoids the
// line, and whether the grid can do without the line.
func (g *Grid) transfer(line int, angles, work []float64) (detour float64, ok bool) {
	if g.Splits(line) {
		return 0, false
	}
	b := g.branches[line]
	clear(angles)
	if b.joins() || b.Controllable {
		angles[b.From]++
		angles[b.To]--
		g.solve(angles, work)
	}
	detour = 1 - b.Susceptance*(angles[b.From]-angles[b.To])
	return detour, math.Abs(detour) > leastDetour
}
