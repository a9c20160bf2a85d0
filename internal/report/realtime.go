package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/eca-solver/eca/internal/base/chart"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/rtsced"
	"github.com/eca-solver/eca/internal/rtsced/dispatch"
	"github.com/eca-solver/eca/internal/rtsced/layouts"
)

// RealTime returns the page of one interval of real-time dispatch. Items go by their index, and buses by number.
func RealTime(o *rtsced.Outcome, run Run) *Page {
	p := &Page{kind: "rtsced", title: "Real-time dispatch, " + string(o.Kind) + " case", run: run, sources: o.Sources,
		warnings: slices.Clone(o.Warnings), facts: []Fact{{"Status", string(o.Status)}}}
	p.run.Settings = append([]Fact{{"Model", string(o.Model)}}, run.Settings...)
	p.warnKept(o.Kept)
	if o.Result == nil {
		return p
	}
	r, m, x := interval{o.Result}, measuresOf("MW"), chart.Axis{Ticks: []string{""}, Names: []string{"This interval"}}
	p.facts = append(p.facts, Fact{"Cost per hour", money(r.Objective)})
	if penalties := r.Costs.Penalties(); penalties >= halfCent {
		p.facts = append(p.facts, Fact{"Of which penalties", money(penalties)})
	}
	p.facts = append(p.facts, Fact{"Load", chart.Number(r.Case.Demand()) + " MW"},
		Fact{"Units", chart.Count(len(r.Units))}, Fact{"Buses", chart.Count(len(r.Case.Buses))})

	units, prices := r.units(), r.prices()
	supply := balance{units: units, shortage: []float64{vector.Sum(r.Shed)}, load: []float64{r.Case.Demand()}}
	p.add("Dispatch", append([]chart.Figure{supply.chart(x, m, "")}, commitmentFigures(units, x, m)...), r.unitTable(units), r.areaTable())
	p.add("Prices", priceFigures(prices, x, m), priceTable(prices, m))
	p.add("Lines", lineFigures(r.lines(), x, m), r.bindingTable())
	p.add("Contingencies", nil, r.contingencyTable())
	p.add("Costs", costFigures([]amount{
		{"Energy", r.Costs.Energy, false},
		{"Reserves", r.Costs.Reserve, false},
		{"Penalty: unserved load", r.Costs.ShedPenalty, true},
		{"Penalty: reserves", r.Costs.ReservePenalty, true},
		{"Penalty: line overflow", r.Costs.OverflowPenalty, true},
		{"Penalty: limits of units", r.Costs.UnitPenalty, true},
	}))
	return p
}

type interval struct{ *dispatch.Result }

func (r interval) bus(position int) string { return strconv.Itoa(r.Case.Buses[position].Number) }

func (r interval) units() []unitRun {
	segments := r.Case.SegmentsByUnit()
	return vector.Tabulate(len(r.Units), func(g int) unitRun {
		unit := &r.Case.Units[g]
		offered := totalOf(segments[g], func(s int) float64 { return r.Case.Segments[s].Breadth })
		cost := totalOf(segments[g], func(s int) float64 { return r.Case.Segments[s].Breadth * r.Case.Segments[s].Price })
		return unitRun{name: fmt.Sprintf("Unit %d at bus %s", unit.Index, r.bus(unit.Bus)), on: []bool{unit.On || r.Units[g].Power > vector.Noise},
			power: []float64{r.Units[g].Power}, capacity: []float64{unit.Max}, offer: cost / max(offered, vector.Noise)}
	})
}

func (r interval) prices() (prices []busPrices) {
	for b, bus := range r.Buses {
		if bus.Priced {
			prices = append(prices, busPrices{"Bus " + r.bus(b), []float64{bus.Price}})
		}
	}
	return prices
}

