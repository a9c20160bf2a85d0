package dual

import (
	"context"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
)

// A master is the linear program in which each seller mixes the schedules that it has proposed (Dantzig and Wolfe,
// 1960). The sellers are the groups that the dynamic program can schedule. Other units, and stores, stay in the model as
// relaxations, and become sellers only once they are seen to do what they cannot.
//
// A proposal's column is its difference from the seller's first, as most of their periods agree.
type master struct {
	solver  *formulation.Solver
	trades  []milp.Row
	planned *fleet.Fleet
	domain  fleet.Domain
	units   *Responder
	sellers []seller // the planned groups, and then blocks
	relaxed []*block
	threads int

	waiting    []highs.Column
	copies     []pendingCopy
	unwritten  []highs.Column // in the solver, but without entries in the model
	columns    []milp.Col     // of those
	activities []float64      // all 0 between uses
}

type seller struct {
	block *block
	first proposal
	mix   milp.Row        // holds the weights of the later proposals to a sum of 1; 0 until there is one
	known map[string]bool // the choices of a block that have a copy
}

type pendingCopy struct {
	seller int
	setting
}

// A reply is a seller's best response. A block's has the values of its columns.
type reply struct {
	answer
	schedule func() proposal
}

type proposal struct {
	cost  float64
	sales []sale
}

func (p proposal) loss(duals []float64) float64 {
	for _, s := range p.sales {
		p.cost -= duals[s.row] * s.amount
	}
	return p.cost
}

func newMaster(p *formulation.Problem, threads int, allSlacks bool) (*master, error) {
	planned, others := divide(p)
	model := others.Build(others.Fleet.Domain(), formulation.Style{Pools: true, Partial: true, AllSlacks: allSlacks})
	m := &master{threads: threads, trades: model.Trades(), planned: planned.Fleet, domain: planned.Fleet.Domain(), activities: make([]float64, model.Rows())}
	if m.sellers = make([]seller, len(m.planned.Groups)); len(m.sellers) > 0 {
		m.units = NewResponder(planned, threads)
	}
	m.relaxed = slices.DeleteFunc(blocksOf(model), func(b *block) bool { return !slices.Contains(b.program.Integer, true) })
	var err error
	m.solver, err = model.NewSolver(highs.Options{Relax: true})
	return m, err
}

// replies asks the sellers from the first one on.
func (m *master) replies(ctx context.Context, duals []float64, first int) ([]reply, error) {
	model := m.solver.Model
	if first < len(m.planned.Groups) && math.IsInf(m.units.Ask(model.PoolTariff(duals), m.domain, false), 0) {
		return nil, errNoResponse
	}
	var replies []reply
	var blocks []*block
	for i := first; i < len(m.sellers); i++ {
		if b := m.sellers[i].block; b != nil {
			blocks = append(blocks, b)
			continue
		}
		loss := float64(m.planned.Groups[i].Size()) * m.units.Responses[i].Loss
		replies = append(replies, reply{answer{loss: loss}, func() proposal {
			model.AddOffer(m.planned.Groups[i], m.units.Responses[i].Offers, m.activities)
			return m.collect(loss, duals)
		}})
	}
	answers, err := askBlocks(ctx, blocks, duals, m.threads)
	for i, a := range answers {
		replies = append(replies, reply{a, func() proposal {
			for col, sales := range blocks[i].sales {
				m.sell(a.x[col], proposal{sales: sales})
			}
			return m.collect(a.loss, duals)
		}})
	}
	return replies, err
}

// collect empties the activities into a proposal that makes the given loss at the duals.
func (m *master) collect(loss float64, duals []float64) proposal {
	p := proposal{sales: m.takeSales()}
	p.cost = loss - p.loss(duals)
	return p
}

func (m *master) takeSales() (sales []sale) {
	const rounding = 1e-10
	for _, row := range m.trades {
		if amount := m.activities[row]; math.Abs(amount) > rounding {
			sales = append(sales, sale{row, amount})
		}
		m.activities[row] = 0
	}
	return sales
}

// enlist takes the first proposals of the sellers from the first one on, as one column that is fixed at 1.
func (m *master) enlist(ctx context.Context, duals []float64, first int) error {
	replies, err := m.replies(ctx, duals, first)
	if err != nil {
		return err
	}
	for i, r := range replies {
		m.sellers[first+i].first = r.schedule()
	}
	cost := 0.0
	for _, s := range m.sellers[first:] {
		cost += s.first.cost
		m.sell(1, s.first)
	}
	column := columnOf(m.takeSales(), cost)
	column.Lower, column.Upper = 1, 1
	m.waiting = append(m.waiting, column)
	return nil
}

