package simplex

import (
	"cmp"
	"math"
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
}

func resize[T any](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// factorise pivots on the logicals, then on singleton columns and rows, which cause no fill, and then on the rest. It
// returns each column's row. Rows that are left over get their logicals, in place of the columns that are unplaced.
func (f *factors) factorise(rows int, logicals []int32, columns [][]entry) []int32 {
	f.lower.truncate(0)
	f.upper.truncate(0)
	f.updates.truncate(0)
	f.columns, f.logicals, f.taken = columns, logicals, resize(f.taken, rows)
	for _, at := range logicals {
		f.taken[at] = true
	}
	f.count()
	f.singletonColumns()
	f.singletonRows()
	f.nucleus()
	for at, taken := range f.taken {
		if !taken {
			f.leaveToLogical(int32(at))
		}
	}
	f.transposeUpper()
	return f.placed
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
	inLower := len(f.lower.entries)
	for _, e := range column {
		if f.taken[e.at] {
			f.upper.entries = append(f.upper.entries, e)
		} else if e.at != pivot.at {
			f.lower.entries = append(f.lower.entries, entry{e.at, e.value / pivot.value})
		}
	}
	f.upper.close(pivot.at, 1/pivot.value)
	if len(f.lower.entries) > inLower {
		f.lower.close(pivot.at, 1)
	}
	f.placed[c], f.taken[pivot.at] = pivot.at, true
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
	f.dense = resize(f.dense, len(f.taken))
	first := len(f.lower.pivots)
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

// eliminated appends a column as the vectors of L from first on leave it.
func (f *factors) eliminated(result, column []entry, first int) []entry {
	v := f.dense
	for _, e := range column {
		v[e.at] = e.value
	}
	result = append(result, column...)
	for k := first; k < len(f.lower.pivots); k++ {
		if x := v[f.lower.pivots[k].at]; x != 0 {
			for _, e := range f.lower.vector(k) {
				if v[e.at] == 0 {
					result = append(result, e)
				}
				v[e.at] -= x * e.value
			}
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

// leaveToLogical pivots last on a row's own logical, whose column no vector of L changes.
func (f *factors) leaveToLogical(at int32) { f.upper.close(at, 1) }

func (f *factors) transposeUpper() {
	rows := len(f.taken)
	f.rowStart = resize(f.rowStart, rows+2)
	for _, e := range f.upper.entries {
		f.rowStart[e.at+2]++
	}
	for at := range rows {
		f.rowStart[at+2] += f.rowStart[at+1]
	}
	f.upperRows = slices.Grow(f.upperRows[:0], len(f.upper.entries))[:len(f.upper.entries)]
	for k, p := range f.upper.pivots {
		for _, e := range f.upper.vector(k) {
			f.upperRows[f.rowStart[e.at+1]] = entry{p.at, e.value}
			f.rowStart[e.at+1]++
		}
	}
}
