package report

import "github.com/eca-solver/eca/referencemodel"

// storageFigures shows each store, or their sum where there are many.
func (o outcome) storageFigures() []figure {
	o = o.alike(func(s *referencemodel.System) int { return len(s.Storage) })
	stores := o.system.Storage
	if len(stores) == 0 {
		return nil
	}
	power := chart{title: "Storage power", note: "Charging is below zero.", x: o.x, quantity: "Discharge", unit: o.power}
	level := chart{title: "Stored energy", note: "At the end of each period.", x: o.x, quantity: "Level", unit: o.energy}
	add := func(name string, from, to int) {
		total := func(value func(s referencemodel.StorageDispatch, t int) float64) series {
			return series{name, stacked, nthColour(from), o.expected(func(sc scenario, t int) float64 {
				return totalOf(sc.dispatch.Storage[from:to], func(s referencemodel.StorageDispatch) float64 { return value(s, t) })
			})}
		}
		power.series = append(power.series, total(func(s referencemodel.StorageDispatch, t int) float64 { return s.Discharge[t] - s.Charge[t] }))
		level.series = append(level.series, total(func(s referencemodel.StorageDispatch, t int) float64 { return s.Level[t] }))
	}
	if len(stores) > distinctColours {
		add("All "+plural(len(stores), "store"), 0, len(stores))
	} else {
		for i, store := range stores {
			add(store.Name, i, i+1)
		}
	}
	return []figure{power, level}
}
