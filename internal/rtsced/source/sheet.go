// Package source builds a case from RT-SCED's source files: a PSS/E raw file, with offers and ramps for the generic
// case or with eight market files for the real one. Columns are known by position, and count from 0.
package source

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/rtsced/config"
	"github.com/eca-solver/eca/internal/rtsced/data"
)

// Options steer a conversion.
type Options struct {
	Rules    *data.Rules
	Warnings *data.Warnings
	// NoNegatives raises negative outputs and limits to 0.
	NoNegatives bool
}

// A converter collects the faults of all the files, so that one run shows them together.
type converter struct {
	Options
	*data.Case
	config *config.Config
	report textfile.Report
	busAt  map[int]int // by number
}

// Convert reads the source files that the configuration names.
func Convert(cfg *config.Config, kind data.Kind, options Options) (*data.Case, error) {
	v := &converter{Options: options, Case: data.New(kind), config: cfg}
	if kind == data.Generic {
		v.convertGeneric()
	} else {
		v.convertReal()
	}
	if v.report.Add(cfg.Err()); v.report.Failed() {
		return nil, v.report.Err()
	}
	for g := range v.Units {
		if v.NoNegatives {
			v.Units[g].RaiseNegativeOutputs(v.Warnings)
		}
	}
	return v.Case, nil
}

// A row is one line of a table. Its methods report a bad cell and carry on.
type row struct {
	cells  []textfile.Field
	table  *textfile.Table
	report *textfile.Report
}

// rows returns a table's rows after its lines of heading, which empty rows and one title may have pushed down. Data has
// a number in the key column.
func (v *converter) rows(file *textfile.File, headingLines, keyColumn int) []row {
	table, err := file.RaggedCSV()
	if err != nil {
		v.report.Add(err)
		return nil
	}
	v.Warnings.Add(table.Warnings...)
	headingRows := headingLines
	if len(table.Rows) > 0 && !slices.ContainsFunc(table.Rows[0][1:], func(cell textfile.Field) bool { return cell.Text != "" }) {
		headingRows++
	}
	var rows []row
	for i, cells := range table.Rows {
		r := row{cells, table, &v.report}
		pushedDown := len(rows) == 0 && i < headingRows && !slices.ContainsFunc(cells, isNumber)
		if r.pos().Line > headingLines && !pushedDown {
			rows = append(rows, r)
		} else if _, notNumber := r.cell(keyColumn).Int(); notNumber == nil && len(cells) > 1 {
			v.report.Errorf(r.pos(), "this looks like data, but the first %d lines of this file are its heading; add lines above it", headingLines)
		}
	}
	return rows
}

func isNumber(cell textfile.Field) bool {
	_, err := cell.NumberComma()
	return err == nil
}

func (r row) pos() textfile.Pos { return r.cells[0].Pos }

// cell returns an empty cell beyond the end of the row, as spreadsheets drop those.
func (r row) cell(i int) textfile.Field {
	if i >= len(r.cells) {
		return textfile.Field{Pos: r.cells[len(r.cells)-1].Pos}
	}
	return r.cells[i]
}

func (r row) text(i int) string { return r.cell(i).Text }

func (r row) has(i int, what string) bool {
	if r.text(i) == "" {
		r.report.Errorf(r.cell(i).Pos, "%s is missing from column %d", what, i+1)
	}
	return r.text(i) != ""
}

func (r row) number(i int, what string) float64 {
	if !r.has(i, what) {
		return 0
	}
	x, err := r.table.Number(r.cell(i))
	r.report.Add(err)
	return x
}

// optional returns NaN for an empty cell.
func (r row) optional(i int) float64 {
	if r.text(i) == "" {
		return math.NaN()
	}
	return r.number(i, "")
}

func (r row) whole(i int, what string) int {
	if !r.has(i, what) {
		return 0
	}
	n, err := r.cell(i).Int()
	if err != nil {
		r.report.Errorf(r.cell(i).Pos, "expected %s, a whole number, but found %s", what, textfile.Quote(r.text(i)))
	}
	return n
}

// A step is a price or ramp rate that holds up to an output.
type step struct{ mw, value float64 }

// steps reads pairs from a column on, up to the first that is empty.
func (r row) steps(first int, what string) []step {
	var steps []step
	for i := first; r.text(i) != "" || r.text(i+1) != ""; i += 2 {
		if r.text(i+1) == "" && r.optional(i) == 0 { // Some files pad with a zero and a blank.
			break
		}
		steps = append(steps, step{r.number(i, "the MW of a pair"), r.number(i+1, what)})
	}
	return steps
}
