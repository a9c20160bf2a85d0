// Package layouts writes the outcome of a real-time dispatch in eca's own layouts: JSON, CSV tables, and a summary for
// people to read. They follow those of eca solve, with one period. Items are named by their index, and buses by number.
package layouts

import (
	"math"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/internal/rtsced/dispatch"
)

// version is that of the JSON and CSV layouts. New fields and columns do not change it.
const version = 1

// An itemTable has the results of one kind of thing. Both JSON and CSV are written from it.
type itemTable struct {
	name, key       string // the JSON key and CSV file, and the CSV column of the items' names
	labels, columns string // of text and of numbers, separated by blanks
	items           func(r *dispatch.Result, add adder)
}

// An adder takes one item. NaN is a number that does not exist.
type adder func(name string, labels []string, numbers ...float64)

func tables() []itemTable {
	return []itemTable{
		{"units", "unit", "bus", "on power price regulation spinning primary regulation_price spinning_price primary_price " +
			"over_max under_min over_ramp_up over_ramp_down", units},
		{"buses", "bus", "", "load price base_price angle shortage", buses},
		{"lines", "line", "from to", "flow limit overflow", lines},
		{"interfaces", "interface", "", "flow limit overflow", interfaces},
		{"flowgates", "flowgate", "line outage", "flow limit overflow", flowgates},
		{"reserves", "reserve", "product area", "requirement shortfall price", reserves},
		{"contingencies", "outage", "lost_lines", "modelled redispatch shortage balance_price", contingencies},
	}
}

func name(row data.Row) string { return strconv.Itoa(row.Index) }

func busName(c *data.Case, bus int) string { return strconv.Itoa(c.Buses[bus].Number) }

func oneIf(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}

func onlyIf(exists bool, x float64) float64 {
	if !exists {
		return math.NaN()
	}
	return x
}

func units(r *dispatch.Result, add adder) {
	for g, u := range r.Units {
		unit, held, prices := &r.Case.Units[g], u.Reserves, u.ReservePrices
		add(name(unit.Row), []string{busName(r.Case, unit.Bus)}, oneIf(unit.On), u.Power, u.Price,
			held.Regulation, held.Spinning, held.Primary, prices.Regulation, prices.Spinning, prices.Primary,
			u.Excess.Max, u.Excess.Min, u.Excess.RampUp, u.Excess.RampDown)
	}
}

func buses(r *dispatch.Result, add adder) {
	load, shed := make([]float64, len(r.Buses)), make([]float64, len(r.Buses))
	for _, l := range r.Case.Loads {
		load[l.Bus] += l.Demand()
	}
	for d, mw := range r.Shed {
		shed[r.Case.Loads[d].Bus] += mw
	}
	for i, b := range r.Buses {
		add(busName(r.Case, i), nil, load[i], onlyIf(b.Priced, b.Price), onlyIf(b.Priced, b.BasePrice),
			onlyIf(r.Case.Kind == data.Generic, b.Angle), shed[i])
	}
}

func lines(r *dispatch.Result, add adder) {
	for k, line := range r.Branches {
		b := &r.Case.Branches[k]
		add(name(b.Row), []string{busName(r.Case, b.From), busName(r.Case, b.To)},
			line.Flow, onlyIf(b.RateA != 0 || r.ZeroRatingsBind, b.RateA), line.Overload)
	}
}

func interfaces(r *dispatch.Result, add adder) {
	for i, f := range r.Case.Interfaces {
		add(name(f.Row), nil, r.Interfaces[i].Flow, onlyIf(f.Enabled, f.Limit), r.Interfaces[i].Overload)
	}
}

func flowgates(r *dispatch.Result, add adder) {
	for k, gate := range r.Case.Flowgates {
		add(name(gate.Row), []string{name(r.Case.Branches[gate.Branch].Row), name(r.Case.Contingencies[gate.Contingency].Row)},
			r.Flowgates[k].Flow, gate.Limit, r.Flowgates[k].Overload)
	}
}

func reserves(r *dispatch.Result, add adder) {
	if r.Case.Kind == data.Generic {
		needed, short := 0.0, 0.0
		for _, u := range r.Units {
			needed, short = max(needed, u.Power+u.Reserves.Spinning), max(short, u.Excess.Uncovered)
		}
		add("spinning", []string{"spinning", ""}, needed, short, r.SpinningPrice)
	}
	for a, area := range r.Case.Areas {
		product := func(kind string, need data.Requirement, short, price float64) {
			add(kind+" "+name(area.Row), []string{kind, strconv.Itoa(area.Number)}, need.MW, short, price)
		}
		met := r.Areas[a]
		product("regulation", area.Regulation, met.Shortfall.Regulation, met.Price.Regulation)
		product("spinning", area.Spinning, met.Shortfall.Spinning, met.Price.Spinning)
		product("primary", area.Primary, met.Shortfall.Primary, met.Price.Primary)
	}
}

func contingencies(r *dispatch.Result, add adder) {
	for c, lost := range r.Case.LostBranches() {
		if !r.Case.Contingencies[c].Enabled {
			continue
		}
		names := make([]string, len(lost))
		for i, k := range lost {
			names[i] = name(r.Case.Branches[k].Row)
		}
		after, moved := r.Contingencies[c], 0.0
		for g, mw := range after.Power {
			moved += math.Abs(mw - r.Units[g].Power)
		}
		add(name(r.Case.Contingencies[c].Row), []string{strings.Join(names, " ")}, oneIf(after.Modelled), moved, sum(after.Shed),
			onlyIf(r.Case.Kind == data.Real, after.BalancePrice))
	}
}

func sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}

// A costPart is one kind of cost.
type costPart struct {
	key    string
	amount float64
}

func costParts(c dispatch.Costs) []costPart {
	return []costPart{{"production", c.Energy}, {"reserve", c.Reserve}, {"shortage_penalty", c.ShedPenalty},
		{"reserve_penalty", c.ReservePenalty}, {"overflow_penalty", c.OverflowPenalty}, {"unit_penalty", c.UnitPenalty}}
}

// LimitNames returns the index of a binding limit's branch, interface or flowgate, and that of its contingency or "".
func LimitNames(c *data.Case, limit dispatch.BindingLimit) (item, outage string) {
	if limit.Contingency != dispatch.BaseCase {
		outage = name(c.Contingencies[limit.Contingency].Row)
	}
	switch limit.Kind {
	case dispatch.OnBranch:
		return name(c.Branches[limit.Position].Row), outage
	case dispatch.OnInterface:
		return name(c.Interfaces[limit.Position].Row), outage
	}
	return name(c.Flowgates[limit.Position].Row), outage
}
