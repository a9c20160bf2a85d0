package simplex

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// A Basis lists the basic columns and the tight rows.
type Basis struct {
	cols []milp.Col
	rows []int32
}

// Basis returns the present basis.
func (lp *LP) Basis() *Basis {
	b := &Basis{cols: make([]milp.Col, 0, len(lp.structurals)+8), rows: make([]int32, 0, len(lp.structurals)+8)}
	for slot, id := range lp.active {
		if j := lp.basics[slot].variable; int(j) < lp.cols {
			b.cols = append(b.cols, lp.colAt[j])
		}
		if lp.position[lp.cols+slot] < 0 {
			b.rows = append(b.rows, id)
		}
	}
	return b
}

// Places returns the present basis in the form that HiGHS takes, for the model that the program was made of.
func (lp *LP) Places(m *milp.Model) *milp.Basis {
	place := func(j int32, lower, upper float64, atUpper bool) milp.Place {
		switch {
		case lp.position[j] >= 0:
			return milp.Basic
		case !milp.Bounded(lower) && !milp.Bounded(upper):
			return milp.AtZero
		case atUpper && milp.Bounded(upper) || !milp.Bounded(lower):
			return milp.AtUpper
		}
		return milp.AtLower
	}
	b := &milp.Basis{Cols: make([]milp.Place, m.Cols()), Rows: slices.Repeat([]milp.Place{milp.Basic}, m.Rows())}
	for col := range b.Cols {
		j := lp.indexOf[col]
		b.Cols[col] = place(j, m.Lower[col], m.Upper[col], lp.direction[j] < 0)
	}
	for slot, id := range lp.active {
		j := int32(lp.cols + slot)
		b.Rows[id] = place(j, m.RowLower[id], m.RowUpper[id], lp.direction[j] > 0) // a logical is minus the activity
	}
	return b
}

// RenameRows makes the basis one of a program with the same columns, whose rows have other numbers.
func (b *Basis) RenameRows(rename func(row int32) int32) {
	for i, row := range b.rows {
		b.rows[i] = rename(row)
	}
}

// SetBasis goes back to an earlier basis.
func (lp *LP) SetBasis(b *Basis) {
	for _, id := range b.rows {
		if lp.rows[id].slot == inactive {
			lp.activate(id)
			if at, found := slices.BinarySearch(lp.added, id); !found && id >= lp.watch.count {
				lp.added = slices.Insert(lp.added, at, id)
			}
		}
	}
	tight, before := make([]bool, len(lp.active)), lp.basics
	for _, id := range b.rows {
		tight[lp.rows[id].slot] = true
	}
	basics := lp.spareBasics[:0]
	add := func(j int32) {
		if at := lp.position[j]; at >= 0 {
			basics = append(basics, before[at])
		} else {
			basics = append(basics, basic{weight: 1, variable: j})
		}
	}
	for _, col := range b.cols {
		add(lp.indexOf[col])
	}
	for slot := range tight {
		if !tight[slot] {
			add(int32(lp.cols + slot))
		}
	}
	for _, old := range before {
		lp.position[old.variable] = -1
	}
	for at, entered := range basics {
		lp.position[entered.variable] = int32(at)
	}
	lp.basics, lp.spareBasics, lp.stale, lp.shifted = basics, before, true, false
	clear(lp.working[copy(lp.working, lp.perturbed):])
}

func (lp *LP) startFrom(start *milp.Basis) {
	var b Basis
	for col, place := range start.Cols {
		switch place {
		case milp.Basic:
			b.cols = append(b.cols, milp.Col(col))
		case milp.AtUpper:
			lp.direction[lp.indexOf[col]] = -1
		}
	}
	for row, place := range start.Rows {
		if place != milp.Basic {
			b.rows = append(b.rows, int32(row))
		}
	}
	lp.SetBasis(&b)
	for _, row := range b.rows {
		if start.Rows[row] == milp.AtLower {
			lp.direction[lp.cols+int(lp.rows[row].slot)] = -1 // a logical is minus the activity
		} else {
			lp.direction[lp.cols+int(lp.rows[row].slot)] = 1
		}
	}
}

func (s *state) copyFrom(other *state) {
	s.working, s.x, s.reduced = append(s.working[:0], other.working...), append(s.x[:0], other.x...), append(s.reduced[:0], other.reduced...)
	s.direction, s.position = append(s.direction[:0], other.direction...), append(s.position[:0], other.position...)
	s.basics, s.suspects, s.objective = append(s.basics[:0], other.basics...), append(s.suspects[:0], other.suspects...), other.objective
}

// mostProbeUpdates is the room that the factors keep for a probe.
const mostProbeUpdates = 100

// A Prober tries changes of a bound from one optimal basis, each for a few iterations on the active rows.
type Prober struct {
	lp      *LP
	saved   state
	updates int
}

// Start remembers the program's basis.
func (p *Prober) Start(lp *LP) {
	lp.refresh()
	lp.followMoves()
	p.lp, p.updates = lp, len(lp.factors.updates)
	p.saved.copyFrom(&lp.state)
}

// Probe returns about how much the program costs with other bounds on a column, or +Inf if that is proved to be at
// least the cutoff. It leaves the program as it was.
func (p *Prober) Probe(col milp.Col, lower, upper, cutoff float64, iterations int) float64 {
	lp, j := p.lp, p.lp.indexOf[col]
	oldLower, oldUpper := lp.lower[j], lp.upper[j]
	lp.SetBounds(col, lower, upper)
	cost, drift, wear := math.Inf(1), lp.drift, lp.factors.wear
	if lp.iterate(cutoff, lp.Iterations+min(iterations, mostProbeUpdates), false) != CutOff {
		cost = min(lp.Objective(), cutoff)
	}
	lp.lower[j], lp.upper[j], lp.moved = oldLower, oldUpper, lp.moved[:0]
	lp.copyFrom(&p.saved)
	lp.factors.undo(p.updates)
	lp.drift, lp.factors.wear, lp.arithmetic = drift, wear, lp.arithmetic+int64(len(lp.x))
	return cost
}

// A Multiple is a weight on a row.
type Multiple struct {
	Row    int
	Weight float64
}

// Tableau appends the weights that sum the rows to one in which a basic column has coefficient 1, and the other basic
// columns 0.
func (lp *LP) Tableau(multiples []Multiple, col milp.Col) []Multiple {
	lp.refresh()
	at := lp.position[lp.indexOf[col]]
	if at < 0 {
		return multiples
	}
	lp.inverseRow(at)
	lp.rho.clear()
	for _, rho := range lp.multiples {
		if id := lp.active[rho.at]; math.Abs(rho.value) > 1e-10 {
			multiples = append(multiples, Multiple{int(id), rho.value * lp.rows[id].scale * lp.colScale[col]})
		}
	}
	return multiples
}

// ActiveRows returns the size of the basis.
func (lp *LP) ActiveRows() int { return len(lp.active) }