func (m *master) sell(weight float64, p proposal) {
	for _, s := range p.sales {
		m.activities[s.row] += weight * s.amount
	}
}

func columnOf(sales []sale, cost float64) highs.Column {
	column := highs.Column{Cost: cost, Upper: milp.Inf}
	for _, s := range sales {
		column.Rows, column.Values = append(column.Rows, s.row), append(column.Values, s.amount)
	}
	return column
}

// ask returns how much the sellers would gain at the duals by schedules that the master lacks, and queues those.
func (m *master) ask(ctx context.Context, duals []float64) (gains float64, err error) {
	replies, err := m.replies(ctx, duals, 0)
	if err != nil {
		return 0, err
	}
	for i, r := range replies {
		s := &m.sellers[i]
		known := s.first.loss(duals)
		if s.mix != 0 && int(s.mix) < len(duals) {
			known += duals[s.mix]
		}
		gains += max(0, known-r.loss)
		if rounding := 1e-6 + 1e-12*(math.Abs(known)+math.Abs(s.first.cost)); known-r.loss > rounding {
			m.queue(i, r)
		}
	}
	return gains, nil
}

func (m *master) queue(seller int, r reply) {
	s := &m.sellers[seller]
	if s.mix == 0 {
		s.mix = m.solver.Model.Row().AtMost(1)
	}
	if s.block != nil && len(s.known) < mostCopies {
		if choices := s.block.choicesAt(r.x); !s.known[choices] {
			s.known[choices], m.copies = true, append(m.copies, pendingCopy{seller, s.block.settingAt(r.x)})
			return
		}
	}
	p := r.schedule()
	m.sell(1, p)
	m.sell(-1, s.first)
	m.waiting = append(m.waiting, columnOf(append(m.takeSales(), sale{s.mix, 1}), p.cost-s.first.cost))
}

// Queued reports whether there are schedules that the master has yet to take.
func (m *master) Queued() bool { return len(m.waiting)+len(m.copies) > 0 }

// flush passes what is queued to the solver.
func (m *master) flush() {
	m.add(m.waiting)
	for _, c := range m.copies {
		m.addCopy(&m.sellers[c.seller], c.setting)
	}
	m.solver.Extend()
	m.waiting, m.copies = nil, nil
}

// add passes columns to the solver, and returns their places.
func (m *master) add(columns []highs.Column) (places []milp.Col) {
	first := m.solver.AddColumns(columns)
	for k := range columns {
		places = append(places, first+milp.Col(k))
	}
	m.unwritten, m.columns = append(m.unwritten, columns...), append(m.columns, places...)
	return places
}

// write gives the model the entries of the columns that only the solver has.
func (m *master) write() {
	terms := make([][]milp.Term, m.solver.Model.Rows())
	for k, column := range m.unwritten {
		for i, row := range column.Rows {
			terms[row] = append(terms[row], milp.Term{Col: m.columns[k], Coef: column.Values[i]})
		}
	}
	m.solver.Model.Widen(terms)
	m.unwritten, m.columns = nil, nil
}

// tighten makes a seller of each relaxed block that cannot do what it does in x, and reports whether there was one.
func (m *master) tighten(ctx context.Context, x, duals []float64) (bool, error) {
	model, first, kept := m.solver.Model, len(m.sellers), m.relaxed[:0]
	for _, b := range m.relaxed {
		attains, err := b.attains(ctx, x)
		if err != nil {
			return false, err
		}
		if attains {
			kept = append(kept, b)
			continue
		}
		m.sellers = append(m.sellers, seller{block: b, known: map[string]bool{}})
		zeros := make([]float64, len(b.cols))
		m.solver.SetBounds(b.cols, zeros, zeros)
		for _, col := range b.cols {
			model.Lower[col], model.Upper[col] = 0, 0
		}
		for _, row := range b.rows {
			model.RowLower[row], model.RowUpper[row] = -milp.Inf, milp.Inf
			m.solver.SetRowBounds(row, -milp.Inf, milp.Inf)
		}
	}
	if m.relaxed = kept; len(m.sellers) == first {
		return false, nil
	}
	return true, m.enlist(ctx, duals, first)
}
