package native

import (
	"fmt"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// everyItem stands in a path for all the items of a table.
const everyItem = "*"

// With returns a copy of the case in which one field has another value, in every period and scenario, and among the
// actual values. The path is a setting, or is like lines.L1.limit or buses.*.scale. The text is that of a cell: an empty
// one restores the default.
func (c *Case) With(path, text string) (*Case, error) {
	t, name, key := settingsTable(), everyItem, path
	if first, last := strings.Index(path, "."), strings.LastIndex(path, "."); first >= 0 {
		if t = tableNamed(path[:first]); t == nil {
			return nil, fmt.Errorf("%s: no table is called %s%s", textfile.Clip(path), textfile.Quote(path[:first]), suggestTable(path[:first]))
		}
		if first == last {
			return nil, fmt.Errorf("%s: expected a table, an item and a field, as in lines.L1.limit", textfile.Clip(path))
		}
		name, key = path[first+1:last], path[last+1:]
	}
	f := t.field(key)
	if f == nil {
		return nil, fmt.Errorf("%s: unknown field %s%s", textfile.Clip(path), textfile.Quote(key), t.suggest(key))
	}
	var v *value
	if text = strings.TrimSpace(text); text != "" {
		var err error
		if v, err = f.parse(textfile.Field{Text: text, Pos: textfile.Pos{File: c.origin}}, textfile.Field.Number); err != nil {
			return nil, fmt.Errorf("%s: %w", textfile.Clip(path), err)
		}
	}
	changed, found := *c, false
	edit := func(l *layer) *layer {
		l = l.clone()
		if t == settingsTable() {
			return l
		}
		for _, r := range l.rows(t) {
			if r.name == name || name == everyItem {
				r.set(f, v)
				found = true
			}
		}
		return l
	}
	changed.base, changed.scenarios = *edit(&c.base), nil
	for _, scenario := range c.scenarios {
		changed.scenarios = append(changed.scenarios, edit(scenario))
	}
	if c.actual != nil {
		changed.actual = edit(c.actual)
	}
	if t == settingsTable() {
		changed.base.settings().set(f, v)
	} else if !found {
		return nil, fmt.Errorf("%s: %s", textfile.Clip(path), c.base.names(t).unknown(name))
	}
	return &changed, nil
}
