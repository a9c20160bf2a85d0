package simplex

// work is scratch space.
type work struct {
	rho, column     vector  // by the factors' indices
	alpha           vector  // by column
	multiples       []entry // rho by slot
	tableau         []entry // the leaving row, by variable
	sparse, changes []entry
	candidates      []candidate
	passed          []candidate
	logicals        []int32
	structurals     []basic
	basisColumns    [][]entry
	spareBasics     []basic
	proved          []float64 // the reduced costs behind the last bound
}

// refresh renews the factors if they need it, and now and then computes the duals and the values from them.
func (lp *LP) refresh() {
	if !lp.stale && !lp.reshaped && !lp.factors.worn() {
		return
	}
	if complete := lp.factorise(); !complete || lp.drift > max(100, len(lp.x)/50) {
		lp.stale = true
	}
	lp.rho.reset(len(lp.active) + mostUpdates)
	lp.column.reset(len(lp.active) + mostUpdates)
	if lp.stale {
		lp.computeDuals()
		lp.computeValues()
		lp.arithmetic, lp.drift = lp.arithmetic+int64(10*len(lp.x)), 0
	}
	lp.suspects, lp.stale, lp.reshaped = emptySet(lp.suspects, len(lp.basics)), false, false
	for at := range lp.basics {
		lp.shift(int32(at), 0)
	}
}

// factorise reports whether the basis stayed the same.
func (lp *LP) factorise() (complete bool) {
	logicals, placed := lp.logicals[:0], resize(lp.spareBasics, len(lp.active))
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
	lp.logicals, complete = logicals, len(lp.basics) == len(lp.active)
	for c, at := range lp.factors.factorise(len(lp.active), logicals, lp.basisColumns) {
		if at != unplaced {
			placed[at] = lp.structurals[c]
		} else {
			complete = false
		}
	}
	lp.basics, lp.spareBasics = placed, lp.basics
	for at := range lp.basics {
		b := &lp.basics[at]
		b.lower, b.upper = lp.lower[b.variable], lp.upper[b.variable]
		lp.position[b.variable], lp.direction[b.variable] = int32(at), 0
	}
	return complete
}

// dualsOf lists, by slot, the duals under which the basic variables have no reduced cost. Costs past the end are 0.
func (lp *LP) dualsOf(costs []float64) []entry {
	for at, b := range lp.basics {
		if int(b.variable) < len(costs) && costs[b.variable] != 0 {
			lp.rho.add(lp.factors.indexOfPosition[at], costs[b.variable])
		}
	}
	lp.factors.solveTransposed(&lp.rho, false)
	lp.multiples = lp.rho.drain(lp.multiples[:0])
	for i, e := range lp.multiples {
		lp.multiples[i].at = lp.factors.slotAt[e.at]
	}
	return lp.multiples
}

func (lp *LP) computeDuals() {
	copy(lp.reduced, lp.working)
	for _, dual := range lp.dualsOf(lp.working) {
		lp.reduced[lp.cols+int(dual.at)] -= dual.value
		entries := lp.rows[lp.active[dual.at]].entries
		for _, e := range entries {
			lp.reduced[e.at] -= dual.value * e.value
		}
		lp.arithmetic += int64(len(entries))
	}
	for j, at := range lp.position {
		if at >= 0 {
			lp.reduced[j] = 0
		} else {
			lp.rest(int32(j))
		}
	}
}

func (lp *LP) computeValues() {
	lp.objective, lp.moved = 0, lp.moved[:0]
	for at := range lp.basics {
		lp.basics[at].value = 0
	}
	for j, at := range lp.position {
		if x := lp.x[j]; at < 0 && x != 0 {
			lp.addColumn(&lp.column, int32(j), -x)
			lp.objective += lp.working[j] * x
		}
	}
	lp.factors.solve(&lp.column, false)
	lp.changes = lp.column.drain(lp.changes[:0])
	for _, e := range lp.changes {
		b := &lp.basics[lp.factors.positionAt[e.at]]
		b.value = e.value
		lp.objective += lp.working[b.variable] * e.value
	}
}

// addColumn adds a multiple of a variable's column to v.
func (lp *LP) addColumn(v *vector, j int32, times float64) {
	indices := lp.factors.indexOfSlot
	if int(j) >= lp.cols {
		v.add(indices[int(j)-lp.cols], times)
		return
	}
	for _, e := range lp.columns[j] {
		v.add(indices[e.at], times*e.value)
	}
}

// followMoves updates the basic values for the other variables that have moved.
func (lp *LP) followMoves() {
	if len(lp.moved) == 0 {
		return
	}
	for _, move := range lp.moved {
		lp.addColumn(&lp.column, move.at, move.value)
	}
	lp.factors.solve(&lp.column, false)
	lp.changes = lp.column.drain(lp.changes[:0])
	for _, e := range lp.changes {
		lp.shift(lp.factors.positionAt[e.at], -e.value)
	}
	lp.moved, lp.arithmetic = lp.moved[:0], lp.arithmetic+int64(20*len(lp.moved)+5*len(lp.changes))
}
