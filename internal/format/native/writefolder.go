package native

import (
	"cmp"
	"path"
	"slices"
	"strconv"
	"time"

	csv "github.com/eca-solver/eca/internal/base/table"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// Tables returns the CSV spelling. The names of the files have forward slashes.
func (c *Case) Tables() []csv.Table {
	all := layerTables(c.marked(), &c.base.Settings, "")
	if c.actual != nil {
		all = append(all, layerTables(c.actual, &c.base.Settings, actualKey)...)
	}
	for i, scenario := range c.scenarios {
		all = append(all, layerTables(scenario, &c.base.Settings, path.Join(scenariosKey, strconv.Itoa(i+1)))...)
	}
	return all
}

func layerTables(l *layer, under *settings, folder string) []csv.Table {
	all := []csv.Table{{File: settingsStem, Columns: []string{"setting", "value"}, Rows: func(w *textfile.CSVWriter) {
		for _, f := range settingsTable().fields {
			if v := l.settings().get(f); v != nil {
				w.Text(f.key, guard(f.format(v))).EndRow()
			}
		}
	}}}
	start, _ := under.start() // Without one, periods are numbered.
	step := duration(cmp.Or(l.Settings.hours(), under.hours(), 1))
	for _, t := range tables() {
		rows := l.rows(t)
		if len(rows) == 0 {
			continue
		}
		all = append(all, itemTable(t, rows))
		for _, f := range t.fields {
			varying := slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r.get(f) == nil || !r.get(f).isSeries })
			if len(varying) > 0 {
				all = append(all, seriesTable(t, f, varying, start, step))
			}
		}
	}
	for i := range all {
		all[i].File = path.Join(folder, all[i].File+".csv")
	}
	return all
}

// guard doubles an apostrophe that the reader would take off.
func guard(text string) string {
	if isGuarded(text) {
		return "'" + text
	}
	return text
}

func itemTable(t *table, rows []row) csv.Table {
	constant := func(r row, f *field) *value {
		if v := r.get(f); v != nil && !v.isSeries {
			return v
		}
		return nil
	}
	columns, fields := []string{nameKey}, []*field(nil)
	for _, f := range t.fields {
		if slices.ContainsFunc(rows, func(r row) bool { return constant(r, f) != nil }) {
			columns, fields = append(columns, f.key), append(fields, f)
		}
	}
	return csv.Table{File: t.key, Columns: columns, Rows: func(w *textfile.CSVWriter) {
		for _, r := range rows {
			w.Text(guard(r.name))
			for _, f := range fields {
				w.Text(guard(f.format(constant(r, f))))
			}
			w.EndRow()
		}
	}}
}

func seriesTable(t *table, f *field, rows []row, start time.Time, step time.Duration) csv.Table {
	columns, values := []string{"period"}, make([]*value, len(rows))
	if !start.IsZero() {
		columns[0] = "time"
	}
	for i, r := range rows {
		columns, values[i] = append(columns, guard(r.name)), r.get(f)
	}
	if slices.Contains(columns[1:], columns[0]) {
		columns[0] = "" // An item has taken that heading.
	}
	return csv.Table{File: seriesStem(t, f), Columns: columns, Rows: func(w *textfile.CSVWriter) {
		for k := range longest(values...) {
			if start.IsZero() {
				w.Int(k + 1)
			} else {
				w.Text(formatTime(start.Add(time.Duration(k) * step)))
			}
			for _, v := range values {
				w.Text(f.kind.format(v.at(k)))
			}
			w.EndRow()
		}
	}}
}
