package matpower

import (
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A value is what a statement assigns: numbers in rows, strings, or both. A single number is a matrix of one cell.
type value struct {
	name    string // without the struct's name
	offset  int
	numbers []float64
	offsets []int32 // of each number
	rowEnds []int   // in numbers
	texts   []string
}

// A script is a case file's assignments, in order.
type script struct {
	function string
	variable string // the struct that holds the case; empty for the separate matrices of version 1
	values   []*value
}

const remedyForCode = "eca reads data and runs no code: load the case in MATPOWER and write it out with savecase"

type parser struct {
	scanner
	script
	cells int
}

func parseScript(file *textfile.File) (*script, error) {
	p := &parser{scanner: scanner{file: file}}
	for {
		p.skipBlank()
		if p.done() {
			return &p.script, nil
		}
		if p.accept('\n') || p.accept(';') || p.accept(',') {
			continue
		}
		start := p.at
		switch name := p.name(); {
		case name == "function" && p.function == "" && len(p.values) == 0:
			p.header()
		case name == "return":
			return &p.script, nil
		case name == "end" || name == "endfunction":
		default:
			if err := p.assignment(start, name); err != nil {
				return nil, err
			}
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

func (p *parser) computes(offset int) error {
	return p.errorAt(offset, "the file computes here, in %s; %s", textfile.Quote(p.lineAt(offset)), remedyForCode)
}

func (p *parser) assignment(start int, name string) error {
	p.skipBlank()
	if name == "" || !p.accept('=') {
		return p.computes(start)
	}
	v := &value{name: name, offset: start}
	if variable, field, ok := strings.Cut(name, "."); ok && p.variable == "" && len(p.values) == 0 {
		p.variable, v.name = variable, field
	} else if ok && variable == p.variable {
		v.name = field
	} else if p.variable != "" {
		v.name = localPrefix + name
	}
	if err := p.rightSide(v); err != nil {
		return err
	}
	if p.skipBlank(); !p.done() && !strings.ContainsRune(";,\n", rune(p.peek())) {
		return p.computes(p.at)
	}
	p.values = append(p.values, v)
	return nil
}

// localPrefix marks a variable that is not part of the case.
const localPrefix = "variable "

func (p *parser) rightSide(v *value) error {
	p.skipBlank()
	switch start := p.at; {
	case p.accept('['):
		return p.matrix(v, start, ']')
	case p.accept('{'):
		return p.matrix(v, start, '}')
	case p.done() || p.peek() == '\n' || p.peek() == ';':
		return p.errorAt(start, "%s is given no value", textfile.Clip(v.name))
	}
	err := p.element(v)
	v.endRow()
	return err
}

func (p *parser) matrix(v *value, start int, closer byte) error {
	for afterElement := false; ; {
		p.skipBlank()
		switch {
		case p.done():
			return p.errorAt(start, "the table %s has no closing %c; is the file cut short?", textfile.Clip(v.name), closer)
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
	word := p.word()
	number, ok := parseNumber(word)
	if !ok {
		return p.notANumber(v, start, word)
	}
	v.numbers, v.offsets = append(v.numbers, number), append(v.offsets, int32(start))
	return nil
}

func (p *parser) notANumber(v *value, start int, word string) error {
	name := textfile.Clip(v.name)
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
