package native

import (
	"strings"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// The parts of a case that are layers, as keys and as folders.
const (
	actualKey    = "actual"
	scenariosKey = "scenarios"
)

// Recognise reports whether a file says that it is a native case.
func Recognise(file *textfile.File) bool {
	for rest, found := file.Text, jsonfile.Mentions(file, "format"); found; {
		_, rest, found = strings.Cut(rest, `"format"`)
		if strings.HasPrefix(strings.TrimLeft(rest, " \t\n:"), `"`+formatName+`"`) {
			return true
		}
	}
	return false
}

// Resembles reports whether a file that is in no other format has the tables of a native case. Results have them too.
func Resembles(file *textfile.File) bool {
	return jsonfile.Mentions(file, "units", "buses") && !jsonfile.Mentions(file, "objective")
}

// ReadJSON reads the JSON spelling.
func ReadJSON(file *textfile.File) (*Case, error) {
	document, err := jsonfile.Parse(file)
	if err != nil {
		return nil, err
	}
	c := &Case{origin: file.Name, sources: []rm.Source{{Path: file.Name, SHA256: file.SHA256}}}
	r := jsonReader{&document.Report}
	// A later version may have other keys, so its number is the only thing to complain of.
	if v := r.value(document.Root().Object().Get("version"), settingsTable(), "", settingsTable().field("version")); v != nil {
		if err := checkVersion(v); err != nil {
			return nil, err
		}
	}
	for key, member := range document.Root().Members() {
		switch key {
		case "$schema":
		case actualKey:
			c.actual = r.layer(member)
		case scenariosKey:
			for name, scenario := range member.Members() {
				l := r.layer(scenario)
				l.Settings.Name = textValue(name)
				c.scenarios = append(c.scenarios, l)
			}
		default:
			r.member(&c.base, key, member)
		}
	}
	c.base.Settings.pos, c.warnings = textfile.Pos{File: file.Name}, document.Warnings()
	return c, document.Err()
}

func checkVersion(v *value) error {
	if v.at(0) > version {
		return textfile.Errorf(v.pos, "the case has version %g, but this eca reads only version %d; install a later one", v.at(0), version)
	}
	return nil
}

type jsonReader struct{ *textfile.Report }

func (r jsonReader) layer(object jsonfile.Value) *layer {
	l := &layer{}
	l.Settings.pos = object.Pos()
	for key, member := range object.Members() {
		r.member(l, key, member)
	}
	return l
}

func (r jsonReader) member(l *layer, key string, member jsonfile.Value) {
	if f := settingsTable().field(key); f != nil {
		l.settings().set(f, r.value(member, settingsTable(), "", f))
		return
	}
	t := tableNamed(key)
	switch {
	case key == "load" || key == "loads":
		r.Errorf(member.Pos(), `unknown key %q; load belongs to a bus, as in "buses": {"town": {"load": [90, 120]}}`, key)
	case t == nil:
		r.Errorf(member.Pos(), "unknown key %s%s", textfile.Quote(key), suggestTable(key, append(settingsTable().keys(), actualKey, scenariosKey)...))
	case member.Kind() == jsonfile.List:
		r.Errorf(member.Pos(), `%s: expected items by name, as in {"first": {...}, "second": {...}}, found a list`, key)
	default:
		for name, object := range member.Members() {
			r.item(l.add(t, name, object.Pos()), t, object)
		}
	}
}

func (r jsonReader) item(it row, t *table, object jsonfile.Value) {
	if it.name == "" || it.name != strings.TrimSpace(it.name) {
		r.Errorf(it.pos, "%s: the name %s is empty or has spaces around it", t.key, textfile.Quote(it.name))
	}
	for key, member := range object.Members() {
		if f := t.field(key); f != nil {
			it.set(f, r.value(member, t, it.name, f))
		} else {
			r.Errorf(member.Pos(), "%sunknown key %s%s", t.about(it.name, ""), textfile.Quote(key), t.suggest(key))
		}
	}
}

// value reads null as no limit where a field has that, and otherwise as if the key were left out.
func (r jsonReader) value(member jsonfile.Value, t *table, name string, f *field) *value {
	if _, mayBeOpen := f.kind.open(); member.Kind() == jsonfile.Absent || member.Kind() == jsonfile.Null && !mayBeOpen {
		return nil
	}
	v := &value{key: f.key, pos: member.Pos()}
	if member.Kind() != jsonfile.List || f.form == single {
		if fault := addEntry(v, member, f); fault != "" {
			r.Errorf(v.pos, "%s%s", t.about(name, f.key), fault)
			return nil
		}
		return v
	}
	if v.isSeries = f.form == byPeriod; v.isSeries {
		if v.numbers = make([]float64, 0, member.Len()); cap(v.numbers) == 0 {
			r.Errorf(v.pos, "%sthe series is empty; leave it out", t.about(name, f.key))
		}
	}
	for i, entry := range member.Items() {
		if fault := addEntry(v, entry, f); fault != "" {
			r.Errorf(entry.Pos(), "%sentry %d: %s", t.about(name, f.key), i+1, fault)
			return nil
		}
	}
	return v
}

// addEntry returns what is wrong with the entry, if anything.
func addEntry(v *value, entry jsonfile.Value, f *field) string {
	text := entry.Raw()
	switch open, mayBeOpen := f.kind.open(); entry.Kind() {
	case jsonfile.List, jsonfile.Map:
		if f.form == single {
			return "expected " + f.kind.wording() + "; this field has one value for all periods"
		}
		return "expected " + f.kind.wording() + ", or a plain list"
	case jsonfile.String:
		text = entry.Text()
	case jsonfile.Null:
		if !mayBeOpen {
			return "expected " + f.kind.wording() + ", found no value"
		}
		v.numbers = append(v.numbers, open)
		return ""
	}
	if err := f.append(v, textfile.Field{Text: text}, textfile.Field.Number); err != nil {
		return err.Error()
	}
	return ""
}
