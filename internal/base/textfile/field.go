package textfile

import (
	"iter"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Field is a piece of a file with its place: a line, a word or a cell.
type Field struct {
	Text string
	Pos  Pos
}

// Lines yields every line, empty ones too, without its line end.
func (f *File) Lines() iter.Seq[Field] {
	return func(yield func(Field) bool) {
		number := 0
		for line := range strings.Lines(f.Text) {
			number++
			if !yield(Field{strings.TrimSuffix(line, "\n"), Pos{f.Name, number, 1}}) {
				return
			}
		}
	}
}

// Slice returns Text[from:to] with its place. The field must lie on one line.
func (f Field) Slice(from, to int) Field {
	f.Pos.Column += utf8.RuneCountInString(f.Text[:from])
	f.Text = f.Text[from:to]
	return f
}

// Trim drops the white space at both ends.
func (f Field) Trim() Field {
	from := len(f.Text) - len(strings.TrimLeftFunc(f.Text, unicode.IsSpace))
	return f.Slice(from, from+len(strings.TrimSpace(f.Text)))
}

// Before returns what precedes the first marker, such as that of a comment, or all of f if there is none.
func (f Field) Before(marker string) Field {
	f.Text, _, _ = strings.Cut(f.Text, marker)
	return f
}

// Fields splits at runs of white space.
func (f Field) Fields() []Field {
	var fields []Field
	for f = f.Trim(); f.Text != ""; {
		end := strings.IndexFunc(f.Text, unicode.IsSpace)
		if end < 0 {
			return append(fields, f)
		}
		fields = append(fields, f.Slice(0, end))
		f = f.Slice(end, len(f.Text)).Trim()
	}
	return fields
}

// Split splits at each separator, which must not be empty, and trims the pieces. Empty ones are kept.
func (f Field) Split(separator string) []Field {
	var fields []Field
	for {
		end := strings.Index(f.Text, separator)
		if end < 0 || separator == "" {
			return append(fields, f.Trim())
		}
		fields = append(fields, f.Slice(0, end).Trim())
		f = f.Slice(end+len(separator), len(f.Text))
	}
}

// Number reads the field with [ParseNumber]. The error is a [Diagnostic].
func (f Field) Number() (float64, error) { return f.number(false) }

// NumberComma reads the field with [ParseNumberComma]. The error is a [Diagnostic].
func (f Field) NumberComma() (float64, error) { return f.number(true) }

func (f Field) number(decimalComma bool) (float64, error) {
	x, err := parseNumber(f.Text, decimalComma)
	if err != nil {
		return 0, Diagnostic{f.Pos, err.Error()}
	}
	return x, nil
}

// Int reads a whole number that fits 32 bits; 2.0 is one. The error is a [Diagnostic].
func (f Field) Int() (int, error) {
	x, err := f.Number()
	switch {
	case err != nil || x != math.Trunc(x):
		return 0, Errorf(f.Pos, "expected a whole number, found %s", Quote(f.Text))
	case math.Abs(x) > math.MaxInt32:
		return 0, Errorf(f.Pos, "the number %s is too large", Clip(f.Text))
	}
	return int(x), nil
}
