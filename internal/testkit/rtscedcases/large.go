// Package rtscedcases invents cases of real-time dispatch, for tests and benchmarks. A seed always gives the same case.
package rtscedcases

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/eca-solver/eca/internal/grid/network"
	"github.com/eca-solver/eca/internal/grid/outage"
	"github.com/eca-solver/eca/internal/rtsced/data"
)

type generator struct {
	*rand.Rand
	*data.Case
}

func newGenerator(kind data.Kind, seed uint64) generator {
	return generator{rand.New(rand.NewPCG(seed, 1)), data.New(kind)}
}

func (g generator) between(low, high float64) float64 { return low + (high-low)*g.Float64() }

func (g generator) chance(p float64) bool { return g.Float64() < p }

func next[T any](rows []T) data.Row { return data.Row{Index: len(rows) + 1} }

func (g generator) addBranch(from, to int, x float64) {
	g.Branches = append(g.Branches, data.Branch{Row: next(g.Branches), From: from, To: to, ID: "1", InService: true, X: x})
}

func (g generator) addSegment(unit int, breadth, price float64) {
	number := 1
	if n := len(g.Segments); n > 0 && g.Segments[n-1].Unit == unit {
		number += g.Segments[n-1].Number
	}
	g.Segments = append(g.Segments, data.Segment{Row: next(g.Segments), Unit: unit, Number: number, Breadth: breadth, Price: price})
}

func (g generator) addContingency(lost ...int) {
	for _, k := range lost {
		g.Outages = append(g.Outages, data.Outage{Row: next(g.Outages), Contingency: len(g.Contingencies), Branch: k})
	}
	g.Contingencies = append(g.Contingencies, data.Contingency{Row: next(g.Contingencies), Enabled: true})
}

// A Size describes a large case.
type Size struct {
	Buses, Contingencies int
	// Stressed makes a grid that is far from secure, in which penalties outweigh the cost of energy.
	Stressed bool
}

// Large returns a generic case with the proportions of a transmission grid: 1.4 branches and 0.6 loads to a bus, and a
// unit of five segments for every five buses. Ratings leave little room above the initial flows.
func Large(size Size, seed uint64) (*data.Case, error) {
	g := newGenerator(data.Generic, seed)
	g.addLattice(size.Buses)
	generation := g.addFleet()
	for bus := range g.Buses {
		if bus == 0 || g.chance(0.6) {
			g.Loads = append(g.Loads, data.Load{Row: next(g.Loads), Bus: bus, ID: "1", InService: true, MW: g.between(2, 50)})
		}
	}
	scale := generation / g.Demand()
	for d := range g.Loads {
		g.Loads[d].MW *= scale
	}
	grid, err := g.rateBranches()
	if err != nil {
		return nil, err
	}
	return g.Case, g.addOutages(grid, size)
}

// addOutages lists the losses of the most loaded branches, every tenth with a second one. Unless the case is stressed,
// none splits the grid, and emergency ratings rise until none overloads a branch by over 10% at the initial dispatch.
func (g generator) addOutages(grid *outage.Grid, size Size) error {
	const mostLoading = 1.1
	flows, heaviest := make([]float64, len(g.Branches)), make([]int, len(g.Branches))
	for k, b := range g.Branches {
		flows[k], heaviest[k] = b.InitialFlow, k
	}
	slices.SortStableFunc(heaviest, func(a, b int) int { return cmp.Compare(math.Abs(flows[b]), math.Abs(flows[a])) })
	for rank := 0; rank < len(heaviest)/2 && len(g.Contingencies) < size.Contingencies; rank++ {
		lost := []int{heaviest[rank]}
		if rank%10 == 9 {
			lost = append(lost, heaviest[len(heaviest)/2+rank])
		}
		if !size.Stressed {
			state, err := grid.Without(lost)
			if err != nil {
				return err
			}
			if state.Splits() {
				continue
			}
			for k, flow := range state.Redistribute(slices.Clone(flows)) {
				g.Branches[k].RateC = max(g.Branches[k].RateC, math.Abs(flow)/mostLoading)
			}
		}
		g.addContingency(lost...)
	}
	return nil
}

// addLattice joins each bus to its left or upper neighbour, often to both, and lays a coarse strong grid over them.
func (g generator) addLattice(buses int) {
	const backboneStep = 5
	width := int(math.Ceil(math.Sqrt(float64(buses))))
	for bus := range buses {
		g.Buses = append(g.Buses, data.Bus{Row: next(g.Buses), Number: bus + 1, Area: 1, KV: 138})
		column, row := bus%width, bus/width
		both, left := g.chance(0.32), g.chance(0.5)
		if column > 0 && (both || left || row == 0) {
			g.addBranch(bus-1, bus, g.between(0.02, 0.1))
		}
		if row > 0 && (both || !left || column == 0) {
			g.addBranch(bus-width, bus, g.between(0.02, 0.1))
		}
		if column%backboneStep == 0 && row%backboneStep == 0 {
			if column > 0 {
				g.addBranch(bus-backboneStep, bus, g.between(0.01, 0.03))
			}
			if row > 0 {
				g.addBranch(bus-backboneStep*width, bus, g.between(0.01, 0.03))
			}
		}
	}
}

// addFleet starts the units near their merit order, and returns their total output.
func (g generator) addFleet() (generation float64) {
	const busesToAUnit, segments, clearingPrice = 5, 5, 35
	for range max(2, len(g.Buses)/busesToAUnit) {
		size, price := 20+280*math.Pow(g.Float64(), 3), g.between(10, 50)
		u := data.Unit{Row: next(g.Units), Bus: g.IntN(len(g.Buses)), ID: "1", On: true, Offered: true, Max: size, Min: 0.25 * size,
			EnergyRamp: size * g.between(0.005, 0.03), SpinRamp: size * g.between(0.005, 0.03)}
		u.Initial = size * min(1, max(0.25, 0.6+(clearingPrice-price)/20+g.between(-0.2, 0.2)))
		for range segments {
			g.addSegment(len(g.Units), size/segments, price)
			price += g.between(0.2, 3)
		}
		g.Units, generation = append(g.Units, u), generation+u.Initial
	}
	return generation
}

func (g generator) rateBranches() (*outage.Grid, error) {
	branches, injection := make([]network.Branch, len(g.Branches)), make([]float64, len(g.Buses))
	for k, b := range g.Branches {
		branches[k] = network.Branch{From: b.From, To: b.To, Susceptance: data.BaseMVA / b.X}
	}
	for _, u := range g.Units {
		injection[u.Bus] += u.Initial
	}
	for _, load := range g.Loads {
		injection[load.Bus] -= load.MW
	}
	grid, err := outage.New(make([]network.Node, len(g.Buses)), branches)
	if err != nil {
		return nil, err
	}
	for k, flow := range grid.Flows(grid.Angles(injection)) {
		b := &g.Branches[k]
		b.InitialFlow, b.RateA = flow, max(150, math.Abs(flow)*g.between(1.05, 1.8))
		b.RateB, b.RateC = 1.1*b.RateA, 1.25*b.RateA
	}
	return grid, nil
}
