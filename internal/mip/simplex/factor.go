package simplex

// mostUpdates is how many pivots the factors have room for.
const mostUpdates = 400

// factors hold the basis as L·U, with the rows and columns indexed in the order of their pivots. An update retires one
// index and appends another (Forrest and Tomlin, 1972).
type factors struct {
	size                               int
	lower, lowerRows, upper, upperRows triangle
	updates                            []update
	mixes                              []entry // of all updates

	indexOfSlot, slotAt         []int32
	indexOfPosition, positionAt []int32

	spike, mix []entry // what the latest column was before U, and the latest row after it
	// arithmetic counts all that solves do, and wear what updates have added to it since the factors were fresh.
	arithmetic, wear, fresh int
	builder
}

// An update replaces the row at an index by a mix of rows, which ends at end in factors.mixes.
type update struct {
	retired, end int32
	inverse      float64 // that the retired index had
}

func (f *factors) mixOf(k int) []entry {
	if k == 0 {
		return f.mixes[:f.updates[0].end]
	}
	return f.mixes[f.updates[k-1].end:f.updates[k].end]
}

// solve replaces v, by rows, with B⁻¹v, by columns. If the column is to enter, its spike is kept.
func (f *factors) solve(v *vector, entering bool) {
	f.arithmetic += f.lower.ascend(v)
	for k, u := range f.updates {
		sum := 0.0
		for _, e := range f.mixOf(k) {
			sum += e.value * v.values[e.at]
		}
		if v.values[u.retired] = 0; sum != 0 {
			v.add(int32(f.size+k), sum)
		}
	}
	if entering {
		f.spike = v.list(f.spike[:0])
	}
	added := len(f.mixes)/2 + 2*len(f.updates)
	f.arithmetic += added + f.upper.descend(v)
	f.wear += added + (len(f.upper.entries)-f.fresh)/2
}

// solveTransposed replaces v, by columns, with B⁻ᵀv, by rows. If the row is to leave, its mix is kept.
func (f *factors) solveTransposed(v *vector, leaving bool) {
	f.arithmetic += f.upperRows.ascend(v) + len(f.updates)
	if leaving {
		f.mix = v.list(f.mix[:0])
	}
	for k := len(f.updates) - 1; k >= 0; k-- {
		if x := v.values[f.size+k]; x != 0 {
			v.values[f.size+k] = 0
			v.addAll(f.mixOf(k), x)
			f.arithmetic += len(f.mixOf(k))
		}
	}
	f.arithmetic += f.lowerRows.descend(v)
}

// update puts the latest entering column in the position of the latest leaving row. The mix is scaled so that U's new
// diagonal is 1.
func (f *factors) update(position int32, pivot float64) {
	retired, index := f.indexOfPosition[position], int32(f.size+len(f.updates))
	for _, e := range f.mix {
		f.mixes = append(f.mixes, entry{e.at, e.value / pivot})
	}
	f.updates = append(f.updates, update{retired, int32(len(f.mixes)), f.upper.lines[retired].inverse})
	f.setInverse(retired, 0)
	start := len(f.upper.entries)
	for _, e := range f.spike {
		if e.at != retired {
			f.upper.entries = append(f.upper.entries, e)
			f.upperRows.extend(e.at, entry{index, e.value})
		}
	}
	f.upper.close(index, start, 1)
	f.indexOfPosition[position], f.positionAt[index] = index, position
	f.arithmetic += 6*len(f.spike) + 2*len(f.mix)
}

func (f *factors) setInverse(index int32, inverse float64) {
	f.upper.lines[index].inverse, f.upperRows.lines[index].inverse = inverse, inverse
	f.upper.busy.add(index)
	f.upperRows.busy.add(index)
}

// undo takes back all updates but the first few.
func (f *factors) undo(kept int) {
	for k := len(f.updates) - 1; k >= kept; k-- {
		u, index := f.updates[k], int32(f.size+k)
		for _, e := range f.upper.line(index) {
			f.upperRows.lines[e.at].end--
		}
		f.upper.entries = f.upper.entries[:f.upper.lines[index].start]
		f.setInverse(u.retired, u.inverse)
		f.indexOfPosition[f.positionAt[index]] = u.retired
		f.mixes = f.mixes[:len(f.mixes)-len(f.mixOf(k))]
	}
	f.updates = f.updates[:kept]
}

// worn reports whether the updates have cost as much as new factors would.
func (f *factors) worn() bool {
	return len(f.updates) >= mostUpdates-mostProbeUpdates || len(f.updates) > 10 && f.wear > f.cost()
}

// cost is about the arithmetic of a factorisation.
func (f *factors) cost() int { return 25*(f.fresh+len(f.lower.entries)) + 40*f.size }
