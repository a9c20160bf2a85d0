package native

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// The stems of the two files that are not named after a table.
const (
	settingsStem = "case"
	loadStem     = "load"
)

const nameKey = "name"

// stemOf returns the name of a table's file in lower case, without .csv or .csv.gz.
func stemOf(file string) (stem string, isTable bool) {
	stem, isTable = strings.CutSuffix(strings.TrimSuffix(strings.ToLower(file), ".gz"), ".csv")
	return stem, isTable && !strings.ContainsAny(file[:1], ".~") // Those are locks and the like.
}

// seriesStem returns the stem of a field's wide table.
func seriesStem(t *table, f *field) string {
	if f.key == loadStem {
		return loadStem
	}
	return t.key + "-" + f.key
}

// tableFiles returns the paths of a folder's CSV files, by stem.
func tableFiles(folder string) map[string]string {
	entries, _ := os.ReadDir(folder) // What cannot be listed has none.
	paths := map[string]string{}
	for _, entry := range entries {
		if stem, ok := stemOf(entry.Name()); ok && !entry.IsDir() && paths[stem] == "" {
			paths[stem] = filepath.Join(folder, entry.Name())
		}
	}
	return paths
}

// IsFolder reports whether path is a folder with the tables of a case, and not with those of a result or of RT-SCED.
func IsFolder(path string) bool {
	paths := tableFiles(path)
	_, err := os.Stat(filepath.Join(path, "configure.txt"))
	return paths[settingsStem] != "" || err != nil && paths["summary"] == "" && cmp.Or(paths["units"], paths["buses"]) != ""
}

// scenarioFolders come by name, with 2 before 10.
func scenarioFolders(folder string) (folders []string) {
	entries, _ := os.ReadDir(filepath.Join(folder, scenariosKey)) // Most cases have none.
	for _, entry := range entries {
		if entry.IsDir() && !strings.HasPrefix(entry.Name(), ".") {
			folders = append(folders, filepath.Join(folder, scenariosKey, entry.Name()))
		}
	}
	slices.SortStableFunc(folders, func(a, b string) int { return len(a) - len(b) })
	return folders
}

// Files returns the files of a folder that belong to its case.
func Files(folder string) (files []string) {
	for _, part := range append(scenarioFolders(folder), filepath.Join(folder, actualKey), folder) {
		paths := tableFiles(part)
		for _, stem := range knownStems() {
			if paths[stem] != "" {
				files = append(files, paths[stem])
			}
		}
	}
	return files
}

func knownStems() []string {
	stems := []string{settingsStem}
	for _, t := range tables() {
		stems = append(stems, t.key)
		for _, f := range t.fields {
			if f.form == byPeriod {
				stems = append(stems, seriesStem(t, f))
			}
		}
	}
	return stems
}

// ReadFolder reads the CSV spelling.
func ReadFolder(folder string) (*Case, error) {
	c := &Case{origin: folder}
	r := &folderReader{c: c}
	c.base = *r.layer(folder, false)
	if part := filepath.Join(folder, actualKey); len(tableFiles(part)) > 0 {
		c.actual = r.layer(part, true)
	}
	for _, part := range scenarioFolders(folder) {
		l := r.layer(part, true)
		l.Settings.Name = cmp.Or(l.Settings.Name, textValue(filepath.Base(part)))
		c.scenarios = append(c.scenarios, l)
	}
	if err := checkVersion(c.base.Settings.Version); err != nil {
		return nil, err
	}
	c.warnings = r.Warnings()
	return c, r.Err()
}

type folderReader struct {
	textfile.Report
	c *Case
}

// layer reads a folder. The series of a layer that lies over another may be of that one's items.
func (r *folderReader) layer(folder string, liesOver bool) *layer {
	l, paths := &layer{}, tableFiles(folder)
	l.Settings.pos = textfile.Pos{File: folder}
	r.checkStems(paths)
	if sheet := r.sheet(paths[settingsStem], "setting", "value"); sheet != nil {
		r.settings(l, sheet)
	}
	for _, t := range tables() {
		var columns []string
		if t.owner == "" {
			columns = []string{nameKey}
		}
		if sheet := r.sheet(paths[t.key], columns...); sheet != nil {
			r.items(l, t, sheet)
		}
		for _, f := range t.fields {
			if path := paths[seriesStem(t, f)]; path != "" && f.form == byPeriod && !r.Failed() {
				r.series(l, t, f, path, liesOver || paths[t.key] == "")
			}
		}
	}
	return l
}

