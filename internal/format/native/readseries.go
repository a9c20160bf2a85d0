package native

import (
	"slices"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A wideTable has a row for each period and a column for each item.
type wideTable struct {
	header  []textfile.Field // of the items
	columns [][]float64
	labels  []textfile.Field // the period's number or time, if there is such a column
}

func isLabelHeading(heading string) bool {
	return slices.Contains([]string{"", "period", "time", "hour", "date", "datetime", "timestamp", "snapshot"}, strings.ToLower(heading))
}

// series reads a wide table into the items of a layer. With mayAdd, an unknown column is a new item.
func (r *folderReader) series(l *layer, t *table, f *field, path string, mayAdd bool) {
	file := r.file(path)
	if file == nil {
		return
	}
	known := l.names(t)
	wide := scanPlain(file, f.kind)
	if wide == nil {
		if wide = r.scanAny(file, t, f, known); wide == nil {
			return
		}
	}
	r.timeline(&l.Settings, wide.labels)
	for i, heading := range wide.header {
		name := strings.Clone(unguard(heading.Text))
		at, ok := known.index[name]
		switch {
		case name == "":
			r.Errorf(heading.Pos, "this column has no heading; write the name of its %s", t.noun)
			continue
		case !ok && !mayAdd:
			r.Errorf(heading.Pos, "%s", known.unknown(name))
			continue
		case !ok:
			at = len(known.list)
			known.add(name)
			l.add(t, name, heading.Pos)
		}
		c := cell{t, l.row(t, at), f}
		if other := c.get(); other != nil {
			r.Errorf(heading.Pos, "%sit is also given at %s; keep either that number or this series", c.about(), other.pos)
		}
		c.set(&value{numbers: wide.columns[i], isSeries: true, key: f.key, pos: heading.Pos})
	}
}

// scanAny reads a table as any spreadsheet may have saved it.
func (r *folderReader) scanAny(file *textfile.File, t *table, f *field, known *names) *wideTable {
	sheet, err := file.SparseCSV()
	if r.Add(err); err != nil {
		return nil
	}
	r.AddWarnings(sheet.Warnings...)
	if len(sheet.Rows) == 0 {
		r.Errorf(sheet.Header[0].Pos, "the table has no rows; add one for each period, or remove the file")
		return nil
	}
	wide, first := &wideTable{}, 0
	at := slices.IndexFunc(sheet.Header, func(heading textfile.Field) bool {
		_, isItem := known.index[heading.Text]
		return isLabelHeading(heading.Text) && (heading == sheet.Header[0] || heading.Text != "" && !isItem)
	})
	if at >= 0 {
		first = 1
		for _, cells := range append([][]textfile.Field{sheet.Header}, sheet.Rows...) {
			label := cells[at]
			copy(cells[1:], cells[:at])
			cells[0] = label
		}
		for _, cells := range sheet.Rows {
			wide.labels = append(wide.labels, cells[0])
		}
	}
	wide.header = sheet.Header[first:]
	for i, heading := range wide.header {
		column := make([]float64, len(sheet.Rows))
		for k, cells := range sheet.Rows {
			if column[k], err = f.kind.number(cells[first+i], sheet.Number); err != nil {
				r.Errorf(cells[first+i].Pos, "%s%v", t.about(heading.Text, f.key), err)
				break
			}
		}
		wide.columns = append(wide.columns, column)
	}
	return wide
}

// scanPlain reads a faultless table of commas and plain numbers in a sixth of the memory, which years of data need. For
// any other it returns nil.
func scanPlain(file *textfile.File, k kind) *wideTable {
	first, body, _ := strings.Cut(file.Text, "\n")
	header := textfile.Field{Text: first, Pos: textfile.Pos{File: file.Name, Line: 1, Column: 1}}.Split(",")
	headings := map[string]bool{}
	for _, heading := range header {
		headings[heading.Text] = true
	}
	if len(header) < 2 || len(headings) < len(header) || !isLabelHeading(header[0].Text) || body == "" || strings.ContainsAny(file.Text, "\";\t") {
		return nil
	}
	rows := strings.Count(strings.TrimSuffix(body, "\n"), "\n") + 1
	if strings.Count(body, ",") != rows*(len(header)-1) {
		return nil
	}
	wide := &wideTable{header: header[1:], labels: make([]textfile.Field, 0, rows)}
	for range wide.header {
		wide.columns = append(wide.columns, make([]float64, rows))
	}
	for line := range strings.Lines(body) {
		t := len(wide.labels)
		label, rest, _ := strings.Cut(strings.TrimSuffix(line, "\n"), ",")
		wide.labels = append(wide.labels, textfile.Field{Text: strings.TrimSpace(label), Pos: textfile.Pos{File: file.Name, Line: t + 2, Column: 1}})
		for _, column := range wide.columns {
			var text string
			text, rest, _ = strings.Cut(rest, ",")
			x, err := strconv.ParseFloat(text, 64)
			if err != nil || textfile.NumberLength(text) != len(text) || !k.holds(x) {
				return nil
			}
			column[t] = x
		}
	}
	return wide
}

// LastRows returns where the series of the forecast end, and those of the actual values. A place is zero if there are none.
func (c *Case) LastRows() (forecast, actual textfile.Pos) {
	if c.actual != nil {
		actual = c.actual.lastRow()
	}
	return c.base.lastRow(), actual
}

func (l *layer) lastRow() textfile.Pos {
	for c := range l.cells() {
		switch v := c.get(); {
		case v == nil || !v.isSeries:
		case strings.HasSuffix(strings.ToLower(v.pos.File), ".csv"): // It is placed at its heading.
			return textfile.Pos{File: v.pos.File, Line: v.pos.Line + len(v.numbers), Column: 1}
		default:
			return v.pos
		}
	}
	return textfile.Pos{}
}
