package formulation

import (
	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A store holds the variables of one storage unit, by period.
type store struct {
	charge, discharge, level []milp.Expr
	awards                   [][]milp.Expr // by offer, then period
}

func (s *stage) addStorage() {
	for i := range s.system.Storage {
		data := &s.system.Storage[i]
		var st store
		for t := range s.periods {
			modes := len(s.modes)
			charges, discharges := s.storageModes(i, t)
			charge, discharge := s.storageFlow(&data.Charge, st.charge, charges), s.storageFlow(&data.Discharge, st.discharge, discharges)
			if len(s.modes) > modes && data.Charge.Min.At(t) <= 0 && data.Discharge.Min.At(t) <= 0 {
				s.modes[modes].plain = &milp.Switch{Col: s.modes[modes].col, On: charge, Off: discharge}
			}
			st.charge, st.discharge = append(st.charge, charge), append(st.discharge, discharge)
			st.level = append(st.level, s.storageLevel(i, &st, t))
			if len(data.Offers) > 0 {
				s.awardStore(data, &st, t)
			}
			s.injections[t][data.Bus].Add(1, discharge.Plus(-1, charge))
		}
		s.stores = append(s.stores, st)
	}
}

// storageModes returns whether a store may charge and discharge. A direction needs a switch only if its flow has a
// minimum or excludes the other, eq. (33), and without minimums one switch serves both.
func (s *stage) storageModes(index, t int) (charges, discharges milp.Expr) {
	data := &s.system.Storage[index]
	exclusive := data.ExclusiveAt(t) && data.Charge.Max.At(t) > 0 && data.Discharge.Max.At(t) > 0
	charges, discharges = milp.Const(1), milp.Const(1)
	if data.Charge.Min.At(t) > 0 && data.Charge.Max.At(t) > 0 {
		charges = s.mode(t, index, charging)
	}
	if data.Discharge.Min.At(t) > 0 && data.Discharge.Max.At(t) > 0 {
		discharges = s.mode(t, index, discharging)
	}
	switch {
	case !exclusive || s.loose(t, index, charging):
	case data.Discharge.Min.At(t) > 0 && data.Charge.Min.At(t) > 0:
		s.Row().Plus(1, charges).Plus(1, discharges).Limit(1)
	case data.Discharge.Min.At(t) > 0:
		charges = charges.Plus(-1, discharges)
	case data.Charge.Min.At(t) > 0:
		discharges = discharges.Plus(-1, charges)
	default:
		if !s.style.Prices { // A search branches on this one only where it matters, so it need not be settled.
			charges = s.openMode(mode{s.index, t, index, charging})
		} else {
			charges = s.mode(t, index, charging)
		}
		discharges = discharges.Plus(-1, charges)
	}
	return charges, discharges
}

// storageFlow adds the next period of one direction: eqs. (31), (32) and (34)-(37).
func (s *stage) storageFlow(flow *rm.StorageFlow, earlier []milp.Expr, active milp.Expr) milp.Expr {
	t := len(earlier)
	least, most := flow.Min.At(t), flow.Max.At(t)
	power := s.between(0, most)
	s.Charge(s.weight(t)*flow.Cost.At(t), power)
	if most > 0 {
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
	return power
}

// storageLevel is eqs. (38)-(40).
func (s *stage) storageLevel(index int, st *store, t int) milp.Expr {
	data := &s.system.Storage[index]
	level, before := s.between(data.MinLevel.At(t), data.MaxLevel.At(t)), milp.Const(data.InitialLevel)
	if t > 0 {
		before = st.level[t-1]
	}
	s.Row().Plus(1, level).Plus(data.Loss.At(t)-1, before).
		Plus(-data.Hours*data.Charge.Efficiency.Or(t, 1), st.charge[t]).
		Plus(data.Hours/data.Discharge.Efficiency.Or(t, 1), st.discharge[t]).
		Equal(0)
	if data.ExclusiveAt(t) && (!s.style.Prices || s.loose(t, index, charging)) {
		// As a store runs one way only, each flow alone keeps within the levels. That stops a relaxation from burning
		// power in a store that is full or empty.
		kept, lowest, highest := 1-data.Loss.At(t), data.InitialLevel, data.InitialLevel
		if t > 0 {
			lowest, highest = data.MinLevel.At(t-1), data.MaxLevel.At(t-1)
		}
		s.Row().Plus(kept, before).Plus(data.Hours*data.Charge.Efficiency.Or(t, 1), st.charge[t]).Limit(max(data.MaxLevel.At(t), kept*highest))
		s.Row().Plus(-kept, before).Plus(data.Hours/data.Discharge.Efficiency.Or(t, 1), st.discharge[t]).Limit(-min(data.MinLevel.At(t), kept*lowest))
	}
	if data.FinalLevel != nil && t == s.system.Periods-1 {
		s.Row().Plus(1, level).Between(data.FinalLevel.Min, data.FinalLevel.Max)
	}
	return level
}
