// Package simplex is a dual simplex method for solving one small linear program many thousands of times, as a tree
// search does. Each call of HiGHS costs milliseconds before its first pivot; here a pivot is all that is paid for.
//
// Only the rows that have been broken are in the basis. Nothing rests on the method's accuracy: each bound and each
// verdict of infeasibility is proved afresh from the multipliers (Neumaier and Shcherbina, 2004).
package simplex

import (
	"math"
	"math/rand/v2"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// Tolerances apply after scaling, which makes ranges, the largest entry of each row and the typical cost about 1.
const (
	primalTolerance = 1e-9
	dualTolerance   = 1e-10
	leastPivot      = 1e-9
	tiny            = 1e-14
)

// An entry is a coefficient in a row or column.
type entry struct {
	at    int32
	value float64
}

// A row is a scaled constraint. While it is active it has a slot, and a logical variable of minus its activity.
type row struct {
	entries             []entry
	lower, upper, scale float64
	slot                int32 // or inactive
	tightAt             int32 // the latest solve in which it was
}

const inactive = -1

// An LP is a linear program with a basis. Its variables are the model's columns in an order of its own, and then one logical for each slot.
type LP struct {
	cols              int
	offset, costScale float64
	indexOf           []int32 // by column of the model
	colAt             []milp.Col
	colScale          []float64 // by column of the model
	cost, perturbed   []float64 // by variable
	huge              float64   // stands in for a column's missing bound

	rows    []row
	watch   watch
	added   []int32 // the rows after the model's that are still checked
	solves  int32
	pool    []entry   // from which new rows take their entries
	active  []int32   // the row in each slot
	columns [][]entry // by slot

	lower, upper []float64 // by variable
	state
	factors  factors
	stale    bool // the factors and the state must be computed afresh
	reshaped bool // only the factors must, as rows came or went
	shifted  bool // a row's dual had the wrong sign, and its cost was moved to suit
	drift    int  // pivots since the state was
	moved    []entry
	work

	arithmetic int64
	Iterations int
}

// A state is what a pivot changes.
type state struct {
	working   []float64 // costs by variable, perturbed and shifted
	x         []float64 // by variable; for a basic one see basics
	reduced   []float64 // by variable
	direction []int8    // by variable: 1 at its lower bound, -1 at its upper, 0 if basic or fixed
	position  []int32   // by variable, or -1 if it is not basic
	basics    []basic   // by slot
	suspects  set       // the positions that may be out of bounds
	cursor    int       // the word of suspects at which the next search begins
	objective float64
}

type basic struct {
	value, lower, upper float64
	weight              float64 // of dual steepest edge
	variable            int32
}

// New returns the relaxation of a model. Costs are perturbed by the given share against stalling, which costs bounds
// about that share of the objective. An optimal start, if one is given, stays optimal.
func New(m *milp.Model, perturbation float64, start *milp.Basis) *LP {
	lp := &LP{offset: m.Offset, stale: true}
	lp.scale(m)
	lp.arrange(m)
	room := m.Cols() + m.Rows()/3
	lp.rows, lp.pool = make([]row, 0, m.Rows()+100), make([]entry, len(m.Index))
	for _, values := range [...]*[]float64{&lp.cost, &lp.perturbed, &lp.lower, &lp.upper, &lp.working, &lp.x, &lp.reduced} {
		*values = make([]float64, 0, room)
	}
	random := rand.New(rand.NewPCG(1, 2))
	shares := make([]float64, m.Cols())
	for col := range shares {
		shares[col] = 0.5 + random.Float64()/2
	}
	for _, col := range lp.colAt {
		scale := lp.colScale[col]
		cost := m.Cost[col] * scale / lp.costScale
		nudge := perturbation * (0.1 + math.Abs(cost)) * shares[col]
		if !milp.Bounded(m.Lower[col]) || !milp.Bounded(m.Upper[col]) {
			nudge = 0 // the duals would prove no bound for the true cost
		}
		if start != nil && start.Cols[col] != milp.AtLower {
			if nudge = -nudge; start.Cols[col] != milp.AtUpper {
				nudge = 0
			}
		}
		lp.cost, lp.perturbed = append(lp.cost, cost), append(lp.perturbed, cost+nudge)
		lp.addVariable(max(m.Lower[col]/scale, -lp.huge), min(m.Upper[col]/scale, lp.huge), cost+nudge)
	}
	lp.cols, lp.columns = m.Cols(), make([][]entry, m.Cols())
	lp.alpha.reset(lp.cols)
	for r := range m.Rows() {
		cols, coefs := m.Entries(milp.Row(r))
		lp.AddRow(cols, coefs, m.RowLower[r], m.RowUpper[r])
	}
	lp.watchRows()
	if start != nil {
		lp.startFrom(start)
	}
	return lp
}

// PerturbLike gives a new program the perturbed costs of another with the same first columns, so that a basis that is
// optimal for one is so for both.
func (lp *LP) PerturbLike(other *LP) {
	for col, from := range other.indexOf[:min(lp.cols, other.cols)] {
		j, scale := lp.indexOf[col], lp.colScale[col]/other.colScale[col]*other.costScale/lp.costScale
		lp.perturbed[j] = lp.cost[j] + scale*(other.perturbed[from]-other.cost[from])
		lp.working[j] = lp.perturbed[j]
	}
}

func (lp *LP) addVariable(lower, upper, cost float64) {
	lp.lower, lp.upper, lp.working = append(lp.lower, lower), append(lp.upper, upper), append(lp.working, cost)
	lp.x, lp.reduced = append(lp.x, lower), append(lp.reduced, cost)
	lp.direction, lp.position = append(lp.direction, 1), append(lp.position, -1)
}

// Work counts roughly the arithmetic done, as a measure of effort that does not depend on the clock.
func (lp *LP) Work() int64 { return lp.arithmetic + int64(lp.factors.arithmetic) }

// Bounds returns a column's bounds.
func (lp *LP) Bounds(col milp.Col) (lower, upper float64) {
	j := lp.indexOf[col]
	return lp.lower[j] * lp.colScale[col], lp.upper[j] * lp.colScale[col]
}

// SetBounds gives a column finite bounds.
func (lp *LP) SetBounds(col milp.Col, lower, upper float64) {
	lower, upper = lower/lp.colScale[col], upper/lp.colScale[col]
	j := lp.indexOf[col]
	if lp.lower[j] == lower && lp.upper[j] == upper {
		return
	}
	lp.lower[j], lp.upper[j] = lower, upper
	if at := lp.position[j]; at >= 0 {
		if lp.basics[at].lower, lp.basics[at].upper = lower, upper; !lp.stale && !lp.reshaped {
			lp.suspects.add(at)
		}
		return
	}
	before := lp.x[j]
	lp.rest(j)
	if change := lp.x[j] - before; change != 0 && !lp.stale {
		lp.moved = append(lp.moved, entry{j, change})
		lp.objective += change * lp.reduced[j]
	}
}

// rest puts a variable that is not basic on the bound that its reduced cost asks for.
func (lp *LP) rest(j int32) {
	lower, upper, reduced := lp.lower[j], lp.upper[j], lp.reduced[j]
	atUpper := reduced < -dualTolerance || reduced <= dualTolerance && (lp.direction[j] < 0 && upper < lp.huge || lower <= -lp.huge && upper < lp.huge)
	if math.IsInf(lower, -1) || math.IsInf(upper, 1) {
		atUpper = math.IsInf(lower, -1)
		if atUpper == (reduced > 0) {
			lp.working[j], lp.reduced[j], lp.shifted = lp.working[j]-reduced, 0, lp.shifted || math.Abs(reduced) > 10*dualTolerance
		}
	}
	switch {
	case lower == upper:
		lp.x[j], lp.direction[j] = lower, 0
	case atUpper:
		lp.x[j], lp.direction[j] = upper, -1
	default:
		lp.x[j], lp.direction[j] = lower, 1
	}
}

// Values fills in the value of each column.
func (lp *LP) Values(x []float64) {
	lp.publish()
	for col := range x {
		x[col] = lp.x[lp.indexOf[col]] * lp.colScale[col]
	}
}

func (lp *LP) publish() {
	for _, b := range lp.basics {
		lp.x[b.variable] = b.value
	}
}

// Objective returns the perturbed cost of the present basis. It guides choices; [LP.Bound] is what can be relied on.
func (lp *LP) Objective() float64 { return lp.offset + lp.costScale*lp.objective }
