package native

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A value is what a field holds. It is nil if the field is left out, and never changes once it is in a case.
type value struct {
	numbers   []float64 // flags are 1 or 0, and orders are those or NaN
	texts     []string
	isSeries  bool
	isDefault bool
	key       string
	pos       textfile.Pos
}

func numberValue(x float64) *value { return &value{numbers: []float64{x}} }

func flagValue(on bool) *value {
	if on {
		return numberValue(1)
	}
	return numberValue(0)
}

// textValue leaves empty text out.
func textValue(text string) *value {
	if text == "" {
		return nil
	}
	return &value{texts: []string{text}}
}

// seriesValue is one number if all are the same.
func seriesValue(numbers []float64) *value {
	switch {
	case len(numbers) == 0:
		return nil
	case slices.ContainsFunc(numbers, func(x float64) bool { return !same(x, numbers[0]) }):
		return &value{numbers: numbers, isSeries: true}
	}
	return numberValue(numbers[0])
}

func same(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }

// given reports whether the user stated the value.
func (v *value) given() bool { return v != nil && !v.isDefault }

func (v *value) at(t int) float64 { return v.or(t, 0) }

func (v *value) or(t int, fallback float64) float64 {
	if v == nil {
		return fallback
	}
	return v.numbers[min(t, len(v.numbers)-1)]
}

func (v *value) text() string {
	if v == nil {
		return ""
	}
	return v.texts[0]
}

func (v *value) equal(other *value) bool {
	if v == nil || other == nil {
		return v == other
	}
	return slices.Equal(v.texts, other.texts) && slices.EqualFunc(v.numbers, other.numbers, same)
}

// longest returns the most periods that any of the values has, and at least 1.
func longest(values ...*value) int {
	n := 1
	for _, v := range values {
		if v != nil {
			n = max(n, len(v.numbers))
		}
	}
	return n
}

// A kind is what a field's values may be.
type kind string

const (
	aNumber   kind = "number"
	anAmount  kind = "amount" // not negative
	aPositive kind = "positive"
	aShare    kind = "share"
	aCount    kind = "count"
	aLimit    kind = "limit"   // an amount, or infinite
	aCeiling  kind = "ceiling" // a number, or infinite
	aFloor    kind = "floor"
	aFlag     kind = "flag"
	anOrder   kind = "order"
	aText     kind = "text"
)

const (
	// largest is the size from which the solver refuses a number.
	largest = 1e15
	// mostPeriods is over 90 years of 5-minute periods.
	mostPeriods = 10_000_000
)

// open returns the value that means no limit, or that a unit is free, if the kind has one.
func (k kind) open() (x float64, ok bool) {
	switch k {
	case aLimit, aCeiling:
		return math.Inf(1), true
	case aFloor:
		return math.Inf(-1), true
	case anOrder:
		return math.NaN(), true
	}
	return 0, false
}

func (k kind) holds(x float64) bool {
	switch k {
	case anAmount:
		return 0 <= x && x < largest
	case aPositive:
		return 1/largest < x && x < largest
	case aShare:
		return 0 <= x && x <= 1
	case aCount:
		return 1 <= x && x <= mostPeriods && x == math.Trunc(x)
	case aLimit:
		return 0 <= x
	case aCeiling:
		return x > -largest
	case aFloor:
		return x < largest
	case aFlag, anOrder:
		return x == 0 || x == 1
	}
	return math.Abs(x) < largest
}

func (k kind) wording() string {
	return map[kind]string{
		aNumber: "a number", anAmount: "a number from 0 up", aPositive: "a number above 0", aShare: "a share from 0 to 1",
		aCount: "a whole number from 1 to " + strconv.Itoa(mostPeriods), aLimit: "a number from 0 up, or inf", aCeiling: "a number or inf",
		aFloor: "a number or -inf", aFlag: "true, false, 1 or 0", anOrder: "on, off, free, 1 or 0", aText: "text",
	}[k]
}

// The words for flags, with those that spreadsheets save in other languages.
const (
	trueWords  = " true yes on wahr vrai verdadero verdadeiro vero waar sant sand sann tosi prawda pravda igaz doğru истина "
	falseWords = " false no off falsch faux falso onwaar falskt falsk usann epätosi fałsz nepravda hamis yanlış ложь "
)

// A numberReader reads a number with the decimal mark of its file.
type numberReader func(textfile.Field) (float64, error)

