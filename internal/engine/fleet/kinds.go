package fleet

import (
	"cmp"
	"slices"
)

// Capacity returns the most that one member can ever give.
func (g *Group) Capacity() float64 {
	capacity := g.Envelopes[0].Periods[0].Ceiling
	for _, l := range g.Envelopes[0].Periods {
		capacity = max(capacity, l.Ceiling)
	}
	return capacity
}

// Kinds sorts the groups into lists of about one capacity, whose members can stand in for each other.
func (f *Fleet) Kinds() [][]int {
	const alike = 0.85 // the smallest of a kind, as a share of the largest
	order, capacities := make([]int, len(f.Groups)), make([]float64, len(f.Groups))
	for g, group := range f.Groups {
		order[g], capacities[g] = g, group.Capacity()
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(capacities[b], capacities[a]) })
	var kinds [][]int
	for _, g := range order {
		if last := len(kinds) - 1; last >= 0 && capacities[g] >= alike*capacities[kinds[last][0]] {
			kinds[last] = append(kinds[last], g)
		} else {
			kinds = append(kinds, []int{g})
		}
	}
	return kinds
}
