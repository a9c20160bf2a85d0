package textfile

import (
	"strings"
)

// groupedNumber matches the numbers with thousands separators that can be read in only one way.
var groupedNumber = Pattern(`^[+-]?[1-9]\d{0,2}(?:` +
	`(?:[ '’\x{a0}\x{202f}]\d{3})+(?:[.,]\d+)?|` +
	`(?:,\d{3})+\.\d+|(?:\.\d{3})+,\d+|(?:,\d{3}){2,}|(?:\.\d{3}){2,})$`)

// ungrouped takes the thousands separators out of a number such as 1,050.25 or 1 050, where the table allows them.
func (t *Table) ungrouped(text string) string {
	if !t.sparse || len(text) < len("1 000") || isNumber(text) || !groupedNumber().MatchString(text) {
		return text
	}
	mark := strings.LastIndexAny(text, ".,")
	if mark < 0 || strings.Count(text, text[mark:mark+1]) > 1 {
		mark = len(text)
	}
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune("+-0123456789", r) {
			return r
		}
		return -1
	}, text[:mark]) + text[mark:]
}

// isColumnOfNumbers reports whether the file is a heading above numbers, whose commas can then only mark decimals.
func (f *File) isColumnOfNumbers() bool {
	heading, body, _ := strings.Cut(f.Text, "\n")
	for line := range strings.Lines(body) {
		if line = strings.TrimSpace(line); line != "" && !isNumber(plainNumber(line, true)) {
			return false
		}
	}
	return strings.Contains(body, ",") && !strings.ContainsAny(heading, ",;\t")
}
