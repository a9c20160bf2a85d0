package datfile

import (
	"strings"

	"github.com/eca-solver/eca/datparser"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/rtsced/data"
)

type reader struct {
	c        *data.Case
	given    *datparser.Data
	warnings *data.Warnings
	report   textfile.Report
	// positions has, for each table and for busNumbers, the position of each index.
	positions map[string]map[int]int
}

// Read reads a case of the given kind. Files that it includes are looked for in dir.
func Read(file *textfile.File, dir string, kind data.Kind, warnings *data.Warnings) (*data.Case, error) {
	parsed, err := datparser.ParseDecoded(file, datparser.Options{Dir: dir})
	if err != nil {
		return nil, err
	}
	whole := textfile.Pos{File: file.Name}
	if kind == data.Generic && parsed.Has("Gen_hasMarketData") || kind == data.Real && parsed.Has("Gen_costCurveFlag") {
		return nil, textfile.Errorf(whole, "this is not a %s case; name it by the other pyomoDataFormatInputFile key", kind)
	}
	r := &reader{c: data.New(kind), warnings: warnings, positions: map[string]map[int]int{}}
	if r.given, err = parsed.Shape(declarations(r.c)); err != nil {
		return nil, err
	}
	warnings.Add(r.given.Warnings...)
	for _, t := range tables(r.c) {
		r.readIndices(t)
	}
	for _, set := range []string{"BUS", "LOAD", "GEN"} {
		if len(r.positions[set]) == 0 && !r.report.Failed() {
			r.report.Errorf(whole, "the table %s is missing or empty", set)
		}
	}
	for _, step := range []func(){r.readTables, r.readMatrices, r.readScalars} {
		if !r.report.Failed() {
			step()
		}
	}
	if r.report.Failed() {
		return nil, r.report.Err()
	}
	return r.c, nil
}

func declarations(c *data.Case) datparser.Declarations {
	declared := datparser.Declarations{Sets: map[string]datparser.SetShape{}, Params: map[string]int{"BaseMVA": 0}}
	for _, t := range tables(c) {
		declared.Sets[t.set] = datparser.SetShape{}
		for _, col := range t.columns {
			declared.Params[col.name] = 1
		}
	}
	for _, m := range matrices(c) {
		declared.Params[m.name] = 2
	}
	for _, scalar := range c.Settings.Scalars(c.Kind) {
		declared.Params[scalar.Name] = 0
	}
	return declared
}

func (r *reader) readIndices(t table) {
	members := r.given.Sets[t.set].Members()
	t.resize(len(members))
	r.positions[t.set] = make(map[int]int, len(members))
	for i, member := range members {
		index, err := member[0].Int()
		r.report.Add(err)
		*t.row(i) = data.Row{Index: index, Pos: member[0].Pos()}
		r.positions[t.set][index] = i
	}
}

func (r *reader) readTables() {
	for _, t := range tables(r.c) {
		for _, col := range t.columns {
			r.readColumn(t, col)
		}
		if t.set == "BUS" {
			r.numberBuses()
		}
	}
	if r.c.Kind == data.Real {
		for i := range r.c.Contingencies {
			r.c.Contingencies[i].Enabled = true
		}
	}
	for _, a := range r.c.Areas {
		if min(a.Regulation.Penalty, a.Spinning.Penalty, a.Primary.Penalty) < 0 {
			r.report.Errorf(a.Pos, "reserve area %d has a negative penalty, which would reward any shortfall", a.Index)
		}
	}
}

// numberBuses says what a bus number means. The original reads it as an index of BUS, so a file that makes sense only in
// that way is read in that way.
func (r *reader) numberBuses() {
	numbers := map[int]int{}
	for i, bus := range r.c.Buses {
		if first, taken := numbers[bus.Number]; taken && !r.report.Failed() {
			r.report.Errorf(bus.Pos, "bus %d is already defined on line %d", bus.Number, r.c.Buses[first].Pos.Line)
		}
		numbers[bus.Number] = i
	}
	r.positions[busNumbers] = numbers
	if !r.allBusesAmong(numbers) && r.allBusesAmong(r.positions["BUS"]) {
		r.warnings.Warnf(r.c.Buses[0].Pos, "the other tables name buses by their index in BUS, not by Bus_number; reading them so")
		r.positions[busNumbers] = r.positions["BUS"]
	}
}

func (r *reader) allBusesAmong(known map[int]int) bool {
	for _, t := range tables(r.c) {
		for _, col := range t.columns {
			if param := r.given.Params[col.name]; col.to == busNumbers && param != nil {
				for _, entry := range param.Entries {
					bus, err := entry.Value.Int()
					if _, ok := known[bus]; !ok || err != nil {
						return false
					}
				}
			}
		}
	}
	return true
}

// position returns the row of a table that a value indexes.
func (r *reader) position(set, user string, v datparser.Value) (int, bool) {
	index, err := v.Int()
	at, known := r.positions[set][index]
	switch {
	case err != nil:
		r.report.Add(err)
	case !known && set == busNumbers:
		r.report.Errorf(v.Pos(), "%s names bus %d, which is not in BUS", user, index)
	case !known:
		r.report.Errorf(v.Pos(), "%s names row %d of %s, which has no such row", user, index, set)
	}
	return at, known && err == nil
}

func (r *reader) readColumn(t table, col column) {
	param, filled := r.given.Params[col.name], make([]bool, t.size())
	if param == nil {
		if t.size() > 0 && !col.optional {
			r.report.Errorf(r.given.Sets[t.set].Pos, "the table %s has no column %s", t.set, col.name)
		}
		return
	}
	for _, entry := range param.Entries {
		if i, ok := r.position(t.set, col.name, entry.Key[0]); ok {
			r.store(col, i, entry.Value)
			filled[i] = true
		}
	}
	for i, has := range filled {
		if !has && param.Default != nil {
			r.store(col, i, *param.Default)
		} else if !has && !col.optional {
			r.report.Errorf(t.row(i).Pos, "row %d of %s has no %s", t.row(i).Index, t.set, col.name)
		}
	}
}

func (r *reader) store(col column, i int, v datparser.Value) {
	var err error
	switch {
	case col.text != nil:
		*col.text(i) = v.Text()
	case col.optional && strings.EqualFold(v.Text(), "nan"):
	case col.number != nil:
		*col.number(i), err = v.Float()
	case col.whole != nil:
		*col.whole(i), err = v.Int()
	case col.flag != nil:
		*col.flag(i), err = v.Bool()
	default:
		if code, _ := v.Int(); col.negative && (code == data.UnknownBranch || code == data.NoOutage) {
			*col.reference(i) = code
		} else {
			*col.reference(i), _ = r.position(col.to, col.name, v)
		}
	}
	r.report.Add(err)
}
