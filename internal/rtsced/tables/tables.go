// Package tables writes a result as RT-SCED's text tables, under their names and headings, and two more with prices.
package tables

import (
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/internal/rtsced/dispatch"
)

// A table is one file.
type table struct {
	name, banner, heading string
	rows                  func(*writer)
}

// tablesOf lists a kind's files. The summary comes last, so a folder that has it is complete.
func tablesOf(kind data.Kind) []table {
	tables := genericTables()
	if kind == data.Real {
		tables = realTables()
	}
	return append(tables,
		table{"genCost", "Generator Cost", " Index genIdx segmentIdx segmentBreadth segmentPrice Pgi", (*writer).segments},
		table{"interface", "Interface", " index interfaceEnabled totalFlow interfacelimit slackVar", (*writer).interfaces},
		table{"price", "Price", " index busNumber LMP baseCasePart contingencyPart", (*writer).prices},
		table{"summary", "Summary", "", (*writer).summary})
}

// repairedUnits is the one table that is named in another way, and has no banner.
const repairedUnits = "genData"

func (t table) path(dir string, kind data.Kind) string {
	if t.name == repairedUnits {
		return filepath.Join(dir, t.name+kind.Tag()+"_Actually.txt")
	}
	return filepath.Join(dir, "results"+kind.Tag()+"_"+t.name+".txt")
}

// Remove deletes the tables of one kind of case.
func Remove(dir string, kind data.Kind) error {
	var errs []error
	tables := tablesOf(kind)
	for i := range tables {
		errs = append(errs, textfile.Remove(tables[len(tables)-1-i].path(dir, kind)))
	}
	return errors.Join(errs...)
}

// Write writes all the tables, or none.
func Write(dir string, r *dispatch.Result) error {
	for _, t := range tablesOf(r.Case.Kind) {
		err := textfile.WriteFile(t.path(dir, r.Case.Kind), func(out io.Writer) error {
			if t.banner != "" {
				fmt.Fprintln(out, "******************", t.banner, "******************")
			}
			if t.heading != "" {
				fmt.Fprintln(out, t.heading)
			}
			t.rows(&writer{Result: r, out: out})
			return nil
		})
		if err != nil {
			_ = Remove(dir, r.Case.Kind) // The first error is the one to report.
			return err
		}
	}
	return nil
}

// A writer builds rows, in which two spaces come before each field.
type writer struct {
	*dispatch.Result
	out io.Writer
	row []byte
}

func (w *writer) text(s string) *writer {
	w.row = append(append(w.row, "  "...), s...)
	return w
}

func (w *writer) whole(values ...int) *writer {
	for _, n := range values {
		w.row = strconv.AppendInt(append(w.row, "  "...), int64(n), 10)
	}
	return w
}

func (w *writer) flag(on bool) *writer {
	if on {
		return w.whole(1)
	}
	return w.whole(0)
}

// fixed writes six decimals, and never a negative zero.
func (w *writer) fixed(values ...float64) *writer {
	for _, x := range values {
		if math.Abs(x) <= 5e-7 {
			w.text("0.000000")
		} else {
			w.row = strconv.AppendFloat(append(w.row, "  "...), x, 'f', 6, 64)
		}
	}
	return w
}

func (w *writer) short(values ...float64) *writer {
	for _, x := range values {
		w.text(short(x))
	}
	return w
}

// short prints a number with no more digits than it needs, but as in Python with at least one decimal.
func short(x float64) string {
	text := textfile.FormatNumber(x)
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

func (w *writer) end() {
	w.row = append(w.row, '\n')
	_, _ = w.out.Write(w.row) // WriteFile remembers the error.
	w.row = w.row[:0]
}

func (w *writer) segments() {
	for i, s := range w.Case.Segments {
		w.whole(s.Index, w.Case.Units[s.Unit].Index, s.Number).short(s.Breadth, s.Price).fixed(w.Segments[i]).end()
	}
}

func (w *writer) interfaces() {
	for i, f := range w.Case.Interfaces {
		w.whole(f.Index).flag(f.Enabled).fixed(w.Interfaces[i].Flow, f.Limit, w.Interfaces[i].Overload).end()
	}
}

func (w *writer) prices() {
	for i, bus := range w.Buses {
		if bus.Priced {
			w.whole(w.Case.Buses[i].Index, w.Case.Buses[i].Number).fixed(bus.Price, bus.BasePrice, bus.Price-bus.BasePrice).end()
		}
	}
}

func (w *writer) repairedUnits() {
	for _, u := range w.Case.Units {
		w.whole(u.Index).flag(u.On).fixed(u.Initial, u.Max, u.Min, u.EnergyRamp, u.SpinRamp).flag(u.Offered)
		if w.Case.Kind == data.Real {
			w.flag(u.FastStart)
		}
		w.end()
	}
}

// startUnit writes the columns that both kinds' tables of units begin with.
func (w *writer) startUnit(g int) *writer {
	u := &w.Case.Units[g]
	return w.whole(u.Index).flag(u.On).short(u.Initial, u.Max, u.Min).fixed(w.Units[g].Power, w.Units[g].Reserves.Spinning)
}
