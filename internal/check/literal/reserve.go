package literal

import (
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/referencemodel"
)

type reserve struct {
	*referencemodel.Reserve
	key               key
	shortfall, excess series
	shares            []series // by position in Units
	rows              []milp.Row
}

// addReserves adds eqs. (41) and (42), and their kin.
func (b *builder) addReserves() {
	systemWide := slices.IndexFunc(b.system.Reserves, func(r referencemodel.Reserve) bool {
		return r.Measure == referencemodel.Available && r.Sense == referencemodel.Exactly
	})
	for i := range b.system.Reserves {
		r := reserve{Reserve: &b.system.Reserves[i]}
		r.key = key{label(r.Name, i)}
		b.reserveSlack(&r, i == systemWide)
		b.reserveShares(&r)
		for t := range b.system.Periods {
			r.rows = append(r.rows, b.requirement(&r, t))
		}
		b.reserves = append(b.reserves, r)
	}
	b.shareHeadroom()
}

// reserveSlack adds the two sides of β: eqs. (45) and (46). Pyomo has names only for those of eq. (41).
func (b *builder) reserveSlack(r *reserve, systemWide bool) {
	below, above, k := "ReserveShortfall", "ReserveExcess", r.key
	if systemWide {
		below, above, k = "negGlobalLoadGenerateMismatch", "posGlobalLoadGenerateMismatch", nil
	}
	r.shortfall, r.excess = make(series, b.system.Periods), make(series, b.system.Periods)
	for t := range b.system.Periods {
		if r.Sense != referencemodel.AtMost {
			r.shortfall[t] = b.slack(below, k, t, r.Slack)
		}
		if r.Sense != referencemodel.AtLeast {
			r.excess[t] = b.slack(above, k, t, r.Slack)
		}
	}
}

func (b *builder) reserveShares(r *reserve) {
	if r.Measure != referencemodel.HeadroomShare {
		return
	}
	for _, g := range r.Units {
		share := make(series, b.system.Periods)
		for t := range share {
			share[t] = b.variable("ReserveShare", r.key.with(b.units[g].key[0]), t, 0, milp.Inf, 0)
		}
		r.shares = append(r.shares, share)
	}
}

func (b *builder) requirement(r *reserve, t int) milp.Row {
	row := b.row("EnforceReserveRequirements", r.key, t).Plus(1, r.shortfall[t]).Plus(-1, r.excess[t])
	for position, i := range r.Units {
		switch g := &b.units[i]; r.Measure {
		case referencemodel.Available:
			row.Plus(1, g.highest[t]) // (41)
		case referencemodel.Lowest:
			row.Plus(1, g.lowest[t])
		case referencemodel.Headroom:
			row.Plus(1, g.highest[t]).Plus(-1, g.output[t]) // (42)
			if r.BacksSwitching && g.switching != nil {
				row.Plus(-1, g.switching[t])
			}
		case referencemodel.HeadroomShare:
			row.Plus(1, r.shares[position][t])
		}
	}
	if r.OtherSupply {
		for _, output := range b.renewables {
			row.Plus(1, output[t])
		}
		for _, s := range b.stores {
			row.Plus(1, s.discharge[t])
		}
	}
	for _, i := range r.Loads {
		row.Plus(-r.LoadFactor, b.loads[i][t])
	}
	switch required := r.Requirement.At(t); r.Sense {
	case referencemodel.AtLeast:
		return row.AtLeast(required)
	case referencemodel.AtMost:
		return row.AtMost(required)
	default:
		return row.Equal(required)
	}
}

// shareHeadroom keeps the sum of a unit's shares within hi(k) - p(k).
func (b *builder) shareHeadroom() {
	for t := range b.system.Periods {
		shared := make([]milp.Expr, len(b.units))
		for _, r := range b.reserves {
			for position, share := range r.shares {
				shared[r.Units[position]].Add(1, share[t])
			}
		}
		for i, g := range b.units {
			if !shared[i].Zero() {
				b.atMost("SharedHeadroom", g.key, t, shared[i], minus(g.highest[t], g.output[t]))
			}
		}
	}
}
