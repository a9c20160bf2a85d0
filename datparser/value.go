package datparser

import (
	"encoding/binary"
	"math"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

type (
	// A Pos is a place in a file, with fields File, Line and Column. It prints as file:line:column.
	Pos = textfile.Pos
	// A Diagnostic is an error or a warning, with fields Pos and Msg. It implements error.
	Diagnostic = textfile.Diagnostic
)

// Kind is the type of a [Value]. The zero Value has kind 0.
type Kind uint8

// The kinds of value.
const (
	Int    Kind = iota + 1 // a whole number written without a point: 7, 007, 1e3
	Float                  // any other number
	Bool                   // true, True, TRUE, or the same of false
	String                 // a name or quoted text; also 101_CT_1, Inf and NaN
	Symbol                 // a bracket, comma or star; found only in [Statement.Values]
)

// A Value is one token of a file. It is a small reference into the text: pass it by value, and compare two by
// [Tuple.Key], not by ==.
type Value struct {
	source *source
	offset uint32
	size   uint16
	kind   Kind
	flags  flags
}

type flags uint8

const (
	quoted       flags = 1 << iota
	startsLine         // first on its line
	decimalComma       // a number such as 1,5
)

// A source is the text that values refer to.
type source struct {
	text string
	pos  func(offset int) Pos
}

// Kind returns the type of the value.
func (v Value) Kind() Kind { return v.kind }

// Pos returns the place of the value.
func (v Value) Pos() Pos {
	if v.source == nil {
		return Pos{}
	}
	return v.source.pos(int(v.offset))
}

// Text returns the value as it is written, without its quotes.
func (v Value) Text() string {
	text := v.raw()
	if v.flags&quoted == 0 {
		return text
	}
	quote, content := text[:1], text[1:len(text)-1]
	if strings.Contains(content, quote) {
		return strings.ReplaceAll(content, quote+quote, quote)
	}
	return content
}

// String is like [Value.Text], but gives equal numbers one spelling: 7 for 007, 7.0 and 7e0. It suits use as a name.
func (v Value) String() string {
	if v.kind == Int || v.kind == Float {
		return strconv.FormatFloat(v.number(), 'f', -1, 64)
	}
	return v.Text()
}

// Float returns the value of a number, which is finite. For any other kind the error is a [Diagnostic].
func (v Value) Float() (float64, error) {
	if v.kind != Int && v.kind != Float {
		return 0, v.expected("a number")
	}
	return v.number(), nil
}

// Int returns the value of a whole number that fits 32 bits; 2.0 is one. The error is a [Diagnostic].
func (v Value) Int() (int, error) {
	x, err := v.Float()
	switch {
	case err != nil || x != math.Trunc(x):
		return 0, v.expected("a whole number")
	case math.Abs(x) > math.MaxInt32:
		return 0, textfile.Errorf(v.Pos(), "the number %s is too large", v.shown())
	}
	return int(x), nil
}

// Bool returns the value of true or false, for which 1 and 0 may stand. The error is a [Diagnostic].
func (v Value) Bool() (bool, error) {
	if v.isNumeric() {
		if x := v.number(); x == 0 || x == 1 {
			return x == 1, nil
		}
	}
	return false, v.expected("true, false, 1 or 0")
}

func (v Value) expected(what string) error {
	if v.flags&quoted != 0 && classify(v.Text()) != String {
		return textfile.Errorf(v.Pos(), "expected %s, found the text %s; remove the quotes", what, v.shown())
	}
	return textfile.Errorf(v.Pos(), "expected %s, found %s", what, v.shown())
}

func (v Value) raw() string {
	if v.source == nil {
		return ""
	}
	return v.source.text[v.offset : v.offset+uint32(v.size)]
}

func (v Value) end() int { return int(v.offset) + int(v.size) }

// is reports whether v is the given keyword or symbol, unquoted.
func (v Value) is(text string) bool { return int(v.size) == len(text) && v.raw() == text }

func (v Value) isNumeric() bool { return v.kind == Int || v.kind == Float || v.kind == Bool }

// shown gives the value for a message.
func (v Value) shown() string {
	switch v.kind {
	case 0:
		return "the end of the file"
	case Int, Float, Bool:
		return textfile.Clip(v.Text())
	}
	return textfile.Quote(v.Text())
}

// number converts on demand, which halves the size of a Value. The scanner has checked the syntax and the range.
func (v Value) number() float64 {
	text := v.Text()
	if v.kind == Bool {
		if text[0] == 't' || text[0] == 'T' {
			return 1
		}
		return 0
	}
	if v.flags&decimalComma != 0 {
		text = strings.Replace(text, ",", ".", 1)
	}
	x, _ := strconv.ParseFloat(text, 64)
	if x == 0 {
		return 0 // not -0
	}
	return x
}

// classify gives the kind of unquoted text, or 0 for a number out of range.
func classify(text string) Kind {
	if text == "" || textfile.NumberLength(text) != len(text) {
		switch text {
		case "true", "True", "TRUE", "false", "False", "FALSE":
			return Bool
		}
		return String
	}
	const surelyFinite = 300 // digits
	kind, needsCheck := Int, len(text) > surelyFinite
	for i := range len(text) {
		switch text[i] {
		case '.':
			kind = Float
		case 'e', 'E':
			needsCheck = true
		}
	}
	if needsCheck {
		if x, err := strconv.ParseFloat(text, 64); err != nil {
			return 0
		} else if x != math.Trunc(x) {
			return Float
		}
	}
	return kind
}

// A Tuple is a member of a set, or a key. A plain member is a Tuple of one value, and the key of a scalar is empty.
type Tuple []Value

// String gives the values as they stand between brackets: Bus1,3.
func (t Tuple) String() string {
	parts := make([]string, len(t))
	for i, v := range t {
		parts[i] = v.String()
	}
	return strings.Join(parts, ",")
}

// Key returns an opaque string, for use in maps, that two tuples share exactly when Pyomo takes them as equal:
// 1, 1.0 and true are one key, and "1" is another.
func (t Tuple) Key() string { return string(t.appendKey(nil)) }

func (t Tuple) appendKey(key []byte) []byte {
	for _, v := range t {
		if v.isNumeric() {
			key = binary.LittleEndian.AppendUint64(append(key, 'n'), math.Float64bits(v.number()))
		} else {
			text := v.Text()
			key = append(binary.LittleEndian.AppendUint16(append(key, 's'), uint16(len(text))), text...)
		}
	}
	return key
}
