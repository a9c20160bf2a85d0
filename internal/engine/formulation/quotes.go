package formulation

import (
	"cmp"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/mip/face"
	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A Quote is the price at one bus as a function of the duals. Its figures carry the scenario's probability.
type Quote struct {
	Scenario, Period, Bus int
	Load                  float64
	Terms                 face.Function // only those that can change
	Value                 float64       // of all terms, at the solver's duals
	Ceiling               float64       // the price is the lesser of the function and this
	// Rivals are the prices of reserves that the load raises, where they can change and a plain dual of the balance leaves them out.
	Rivals []face.Function
}

// Face returns all optimal duals of a solved model, and the prices that may change among them, in the order of period,
// scenario and bus name. The program is the model's own, or one with the same rows.
func (m *Model) Face(program *milp.Model, x, duals []float64) (*face.Face, []Quote) {
	program, x = m.straightened(program, x)
	optimal := face.Of(program, x, duals, m.penalties)
	var quotes []Quote
	for _, s := range m.stages {
		for t := range s.periods {
			quotes = append(quotes, s.quotes(optimal, x, duals, t)...)
		}
	}
	name := func(q Quote) string { return m.stages[q.Scenario].system.Buses[q.Bus].Name }
	slices.SortStableFunc(quotes, func(a, b Quote) int {
		return cmp.Or(a.Period-b.Period, a.Scenario-b.Scenario, cmp.Compare(name(a), name(b)))
	})
	return optimal, quotes
}

// straightened replaces the segments of each exact cost, whose corners are not real, by its tangent at x.
func (m *Model) straightened(program *milp.Model, x []float64) (*milp.Model, []float64) {
	if len(m.parabolas) == 0 {
		return program, x
	}
	straight := *program
	straight.Cost, straight.Upper, x = slices.Clone(program.Cost), slices.Clone(program.Upper), slices.Clone(x)
	for _, p := range m.parabolas {
		above := 0.0
		for _, col := range p.Segments {
			above, x[col], straight.Upper[col] = above+x[col], 0, 0
		}
		col := p.Segments[0]
		x[col], straight.Upper[col], straight.Cost[col] = above, p.Max-p.Min, p.Cost.Linear+2*p.Cost.Square*(p.Min+above)
	}
	return &straight, x
}

// quotes also tells the face of the period's slacks that the model lacks.
func (s *stage) quotes(optimal *face.Face, x, duals []float64, t int) (quotes []Quote) {
	balances := s.movingBalances(optimal, t)
	moves := func(r int) bool {
		return slices.ContainsFunc(s.reserves[r].periods[t].price(), func(term face.Term) bool { return optimal.Moves(term.Row) })
	}
	var reserves []int
	for r := range s.reserves {
		if len(s.system.Reserves[r].LoadShares) > 0 && moves(r) {
			reserves = append(reserves, r)
		}
	}
	var rivals []face.Function
	if s.system.BalancePrices {
		for _, r := range reserves {
			rivals = append(rivals, s.reserves[r].periods[t].price())
		}
		reserves = nil
	}
	if balances == nil && reserves == nil || s.probability == 0 {
		return nil
	}
	if balances == nil {
		balances = make([]face.Function, len(s.system.Buses))
	}
	values, slacks := s.busPrices(duals, t), map[slackPlace]milp.Col{}
	for _, slack := range s.grid.periods[t].slacks {
		slacks[slack.slackPlace] = slack.col
	}
	for b, balance := range balances {
		q := Quote{Scenario: s.index, Period: t, Bus: b, Load: s.system.Buses[b].Load.At(t), Terms: balance, Ceiling: math.Inf(1), Rivals: rivals}
		q.Value = values[b] + s.reserveCharge(duals, t, b)
		for _, place := range [...]slackPlace{{t, b, 1}, {t, b, -1}} {
			col, present := slacks[place]
			penalty := s.weight(t) * place.in(s.system).Penalty.At(t)
			if !present && open(place.in(s.system), t) {
				optimal.Cap(times(place.sign, balance), penalty-place.sign*values[b])
			}
			switch {
			case !s.followsLoad(place):
			case present && x[col] >= s.Upper[col]-noise:
				q.Terms, q.Value = nil, q.Value-values[b]+place.sign*penalty
			case !present && place.sign > 0:
				q.Ceiling = q.Value - values[b] + penalty
			}
		}
		for _, r := range reserves {
			q.Terms = append(q.Terms, times(s.system.Reserves[r].LoadShare(b), s.reserves[r].periods[t].price())...)
		}
		if len(q.Terms) > 0 {
			quotes = append(quotes, q)
		}
	}
	return quotes
}

// movingBalances returns, by bus, the terms of [stage.busPrices] that can change, or nil if there are none.
func (s *stage) movingBalances(optimal *face.Face, t int) (terms []face.Function) {
	period := &s.grid.periods[t]
	add := func(bus int, row milp.Row, coef float64) {
		if terms == nil {
			terms = make([]face.Function, len(s.system.Buses))
		}
		terms[bus] = append(terms[bus], face.Term{Row: row, Coef: coef})
	}
	for b := range s.system.Buses {
		place := b
		if s.grid.form == ShiftFactors {
			place = s.grid.at(t).IslandOf(b)
		}
		if row := period.balances[place]; optimal.Moves(row) {
			add(b, row, 1)
		}
	}
	for _, l := range period.limits {
		if s.grid.form == ShiftFactors && optimal.Moves(l.row) {
			for b, factor := range s.grid.at(t).shiftFactors(s.system, l.quantity) {
				if math.Abs(factor*l.scale) > 1e-12 {
					add(b, l.row, l.scale*l.sign*factor)
				}
			}
		}
	}
	for _, sum := range period.sums {
		for b, factor := range sum.factors {
			if optimal.Moves(sum.row) && math.Abs(factor) > 1e-12 {
				add(b, sum.row, factor)
			}
		}
	}
	return terms
}

func times(factor float64, f face.Function) face.Function {
	f = slices.Clone(f)
	for i := range f {
		f[i].Coef *= factor
	}
	return f
}

func (q *requirement) price() face.Function {
	if q.overRow == noRow {
		return face.Function{{Row: q.row, Coef: 1}}
	}
	return face.Function{{Row: q.row, Coef: 1}, {Row: q.overRow, Coef: 1}}
}

// reserveCharge is what one more unit of load at a bus costs through the requirements that it raises.
func (s *stage) reserveCharge(duals []float64, t, bus int) (charge float64) {
	for r := range s.reserves {
		if share := s.system.Reserves[r].LoadShare(bus); share != 0 && !s.system.BalancePrices {
			charge += share * s.reserves[r].periods[t].price().At(duals)
		}
	}
	return charge
}

// followsLoad reports whether a change of the load moves the slack's limit, so that its penalty bounds the price.
func (s *stage) followsLoad(place slackPlace) bool {
	bus := &s.system.Buses[place.bus]
	return bus.SlacksFollowLoad && !s.system.BalancePrices && place.in(s.system).Allowed() &&
		(place.sign > 0) == (bus.Load.At(place.period) >= 0)
}

// loadPrices returns the change in cost for a unit of load at each bus, given the duals of their balances.
func (s *stage) loadPrices(balances, duals []float64, t int) []float64 {
	prices := slices.Clone(balances)
	for b := range prices {
		for _, place := range [...]slackPlace{{t, b, 1}, {t, b, -1}} {
			if s.followsLoad(place) {
				prices[b] = place.sign * min(place.sign*prices[b], s.weight(t)*place.in(s.system).Penalty.At(t))
			}
		}
		prices[b] += s.reserveCharge(duals, t, b)
	}
	return prices
}

// Charges returns the prices other than those of load: of reserves and products and then of limits, each by period and name,
// and then of every row that ties the units together.
func (m *Model) Charges() []face.Function {
	type charge struct {
		kind, period int
		name, outage string
		price        face.Function
	}
	var charges []charge
	for _, s := range m.stages {
		for t, period := range s.grid.periods {
			for r := range s.reserves {
				charges = append(charges, charge{0, t, s.system.Reserves[r].Name, "", s.reserves[r].periods[t].price()})
			}
			for r, p := range s.purchases {
				charges = append(charges, charge{0, t, s.system.RequirementName(r), "", face.Function{{Row: p.rows[t], Coef: 1}}})
			}
			for i, l := range s.ownLimits {
				if t%l.span == 0 {
					charges = append(charges, charge{1, t, s.system.Limits[i].Name, "", face.Function{{Row: l.rowIn(t), Coef: 1}}})
				}
			}
			for _, l := range period.limits {
				c := charge{kind: 1, period: t, price: face.Function{{Row: l.row, Coef: 1}}}
				if l.line != none {
					c.kind, c.name = 3, s.system.Lines[l.line].Name
				}
				if l.outage != none {
					c.kind, c.outage = 2, s.system.Lines[s.system.Outages[l.outage].Line].Name
				}
				charges = append(charges, c)
			}
		}
	}
	slices.SortStableFunc(charges, func(a, b charge) int {
		return cmp.Or(a.kind-b.kind, a.period-b.period, cmp.Compare(a.name, b.name), cmp.Compare(a.outage, b.outage))
	})
	var prices []face.Function
	for _, c := range charges {
		prices = append(prices, c.price)
	}
	for _, row := range m.Couplings() {
		prices = append(prices, face.Function{{Row: row, Coef: 1}})
	}
	return prices
}

// SetRange writes a quote's lowest and highest value into the dispatches.
func (m *Model) SetRange(dispatches []rm.Dispatch, q Quote, low, high float64) {
	s, bus := m.stages[q.Scenario], &dispatches[q.Scenario].Buses[q.Bus]
	bus.PriceLow[q.Period], bus.PriceHigh[q.Period] = min(s.price(low), bus.Price[q.Period]), max(s.price(high), bus.Price[q.Period])
}
