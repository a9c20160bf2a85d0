package matpower

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A Profile is the load of a case, period by period.
type Profile struct {
	Periods int
	Step    time.Duration // the length of a period; 0 means an hour
	// Demand replaces Pd: by row of the bus table, then period. It is nil for a bus that keeps its own.
	Demand   [][]float64
	Warnings []textfile.Diagnostic
}

const profileLayout = "a profile has a row for each hour, and either a column named load (total MW) or factor, " +
	"or one for each bus, such as Bus2"

// ReadProfile reads a CSV table with a row for each step, which is an hour if it is 0. Beside columns that label the
// rows, it has one column of total MW, or one of factors on every bus's load, or a column of MW for each bus that changes.
func (t *Tables) ReadProfile(file *textfile.File, step time.Duration) (*Profile, error) {
	table, err := file.CSV()
	if err != nil {
		return nil, err
	}
	if err := t.checkHours(len(table.Rows), file.Name); err != nil {
		return nil, err
	}
	r := &profileReader{Tables: t, table: table, rows: t.BusRows(), demand: make([][]float64, len(t.Buses))}
	r.times.step = cmp.Or(step, time.Hour)
	r.report.AddWarnings(slices.Concat(file.Warnings, table.Warnings)...)
	for column := range table.Header {
		r.readColumn(column)
	}
	r.times.check(&r.report)
	if r.first == nil && !r.report.Failed() {
		r.report.Errorf(table.Header[0].Pos, "no column holds load; %s", profileLayout)
	}
	if err := r.report.Err(); err != nil {
		return nil, err
	}
	return &Profile{Periods: len(table.Rows), Step: step, Demand: r.demand, Warnings: r.report.Warnings()}, nil
}

func (t *Tables) checkHours(hours int, name string) error {
	most := min(textfile.MaxPeriods, textfile.MaxUnitPeriods/max(1, len(t.Generators)),
		textfile.MaxBusPeriods/max(1, len(t.Buses), len(t.Branches)))
	switch {
	case hours == 0:
		return textfile.Errorf(textfile.Pos{File: name}, "there are no rows below the header; %s", profileLayout)
	case hours > most:
		return textfile.Errorf(textfile.Pos{File: name}, "the profile has %d rows, and at most %d fit this case; split it", hours, most)
	}
	return nil
}

type profileReader struct {
	*Tables
	table  *textfile.Table
	rows   map[int]int
	demand [][]float64
	first  *textfile.Field // the heading of the first column of load
	times  timeline
	report textfile.Report
}

// plainHeading drops case, spacing and the unit: "Total load (MW)" becomes "totalload".
func plainHeading(text string) string {
	plain := strings.Map(func(r rune) rune {
		if strings.ContainsRune(" _()[]", r) {
			return -1
		}
		return r
	}, strings.ToLower(text))
	if plain == "mw" {
		return plain
	}
	return strings.TrimSuffix(plain, "mw")
}

func (r *profileReader) readColumn(column int) {
	name, cells := plainHeading(r.table.Header[column].Text), make([]textfile.Field, len(r.table.Rows))
	for i, row := range r.table.Rows {
		cells[i] = row[column]
	}
	kind := kindOfHeading(name)
	if r.times.add(kind, cells) {
		return
	}
	if kind != notALabel {
		r.report.Warnf(r.table.Header[column].Pos, "column %s holds no times that eca can read, so the rows are taken to be %s apart",
			textfile.Quote(r.table.Header[column].Text), spell(r.times.step))
		return
	}
	switch name {
	case "load", "totalload", "total", "demand", "mw":
		total := 0.0
		for _, bus := range r.Buses {
			if bus.Type != Isolated {
				total += bus.Pd
			}
		}
		r.scaleAll(column, total)
	case "factor", "loadfactor", "scale", "multiplier":
		r.scaleAll(column, 1)
	default:
		r.readBus(column, name)
	}
}

var scaledUnit = textfile.Pattern(`(?i)\b[kg]?wh?\b|%`)

func (r *profileReader) numbers(column int) []float64 {
	if r.first == nil {
		r.first = &r.table.Header[column]
	}
	if column < len(r.table.Units) {
		if unit := r.table.Units[column]; scaledUnit().MatchString(unit.Text) {
			r.report.Errorf(unit.Pos, "the unit is %s, but load must be in MW, and a factor is 1 for the case's own load", textfile.Quote(unit.Text))
		}
	}
	values := make([]float64, len(r.table.Rows))
	for hour, row := range r.table.Rows {
		var err error
		values[hour], err = r.table.Number(row[column])
		r.report.Add(err)
	}
	return values
}

func (r *profileReader) repeats(heading textfile.Field) {
	r.report.Errorf(heading.Pos, "column %s sets a load that an earlier column has set; %s", textfile.Quote(heading.Text), profileLayout)
}

// scaleAll multiplies every bus's load by a column's values, over the value that stands for the load as it is.
func (r *profileReader) scaleAll(column int, unchanged float64) {
	heading := r.table.Header[column]
	if r.first != nil {
		r.repeats(heading)
		return
	}
	values := r.numbers(column)
	if !(unchanged > 0) || math.IsInf(unchanged, 0) {
		r.report.Errorf(heading.Pos, "a total cannot be shared among buses whose loads add up to %g MW; give a column for each bus", unchanged)
		return
	}
	for row, bus := range r.Buses {
		r.demand[row] = make([]float64, len(values))
		for hour, value := range values {
			r.demand[row][hour] = bus.Pd * value / unchanged
		}
	}
}

func (r *profileReader) hasNumbers(column int) bool {
	return slices.ContainsFunc(r.table.Rows, func(row []textfile.Field) bool {
		_, err := row[column].NumberComma()
		return err == nil
	})
}

func (r *profileReader) readBus(column int, name string) {
	heading := r.table.Header[column]
	number, err := strconv.Atoi(strings.TrimPrefix(name, "bus"))
	row, known := r.rows[number]
	switch {
	case err != nil && !r.hasNumbers(column):
		r.report.Warnf(heading.Pos, "column %s holds no numbers, and is ignored", textfile.Quote(heading.Text))
	case err != nil:
		r.report.Errorf(heading.Pos, "column %s is not understood; %s", textfile.Quote(heading.Text), profileLayout)
	case !known:
		r.report.Errorf(heading.Pos, "bus %d is not in %s; %s", number, r.File, profileLayout)
	case r.demand[row] != nil:
		r.repeats(heading)
	default:
		if r.Buses[row].Type == Isolated {
			r.report.Warnf(heading.Pos, "bus %d is out of service (type 4), so its load is left out", number)
		}
		r.demand[row] = r.numbers(column)
	}
}
