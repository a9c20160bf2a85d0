package rtsgmlc

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// resolve joins a path to a folder. A part that is not there as written is matched without regard to case, as the
// published pointers need.
func resolve(folder, relative string) string {
	if filepath.IsAbs(relative) {
		return relative
	}
	for part := range strings.FieldsFuncSeq(relative, func(r rune) bool { return r == '/' || r == '\\' }) {
		if _, err := os.Stat(filepath.Join(folder, part)); err != nil {
			entries, _ := os.ReadDir(folder) // Reading the file will report the failure.
			for _, entry := range entries {
				if strings.EqualFold(entry.Name(), part) {
					part = entry.Name()
				}
			}
		}
		folder = filepath.Join(folder, part)
	}
	return folder
}

// A table's columns are found by name, and others are ignored.
type table struct {
	*textfile.Table
	*reader
	file *textfile.File
}

// open returns nil if the table cannot be read. That is an error unless it is optional and missing.
func (r *reader) open(path string, optional bool, columns ...string) *table {
	file, err := textfile.Read(path)
	if optional && errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	var cells *textfile.Table
	if err == nil {
		cells, err = file.CSV(columns...)
	}
	if r.Add(err); err != nil {
		return nil
	}
	r.AddWarnings(file.Warnings...)
	r.AddWarnings(cells.Warnings...)
	r.sources = append(r.sources, rm.Source{Path: file.Name, SHA256: file.SHA256})
	return &table{cells, r, file}
}

// eachRow does nothing for a nil table.
func (t *table) eachRow(visit func(row)) {
	for i := 0; t != nil && i < len(t.Rows) && !t.Full(); i++ {
		visit(row{t, t.Rows[i]})
	}
}

type row struct {
	*table
	cells []textfile.Field
}

// cell is empty for a column that the table lacks.
func (r row) cell(column string) textfile.Field {
	if i := r.Column(column); i >= 0 {
		return r.cells[i]
	}
	return textfile.Field{Pos: r.cells[0].Pos}
}

func missing(cell textfile.Field) bool {
	return cell.Text == "" || strings.EqualFold(cell.Text, "NA") || strings.EqualFold(cell.Text, "NaN")
}

// optional returns NaN for a missing value.
func (r row) optional(column string) float64 {
	if missing(r.cell(column)) {
		return math.NaN()
	}
	return r.number(column)
}

func (r row) orZero(column string) float64 {
	if missing(r.cell(column)) {
		return 0
	}
	return r.number(column)
}

func (r row) number(column string) float64 {
	if cell := r.cell(column); missing(cell) {
		r.Errorf(cell.Pos, "this row needs a number under %s", textfile.Quote(column))
		return 0
	}
	return r.value(r.cell(column))
}

func (t *table) value(cell textfile.Field) float64 {
	const largest = 1e9
	x, err := t.Number(cell)
	if t.Add(err); math.Abs(x) > largest {
		t.Errorf(cell.Pos, "expected a number of at most 1e9 in size, found %s", textfile.Quote(cell.Text))
		return 0
	}
	return x
}

func (r row) amount(column string) float64 { return r.notNegative(column, r.number(column)) }

func (r row) notNegative(column string, x float64) float64 {
	if x < 0 {
		r.Errorf(r.cell(column).Pos, "%s: expected 0 or more, found %g", column, x)
		return 0
	}
	return x
}

// name reads a cell that no earlier row has.
func (r row) name(column string, seen map[string]bool) string {
	cell := r.cell(column)
	switch {
	case cell.Text == "":
		r.Errorf(cell.Pos, "this row needs a name under %s", textfile.Quote(column))
	case seen[cell.Text]:
		r.Errorf(cell.Pos, "%s %s is there twice; rename or remove one", column, textfile.Quote(cell.Text))
	}
	seen[cell.Text] = true
	return cell.Text
}

// key makes 1 and 1.0 the same identifier.
func key(text string) string {
	if x, err := textfile.ParseNumber(text); err == nil {
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return text
}
