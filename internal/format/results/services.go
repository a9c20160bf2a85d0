package results

import (
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/referencemodel"
)

// serviceTables are those that a result has only if they have items.
func (o outcome) serviceTables() []itemTable {
	tables := []itemTable{o.requirements(), o.awards(), o.limits(), o.unitDetails(), o.fuels()}
	for i := range tables {
		tables[i].optional = true
	}
	return tables
}

func (o outcome) requirements() itemTable {
	t := itemTable{name: "requirements", key: "requirement", labels: []string{"product", "zone"},
		columns: strings.Fields("amount supplied shortfall price shadow_price")}
	for i, d := range o.Requirements {
		r := &o.System.Requirements[i]
		t.add(o.System.RequirementName(i), []string{o.System.Products[r.Product].Name, r.Zone},
			o.spread(r.Amount, 0), d.Supplied, d.Shortfall, o.hourly(d.Price), o.hourly(d.ShadowPrice))
	}
	return t
}

func (o outcome) awards() itemTable {
	t := itemTable{name: "awards", key: "award", labels: []string{"kind", "provider", "product"}, columns: []string{"amount", "price"}}
	add := func(kind, provider string, offers []referencemodel.Offer, awards []referencemodel.Award) {
		for k, award := range awards {
			product := o.System.Products[offers[k].Product].Name
			t.add(provider+": "+product, []string{kind, provider, product}, award.Amount, o.hourly(award.Price))
		}
	}
	for g, d := range o.Units {
		add("unit", o.System.Units[g].Name, o.System.Units[g].Offers, d.Awards)
	}
	for i, d := range o.Storage {
		add("storage", o.System.Storage[i].Name, o.System.Storage[i].Offers, d.Awards)
	}
	return t
}

// limits has a value for each window. The slack is the room that is left to the nearer bound.
func (o outcome) limits() itemTable {
	t := itemTable{name: "limits", key: "limit", columns: strings.Fields("last_period value min max slack shortfall excess price")}
	for i, d := range o.Limits {
		l := &o.System.Limits[i]
		var last, least, most, slack []float64
		for k, w := range l.Windows(o.System.Periods) {
			last, least, most = append(last, float64(w.End)), append(least, l.Min.Or(w.First, math.Inf(-1))), append(most, l.Max.Or(w.First, math.Inf(1)))
			room := min(d.Value[k]-least[k], most[k]-d.Value[k])
			if room < 1e-9*max(1, math.Abs(d.Value[k])) {
				room = 0
			}
			slack = append(slack, room)
		}
		t.add(l.Name, nil, last, d.Value, least, most, slack, d.Shortfall, d.Excess, d.Price)
		t.items[i].span = l.Span
	}
	return t
}

func (o outcome) unitDetails() itemTable {
	t := itemTable{name: "unit_details", key: "unit", labels: []string{"fuel"},
		columns: strings.Fields("switching_power regulating service_cost fuel_used emissions")}
	detailed := false
	for g := range o.Units {
		u, d := &o.System.Units[g], &o.Units[g]
		detailed = detailed || u.Fuel != "" || u.Burn != nil || u.EmissionRate != 0 || u.HasSwitchingPower() || len(d.ServiceCost) > 0
	}
	for g := 0; detailed && g < len(o.Units); g++ {
		u, d := &o.System.Units[g], &o.Units[g]
		t.add(u.Name, []string{u.Fuel}, d.SwitchingPower, flags(d.Regulating), d.ServiceCost, u.FuelUsed(d), o.emissions(g))
	}
	return t
}

func flags(holds []bool) []float64 {
	values := make([]float64, len(holds))
	for k := range holds {
		if holds[k] {
			values[k] = 1
		}
	}
	return values
}

func (o outcome) output(unit int) []float64 {
	d := &o.Units[unit]
	if len(d.SwitchingPower) == 0 {
		return d.Power
	}
	output := make([]float64, len(d.Power))
	for k := range output {
		output[k] = d.Output(k)
	}
	return output
}

func (o outcome) emissions(unit int) []float64 {
	emitted := slices.Clone(o.output(unit))
	for k := range emitted {
		emitted[k] *= o.System.Units[unit].EmissionRate
	}
	return emitted
}

// fuels adds up the units and renewables of each fuel, in the order in which the fuels first come.
func (o outcome) fuels() itemTable {
	t := itemTable{name: "fuels", key: "fuel", columns: strings.Fields("power curtailed fuel_used emissions")}
	add := func(fuel string, series ...[]float64) {
		if fuel == "" {
			return
		}
		i := slices.IndexFunc(t.items, func(it item) bool { return it.name == fuel })
		if i < 0 {
			i = len(t.items)
			t.add(fuel, nil, o.spread(nil, 0), o.spread(nil, 0), o.spread(nil, 0), o.spread(nil, 0))
		}
		for column, values := range series {
			for k, x := range values {
				t.items[i].series[column][k] += x
			}
		}
	}
	for g := range o.Units {
		if u := &o.System.Units[g]; u.Fuel != "" {
			add(u.Fuel, o.output(g), nil, u.FuelUsed(&o.Units[g]), o.emissions(g))
		}
	}
	for r, power := range o.Renewables {
		curtailed := o.spread(o.System.Renewables[r].Max, 0)
		for k := range curtailed {
			curtailed[k] = max(0, curtailed[k]-power[k])
		}
		add(o.System.Renewables[r].Fuel, power, curtailed)
	}
	return t
}
