package datparser

import (
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// addStatement joins a syntax tree to the tokens of the current statement.
func (p *parser) addStatement(tree *statementSyntax, values []Value) {
	if len(p.file.Statements) == textfile.MaxStatements {
		p.refuseSize(p.header[0], textfile.MaxStatements, "statements")
		return
	}
	s := &Statement{
		Pos:            p.header[0].Pos(),
		Namespace:      p.namespace,
		Values:         values,
		number:         int32(len(p.file.Statements)),
		firstOfInclude: p.firstOfInclude,
	}
	switch {
	case tree.Set != nil:
		p.buildSet(s, tree.Set)
	case tree.Param != nil:
		p.buildParam(s, tree.Param)
	case tree.Columns != nil:
		p.buildColumns(s, tree.Columns)
	case tree.Table != nil:
		p.buildTable(s, tree.Table)
	case tree.Load != nil:
		p.buildLoad(s, tree.Load)
	}
	if !p.failed {
		p.file.Statements = append(p.file.Statements, s)
	}
}

func (p *parser) buildSet(s *Statement, tree *setSyntax) {
	s.Form, s.Sets, s.labels = SetList, p.names(tree.Name), p.labels(tree.Index)
	if tree.Labels != nil {
		s.Form, s.labels = SetMatrix, p.labels(tree.Labels)
	}
}

func (p *parser) buildParam(s *Statement, tree *paramSyntax) {
	s.Form, s.Params = ParamList, p.names(tree.Name)
	if tree.Default != nil {
		s.fallback = p.label(*tree.Default)
	}
	if tree.Labels != nil {
		s.Form, s.labels, s.transposed = ParamMatrix, p.labels(tree.Labels), tree.Transposed
	}
}

func (p *parser) buildColumns(s *Statement, tree *columnsSyntax) {
	s.Form = ParamColumns
	if tree.Keyed {
		s.Sets = p.names(tree.First)
	} else {
		s.Params = p.names(tree.First)
	}
	s.Params = append(s.Params, p.names(tree.Others...)...)
}

func (p *parser) names(names ...name) []Value {
	values := make([]Value, len(names))
	for i, n := range names {
		values[i] = p.header[n.token]
	}
	return values
}

func (p *parser) labels(atoms []atom) []Value {
	values := make([]Value, len(atoms))
	for i, a := range atoms {
		values[i] = p.label(a)
	}
	return values
}

// label returns a value that stands before :=. Pyomo drops its quotes there, so that "5" is a number.
func (p *parser) label(a atom) Value {
	v := p.header[a.token]
	if v.flags&quoted == 0 || strings.Contains(v.raw(), " ") {
		return v
	}
	if kind := classify(v.Text()); kind != String && kind != 0 {
		v.kind = kind
		p.report.Warnf(v.Pos(), "before := the quotes of %s are dropped, as in Pyomo, so it is not text", v.raw())
	}
	return v
}
