package simplex

import (
	"math"
	"math/bits"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// AddRow adds a constraint and returns its number, which follows those of the model's rows.
func (lp *LP) AddRow(cols []milp.Col, coefs []float64, lower, upper float64) int {
	if len(lp.pool) < len(cols) {
		lp.pool = make([]entry, len(cols))
	}
	r := row{entries: lp.pool[:len(cols):len(cols)], slot: inactive, lower: math.Inf(-1), upper: math.Inf(1)}
	lp.pool = lp.pool[len(cols):]
	largest := 0.0
	for i, col := range cols {
		largest = max(largest, math.Abs(coefs[i])*lp.colScale[col])
	}
	r.scale = 1 / powerOfTwo(largest)
	for i, col := range cols {
		r.entries[i] = entry{lp.indexOf[col], coefs[i] * lp.colScale[col] * r.scale}
	}
	if milp.Bounded(lower) {
		r.lower = lower * r.scale
	}
	if milp.Bounded(upper) {
		r.upper = upper * r.scale
	}
	r.tightAt = lp.solves
	lp.rows, lp.added = append(lp.rows, r), append(lp.added, int32(len(lp.rows)))
	return len(lp.rows) - 1
}

// Forget stops checking the droppable rows that have not been tight for so many solves. It suits cuts.
func (lp *LP) Forget(droppable func(row int) bool, idle int) {
	lp.added = slices.DeleteFunc(lp.added, func(id int32) bool {
		r := &lp.rows[id]
		return r.slot == inactive && int(lp.solves-r.tightAt) > idle && droppable(int(id))
	})
}

// A watch tells which of the model's rows may have been broken since they were last checked.
type watch struct {
	checked    []float64 // by column: its value then
	start, ids []int32   // the rows of each column
	due, held  set       // a row that is held is not checked
	count      int32
}

// watchRows must follow the model's rows, and come before any others.
func (lp *LP) watchRows() {
	w := &lp.watch
	w.count, w.checked, w.start, lp.added = int32(len(lp.rows)), make([]float64, lp.cols), make([]int32, lp.cols+2), nil
	w.due, w.held = emptySet(nil, len(lp.rows)), emptySet(nil, len(lp.rows))
	for id := range w.count {
		w.due.add(id)
		for _, e := range lp.rows[id].entries {
			w.start[e.at+2]++
		}
	}
	for col := range lp.cols {
		w.start[col+2] += w.start[col+1]
	}
	w.ids = make([]int32, w.start[lp.cols+1])
	for id := range w.count {
		for _, e := range lp.rows[id].entries {
			w.ids[w.start[e.at+1]] = id
			w.start[e.at+1]++
		}
	}
}

// activateBroken makes the rows that the present point breaks active, and reports whether there were any.
func (lp *LP) activateBroken() bool {
	lp.publish()
	w, before := &lp.watch, len(lp.active)
	for col, x := range lp.x[:lp.cols] {
		if x != w.checked[col] {
			w.checked[col] = x
			for _, id := range w.ids[w.start[col]:w.start[col+1]] {
				w.due.add(id)
			}
			lp.arithmetic += 15
		}
	}
	for i, word := range w.due {
		for word, w.due[i] = word&^w.held[i], word&w.held[i]; word != 0; word &= word - 1 {
			lp.check(int32(i<<6 | bits.TrailingZeros64(word)))
		}
	}
	for _, id := range lp.added {
		lp.check(id)
	}
	lp.arithmetic += int64(lp.cols/2 + len(lp.basics))
	return len(lp.active) > before
}

func (lp *LP) check(id int32) {
	r, x, activity := &lp.rows[id], lp.x, 0.0
	if r.slot != inactive {
		return
	}
	for _, e := range r.entries {
		activity += e.value * x[e.at]
	}
	lp.arithmetic += int64(6 + len(r.entries))
	if activity < r.lower-primalTolerance || activity > r.upper+primalTolerance {
		lp.activate(id).value = -activity
	}
}

// activate returns the new basic variable, whose value the caller must set unless the state is stale.
func (lp *LP) activate(id int32) *basic {
	r, logical := &lp.rows[id], int32(len(lp.x))
	r.slot, r.tightAt = int32(len(lp.active)), lp.solves
	lp.active = append(lp.active, id)
	lp.addVariable(-r.upper, -r.lower, 0)
	lp.direction[logical], lp.position[logical] = 0, int32(len(lp.basics))
	lp.basics = append(lp.basics, basic{weight: 1, variable: logical})
	for _, e := range r.entries {
		lp.columns[e.at] = append(lp.columns[e.at], entry{r.slot, e.value})
	}
	lp.reshaped = true
	return &lp.basics[len(lp.basics)-1]
}

// age counts a solve, and reports how many active rows have been slack for more than the given number of them.
func (lp *LP) age(patience int32) (idle int) {
	lp.solves++
	for slot, id := range lp.active {
		if r := &lp.rows[id]; lp.position[lp.cols+slot] < 0 {
			r.tightAt = lp.solves
		} else if lp.solves-r.tightAt > patience {
			idle++
		}
	}
	return idle
}

// Tidy counts a solve, and now and then sets aside the rows that have long been slack.
func (lp *LP) Tidy(patience int) {
	lp.arithmetic += int64(3 * len(lp.active))
	if lp.age(int32(patience)) <= len(lp.active)/8 {
		return
	}
	kept, renamed := 0, make([]int32, len(lp.active))
	for slot, id := range lp.active {
		r, from, to := &lp.rows[id], lp.cols+slot, lp.cols+kept
		if lp.position[from] >= 0 && int(lp.solves-r.tightAt) > patience {
			if id < lp.watch.count {
				lp.watch.due.add(id)
			}
			r.slot, renamed[slot] = inactive, inactive
			continue
		}
		r.slot, renamed[slot], lp.active[kept] = int32(kept), int32(kept), id
		lp.lower[to], lp.upper[to], lp.working[to] = lp.lower[from], lp.upper[from], lp.working[from]
		lp.x[to], lp.reduced[to], lp.direction[to] = lp.x[from], lp.reduced[from], lp.direction[from]
		lp.position[to] = lp.position[from]
		kept++
	}
	n := lp.cols + kept
	lp.active, lp.lower, lp.upper, lp.working = lp.active[:kept], lp.lower[:n], lp.upper[:n], lp.working[:n]
	lp.x, lp.reduced, lp.direction, lp.position = lp.x[:n], lp.reduced[:n], lp.direction[:n], lp.position[:n]
	lp.renameSlots(renamed)
}

func (lp *LP) renameSlots(renamed []int32) {
	basics := lp.basics[:0]
	for _, b := range lp.basics {
		if slot := int(b.variable) - lp.cols; slot >= 0 {
			if renamed[slot] == inactive {
				continue
			}
			b.variable = int32(lp.cols) + renamed[slot]
		}
		lp.position[b.variable] = int32(len(basics))
		basics = append(basics, b)
	}
	lp.basics = basics
	for col, entries := range lp.columns {
		kept := entries[:0]
		for _, e := range entries {
			if e.at = renamed[e.at]; e.at != inactive {
				kept = append(kept, e)
			}
		}
		lp.columns[col] = kept
	}
	lp.reshaped, lp.arithmetic = true, lp.arithmetic+int64(8*lp.cols)
}
