package compare

import (
	"cmp"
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
	asListed := under(w.given.Prices)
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

// mostPriceChecks bounds the solves spent on prices that differ at equal cost.
const mostPriceChecks = 12

// wrongPrice returns a legacy price that is no dual of its balance, if it finds one among the largest differences.
// Cost is convex in load, so a true dual never promises more than a step in load costs, nor less than it saves.
func (w *comparison) wrongPrice() (*Difference, error) {
	prices := slices.DeleteFunc(slices.Clone(w.Differences), func(d Difference) bool { return d.Quantity != Price })
	if len(prices) == 0 {
		return nil, nil
	}
	slices.SortStableFunc(prices, func(a, b Difference) int { return cmp.Compare(math.Abs(b.Legacy-b.Ours), math.Abs(a.Legacy-a.Ours)) })
	s := w.priced()
	base, err := w.solveExactly(referencemodel.Certain(s))
	if err != nil || base.Status == referencemodel.Infeasible {
		return nil, err
	}
	step := 1e-4
	for _, u := range s.Units {
		step = max(step, 1e-4*u.Curve(0).Max())
	}
	for _, d := range prices[:min(len(prices), mostPriceChecks)] {
		b, t := slices.IndexFunc(s.Buses, func(b referencemodel.Bus) bool { return b.Name == d.Name }), d.Period-1
		change := math.Copysign(step, d.Legacy-base.Scenarios[0].Buses[b].BalanceDual[t])
		moved, err := w.solveExactly(referencemodel.Certain(withLoad(s, b, t, change)))
		if err != nil {
			return nil, err
		}
		noise := 1e-11*math.Abs(base.Objective) + step*(w.priceMargin(d.Legacy)+1e-4*math.Abs(d.Legacy))
		if moved.Status != referencemodel.Infeasible && change*d.Legacy > moved.Objective-base.Objective+noise {
			return &d, nil
		}
	}
	return nil, nil
}

// priced returns the system whose duals are the legacy prices. An equality reserve with no excess is read as "at least",
// or it would let a price be anything up to the penalty.
func (w *comparison) priced() *referencemodel.System {
	s := w.committed(w.system)
	s.Reserves = slices.Clone(s.Reserves)
	for i, r := range w.Legacy.Scenarios[0].Reserves {
		if s.Reserves[i].Sense == referencemodel.Exactly && !slices.ContainsFunc(r.Excess, func(x float64) bool { return x > 1e-6 }) {
			s.Reserves[i].Sense = referencemodel.AtLeast
		}
	}
	return s
}

func withLoad(system *referencemodel.System, bus, period int, change float64) *referencemodel.System {
	s := *system
	s.Buses = slices.Clone(s.Buses)
	load := make(referencemodel.Series, s.Periods)
	for t := range load {
		load[t] = s.Buses[bus].Load.At(t)
	}
	load[period] += change
	s.Buses[bus].Load = load
	return &s
}
