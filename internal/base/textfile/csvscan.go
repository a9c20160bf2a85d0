package textfile

import (
	"strings"
)

// A csvScanner cuts text into rows. It exists because encoding/csv takes no blanks after a closing quote and counts
// columns in bytes.
type csvScanner struct {
	file      *File
	at        int
	delimiter byte
	cells     int
}

// rows returns up to limit rows that are not empty; with an error, those before it.
func (s *csvScanner) rows(limit int) ([][]Field, error) {
	var rows [][]Field
	for s.at < len(s.file.Text) && len(rows) < limit {
		row, err := s.row()
		if err != nil {
			return rows, err
		}
		if filledWidth(row) > 0 {
			rows = append(rows, row)
		}
	}
	return rows, nil
}

func (s *csvScanner) row() ([]Field, error) {
	var row []Field
	for {
		cell, err := s.cell()
		if err != nil {
			return nil, err
		}
		if s.cells++; s.cells > MaxTableCells || len(row) == MaxTableColumns {
			return nil, Errorf(cell.Pos, "the table is larger than the limit of %d columns or %d cells",
				MaxTableColumns, MaxTableCells)
		}
		row = append(row, cell)
		s.at++
		if s.at > len(s.file.Text) || s.file.Text[s.at-1] == '\n' {
			return row, nil
		}
	}
}

// cell reads up to the next delimiter or line end.
func (s *csvScanner) cell() (Field, error) {
	text := s.file.Text
	s.skipBlanks()
	start, pos := s.at, s.file.Pos(s.at)
	if !strings.HasPrefix(text[start:], `"`) {
		for !s.atCellEnd() {
			s.at++
		}
		return Field{strings.TrimSpace(text[start:s.at]), pos}, nil
	}
	for strings.HasPrefix(text[s.at:], `"`) { // A doubled quote reopens the string.
		length := strings.IndexByte(text[s.at+1:], '"')
		if length < 0 {
			return Field{}, Errorf(pos, "this quote is never closed")
		}
		s.at += length + 2
	}
	content := strings.ReplaceAll(text[start+1:s.at-1], `""`, `"`)
	if s.skipBlanks(); !s.atCellEnd() {
		return Field{}, Errorf(s.file.Pos(s.at), `text follows a closing quote; write a quote inside a quoted cell as ""`)
	}
	return Field{strings.TrimSpace(content), pos}, nil
}

func (s *csvScanner) atCellEnd() bool {
	return s.at == len(s.file.Text) || s.file.Text[s.at] == s.delimiter || s.file.Text[s.at] == '\n'
}

func (s *csvScanner) skipBlanks() {
	for !s.atCellEnd() && (s.file.Text[s.at] == ' ' || s.file.Text[s.at] == '\t') {
		s.at++
	}
}

// filledWidth is the number of cells up to the last that is not empty.
func filledWidth(row []Field) int {
	n := len(row)
	for n > 0 && row[n-1].Text == "" {
		n--
	}
	return n
}
