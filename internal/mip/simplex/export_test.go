package simplex

// Damage spoils the factors, the values and the objective by about the given share, as rounding might.
func (lp *LP) Damage(share func() float64) {
	for _, e := range []*triangle{&lp.factors.lower, &lp.factors.upper, &lp.factors.upperRows} {
		for i := range e.entries {
			e.entries[i].value *= 1 + share()
		}
	}
	for i := range lp.basics {
		lp.basics[i].value += 1e3 * share()
	}
	lp.objective += 1e6 * share()
}

// LoseRow makes the matrix by rows disagree with that by columns, which no new factorisation mends.
func (lp *LP) LoseRow() {
	for col := range lp.columns {
		lp.columns[col] = nil
	}
	lp.stale = true
}
