package report

import (
	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/referencemodel"
)

// storageFigures shows each store, or their sum where there are many.
func (o outcome) storageFigures() []chart.Figure {
	o = o.alike(func(s *referencemodel.System) int { return len(s.Storage) })
	stores := o.system.Storage
	if len(stores) == 0 {
		return nil
	}
	power := chart.Chart{Title: "Storage power", Note: "Charging is below zero.", X: o.x, Quantity: "Discharge", Unit: o.power}
	level := chart.Chart{Title: "Stored energy", Note: "At the end of each period.", X: o.x, Quantity: "Level", Unit: o.energy}
	add := func(name string, from, to int) {
		total := func(value func(s referencemodel.StorageDispatch, t int) float64) chart.Series {
			return chart.Series{Name: name, Style: chart.Stacked, Colour: chart.NthColour(from), Values: o.expectedPower(func(sc scenario, t int) float64 {
				return totalOf(sc.dispatch.Storage[from:to], func(s referencemodel.StorageDispatch) float64 { return value(s, t) })
			})}
		}
		power.Series = append(power.Series, total(func(s referencemodel.StorageDispatch, t int) float64 { return s.Discharge[t] - s.Charge[t] }))
		level.Series = append(level.Series, total(func(s referencemodel.StorageDispatch, t int) float64 { return s.Level[t] }))
	}
	if len(stores) > chart.DistinctColours {
		add("All "+chart.Plural(len(stores), "store"), 0, len(stores))
	} else {
		for i, store := range stores {
			add(store.Name, i, i+1)
		}
	}
	// Without this line the axis would end at the highest level, and any store would look full.
	capacity := o.expectedPower(func(sc scenario, t int) float64 {
		return totalOf(sc.System.Storage, func(s referencemodel.Storage) float64 {
			if most := s.MaxLevel.At(t); vector.Finite(most) {
				return max(most, s.Capacity)
			}
			return s.Capacity
		})
	})
	level.Series = append(level.Series, chart.Series{Name: "Capacity", Style: chart.Dashed, Colour: chart.Ink, Values: capacity})
	return []chart.Figure{power, level}
}
