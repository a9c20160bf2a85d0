package sparse

import (
	"fmt"
	"math"
)

const (
	// diagonalShare is how large the diagonal must be, against the largest candidate, to be the pivot. Keeping to the
	// diagonal preserves the ordering's sparsity; leaving it when it is small bounds the growth of rounding errors.
	diagonalShare = 0.1
	// singularShare is the size of a pivot, against the terms that cancelled to give it, that is only rounding error.
	singularShare = 1e-13
)

// A SingularError says that a matrix has no inverse, and at which column that showed.
type SingularError struct{ Column int }

func (e *SingularError) Error() string {
	return fmt.Sprintf("the matrix is singular at column %d", e.Column)
}

// LU holds the factors of a matrix. It is safe for concurrent use.
type LU struct {
	// Step k eliminates column order[k] with row pivotRow[k]. The rows of both triangles are numbered by step.
	order        []int
	pivotRow     []int32
	lower, upper columns // without their diagonals; lower's is 1
	pivots       []float64
}

// Factor factorises a matrix, taking its columns in the given order: see [Order]. The method is Gilbert and Peierls's,
// with threshold pivoting. The only error is a [*SingularError].
func Factor(entries []Entry, order []int) (*LU, error) {
	size := len(order)
	f := &factoriser{
		LU:     &LU{order: order, lower: columns{start: []int{0}}, upper: columns{start: []int{0}}},
		stepOf: make([]int32, size), seenAt: make([]int, size), work: make([]float64, size),
	}
	for row := range f.stepOf {
		f.stepOf[row] = unused
	}
	matrix := byColumn(size, entries)
	for _, column := range order {
		scale := f.eliminate(matrix.column(column))
		pivot := f.choosePivot(int32(column))
		if pivot == unused || !(math.Abs(f.work[pivot]) > singularShare*scale) {
			return nil, &SingularError{Column: column}
		}
		f.store(pivot)
	}
	for i, row := range f.lower.rows {
		f.lower.rows[i] = f.stepOf[row]
	}
	return f.LU, nil
}

// unused marks a row that has not been a pivot yet.
const unused = -1

// A factoriser is an LU in the making. Until the end, the rows of lower keep the matrix's own numbers.
type factoriser struct {
	*LU
	stepOf  []int32   // by row
	seenAt  []int     // by row: one more than the last step that reached it
	work    []float64 // by row: the current column
	reached []int32   // the rows of work in use, each after those that it updates
}

// eliminate applies the steps so far to a column, leaving it in work. It returns the size of the column's largest term.
func (f *factoriser) eliminate(rows []int32, values []float64) (scale float64) {
	f.reached = f.reached[:0]
	for i, row := range rows {
		f.reach(row)
		f.work[row] += values[i]
		scale = max(scale, math.Abs(values[i]))
	}
	for i := len(f.reached) - 1; i >= 0; i-- {
		row := f.reached[i]
		if f.stepOf[row] == unused {
			continue
		}
		x := f.work[row]
		below, factors := f.lower.column(int(f.stepOf[row]))
		for k, r := range below {
			f.work[r] -= factors[k] * x
		}
	}
	return scale
}

// reach lists a row, after all those into which it fills.
func (f *factoriser) reach(row int32) {
	stamp := len(f.pivots) + 1
	if f.seenAt[row] == stamp {
		return
	}
	f.seenAt[row], f.work[row] = stamp, 0
	if step := f.stepOf[row]; step != unused {
		below, _ := f.lower.column(int(step))
		for _, r := range below {
			if f.seenAt[r] != stamp {
				f.reach(r)
			}
		}
	}
	f.reached = append(f.reached, row)
}

func (f *factoriser) choosePivot(diagonal int32) int32 {
	best, largest, onDiagonal := int32(unused), 0.0, 0.0
	for _, row := range f.reached {
		if f.stepOf[row] != unused {
			continue
		}
		size := math.Abs(f.work[row])
		if size > largest {
			best, largest = row, size
		}
		if row == diagonal {
			onDiagonal = size
		}
	}
	if onDiagonal > diagonalShare*largest {
		return diagonal
	}
	return best
}

func (f *factoriser) store(pivot int32) {
	for _, row := range f.reached {
		if step := f.stepOf[row]; step != unused {
			f.upper.add(step, f.work[row])
		} else if row != pivot {
			f.lower.add(row, f.work[row]/f.work[pivot])
		}
	}
	f.lower.endColumn()
	f.upper.endColumn()
	f.stepOf[pivot] = int32(len(f.pivots))
	f.pivotRow = append(f.pivotRow, pivot)
	f.pivots = append(f.pivots, f.work[pivot])
}

// Solve replaces b with the x for which A·x = b. It overwrites work, which must be as long as b.
func (lu *LU) Solve(b, work []float64) {
	for step, row := range lu.pivotRow {
		work[step] = b[row]
	}
	for step := range lu.pivots {
		if x := work[step]; x != 0 {
			rows, values := lu.lower.column(step)
			for k, row := range rows {
				work[row] -= values[k] * x
			}
		}
	}
	for step := len(lu.pivots) - 1; step >= 0; step-- {
		x := work[step] / lu.pivots[step]
		b[lu.order[step]] = x
		rows, values := lu.upper.column(step)
		for k, row := range rows {
			work[row] -= values[k] * x
		}
	}
}
