package simplex

import "math"

// tableauRow sets rho to a row of the inverse basis and alpha to that of the tableau, and lists the variables that are
// not basic and have an entry. It returns rho's squared length.
func (lp *LP) tableauRow(at int32) (weight float64) {
	lp.rho[at] = 1
	lp.factors.solveTransposed(lp.rho)
	alpha, touched := lp.alpha, lp.touched[:0]
	for slot, rho := range lp.rho {
		if math.Abs(rho) < tiny {
			continue
		}
		weight += rho * rho
		alpha[lp.cols+slot], touched = rho, append(touched, int32(lp.cols+slot))
		entries := lp.rows[lp.active[slot]].entries
		lp.Work += int64(2 * len(entries))
		for _, e := range entries {
			alpha[e.at] += rho * e.value
		}
	}
	// One pass over all columns costs less than keeping a list in the loop above, whose branch cannot be predicted.
	position := lp.position[:lp.cols]
	for col, value := range alpha[:lp.cols] {
		if value == 0 {
			continue
		}
		if position[col] < 0 && math.Abs(value) > tiny {
			touched = append(touched, int32(col))
		} else {
			alpha[col] = 0
		}
	}
	lp.touched = touched
	lp.Work += int64(lp.cols/2 + 4*len(touched))
	return weight
}

func (lp *LP) clearRow() {
	for _, j := range lp.touched {
		lp.alpha[j] = 0
	}
	clear(lp.rho)
}
