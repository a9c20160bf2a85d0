package textfile

import (
	"math"
	"strings"
)

// RaggedCSV reads the file as a table whose columns are known by position. It has no Header, and its rows may differ in
// width. The delimiter is whichever of comma, semicolon and tab is on the most lines; commas lose ties, as they may be
// decimal marks.
func (f *File) RaggedCSV() (*Table, error) {
	scanner, most := csvScanner{file: f, delimiter: ','}, 0
	for _, delimiter := range []byte(";\t,") {
		lines := 0
		for line := range strings.Lines(f.Text) {
			// A tab beside a comma only pads it.
			padding := delimiter == '\t' && (strings.Contains(line, ",\t") || strings.Contains(line, "\t,"))
			if !padding && strings.Count(line, string(delimiter)) > 1 {
				lines++
			}
		}
		if lines > most {
			scanner.delimiter, most = delimiter, lines
		}
	}
	rows, err := scanner.rows(math.MaxInt)
	if err != nil {
		return nil, err
	}
	t := &Table{Rows: rows}
	t.findDecimalMarks(scanner.delimiter)
	return t, nil
}
