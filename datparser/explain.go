package datparser

import (
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// usage returns how the statement with this keyword is written, or "" if there is none.
func usage(keyword string) string {
	switch keyword {
	case "set":
		return "set NAME := MEMBERS;"
	case "param":
		return "param NAME := VALUES; or param : NAMES := ROWS;"
	case "table":
		return "table NAME(KEY COLUMNS) : COLUMNS := ROWS;"
	case "load":
		return "load FILE : SET=[KEY COLUMNS] NAMES;"
	case "include":
		return `include "FILE";`
	case "namespace":
		return "namespace NAME { STATEMENTS }"
	case "data", "end":
		return keyword + ";"
	}
	return ""
}

// explainSyntax reports, in the user's terms, why the grammar stopped at a token of the header.
func (p *parser) explainSyntax(wrong int) {
	keyword, v := p.header[0], p.header[wrong]
	switch {
	case usage(keyword.raw()) == "":
		p.explainKeyword(keyword)
	case v.kind == 0:
		p.errorAt(v, "the file ends inside the statement that starts on line %d; write %s",
			keyword.Pos().Line, usage(keyword.raw()))
	case v.is("=") && (keyword.is("set") || keyword.is("param")):
		p.errorAt(v, "expected :=, found =")
	case v.is(",") && keyword.is("param"):
		p.errorAt(v, "separate the names by spaces, not commas")
	case keyword.is("param") && slices.ContainsFunc(p.header[:wrong], func(v Value) bool { return v.is("default") }):
		p.errorAt(v, "unexpected %s; a default belongs to one parameter that has entries: "+
			"param NAME default VALUE := ENTRIES;", v.shown())
	default:
		p.errorAt(v, "unexpected %s; write %s", v.shown(), usage(keyword.raw()))
	}
}

func (p *parser) explainKeyword(v Value) {
	keywords := []string{"set", "param", "table", "load", "include", "namespace"}
	switch {
	case v.is(";"):
		p.errorAt(v, "this ; ends no statement; remove it")
	case v.is("import"):
		p.errorAt(v, "import is the old name of load; write load")
	case v.is("store"):
		p.errorAt(v, "store writes files, which a data file may not do; remove the statement")
	case p.header[len(p.header)-1].kind != 0 && textfile.Closest(v.raw(), keywords) != "":
		p.errorAt(v, "unknown statement %s%s", v.shown(), textfile.DidYouMean(v.raw(), keywords))
	default:
		p.errorAt(v, "expected set, param, table, load, include or namespace, found %s; start a comment with #", v.shown())
	}
}

// explainStraySymbol reports a symbol that cannot follow values. Most often it belongs to the next statement.
func (p *parser) explainStraySymbol(v Value, values []Value) {
	const longestHeader = 4 // words from a keyword to its first such symbol
	for i := len(values) - 1; i >= max(0, len(values)-longestHeader); i-- {
		if next := values[i]; next.is("set") || next.is("param") || next.is("table") {
			last := p.header[len(p.header)-1]
			if i > 0 {
				last = values[i-1]
			}
			p.errorf(last.end(), "a ; is missing here, before the %s statement on line %d", next.raw(), next.Pos().Line)
			return
		}
	}
	if v.is(":") {
		p.errorAt(v, "unexpected : among values; Pyomo takes one block of columns to a statement, and no sliced matrix")
	} else {
		p.errorAt(v, "unexpected %s among values; is a ; missing before it?", v.raw())
	}
}
