package native

import (
	"io"
	"math"
	"strconv"

	"github.com/eca-solver/eca/internal/base/jsonfile"
)

// WriteJSON writes the JSON spelling, with an item on each line.
func (c *Case) WriteJSON(out io.Writer) error {
	return jsonfile.WriteObject(out, func(w *jsonfile.Stream) {
		writeLayer(w, c.marked())
		if c.actual != nil {
			w.Key(actualKey).Object(func() { writeLayer(w, c.actual) })
		}
		if len(c.scenarios) == 0 {
			return
		}
		w.Key(scenariosKey).Object(func() {
			for _, scenario := range c.scenarios {
				unnamed := *scenario
				unnamed.Settings.Name = nil
				w.Key(scenario.Settings.Name.text()).Object(func() { writeLayer(w, &unnamed) })
			}
		})
	})
}

// marked returns the case's own layer with the format's name and version.
func (c *Case) marked() *layer {
	l := c.base
	l.Settings.Format, l.Settings.Version = textValue(formatName), numberValue(version)
	return &l
}

func writeLayer(w *jsonfile.Stream, l *layer) {
	writeFields(w, settingsTable(), l.settings())
	for _, t := range tables() {
		if rows := l.rows(t); len(rows) > 0 {
			w.Key(t.key).Object(func() {
				for _, r := range rows {
					w.Key(r.name).Inline(func() { w.Object(func() { writeFields(w, t, r) }) })
				}
			})
		}
	}
}

func writeFields(w *jsonfile.Stream, t *table, r row) {
	for _, f := range t.fields {
		if v := r.get(f); v != nil {
			writeValue(w.Key(f.key), f, v)
		}
	}
}

func writeValue(w *jsonfile.Stream, f *field, v *value) {
	entry := func(i int) {
		switch {
		case f.kind == aText:
			w.Text(v.texts[i])
		case f.kind == aFlag:
			w.WriteString(strconv.FormatBool(v.numbers[i] == 1))
		case math.IsNaN(v.numbers[i]) || math.IsInf(v.numbers[i], 0):
			w.WriteString("null")
		default:
			w.WriteString(formatNumber(v.numbers[i]))
		}
	}
	if f.form != several && !v.isSeries {
		entry(0)
		return
	}
	w.Inline(func() {
		w.List(func() {
			for i := range len(v.texts) + len(v.numbers) {
				w.Next()
				entry(i)
			}
		})
	})
}
