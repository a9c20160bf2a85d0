package datfile

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/rtsced/data"
)

func (r *reader) readMatrices() {
	for _, m := range matrices(r.c) {
		if m.columns.size()*len(r.c.Units) > textfile.MaxTableCells {
			r.report.Errorf(m.columns.row(0).Pos, "%s would have more than %d factors", m.name, textfile.MaxTableCells)
			return
		}
		r.readMatrix(m)
		for k := range m.columns.size() {
			r.fillGaps(m, k)
		}
	}
}

// readMatrix leaves NaN where the file gives no factor.
func (r *reader) readMatrix(m matrix) {
	param, fallback := r.given.Params[m.name], math.NaN()
	var err error
	if param != nil && param.Default != nil {
		fallback, err = param.Default.Float()
		r.report.Add(err)
	}
	for k := range m.columns.size() {
		*m.factors(k) = slices.Repeat([]float64{fallback}, len(r.c.Units))
	}
	if param == nil {
		return
	}
	for _, entry := range param.Entries {
		g, isUnit := r.position("GEN", m.name, entry.Key[0])
		if k, isColumn := r.position(m.columns.set, m.name, entry.Key[1]); isUnit && isColumn {
			(*m.factors(k))[g], err = entry.Value.Float()
			r.report.Add(err)
		}
	}
}

// fillGaps lets a unit that is off go without a factor.
func (r *reader) fillGaps(m matrix, k int) {
	factors, row := *m.factors(k), m.columns.row(k)
	for g, u := range r.c.Units {
		if !math.IsNaN(factors[g]) {
			continue
		}
		if u.On {
			r.report.Errorf(row.Pos, "%s has no factor of generator %d for row %d of %s", m.name, u.Index, row.Index, m.columns.set)
			return
		}
		factors[g] = 0
	}
}

func (r *reader) readScalars() {
	for _, scalar := range r.c.Settings.Scalars(r.c.Kind) {
		v, given := r.given.Params[scalar.Name].Get()
		if !given {
			continue
		}
		var err error
		if *scalar.Value, err = v.Float(); err == nil && *scalar.Value < 0 {
			err = textfile.Errorf(v.Pos(), "%s is %s; it cannot be negative", scalar.Name, v.Text())
		}
		r.report.Add(err)
	}
	if v, given := r.given.Params["BaseMVA"].Get(); given {
		if base, err := v.Float(); err != nil || base != data.BaseMVA {
			r.report.Errorf(v.Pos(), "BaseMVA must be %d; give Branch_x on that base", data.BaseMVA)
		}
	}
}
