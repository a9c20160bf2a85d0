package results

import (
	"bufio"
	"encoding/json"
	"math"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A jsonWriter streams JSON with its keys in order and each series on one line, which encoding/json cannot do.
type jsonWriter struct {
	*bufio.Writer
	depth int
	fresh bool // the innermost object or list has no member yet
}

// next starts the line of a member.
func (w *jsonWriter) next() {
	if !w.fresh {
		w.WriteByte(',')
	}
	w.newline()
}

func (w *jsonWriter) newline() {
	w.fresh = false
	w.WriteByte('\n')
	for range w.depth {
		w.WriteString("  ")
	}
}

func (w *jsonWriter) key(name string) *jsonWriter {
	w.next()
	w.text(name)
	w.WriteString(": ")
	return w
}

func (w *jsonWriter) object(members func()) { w.nest('{', '}', members) }
func (w *jsonWriter) list(members func())   { w.nest('[', ']', members) }

func (w *jsonWriter) nest(opening, closing byte, members func()) {
	w.WriteByte(opening)
	w.depth, w.fresh = w.depth+1, true
	members()
	if w.depth--; !w.fresh {
		w.newline()
	}
	w.fresh = false
	w.WriteByte(closing)
}

func (w *jsonWriter) text(s string) {
	quoted, _ := json.Marshal(s) // A string always marshals.
	w.Write(quoted)
}

// optionalText writes null for an empty string.
func (w *jsonWriter) optionalText(s string) {
	if s == "" {
		w.WriteString("null")
		return
	}
	w.text(s)
}

// number writes null for what JSON has no number for.
func (w *jsonWriter) number(x float64) {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		w.WriteString("null")
		return
	}
	w.WriteString(textfile.FormatNumber(x))
}

func (w *jsonWriter) series(values []float64, periods int) {
	w.WriteByte('[')
	for k := range periods {
		if k > 0 {
			w.WriteString(", ")
		}
		w.number(valueAt(values, k))
	}
	w.WriteByte(']')
}
