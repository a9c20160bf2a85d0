package formulation

import (
	"cmp"
	"slices"

	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

const (
	// manyBuses is the size above which slacks would make up most of each row of shift factors. They are then left out
	// until a price calls for them.
	manyBuses = 30
	// slacksPerRound is how many buses have slacks to begin with, and how many slacks one period gains at a time.
	slacksPerRound = 10
)

// A slackPlace is a bus's shortage (sign 1) or surplus (sign -1) in eq. (14).
type slackPlace struct {
	period, bus int
	sign        float64
}

type busSlack struct {
	slackPlace
	col milp.Col
}

func (p slackPlace) in(system *rm.System) rm.Slack {
	if p.sign > 0 {
		return system.Buses[p.bus].Shortage
	}
	return system.Buses[p.bus].Surplus
}

func (s *stage) thin() bool {
	return !s.style.AllSlacks && s.grid.form == ShiftFactors && len(s.system.Buses) > manyBuses &&
		slices.ContainsFunc(s.system.Buses, func(b rm.Bus) bool { return b.Shortage.Allowed() || b.Surplus.Allowed() })
}

// Thin reports whether the model may lack slacks. It can then be infeasible although the problem is not.
func (m *Model) Thin() bool { return slices.ContainsFunc(m.stages, (*stage).thin) }

// HasAllSlacks reports whether the model was built with [Style.AllSlacks].
func (m *Model) HasAllSlacks() bool { return m.style.AllSlacks }

func (s *stage) firstSlackBuses() []int {
	buses := make([]int, len(s.system.Buses))
	for b := range buses {
		buses[b] = b
	}
	if !s.thin() {
		return buses
	}
	slices.SortStableFunc(buses, func(a, b int) int { return cmp.Compare(s.system.Buses[b].Load.At(0), s.system.Buses[a].Load.At(0)) })
	return buses[:slacksPerRound]
}

func (s *stage) addBusSlacks(t int, buses []int) {
	var places []slackPlace
	for _, bus := range buses {
		places = append(places, slackPlace{t, bus, 1}, slackPlace{t, bus, -1})
	}
	for _, place := range s.problem.watched[s.index].slacks {
		if place.period == t && s.thin() && !slices.Contains(buses, place.bus) {
			places = append(places, place)
		}
	}
	period := &s.grid.periods[t]
	for _, place := range places {
		if slack := s.slack(place.in(s.system), t); !slack.Known() {
			period.slacks = append(period.slacks, busSlack{place, slack.Terms[0].Col})
		}
	}
}

// MissingSlacks returns slacks that the model lacks and that would lower its cost at these duals. The caller must add
// them as the model's next columns.
func (m *Model) MissingSlacks(duals []float64) []highs.Column {
	var columns []highs.Column
	for _, s := range m.stages {
		if !s.thin() {
			continue
		}
		for t := range s.periods {
			for _, place := range s.cheapSlacks(duals, t) {
				col := milp.Col(m.Cols() + len(columns))
				columns = append(columns, s.slackColumn(place))
				m.penalties = append(m.penalties, col)
				s.grid.periods[t].slacks = append(s.grid.periods[t].slacks, busSlack{place, col})
				s.grid.found.slacks = append(s.grid.found.slacks, place)
			}
		}
	}
	return columns
}

// AddMissingSlacks adds what [Model.MissingSlacks] returns, and reports whether there was any.
func (m *Model) AddMissingSlacks(duals []float64) bool {
	columns, first := m.MissingSlacks(duals), milp.Col(m.Cols())
	for _, column := range columns {
		m.Continuous(column.Lower, column.Upper, column.Cost)
	}
	m.enter(columns, first)
	return len(columns) > 0
}

// enter writes the entries of columns that the model already has, from first on.
func (m *Model) enter(columns []highs.Column, first milp.Col) {
	if len(columns) == 0 {
		return
	}
	terms := make([][]milp.Term, m.Rows())
	for k, column := range columns {
		for i, row := range column.Rows {
			terms[row] = append(terms[row], milp.Term{Col: first + milp.Col(k), Coef: column.Values[i]})
		}
	}
	m.Widen(terms)
}

func (s *stage) cheapSlacks(duals []float64, t int) []slackPlace {
	prices := s.busPrices(duals, t)
	gain := func(p slackPlace) float64 {
		worth := p.sign * prices[p.bus]
		for _, q := range s.grid.periods[t].quotas {
			if q.balance == p.sign {
				worth += duals[q.row]
			}
		}
		return worth - widened(s.weight(t)*p.in(s.system).Penalty.At(t))
	}
	var places []slackPlace
	for bus := range prices {
		for _, place := range [...]slackPlace{{t, bus, 1}, {t, bus, -1}} {
			present := func(slack busSlack) bool { return slack.slackPlace == place }
			if open(place.in(s.system), t) && gain(place) > 0 && !slices.ContainsFunc(s.grid.periods[t].slacks, present) {
				places = append(places, place)
			}
		}
	}
	slices.SortStableFunc(places, func(a, b slackPlace) int { return cmp.Compare(gain(b), gain(a)) })
	return places[:min(len(places), max(slacksPerRound, len(s.grid.periods[t].slacks)/2))]
}

func (s *stage) slackColumn(place slackPlace) highs.Column {
	period, slack := &s.grid.periods[place.period], place.in(s.system)
	column := highs.Column{
		Cost: s.weight(place.period) * slack.Penalty.At(place.period), Upper: slackLimit(slack, place.period),
		Rows: []milp.Row{period.balances[s.grid.at(place.period).IslandOf(place.bus)]}, Values: []float64{place.sign},
	}
	for _, l := range period.limits {
		column.Rows = append(column.Rows, l.row)
		column.Values = append(column.Values, l.scale*l.sign*place.sign*s.grid.at(place.period).shiftFactors(s.system, l.quantity)[place.bus])
	}
	for _, sum := range period.sums {
		column.Rows, column.Values = append(column.Rows, sum.row), append(column.Values, place.sign*sum.factors[place.bus])
	}
	for _, q := range period.quotas {
		if q.balance == place.sign {
			column.Rows, column.Values = append(column.Rows, q.row), append(column.Values, 1)
		}
	}
	return column
}
