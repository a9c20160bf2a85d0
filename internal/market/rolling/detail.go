package rolling

import (
	"math"

	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/grid/network"
	"github.com/eca-solver/eca/internal/market"
	rm "github.com/eca-solver/eca/referencemodel"
)

// detail describes the first period of a dispatch, before the state has moved past it.
func (r *rules) detail(s *rm.System, d *rm.Dispatch) (detail market.Detail, err error) {
	for g, before := range r.state.Units {
		u, run := &s.Units[g], &d.Units[g]
		detail.Units = append(detail.Units, market.UnitDetail{
			WasOn: before.On, Before: before.Output, Headroom: headroom(s, u, run),
			FixedCost: run.NoLoadCost[0] + run.StartupCost[0] + run.ShutdownCost[0], VariableCost: run.ProductionCost[0],
		})
	}
	detail.Overflow = vector.Tabulate(len(d.Lines), func(l int) float64 { return vector.At(d.Lines[l].Overflow, 0) })
	for _, binding := range d.Binding {
		if binding.Period > 0 || binding.Outage == rm.BaseCase {
			continue
		}
		if r.grid == nil {
			if r.grid, err = network.Of(s); err != nil {
				return detail, err
			}
		}
		lost := s.Outages[binding.Outage].Line
		factor, _ := r.grid.OutageFactor(binding.Line, lost)
		flow := d.Lines[binding.Line].Flow[0] + factor*d.Lines[lost].Flow[0]
		detail.Secured = append(detail.Secured, market.Secured{
			Line: binding.Line, Lost: lost, Flow: flow, Overload: max(0, math.Abs(flow)-s.Lines[binding.Line].EmergencyLimit.At(0)),
		})
	}
	return detail, nil
}

// headroom is how much more a unit could give in the first period, beyond its upward awards.
func headroom(s *rm.System, u *rm.Unit, run *rm.UnitDispatch) float64 {
	if !run.On[0] {
		return 0
	}
	reach, most := u.Initial.Output+u.RampUp, u.Curve(0).Max()
	if !u.Initial.On {
		reach = u.StartupRampIn(0)
	}
	for k, offer := range u.Offers {
		if s.Products[offer.Product].Direction == rm.Up {
			most -= run.Awards[k].Amount[0]
		}
	}
	return max(0, min(reach, most)-run.Power[0])
}
