package matpower

import (
	"errors"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A value is what a statement assigns: numbers in rows, strings, or both. A single number is a matrix of one cell.
type value struct {
	name    string // once the script is read, without the struct's name
	offset  int
	numbers []float64
	offsets []int32 // of each number
	rowEnds []int   // in numbers
	texts   []string
	used    bool // by a later statement
	logical bool
}

// A script is a case file's assignments, in order.
type script struct {
	function string
	variable string // the struct that holds the case; empty for the separate matrices of version 1
	values   []*value
}

const remedyForCode = "eca evaluates only arithmetic, column assignments and if: load the case in MATPOWER and write it out with savecase"

// A parser runs the part of MATLAB that case files use. It has no loops, and counts its work.
type parser struct {
	scanner
	script
	variables map[string]*value // by their whole names
	openIfs   []int             // the offsets of those whose branch is running
	inTable   bool              // where blanks separate cells
	extent    int               // what end stands for in a subscript
	depth     int
	cells     int // that were stated
	work      int // cells that were computed
}

func parseScript(file *textfile.File) (*script, error) {
	p := &parser{scanner: scanner{file: file}, variables: map[string]*value{}}
	for p.skipBlank(); !p.done(); p.skipBlank() {
		if p.accept('\n') || p.accept(';') || p.accept(',') {
			continue
		}
		if err := p.statement(); err != nil {
			if code := (codeError{}); errors.As(err, &code) {
				err = p.errorAt(code.offset, "the file computes here, in %s; %s", textfile.Quote(p.lineAt(code.offset)), remedyForCode)
			}
			return nil, err
		}
	}
	if len(p.openIfs) > 0 {
		return nil, p.noEnd(p.openIfs[0])
	}
	p.nameFields()
	return &p.script, nil
}

func (p *parser) statement() error {
	start := p.at
	switch name := p.name(); {
	case name == "function" && p.function == "" && len(p.values) == 0:
		p.header()
	case name == "return":
		p.at, p.openIfs = len(p.file.Text), nil
	case name == "if":
		return p.choose(start)
	case len(p.openIfs) > 0 && slices.Contains([]string{"else", "elseif", "end", "endif"}, name):
		return p.leaveIf(name)
	case name == "end" || name == "endfunction":
	case name == "define_constants":
		return p.defineConstants(start)
	case name == "" && p.accept('['):
		return p.nameColumns(start)
	default:
		return p.assignment(start, name)
	}
	return nil
}

// nameFields finds the struct that holds the case, if the header names none, and tells its fields from other variables.
func (s *script) nameFields() {
	if s.variable == "" {
		for i, v := range s.values {
			if variable, field, ok := strings.Cut(v.name, "."); ok && (i == 0 || field == "bus") {
				s.variable = variable
			}
		}
	}
	for _, v := range s.values {
		if field, ok := strings.CutPrefix(v.name, s.variable+"."); ok {
			v.name = field
		} else if s.variable != "" {
			v.name = localPrefix + v.name
		}
	}
}

// header reads the rest of "function mpc = name" or "function [baseMVA, bus, ...] = name".
func (p *parser) header() {
	var words []string
	for p.skipBlank(); !p.done() && p.peek() != '\n' && p.peek() != ';'; p.skipBlank() {
		if p.accept('=') {
			if len(words) == 1 {
				p.variable = words[0]
			}
			p.skipBlank()
			p.function = p.name()
		} else if word := p.name(); word != "" {
			words = append(words, word)
		} else {
			p.at++
		}
	}
}

// A codeError marks MATLAB that is outside the part that is evaluated.
type codeError struct{ offset int }

func (codeError) Error() string { return "the file computes here" }

func (p *parser) computes(offset int) error { return codeError{offset} }

func (p *parser) assignment(start int, name string) error {
	p.skipBlank()
	if v := p.variables[name]; name != "" && v != nil && p.accept('(') {
		return p.assignPart(start, v)
	}
	if name == "" || !p.accept('=') || p.variables[name+".bus"] != nil {
		return p.computes(start)
	}
	v := &value{name: name, offset: start}
	if err := p.rightSide(v); err != nil {
		return err
	}
	p.values, p.variables[name] = append(p.values, v), v
	return p.endStatement()
}

func (p *parser) endStatement() error {
	if !p.atStatementEnd() {
		return p.computes(p.at)
	}
	return nil
}

func (p *parser) atStatementEnd() bool {
	p.skipBlank()
	return p.done() || strings.ContainsRune(";,\n", rune(p.peek()))
}

// localPrefix marks a variable that is not part of the case.
const localPrefix = "variable "

func (p *parser) rightSide(v *value) error {
	p.skipBlank()
	start := p.at
	switch {
	case p.atStatementEnd():
		return p.errorAt(start, "%s is given no value", v.label())
	case p.peek() == '\'' || p.peek() == '"':
		return p.element(v)
	case p.accept('{'):
		return p.table(v, start, '}')
	case p.accept('['):
		if err := p.table(v, start, ']'); err != nil || p.atStatementEnd() {
			return err
		}
		*v, p.at = value{name: v.name, offset: v.offset}, start // The table is only the first operand.
	}
	m, err := p.expression()
	for row := 0; err == nil && row < m.rows; row++ {
		err = p.appendCells(v, start, m.cells[row*m.columns:][:m.columns])
		v.endRow()
	}
	v.logical = m.logical
	return err
}

// label is the name in a message: that of a field without its struct's.
func (v *value) label() string { return textfile.Clip(v.name[strings.IndexByte(v.name, '.')+1:]) }

func (p *parser) appendCells(v *value, start int, cells []float64) error {
	for _, cell := range cells {
		v.numbers, v.offsets = append(v.numbers, cell), append(v.offsets, int32(start))
	}
	return p.spend(start, len(cells)+1)
}

func (p *parser) table(v *value, start int, closer byte) error {
	defer p.enter(true)()
	for afterElement := false; ; {
		p.skipBlank()
		switch {
		case p.done():
			return p.errorAt(start, "the table %s has no closing %c; is the file cut short?", v.label(), closer)
		case p.accept(closer):
			v.endRow()
			return nil
		case p.accept(';') || p.accept('\n'):
			v.endRow()
			afterElement = false
		case afterElement && p.accept(','):
			afterElement = false
		default:
			if err := p.element(v); err != nil {
				return err
			}
			afterElement = true
		}
	}
}

func (p *parser) element(v *value) error {
	start := p.at
	if p.cells++; p.cells > textfile.MaxTableCells {
		return p.errorAt(start, "the file has more than %d values", textfile.MaxTableCells)
	}
	if c := p.peek(); c == '\'' || c == '"' {
		text, err := p.quoted()
		v.texts = append(v.texts, text)
		return err
	}
	if number, ok := parseNumber(p.word()); ok && !p.operatorFollows() { // as nearly all cells are
		v.numbers, v.offsets = append(v.numbers, number), append(v.offsets, int32(start))
		return nil
	}
	p.at = start
	m, err := p.expression()
	switch end := p.at; {
	case errors.As(err, &codeError{}) || err == nil && p.word() != "":
		return p.notANumber(v, start)
	case err != nil:
		return err
	case m.rows != 1:
		return p.computes(end)
	}
	v.logical = v.logical || m.logical
	return p.appendCells(v, start, m.cells)
}

func (p *parser) notANumber(v *value, start int) error {
	p.at = start
	name, word := v.label(), p.word()
	p.skipBlank()
	switch {
	case word == "":
		return p.errorAt(start, "expected a number in %s, found %s", name, textfile.Quote(p.file.Text[start:start+1]))
	case p.peek() == '=' || strings.Contains(word, "="):
		return p.errorAt(start, "expected the end of the table %s before this statement; is its ] missing?", name)
	}
	return p.errorAt(start, "expected a number in %s, found %s; %s", name, textfile.Quote(word), remedyForCode)
}

func (v *value) endRow() {
	if from, _ := v.rowSpan(len(v.rowEnds)); len(v.numbers) > from {
		v.rowEnds = append(v.rowEnds, len(v.numbers))
	}
}

// rowSpan returns where a row lies in numbers. The row after the last runs to their end.
func (v *value) rowSpan(row int) (from, to int) {
	if row > 0 {
		from = v.rowEnds[row-1]
	}
	if row == len(v.rowEnds) {
		return from, len(v.numbers)
	}
	return from, v.rowEnds[row]
}

// width returns the number of columns in the first row.
func (v *value) width() int {
	_, to := v.rowSpan(0)
	return to
}
