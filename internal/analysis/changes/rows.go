package changes

import (
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A row is one of a CSV table, whose cells are found by their column's name.
type row struct {
	table  *textfile.Table
	cells  []textfile.Field
	report textfile.Report
}

func eachRow(path string, columns []string, visit func(*row)) error {
	file, err := textfile.Read(path)
	if err != nil {
		return err
	}
	w := &row{}
	if w.table, err = file.CSV(columns...); err != nil {
		return err
	}
	// What the reader would skip as a remark can only be damage in a table of ours.
	for _, warning := range w.table.Warnings {
		w.report.Add(warning)
	}
	for _, w.cells = range w.table.Rows {
		if visit(w); w.report.Full() {
			break
		}
	}
	return w.report.Err()
}

// cell is empty for a column that the table lacks.
func (w *row) cell(column string) textfile.Field {
	if i := w.table.Column(column); i >= 0 {
		return w.cells[i]
	}
	return textfile.Field{}
}

// text drops the apostrophe that keeps a spreadsheet from running a name.
func (w *row) text(column string) string {
	text := w.cell(column).Text
	if len(text) > 1 && text[0] == '\'' && strings.ContainsRune("=+-@", rune(text[1])) {
		return text[1:]
	}
	return text
}

// number knows that eca marks no thousands, so 12.125 needs no other cell to explain it.
func (w *row) number(column string) float64 {
	x, err := w.cell(column).NumberComma()
	w.report.Add(err)
	return x
}
