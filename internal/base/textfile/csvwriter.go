package textfile

import (
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// A CSVWriter writes a comma-separated table cell by cell:
//
//	w.Text("unit", "hour", "power").EndRow()
//	w.Text(name).Int(hour).Number(power).EndRow()
//	return w.Flush()
type CSVWriter struct {
	out *csv.Writer
	row []string
}

// NewCSVWriter returns a writer to w.
func NewCSVWriter(w io.Writer) *CSVWriter { return &CSVWriter{out: csv.NewWriter(w)} }

// Text adds cells of text. One that a spreadsheet would run as a formula gets an apostrophe in front.
func (w *CSVWriter) Text(cells ...string) *CSVWriter {
	for _, cell := range cells {
		if looksLikeFormula(cell) {
			cell = "'" + cell
		}
		w.row = append(w.row, cell)
	}
	return w
}

func looksLikeFormula(cell string) bool {
	start := strings.TrimLeftFunc(cell, unicode.IsSpace)
	return strings.IndexAny(start, "=+-@") == 0 && !isNumber(cell)
}

// Number adds cells printed by [FormatNumber]. NaN, for a value that does not exist, gives an empty cell.
func (w *CSVWriter) Number(values ...float64) *CSVWriter {
	for _, x := range values {
		switch {
		case math.IsNaN(x):
			w.Text("")
		case math.IsInf(x, 1):
			w.Text("Inf")
		default:
			w.Text(FormatNumber(x))
		}
	}
	return w
}

// Int adds cells of whole numbers.
func (w *CSVWriter) Int(values ...int) *CSVWriter {
	for _, n := range values {
		w.row = append(w.row, strconv.Itoa(n))
	}
	return w
}

// EndRow ends the row.
func (w *CSVWriter) EndRow() {
	_ = w.out.Write(w.row) // Flush reports the error.
	w.row = w.row[:0]
}

// Flush ends an unfinished row, writes what is buffered, and returns the first error of all the writing.
func (w *CSVWriter) Flush() error {
	if len(w.row) > 0 {
		w.EndRow()
	}
	w.out.Flush()
	return w.out.Error()
}
