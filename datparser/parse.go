package datparser

import (
	"io/fs"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// Options say how include and load statements find their files. The zero Options behave as Pyomo does.
type Options struct {
	// Dir stands in for the working directory, where Pyomo looks for a relative name. A file that is not there is
	// looked for beside the file that names it.
	Dir string
	// SingleFile refuses include and load statements, for input that must not reach other files.
	SingleFile bool
}

// ParseFile reads and parses a file. It may be gzipped, and in any common encoding.
func ParseFile(path string, options Options) (*File, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	return ParseDecoded(text, options)
}

// Parse is like [ParseFile] for content that is in memory. The name appears in positions.
func Parse(name string, content []byte, options Options) (*File, error) {
	text, err := textfile.Decode(name, content)
	if err != nil {
		return nil, err
	}
	return ParseDecoded(text, options)
}

// ParseDecoded is like [ParseFile] for the other packages of this module, which decode a file to recognise its format.
// The result's warnings include those of text.
func ParseDecoded(text *textfile.File, options Options) (*File, error) {
	r := reading{
		options:    options,
		syntax:     syntaxCache{trees: map[string]*statementSyntax{}},
		namespaces: map[string]Pos{},
		bytes:      len(text.Text),
	}
	r.parse(text, "")
	if err := r.faults.Err(); err != nil {
		return nil, err
	}
	r.file.Warnings = r.faults.Warnings()
	file := r.file
	return &file, nil
}

// A reading is the state shared by a file and all that it includes.
type reading struct {
	options    Options
	file       File
	faults     textfile.Report
	syntax     syntaxCache
	namespaces map[string]Pos
	chain      []fs.FileInfo // the included files that are being read

	bytes, values, includes int
	pastLimit               bool
}

// A parser reads the statements of one file.
type parser struct {
	*reading
	scanner
	name           string
	header         []Value // the current statement, up to and with its := or semicolon
	namespace      string
	namespaceStart Value // the name of a namespace that this file opened and has not closed
	endStatement   Value // an end statement that nothing has followed yet
	firstOfInclude int32
}

func (r *reading) parse(text *textfile.File, namespace string) {
	r.faults.AddWarnings(text.Warnings...)
	p := parser{
		reading:        r,
		scanner:        scanner{source: &source{text.Text, text.Pos}, report: &r.faults},
		name:           text.Name,
		namespace:      namespace,
		firstOfInclude: int32(len(r.file.Statements)),
	}
	for !r.faults.Full() && !r.pastLimit {
		if p.readHeader(); len(p.header) == 1 && p.header[0].kind == 0 {
			if p.namespaceStart.kind != 0 {
				p.errorAt(p.namespaceStart, "namespace %s is never closed by }", textfile.Clip(p.namespace))
			}
			return
		}
		p.statement()
	}
}

func (p *parser) errorAt(v Value, format string, args ...any) {
	p.errorf(int(v.offset), format, args...)
}

// refuseSize reports a limit that was passed, and ends the reading.
func (p *parser) refuseSize(v Value, limit int, what string) {
	p.report.Errorf(v.Pos(), "the data passes the limit of %d %s here", limit, what)
	p.failed, p.pastLimit = true, true
}

func (p *parser) readHeader() {
	p.header, p.inBody, p.failed = p.header[:0], false, false
	for {
		v := p.next()
		p.header = append(p.header, v)
		first := p.header[0]
		if v.kind == 0 || v.is(":=") || v.is(";") || first.is("}") || first.is("namespace") && v.is("{") {
			p.bracket = 0
			p.values += len(p.header)
			return
		}
		if len(p.header) > textfile.MaxTableColumns {
			p.refuseSize(v, textfile.MaxTableColumns, "words before := or ;")
			return
		}
	}
}

// statement parses what readHeader began.
func (p *parser) statement() {
	var tree *statementSyntax
	if !p.failed {
		var wrong int
		if tree, wrong = p.syntax.parse(p.header); tree == nil {
			p.explainSyntax(wrong)
		}
	}
	var values []Value
	if p.header[len(p.header)-1].is(":=") {
		values = p.readBody()
	}
	switch {
	case p.failed:
	case tree.End:
		p.endStatement = p.header[0]
	case tree.Namespace != nil:
		p.openNamespace(p.header[tree.Namespace.token])
	case tree.Close:
		p.closeNamespace()
	case tree.Include != nil:
		p.warnAfterEnd()
		p.include(p.header[tree.Include.token])
	case !p.header[0].is("data"):
		p.warnAfterEnd()
		p.addStatement(tree, values)
	}
}

func (p *parser) warnAfterEnd() {
	if p.endStatement.kind != 0 {
		p.report.Warnf(p.header[0].Pos(), "the end statement on line %d does not stop the reading; "+
			"this and what follows is loaded, as in Pyomo", p.endStatement.Pos().Line)
		p.endStatement = Value{}
	}
}

func (p *parser) openNamespace(name Value) {
	if p.namespace != "" {
		p.errorAt(name, "namespaces do not nest, and %s is still open", textfile.Clip(p.namespace))
		return
	}
	p.namespace, p.namespaceStart = name.Text(), name
	// Each file may add to a namespace, once.
	id := p.name + "\x00" + p.namespace
	if first, ok := p.namespaces[id]; ok && first != name.Pos() {
		p.errorAt(name, "namespace %s was already given on line %d", textfile.Clip(p.namespace), first.Line)
	}
	p.namespaces[id] = name.Pos()
}

func (p *parser) closeNamespace() {
	switch {
	case p.namespaceStart.kind != 0:
		p.namespace, p.namespaceStart = "", Value{}
	case !p.report.Failed(): // Otherwise this may close a namespace that was refused.
		p.errorAt(p.header[0], "this } closes no namespace")
	}
}
