package matpower

import (
	"iter"
	"math"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

func busColumns() []string {
	return strings.Fields("bus_i type Pd Qd Gs Bs area Vm Va baseKV zone Vmax Vmin")
}

func generatorColumns() []string {
	return strings.Fields("bus Pg Qg Qmax Qmin Vg mBase status Pmax Pmin " +
		"Pc1 Pc2 Qc1min Qc1max Qc2min Qc2max ramp_agc ramp_10 ramp_30 ramp_q apf")
}

func branchColumns() []string {
	return strings.Fields("fbus tbus r x b rateA rateB rateC ratio angle status angmin angmax")
}

func costColumns() []string { return strings.Fields("model startup shutdown n") }

// The columns of version 1. Files of version 2 may stop there too.
const (
	leastGeneratorColumns = 10
	leastBranchColumns    = 11
)

// The models of gencost.
const (
	piecewiseModel  = 1
	polynomialModel = 2
)

// A row hands out the cells of one row of a table from left to right. Those past its end are 0.
type row struct {
	*reader
	table    *value
	columns  []string
	index    int
	from, to int // in table.numbers
	next     int // a column
}

// rows yields the rows of a table that has the right shape.
func (r *reader) rows(name string, columns []string, leastColumns, mostRows int) iter.Seq[*row] {
	table := r.fields[name]
	return func(yield func(*row) bool) {
		if !r.checkShape(table, columns[:leastColumns], mostRows) {
			return
		}
		for index := range table.rowEnds {
			from, to := table.rowSpan(index)
			if r.report.Full() || !yield(&row{reader: r, table: table, columns: columns, index: index, from: from, to: to}) {
				return
			}
		}
	}
}

func (r *reader) checkShape(table *value, required []string, mostRows int) bool {
	place := r.file.Pos(table.offset)
	switch {
	case len(table.texts) > 0:
		r.report.Errorf(place, "%s must hold only numbers, but has the text %s", table.name, textfile.Quote(table.texts[0]))
		return false
	case len(table.rowEnds) > mostRows:
		r.report.Errorf(place, "%s has %d rows, and eca reads at most %d", table.name, len(table.rowEnds), mostRows)
		return false
	}
	for index := range table.rowEnds {
		from, to := table.rowSpan(index)
		switch {
		case to-from < len(required):
			r.report.Errorf(r.file.Pos(int(table.offsets[from])), "this row of %s has %d columns, but needs %d: %s",
				table.name, to-from, len(required), strings.Join(required, " "))
			return false
		case to-from != table.width():
			r.report.Errorf(r.file.Pos(int(table.offsets[from])), "this row of %s has %d columns, but its first row has %d",
				table.name, to-from, table.width())
			return false
		}
	}
	return true
}

func (r *row) place(column int) textfile.Pos { return r.file.Pos(int(r.table.offsets[r.from+column])) }

// fail reports the cell that was read last.
func (r *row) fail(expected string) {
	column, name := r.next-1, "a cost"
	if column < len(r.columns) {
		name = r.columns[column]
	}
	r.report.Errorf(r.place(column), "%s in row %d of %s must be %s, but is %v",
		name, r.index+1, r.table.name, expected, r.table.numbers[r.from+column])
}

// cell reads the next cell, and reports it unless it passes the test.
func (r *row) cell(expected string, passes func(float64) bool) float64 {
	r.next++
	if r.from+r.next > r.to || r.next > len(r.columns) && !strings.HasSuffix(r.table.name, "cost") {
		return 0
	}
	number := r.table.numbers[r.from+r.next-1]
	if !passes(number) {
		r.fail(expected)
		return 0
	}
	return number
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func (r *row) number() float64 { return r.cell("a finite number", isFinite) }

// limit reads a number that may be infinite.
func (r *row) limit() float64 {
	return r.cell("a number or Inf", func(x float64) bool { return !math.IsNaN(x) })
}

// unused reads a number that no calculation depends on.
func (r *row) unused() float64 { return r.cell("", func(float64) bool { return true }) }

func (r *row) whole() int {
	return int(r.cell("a whole number", func(x float64) bool { return x == math.Trunc(x) && math.Abs(x) <= math.MaxInt32 }))
}

func (r *row) bus() Bus {
	return Bus{
		Pos: r.place(0), Number: r.whole(), Type: BusType(r.whole()),
		Pd: r.number(), Qd: r.number(), Gs: r.number(), Bs: r.number(), Area: r.whole(),
		Vm: r.number(), Va: r.number(), BaseKV: r.unused(), Zone: r.whole(), Vmax: r.limit(), Vmin: r.limit(),
	}
}

func (r *row) generator() Generator {
	return Generator{
		Pos: r.place(0), Bus: r.whole(), Pg: r.number(), Qg: r.number(), Qmax: r.limit(), Qmin: r.limit(),
		Vg: r.number(), MachineMVA: r.unused(), InService: r.number() > 0, Pmax: r.limit(), Pmin: r.limit(),
		Capability: [6]float64{r.unused(), r.unused(), r.unused(), r.unused(), r.unused(), r.unused()},
		RampAGC:    r.unused(), Ramp10: r.unused(), Ramp30: r.limit(), RampQ: r.unused(), Participation: r.unused(),
	}
}

func (r *row) branch() Branch {
	return Branch{
		Pos: r.place(0), From: r.whole(), To: r.whole(), R: r.number(), X: r.number(), B: r.number(),
		RateA: r.limit(), RateB: r.limit(), RateC: r.limit(), Tap: r.number(), Shift: r.number(),
		InService: r.number() != 0, AngleMin: r.limit(), AngleMax: r.limit(),
	}
}

func (r *row) cost() *Cost {
	model := r.cell("1 (piecewise linear) or 2 (polynomial)", func(x float64) bool { return x == piecewiseModel || x == polynomialModel })
	cost := &Cost{Pos: r.place(0), Startup: r.number(), Shutdown: r.number()}
	count, room := r.whole(), r.to-r.from-r.next
	switch {
	case model == piecewiseModel && count < 2:
		r.fail("at least 2, the number of points")
	case count < 0 || count > textfile.MaxCostSegments+1:
		r.fail("from 0 to " + textfile.FormatNumber(textfile.MaxCostSegments+1))
	case count > room || model == piecewiseModel && 2*count > room:
		r.fail("no more than the row has values for")
	case model == piecewiseModel:
		for range count {
			cost.Points = append(cost.Points, CostPoint{MW: r.number(), PerHour: r.number()})
		}
	default:
		for range count {
			cost.Coefficients = append(cost.Coefficients, r.number())
		}
	}
	return cost
}
