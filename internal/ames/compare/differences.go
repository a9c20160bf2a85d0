package compare

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/format/commitment"
	"github.com/eca-solver/eca/referencemodel"
)

// costed reports whether anything in a period counts in the objective. In other periods any schedule is as good.
func costed(s *referencemodel.System, t int) bool {
	return s.CommitmentWeight(t) != 0 || s.DispatchWeight(t) != 0
}

func (w *comparison) findDifferences() {
	s, given, ours := w.system, w.given, &w.Ours.Scenarios[0]
	add := func(quantity Quantity, name string, margin func(float64) float64, values func(t int) (float64, float64)) {
		w.Differences = append(w.Differences, w.differences(quantity, name, margin, values)...)
	}
	for g := range given.On {
		add(Commitment, s.Units[g].Name, func(float64) float64 { return 0 }, func(t int) (float64, float64) {
			return float64(commitment.Digit(given.On[g][t])), float64(commitment.Digit(ours.Units[g].On[t]))
		})
	}
	power := func(name string, legacy, own []float64) {
		margin := func(x float64) float64 { return w.powerMargin(x) + 1e-5 }
		add(Power, name, margin, func(t int) (float64, float64) { return legacy[t], own[t] })
	}
	for g := range given.Power {
		power(s.Units[g].Name, given.Power[g], ours.Units[g].Power)
	}
	for i := range given.Renewables {
		power(s.Renewables[i].Name, given.Renewables[i], ours.Renewables[i])
	}
	for i := range given.Loads {
		power(s.Loads[i].Name, given.Loads[i], ours.Loads[i])
	}
	for i, store := range given.Storage {
		power(s.Storage[i].Name+" charge", store.Charge, ours.Storage[i].Charge)
		power(s.Storage[i].Name+" discharge", store.Discharge, ours.Storage[i].Discharge)
	}
	w.Differences = append(w.Differences, w.priceDifferences()...)

	var free []int
	for t := range s.Periods {
		if !costed(s, t) {
			free = append(free, t+1)
		}
	}
	if len(free) > 0 {
		w.Notes = append(w.Notes, "the stage sets give no cost to "+periodList(free)+", so any schedule will do there and it is not compared")
	}
}

func (w *comparison) differences(quantity Quantity, name string, margin func(float64) float64, values func(t int) (float64, float64)) (found []Difference) {
	for t := range w.system.Periods {
		if legacy, ours := values(t); costed(w.system, t) && math.Abs(legacy-ours) > margin(legacy) {
			found = append(found, Difference{Quantity: quantity, Name: name, Period: t + 1, Legacy: legacy, Ours: ours})
		}
	}
	return found
}

func (w *comparison) priceMargin(price float64) float64 {
	return w.given.PriceRounding + 1e-6*max(1, math.Abs(price))
}

// priceDifferences reads numbered buses in the order of their names, as psst wrote them, unless the data's order, in
// which eca writes them, fits as well.
func (w *comparison) priceDifferences() []Difference {
	under := func(prices [][]float64) (found []Difference) {
		for b := range prices {
			found = append(found, w.differences(Price, w.system.Buses[b].Name, w.priceMargin, func(t int) (float64, float64) {
				return prices[b][t], w.Ours.Scenarios[0].Buses[b].BalanceDual[t]
			})...)
		}
		return found
	}
	w.prices = w.given.Prices
	asListed := under(w.prices)
	order := commitment.TextOrder(w.system.Buses, func(b referencemodel.Bus) string { return b.Name })
	if !w.given.Numbered || slices.IsSorted(order) {
		return asListed
	}
	byName := make([][]float64, len(order))
	for rank, b := range order {
		byName[b] = w.given.Prices[rank]
	}
	if found := under(byName); distance(found) < distance(asListed) {
		w.Notes = append(w.Notes, "the file numbers its buses in the order of their names, and is compared so; AMES takes those numbers for the data's order, and gives prices to the wrong buses")
		w.prices = byName
		return found
	}
	return asListed
}

func distance(differences []Difference) (sum float64) {
	for _, d := range differences {
		sum += math.Abs(d.Legacy - d.Ours)
	}
	return sum
}