// checkStems refuses a file that looks like a misspelt table, and warns of others.
func (r *folderReader) checkStems(paths map[string]string) {
	known := knownStems()
	for _, stem := range slices.Sorted(maps.Keys(paths)) {
		if slices.Contains(known, stem) {
			continue
		}
		pos := textfile.Pos{File: paths[stem]}
		before, after, _ := strings.Cut(stem, "-")
		switch t, advice := tableNamed(before), suggestTable(stem, known...); {
		case stem == "buses-load" || stem == "demand":
			r.Errorf(pos, "unknown table; did you mean %s?", loadStem)
		case stem == "wind" || stem == "solar":
			r.Errorf(pos, "unknown table; the power of renewables goes in renewables-max.csv")
		case t != nil && t.field(after) != nil:
			r.Errorf(pos, "%s has one value for all periods; make it a column of %s.csv", after, t.key)
		case advice != "":
			r.Errorf(pos, "unknown table%s", advice)
		case t != nil:
			r.Errorf(pos, "%s have no field %s%s", t.key, textfile.Quote(after), t.suggest(after))
		default:
			r.Warnf(pos, "this is no table of a case, and is ignored")
		}
	}
}

func (r *folderReader) file(path string) *textfile.File {
	if path == "" {
		return nil
	}
	file, err := textfile.Read(path)
	if r.Add(err); err != nil {
		return nil
	}
	r.AddWarnings(file.Warnings...)
	r.c.sources = append(r.c.sources, rm.Source{Path: path, SHA256: file.SHA256})
	return file
}

func (r *folderReader) sheet(path string, columns ...string) *textfile.Table {
	file := r.file(path)
	if file == nil {
		return nil
	}
	sheet, err := file.SparseCSV(columns...)
	if r.Add(err); err != nil {
		return nil
	}
	r.AddWarnings(sheet.Warnings...)
	return sheet
}

// unguard takes off the apostrophe that keeps a spreadsheet from running text as a formula.
func unguard(text string) string {
	if isGuarded(text) {
		return text[1:]
	}
	return text
}

func isGuarded(text string) bool {
	return strings.HasPrefix(text, "'") && strings.IndexAny(strings.TrimLeft(text, "'"), "=+-@") == 0
}

func (r *folderReader) put(c cell, text textfile.Field, sheet *textfile.Table) {
	if text.Text = unguard(text.Text); text.Text == "" {
		return
	}
	if v, err := c.field.parse(text, sheet.Number); err != nil {
		r.Errorf(text.Pos, "%s%v", c.about(), err)
	} else {
		c.set(v)
	}
}

func (r *folderReader) settings(l *layer, sheet *textfile.Table) {
	t, keys, values := settingsTable(), sheet.Column("setting"), sheet.Column("value")
	for _, cells := range sheet.Rows {
		switch key, f := cells[keys], t.field(plainKey(cells[keys].Text)); {
		case f == nil:
			r.Errorf(key.Pos, "unknown setting %s%s", textfile.Quote(key.Text), t.suggest(key.Text))
		case l.settings().get(f) != nil:
			r.Errorf(key.Pos, "%s is also set on line %d; remove one of the two", f.key, l.settings().get(f).pos.Line)
		default:
			r.put(cell{t, l.settings(), f}, cells[values], sheet)
		}
	}
}

// columns returns the field of each column, which is nil for the names.
func (r *folderReader) columns(t *table, sheet *textfile.Table) []*field {
	fields := make([]*field, len(sheet.Header))
	for i, heading := range sheet.Header {
		switch f := t.field(plainKey(heading.Text)); {
		case i == sheet.Column(nameKey):
		case f == nil:
			r.Errorf(heading.Pos, "unknown column %s%s", textfile.Quote(heading.Text), t.suggest(heading.Text))
		case slices.Contains(fields, f):
			r.Errorf(heading.Pos, "two columns hold %s; remove one", f.key)
		default:
			fields[i] = f
		}
	}
	return fields
}

func (r *folderReader) items(l *layer, t *table, sheet *textfile.Table) {
	fields, nameAt, ownerAt := r.columns(t, sheet), sheet.Column(nameKey), sheet.Column(t.owner)
	lines, owned := map[string]int{}, map[string]int{}
	for _, cells := range sheet.Rows {
		name, pos := "", cells[0].Pos
		if nameAt >= 0 {
			name = strings.Clone(unguard(cells[nameAt].Text))
		}
		if t.owner != "" {
			owner := ""
			if ownerAt >= 0 {
				owner = unguard(cells[ownerAt].Text)
			}
			owned[owner]++
			name = cmp.Or(name, partName(owner, owned[owner]))
		}
		switch {
		case r.Full():
			return
		case name == "":
			r.Errorf(pos, "this %s has no name", t.noun)
		case lines[name] > 0:
			r.Errorf(pos, "%sthis name is also on line %d; remove or rename one of the two", t.about(name, ""), lines[name])
		}
		lines[name] = pos.Line
		it := l.add(t, name, pos)
		for i, f := range fields {
			if f != nil {
				r.put(cell{t, it, f}, cells[i], sheet)
			}
		}
	}
}

// partName is what the nth point, offer or the like of an item is called if it has no name of its own.
func partName(owner string, n int) string { return owner + "/" + strconv.Itoa(n) }
