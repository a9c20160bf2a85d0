package results

import "slices"

// meanTables weights the scenarios' tables by their probabilities. A table whose items differ between the scenarios has
// no mean, and comes back empty.
func meanTables(all []outcome) []itemTable {
	mean := all[0].tables()
	if len(all) == 1 {
		return mean
	}
	for i := range mean {
		for j := range mean[i].items {
			it := &mean[i].items[j]
			it.shares = nil
			for k, series := range it.series {
				it.series[k] = slices.Clone(series)
			}
		}
	}
	// A running mean leaves a value that all scenarios share, such as the commitment, exactly as it is.
	seen := all[0].Probability
	for _, o := range all[1:] {
		seen += o.Probability
		if o.Probability == 0 {
			continue
		}
		for i, t := range o.tables() {
			mean[i].moveToward(t, o.Probability/seen)
		}
	}
	return mean
}

func (t *itemTable) moveToward(other itemTable, fraction float64) {
	if !slices.EqualFunc(t.items, other.items, func(a, b item) bool { return a.name == b.name && a.span == b.span }) {
		t.items = nil
	}
	for j, it := range t.items {
		for k, series := range it.series {
			for period := range series {
				if x := valueAt(other.items[j].series[k], period); x != series[period] {
					series[period] += fraction * (x - series[period])
				}
			}
		}
	}
}

// valueAt reads a series that the result leaves empty as 0.
func valueAt(series []float64, period int) float64 {
	if len(series) == 0 {
		return 0
	}
	return series[period]
}
