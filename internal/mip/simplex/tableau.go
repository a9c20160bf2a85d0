package simplex

import (
	"math"
	"math/bits"
)

// inverseRow sets rho to a row of the inverse basis, and lists it by slot.
func (lp *LP) inverseRow(at int32) {
	lp.rho.add(lp.factors.indexOfPosition[at], 1)
	lp.factors.solveTransposed(&lp.rho, true)
	lp.multiples = lp.rho.list(lp.multiples[:0])
	for i, e := range lp.multiples {
		lp.multiples[i].at = lp.factors.slotAt[e.at]
	}
}

// tableauRow also lists the row's entries for the variables that are not basic, and returns rho's squared length.
func (lp *LP) tableauRow(at int32) (weight float64) {
	lp.inverseRow(at)
	tableau, position, work := lp.tableau[:0], lp.position, len(lp.alpha.marks)
	for _, rho := range lp.multiples {
		weight += rho.value * rho.value
		if logical := int32(lp.cols) + rho.at; position[logical] < 0 {
			tableau = append(tableau, entry{logical, rho.value})
		}
		entries := lp.rows[lp.active[rho.at]].entries
		lp.alpha.addAll(entries, rho.value)
		work += 10 + len(entries)
	}
	values := lp.alpha.values
	for w, word := range lp.alpha.marks {
		for lp.alpha.marks[w] = 0; word != 0; word &= word - 1 {
			col := w<<6 | bits.TrailingZeros64(word)
			if value := values[col]; position[col] < 0 && math.Abs(value) > tiny {
				tableau = append(tableau, entry{int32(col), value})
			}
			values[col] = 0
		}
	}
	lp.tableau, lp.arithmetic = tableau, lp.arithmetic+int64(work+8*len(tableau))
	return weight
}
