package formulation

import (
	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// resources are what is dispatched besides the units, each by index and period.
type resources struct {
	renewables, demands [][]milp.Expr
	stores              []store
}

// between returns a variable in a range, or a constant if the range is a point.
func (m *Model) between(lower, upper float64) milp.Expr {
	if lower == upper {
		return milp.Const(lower)
	}
	return milp.Var(m.Continuous(max(lower, -milp.Inf), min(upper, milp.Inf), 0))
}

// addRenewables lets each output lie between its two series: the non-dispatchable generation of eq. (14).
func (s *stage) addRenewables() {
	for _, r := range s.system.Renewables {
		output := make([]milp.Expr, s.periods)
		for t := range output {
			output[t] = s.between(r.Min.At(t), r.Max.At(t))
			s.Charge(s.weight(t)*r.Cost.At(t), output[t])
			s.injections[t][r.Bus].Add(1, output[t])
		}
		s.renewables = append(s.renewables, output)
	}
}

// addFlexibleLoads builds each demand from the segments of its concave benefit, which eq. (1) subtracts.
func (s *stage) addFlexibleLoads() {
	for i := range s.system.Loads {
		load, demand := &s.system.Loads[i], make([]milp.Expr, s.periods)
		for t := range demand {
			demand[t] = s.demand(load.Benefit(t), s.weight(t))
			s.injections[t][load.Bus].Add(-1, demand[t])
		}
		s.demands = append(s.demands, demand)
	}
}

func (s *stage) demand(benefit []rm.Point, weight float64) milp.Expr {
	demand := milp.Const(benefit[0].Power)
	s.Offset -= weight * benefit[0].Value
	for k := 1; k < len(benefit); k++ {
		if width := benefit[k].Power - benefit[k-1].Power; width > 0 {
			slope := (benefit[k].Value - benefit[k-1].Value) / width
			demand.Add(1, milp.Var(s.Continuous(0, width, -weight*slope)))
		}
	}
	return demand
}
