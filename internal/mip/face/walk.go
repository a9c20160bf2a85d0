package face

import (
	"encoding/binary"
	"math"
	"slices"
)

const (
	// leastRate is the size up to which a variable does not count as moving another.
	leastRate = 1e-9
	// give is how far a step may pass a limit, so that a larger pivot can be chosen (Harris, 1973).
	give = 1e-10
	// patience is how many steps of length 0 in a row turn on the rule that cannot cycle (Bland, 1977).
	patience = 200
	// leastWork and workPerEntry bound the effort of a walk, in entries touched.
	leastWork, workPerEntry = 200_000_000, 200
)

// A Walk moves over a face by the primal simplex method, from the solver's duals. The table has a row for each basic
// variable. The first variables are the parameters, and the others stand for functions of them.
type Walk struct {
	table
	face                *Face
	value, lower, upper []float64
	basic               []bool
	limits              []limit
	known               map[string]float64 // the reach of each direction
	moved               vector             // the column of the last step
	ray                 entry              // the variable and sign of a last step that had no end
	mostWork            int64

	// Visit, if set, is called at each extreme that [Walk.Reach] finds.
	Visit func()
}

// Walk starts a walk. One that is hard takes the soft columns that are not in use to be absent, and so has more room.
func (f *Face) Walk(hard bool) *Walk {
	f.findLimits()
	w := &Walk{face: f, known: map[string]float64{}, mostWork: leastWork + workPerEntry*int64(len(f.model.Index))}
	for range f.parameters {
		w.variable(nil, math.Inf(-1), math.Inf(1))
	}
	for _, l := range f.limits {
		if l.soft && hard {
			continue
		}
		if w.limits = append(w.limits, l); len(l.vector) > 1 {
			w.variable(slices.Clone(l.vector), l.lower, l.upper)
			continue
		}
		e := l.vector[0]
		one, other := l.lower/e.coef, l.upper/e.coef
		w.lower[e.index], w.upper[e.index] = max(w.lower[e.index], min(one, other)), min(w.upper[e.index], max(one, other))
	}
	return w
}

// variable adds one that is 0 now, and basic if it has a row.
func (w *Walk) variable(row vector, lower, upper float64) int32 {
	v := int32(len(w.value))
	w.value, w.lower, w.upper, w.basic = append(w.value, 0), append(w.lower, lower), append(w.upper, upper), append(w.basic, row != nil)
	w.rows, w.occurs = append(w.rows, nil), append(w.occurs, nil)
	w.set(v, row)
	return v
}

// goal adds a variable for a function of the parameters, or returns -1 if that can no longer change.
func (w *Walk) goal(change vector) int32 {
	for _, e := range change {
		if w.basic[e.index] {
			w.face.sum.add(e.coef, w.rows[e.index])
		} else {
			w.face.sum.add(1, vector{e})
		}
	}
	w.work += int64(len(w.face.sum.terms))
	row := slices.DeleteFunc(w.face.sum.take(), func(e entry) bool { return w.lower[e.index] == w.upper[e.index] })
	if len(row) == 0 {
		return -1
	}
	goal := w.variable(row, math.Inf(-1), math.Inf(1))
	w.value[goal] = change.at(w.value)
	return goal
}

func (w *Walk) scaled(function Function) (change vector, scale float64) {
	change = w.face.change(function)
	scale = change.largest()
	for i := range change {
		change[i].coef /= scale
	}
	return change, scale
}

// Reach returns the furthest that a function can change from the solver's duals, upward for a sign of 1 and downward
// for -1. That may be infinite. It is not for use after [Walk.Settle].
func (w *Walk) Reach(function Function, sign float64) float64 {
	change, scale := w.scaled(function)
	if len(change) == 0 {
		return 0
	}
	var key []byte
	for _, e := range change {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(e.index)), int64(math.Round(sign*e.coef*1e12)))
	}
	reach, known := w.known[string(key)]
	if !known {
		goal := w.goal(change)
		if reach = math.Inf(1); goal < 0 || w.push(goal, sign) {
			reach = max(0, sign*change.at(w.value))
		}
		if w.known[string(key)] = reach; goal >= 0 {
			w.rows[goal] = nil
		}
		if w.Visit != nil && reach > 0 {
			w.Visit()
		}
		w.ray = entry{}
	}
	return sign * scale * reach
}

