package network

import "fmt"

// An Island is a set of buses that lines join.
type Island struct {
	Buses []int // in rising order
	Slack int   // the reference bus if there is one, and otherwise the first bus
}

// Islands returns the islands, in the order of their first buses.
func (g *Grid) Islands() []Island { return g.islands }

// IslandOf returns the index among [Grid.Islands] of a bus's island.
func (g *Grid) IslandOf(bus int) int { return g.islandOf[bus] }

// Splits reports whether a line's flow would have no other way to go: the line is the only path between its ends, or it
// is a controllable line between two islands.
func (g *Grid) Splits(line int) bool {
	b := g.branches[line]
	return g.bridge[line] || b.Controllable && g.islandOf[b.From] != g.islandOf[b.To]
}

func (g *Grid) findIslands() error {
	g.islandOf, g.bridge = make([]int, len(g.nodes)), make([]bool, len(g.branches))
	walk := &islandWalk{grid: g, linesAt: make([][]int, len(g.nodes)), arrival: make([]int, len(g.nodes))}
	for i, b := range g.branches {
		if b.joins() {
			walk.linesAt[b.From] = append(walk.linesAt[b.From], i)
			walk.linesAt[b.To] = append(walk.linesAt[b.To], i)
		}
	}
	for bus, node := range g.nodes {
		if walk.arrival[bus] == 0 {
			g.islands = append(g.islands, Island{Slack: bus})
			walk.visit(bus, -1)
		}
		island := &g.islands[g.islandOf[bus]]
		island.Buses = append(island.Buses, bus)
		if !node.Reference {
			continue
		}
		if island.Slack != bus && g.nodes[island.Slack].Reference {
			return fmt.Errorf("buses %s and %s are both reference buses of one island; keep one",
				g.name(island.Slack), g.name(bus))
		}
		island.Slack = bus
	}
	return nil
}

// An islandWalk is Tarjan's depth-first search for bridges, which also labels the islands.
type islandWalk struct {
	grid    *Grid
	linesAt [][]int
	arrival []int // by bus, counted from 1
	clock   int
}

// visit returns the earliest arrival that can be reached from a bus without going back along the line that led to it.
func (w *islandWalk) visit(bus, via int) int {
	w.clock++
	w.arrival[bus] = w.clock
	w.grid.islandOf[bus] = len(w.grid.islands) - 1
	earliest := w.clock
	for _, line := range w.linesAt[bus] {
		b := w.grid.branches[line]
		switch other := b.From + b.To - bus; {
		case line == via:
		case w.arrival[other] != 0:
			earliest = min(earliest, w.arrival[other])
		default:
			beyond := w.visit(other, line)
			w.grid.bridge[line] = beyond > w.arrival[bus]
			earliest = min(earliest, beyond)
		}
	}
	return earliest
}
