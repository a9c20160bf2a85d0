package textfile

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"
)

// A Pos is a place in a file. Lines and columns count from 1, columns in characters; 0 means unknown.
type Pos struct {
	File         string
	Line, Column int
}

// String gives file:line:column, leaving out what is unknown.
func (p Pos) String() string {
	s := p.File
	if p.Line > 0 {
		s += ":" + strconv.Itoa(p.Line)
		if p.Column > 0 {
			s += ":" + strconv.Itoa(p.Column)
		}
	}
	if p.File == "" {
		return strings.TrimPrefix(s, ":")
	}
	return s
}

// A Diagnostic is a fault in the user's data, placed where they would edit to fix it.
type Diagnostic struct {
	Pos Pos
	Msg string
}

// Errorf returns a [Diagnostic] as an error.
func Errorf(pos Pos, format string, args ...any) error {
	return Diagnostic{pos, fmt.Sprintf(format, args...)}
}

// Error gives "file:line:column: message", always on one line.
func (d Diagnostic) Error() string {
	if d.Pos == (Pos{}) {
		return escapeControls(d.Msg)
	}
	return escapeControls(d.Pos.String() + ": " + d.Msg)
}

// compareDiagnostics orders by place, with those about a whole file last: a missing name is often only the
// consequence of a misspelt one.
func compareDiagnostics(a, b Diagnostic) int {
	if unplaced := a.Pos.Line == 0; unplaced != (b.Pos.Line == 0) {
		if unplaced {
			return 1
		}
		return -1
	}
	return cmp.Or(cmp.Compare(a.Pos.File, b.Pos.File), cmp.Compare(a.Pos.Line, b.Pos.Line),
		cmp.Compare(a.Pos.Column, b.Pos.Column))
}

// escapeControls keeps users' text from breaking a message into lines or steering the terminal.
func escapeControls(s string) string {
	if !strings.ContainsFunc(s, unicode.IsControl) {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		if unicode.IsControl(r) {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// maxShown is how many characters of one piece of users' text a message repeats.
const maxShown = 60

// Clip shortens users' text for a message.
func Clip(s string) string {
	count := 0
	for i := range s {
		if count == maxShown {
			return s[:i] + "..."
		}
		count++
	}
	return s
}

// Quote shortens users' text for a message and puts it in quotes, with invisible characters spelt out.
func Quote(s string) string {
	return strings.ReplaceAll(strconv.Quote(Clip(s)), `\\`, `\`) // Windows paths stay legible.
}
