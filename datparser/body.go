package datparser

import (
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// readBody returns the values from := to the semicolon, having checked that their brackets pair up.
func (p *parser) readBody() []Value {
	p.inBody = true
	values := make([]Value, 0, p.estimateValues())
	var open Value
	for {
		v := p.next()
		switch {
		case v.kind == 0:
			p.errorAt(v, "the file ends inside the statement that starts on line %d; a ; is missing, or the file is cut short",
				p.header[0].Pos().Line)
			return nil
		case v.kind == Symbol && v.is(";"):
			if open.kind != 0 {
				p.errorAt(open, "this %s is never closed", open.raw())
			}
			return values
		case p.failed:
			continue
		case v.kind == Symbol:
			open = p.bodySymbol(v, open, values)
		case v.kind == String && isReserved(v):
			p.errorAt(v, "%s is a reserved word: put it in quotes if it is a value, or add the ; that is missing before it",
				v.raw())
		}
		if p.values++; p.values > textfile.MaxTableCells {
			p.refuseSize(v, textfile.MaxTableCells, "values")
			return nil
		}
		values = append(values, v)
	}
}

// estimateValues counts the words up to the next semicolon, so that a long body is allocated once.
func (p *parser) estimateValues() int {
	if p.failed {
		return 0
	}
	body, _, _ := strings.Cut(p.text[p.at:], ";")
	words, afterBlank := 0, true
	for i := range len(body) {
		blank := body[i] <= ' '
		if afterBlank && !blank {
			words++
		}
		afterBlank = blank
	}
	return max(0, min(words, textfile.MaxTableCells-p.values))
}

// bodySymbol checks a symbol that follows values, and returns the bracket that is open after it.
func (p *parser) bodySymbol(v, open Value, values []Value) Value {
	switch v.raw() {
	case ",", "*":
		return open
	case "(", "[":
		if open.kind != 0 {
			p.errorAt(v, "brackets do not nest; close the %s before this %s", open.raw(), v.raw())
		}
		return v
	case ")", "]":
		switch {
		case open.kind == 0 || open.is("(") != v.is(")"):
			p.errorAt(v, "this %s closes nothing", v.raw())
		case v.is("]") && strings.ContainsAny(p.text[open.offset:v.offset], " \t\n"):
			p.report.Warnf(open.Pos(), "the spaces between these brackets are ignored, "+
				"but Pyomo makes them part of the key; remove them")
		}
		return Value{}
	}
	p.explainStraySymbol(v, values)
	return open
}