// number reads one entry. Its error has no place.
func (k kind) number(cell textfile.Field, read numberReader) (float64, error) {
	x, err := read(cell)
	if err != nil {
		word := strings.ToLower(cell.Text)
		open, mayBeOpen := k.open()
		digits, isPercent := strings.CutSuffix(word, "%")
		isSwitch := k == aFlag || k == anOrder
		switch {
		case k == anOrder && (word == "" || word == "free"),
			mayBeOpen && !isSwitch && (word == "none" || word == "∞" || strings.TrimSuffix(word, "inity") == formatNumber(open)):
			return open, nil
		case isSwitch && strings.Contains(trueWords, " "+word+" "):
			return 1, nil
		case isSwitch && strings.Contains(falseWords, " "+word+" "):
			return 0, nil
		case isPercent:
			x, err = read(textfile.Field{Text: strings.TrimSpace(digits)})
			x /= 100
		}
	}
	switch d, _ := errors.AsType[textfile.Diagnostic](err); {
	case err != nil && !strings.HasPrefix(d.Msg, "expected"):
		return 0, errors.New(d.Msg)
	case cell.Text == "":
		return 0, fmt.Errorf("expected %s, found an empty cell", k.wording())
	case err != nil:
		return 0, fmt.Errorf("expected %s, found %s", k.wording(), textfile.Quote(cell.Text))
	case !k.holds(x) && math.Abs(x) >= largest:
		return 0, fmt.Errorf("%s is too large; keep numbers below 1e15", textfile.Clip(cell.Text))
	case !k.holds(x):
		return 0, fmt.Errorf("expected %s, found %s", k.wording(), textfile.Clip(cell.Text))
	}
	return x, nil
}

// append adds one entry to a value that is being read.
func (f *field) append(v *value, cell textfile.Field, read numberReader) error {
	if f.kind != aText {
		x, err := f.kind.number(cell, read)
		v.numbers = append(v.numbers, x)
		return err
	}
	text := strings.Clone(cell.Text) // A name must not keep the whole file in memory.
	if len(f.choices) > 0 {
		at := slices.IndexFunc(f.choices, func(choice string) bool { return plainKey(choice) == plainKey(text) })
		if at < 0 {
			return fmt.Errorf("expected one of %s, found %s", strings.Join(f.choices, ", "), textfile.Quote(text))
		}
		text = f.choices[at]
	}
	v.texts = append(v.texts, text)
	return nil
}

// listSeparator stands between the entries of a list in a cell. Commas and semicolons have other uses there.
const listSeparator = "|"

// parse reads a cell of a table. Its error has no place.
func (f *field) parse(cell textfile.Field, read numberReader) (*value, error) {
	v := &value{key: f.key, pos: cell.Pos}
	if f.form != several {
		return v, f.append(v, cell, read)
	}
	const placeholder = "\x00" // which no file holds
	for entry := range strings.SplitSeq(strings.ReplaceAll(cell.Text, `\`+listSeparator, placeholder), listSeparator) {
		if cell.Text = strings.ReplaceAll(strings.TrimSpace(entry), placeholder, listSeparator); cell.Text == "" {
			continue
		}
		if err := f.append(v, cell, read); err != nil {
			return nil, err
		}
	}
	return v, nil
}

// format writes a cell that [field.parse] reads back exactly.
func (f *field) format(v *value) string {
	if v == nil {
		return ""
	}
	entries := slices.Clone(v.texts)
	for _, x := range v.numbers {
		entries = append(entries, f.kind.format(x))
	}
	if f.form != several {
		return entries[0]
	}
	if len(entries) == 0 {
		return listSeparator
	}
	for i := range entries {
		entries[i] = strings.ReplaceAll(entries[i], listSeparator, `\`+listSeparator)
	}
	return strings.Join(entries, " "+listSeparator+" ")
}

func (k kind) format(x float64) string {
	switch {
	case k == anOrder && math.IsNaN(x):
		return "free"
	case math.IsInf(x, -1):
		return "none" // A spreadsheet takes -inf for a formula.
	}
	return formatNumber(x)
}

// formatNumber uses as many digits as it takes to read the same number back.
func formatNumber(x float64) string {
	const smallestPlain = 1e-6
	switch size := math.Abs(x); {
	case x == 0:
		return "0"
	case math.IsInf(x, 0):
		return strings.TrimPrefix(strings.ToLower(strconv.FormatFloat(x, 'f', -1, 64)), "+")
	case size < smallestPlain || size >= largest:
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}
