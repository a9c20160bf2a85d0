package simplex

import "math"

// etas is a sequence of sparse vectors, each with a pivot.
type etas struct {
	pivots  []entry
	ends    []int32
	entries []entry
}

func (e *etas) truncate(count int) {
	e.pivots, e.ends = e.pivots[:count], e.ends[:count]
	if count == 0 {
		e.entries = e.entries[:0]
	} else {
		e.entries = e.entries[:e.ends[count-1]]
	}
}

// close ends the vector whose entries were appended last.
func (e *etas) close(at int32, pivot float64) {
	e.pivots, e.ends = append(e.pivots, entry{at, pivot}), append(e.ends, int32(len(e.entries)))
}

func (e *etas) vector(k int) []entry {
	if k == 0 {
		return e.entries[:e.ends[0]]
	}
	return e.entries[e.ends[k-1]:e.ends[k]]
}

// factors hold the basis as L·U, times one elementary matrix for each later pivot. Each basic variable has the position
// of its pivot row. Logicals need no vector.
type factors struct {
	lower, upper, updates etas // pivots hold reciprocals
	rowStart              []int32
	upperRows             []entry // U by rows: at is the column's position
	logicals              []int32 // the slots whose own logical is basic
	builder
}

// forward applies vectors from to to, as columns of a triangular matrix.
func (e *etas) forward(v []float64, from, to int) {
	for k := from; k < to; k++ {
		p := e.pivots[k]
		if x := v[p.at]; x != 0 {
			e.eliminate(v, k, x*p.value)
		}
	}
}

func (e *etas) eliminate(v []float64, k int, x float64) {
	if math.Abs(x) < tiny {
		v[e.pivots[k].at] = 0
		return
	}
	v[e.pivots[k].at] = x
	for _, en := range e.vector(k) {
		v[en.at] -= x * en.value
	}
}

// transposed applies the transposes of all vectors, last first.
func (e *etas) transposed(v []float64) {
	for k := len(e.pivots) - 1; k >= 0; k-- {
		p := e.pivots[k]
		x := v[p.at]
		for _, en := range e.vector(k) {
			x -= en.value * v[en.at]
		}
		v[p.at] = x * p.value
	}
}

// solve replaces v with B⁻¹v.
func (f *factors) solve(v []float64) {
	f.lower.forward(v, 0, len(f.lower.pivots))
	for k := len(f.upper.pivots) - 1; k >= 0; k-- {
		p := f.upper.pivots[k]
		if x := v[p.at]; x != 0 {
			f.upper.eliminate(v, k, x*p.value)
		}
	}
	f.updates.forward(v, 0, len(f.updates.pivots))
}

// solveTransposed replaces v with B⁻ᵀv.
func (f *factors) solveTransposed(v []float64) {
	f.updates.transposed(v)
	spread := func(at int32, x float64) {
		for _, en := range f.upperRows[f.rowStart[at]:f.rowStart[at+1]] {
			v[en.at] -= x * en.value
		}
	}
	for _, at := range f.logicals {
		if x := v[at]; x != 0 {
			spread(at, x)
		}
	}
	for _, p := range f.upper.pivots {
		if x := v[p.at] * p.value; math.Abs(x) > tiny {
			v[p.at] = x
			spread(p.at, x)
		} else {
			v[p.at] = 0
		}
	}
	f.lower.transposed(v)
}

// update records that the variable at a position was replaced by one whose solved column is given.
func (f *factors) update(at int32, column []entry, pivot float64) {
	for _, e := range column {
		if e.at != at {
			f.updates.entries = append(f.updates.entries, e)
		}
	}
	f.updates.close(at, 1/pivot)
}

// worn reports whether the updates cost more to apply than a new factorisation would save.
func (f *factors) worn() bool {
	const mostUpdates = 80
	return len(f.updates.pivots) >= mostUpdates ||
		len(f.updates.pivots) > 10 && len(f.updates.entries) > 2*(len(f.upper.entries)+len(f.lower.entries)+len(f.rowStart))
}
