package simplex

import (
	"math"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// partRows is about how many rows are solved together. In a larger program every pivot and every factorisation would
// pay for the parts that are done.
const partRows = 500

// A part is some rows that share no column with the others, once the ties are left out.
type part struct {
	rows []milp.Row
	cols []milp.Col
}

func partsOf(m *milp.Model, ties set) []part {
	leader := make([]milp.Col, m.Cols())
	for col := range leader {
		leader[col] = milp.Col(col)
	}
	find := func(col milp.Col) milp.Col {
		for leader[col] != col {
			leader[col], col = leader[leader[col]], leader[leader[col]]
		}
		return col
	}
	var own []milp.Row
	for row := range milp.Row(m.Rows()) {
		if cols, _ := m.Entries(row); len(cols) > 0 && !ties.has(int32(row)) {
			for _, col := range cols[1:] {
				leader[find(col)] = find(cols[0])
			}
			own = append(own, row)
		}
	}
	leaderOf := func(row milp.Row) milp.Col { return find(m.Index[m.RowStart[row]]) }
	rows, partOf := make([]int32, m.Cols()), make([]int32, m.Cols()) // by leader
	for _, row := range own {
		rows[leaderOf(row)]++
	}
	var parts []part
	filled := partRows
	for col, count := range rows {
		if count > 0 && filled >= partRows {
			parts, filled = append(parts, part{}), 0
		}
		partOf[col], filled = int32(len(parts)-1), filled+int(count)
	}
	for _, row := range own {
		p := &parts[partOf[leaderOf(row)]]
		p.rows = append(p.rows, row)
	}
	for col := range milp.Col(m.Cols()) {
		if first := find(col); rows[first] > 0 {
			parts[partOf[first]].cols = append(parts[partOf[first]].cols, col)
		}
	}
	return parts
}

// solveParts gives the program the bases that are best for its parts if the held rows are only priced.
func (lp *LP) solveParts(m *milp.Model, prices []Price, stop func() bool) {
	costs := make([]float64, m.Cols())
	for col, j := range lp.indexOf {
		costs[col] = lp.perturbed[j] * lp.costScale / lp.colScale[col]
	}
	for _, price := range prices {
		if cols, coefs := m.Entries(price.Row); m.RowLower[price.Row] == m.RowUpper[price.Row] {
			for i, col := range cols {
				costs[col] -= price.Dual * coefs[i]
			}
		}
	}
	var whole Basis
	var weights []float64 // by basic column
	local := make([]milp.Col, m.Cols())
	for _, p := range partsOf(m, lp.watch.held) {
		small := &milp.Model{}
		for _, col := range p.cols {
			local[col] = small.Continuous(m.Lower[col], m.Upper[col], costs[col])
		}
		for _, row := range p.rows {
			cols, coefs := m.Entries(row)
			small.RowStart, small.Value = append(small.RowStart, int32(len(small.Index))), append(small.Value, coefs...)
			small.RowLower, small.RowUpper = append(small.RowLower, m.RowLower[row]), append(small.RowUpper, m.RowUpper[row])
			for _, col := range cols {
				small.Index = append(small.Index, local[col])
			}
		}
		alone := New(small, 0, nil)
		status := alone.Finish(math.Inf(1), stop)
		if lp.arithmetic += alone.Work() + int64(30*len(small.Index)); status != Optimal {
			continue
		}
		basis := alone.Basis()
		for _, col := range basis.cols {
			whole.cols, weights = append(whole.cols, p.cols[col]), append(weights, alone.basics[alone.position[alone.indexOf[col]]].weight)
		}
		for _, row := range basis.rows {
			whole.rows = append(whole.rows, int32(p.rows[row]))
		}
	}
	lp.SetBasis(&whole)
	for i, weight := range weights {
		lp.basics[i].weight = weight
	}
}
