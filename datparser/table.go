package datparser

import (
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A layout says which columns of a table, counted from 0, make each set and parameter of a statement.
type layout struct {
	width  int
	sets   [][]int
	params []paramColumns

	// A load statement with one name and no format gives a set, of whole rows, if the name is declared as one. So a
	// column that the parameter would need is not missed until shaping.
	mayBeSet      bool
	missingColumn error
}

type paramColumns struct {
	keys  []int
	value int
}

// columnNames resolves the labels of a table, and the sets that it defines, to columns.
type columnNames map[string][]int

func (c columnNames) resolve(names []Value) ([]int, error) {
	columns := []int{}
	for _, v := range names {
		found, ok := c[v.String()]
		if !ok {
			return nil, textfile.Errorf(v.Pos(), "the table has no column %s%s", v.shown(), didYouMean(v.Text(), c))
		}
		if columns = append(columns, found...); len(columns) > textfile.MaxKeyWidth {
			return nil, textfile.Errorf(v.Pos(), "a key has more than the limit of %d parts", textfile.MaxKeyWidth)
		}
	}
	return columns, nil
}

// ignoreCase lets each wanted label that heads no column stand for the only heading that differs from it in case.
func (c columnNames) ignoreCase(header, wanted []Value) {
	folded := columnNames{}
	for i, v := range header {
		folded[strings.ToLower(v.String())] = append(folded[strings.ToLower(v.String())], i)
	}
	for _, v := range wanted {
		if like := folded[strings.ToLower(v.String())]; c[v.String()] == nil && len(like) == 1 {
			c[v.String()] = like
		}
	}
}

func didYouMean[T any](name string, known map[string]T) string {
	names := make([]string, 0, len(known))
	for candidate := range known {
		names = append(names, candidate)
	}
	return textfile.DidYouMean(name, names)
}

// nameColumns reports a label that is given twice.
func (p *parser) nameColumns(labels []Value) columnNames {
	names := columnNames{}
	for i, v := range labels {
		if _, twice := names[v.String()]; twice {
			p.fail(textfile.Errorf(v.Pos(), "two columns are labelled %s", v.shown()))
		}
		names[v.String()] = []int{i}
	}
	return names
}

// fail is errorf for a ready error, which may lie in another file. It ignores nil.
func (p *parser) fail(err error) {
	if err != nil && !p.failed {
		p.report.Add(err)
		p.failed = true
	}
}

func (p *parser) columns(names columnNames, labels ...Value) []int {
	if p.failed {
		return nil
	}
	columns, err := names.resolve(labels)
	p.fail(err)
	return columns
}

// numberColumns names the columns of a table without labels, as far as its header mentions them.
func (p *parser) numberColumns(width int) columnNames {
	names := columnNames{}
	for _, v := range p.header {
		if !v.isNumeric() {
			continue
		}
		if n, err := v.Int(); err == nil && 1 <= n && n <= width {
			names[v.String()] = []int{n - 1}
		}
	}
	return names
}

func (p *parser) buildTable(s *Statement, tree *tableSyntax) {
	if item := tree.Items[0]; len(tree.Items) == 1 && tree.Labels == nil && item.isBare() {
		s.Form, s.Params = ParamList, p.names(item.Name)
		return
	}
	s.Form, s.layout = Table, &layout{width: p.tableWidth(tree)}
	names := p.nameColumns(p.labels(tree.Labels))
	if tree.Labels == nil {
		names = p.numberColumns(s.layout.width)
	}
	var params []tableItem
	for _, item := range tree.Items {
		name := p.header[item.Name.token]
		switch {
		case item.isBare():
			p.errorAt(name, "write %[1]s(KEY COLUMNS) for a parameter, or %[1]s={COLUMNS} for a set", textfile.Clip(name.Text()))
		case item.Keyed:
			s.Params, params = append(s.Params, name), append(params, item)
		case item.Members != nil:
			columns := p.columns(names, p.labels(item.Members)...)
			s.Sets, s.layout.sets = append(s.Sets, name), append(s.layout.sets, columns)
			if _, isLabel := names[name.Text()]; !isLabel {
				names[name.Text()] = columns
			}
		}
	}
	for i, item := range params {
		keys := p.columns(names, p.labels(item.Keys)...)
		value := p.valueColumn(tree, item, names, s.layout.width-len(params)+i)
		s.layout.params = append(s.layout.params, paramColumns{keys, value})
	}
}

func (item tableItem) isBare() bool { return item.Members == nil && item.Option == nil && !item.Keyed }

func (p *parser) tableWidth(tree *tableSyntax) int {
	width := len(tree.Labels)
	for _, item := range tree.Items {
		if item.Option == nil {
			continue
		}
		name, option := p.header[item.Name.token], p.header[item.Option.token]
		switch n, err := option.Int(); {
		case !name.is("columns"):
			p.errorAt(name, "unknown table option %s; the only one is columns", name.shown())
		case err != nil || n < 1 || n > textfile.MaxTableColumns:
			p.errorAt(option, "expected from 1 to %d columns, found %s", textfile.MaxTableColumns, option.shown())
		case tree.Labels != nil && n != width:
			p.errorAt(option, "columns is %d, but the table has %s", n, textfile.Count(width, "label"))
		default:
			width = n
		}
	}
	if width == 0 {
		p.errorAt(p.header[0], "the table needs labels for its columns after a colon, or columns=N")
	}
	return width
}

// valueColumn finds the column of a parameter: the one it names, the one of its own name, or else, as in Pyomo, that
// of its rank counted from the end of the row.
func (p *parser) valueColumn(tree *tableSyntax, item tableItem, names columnNames, byRank int) int {
	name := p.header[item.Name.token]
	columns := names[name.Text()]
	if item.Column != nil {
		columns = p.columns(names, p.label(*item.Column))
	}
	switch {
	case len(columns) == 1:
		return columns[0]
	case tree.Labels == nil || byRank < 0 || columns != nil:
		p.errorAt(name, "say which column holds %[1]s: %[1]s(KEY COLUMNS)={COLUMN}", textfile.Clip(name.Text()))
	default:
		p.report.Warnf(name.Pos(), "no column is labelled %s, so it takes column %s, as in Pyomo",
			name.shown(), p.header[tree.Labels[byRank].token].shown())
	}
	return byRank
}
