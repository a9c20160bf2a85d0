package study

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/token"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// maxSpecBytes keeps a mistaken file, and with it deep nesting, away from the YAML parser.
const maxSpecBytes = 32 << 10

type nodeKind int8

const (
	scalarNode nodeKind = iota
	listNode
	mapNode
)

// A node is a piece of YAML with its place. A scalar keeps its text as written, so that 010 and no mean what they say.
type node struct {
	textfile.Field
	kind    nodeKind
	items   []*node
	entries []entry
}

type entry struct {
	key   textfile.Field
	value *node
}

func parseYAML(file *textfile.File) (root *node, err error) {
	start := file.Pos(0)
	if len(file.Text) > maxSpecBytes {
		return nil, textfile.Errorf(start, "this is not a study file: it is larger than %d kB", maxSpecBytes>>10)
	}
	if err := file.CheckNesting(); err != nil {
		return nil, err
	}
	defer func() {
		if recover() != nil {
			root, err = nil, textfile.Errorf(start, "this is not valid YAML")
		}
	}()
	parsed, err := parser.ParseBytes([]byte(file.Text), 0)
	if fault, ok := errors.AsType[yaml.Error](err); ok {
		return nil, textfile.Errorf(place(start, fault.GetToken()), "not valid YAML: %s", fault.GetMessage())
	} else if err != nil {
		return nil, textfile.Errorf(start, "not valid YAML: %v", err)
	}
	documents := slices.DeleteFunc(parsed.Docs, func(d *ast.DocumentNode) bool { return d.Body == nil })
	switch len(documents) {
	case 0:
		return &node{}, nil
	case 1:
		return convert(documents[0].Body, start)
	}
	return nil, textfile.Errorf(place(start, documents[1].Body.GetToken()), "a study file holds one YAML document")
}

func place(start textfile.Pos, t *token.Token) textfile.Pos {
	if t == nil || t.Position == nil {
		return start
	}
	return textfile.Pos{File: start.File, Line: t.Position.Line, Column: t.Position.Column}
}

func convert(from ast.Node, start textfile.Pos) (*node, error) {
	n := &node{Field: textfile.Field{Pos: place(start, from.GetToken())}}
	switch from := from.(type) {
	case *ast.NullNode:
	case *ast.LiteralNode:
		n.Text = strings.TrimSpace(from.Value.Value)
	case *ast.StringNode, *ast.IntegerNode, *ast.FloatNode, *ast.BoolNode, *ast.InfinityNode, *ast.NanNode:
		n.Text = from.GetToken().Value
	case *ast.SequenceNode:
		n.kind = listNode
		for _, value := range from.Values {
			item, err := convert(value, start)
			if err != nil {
				return nil, err
			}
			n.items = append(n.items, item)
		}
	case *ast.MappingNode:
		n.kind = mapNode
		for _, pair := range from.Values {
			key, keyErr := convert(pair.Key, start)
			value, err := convert(pair.Value, start)
			if err = errors.Join(keyErr, err); err != nil {
				return nil, err
			}
			n.entries = append(n.entries, entry{key.Field, value})
		}
	default:
		return nil, textfile.Errorf(n.Pos, "a study file holds only values, lists and keys: no anchors, aliases or tags")
	}
	return n, nil
}

// entries returns the entries of a map that have known keys, and reports the others. The main keys are the first
// to be suggested.
func (r *specReader) entries(n *node, main []string, further ...string) []entry {
	known := slices.Concat(main, further)
	if len(n.entries) == 0 {
		r.report.Errorf(n.Pos, "expected indented lines of key: value, with keys from %s", strings.Join(known, ", "))
	}
	return slices.DeleteFunc(slices.Clone(n.entries), func(e entry) bool {
		if slices.Contains(known, e.key.Text) {
			return false
		}
		advice := cmp.Or(textfile.DidYouMean(e.key.Text, main), textfile.DidYouMean(e.key.Text, further), "; choose from "+strings.Join(known, ", "))
		r.report.Errorf(e.key.Pos, "unknown key %s%s", textfile.Quote(e.key.Text), advice)
		return true
	})
}

func (r *specReader) scalar(n *node) textfile.Field {
	if n.kind != scalarNode || n.Text == "" {
		r.report.Errorf(n.Pos, "expected one value")
	}
	return n.Field
}

// list reads one value, a list of them, or a range {from: A, to: B, step: C}.
func (r *specReader) list(n *node) []textfile.Field {
	switch {
	case n.kind == scalarNode:
		return []textfile.Field{r.scalar(n)}
	case n.kind == mapNode:
		return r.expand(n)
	case len(n.items) == 0:
		r.report.Errorf(n.Pos, "the list is empty")
	}
	var values []textfile.Field
	for _, item := range n.items {
		values = append(values, r.scalar(item))
	}
	return values
}

func (r *specReader) expand(n *node) []textfile.Field {
	keys := []string{"from", "to", "step"}
	numbers := []float64{math.NaN(), math.NaN(), 1}
	for _, e := range r.entries(n, keys) {
		x, err := r.scalar(e.value).Number()
		if numbers[slices.Index(keys, e.key.Text)] = x; err != nil {
			r.report.Add(err)
			return nil
		}
	}
	const slack = 1e-9 // so that steps of 0.1 reach their end
	from, to, step := numbers[0], numbers[1], numbers[2]
	steps := math.Floor((to-from)/step + slack)
	if !(step > 0 && steps >= 0 && steps < textfile.MaxStudyRuns) {
		r.report.Errorf(n.Pos, "expected a rising range of at most %d values, such as {from: 0, to: 8500, step: 500}", textfile.MaxStudyRuns)
		return nil
	}
	values := make([]textfile.Field, int(steps)+1)
	for i := range values {
		values[i] = textfile.Field{Text: textfile.FormatNumber(from + float64(i)*step), Pos: n.Pos}
	}
	return values
}
