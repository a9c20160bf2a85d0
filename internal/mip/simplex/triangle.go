package simplex

import (
	"math"
	"math/bits"
	"slices"
)

// A triangle is a triangular matrix, by columns or by rows.
type triangle struct {
	lines   []line
	entries []entry
	busy    set // the lines that are not those of the identity
}

// A line has the entries from start to end, and room up to limit.
type line struct {
	inverse           float64 // of the diagonal; 0 once the line is retired
	start, end, limit int32
}

func (t *triangle) reset(size int) {
	t.lines, t.entries, t.busy = slices.Grow(t.lines[:0], size)[:size], t.entries[:0], emptySet(t.busy, size)
	for i := range t.lines {
		t.lines[i] = line{inverse: 1}
	}
}

// close gives a line the entries that were appended from start on.
func (t *triangle) close(i int32, start int, inverse float64) {
	end := int32(len(t.entries))
	if t.lines[i] = (line{inverse, int32(start), end, end}); int(end) > start || inverse != 1 {
		t.busy.add(i)
	}
}

func (t *triangle) line(i int32) []entry { return t.entries[t.lines[i].start:t.lines[i].end] }

// extend adds an entry to a line, moving it to the end if it is full.
func (t *triangle) extend(i int32, e entry) {
	l := &t.lines[i]
	if l.end == l.limit {
		start, length := int32(len(t.entries)), l.end-l.start
		t.entries = slices.Grow(append(t.entries, t.line(i)...), int(length)+4)[:start+2*length+4]
		l.start, l.end, l.limit = start, start+length, start+2*length+4
	}
	t.entries[l.end] = e
	l.end++
	t.busy.add(i)
}

// transposeOf makes t hold the first lines of another triangle the other way round.
func (t *triangle) transposeOf(other *triangle, size int) {
	t.reset(len(other.lines))
	for _, e := range other.entries {
		t.lines[e.at].limit++
	}
	start := int32(0)
	for i := range int32(size) {
		l := &t.lines[i]
		if l.inverse = other.lines[i].inverse; l.limit > 0 || l.inverse != 1 {
			t.busy.add(i)
		}
		l.start, l.end, l.limit = start, start, start+l.limit
		start = l.limit
	}
	t.entries = slices.Grow(t.entries, int(start))[:start]
	for i := range int32(size) {
		for _, e := range other.line(i) {
			l := &t.lines[e.at]
			t.entries[l.end] = entry{i, e.value}
			l.end++
		}
	}
}

// eliminate returns the arithmetic that it did.
func (t *triangle) eliminate(v *vector, i int) int {
	l := &t.lines[i]
	x := v.values[i] * l.inverse
	if math.Abs(x) <= tiny {
		v.values[i] = 0
		return 2
	}
	v.values[i] = x
	v.addAll(t.entries[l.start:l.end], -x)
	return 6 + int(l.end-l.start)
}

// ascend solves with a triangle whose lines have entries only at later indices.
func (t *triangle) ascend(v *vector) (work int) {
	for w, busy := range t.busy {
		for left := v.marks[w] & busy; left != 0; {
			bit := bits.TrailingZeros64(left)
			work += t.eliminate(v, w<<6|bit)
			left = v.marks[w] & busy & (^uint64(1) << bit)
		}
	}
	return work + len(t.busy)/2
}

// descend solves with one whose lines have entries only at earlier indices.
func (t *triangle) descend(v *vector) (work int) {
	for w := len(t.busy) - 1; w >= 0; w-- {
		busy := t.busy[w]
		for left := v.marks[w] & busy; left != 0; {
			bit := bits.Len64(left) - 1
			work += t.eliminate(v, w<<6|bit)
			left = v.marks[w] & busy & (1<<bit - 1)
		}
	}
	return work + len(t.busy)/2
}
