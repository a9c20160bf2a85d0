package ucjl

import (
	"slices"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

func (r *reader) profiled(name string, o *jsonfile.Object) rm.Renewable {
	unit := rm.Renewable{Name: name, Bus: r.bus(o.Need("Bus")), Cost: r.series(o.Need("Cost ($/MW)"), anyNumber)}
	unit.Min, unit.Max = r.bounds(o, "Minimum power (MW)", "Maximum power (MW)", anyNumber)
	return unit
}

func (r *reader) readLoads(section jsonfile.Value) {
	if !r.fits(section, textfile.MaxUnits, textfile.MaxUnitPeriods) {
		return
	}
	for name, member := range section.Members() {
		o := member.Object()
		load := rm.FlexibleLoad{Name: name, Bus: r.bus(o.Need("Bus"))}
		demand, revenue := r.series(o.Need("Demand (MW)"), nonNegative), r.series(o.Need("Revenue ($/MW)"), anyNumber)
		for t := range max(len(demand), len(revenue)) {
			benefit := []rm.Point{{}}
			if most := demand.At(t); most > 0 {
				benefit = append(benefit, rm.Point{Power: most, Value: most * revenue.At(t)})
			}
			load.Benefits = append(load.Benefits, benefit)
		}
		o.WarnOfUnread()
		r.system.Loads = append(r.system.Loads, load)
	}
}

func (r *reader) readStorage(section jsonfile.Value) {
	if !r.fits(section, textfile.MaxUnits, textfile.MaxUnitPeriods) {
		return
	}
	for name, member := range section.Members() {
		r.system.Storage = append(r.system.Storage, r.store(name, member.Object()))
	}
}

// flowKeys names the data of one direction of a store.
type flowKeys struct{ min, max, cost, efficiency string }

var (
	chargeKeys    = flowKeys{"Minimum charge rate (MW)", "Maximum charge rate (MW)", "Charge cost ($/MW)", "Charge efficiency"}
	dischargeKeys = flowKeys{"Minimum discharge rate (MW)", "Maximum discharge rate (MW)", "Discharge cost ($/MW)", "Discharge efficiency"}
)

func (r *reader) store(name string, o *jsonfile.Object) rm.Storage {
	s := rm.Storage{
		Name:         name,
		Bus:          r.bus(o.Need("Bus")),
		Charge:       r.storageFlow(o, chargeKeys),
		Discharge:    r.storageFlow(o, dischargeKeys),
		Hours:        r.system.PeriodHours,
		Loss:         r.seriesOr(o.Get("Loss factor"), fraction, 0),
		InitialLevel: jsonfile.Or(o.Get("Initial level (MWh)"), nonNegative, 0),
	}
	s.MinLevel, s.MaxLevel = r.bounds(o, "Minimum level (MWh)", "Maximum level (MWh)", nonNegative)
	s.Capacity = slices.Max(s.MaxLevel)
	if both := o.Get("Allow simultaneous charging and discharging"); both.Given() {
		s.Exclusive = perPeriod(both, r.system.Periods, func(v jsonfile.Value) bool { return !v.Bool() })
	}
	least, most := o.Get("Last period minimum level (MWh)"), o.Get("Last period maximum level (MWh)")
	if last := r.system.Periods - 1; least.Given() || most.Given() {
		s.FinalLevel = &rm.Range{
			Min: jsonfile.Or(least, nonNegative, s.MinLevel.At(last)),
			Max: jsonfile.Or(most, nonNegative, s.MaxLevel.At(last)),
		}
		if s.FinalLevel.Min > s.FinalLevel.Max {
			o.Errorf("the last period's minimum level, %g, is above its maximum, %g", s.FinalLevel.Min, s.FinalLevel.Max)
		}
	}
	refuse(o, "Investment cost ($)")
	o.WarnOfUnread()
	return s
}

func (r *reader) storageFlow(o *jsonfile.Object, keys flowKeys) rm.StorageFlow {
	flow := rm.StorageFlow{
		Cost:       r.series(o.Need(keys.cost), anyNumber),
		Efficiency: r.seriesOr(o.Get(keys.efficiency), efficiency, 1),
	}
	flow.Min, flow.Max = r.bounds(o, keys.min, keys.max, nonNegative)
	return flow
}
