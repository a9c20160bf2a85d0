package literal

import (
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/referencemodel"
)

type store struct {
	charge, discharge, level series
	awards                   []series // by position in Offers
}

func (b *builder) addStorage() {
	for i := range b.system.Storage {
		s := &b.system.Storage[i]
		k := key{label(s.Name, i)}
		charge, charging := b.storageFlow("Input", k, &s.Charge)
		discharge, discharging := b.storageFlow("Output", k, &s.Discharge)
		for t := range b.system.Periods {
			if s.ExclusiveAt(t) {
				b.row("EnforceInputOutputExclusivity", k, t).Plus(1, charging[t]).Plus(1, discharging[t]).AtMost(1) // (33)
			}
		}
		st := store{charge: charge, discharge: discharge, level: b.storageLevel(k, s, charge, discharge)}
		b.storageOffers(k, s, &st)
		b.stores = append(b.stores, st)
	}
}

// storageFlow adds one direction's power x and its binary u: eqs. (4), (5), (8) and (9).
func (b *builder) storageFlow(direction string, k key, flow *referencemodel.StorageFlow) (x, u series) {
	before := milp.Const(flow.Initial)
	for t := range b.system.Periods {
		u = append(u, b.binary(direction+"Storage", k, t))
		x = append(x, b.variable("Power"+direction+"Storage", k, t, 0, milp.Inf, b.dispatchWeight(t)*flow.Cost.At(t)))
		// (31), (32): u Pmin <= x <= u Pmax
		b.atMost("EnforceStorage"+direction+"LimitsPartA", k, t, times(flow.Min.At(t), u[t]), x[t])
		b.atMost("EnforceStorage"+direction+"LimitsPartB", k, t, x[t], times(flow.Max.At(t), u[t]))
		if flow.Ramp != nil {
			b.within("EnforceStorage"+direction+"RampRates", k, t, minus(x[t], before), *flow.Ramp) // (34) to (37)
		}
		before = x[t]
	}
	return x, u
}

// storageLevel adds the state of charge z and returns the energy that it stands for.
func (b *builder) storageLevel(k key, s *referencemodel.Storage, charge, discharge series) (level series) {
	size := s.Capacity
	if size <= 0 {
		size = 1
	}
	before := milp.Const(s.InitialLevel) // (39)
	for t := range b.system.Periods {
		level = append(level, times(size, b.variable("SocStorage", k, t, s.MinLevel.At(t)/size, s.MaxLevel.At(t)/size, 0)))
		// (38), times ES, with a standing loss and a loss on discharge
		b.row("EnergyConservation", k, t).Plus(1, level[t]).Plus(s.Loss.At(t)-1, before).
			Plus(-s.Hours*s.Charge.Efficiency.Or(t, 1), charge[t]).
			Plus(s.Hours/s.Discharge.Efficiency.Or(t, 1), discharge[t]).Equal(0)
		before = level[t]
	}
	if s.FinalLevel != nil {
		b.within("EnforceEndPointSocStorage", k, b.system.Periods-1, before, *s.FinalLevel) // (40)
	}
	return level
}

// within keeps an expression in a range, unless that is the whole line.
func (b *builder) within(family string, k key, t int, e milp.Expr, r referencemodel.Range) {
	if milp.Bounded(r.Min) || milp.Bounded(r.Max) {
		b.row(family, k, t).Plus(1, e).Between(r.Min, r.Max)
	}
}
