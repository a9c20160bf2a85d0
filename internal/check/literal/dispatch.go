package literal

import "github.com/eca-solver/eca/referencemodel"

// Dispatch reads one scenario's quantities from a solution of the model. Costs and prices are left empty.
func (m *Model) Dispatch(scenario int, x []float64) referencemodel.Dispatch {
	b := m.scenarios[scenario]
	d := referencemodel.Dispatch{Renewables: allAt(b.renewables, x), Loads: allAt(b.loads, x)}
	for _, g := range b.units {
		on := make([]bool, len(g.on))
		for t, c := range g.on {
			on[t] = x[c] > 0.5
		}
		d.Units = append(d.Units, referencemodel.UnitDispatch{
			On: on, Power: g.output.at(x), Available: g.highest.at(x), Lowest: g.lowest.at(x),
		})
		g.readServices(x, &d.Units[len(d.Units)-1])
	}
	for _, n := range b.buses {
		d.Buses = append(d.Buses, referencemodel.BusDispatch{
			Angle: n.angle.at(x), Shortage: n.shortage.at(x), Surplus: n.surplus.at(x),
		})
	}
	for _, l := range b.lines {
		d.Lines = append(d.Lines, referencemodel.LineDispatch{Flow: l.flow.at(x), Overflow: l.overflow.at(x)})
	}
	for _, s := range b.stores {
		d.Storage = append(d.Storage, referencemodel.StorageDispatch{
			Charge: s.charge.at(x), Discharge: s.discharge.at(x), Level: s.level.at(x), Awards: awardsAt(s.awards, x),
		})
	}
	for _, r := range b.reserves {
		d.Reserves = append(d.Reserves, referencemodel.ReserveDispatch{
			Shortfall: r.shortfall.at(x), Excess: r.excess.at(x), Shares: allAt(r.shares, x),
		})
	}
	b.readServices(x, &d)
	return d
}

func (g *unit) readServices(x []float64, d *referencemodel.UnitDispatch) {
	d.Awards = awardsAt(g.awards(), x)
	if g.switching != nil {
		d.SwitchingPower = g.switching.at(x)
	}
	for _, regulating := range g.regulating {
		d.Regulating = append(d.Regulating, regulating.At(x) > 0.5)
	}
}

func (b *builder) readServices(x []float64, d *referencemodel.Dispatch) {
	for _, r := range b.requirements {
		d.Requirements = append(d.Requirements, referencemodel.RequirementDispatch{Shortfall: r.shortfall.at(x)})
	}
	for _, l := range b.limits {
		d.Limits = append(d.Limits, referencemodel.LimitDispatch{Shortfall: l.shortfall.at(x), Excess: l.excess.at(x)})
	}
	for _, o := range b.overloads {
		if o.Amount = o.amount.At(x); o.Amount > 0 {
			d.Overloads = append(d.Overloads, o.Overload)
		}
	}
}

func awardsAt(list []series, x []float64) (awards []referencemodel.Award) {
	for _, s := range list {
		awards = append(awards, referencemodel.Award{Amount: s.at(x)})
	}
	return awards
}

func (s series) at(x []float64) []float64 {
	values := make([]float64, len(s))
	for t, e := range s {
		values[t] = e.At(x)
	}
	return values
}

func allAt(list []series, x []float64) (values [][]float64) {
	for _, s := range list {
		values = append(values, s.at(x))
	}
	return values
}
