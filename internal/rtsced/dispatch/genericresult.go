package dispatch

import (
	"github.com/eca-solver/eca/internal/rtsced/corrective"
	"github.com/eca-solver/eca/referencemodel"
)

func (f *genericCase) read(s *corrective.Solution, r *Result) {
	base := s.States[0]
	for element, overload := range s.Overloads {
		limit := LimitResult{base.Flows[element], clean(overload)}
		if element < len(f.Branches) {
			r.Branches = append(r.Branches, limit)
		} else {
			r.Interfaces = append(r.Interfaces, limit)
		}
		r.Costs.OverflowPenalty += f.problem.OverloadPenalties[element] * overload
	}
	for _, line := range f.InterfaceLines {
		r.InterfaceLines = append(r.InterfaceLines, base.Flows[line.Branch])
	}
	r.Shed = make([]float64, len(f.Loads))
	copy(r.Shed, f.readState(BaseCase, &f.problem.States[0], base, r))
	for c, state := range f.stateOf {
		if state > 0 {
			op := s.States[state]
			r.Contingencies[c] = ContingencyResult{Modelled: op.Modelled, Power: op.Outputs, Flows: op.Flows[:len(f.Branches)],
				Shed: f.readState(c, &f.problem.States[state], op, r)}
		}
	}
	r.ZeroRatingsBind = f.zeroLimits
	f.readBuses(base, r)
	f.readReserve(s.Duals, r)
	f.noteDefects(r)
}

// readState adds a state's share of the prices and costs, and returns its shedding.
func (f *genericCase) readState(contingency int, state *corrective.State, op corrective.Operation, r *Result) []float64 {
	for bus, price := range op.Prices {
		// Where serving more load would cost more than the penalty, it would be shed.
		r.Buses[bus].Price += min(price, state.ShedPenalty)
	}
	for _, b := range op.Binding {
		limit := BindingLimit{OnBranch, b.Element, contingency, op.Flows[b.Element], b.Price}
		if b.Element >= len(f.Branches) {
			limit.Kind, limit.Position = OnInterface, b.Element-len(f.Branches)
		}
		r.Binding = append(r.Binding, limit)
	}
	for d, mw := range op.Shed {
		r.Costs.ShedPenalty += state.ShedPenalty * mw
		op.Shed[d] = clean(mw)
	}
	return op.Shed
}

func (f *genericCase) readBuses(base corrective.Operation, r *Result) {
	injection := make([]float64, len(f.Buses))
	for g, u := range f.Units {
		injection[u.Bus] += r.Units[g].Power
		r.Units[g].Price = r.Buses[u.Bus].Price
	}
	for d, load := range f.Loads {
		injection[load.Bus] -= load.Demand() - r.Shed[d]
	}
	for bus, angle := range f.grid.Angles(injection) {
		b := &r.Buses[bus]
		b.Priced, b.BasePrice, b.Angle = true, base.Prices[bus], angle
	}
}

// readReserve prices the largest-unit rule. A unit's reserve covers every loss but its own.
func (f *genericCase) readReserve(duals []float64, r *Result) {
	for g, u := range f.Units {
		if u.On {
			r.SpinningPrice += duals[f.coverRows[g]]
		}
	}
	for g, u := range f.Units {
		if unit := &r.Units[g]; u.On {
			unit.ReservePrices.Spinning = r.SpinningPrice - duals[f.coverRows[g]]
			r.Costs.Reserve += f.Settings.SpinningPrice * unit.Reserves.Spinning
			r.Costs.ReservePenalty += f.Settings.ShortfallPenalty * unit.Excess.Uncovered
		}
	}
}

// noteDefects records the defects that only loosen the model, if the solution has made use of them.
func (f *genericCase) noteDefects(r *Result) {
	for _, u := range r.Units {
		if u.Excess.RampDown > 0 {
			f.Rules.Keeps(referencemodel.DefectRampDownSlack)
		}
	}
	for c, after := range r.Contingencies {
		for d, mw := range after.Shed {
			if mw > max(0, f.Loads[d].Demand())+noise {
				f.Rules.Keeps(referencemodel.DefectUnboundedShed)
			}
		}
		if k := f.skippedRating(c); k >= 0 && after.Flows != nil && after.Flows[k] > f.limit(k, true).Upper+r.Branches[k].Overload+noise {
			f.Rules.Keeps(referencemodel.DefectSkippedRating)
		}
	}
}
