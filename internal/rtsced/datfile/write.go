package datfile

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/rtsced/data"
)

// A PlainTable is one table of a case as a file of its own.
type PlainTable struct {
	Name    string
	Content []byte
}

type writer struct {
	c       *data.Case
	tables  map[string]table
	content []byte
}

func newWriter(c *data.Case) *writer {
	w := &writer{c: c, tables: map[string]table{}}
	for _, t := range tables(c) {
		w.tables[t.set] = t
	}
	return w
}

// Format returns the case as a .dat file that the original reads too. Tables with no rows are left out.
func Format(c *data.Case) []byte {
	w := newWriter(c)
	for _, t := range tables(c) {
		if t.size() > 0 {
			w.printf("param: %s: %s :=\n", t.set, heading(t))
			for i := range t.size() {
				w.row(t, i)
				w.printf("\n")
			}
			w.printf(";\n\n")
		}
	}
	for _, m := range matrices(c) {
		if m.columns.size() > 0 {
			w.printf("param %s : %s :=\n", m.name, indices(m.columns))
			w.matrix(m)
			w.printf(";\n\n")
		}
	}
	for _, scalar := range c.Settings.Scalars(c.Kind) {
		if *scalar.Value != scalar.Default {
			w.printf("param %s := %s;\n", scalar.Name, textfile.FormatNumber(*scalar.Value))
		}
	}
	return w.content
}

// PlainTables returns the tables that the original writes in place of a .dat file. Without headings, each starts with an
// empty line.
func PlainTables(c *data.Case, headings bool) []PlainTable {
	w := newWriter(c)
	var files []PlainTable
	add := func(stem, heading string, body func()) {
		if stem == "" {
			return
		}
		w.content = nil
		if headings {
			w.printf("  %s", heading)
		}
		w.printf("\n")
		body()
		files = append(files, PlainTable{stem + c.Kind.Tag() + ".dat", w.content})
	}
	for _, t := range tables(c) {
		if c.Kind == data.Real && t.set == "GEN" {
			add(t.plain, "unitID unitScheduleID index "+heading(t)+" genName", func() { w.namedUnits(t) })
			continue
		}
		add(t.plain, "index "+heading(t), func() {
			for i := range t.size() {
				w.row(t, i)
				w.printf("\n")
			}
		})
	}
	for _, m := range matrices(c) {
		add(m.plain, "twoDimIdx "+indices(m.columns), func() { w.matrix(m) })
	}
	return files
}

func (w *writer) namedUnits(t table) {
	for i, u := range w.c.Units {
		w.whole(u.UnitID)
		w.whole(u.ScheduleID)
		w.row(t, i)
		w.printf(" %s\n", u.Name)
	}
}

func heading(t table) string {
	names := make([]string, len(t.columns))
	for i, col := range t.columns {
		names[i] = col.name
	}
	return strings.Join(names, " ")
}

func indices(t table) string {
	names := make([]string, t.size())
	for i := range names {
		names[i] = strconv.Itoa(t.row(i).Index)
	}
	return strings.Join(names, " ")
}

func (w *writer) row(t table, i int) {
	w.whole(t.row(i).Index)
	for _, col := range t.columns {
		switch {
		case col.text != nil:
			w.printf("  '%s'", strings.Map(unquoted, *col.text(i)))
		case col.name == "Branch_x":
			w.reactance(*col.number(i))
		case col.number != nil:
			w.number(*col.number(i))
		case col.whole != nil:
			w.whole(*col.whole(i))
		case col.flag != nil && *col.flag(i):
			w.whole(1)
		case col.flag != nil:
			w.whole(0)
		case col.to == busNumbers:
			w.whole(w.c.Buses[*col.reference(i)].Number)
		case *col.reference(i) < 0:
			w.whole(*col.reference(i))
		default:
			w.whole(w.tables[col.to].row(*col.reference(i)).Index)
		}
	}
}

// unquoted keeps an id inside its quotes.
func unquoted(r rune) rune {
	if r == '\'' || r == '"' || r < ' ' {
		return '_'
	}
	return r
}

func (w *writer) matrix(m matrix) {
	for g, u := range w.c.Units {
		w.whole(u.Index)
		for k := range m.columns.size() {
			w.number((*m.factors(k))[g])
		}
		w.printf("\n")
	}
}

func (w *writer) printf(format string, args ...any) {
	w.content = fmt.Appendf(w.content, format, args...)
}

func (w *writer) whole(n int) {
	w.content = strconv.AppendInt(append(w.content, "  "...), int64(n), 10)
}

// Decimals is the precision at which the original writes, and so solves, what it converts.
const Decimals = 6

func (w *writer) number(x float64) {
	w.content = strconv.AppendFloat(append(w.content, "  "...), x, 'f', Decimals, 64)
}

// reactance adds digits where six decimals would lose some: a short line's reactance has few.
func (w *writer) reactance(x float64) {
	const more = 6
	if math.Abs(x) >= 1e6 {
		w.number(x)
		return
	}
	text := strconv.AppendFloat(nil, x, 'f', Decimals+more, 64)
	w.printf("  %s", text[:max(len(bytes.TrimRight(text, "0")), len(text)-more)])
}
