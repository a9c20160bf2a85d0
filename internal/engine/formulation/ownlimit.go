package formulation

import (
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// An ownLimit is one of the system's Limits, by window. It has no windows if the model leaves it out.
type ownLimit struct {
	span              int
	onFlows           bool
	rows              []milp.Row
	shortfall, excess []milp.Expr
}

// rowIn returns the row that holds period t.
func (l *ownLimit) rowIn(t int) milp.Row { return l.rows[t/l.span] }

// A flowSum is the part of a limit's row that shift factors give in one period.
type flowSum struct {
	row     milp.Row
	factors []float64 // by bus
}

// addOwnLimits writes (S7). Those on flows are left out with the lines' limits.
func (s *stage) addOwnLimits() {
	s.ownLimits = make([]ownLimit, len(s.system.Limits))
	for i := range s.ownLimits {
		data, l := &s.system.Limits[i], &s.ownLimits[i]
		l.span = max(1, data.Span)
		l.onFlows = slices.ContainsFunc(data.Terms, func(term rm.Term) bool { return term.Quantity == rm.LineFlow })
		if l.onFlows && s.style.market {
			continue
		}
		for _, w := range data.Windows(s.periods) {
			s.writeWindow(i, w)
		}
	}
}

func (s *stage) writeWindow(index int, w rm.Window) {
	data, l := &s.system.Limits[index], &s.ownLimits[index]
	lower, upper := max(-milp.Inf, data.Min.Or(w.First, -milp.Inf)), min(milp.Inf, data.Max.Or(w.First, milp.Inf))
	var sum, shortfall, excess milp.Expr
	if milp.Bounded(lower) {
		shortfall = s.slack(data.Slack, w.First)
	}
	if milp.Bounded(upper) {
		excess = s.slack(data.Slack, w.First)
	}
	factors := make([][]float64, w.End-w.First)
	for t := w.First; t < w.End; t++ {
		s.addUnitTerms(&sum, index, t)
		for _, term := range data.Terms {
			sum.Add(term.Weight.Or(t, 1), s.resourceTerm(term, t))
		}
		if l.onFlows && s.grid.form == ShiftFactors {
			factors[t-w.First] = s.addFlowTerms(&sum, data.Terms, t)
		}
	}
	row := s.Row().Plus(1, sum).Plus(1, shortfall).Plus(-1, excess).Between(lower, upper)
	l.rows, l.shortfall, l.excess = append(l.rows, row), append(l.shortfall, shortfall), append(l.excess, excess)
	for k, byBus := range factors {
		if period := &s.grid.periods[w.First+k]; byBus != nil {
			period.sums = append(period.sums, flowSum{row, byBus})
		}
	}
}

func (s *stage) addUnitTerms(sum *milp.Expr, limit, t int) {
	for g, c := range s.commitments {
		if s.services(g) == nil {
			continue
		}
		for _, term := range s.services(g).Terms {
			switch {
			case term.Limit != limit:
			case term.Quantity == rm.UnitOn:
				sum.Add(term.Weight.At(t), c.on[t])
			case term.Quantity == rm.UnitStart:
				sum.Add(term.Weight.At(t), c.start[t])
			default:
				sum.Add(term.Weight.At(t), s.supplies[g].given(t))
			}
		}
	}
}

// resourceTerm is 0 for a unit, and leaves out of a flow what shift factors give.
func (s *stage) resourceTerm(term rm.Term, t int) milp.Expr {
	switch i := term.Index; term.Quantity {
	case rm.RenewableOutput:
		return s.renewables[i][t]
	case rm.LoadDemand:
		return s.demands[i][t]
	case rm.StorageCharge:
		return s.stores[i].charge[t]
	case rm.StorageDischarge:
		return s.stores[i].discharge[t]
	case rm.StorageLevel:
		return s.stores[i].level[t]
	case rm.LineFlow:
		return s.directFlow(t, i)
	default:
		return milp.Expr{}
	}
}

// addFlowTerms adds the rest of the flows, and returns their shift factors.
func (s *stage) addFlowTerms(sum *milp.Expr, terms []rm.Term, t int) []float64 {
	flows := s.grid.at(t).NewSum()
	for _, term := range terms {
		if term.Quantity == rm.LineFlow {
			flows.AddFlow(term.Index, term.Weight.Or(t, 1))
		}
	}
	factors := flows.Solve()
	s.condense(t)
	for bus, injection := range s.injections[t] {
		sum.Add(factors[bus], injection)
	}
	for _, slack := range s.grid.periods[t].slacks {
		sum.Add(factors[slack.bus]*slack.sign, milp.Var(slack.col))
	}
	return factors
}

// readOwnLimits sums each limit from the rest of the dispatch.
func (s *stage) readOwnLimits(x, duals []float64, d *rm.Dispatch) {
	for i, l := range s.ownLimits {
		read := rm.LimitDispatch{Shortfall: valuesOf(l.shortfall, x), Excess: valuesOf(l.excess, x)}
		for k, w := range s.system.Limits[i].Windows(s.periods) {
			value := 0.0
			for t := w.First; t < w.End; t++ {
				for _, term := range s.system.Limits[i].Terms {
					value += term.Weight.Or(t, 1) * s.termAt(term, t, x, d)
				}
			}
			read.Value, read.Price = append(read.Value, clean(value)), append(read.Price, s.price(-duals[l.rows[k]]))
		}
		d.Limits = append(d.Limits, read)
	}
}

func (s *stage) termAt(term rm.Term, t int, x []float64, d *rm.Dispatch) float64 {
	switch i := term.Index; term.Quantity {
	case rm.UnitOutput:
		return d.Units[i].Output(t)
	case rm.UnitEmissions:
		return s.system.Units[i].EmissionRate * d.Units[i].Output(t)
	case rm.UnitOn, rm.UnitStart:
		wasOn := t == 0 && s.system.Units[i].Initial.On || t > 0 && d.Units[i].On[t-1]
		if d.Units[i].On[t] && (term.Quantity == rm.UnitOn || !wasOn) {
			return 1
		}
		return 0
	case rm.LineFlow:
		return d.Lines[i].Flow[t]
	default:
		return s.resourceTerm(term, t).At(x)
	}
}