// Settle brings a function's change from the solver's duals as near as it can to a target, and keeps it there for the
// rest of the walk. If an infinite target can be approached without end, it settles nothing and returns false.
func (w *Walk) Settle(function Function, target float64) bool {
	change, scale := w.scaled(function)
	goal := w.goal(change)
	if goal < 0 {
		return true
	}
	sign := 1.0
	if target /= scale; target >= w.value[goal] {
		w.upper[goal] = target
	} else {
		w.lower[goal], sign = target, -1
	}
	if !w.push(goal, sign) {
		w.rows[goal], w.ray = nil, entry{}
		return false
	}
	if !w.basic[goal] {
		w.lower[goal], w.upper[goal] = w.value[goal], w.value[goal]
	}
	for _, e := range w.rows[goal] {
		if math.Abs(e.coef) > leastRate {
			w.lower[e.index], w.upper[e.index] = w.value[e.index], w.value[e.index]
		}
	}
	w.rows[goal] = nil
	return true
}

// push moves a basic variable as far as it goes in one direction, and reports whether that has an end.
func (w *Walk) push(goal int32, sign float64) bool {
	for stalled := 0; w.basic[goal] && w.work <= w.mostWork; {
		entering, direction := w.entering(goal, sign, stalled > patience)
		if entering < 0 {
			break
		}
		w.moved = w.column(entering, w.moved)
		leaving, step := w.leaving(entering, direction, stalled > patience)
		if math.IsInf(step, 1) {
			w.ray = entry{entering, direction}
			return false
		}
		if stalled++; step > give {
			stalled = 0
		}
		w.value[entering] += direction * step
		for _, e := range w.moved {
			w.value[e.index] += e.coef * direction * step
		}
		if leaving != entering {
			w.exchange(entering, leaving)
		}
	}
	return true
}

func (w *Walk) room(v int32, direction float64) float64 {
	if direction > 0 {
		return max(0, w.upper[v]-w.value[v])
	}
	return max(0, w.value[v]-w.lower[v])
}

func (w *Walk) entering(goal int32, sign float64, first bool) (variable int32, direction float64) {
	variable = -1
	best := 0.0
	w.work += int64(len(w.rows[goal]))
	for _, e := range w.rows[goal] {
		way := math.Copysign(1, sign*e.coef)
		if math.Abs(e.coef) <= leastRate || w.room(e.index, way) <= give+1e-15*math.Abs(w.value[e.index]) {
			continue
		}
		if first {
			return e.index, way
		}
		// A variable that is in few rows is cheap to move, and causes little fill.
		if merit := math.Abs(e.coef) / float64(len(w.occurs[e.index])); merit > best {
			variable, direction, best = e.index, way, merit
		}
	}
	return variable, direction
}

// leaving returns the variable that ends a step, which may be the entering one, and the step's length.
func (w *Walk) leaving(entering int32, direction float64, first bool) (variable int32, step float64) {
	variable, step = entering, w.room(entering, direction)
	longest := math.Inf(1)
	for _, e := range w.moved {
		if rate := math.Abs(e.coef); rate > leastRate {
			longest = min(longest, (w.room(e.index, direction*e.coef)+give)/rate)
		}
	}
	if step <= longest {
		return variable, step
	}
	best := leastRate
	for _, e := range w.moved {
		rate := math.Abs(e.coef)
		if length := w.room(e.index, direction*e.coef) / rate; rate > best && length <= longest {
			if variable, step, best = e.index, length, rate; first {
				break
			}
		}
	}
	return variable, step
}

func (w *Walk) exchange(entering, leaving int32) {
	k, _ := w.rows[leaving].find(leaving)
	equation := slices.Insert(w.rows[leaving], k, entry{leaving, -1})
	k, _ = equation.find(entering)
	solved := equation.solvedFor(k)
	w.rows[leaving], w.basic[leaving], w.basic[entering] = nil, false, true
	for _, e := range w.moved {
		w.replace(e.index, entering, solved)
	}
	w.occurs[entering] = nil
	w.set(entering, solved)
}

// Sound reports whether the walk has stayed on the face, and within its effort.
func (w *Walk) Sound() bool {
	for _, l := range w.limits {
		value, size := 0.0, 0.0
		for _, e := range l.vector {
			value, size = value+e.coef*w.value[e.index], size+math.Abs(e.coef*w.value[e.index])
		}
		if slip := 1e-7 + 1e-9*size; !(l.lower-slip <= value && value <= l.upper+slip) {
			return false
		}
	}
	return w.work <= w.mostWork
}

// Duals returns those at which the walk stands. In a visit to an extreme that has no end, they lie far out toward it.
func (w *Walk) Duals() []float64 {
	const far = 1e6
	values, duals := w.value, slices.Clone(w.face.duals)
	if w.ray.coef != 0 {
		values = slices.Clone(values)
		values[w.ray.index] += far * w.ray.coef
		for _, e := range w.moved {
			values[e.index] += far * w.ray.coef * e.coef
		}
	}
	for r, change := range w.face.changes {
		duals[r] += change.at(values)
	}
	return duals
}
