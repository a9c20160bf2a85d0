package textfile

import (
	"slices"
	"strings"
)

// sampleRows is how many rows decide the delimiter.
const sampleRows = 50

// csvScanner returns a scanner with the file's delimiter: the one that Excel's "sep=" line names, or else the one that
// fits best.
func (f *File) csvScanner(columns []string) (csvScanner, error) {
	first, _, _ := strings.Cut(f.Text, "\n")
	if named, ok := strings.CutPrefix(strings.Trim(first, `"`), "sep="); ok && len(named) == 1 {
		return csvScanner{file: f, at: len(first), delimiter: named[0]}, nil
	}
	best, bestFit, tied := byte(','), 0, byte(0)
	for _, delimiter := range []byte(";\t,") {
		trial := csvScanner{file: f, delimiter: delimiter}
		rows, _ := trial.rows(sampleRows) // A fault of the right delimiter is reported when the whole file is read.
		switch fit := delimiterFit(rows, columns); {
		case fit > bestFit:
			best, bestFit, tied = delimiter, fit, 0
		case fit == bestFit && fit > 0 && (delimiter != ',' || !f.hasDecimalCommas(best)):
			tied = delimiter
		}
	}
	if tied != 0 {
		return csvScanner{}, Errorf(Pos{f.Name, 1, 1},
			"cannot tell whether %q or %q separates the columns; add a first line such as sep=%c", best, tied, best)
	}
	return csvScanner{file: f, delimiter: best}, nil
}

// delimiterFit is the most rows that have one width above 1. A row with the expected headings outweighs any number.
func delimiterFit(rows [][]Field, columns []string) int {
	rowsOfWidth := map[int]int{}
	fit := 0
	for _, row := range rows {
		if len(row) > 1 {
			rowsOfWidth[len(row)]++
			fit = max(fit, rowsOfWidth[len(row)])
		}
	}
	if at := findHeadings(rows, columns); at >= 0 && len(rows[at]) > 1 {
		fit += sampleRows
	}
	return fit
}

// hasDecimalCommas reports whether, cut at another delimiter, the file has cells such as 1,5.
func (f *File) hasDecimalCommas(delimiter byte) bool {
	trial := csvScanner{file: f, delimiter: delimiter}
	rows, _ := trial.rows(sampleRows)
	return slices.ContainsFunc(slices.Concat(rows...), func(cell Field) bool { return decimalMark(cell.Text) == ',' })
}
