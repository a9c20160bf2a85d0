package sparse

import "slices"

// Order returns an order of elimination that keeps the factors sparse: minimum degree on the pattern of A + Aᵀ (Tinney
// and Walker's second scheme). It depends only on where the entries are, so it serves every matrix of that pattern.
func Order(size int, entries []Entry) []int {
	neighbours := graphOf(size, entries)
	queue := newDegreeQueue(size)
	for v := size - 1; v >= 0; v-- {
		queue.push(int32(v), len(neighbours[v]))
	}
	order := make([]int, 0, size)
	gone := make([]bool, size)
	var merged []int32
	for len(order) < size {
		v, degree := queue.pop()
		if gone[v] || degree != len(neighbours[v]) {
			continue // left over from an earlier degree
		}
		gone[v] = true
		order = append(order, int(v))
		for _, u := range neighbours[v] {
			merged = union(merged[:0], neighbours[u], neighbours[v], u, v)
			neighbours[u] = append(neighbours[u][:0], merged...)
			queue.push(u, len(merged))
		}
		neighbours[v] = nil
	}
	return order
}

// graphOf returns each node's neighbours in rising order.
func graphOf(size int, entries []Entry) [][]int32 {
	neighbours := make([][]int32, size)
	for _, e := range entries {
		if e.Row != e.Column {
			neighbours[e.Row] = append(neighbours[e.Row], int32(e.Column))
			neighbours[e.Column] = append(neighbours[e.Column], int32(e.Row))
		}
	}
	for v := range neighbours {
		slices.Sort(neighbours[v])
		neighbours[v] = slices.Compact(neighbours[v])
	}
	return neighbours
}

// union appends the members of two sorted sets to out, in order and without the nodes u and v.
func union(out, a, b []int32, u, v int32) []int32 {
	for len(a) > 0 || len(b) > 0 {
		var next int32
		switch {
		case len(b) == 0 || len(a) > 0 && a[0] < b[0]:
			next, a = a[0], a[1:]
		case len(a) == 0 || b[0] < a[0]:
			next, b = b[0], b[1:]
		default:
			next, a, b = a[0], a[1:], b[1:]
		}
		if next != u && next != v {
			out = append(out, next)
		}
	}
	return out
}

// A degreeQueue hands out nodes by rising degree.
type degreeQueue struct {
	byDegree [][]int32
	lowest   int
}

func newDegreeQueue(size int) *degreeQueue { return &degreeQueue{byDegree: make([][]int32, size)} }

func (q *degreeQueue) push(node int32, degree int) {
	q.byDegree[degree] = append(q.byDegree[degree], node)
	q.lowest = min(q.lowest, degree)
}

func (q *degreeQueue) pop() (node int32, degree int) {
	for len(q.byDegree[q.lowest]) == 0 {
		q.lowest++
	}
	nodes := q.byDegree[q.lowest]
	q.byDegree[q.lowest] = nodes[:len(nodes)-1]
	return nodes[len(nodes)-1], q.lowest
}
