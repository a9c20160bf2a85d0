package ucjl

import (
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/format/restate"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A table has one value for each element and period.
type table = jsonfile.Named[[]float64]

// solutionJSON is what UnitCommitment.solution returns in version 0.4, in its order.
type solutionJSON struct {
	Production     table `json:"Thermal production (MW),omitempty"`
	ProductionCost table `json:"Thermal production cost ($),omitempty"`
	StartupCost    table `json:"Startup cost ($),omitempty"`
	On             table `json:"Is on,omitempty"`
	SwitchOn       table `json:"Switch on,omitempty"`
	SwitchOff      table `json:"Switch off,omitempty"`
	Injection      table `json:"Net injection (MW),omitempty"`
	Curtailment    table `json:"Load curtail (MW),omitempty"`
	Overflow       table `json:"Line overflow (MW),omitempty"`
	Loads          table `json:"Price-sensitive loads (MW),omitempty"`
	Profiled       table `json:"Profiled production (MW),omitempty"`
	ProfiledCost   table `json:"Profiled production cost ($),omitempty"`
	Level          table `json:"Storage level (MWh),omitempty"`
	Charging       table `json:"Is charging,omitempty"`
	Charge         table `json:"Storage charging rates (MW),omitempty"`
	ChargeCost     table `json:"Storage charging cost ($),omitempty"`
	Discharging    table `json:"Is discharging,omitempty"`
	Discharge      table `json:"Storage discharging rates (MW),omitempty"`
	DischargeCost  table `json:"Storage discharging cost ($),omitempty"`

	Reserve   jsonfile.Named[table] `json:"Spinning reserve (MW)"`
	Shortfall table                 `json:"Spinning reserve shortfall (MW)"`

	// The package writes these four even when they are empty.
	UpRamp            jsonfile.Named[table] `json:"Up-flexiramp (MW)"`
	UpRampShortfall   table                 `json:"Up-flexiramp shortfall (MW)"`
	DownRamp          jsonfile.Named[table] `json:"Down-flexiramp (MW)"`
	DownRampShortfall table                 `json:"Down-flexiramp shortfall (MW)"`
}

// WriteSolution writes a result in the package's layout: the tables of one scenario, or several of those by name.
func WriteSolution(w io.Writer, c *rm.Case, result *rm.Result) error {
	if len(result.Scenarios) != len(c.Scenarios) {
		return errors.New("the solution layout of UnitCommitment.jl cannot hold a result without a schedule")
	}
	var all jsonfile.Named[*solutionJSON]
	for i, scenario := range c.Scenarios {
		t := tabulator{system: scenario.System, dispatch: &result.Scenarios[i]}
		t.units()
		t.grid()
		t.otherResources()
		t.reserves()
		t.flexiramps()
		all.Add(scenario.Name, &t.solutionJSON)
	}
	if len(all) == 1 {
		return jsonfile.Write(w, all[0].Value)
	}
	return jsonfile.Write(w, all)
}

type tabulator struct {
	solutionJSON
	system   *rm.System
	dispatch *rm.Dispatch
}

// row rounds away the solver's noise, more finely than the package so that sums still hold to its tolerances.
func (b *tabulator) row(value func(t int) float64) []float64 {
	const scale = 1e8
	return restate.OverPeriods(b.system, func(t int) float64 { return math.Round(value(t)*scale)/scale + 0 }) // -0 + 0 is 0.
}

func (b *tabulator) values(series rm.Series) []float64 { return b.row(series.At) }

func (b *tabulator) flags(holds func(t int) bool) []float64 {
	return b.row(func(t int) float64 {
		if holds(t) {
			return 1
		}
		return 0
	})
}

func (b *tabulator) costs(amount, price rm.Series) []float64 {
	return b.row(func(t int) float64 { return amount.At(t) * price.At(t) })
}

func (b *tabulator) units() {
	for g, u := range b.system.Units {
		d := &b.dispatch.Units[g]
		wasOn := func(t int) bool { return t == 0 && u.Initial.On || t > 0 && d.On[t-1] }
		b.Production.Add(u.Name, b.row(d.Output))
		b.ProductionCost.Add(u.Name, b.row(func(t int) float64 { return d.NoLoadCost[t] + d.ProductionCost[t] }))
		b.StartupCost.Add(u.Name, b.values(d.StartupCost))
		b.On.Add(u.Name, b.flags(func(t int) bool { return d.On[t] }))
		b.SwitchOn.Add(u.Name, b.flags(func(t int) bool { return d.On[t] && !wasOn(t) }))
		b.SwitchOff.Add(u.Name, b.flags(func(t int) bool { return !d.On[t] && wasOn(t) }))
	}
}

// grid takes each bus's net injection from the flows that leave it.
func (b *tabulator) grid() {
	injections := make([]rm.Series, len(b.system.Buses))
	for bus := range injections {
		injections[bus] = make(rm.Series, b.system.Periods)
	}
	for l, line := range b.system.Lines {
		for t, flow := range b.dispatch.Lines[l].Flow {
			injections[line.From][t] += flow
			injections[line.To][t] -= flow
		}
		b.Overflow.Add(line.Name, b.values(b.dispatch.Lines[l].Overflow))
	}
	for i, bus := range b.system.Buses {
		b.Injection.Add(bus.Name, b.values(injections[i]))
		b.Curtailment.Add(bus.Name, b.values(b.dispatch.Buses[i].Shortage))
	}
}

func (b *tabulator) otherResources() {
	for i, load := range b.system.Loads {
		b.Loads.Add(load.Name, b.values(b.dispatch.Loads[i]))
	}
	for i, r := range b.system.Renewables {
		b.Profiled.Add(r.Name, b.values(b.dispatch.Renewables[i]))
		b.ProfiledCost.Add(r.Name, b.costs(b.dispatch.Renewables[i], r.Cost))
	}
	const idle = 1e-6 // the solver's tolerance
	for i, s := range b.system.Storage {
		d := &b.dispatch.Storage[i]
		b.Level.Add(s.Name, b.values(d.Level))
		b.Charging.Add(s.Name, b.flags(func(t int) bool { return d.Charge[t] > idle }))
		b.Charge.Add(s.Name, b.values(d.Charge))
		b.ChargeCost.Add(s.Name, b.costs(d.Charge, s.Charge.Cost))
		b.Discharging.Add(s.Name, b.flags(func(t int) bool { return d.Discharge[t] > idle }))
		b.Discharge.Add(s.Name, b.values(d.Discharge))
		b.DischargeCost.Add(s.Name, b.costs(d.Discharge, s.Discharge.Cost))
	}
}

// reserves lists the upward ones. For those of other formats, a unit provides all its headroom.
func (b *tabulator) reserves() {
	for i, r := range b.system.Reserves {
		if r.Sense == rm.AtMost || r.Measure == rm.Lowest {
			continue
		}
		var shares table
		for position, g := range r.Units {
			d := &b.dispatch.Units[g]
			share := func(t int) float64 { return d.Available[t] - d.Power[t] }
			if r.Measure == rm.HeadroomShare {
				share = rm.Series(b.dispatch.Reserves[i].Shares[position]).At
			}
			shares.Add(b.system.Units[g].Name, b.row(share))
		}
		b.Reserve.Add(r.Name, shares)
		b.Shortfall.Add(r.Name, b.values(b.dispatch.Reserves[i].Shortfall))
	}
}

// flexiramps lists the products that are named as the reader names those of a flexiramp.
func (b *tabulator) flexiramps() {
	for i, r := range b.system.Requirements {
		product, awards, shortfalls, suffix := &b.system.Products[r.Product], &b.UpRamp, &b.UpRampShortfall, upSuffix
		if product.Direction == rm.Down {
			awards, shortfalls, suffix = &b.DownRamp, &b.DownRampShortfall, downSuffix
		}
		name, named := strings.CutSuffix(product.Name, suffix)
		if !named || r.Zone != "" || product.Regulating {
			continue
		}
		var byUnit table
		for g, u := range b.system.Units {
			if k := slices.IndexFunc(u.Offers, func(o rm.Offer) bool { return o.Product == r.Product }); k >= 0 {
				byUnit.Add(u.Name, b.values(b.dispatch.Units[g].Awards[k].Amount))
			}
		}
		awards.Add(name, byUnit)
		shortfalls.Add(name, b.values(b.dispatch.Requirements[i].Shortfall))
	}
}
