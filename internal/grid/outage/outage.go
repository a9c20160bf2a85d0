// Package outage gives the DC power flow of a grid that has lost several lines at once, and may have fallen apart.
//
// It reuses the factors of the intact grid. A lost line stays in place, and a transfer between its ends makes up for
// just what it carries. A lost line that is the last link between two parts needs none: once each part balances by
// itself, the line carries nothing.
package outage

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/eca-solver/eca/internal/grid/islands"
	"github.com/eca-solver/eca/internal/grid/network"
)

// A Grid is an intact network. It is safe for concurrent use.
type Grid struct {
	*network.Grid
	buses    int
	branches []network.Branch
}

// New returns the grid of the given nodes and branches.
func New(nodes []network.Node, branches []network.Branch) (*Grid, error) {
	grid, err := network.New(nodes, branches)
	return &Grid{grid, len(nodes), branches}, err
}

// A State is a grid without some of its lines. It is safe for concurrent use.
type State struct {
	grid     *Grid
	lost     []int
	bypassed []int      // the lost lines that are not last links
	inverse  *mat.Dense // turns their flows in the intact grid into the transfers that make up for them
	islandOf []int32
	islands  int
}

// leastDetour is the smallest share of a transfer that can be told from rounding error.
const leastDetour = 1e-10

// Without returns the state in which the given distinct lines are out.
func (g *Grid) Without(lost []int) (*State, error) {
	s := &State{grid: g, lost: lost}
	s.findIslands()
	n := len(s.bypassed)
	if n == 0 {
		return s, nil
	}
	detours := mat.NewDense(n, n, nil)
	for i, line := range s.bypassed {
		factors := g.ShiftFactors(line)
		for j, other := range s.bypassed {
			detours.Set(i, j, factors[g.branches[other].To]-factors[g.branches[other].From])
		}
		detours.Set(i, i, detours.At(i, i)+1)
	}
	s.inverse = &mat.Dense{}
	if err := s.inverse.Inverse(detours); err != nil || !(mat.Norm(s.inverse, math.Inf(1)) < 1/leastDetour) {
		return nil, fmt.Errorf("%w: the reactances of the remaining lines cancel, or differ too much in size", network.ErrSingular)
	}
	return s, nil
}

func (s *State) findIslands() {
	parts := islands.NewPartition(s.grid.buses)
	out := make([]bool, len(s.grid.branches))
	for _, line := range s.lost {
		out[line] = true
	}
	for line, b := range s.grid.branches {
		if b.Susceptance != 0 && !out[line] {
			parts.Join(b.From, b.To)
		}
	}
	s.islandOf = make([]int32, s.grid.buses)
	for bus := range s.grid.buses {
		if first := parts.First(bus); first == bus {
			s.islandOf[bus] = int32(s.islands)
			s.islands++
		} else {
			s.islandOf[bus] = s.islandOf[first]
		}
	}
	for _, line := range s.lost {
		if b := s.grid.branches[line]; b.Susceptance != 0 && !parts.Join(b.From, b.To) {
			s.bypassed = append(s.bypassed, line)
		}
	}
}

// Islands returns the island of each bus, which the caller must not change, and the number of islands.
func (s *State) Islands() (of []int32, count int) { return s.islandOf, s.islands }

// Splits reports whether the state has more islands than the intact grid.
func (s *State) Splits() bool { return s.islands > len(s.grid.Islands()) }

// Flows returns the flow on each line. It means something only for injections that balance in each island, but is the
// same affine function of all injections.
func (s *State) Flows(injection []float64) []float64 {
	return s.Redistribute(s.grid.Flows(s.grid.Angles(injection)))
}

// Redistribute changes flows of the intact grid into those after the outage, and returns them. What a last link carried
// is dropped.
func (s *State) Redistribute(flows []float64) []float64 {
	if len(s.bypassed) > 0 {
		// By reciprocity, a weighted sum of angles is solved as the angles under injections equal to the weights.
		transfers := s.grid.NewSum()
		for i, line := range s.bypassed {
			amount := 0.0
			for j, other := range s.bypassed {
				amount += s.inverse.At(i, j) * flows[other]
			}
			transfers.AddAngle(s.grid.branches[line].From, amount)
			transfers.AddAngle(s.grid.branches[line].To, -amount)
		}
		angles := transfers.Solve()
		for line, b := range s.grid.branches {
			flows[line] += b.Susceptance * (angles[b.From] - angles[b.To])
		}
	}
	for _, line := range s.lost {
		flows[line] = 0
	}
	return flows
}

// Factors returns, for each bus, how much an injection there raises the sum of [State.Flows] with the given weights,
// one for each line. It overwrites the weights of the lost lines.
func (s *State) Factors(weights []float64) []float64 {
	for _, line := range s.lost {
		weights[line] = 0
	}
	sum := s.grid.NewSum()
	for line, weight := range weights {
		if weight != 0 {
			sum.AddFlow(line, weight)
		}
	}
	intact := sum.Solve()
	if len(s.bypassed) == 0 {
		return intact
	}
	for j, other := range s.bypassed {
		weight := 0.0
		for i, line := range s.bypassed {
			b := s.grid.branches[line]
			weight += (intact[b.From] - intact[b.To]) * s.inverse.At(i, j)
		}
		sum.AddFlow(other, weight)
	}
	return sum.Solve()
}
