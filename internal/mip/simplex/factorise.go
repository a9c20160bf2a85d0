package simplex

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

const (
	// pivotShare is how small a pivot may be beside the largest candidate in its column.
	pivotShare = 0.1
	// singular is the size below which a column counts as dependent on the others.
	singular = 1e-10
	unplaced = -1
)

// A builder holds the scratch space of a factorisation. Columns are numbered in the order given.
type builder struct {
	columns            [][]entry
	placed             []int32 // by column: its pivot row, or unplaced
	taken              []bool  // by row
	rowCount, colCount []int32 // of the entries that are in no pivot's row or column
	start, members     []int32 // the columns of each row
	queue              []int32
	dense              []float64
	due                set // the lines of L that a column has reached
}

func resize[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// factorise pivots on the logicals, then on singleton columns and rows, which cause no fill, and then on the rest. It
// returns each column's row. Rows that are left over get their logicals, in place of the columns that are unplaced.
func (f *factors) factorise(rows int, logicals []int32, columns [][]entry) []int32 {
	f.size, f.wear, f.updates, f.mixes = rows, 0, f.updates[:0], f.mixes[:0]
	f.lower.reset(rows + mostUpdates)
	f.upper.reset(rows + mostUpdates)
	f.columns, f.taken, f.indexOfSlot, f.slotAt = columns, resize(f.taken, rows), resize(f.indexOfSlot, rows), f.slotAt[:0]
	for _, at := range logicals {
		f.take(at)
	}
	f.count()
	f.singletonColumns()
	f.singletonRows()
	f.nucleus()
	for at, taken := range f.taken {
		if !taken {
			f.take(int32(at)) // no line of L changes its logical's column
		}
	}
	for _, t := range [...]*triangle{&f.lower, &f.upper} {
		for i, e := range t.entries {
			t.entries[i].at = f.indexOfSlot[e.at]
		}
	}
	f.lowerRows.transposeOf(&f.lower, rows)
	f.upperRows.transposeOf(&f.upper, rows)
	f.indexOfPosition = append(f.indexOfPosition[:0], f.indexOfSlot...)
	f.positionAt = slices.Grow(append(f.positionAt[:0], f.slotAt...), mostUpdates)[:rows+mostUpdates]
	f.fresh = len(f.upper.entries)
	f.arithmetic += f.cost()
	return f.placed
}

// take gives a row the next index.
func (f *factors) take(at int32) int32 {
	f.taken[at], f.indexOfSlot[at], f.slotAt = true, int32(len(f.slotAt)), append(f.slotAt, at)
	return f.indexOfSlot[at]
}

func (f *factors) count() {
	rows := len(f.taken)
	f.placed, f.colCount = resize(f.placed, len(f.columns)), resize(f.colCount, len(f.columns))
	f.rowCount, f.start = resize(f.rowCount, rows), resize(f.start, rows+2)
	for c, column := range f.columns {
		f.placed[c] = unplaced
		for _, e := range column {
			if !f.taken[e.at] {
				f.rowCount[e.at]++
				f.colCount[c]++
			}
		}
	}
	for at, count := range f.rowCount {
		f.start[at+2] = f.start[at+1] + count
	}
	f.members = resize(f.members, int(f.start[rows+1]))
	for c, column := range f.columns {
		for _, e := range column {
			if !f.taken[e.at] {
				f.members[f.start[e.at+1]] = int32(c)
				f.start[e.at+1]++
			}
		}
	}
}

func (f *factors) singletonColumns() {
	f.queue = f.queue[:0]
	for c, count := range f.colCount {
		if count == 1 {
			f.queue = append(f.queue, int32(c))
		}
	}
	for i := 0; i < len(f.queue); i++ {
		c := f.queue[i]
		k := slices.IndexFunc(f.columns[c], func(e entry) bool { return !f.taken[e.at] })
		if k < 0 || math.Abs(f.columns[c][k].value) < singular {
			continue
		}
		pivot := f.columns[c][k]
		f.pivotOn(c, f.columns[c], pivot)
		for _, other := range f.members[f.start[pivot.at]:f.start[pivot.at+1]] {
			if f.colCount[other]--; f.colCount[other] == 1 && f.placed[other] == unplaced {
				f.queue = append(f.queue, other)
			}
		}
	}
}

func (f *factors) singletonRows() {
	f.queue = f.queue[:0]
	for at, count := range f.rowCount {
		if count == 1 && !f.taken[at] {
			f.queue = append(f.queue, int32(at))
		}
	}
	for i := 0; i < len(f.queue); i++ {
		at := f.queue[i]
		members := f.members[f.start[at]:f.start[at+1]]
		k := slices.IndexFunc(members, func(c int32) bool { return f.placed[c] == unplaced })
		if k < 0 {
			continue
		}
		column := f.columns[members[k]]
		pivot := column[slices.IndexFunc(column, func(e entry) bool { return e.at == at })]
		if math.Abs(pivot.value) < singular {
			continue
		}
		f.pivotOn(members[k], column, pivot)
		for _, e := range column {
			if f.rowCount[e.at]--; f.rowCount[e.at] == 1 && !f.taken[e.at] {
				f.queue = append(f.queue, e.at)
			}
		}
	}
}

// pivotOn puts a column's entries in rows that are taken into U, and the others into L.
func (f *factors) pivotOn(c int32, column []entry, pivot entry) {
	inLower, inUpper := len(f.lower.entries), len(f.upper.entries)
	for _, e := range column {
		if f.taken[e.at] {
			f.upper.entries = append(f.upper.entries, e)
		} else if e.at != pivot.at {
			f.lower.entries = append(f.lower.entries, entry{e.at, e.value / pivot.value})
		}
	}
	index := f.take(pivot.at)
	f.upper.close(index, inUpper, 1/pivot.value)
	f.lower.close(index, inLower, 1)
	f.placed[c] = pivot.at
}

// nucleus eliminates the remaining columns, shortest first, each on its shortest row that is safe.
func (f *factors) nucleus() {
	f.queue = f.queue[:0]
	for c, at := range f.placed {
		if at == unplaced {
			f.queue = append(f.queue, int32(c))
		}
	}
	slices.SortFunc(f.queue, func(a, b int32) int { return cmp.Or(cmp.Compare(f.colCount[a], f.colCount[b]), cmp.Compare(a, b)) })
	f.dense, f.due = resize(f.dense, len(f.taken)), emptySet(f.due, len(f.queue))
	first := int32(len(f.slotAt))
	var column []entry
	for _, c := range f.queue {
		column = f.eliminated(column[:0], f.columns[c], first)
		largest, pivot := 0.0, entry{at: unplaced}
		for _, e := range column {
			if !f.taken[e.at] {
				largest = max(largest, math.Abs(e.value))
			}
		}
		for _, e := range column {
			if !f.taken[e.at] && math.Abs(e.value) >= pivotShare*largest && (pivot.at == unplaced || f.rowCount[e.at] < f.rowCount[pivot.at]) {
				pivot = e
			}
		}
		for _, e := range f.columns[c] {
			f.rowCount[e.at]--
		}
		if largest >= singular {
			f.pivotOn(c, column, pivot)
			for _, e := range column {
				f.rowCount[e.at] += f.rowCount[pivot.at] / 2 // about the fill
			}
		}
	}
}

// eliminated appends a column as the lines of L from first on leave it.
func (f *factors) eliminated(result, column []entry, first int32) []entry {
	v := f.dense
	reach := func(at int32) {
		if f.taken[at] && f.indexOfSlot[at] >= first {
			f.due.add(f.indexOfSlot[at] - first)
		}
	}
	for _, e := range column {
		v[e.at] = e.value
		reach(e.at)
	}
	result = append(result, column...)
	for w := range f.due {
		for f.due[w] != 0 {
			k := int32(w<<6 | bits.TrailingZeros64(f.due[w]))
			f.due.remove(k)
			x, line := v[f.slotAt[first+k]], f.lower.line(first+k)
			for _, e := range line {
				if v[e.at] == 0 {
					result = append(result, e)
					reach(e.at)
				}
				v[e.at] -= x * e.value
			}
			f.arithmetic += 2 * len(line)
		}
	}
	kept := result[:0]
	for _, e := range result {
		if math.Abs(v[e.at]) > tiny {
			kept = append(kept, entry{e.at, v[e.at]})
		}
		v[e.at] = 0
	}
	return kept
}
