package textfile

import (
	"math"
	"slices"
	"strings"
)

// A Table is a user's CSV file, cut into cells. Cells are unquoted and trimmed.
type Table struct {
	Header   []Field
	Rows     [][]Field    // each as wide as Header; empty rows are left out
	Warnings []Diagnostic // what was skipped; the warnings of the File are not repeated
	Units    []Field      // the row below the header, if it names units

	// Which decimal marks the numbers of the table are known to use.
	decimalComma, decimalPoint bool
	sparse                     bool
}

// CSV reads the file as a table with a header row, its columns separated by commas, semicolons or tabs.
//
// Name the columns that the table must have, if any are known: the header is then the first row that has them all, in
// any order and case. Otherwise it is the first row that is not a title, which is a row with only its first cell
// filled, or one that starts with #. A row of units, and lines of text below the table, are skipped with a
// warning. Empty columns without a heading are left out.
func (f *File) CSV(columns ...string) (*Table, error) { return f.csv(columns, false) }

// SparseCSV is like [File.CSV] for a table in which a row may have only its first cell filled. Lines below it must
// therefore start with # to be skipped. Its numbers may have thousands separators, where those are beyond doubt.
func (f *File) SparseCSV(columns ...string) (*Table, error) { return f.csv(columns, true) }

func (f *File) csv(columns []string, sparse bool) (*Table, error) {
	scanner, err := f.csvScanner(columns)
	if sparse && f.isColumnOfNumbers() {
		scanner, err = csvScanner{file: f, delimiter: ';'}, nil
	}
	if err != nil {
		return nil, err
	}
	rows, err := scanner.rows(math.MaxInt)
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, Errorf(Pos{File: f.Name}, "the file is empty; expected a table with a header row")
	}
	dropEmptyColumns(rows)
	at, err := findHeader(rows, columns)
	if err != nil {
		return nil, err
	}
	dropEmptyColumns(rows[at:]) // A title may have stood in one.
	t := &Table{Header: rows[at][:filledWidth(rows[at])], Rows: rows[at+1:], sparse: sparse}
	var report Report
	t.checkHeader(&report)
	t.dropUnits(&report)
	t.dropFooter(&report)
	t.checkWidths(&report)
	if report.Failed() {
		return nil, report.Err()
	}
	t.Warnings = report.Warnings()
	t.findDecimalMarks(scanner.delimiter)
	return t, nil
}

// Column returns the index of the first of names that heads a column, in any case, or -1.
func (t *Table) Column(names ...string) int {
	for _, name := range names {
		if at := indexOf(t.Header, name); at >= 0 {
			return at
		}
	}
	return -1
}

func indexOf(row []Field, name string) int {
	if at := slices.IndexFunc(row, func(cell Field) bool { return cell.Text == name }); at >= 0 {
		return at
	}
	return slices.IndexFunc(row, func(cell Field) bool { return strings.EqualFold(cell.Text, name) })
}

// findHeadings returns the first row that has all of columns, or -1.
func findHeadings(rows [][]Field, columns []string) int {
	if len(columns) == 0 {
		return -1
	}
	return slices.IndexFunc(rows, func(row []Field) bool {
		return !slices.ContainsFunc(columns, func(name string) bool { return indexOf(row, name) < 0 })
	})
}

func findHeader(rows [][]Field, columns []string) (int, error) {
	if at := findHeadings(rows, columns); at >= 0 {
		return at, nil
	}
	at := slices.IndexFunc(rows, func(row []Field) bool {
		return filledWidth(row) > 1 && !strings.HasPrefix(row[0].Text, "#")
	})
	if at < 0 {
		at = singleColumnHeader(rows)
	}
	header := rows[at][:filledWidth(rows[at])]
	var report Report
	for _, name := range columns {
		if indexOf(header, name) < 0 {
			reportMissingColumn(&report, header, name)
		}
	}
	if !report.Failed() && !slices.ContainsFunc(header, func(cell Field) bool { return !isNumeric(cell) }) {
		report.Errorf(header[0].Pos, "expected a header row that names each column, found only numbers")
	}
	return at, report.Err()
}

// singleColumnHeader tells titles from the header by their having several words, and numbers below the header.
func singleColumnHeader(rows [][]Field) int {
	at := slices.IndexFunc(rows, func(row []Field) bool { return isNumeric(row[0]) }) - 1
	if at > 0 && IsRowOfUnits(rows[at], rows[at+1]) && !strings.ContainsAny(rows[at-1][0].Text, " #") {
		at--
	}
	if at < 0 || slices.ContainsFunc(rows[:at], func(row []Field) bool { return !strings.ContainsAny(row[0].Text, " #") }) {
		return 0
	}
	return at
}

func reportMissingColumn(report *Report, header []Field, name string) {
	for _, cell := range header {
		if Closest(cell.Text, []string{name}) != "" {
			report.Errorf(cell.Pos, "unknown column %s; did you mean %s?", Quote(cell.Text), name)
			return
		}
	}
	report.Errorf(header[0].Pos, "the header row has no column %s", Quote(name))
}

func isNumeric(cell Field) bool { return isNumber(plainNumber(cell.Text, true)) }

func (t *Table) checkHeader(report *Report) {
	seen := map[string]int{}
	for i, cell := range t.Header {
		if first, ok := seen[cell.Text]; ok && cell.Text != "" {
			report.Errorf(cell.Pos, "columns %d and %d are both named %s", first+1, i+1, Quote(cell.Text))
		}
		seen[cell.Text] = i
	}
}

// dropFooter skips notes under the table. A lone cell that could be the start of a row, cut short, is kept for
// checkWidths to refuse: a note has several words or starts with a sign such as #.
func (t *Table) dropFooter(report *Report) {
	for len(t.Rows) > 0 && len(t.Header) > 1 {
		row := t.Rows[len(t.Rows)-1]
		text := row[0].Text
		if t.sparse && !strings.HasPrefix(text, "#") || filledWidth(row) > 1 || isNumeric(row[0]) || startsWithWord(text) && !t.isProse(row) {
			return
		}
		report.Warnf(row[0].Pos, "skipped %s below the table", Quote(text))
		t.Rows = t.Rows[:len(t.Rows)-1]
	}
}

// isProse reports whether the first cell of row is unlike that of the first row: words under numbers, or more words.
func (t *Table) isProse(row []Field) bool {
	text, model := row[0].Text, t.Rows[0][0].Text
	if model != "" && isDigit(model[0]) && !isDigit(text[0]) {
		return true
	}
	return strings.Count(text, " ") > strings.Count(model, " ")
}

func (t *Table) checkWidths(report *Report) {
	width := len(t.Header)
	for i, row := range t.Rows {
		switch {
		case filledWidth(row) > width:
			report.Errorf(row[width].Pos, "this row has %d cells, but the header (line %d) has %d; "+
				"quote a cell that holds the separator", filledWidth(row), t.Header[0].Pos.Line, width)
		case len(row) < width:
			report.Errorf(row[len(row)-1].Pos, "this row has %s, but the header (line %d) has %d",
				Count(len(row), "cell"), t.Header[0].Pos.Line, width)
		default:
			t.Rows[i] = row[:width]
		}
	}
}