// lines has the branches, interfaces and flowgates.
func (r interval) lines() (lines []lineRun) {
	add := func(kind dispatch.LimitKind, position int, name string, flow, limit float64) {
		binds := slices.ContainsFunc(r.Binding, func(b dispatch.BindingLimit) bool { return b.Kind == kind && b.Position == position })
		lines = append(lines, lineRun{name, []float64{flow}, []float64{limit}, []bool{binds}})
	}
	for k, result := range r.Branches {
		if b := &r.Case.Branches[k]; b.InService && (b.RateA != 0 || r.ZeroRatingsBind) {
			add(dispatch.OnBranch, k, lineName("Branch "+strconv.Itoa(b.Index), r.bus(b.From), r.bus(b.To)), result.Flow, b.RateA)
		}
	}
	for i, limit := range r.Case.Interfaces {
		if limit.Enabled { // in one direction only
			add(dispatch.OnInterface, i, "Interface "+strconv.Itoa(limit.Index), max(0, r.Interfaces[i].Flow), limit.Limit)
		}
	}
	for k, gate := range r.Case.Flowgates {
		add(dispatch.OnFlowgate, k, "Flowgate "+strconv.Itoa(gate.Index), r.Flowgates[k].Flow, gate.Limit)
	}
	return lines
}

func (r interval) unitTable(units []unitRun) table {
	t := newTable("Units", 1, "Unit", "Output (MW)", "Capacity (MW)", "Price ($/MWh)", "Regulation (MW)", "Spinning (MW)", "Primary (MW)")
	for _, g := range vector.Ranked(len(units), func(g int) float64 { return r.Units[g].Power }) {
		u := r.Units[g]
		t.add(units[g].name, chart.Number(u.Power), chart.Number(units[g].capacity[0]), chart.Fixed(u.Price, 2),
			chart.Number(u.Reserves.Regulation), chart.Number(u.Reserves.Spinning), chart.Number(u.Reserves.Primary))
	}
	return t
}

func (r interval) areaTable() table {
	t := newTable("Reserves by area", 2, "Area", "Reserve", "Required (MW)", "Short (MW)", "Price ($/MWh)")
	for a, area := range r.Case.Areas {
		met, name := r.Areas[a], strconv.Itoa(area.Number)
		t.add(name, "regulation", chart.Number(area.Regulation.MW), chart.Number(met.Shortfall.Regulation), chart.Fixed(met.Price.Regulation, 2))
		t.add(name, "spinning", chart.Number(area.Spinning.MW), chart.Number(met.Shortfall.Spinning), chart.Fixed(met.Price.Spinning, 2))
		t.add(name, "primary", chart.Number(area.Primary.MW), chart.Number(met.Shortfall.Primary), chart.Fixed(met.Price.Primary, 2))
	}
	return t
}

func (r interval) bindingTable() table {
	t := newTable("Binding limits", 2, "Limit", "In contingency", "Flow (MW)", "Price ($/MWh)")
	for _, i := range vector.Ranked(len(r.Binding), func(i int) float64 { return r.Binding[i].Price }) {
		limit := r.Binding[i]
		item, outage := layouts.LimitNames(r.Case, limit)
		if limit.Contingency == dispatch.BaseCase {
			outage = "none"
		}
		t.add(string(limit.Kind)+" "+item, outage, chart.Number(limit.Flow), chart.Fixed(limit.Price, 2))
	}
	return t
}

func (r interval) contingencyTable() table {
	t := newTable("Contingencies that needed redispatch", 1, "Contingency", "Output moved (MW)", "Load shed (MW)")
	for c, after := range r.Contingencies {
		moved := vector.Sum(vector.Tabulate(len(after.Power), func(g int) float64 { return math.Abs(after.Power[g] - r.Units[g].Power) }))
		if moved > vector.Noise || vector.Sum(after.Shed) > vector.Noise {
			t.add(strconv.Itoa(r.Case.Contingencies[c].Index), chart.Number(moved), chart.Number(vector.Sum(after.Shed)))
		}
	}
	return t
}
