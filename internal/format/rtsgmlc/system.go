package rtsgmlc

import (
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/base/vector"
	rm "github.com/eca-solver/eca/referencemodel"
)

// MismatchCost is the penalty in $/MWh on shed load and on dumped power. The others are shares of it.
const MismatchCost = 1e6

func penalty(s *rm.System, share float64) rm.Series {
	return rm.Series{s.PeriodHours * (share * MismatchCost)}
}

// system returns one market's view of the tables.
func (r *reader) system(m *marketData) *rm.System {
	s := &rm.System{Periods: m.periods, PeriodHours: float64(m.minutes) / 60, RampRule: rm.RampWhileOn, Lines: slices.Clone(r.lines)}
	for l := range s.Lines {
		s.Lines[l].EmergencyOverflow.Penalty = penalty(s, 0.5)
	}
	r.addProducts(s, m)
	// A bus can shed what it could draw, and dump what it could give.
	draws, gives := make([]rm.Series, len(r.buses)), make([]rm.Series, len(r.buses))
	add := func(bus int, sign float64, least, most rm.Series) {
		draws[bus], gives[bus] = plusPositive(draws[bus], -sign, least), plusPositive(gives[bus], sign, most)
	}
	for b, load := range r.loads(m) {
		s.Buses = append(s.Buses, rm.Bus{Name: r.buses[b].name, Load: load, Reference: r.buses[b].reference})
		add(b, -1, load, load)
	}
	for i := range r.generators {
		g := &r.generators[i]
		least, most := m.or(target{leastOutput, g.name}, g.least), m.or(target{mostOutput, g.name}, g.most)
		for t := range max(len(least), len(most)) {
			if least.At(t) > most.At(t) {
				r.Errorf(g.pos, "at %s the series give %s a PMin MW of %g, above its PMax MW of %g", r.time(t*m.minutes), textfile.Quote(g.name), least.At(t), most.At(t))
				return s
			}
		}
		if add(g.bus, 1, least, most); g.renewable {
			s.Renewables = append(s.Renewables, rm.Renewable{Name: g.name, Bus: g.bus, Min: least, Max: most, Fuel: g.fuel})
			continue
		}
		u := g.unit(s.PeriodHours, least, most)
		u.Offers, u.Zones = offers(s, g), []string{"area " + r.buses[g.bus].area, "zone " + r.buses[g.bus].zone}
		s.Units = append(s.Units, u)
	}
	for b := range s.Buses {
		s.Buses[b].Shortage, s.Buses[b].Surplus = rm.Slack{Penalty: penalty(s, 1), Limit: draws[b]}, rm.Slack{Penalty: penalty(s, 1), Limit: gives[b]}
		s.Buses[b].SlacksFollowLoad = true
	}
	return s
}

// loads shares each area's series among its buses.
func (r *reader) loads(m *marketData) []rm.Series {
	totals := map[string]float64{}
	for _, b := range r.buses {
		totals[b.area] += b.load
	}
	return vector.Tabulate(len(r.buses), func(i int) rm.Series {
		b := r.buses[i]
		series, given := m.values[target{areaLoad, b.area}]
		if given && totals[b.area] == 0 && !vector.AllZero(series) && !r.Failed() {
			r.Errorf(b.pos, "the area %s has a series of load, but its buses' MW Load adds up to 0; give each its share", textfile.Quote(b.area))
		}
		if !given || b.load == 0 || totals[b.area] == 0 {
			return rm.Series{b.load + b.shunt}
		}
		return vector.Tabulate(len(series), func(t int) float64 { return series[t]*(b.load/totals[b.area]) + b.shunt })
	})
}

// plusPositive adds what is positive of sign times a series. Long series take room, so it makes none that it can share.
func plusPositive(sum rm.Series, sign float64, series rm.Series) rm.Series {
	low, high := vector.Extremes(series)
	switch {
	case max(sign*low, sign*high) <= 0 && sum == nil:
		return rm.Series{0}
	case max(sign*low, sign*high) <= 0:
		return sum
	case vector.AllZero(sum) && sign > 0 && low >= 0:
		return series
	}
	return vector.Tabulate(max(len(sum), len(series)), func(t int) float64 { return sum.At(t) + max(0, sign*series.At(t)) })
}
