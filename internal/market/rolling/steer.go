package rolling

import (
	"fmt"
	"math"

	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/timeline"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A dispatch sees minutes of what a plan has spread over hours. Soft limits at the plan's own values stand for the rest,
// so it leaves the plan only where that pays.

// margin keeps a dispatch on its plan where it would otherwise be indifferent.
func margin(price float64) float64 { return 1e-3*math.Abs(price) + 1e-2 }

// worth is what the rest of a plan would lose with one MWh less in a store, and gain with one more, in $.
type worth struct{ less, more float64 }

// worthOf works back from the end of a plan. A change of level can be made up in any later hour that has room to charge
// or discharge more or less, at that hour's price, until the store is empty or full. Until then it may cost reserves.
func worthOf(s *rm.System, run *rm.StorageDispatch, duals *rm.Dispatch, i int) []worth {
	store := &s.Storage[i]
	prices := duals.Buses[store.Bus].Price
	ceiling := 2 * max(1, vector.Highest(prices)) / store.Charge.Efficiency.Or(0, 1)
	all := make([]worth, s.Periods+1)
	if last := s.Periods - 1; run.Level[last] <= max(store.FinalLevel.Min, store.MinLevel.At(last))+vector.Noise {
		all[s.Periods].less = ceiling
	}
	for t := s.Periods - 1; t >= 0; t-- {
		w := all[t+1]
		if run.Level[t] <= store.MinLevel.At(t)+vector.Noise {
			w.less = ceiling
		}
		if run.Level[t] >= store.MaxLevel.At(t)-vector.Noise {
			w.more = math.Inf(-1)
		}
		in, out := store.Charge.Efficiency.Or(t, 1), store.Discharge.Efficiency.Or(t, 1)
		up, down := heldBy(s, store, run, duals.Storage[i].Awards, t, rm.Up), heldBy(s, store, run, duals.Storage[i].Awards, t, rm.Down)
		if (run.Level[t]-store.MinLevel.At(t))*out <= up.energy+vector.Noise {
			w.less += up.perMWh * out
		}
		if (store.MaxLevel.At(t)-run.Level[t])/in <= down.energy+vector.Noise {
			w.more -= down.perMWh / in
		}
		bought := func(reserve float64) float64 { return (prices[t] + reserve + store.Charge.Cost.At(t)) / in }
		sold := func(reserve float64) float64 { return (prices[t] + reserve - store.Discharge.Cost.At(t)) * out }
		if run.Discharge[t] > vector.Noise {
			w.less = min(w.less, sold(down.perMW))
		} else if run.Charge[t] < store.Charge.Max.At(t)-vector.Noise {
			w.less = min(w.less, bought(down.perMW))
		}
		if run.Charge[t] > vector.Noise {
			w.more = max(w.more, bought(-up.perMW))
		} else if run.Discharge[t] < store.Discharge.Max.At(t)-vector.Noise {
			w.more = max(w.more, sold(-up.perMW))
		}
		kept := 1 - store.Loss.At(t)
		all[t] = worth{kept * w.less, kept * max(w.more, -ceiling)}
	}
	return all
}

// held is the energy behind a store's awards in one direction, and the most that they earn for a MW and for a MWh.
type held struct{ energy, perMW, perMWh float64 }

func heldBy(s *rm.System, store *rm.Storage, run *rm.StorageDispatch, priced []rm.Award, t int, direction rm.Direction) (h held) {
	for k, offer := range store.Offers {
		product, amount := &s.Products[offer.Product], run.Awards[k].Amount[t]
		if product.Direction != direction || amount <= vector.Noise {
			continue
		}
		earned := priced[k].Price[t] - offer.Cost.At(t)
		if h.energy, h.perMW = h.energy+amount*product.Sustain, max(h.perMW, earned); product.Sustain > 0 {
			h.perMWh = max(h.perMWh, earned/product.Sustain)
		}
	}
	return h
}

// steerStores values each store's level at the end of a window: below the plan's at what the plan would lose, and above
// it at what the plan would gain.
func (r *rules) steerStores(s *rm.System, w timeline.Window) {
	first, last := make(rm.Series, w.Periods), make(rm.Series, w.Periods)
	first[0], last[w.Periods-1] = 1, 1
	for i := range s.Storage {
		store := &s.Storage[i]
		if store.FinalLevel = nil; w.Periods > 1 { // Among equally cheap ways to the window's end, it takes the plan's.
			next, _ := r.plannedLevel(i, w.From+w.Minutes)
			s.Limits = append(s.Limits, rm.Limit{
				Name: "the next level of " + store.Name, Terms: []rm.Term{{Quantity: rm.StorageLevel, Index: i, Weight: first}},
				Span: w.Periods, Min: rm.Series{next}, Max: rm.Series{next}, Slack: rm.Slack{Penalty: rm.Series{margin(0) / 10}},
			})
		}
		target, value := r.plannedLevel(i, w.From+w.Periods*w.Minutes)
		less, more := max(value.less, value.more), min(value.less, value.more)
		less, more = less+margin(less), more-margin(more)
		// Each limit adds its penalty to the value of a MWh below its Min, or takes it from that of one above its Max.
		steer := func(name string, low, high rm.Series, penalty float64) {
			if penalty > 0 {
				s.Limits = append(s.Limits, rm.Limit{
					Name: fmt.Sprintf("%s of %s", name, store.Name), Terms: []rm.Term{{Quantity: rm.StorageLevel, Index: i, Weight: last}},
					Span: w.Periods, Min: low, Max: high, Slack: rm.Slack{Penalty: rm.Series{penalty}},
				})
			}
		}
		steer("the planned level", rm.Series{target}, nil, less-more)
		steer("the value", rm.Series{store.MaxLevel.At(w.Periods - 1)}, nil, more)
		steer("the burden", nil, rm.Series{store.MinLevel.At(w.Periods - 1)}, -more)
	}
}

// plannedLevel returns a store's level at the end of a period, and what it is worth.
func (r *rules) plannedLevel(i, minute int) (float64, worth) {
	p, hour := r.planAt(minute - 1)
	part := float64(minute-p.from)/minutesPerHour - float64(hour)
	before, levels := p.System().Storage[i].InitialLevel, p.dispatch().Storage[i].Level
	if hour > 0 {
		before = levels[hour-1]
	}
	return before + part*(levels[hour]-before), p.worth[i][hour+int(part)]
}

// spending is what a plan uses of a budget in an hour, and the price that it puts on that.
type spending struct{ amount, price float64 }

// spendingOf takes the index of the budget's first share among the plan's limits.
func (p *plan) spendingOf(budget timeline.Budget, w timeline.Window, duals *rm.Dispatch, share int) []spending {
	terms := budget.TermsIn(w)
	_, end := budget.Around(w.From)
	return vector.Tabulate(w.Periods, func(t int) spending {
		for w.From+t*w.Minutes >= end && end < budget.End {
			_, end = budget.Around(end)
			share++
		}
		return spending{sum(terms, p.System(), p.dispatch(), t), duals.Limits[share].Price[0]}
	})
}

// steerBudgets charges the plan's price for going further against a budget than the plan does.
func (r *rules) steerBudgets(s *rm.System, w timeline.Window) {
	for i, budget := range r.budgets {
		target := 0.0
		for t := range w.Periods {
			p, hour := r.planAt(w.Start(t))
			target += p.spending[i][hour].amount * s.PeriodHours
		}
		p, hour := r.planAt(w.From)
		price := p.spending[i][hour].price
		limit := rm.Limit{Name: budget.Name, Terms: budget.TermsIn(w), Span: w.Periods, Slack: rm.Slack{Penalty: rm.Series{math.Abs(price) + margin(price)}}}
		switch {
		case price > vector.Noise:
			limit.Max = rm.Series{target}
		case price < -vector.Noise:
			limit.Min = rm.Series{target}
		default:
			continue
		}
		s.Limits = append(s.Limits, limit)
	}
}

// spend books period t against the budgets. Where a span ends it returns the penalties for misses, and notes the misses of hard limits.
func (r *rules) spend(now *state, w timeline.Window, s *rm.System, d *rm.Dispatch, t int, note func([]rm.Defect, ...string)) (penalty float64) {
	for i, budget := range r.budgets {
		now.Used[i] += sum(budget.TermsIn(w), s, d, t)
		_, end := budget.Around(w.Start(t))
		if w.Start(t)+w.Minutes < end {
			continue
		}
		bounds := budget.Bounds(w.Start(t))
		miss := max(0, bounds.Min-now.Used[i], now.Used[i]-bounds.Max)
		if penalty += miss * budget.Penalty(w.Start(t)).At(0); !budget.Slack.Allowed() && miss > 1e-6*max(1, math.Abs(now.Used[i])) {
			note(nil, fmt.Sprintf("real time misses the limit %s by %.6g in the span that ends at %s", budget.Name, miss, r.clock(end)))
		}
		now.Used[i] = 0
	}
	return penalty
}

// sum returns that of a limit's terms in period t.
func sum(terms []rm.Term, s *rm.System, d *rm.Dispatch, t int) (total float64) {
	for _, term := range terms {
		total += term.Weight.Or(t, 1) * quantity(term, s, d, t)
	}
	return total
}

func quantity(term rm.Term, s *rm.System, d *rm.Dispatch, t int) float64 {
	switch i := term.Index; term.Quantity {
	case rm.UnitOutput:
		return d.Units[i].Output(t)
	case rm.UnitEmissions:
		return s.Units[i].EmissionRate * d.Units[i].Output(t)
	case rm.UnitOn, rm.UnitStart:
		wasOn := t == 0 && s.Units[i].Initial.On || t > 0 && d.Units[i].On[t-1]
		if d.Units[i].On[t] && (term.Quantity == rm.UnitOn || !wasOn) {
			return 1
		}
		return 0
	case rm.RenewableOutput:
		return d.Renewables[i][t]
	case rm.LoadDemand:
		return d.Loads[i][t]
	case rm.StorageCharge:
		return d.Storage[i].Charge[t]
	case rm.StorageDischarge:
		return d.Storage[i].Discharge[t]
	case rm.StorageLevel:
		return d.Storage[i].Level[t]
	default:
		return d.Lines[i].Flow[t]
	}
}
