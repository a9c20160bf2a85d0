package report

import (
	"html"

	"github.com/eca-solver/eca/internal/base/chart"
)

// A table keeps its first rows and counts the rest, so rows are added in order of interest.
type table struct {
	Title   string
	Columns []column
	Rows    [][]cell
	omitted int
	bytes   int // of the cells, as written
}

type column struct {
	Name    string
	Numeric bool
}

type cell struct {
	Text    string
	Numeric bool
}

const (
	maxTableRows  = 1000
	maxTableBytes = 250_000
	// maxOpenRows is the most that a table shows before the reader asks for it.
	maxOpenRows = 20
)

// newTable makes a table whose first few columns hold text, and the rest numbers.
func newTable(title string, textColumns int, names ...string) table {
	t := table{Title: title}
	for i, name := range names {
		t.Columns = append(t.Columns, column{Name: name, Numeric: i >= textColumns})
	}
	return t
}

func (t *table) add(texts ...string) {
	if len(t.Rows) == maxTableRows || t.bytes > maxTableBytes {
		t.omitted++
		return
	}
	row := make([]cell, len(texts))
	for i, text := range texts {
		row[i] = cell{chart.Clip(text, chart.MaxNameLength), t.Columns[i].Numeric}
		t.bytes += len(html.EscapeString(row[i].Text))
	}
	t.Rows = append(t.Rows, row)
}

// Open reports whether the table is short enough to be shown unfolded.
func (t table) Open() bool { return len(t.Rows) <= maxOpenRows }

// Size says how many rows are shown.
func (t table) Size() string {
	if t.omitted > 0 {
		return "first " + chart.Count(len(t.Rows)) + " of " + chart.Plural(len(t.Rows)+t.omitted, "row")
	}
	return chart.Plural(len(t.Rows), "row")
}
