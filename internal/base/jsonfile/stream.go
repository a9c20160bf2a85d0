package jsonfile

import (
	"bufio"
	"encoding/json"
	"io"
	"math"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// A Stream writes JSON with its keys in order and each series on one line, which encoding/json cannot do.
type Stream struct {
	*bufio.Writer
	depth  int
	inline bool
	fresh  bool // the innermost object or list has no member yet
}

// Next starts the line of a member.
func (w *Stream) Next() {
	if !w.fresh {
		w.WriteByte(',')
		if w.inline {
			w.WriteByte(' ')
		}
	}
	w.newline()
}

func (w *Stream) newline() {
	if w.fresh = false; w.inline {
		return
	}
	w.WriteByte('\n')
	for range w.depth {
		w.WriteString("  ")
	}
}

// Key starts a member of an object.
func (w *Stream) Key(name string) *Stream {
	w.Next()
	w.Text(name)
	w.WriteString(": ")
	return w
}

// Object writes an object, one member to a line.
func (w *Stream) Object(members func()) { w.nest('{', '}', members) }

// List writes a list. Each member starts with [Stream.Next].
func (w *Stream) List(members func()) { w.nest('[', ']', members) }

func (w *Stream) nest(opening, closing byte, members func()) {
	w.WriteByte(opening)
	w.depth, w.fresh = w.depth+1, true
	members()
	if w.depth--; !w.fresh {
		w.newline()
	}
	w.fresh = false
	w.WriteByte(closing)
}

// Text writes a string.
func (w *Stream) Text(s string) {
	quoted, _ := json.Marshal(s) // A string always marshals.
	w.Write(quoted)
}

// OptionalText writes null for an empty string.
func (w *Stream) OptionalText(s string) {
	if s == "" {
		w.WriteString("null")
		return
	}
	w.Text(s)
}

// Number writes null for what JSON has no number for.
func (w *Stream) Number(x float64) {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		w.WriteString("null")
		return
	}
	w.WriteString(textfile.FormatNumber(x))
}

// Inline keeps what write writes on one line.
func (w *Stream) Inline(write func()) {
	outer := w.inline
	w.inline = true
	write()
	w.inline = outer
}

// Series writes a list of n numbers on one line.
func (w *Stream) Series(n int, value func(i int) float64) {
	w.Inline(func() {
		w.List(func() {
			for i := range n {
				w.Next()
				w.Number(value(i))
			}
		})
	})
}

// Versions writes the members that name the build.
func (w *Stream) Versions(v build.Versions) {
	for i, name := range build.Names() {
		w.Key(name).Text(v.Values()[i])
	}
}

// Texts writes a list of strings.
func Texts[T ~string](w *Stream, texts []T) {
	w.List(func() {
		for _, text := range texts {
			w.Next()
			w.Text(string(text))
		}
	})
}

// WriteObject writes a document that is one object.
func WriteObject(out io.Writer, members func(*Stream)) error {
	w := &Stream{Writer: bufio.NewWriter(out)}
	w.Object(func() { members(w) })
	w.WriteByte('\n')
	return w.Flush()
}
