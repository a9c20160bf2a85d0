// Package face describes all the optimal duals of a solved linear program, and chooses among them.
//
// Duals are optimal if they are complementary to one optimal point. So a change of the duals must keep the reduced cost
// of each column that lies between its bounds, and the sign of every other. Gaussian elimination of the first kind
// leaves a few parameters, most often none; the second kind bounds them. No basis is needed, so the answer does not
// depend on the one that the solver ended at.
package face

import (
	"container/heap"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// A Function is a weighted sum of duals.
type Function []Term

// A Term is a row's dual with its weight.
type Term struct {
	Row  milp.Row
	Coef float64
}

// At returns the function's value.
func (f Function) At(duals []float64) (sum float64) {
	for _, term := range f {
		sum += term.Coef * duals[term.Row]
	}
	return sum
}

// A Face is the set of optimal duals, as changes of those that the solver gave.
type Face struct {
	model      *milp.Model
	x, duals   []float64
	rowSides   []side
	columns    []vector // those at one bound, by the rows that are at one too, scaled
	scales     []float64
	changes    []vector // by row: how its dual changes with the parameters
	parameters int
	limits     []limit // nil until they are needed
	soft       []bool  // by column
	sum        sum
}

// A side tells which bounds a value is at.
type side struct{ lower, upper bool }

func sideOf(value, lower, upper float64) side {
	near := 1e-8 + 1e-11*math.Abs(value) // above the rounding in a vertex, and below any meaningful quantity
	return side{value <= lower+near, value >= upper-near}
}

// Of returns the face of an optimal point and its duals. Soft columns are those that [Face.Walk] can leave out.
func Of(m *milp.Model, x, duals []float64, soft []milp.Col) *Face {
	f := &Face{model: m, x: x, duals: duals, rowSides: make([]side, m.Rows()), soft: make([]bool, m.Cols())}
	for _, col := range soft {
		f.soft[col] = true
	}
	for r := range f.rowSides {
		f.rowSides[r] = sideOf(m.Activity(milp.Row(r), x), m.RowLower[r], m.RowUpper[r])
		if m.RowLower[r] == m.RowUpper[r] {
			f.rowSides[r] = side{true, true}
		}
	}
	f.transpose()
	equations := table{occurs: make([][]int32, m.Rows())}
	for col, column := range f.columns {
		if f.colSide(col) == (side{}) && len(column) > 0 {
			equations.rows, f.columns[col] = append(equations.rows, nil), nil
			equations.set(int32(len(equations.rows)-1), column)
		}
	}
	f.eliminate(&equations)
	return f
}

func (f *Face) colSide(col int) side { return sideOf(f.x[col], f.model.Lower[col], f.model.Upper[col]) }

func (f *Face) transpose() {
	m := f.model
	counts, room := make([]int32, m.Cols()), make(vector, len(m.Index))
	for _, col := range m.Index {
		counts[col]++
	}
	f.columns, f.scales = make([]vector, m.Cols()), make([]float64, m.Cols())
	for col, count := range counts {
		f.columns[col], room = room[:0:count], room[count:]
	}
	for r, at := range f.rowSides {
		cols, coefs := m.Entries(milp.Row(r))
		for i, col := range cols {
			if f.scales[col] = max(f.scales[col], math.Abs(coefs[i])); at != (side{}) {
				f.columns[col] = append(f.columns[col], entry{int32(r), coefs[i]})
			}
		}
	}
	for col, column := range f.columns {
		for i := range column {
			column[i].coef /= f.scales[col]
		}
		f.columns[col] = slices.DeleteFunc(column, func(e entry) bool { return math.Abs(e.coef) <= negligible })
	}
}

// eliminate solves the equations, the shortest first, and makes a parameter of each dual that they leave free.
func (f *Face) eliminate(equations *table) {
	f.changes = make([]vector, len(f.rowSides))
	solved, order, waiting := make([]bool, len(f.rowSides)), []int32(nil), &queue{}
	for i, equation := range equations.rows {
		waiting.add(len(equation), int32(i))
	}
	for length, i := waiting.next(); i >= 0; length, i = waiting.next() {
		equation := equations.rows[i]
		if len(equation) != length || length == 0 {
			continue
		}
		k := equations.pivot(equation)
		row := equation[k].index
		f.changes[row], solved[row], order, equations.rows[i] = equation.solvedFor(k), true, append(order, row), nil
		for _, other := range equations.occurs[row] {
			equations.replace(other, row, f.changes[row])
			waiting.add(len(equations.rows[other]), other)
		}
	}
	for r, at := range f.rowSides {
		if at != (side{}) && !solved[r] {
			f.changes[r] = vector{{int32(f.parameters), 1}}
			f.parameters++
		}
	}
	for _, row := range slices.Backward(order) {
		f.changes[row] = f.inParameters(f.changes[row])
	}
}

// pivot picks, of the large entries of an equation, the one whose variable is in the fewest others.
func (t *table) pivot(equation vector) int {
	const large = 0.1
	best, least := -1, large*equation.largest()
	for k, e := range equation {
		if math.Abs(e.coef) >= least && (best < 0 || len(t.occurs[e.index]) < len(t.occurs[equation[best].index])) {
			best = k
		}
	}
	return best
}

func (f *Face) inParameters(byRow vector) vector {
	for _, e := range byRow {
		f.sum.add(e.coef, f.changes[e.index])
	}
	return f.sum.take()
}

func (f *Face) change(function Function) vector {
	for _, term := range function {
		f.sum.add(term.Coef, f.changes[term.Row])
	}
	return f.sum.take()
}

// Moves reports whether a row's dual may have more than one value. If not, it is unique.
func (f *Face) Moves(row milp.Row) bool { return len(f.changes[row]) > 0 }

// A limit bounds a function of the parameters. All of them being 0 meets it.
type limit struct {
	vector
	lower, upper float64
	soft         bool
}

// Cap lets a function rise by no more than room, as would a soft column that the model lacks.
func (f *Face) Cap(function Function, room float64) {
	f.findLimits()
	f.limit(f.change(function), side{upper: true}, -room, true)
}

// limit keeps a value from falling below 0 if it goes with a lower bound, or from rising above 0 with an upper one.
func (f *Face) limit(change vector, at side, value float64, soft bool) {
	switch {
	case len(change) == 0 || at.lower == at.upper:
	case at.lower:
		f.limits = append(f.limits, limit{change, min(0, -value), math.Inf(1), soft})
	default:
		f.limits = append(f.limits, limit{change, math.Inf(-1), max(0, -value), soft})
	}
}

func (f *Face) findLimits() {
	if f.limits != nil {
		return
	}
	m := f.model
	f.limits = []limit{}
	reduced := slices.Clone(m.Cost)
	for r, dual := range f.duals {
		cols, coefs := m.Entries(milp.Row(r))
		for i, col := range cols {
			reduced[col] -= dual * coefs[i]
		}
		f.limit(f.changes[r], f.rowSides[r], dual, false)
	}
	for col, column := range f.columns {
		at := f.colSide(col) // What the duals pay a column is taken off its reduced cost, so the sides swap.
		f.limit(f.inParameters(column), side{at.upper, at.lower}, -reduced[col]/f.scales[col], f.soft[col] && at.lower)
	}
}

// A queue gives out equations by their length.
type queue struct {
	single []int32 // most are, and they need no order
	longer []int64 // a heap of lengths with equations
}

func (q *queue) add(length int, equation int32) {
	if length == 1 {
		q.single = append(q.single, equation)
	} else if length > 1 {
		q.longer = append(q.longer, int64(length)<<32|int64(equation))
		heap.Fix(q, len(q.longer)-1)
	}
}

// next returns the equation -1 if there is none.
func (q *queue) next() (length int, equation int32) {
	if last := len(q.single) - 1; last >= 0 {
		equation, q.single = q.single[last], q.single[:last]
		return 1, equation
	}
	if len(q.longer) == 0 {
		return 0, -1
	}
	first := q.longer[0]
	heap.Pop(q)
	return int(first >> 32), int32(first)
}

func (q *queue) Len() int           { return len(q.longer) }
func (q *queue) Less(i, j int) bool { return q.longer[i] < q.longer[j] }
func (q *queue) Swap(i, j int)      { q.longer[i], q.longer[j] = q.longer[j], q.longer[i] }
func (q *queue) Push(any)           {}
func (q *queue) Pop() any           { q.longer = q.longer[:len(q.longer)-1]; return nil }
