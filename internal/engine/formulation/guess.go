package formulation

import (
	"math"

	"github.com/eca-solver/eca/internal/mip/simplex"
)

// A Guess holds the duals of one model's couplings, for other models of the problem to start from.
type Guess struct {
	markets []float64
	limits  map[stageLimit]float64
	quotas  map[*Quota]float64
	// Quotas are those that have a price.
	Quotas []*Quota
}

type stageLimit struct {
	scenario int
	limit
}

// Guess returns the duals behind a tariff.
func (tariff *Tariff) Guess() *Guess { return tariff.model.Guess(tariff.duals) }

// Guess keeps what other models can use of the duals of this one's rows.
func (m *Model) Guess(duals []float64) *Guess {
	g := &Guess{limits: map[stageLimit]float64{}, quotas: map[*Quota]float64{}}
	for _, row := range m.Markets() {
		g.markets = append(g.markets, duals[row])
	}
	for _, s := range m.stages {
		for _, period := range s.grid.periods {
			for _, l := range period.limits {
				if duals[l.row] != 0 {
					g.limits[stageLimit{s.index, l.limit}] = duals[l.row]
				}
			}
		}
	}
	for _, q := range m.quotaRows() {
		if duals[q.row] > 0 {
			g.quotas[q.Quota], g.Quotas = duals[q.row], append(g.Quotas, q.Quota)
		}
	}
	return g
}

// Crash returns a model's relaxation with a basis near the optimum: see [simplex.Crash].
func (g *Guess) Crash(m *Model, perturbation float64, stop func() bool) *simplex.LP {
	var prices []simplex.Price
	duals := g.Duals(m)
	for _, row := range m.Couplings() {
		prices = append(prices, simplex.Price{Row: row, Dual: duals[row]})
	}
	return simplex.Crash(m.Model, perturbation, prices, stop)
}

// Duals returns the guess for each row of a model, which is 0 for all but its couplings.
func (g *Guess) Duals(m *Model) []float64 {
	duals := make([]float64, m.Rows())
	for i, row := range m.Markets() {
		duals[row] = g.markets[i]
	}
	for _, s := range m.stages {
		for _, period := range s.grid.periods {
			for _, l := range period.limits {
				duals[l.row] = g.limits[stageLimit{s.index, l.limit}]
			}
		}
	}
	for _, q := range m.quotaRows() {
		duals[q.row] = g.quotas[q.Quota]
	}
	return duals
}

// Highest returns the largest size of a market's price.
func (g *Guess) Highest() (price float64) {
	for _, dual := range g.markets {
		price = max(price, math.Abs(dual))
	}
	return price
}

// RememberPrices keeps the duals of a relaxation for [Solver.Start].
func (p *Problem) RememberPrices(g *Guess) { p.watched[0].prices = g }
