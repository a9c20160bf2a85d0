package testcase

import (
	"maps"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// An outline is a test case cut into its "key value" lines and its sections.
type outline struct {
	*reader
	start    textfile.Pos
	settings map[string]setting
	sections map[string]*section
}

type setting struct{ key, value textfile.Field }

// A section runs from #NameStart to #NameEnd.
type section struct {
	start textfile.Pos
	lines []textfile.Field
}

// A row is a line of a section with the right number of fields.
type row []textfile.Field

func (r *reader) outline(file *textfile.File) *outline {
	o := &outline{reader: r, start: file.Pos(0), settings: map[string]setting{}, sections: map[string]*section{}}
	var open string
	for line := range content(file) {
		name, isMarker := strings.CutPrefix(line.Text, "#")
		switch {
		case r.report.Full():
			return o
		case isMarker && open != "" && name == open+"End":
			open = ""
		case isMarker && open != "":
			r.report.Errorf(line.Pos, "expected #%sEnd to close the section of line %d, found %s",
				open, o.sections[open].start.Line, textfile.Quote(line.Text))
			return o
		case isMarker && strings.HasSuffix(name, "Start") && name != "Start":
			open = strings.TrimSuffix(name, "Start")
			if earlier := o.sections[open]; earlier != nil {
				r.report.Errorf(line.Pos, "%s is there twice, first on line %d; keep one", textfile.Clip(line.Text), earlier.start.Line)
			}
			o.sections[open] = &section{start: line.Pos}
		case isMarker && strings.HasSuffix(name, "End"):
			r.report.Errorf(line.Pos, "%s closes no section; is its Start line missing?", textfile.Clip(line.Text))
		case open != "":
			o.sections[open].lines = append(o.sections[open].lines, line)
		default:
			o.addSetting(line)
		}
	}
	if open != "" {
		r.report.Errorf(o.sections[open].start, "#%[1]sStart has no #%[1]sEnd; is the file cut short?", textfile.Clip(open))
	}
	return o
}

// addSetting lets a later line win, as AMES does.
func (o *outline) addSetting(line textfile.Field) {
	words := line.Fields()
	if len(words) == 0 {
		return
	}
	key := words[0]
	if earlier, ok := o.settings[key.Text]; ok {
		o.report.Warnf(key.Pos, "%s replaces the one on line %d", textfile.Clip(key.Text), earlier.key.Pos.Line)
	}
	o.settings[key.Text] = setting{key, line.Slice(len(key.Text), len(line.Text)).Trim()}
}

// value returns a setting's value, or the default, placed at the start of the file.
func (o *outline) value(key, fallback string) textfile.Field {
	if s, ok := o.settings[key]; ok {
		return s.value
	}
	return textfile.Field{Text: fallback, Pos: o.start}
}

// checkNames refuses what looks like a misspelling, as its default would apply unnoticed, and warns of other strays.
func (o *outline) checkNames(settings, sections string) {
	check := func(name string, pos textfile.Pos, kind string, known []string) {
		switch {
		case slices.Contains(known, name):
		case textfile.Closest(name, known) != "":
			o.report.Errorf(pos, "unknown %s %s%s", kind, textfile.Quote(name), textfile.DidYouMean(name, known))
		default:
			o.report.Warnf(pos, "unknown %s %s is ignored", kind, textfile.Quote(name))
		}
	}
	for _, key := range slices.Sorted(maps.Keys(o.settings)) {
		check(key, o.settings[key].key.Pos, "setting", strings.Fields(settings))
	}
	for _, name := range slices.Sorted(maps.Keys(o.sections)) {
		check(name, o.sections[name].start, "section", strings.Fields(sections))
	}
}

// rows returns the lines of a section that have the given columns, of which the last few may be optional.
func (o *outline) rows(name, columns string, optional int) []row {
	s := o.sections[name]
	if s == nil {
		return nil
	}
	most := len(strings.Fields(columns))
	var rows []row
	for _, line := range s.lines {
		if cells := line.Fields(); len(cells) < most-optional || len(cells) > most {
			o.report.Errorf(line.Pos, "a line of %s has %d fields (%s), but this one has %d", name, most, columns, len(cells))
		} else {
			rows = append(rows, cells)
		}
	}
	return rows
}

// width returns the number of fields on the first line of a section, or 0.
func (o *outline) width(name string) int {
	if s := o.sections[name]; s != nil && len(s.lines) > 0 {
		return len(s.lines[0].Fields())
	}
	return 0
}

// require reports a section that is absent or empty.
func (o *outline) require(name string) {
	if s := o.sections[name]; s == nil {
		o.report.Errorf(o.start, "the test case has no #%sStart section", name)
	} else if len(s.lines) == 0 {
		o.report.Errorf(s.start, "the section %s is empty", name)
	}
}

// index numbers the names in the first column, and reports those that repeat.
func (o *outline) index(rows []row, kind string) map[string]int {
	index := make(map[string]int, len(rows))
	for i, cells := range rows {
		if first, ok := index[cells[0].Text]; ok {
			o.report.Errorf(cells[0].Pos, "%s %s is there twice, first on line %d", kind, textfile.Quote(cells[0].Text), rows[first][0].Pos.Line)
			continue
		}
		index[cells[0].Text] = i
	}
	return index
}
