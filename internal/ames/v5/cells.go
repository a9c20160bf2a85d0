package v5

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/datparser"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// largestNumber lies far above any real datum, and keeps products of data below what the solver takes for infinity.
const largestNumber = 1e15

// A table is one statement with a table's header.
type table struct {
	layout
	pos  textfile.Pos
	rows [][]datparser.Value
}

// A row is a line of a table, with the right number of values.
type row struct {
	*reader
	layout *layout
	values []datparser.Value
	key    []datparser.Value // what the row is about, for messages
}

// rows yields the rows of all tables of a kind, and reports those of the wrong width.
func (r *reader) rows(kind tableKind) iter.Seq[row] {
	return func(yield func(row) bool) {
		for i := range r.tables[kind] {
			t := &r.tables[kind][i]
			width := len(t.keys) + len(t.columns)
			for _, values := range t.rows {
				if len(values) != width {
					r.report.Errorf(values[0].Pos(), "the row of %s in %s has %d values; expected %d: %s", textfile.Clip(values[0].Text()),
						t.title, len(values), width, t.describeRow())
				} else if !yield(row{r, &t.layout, values, values[:len(t.keys)]}) {
					return
				}
			}
		}
	}
}

func (l *layout) describeRow() string {
	const mostListed = 9
	if len(l.columns) > mostListed {
		return l.keys[0] + " and one for each column"
	}
	return strings.Join(slices.Concat(l.keys, l.columns), ", ")
}

// at returns the cell in a column.
func (w row) at(column string) cell {
	return cell{w.reader, w.values[len(w.layout.keys)+slices.Index(w.layout.columns, column)], column, w.key}
}

// A cell is a value that knows its name. A faulty one is reported, and reads as NaN or 0, so that reading goes on.
type cell struct {
	reader *reader
	value  datparser.Value
	param  string
	key    []datparser.Value
}

// String gives the name, as in MaximumPowerOutput[GenCo1].
func (c cell) String() string {
	if len(c.key) == 0 {
		return c.param
	}
	parts := make([]string, len(c.key))
	for i, v := range c.key {
		parts[i] = textfile.Clip(v.Text())
	}
	return c.param + "[" + strings.Join(parts, ",") + "]"
}

// reject reports the value, followed by what is wrong with it.
func (c cell) reject(format string, args ...any) {
	c.reader.report.Errorf(c.value.Pos(), "%s is %s%s", c, c.shown(), fmt.Sprintf(format, args...))
}

// warn is like reject. Warnings with the same consequence are of one kind, of which only a few are shown.
func (c cell) warn(consequence string) {
	c.reader.report.Warnf(c.value.Pos(), "%s is %s"+consequence, c, c.shown())
}

// shown drops the zeros with which AMES pads its numbers.
func (c cell) shown() string {
	if x, err := c.value.Float(); err == nil && !ambiguousComma(c.value) {
		return fmt.Sprintf("%.15g", x)
	}
	return textfile.Quote(c.value.Text())
}

func (c cell) number() float64 {
	x, err := c.value.Float()
	switch {
	case err != nil:
		c.reject("; expected a number")
	case math.Abs(x) > largestNumber:
		c.reject("; the limit is %g", largestNumber)
	case !c.reader.decimalCommas && ambiguousComma(c.value):
		c.reject(", where the comma may mark decimals or thousands; write it with a decimal point or without the comma")
	default:
		return x
	}
	return math.NaN()
}

func (c cell) nonNegative() float64 {
	x := c.number()
	if x < 0 {
		c.reject("; it must not be negative")
		return math.NaN()
	}
	return x
}

// whole returns a whole number in a range, or else the end of the range that is nearest to 0.
func (c cell) whole(least, most int) int {
	switch x := c.number(); {
	case math.IsNaN(x):
	case x != math.Trunc(x):
		c.reject("; expected a whole number")
	case x < float64(least):
		c.reject("; it must be at least %d", least)
	case x > float64(most):
		c.reject("; the limit is %d", most)
	default:
		return int(x)
	}
	return max(least, 0)
}

// duration returns a number of periods.
func (c cell) duration() int { return c.whole(0, math.MaxInt32) }

// fraction returns a reserve's share of load.
func (c cell) fraction() float64 {
	x := c.nonNegative()
	if x > 1 {
		c.warn(", which is read as a fraction of load, not as a percentage")
	}
	return x
}

// member returns the index of the name in a set.
func (c cell) member(s nameSet) (int, bool) {
	if i, found := s.index[c.value.Text()]; found {
		return i, true
	}
	return c.reader.find(s, c.value, c.String())
}

func showsDecimalComma(v datparser.Value) bool {
	return v.Kind() == datparser.Float && strings.Contains(v.Text(), ",") && !ambiguousComma(v)
}

// ambiguousComma reports whether a number such as 1,250 could be read in two ways.
func ambiguousComma(v datparser.Value) bool {
	return strings.Contains(v.Text(), ",") && textfile.MayBeThousands(v.Text())
}
