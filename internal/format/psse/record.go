package psse

import (
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A record is one line, cut into fields. Its methods report a bad field and carry on.
type record struct {
	line    textfile.Field
	fields  []span
	comment string
	report  *textfile.Report
}

// A span is a field's place in its line, without its quotes.
type span struct{ from, to int }

// split cuts a line at commas or blanks. Quotes protect both, and a slash outside them starts a comment.
func split(line textfile.Field, report *textfile.Report) (record, error) {
	const usualFields = 24
	r := record{line: line, report: report, fields: make([]span, 0, usualFields)}
	text, expected := line.Text, true // whether a field is due before the next comma
	for at := 0; at < len(text); {
		switch c := text[at]; c {
		case ' ', '\t':
			at++
		case ',':
			if expected {
				r.fields = append(r.fields, span{at, at})
			}
			at, expected = at+1, true
		case '/':
			r.comment = text[at:]
			return r, nil
		case '\'', '"':
			length := closingQuote(text[at+1:], c)
			if length < 0 {
				return r, textfile.Errorf(line.Slice(at, at).Pos, "this quote is never closed")
			}
			r.fields = append(r.fields, span{at + 1, at + 1 + length})
			at, expected = at+length+2, false
		default:
			end := at
			for end < len(text) && text[end] != ',' && text[end] != ' ' && text[end] != '\t' && text[end] != '/' {
				end++
			}
			r.fields = append(r.fields, span{at, end})
			at, expected = end, false
		}
	}
	return r, nil
}

// closingQuote returns where a quoted field ends, or -1. A name may hold apostrophes, plain or doubled, so that is at the
// first quote which a comma, a comment or the end of the line follows. Where blanks separate the fields, it is at the
// first one which a blank follows.
func closingQuote(text string, quote byte) int {
	const longestName = 100
	first, doubled, beforeBlank, since := strings.IndexByte(text, quote), -1, -1, 0
	for i := first; first >= 0 && i < min(len(text), first+longestName); i++ {
		if beforeBlank >= 0 && (text[i] == ',' || text[i] == '/') {
			break
		}
		if text[i] != quote {
			continue
		}
		if i > first && strings.HasSuffix(strings.TrimRight(text[:i], " \t"), ",") { // It opens the next field.
			break
		}
		switch rest := strings.TrimLeft(text[i+1:], " \t"); {
		case rest == "" || rest[0] == ',' || rest[0] == '/':
			if since%2 == 0 {
				return i
			}
			return beforeBlank
		case beforeBlank >= 0:
			since++
		case len(rest) == len(text[i+1:]):
		case (i-len(strings.TrimRight(text[:i], string(quote))))%2 == 0:
			beforeBlank = i
		default: // It is doubled, and ends the name only if no other does.
			doubled = i
		}
	}
	return max(first, doubled, beforeBlank)
}

func (r record) text(i int) string {
	if i >= len(r.fields) {
		return ""
	}
	return r.line.Text[r.fields[i].from:r.fields[i].to]
}

func (r record) field(i int) textfile.Field {
	if i >= len(r.fields) {
		return r.line.Slice(len(r.line.Text), len(r.line.Text))
	}
	return r.line.Slice(r.fields[i].from, r.fields[i].to).Trim()
}

// number returns the fallback for a field that is empty or missing.
func (r record) number(i int, fallback float64) float64 {
	text := strings.TrimSpace(r.text(i))
	if text == "" {
		return fallback
	}
	x, err := textfile.ParseNumber(text)
	if err != nil {
		r.report.Errorf(r.field(i).Pos, "%v", err)
		return fallback
	}
	return x
}

func (r record) whole(i, fallback int) int {
	if strings.TrimSpace(r.text(i)) == "" {
		return fallback
	}
	n, err := r.field(i).Int()
	if err != nil {
		r.report.Add(err)
		return fallback
	}
	return n
}

// code reads a field that picks one of a few cases, and is 1 by default.
func (r record) code(i int, what string, least, most int) int {
	n := r.whole(i, 1)
	if n < least || n > most {
		r.report.Errorf(r.field(i).Pos, "%s must be from %d to %d, not %d; is the revision on line 1 right?", what, least, most, n)
		return 1
	}
	return n
}

// units reads a transformer's code for its units, which some writers leave at 0.
func (r record) units(i int, name string) int {
	if r.whole(i, 1) == 0 {
		r.report.Warnf(r.field(i).Pos, "%s is 0, and is taken as its default of 1", name)
		return 1
	}
	return r.code(i, name, 1, 3)
}

func (r record) inService(i int) bool { return r.code(i, "a status", 0, 1) == 1 }

func (r record) rates(first int) [3]float64 {
	return [3]float64{r.number(first, 0), r.number(first+1, 0), r.number(first+2, 0)}
}

func (r record) item(id int, inService bool) Item {
	item := Item{Pos: r.field(0).Pos, ID: r.text(id), Name: r.name(), InService: inService}
	if item.ID == "" {
		item.ID = "1"
	}
	return item
}

func (r record) name() string {
	_, name, _ := strings.Cut(r.comment, "/*")
	return strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(name), "*/"))
}

// IDsMatch reports whether two ids are the same but for padding and quotes.
func IDsMatch(a, b string) bool { return strings.Trim(a, ` '"`) == strings.Trim(b, ` '"`) }
