// Package islands finds which buses are joined.
package islands

// A Partition finds islands line by line.
type Partition struct{ parent []int32 }

// NewPartition returns buses that are each an island.
func NewPartition(buses int) Partition {
	parent := make([]int32, buses)
	for bus := range parent {
		parent[bus] = int32(bus)
	}
	return Partition{parent}
}

// First returns the first bus of a bus's island.
func (p Partition) First(bus int) int {
	at := int32(bus)
	for p.parent[at] != at {
		p.parent[at] = p.parent[p.parent[at]]
		at = p.parent[at]
	}
	return int(at)
}

// Join adds a line, and reports whether its ends were in two islands.
func (p Partition) Join(from, to int) (wereApart bool) {
	from, to = p.First(from), p.First(to)
	p.parent[max(from, to)] = int32(min(from, to))
	return from != to
}
