package simplex

// work is scratch space.
type work struct {
	rho, column  []float64 // by slot
	alpha        []float64 // by variable
	touched      []int32
	sparse       []entry
	candidates   []candidate
	passed       []candidate
	structurals  []basic
	basisColumns [][]entry
	spareBasics  []basic
	proved       []float64 // the reduced costs behind the last bound
}

// rebuild factorises the basis, and computes the duals and then the values from it.
func (lp *LP) rebuild() {
	lp.factorise()
	slots := len(lp.active)
	lp.rho, lp.column = resize(lp.rho, slots), resize(lp.column, slots)
	lp.alpha = resize(lp.alpha, len(lp.x))
	lp.computeDuals()
	lp.computeValues()
	lp.stale = false
	lp.Work += int64(20*(len(lp.factors.upper.entries)+len(lp.factors.lower.entries)) + 5*len(lp.x))
}

func (lp *LP) factorise() {
	logicals, placed := lp.factors.logicals[:0], resize(lp.spareBasics, len(lp.active))
	lp.structurals, lp.basisColumns = lp.structurals[:0], lp.basisColumns[:0]
	for slot := range placed {
		placed[slot] = basic{weight: 1, variable: int32(lp.cols + slot)}
	}
	for _, b := range lp.basics {
		lp.position[b.variable] = -1
		if slot := b.variable - int32(lp.cols); slot >= 0 {
			logicals, placed[slot] = append(logicals, slot), b
		} else {
			lp.structurals, lp.basisColumns = append(lp.structurals, b), append(lp.basisColumns, lp.columns[b.variable])
		}
	}
	for c, at := range lp.factors.factorise(len(lp.active), logicals, lp.basisColumns) {
		if at != unplaced {
			placed[at] = lp.structurals[c]
		}
	}
	lp.basics, lp.spareBasics = placed, lp.basics
	for at := range lp.basics {
		b := &lp.basics[at]
		b.lower, b.upper = lp.lower[b.variable], lp.upper[b.variable]
		lp.position[b.variable], lp.direction[b.variable] = int32(at), 0
	}
}

func (lp *LP) computeDuals() {
	duals := lp.rho
	for at, b := range lp.basics {
		duals[at] = lp.working[b.variable]
	}
	lp.factors.solveTransposed(duals)
	copy(lp.reduced, lp.working)
	for slot, dual := range duals {
		if dual != 0 {
			lp.reduced[lp.cols+slot] -= dual
			for _, e := range lp.rows[lp.active[slot]].entries {
				lp.reduced[e.at] -= dual * e.value
			}
		}
	}
	clear(duals)
	for j, at := range lp.position {
		if at >= 0 {
			lp.reduced[j] = 0
		} else {
			lp.rest(int32(j))
		}
	}
}

func (lp *LP) computeValues() {
	values := lp.column
	lp.objective, lp.moved = 0, lp.moved[:0]
	for j, at := range lp.position {
		if x := lp.x[j]; at < 0 && x != 0 {
			lp.addColumn(values, int32(j), -x)
			lp.objective += lp.working[j] * x
		}
	}
	lp.factors.solve(values)
	for at, value := range values {
		lp.basics[at].value = value
		lp.objective += lp.working[lp.basics[at].variable] * value
	}
	clear(values)
}

// addColumn adds a multiple of a variable's column to v.
func (lp *LP) addColumn(v []float64, j int32, times float64) {
	if int(j) >= lp.cols {
		v[int(j)-lp.cols] += times
		return
	}
	for _, e := range lp.columns[j] {
		v[e.at] += times * e.value
	}
}

// followMoves updates the basic values for the other variables that have moved.
func (lp *LP) followMoves() {
	if len(lp.moved) == 0 {
		return
	}
	for _, move := range lp.moved {
		lp.addColumn(lp.column, move.at, move.value)
	}
	lp.moved = lp.moved[:0]
	lp.factors.solve(lp.column)
	for at, change := range lp.column {
		if change != 0 {
			lp.basics[at].value -= change
			lp.column[at] = 0
		}
	}
}
