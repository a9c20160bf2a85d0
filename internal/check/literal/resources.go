package literal

import "github.com/eca-solver/eca/internal/mip/milp"

// addRenewables adds np(k) of eqs. (14) and (41), which the Pyomo model lets lie between two series.
func (b *builder) addRenewables() {
	for i, r := range b.system.Renewables {
		output := make(series, b.system.Periods)
		for t := range output {
			output[t] = b.variable("NondispatchablePowerUsed", key{label(r.Name, i)}, t,
				r.Min.At(t), r.Max.At(t), b.dispatchWeight(t)*r.Cost.At(t))
		}
		b.renewables = append(b.renewables, output)
	}
}

// addFlexibleLoads adds price-sensitive demand, whose benefit is built in blocks like the cost of eqs. (49) to (54).
func (b *builder) addFlexibleLoads() {
	for i, load := range b.system.Loads {
		k, demand := key{label(load.Name, i)}, make(series, b.system.Periods)
		for t := range demand {
			points := load.Benefit(t)
			power, value := along(points, b.blocks("BlockDemand", k, t, points), milp.Const(1))
			demand[t] = b.free("PSLoadDemand", k, t, 0)
			benefit := b.free("LoadBenefit", k, t, -b.dispatchWeight(t))
			b.row("BenefitOfBlocks", k, t).Plus(1, benefit).Plus(-1, value).Equal(0)
			b.row("DemandOfBlocks", k, t).Plus(1, demand[t]).Plus(-1, power).Equal(0)
		}
		b.loads = append(b.loads, demand)
	}
}
