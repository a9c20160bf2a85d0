package formulation

import (
	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A store holds the variables of one storage unit, by period.
type store struct{ charge, discharge, level []milp.Expr }

func (s *stage) addStorage() {
	for i := range s.system.Storage {
		data := &s.system.Storage[i]
		var st store
		for t := range s.periods {
			exclusive := data.ExclusiveAt(t)
			charge, charges := s.storageFlow(i, charging, &data.Charge, st.charge, exclusive)
			discharge, discharges := s.storageFlow(i, discharging, &data.Discharge, st.discharge, exclusive)
			if exclusive {
				s.Row().Plus(1, charges).Plus(1, discharges).Limit(1) // (33)
			}
			st.charge, st.discharge = append(st.charge, charge), append(st.discharge, discharge)
			st.level = append(st.level, s.storageLevel(data, &st, t))
			s.injections[t][data.Bus].Add(1, discharge.Plus(-1, charge))
		}
		s.stores = append(s.stores, st)
	}
}

// storageFlow adds the next period of one direction: eqs. (31), (32) and (34)-(37). It needs a switch only if the flow
// has a minimum or excludes the other direction.
func (s *stage) storageFlow(index, direction int, flow *rm.StorageFlow, earlier []milp.Expr, exclusive bool) (power, active milp.Expr) {
	t := len(earlier)
	least, most := flow.Min.At(t), flow.Max.At(t)
	power = s.between(0, most)
	s.Charge(s.weight(t)*flow.Cost.At(t), power)
	if most > 0 && (exclusive || least > 0) {
		active = s.mode(t, index, direction)
		s.Row().Plus(1, power).Plus(-most, active).Limit(0)
		s.Row().Plus(-1, power).Plus(least, active).Limit(0)
	}
	if flow.Ramp != nil {
		before := milp.Const(flow.Initial)
		if t > 0 {
			before = earlier[t-1]
		}
		s.Row().Plus(1, power).Plus(-1, before).Between(flow.Ramp.Min, flow.Ramp.Max)
	}
	return power, active
}

// storageLevel is eqs. (38)-(40).
func (s *stage) storageLevel(data *rm.Storage, st *store, t int) milp.Expr {
	level, before := s.between(data.MinLevel.At(t), data.MaxLevel.At(t)), milp.Const(data.InitialLevel)
	if t > 0 {
		before = st.level[t-1]
	}
	s.Row().Plus(1, level).Plus(data.Loss.At(t)-1, before).
		Plus(-data.Hours*data.Charge.Efficiency.Or(t, 1), st.charge[t]).
		Plus(data.Hours/data.Discharge.Efficiency.Or(t, 1), st.discharge[t]).
		Equal(0)
	if data.FinalLevel != nil && t == s.system.Periods-1 {
		s.Row().Plus(1, level).Between(data.FinalLevel.Min, data.FinalLevel.Max)
	}
	return level
}
