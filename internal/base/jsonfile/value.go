package jsonfile

import (
	"encoding/json"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A Value is a place in a [Document], or stands for a key that is absent.
type Value struct {
	doc   *Document
	index int32
}

// A Kind is one of JSON's types.
type Kind int8

// The kinds of value.
const (
	Absent Kind = iota
	Null
	Boolean
	Number
	String
	List
	Map
)

// Kind returns the value's type.
func (v Value) Kind() Kind {
	if v.index == noNode {
		return Absent
	}
	switch v.Raw()[0] {
	case 'n':
		return Null
	case 't', 'f':
		return Boolean
	case '"':
		return String
	case '[':
		return List
	case '{':
		return Map
	}
	return Number
}

// Given reports whether the value is neither absent nor null.
func (v Value) Given() bool { return v.Kind() > Null }

// Raw returns the value as it is written.
func (v Value) Raw() string {
	if v.index == noNode {
		return ""
	}
	n := &v.doc.nodes[v.index]
	return v.doc.file.Text[n.start:n.end]
}

// Errorf records an error at the value, after the keys that lead to it. It does nothing for an absent value, whose
// absence is the error.
func (v Value) Errorf(format string, args ...any) {
	if v.index != noNode {
		v.doc.Errorf(v.Pos(), "%s"+format, append([]any{v.path()}, args...)...)
	}
}

// Warnf is like [Value.Errorf] for a warning.
func (v Value) Warnf(format string, args ...any) {
	if v.index != noNode {
		v.doc.Warnf(v.Pos(), "%s"+format, append([]any{v.path()}, args...)...)
	}
}

// Pos returns the place of a value that is not absent.
func (v Value) Pos() textfile.Pos { return v.doc.file.Pos(int(v.doc.nodes[v.index].start)) }

// path returns the keys that lead to the value, as in "Generators > g1 > Bus: ".
func (v Value) path() string {
	var keys []string
	for at := v.index; at > 0; at = v.doc.nodes[at].parent {
		if (Value{v.doc, v.doc.nodes[at].parent}).Kind() == Map {
			keys = append(keys, textfile.Clip(Value{v.doc, at - 1}.unquote()))
		}
	}
	if len(keys) == 0 {
		return ""
	}
	slices.Reverse(keys)
	return strings.Join(keys, " > ") + ": "
}

// Expected records that the value is not what the format asks for.
func (v Value) Expected(what string) {
	found := textfile.Clip(v.Raw())
	switch v.Kind() {
	case List:
		found = "a list"
	case Map:
		found = "an object"
	case String:
		found = "the text " + found
	}
	v.Errorf("expected %s, found %s", what, found)
}

// Text returns a string.
func (v Value) Text() string {
	if v.Kind() != String {
		v.Expected("text in double quotes")
		return ""
	}
	return strings.Clone(v.unquote()) // A name must not keep the whole file in memory.
}

func (v Value) unquote() string {
	raw := v.Raw()
	if strings.IndexByte(raw, '\\') < 0 {
		return raw[1 : len(raw)-1]
	}
	var text string
	_ = json.Unmarshal([]byte(raw), &text) // The parser has checked the escapes.
	return text
}

// Bool returns true or false, which may be written as 1 or 0.
func (v Value) Bool() bool {
	if v.Kind() == Boolean {
		return v.Raw() == "true"
	}
	x, err := strconv.ParseFloat(v.Raw(), 64)
	if err != nil || x != 0 && x != 1 {
		v.Expected("true, false, 1 or 0")
	}
	return x == 1
}

// Float returns a finite number.
func (v Value) Float() float64 {
	if v.Kind() != Number {
		v.Expected("a number")
		return 0
	}
	x, err := strconv.ParseFloat(v.Raw(), 64)
	if err != nil {
		v.Errorf("the number %s is too large", textfile.Clip(v.Raw()))
		return 0
	}
	return x
}

// NonNegative returns a number that is 0 or more.
func (v Value) NonNegative() float64 {
	x := v.Float()
	if x < 0 {
		v.Expected("0 or more")
		return 0
	}
	return x
}

// Int returns a whole number within the given bounds.
func (v Value) Int(least, most int) int {
	x := v.Float()
	if v.Kind() == Number && (x != math.Trunc(x) || x < float64(least) || x > float64(most)) {
		v.Expected("a whole number from " + strconv.Itoa(least) + " to " + strconv.Itoa(most))
		return least
	}
	return max(least, int(x))
}

// Or returns the value as read by the getter, or fallback if it is absent or null.
func Or[T any](v Value, get func(Value) T, fallback T) T {
	if !v.Given() {
		return fallback
	}
	return get(v)
}

// ListOf returns the items of a list, each as read by the getter.
func ListOf[T any](v Value, get func(Value) T) []T {
	items := make([]T, 0, v.Len())
	for _, item := range v.Items() {
		items = append(items, get(item))
	}
	return items
}

// Len returns the number of items of a list or members of an object, and 0 for other values.
func (v Value) Len() int {
	n := 0
	for range v.children() {
		n++
	}
	if v.Kind() == Map {
		return n / 2
	}
	return n
}

// Items runs through a list. It stops early once the document has more errors than are shown.
func (v Value) Items() iter.Seq2[int, Value] {
	return func(yield func(int, Value) bool) {
		if v.Kind() != List {
			v.Expected("a list in [ ]")
			return
		}
		i := 0
		for item := range v.children() {
			if v.doc.Full() || !yield(i, item) {
				return
			}
			i++
		}
	}
}

func (v Value) children() iter.Seq[Value] {
	return func(yield func(Value) bool) {
		if v.index == noNode {
			return
		}
		nodes := v.doc.nodes
		for at := v.index + 1; at < nodes[v.index].next && yield(Value{v.doc, at}); {
			at = nodes[at].next
		}
	}
}
