package dual

import (
	"math"

	"github.com/eca-solver/eca/internal/engine/formulation"
	"github.com/eca-solver/eca/internal/mip/milp"
)

// A market is the part of the Lagrangian that is not the units': every row is priced, so each variable goes to a bound.
type market struct {
	*formulation.Model
	lowest, highest []float64 // the range of each row's price in which no slack is worth using without end
	reduced, x      []float64
	plenty          float64 // stands in for a missing bound, when finding a direction
}

// adoptModel takes in the model's new rows and columns.
func (m *market) adoptModel() {
	model, known := m.Model, len(m.lowest)
	m.lowest, m.highest = append(m.lowest, make([]float64, model.Rows()-known)...), append(m.highest, make([]float64, model.Rows()-known)...)
	m.reduced, m.x = make([]float64, model.Cols()), make([]float64, model.Cols())
	entries := make([]int, model.Cols())
	for _, col := range model.Index {
		entries[col]++
	}
	for r := known; r < model.Rows(); r++ {
		if milp.Bounded(m.RowUpper[r]) {
			m.lowest[r] = math.Inf(-1)
		}
		if milp.Bounded(m.RowLower[r]) {
			m.highest[r] = math.Inf(1)
		}
		cols, coefs := m.Entries(milp.Row(r))
		for i, col := range cols {
			switch {
			case entries[col] > 1 || milp.Bounded(m.Upper[col]):
			case coefs[i] > 0:
				m.highest[r] = min(m.highest[r], m.Cost[col]/coefs[i])
			default:
				m.lowest[r] = max(m.lowest[r], m.Cost[col]/coefs[i])
			}
		}
	}
}

// allowed returns the nearest price within a row's range.
func (m *market) allowed(r int, price float64) float64 {
	return min(max(price, m.lowest[r]), m.highest[r])
}

// value returns the market's part of the Lagrangian bound at the prices, and sets the rows' activities.
func (m *market) value(prices, activities []float64) float64 {
	value := m.Offset
	copy(m.reduced, m.Cost)
	for r, price := range prices {
		if price > 0 {
			value += price * m.RowLower[r]
		} else if price < 0 {
			value += price * m.RowUpper[r]
		}
		cols, coefs := m.Entries(milp.Row(r))
		for i, col := range cols {
			m.reduced[col] -= price * coefs[i]
		}
	}
	for col, reduced := range m.reduced {
		x := min(max(0, m.Lower[col]), m.Upper[col])
		if reduced > 0 {
			x = m.Lower[col]
		} else if reduced < 0 {
			x = m.Upper[col]
		}
		if value += reduced * x; !milp.Bounded(x) {
			value, x = math.Inf(-1), math.Copysign(m.plenty, x)
		}
		m.x[col] = x
	}
	for r := range activities {
		activities[r] = m.Activity(milp.Row(r), m.x)
	}
	return value
}

// shortfall is the slope of the Lagrangian in a row's price.
func (m *market) shortfall(r int, price, activity float64) float64 {
	switch {
	case price > 0:
		return m.RowLower[r] - activity
	case price < 0:
		return m.RowUpper[r] - activity
	}
	return min(max(activity, m.RowLower[r]), m.RowUpper[r]) - activity
}
