package refdat

import (
	"cmp"
	"slices"

	"github.com/eca-solver/eca/datparser"
	"github.com/eca-solver/eca/referencemodel"
)

func (l *loader) loadCostPoints() {
	powers, values := l.lists("CostPiecewisePoints"), l.lists("CostPiecewiseValues")
	tops, totals := l.lists(blockPoints), l.lists(blockValues)
	for g := range l.Units {
		u := &l.Units[g]
		u.CostPoints = l.pair(g, "CostPiecewisePoints", "CostPiecewiseValues", powers[g], values[g])
		if len(totals[g]) == len(tops[g])+1 {
			tops[g] = append(tops[g], u.Max) // the report leaves out the last block's top, which is the capacity
		}
		u.Blocks = l.pair(g, blockPoints, blockValues, tops[g], totals[g])
	}
}

// pair joins two of a unit's lists, which must be of one length.
func (l *loader) pair(g int, xName, yName string, xs, ys []float64) []referencemodel.Point {
	if len(xs) != len(ys) {
		id := yName
		if len(ys) == 0 {
			id = xName
		}
		l.report.Errorf(l.pos(id, byUnit, g), "%s has %d values for the %d of %s; note that a set cannot repeat a value",
			l.label(yName, byUnit, g), len(ys), len(xs), xName)
		return nil
	}
	var points []referencemodel.Point
	for i := range xs {
		points = append(points, referencemodel.Point{Power: xs[i], Value: ys[i]})
	}
	return points
}

// lists returns each unit's list of numbers, from a family of sets or from a parameter by unit and block.
func (l *loader) lists(id string) [][]float64 {
	lists := make([][]float64, len(l.Units))
	l.eachSet(id, byUnit, func(g int, members []datparser.Value) {
		for _, member := range members {
			lists[g] = append(lists[g], l.float(id, member))
		}
	})
	p := l.origin.params[id]
	if p == nil {
		return lists
	}
	type item struct {
		unit         int
		block, value float64
	}
	var items []item
	for _, entry := range p.Entries {
		unit, block := entry.Key[0], entry.Key[1]
		if unit.Kind() == datparser.Int && block.Kind() == datparser.String {
			unit, block = block, unit // the order of the report's subscripts
		}
		if g, ok := l.find(id, byUnit, unit); ok {
			items = append(items, item{g, l.float("the block number of "+id, block), l.float(id, entry.Value)})
		}
	}
	slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(a.block, b.block) })
	for _, it := range items {
		lists[it.unit] = append(lists[it.unit], it.value)
	}
	return lists
}
