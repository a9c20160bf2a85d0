package datparser

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A loadRequest is what a load statement asks for.
type loadRequest struct {
	file    Value
	reader  string // tab or csv
	format  string
	keySet  []Value // the set that the keys become, if any
	keys    []Value // labels of the key columns
	names   []Value
	columns []Value // the label of the column of each name
}

// needs returns a test of whether a column's cells matter. They all do unless the statement chooses columns by their labels.
func (r loadRequest) needs() func(heading string) bool {
	byLabel := (r.format == "" || r.format == "table") && r.keys != nil
	labels := map[string]bool{}
	for _, label := range slices.Concat(r.keys, r.columns) {
		labels[strings.ToLower(label.Text())] = true
	}
	return func(heading string) bool { return !byLabel || labels[strings.ToLower(heading)] }
}

// buildLoad reads the table that a load statement names, and makes s the statement that would give the same data.
func (p *parser) buildLoad(s *Statement, tree *loadSyntax) {
	request := loadRequest{file: p.header[tree.File.token]}
	p.loadOptions(&request, tree.Options)
	p.loadItems(&request, tree.Items)
	if p.failed {
		return
	}
	header, cells := p.readTable(request)
	if p.failed {
		return
	}
	s.Values, s.firstOfInclude, s.loaded = cells, s.number, true
	switch request.format {
	case "set":
		s.Form, s.Sets, s.layout = Table, request.names, wholeRows(len(header))
	case "set_array":
		s.Form, s.Sets, s.labels = SetMatrix, request.names, header[1:]
	case "array", "transposed_array":
		s.Form, s.Params, s.labels = ParamMatrix, request.names, header[1:]
		s.transposed = request.format == "transposed_array"
	case "param":
		s.Form, s.Params, s.Values = ParamList, request.names, slices.Concat(header, cells)
	default:
		p.loadColumns(s, request, header)
		return
	}
	if request.keySet != nil {
		p.report.Warnf(request.keySet[0].Pos(), "with format=%s, set %s gets no members, as in Pyomo",
			request.format, textfile.Clip(request.keySet[0].Text()))
	}
}

func wholeRows(width int) *layout { return &layout{width: width, sets: [][]int{firstColumns(width)}} }

func firstColumns(n int) []int {
	columns := make([]int, n)
	for i := range columns {
		columns[i] = i
	}
	return columns
}

func (p *parser) loadColumns(s *Statement, request loadRequest, header []Value) {
	if len(header) == 1 && len(s.Values) == 0 && len(request.names) == 1 && request.keys == nil {
		s.Form, s.Params, s.Values = ParamList, request.names, header // The file is a single value.
		return
	}
	l := &layout{width: len(header), mayBeSet: len(request.names) == 1}
	s.Form, s.Sets, s.Params, s.layout = Table, request.keySet, request.names, l
	names := p.nameColumns(header)
	names.ignoreCase(header, slices.Concat(request.keys, request.columns))
	keys := p.columns(names, request.keys...)
	if request.keySet != nil {
		l.sets = [][]int{keys}
	}
	if l.mayBeSet {
		if _, l.missingColumn = names.resolve(request.columns); l.missingColumn != nil {
			return
		}
	}
	for _, label := range request.columns {
		if column := p.columns(names, label); !p.failed {
			l.params = append(l.params, paramColumns{keys, column[0]})
		}
	}
}

func (p *parser) loadOptions(request *loadRequest, options []loadOption) {
	formats := []string{"set", "set_array", "param", "array", "transposed_array", "table"}
	var using string
	for _, option := range options {
		name, value := p.header[option.Name.token], p.header[option.Value.token]
		switch name.Text() {
		case "using":
			using = value.Text()
		case "format":
			if request.format = value.Text(); !slices.Contains(formats, request.format) {
				p.errorAt(value, "unknown format %s; the formats are %s", value.shown(), strings.Join(formats, ", "))
			}
		default:
			p.errorAt(name, "a text table takes the options format and using, not %s", name.shown())
		}
	}
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(request.file.Text()), ".gz"))
	if request.reader = cmp.Or(using, strings.TrimPrefix(extension, ".")); request.reader != "tab" && request.reader != "csv" {
		p.errorAt(request.file, "only .tab and .csv tables can be loaded; save the data as one, "+
			"or add using=tab or using=csv if it is one")
	}
}

func (p *parser) loadItems(request *loadRequest, items []loadItem) {
	for i, item := range items {
		keys := cmp.Or(item.Keys, item.Members)
		switch {
		case keys != nil && i > 0:
			p.errorAt(p.header[keys.Columns[0].token], "the key columns must come first, just after the colon")
		case keys != nil:
			if request.keys = p.labels(keys.Columns); item.Name != nil {
				request.keySet = p.names(*item.Name)
			}
		default:
			name := p.header[item.Name.token]
			column := name
			if item.Column != nil {
				column = p.header[item.Column.token]
			}
			request.names, request.columns = append(request.names, name), append(request.columns, column)
		}
	}
	switch byColumn := request.format == "" || request.format == "table"; {
	case !byColumn && len(request.names) != 1:
		p.errorAt(p.header[0], "format=%s loads one name, not %d", request.format, len(request.names))
	case request.names == nil && request.keySet == nil:
		p.errorAt(p.header[0], "name the sets or parameters to load, after the key columns")
	}
}
