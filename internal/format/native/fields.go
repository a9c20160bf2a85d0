package native

import (
	"iter"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A field is a key of an item, and a column of its table. It is read from the tags of a struct's field.
type field struct {
	key      string
	index    int
	form     form     // is: the first word, if there are two
	kind     kind     // is: the last word
	choices  []string // of
	needed   bool     // need
	standard *value   // or: a default that is a plain value
	fallback string   // or, else: the default in words
	synonyms []string // aka: what other programs call it
	unit     string
	help     string
}

// A form says how many values a field has.
type form string

const (
	single   form = ""
	byPeriod form = "series" // one, or one for each period
	several  form = "list"
)

// A table is the definition of one kind of item.
type table struct {
	key, noun, help string
	index           int
	owner           string // the field after which an item with no name is called, or empty if it needs one
	fields          []*field
}

// definition returns the settings, and then the tables.
var definition = sync.OnceValues(func() (*table, []*table) {
	var all []*table
	for i, f := range reflect.VisibleFields(reflect.TypeFor[layer]()) {
		t := &table{key: snakeCase(f.Name), noun: f.Tag.Get("noun"), help: f.Tag.Get("help"), owner: f.Tag.Get("owner"), index: i}
		row := f.Type
		if row.Kind() == reflect.Slice {
			row = row.Elem()
		}
		for k := 1; k < row.NumField(); k++ {
			t.fields = append(t.fields, newField(row.Field(k)))
		}
		all = append(all, t)
	}
	return all[0], all[1:]
})

func settingsTable() *table {
	t, _ := definition()
	return t
}

func tables() []*table {
	_, all := definition()
	return all
}

func newField(s reflect.StructField) *field {
	f := &field{
		key: snakeCase(s.Name), index: s.Index[0], choices: strings.Fields(s.Tag.Get("of")), synonyms: strings.Fields(s.Tag.Get("aka")),
		unit: s.Tag.Get("unit"), help: s.Tag.Get("help"), fallback: s.Tag.Get("else"),
	}
	is := strings.Fields(s.Tag.Get("is"))
	if f.kind = kind(is[len(is)-1]); len(is) > 1 {
		f.form = form(is[0])
	}
	_, f.needed = s.Tag.Lookup("need")
	if text, ok := s.Tag.Lookup("or"); ok {
		standard, err := f.parse(textfile.Field{Text: text}, textfile.Field.Number)
		if err != nil {
			panic(err) // a slip in a tag
		}
		standard.isDefault = true
		f.standard, f.fallback = standard, text
	}
	return f
}

var wordStart = textfile.Pattern(`([a-z])([A-Z])|(AC)([A-Z])`)

func snakeCase(name string) string {
	return strings.ToLower(wordStart().ReplaceAllString(name, "$1${3}_$2$4"))
}

// plainKey lets a heading be written as "Min up" too.
func plainKey(key string) string { return strings.ReplaceAll(strings.ToLower(key), " ", "_") }

func tableNamed(key string) *table {
	if at := slices.IndexFunc(tables(), func(t *table) bool { return t.key == key }); at >= 0 {
		return tables()[at]
	}
	return nil
}

func tableKeys() (keys []string) {
	for _, t := range tables() {
		keys = append(keys, t.key)
	}
	return keys
}

// suggestTable ends a message about an unknown table. The others are further words that would do.
func suggestTable(key string, others ...string) string {
	meant := map[string]string{
		"generators": "units", "gens": "units", "branches": "lines", "bus": "buses", "batteries": "storage", "stores": "storage",
		"storage_units": "storage", "wind": "renewables", "solar": "renewables", "contingencies": "outages",
	}[plainKey(key)]
	if meant != "" {
		return "; did you mean " + meant + "?"
	}
	return textfile.DidYouMean(key, append(tableKeys(), others...))
}

func (t *table) field(key string) *field {
	if at := slices.IndexFunc(t.fields, func(f *field) bool { return f.key == key }); at >= 0 {
		return t.fields[at]
	}
	return nil
}

func (t *table) keys() (keys []string) {
	for _, f := range t.fields {
		keys = append(keys, f.key)
	}
	return keys
}

// suggest ends a message about an unknown field.
func (t *table) suggest(key string) string {
	bare, _, _ := strings.Cut(strings.NewReplacer("[", "(", "_mw", "(").Replace(plainKey(key)), "(") // without a unit
	bare = strings.TrimRight(bare, "_")
	for _, f := range t.fields {
		if f.key == bare || slices.Contains(f.synonyms, bare) {
			return "; did you mean " + f.key + "?"
		}
	}
	if near := textfile.DidYouMean(bare, t.keys()); near != "" {
		return near
	}
	return "; choose from " + strings.Join(t.keys(), ", ")
}

// about starts a message on an item, or on its field if there is a key.
func (t *table) about(name, key string) string {
	subject := ""
	if t.noun != "" {
		subject = t.noun + " " + textfile.Clip(name) + ", "
	}
	return strings.TrimSuffix(subject+key, ", ") + ": "
}

// A row is an item of any table.
type row struct {
	*item
	fields reflect.Value
}

func rowAt(v reflect.Value) row {
	self, _ := reflect.TypeAssert[interface{ self() *item }](v.Addr())
	return row{self.self(), v}
}

func (r row) get(f *field) *value {
	v, _ := reflect.TypeAssert[*value](r.fields.Field(f.index))
	return v
}

func (r row) set(f *field, v *value) { r.fields.Field(f.index).Set(reflect.ValueOf(v)) }

func (l *layer) list(t *table) reflect.Value { return reflect.ValueOf(l).Elem().Field(t.index) }

func (l *layer) settings() row { return rowAt(l.list(settingsTable())) }

// rows returns a table's items, which stay valid until one is added.
func (l *layer) rows(t *table) []row {
	list := l.list(t)
	rows := make([]row, list.Len())
	for i := range rows {
		rows[i] = rowAt(list.Index(i))
	}
	return rows
}

func (l *layer) row(t *table, i int) row { return rowAt(l.list(t).Index(i)) }

func (l *layer) add(t *table, name string, pos textfile.Pos) row {
	list := l.list(t)
	list.Grow(1)
	list.SetLen(list.Len() + 1)
	r := rowAt(list.Index(list.Len() - 1))
	r.name, r.pos = name, pos
	return r
}

func (l *layer) names(t *table) *names {
	n := &names{noun: t.noun, table: t.key}
	for _, r := range l.rows(t) {
		n.add(r.name)
	}
	return n
}

// A cell is one field of one item, given or not.
type cell struct {
	table *table
	row   row
	field *field
}

func (c cell) get() *value  { return c.row.get(c.field) }
func (c cell) set(v *value) { c.row.set(c.field, v) }

func (c cell) about() string { return c.table.about(c.row.name, c.field.key) }

// cells runs through all tables, without the settings.
func (l *layer) cells() iter.Seq[cell] {
	return func(yield func(cell) bool) {
		for _, t := range tables() {
			for _, r := range l.rows(t) {
				for _, f := range t.fields {
					if !yield(cell{t, r, f}) {
						return
					}
				}
			}
		}
	}
}

// clone shares the values, which never change.
func (l *layer) clone() *layer {
	c := *l
	for _, t := range tables() {
		list := c.list(t)
		list.Set(reflect.AppendSlice(reflect.Zero(list.Type()), list))
	}
	return &c
}

// names are those of one table, in order.
type names struct {
	noun, table string
	list        []string
	index       map[string]int
}

func (n *names) add(name string) {
	if n.index == nil {
		n.index = map[string]int{}
	}
	n.index[name], n.list = len(n.list), append(n.list, name)
}

// unknown says that no item has the name.
func (n *names) unknown(name string) string {
	advice := textfile.DidYouMean(name, n.list)
	if advice == "" {
		advice = "; add it to " + n.table
	}
	return "no " + n.noun + " is called " + textfile.Quote(name) + advice
}
