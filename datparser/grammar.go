package datparser

import (
	"errors"
	"io"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar describes one statement. It sees the types of the tokens but not their text, and all that follows := as
// the single token Body. So statements of the same build share one syntax tree, whose leaves are token numbers, and
// reflection costs time per kind of statement, not per statement or value.

type statementSyntax struct {
	Set       *setSyntax     `parser:"  'set' @@ Body"`
	Columns   *columnsSyntax `parser:"| 'param' ( ':' @@"`
	Param     *paramSyntax   `parser:"          | @@ ) Body"`
	Table     *tableSyntax   `parser:"| 'table' @@ Body"`
	Load      *loadSyntax    `parser:"| 'load' @@ ';'"`
	Include   *atom          `parser:"| 'include' @@ ';'"`
	Namespace *name          `parser:"| 'namespace' @@ '{'"`
	Close     bool           `parser:"| @'}'"`
	End       bool           `parser:"| ( 'data' | @'end' ) ';'"`
}

// set A := ...;   set A[i,j] := ...;   set A : c1 c2 := ...;
type setSyntax struct {
	Name   name   `parser:"@@"`
	Index  []atom `parser:"( '[' @@ ( ',' @@ )* ']'"`
	Labels []atom `parser:"| ':' @@+ )?"`
}

// param p default 0 := ...;   param p : c1 c2 := ...;   param p (tr) : c1 c2 := ...;
type paramSyntax struct {
	Name       name   `parser:"@@"`
	Default    *atom  `parser:"( 'default' @@ )?"`
	Transposed bool   `parser:"( ( @'(tr)' ':'? | ':' )"`
	Labels     []atom `parser:"  @@+ )?"`
}

// param : p q := ...;   param : S : p q := ...;
type columnsSyntax struct {
	First  name   `parser:"@@"`
	Keyed  bool   `parser:"@':'?"`
	Others []name `parser:"@@*"`
}

// table S={A,B} p(A) : A B p := ...;   table columns=3 p(1,2)={3} := ...;   table p := 5;
type tableSyntax struct {
	Items  []tableItem `parser:"@@+"`
	Labels []atom      `parser:"( ':' @@+ )?"`
}

type tableItem struct {
	Name    name   `parser:"@@"`
	Members []atom `parser:"( '=' ( '{' ( @@ ','? )+ '}'"`
	Option  *atom  `parser:"      | @@ )"`
	Keyed   bool   `parser:"| @'('"`
	Keys    []atom `parser:"  ( @@ ','? )* ')'"`
	Column  *atom  `parser:"  ( '=' '{' @@ '}' )? )?"`
}

// load f.tab format=array : S=[A,B] p=D q;
type loadSyntax struct {
	File    atom         `parser:"@@"`
	Options []loadOption `parser:"@@* ':'"`
	Items   []loadItem   `parser:"@@+"`
}

type loadOption struct {
	Name  name `parser:"@@ '='"`
	Value atom `parser:"@@"`
}

type loadItem struct {
	Keys    *columnList `parser:"  @@"`
	Name    *name       `parser:"| @@"`
	Members *columnList `parser:"  ( '=' ( @@"`
	Column  *atom       `parser:"        | @@ ) )?"`
}

type columnList struct {
	Columns []atom `parser:"( '[' | '(' ) ( @@ ','? )+ ( ']' | ')' )"`
}

// A name is the number of a token that is a word, and an atom that of any value.
type (
	name struct{ token int }
	atom struct{ token int }
)

// Parse implements participle.Parseable.
func (n *name) Parse(tokens *lexer.PeekingLexer) error {
	if tokens.Peek().Type != wordToken {
		return participle.NextMatch
	}
	n.token = tokens.Next().Pos.Offset
	return nil
}

// Parse implements participle.Parseable.
func (a *atom) Parse(tokens *lexer.PeekingLexer) error {
	if t := tokens.Peek().Type; t != wordToken && t != literalToken {
		return participle.NextMatch
	}
	a.token = tokens.Next().Pos.Offset
	return nil
}

const (
	wordToken lexer.TokenType = iota + 1
	literalToken
	fixedToken // a symbol or a reserved word
	bodyToken
)

// terminal gives a value as the grammar sees it.
func terminal(v Value) (lexer.TokenType, string) {
	switch {
	case v.is(":="):
		return bodyToken, ""
	case v.kind == Symbol || isReserved(v):
		return fixedToken, v.raw()
	case v.is("set") || v.is("param") || v.is("table") || v.is("default"):
		return wordToken, v.raw()
	case v.kind == String && isWord(v.Text()):
		return wordToken, ""
	}
	return literalToken, ""
}

// isReserved reports whether v is a keyword that cannot be a value.
func isReserved(v Value) bool {
	switch v.raw() {
	case "data", "end", "include", "load", "store", "namespace":
		return true
	}
	return false
}

// headerLexer hands participle the tokens of one statement, with their numbers as offsets.
type headerLexer struct {
	header []Value
	next   int
}

func (l *headerLexer) Next() (lexer.Token, error) {
	token := lexer.EOFToken(lexer.Position{Offset: l.next})
	if l.next < len(l.header) {
		token.Type, token.Value = terminal(l.header[l.next])
		l.next++
	}
	return token, nil
}

// terminals names the token types for participle, which is never asked to scan text.
type terminals struct{}

func (terminals) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Body": bodyToken}
}

func (terminals) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }

// grammar is built on first use.
var grammar = sync.OnceValue(buildGrammar)

// buildGrammar allows no lookahead, so the parser never backs up and stops at the very token that is wrong.
func buildGrammar() *participle.Parser[statementSyntax] {
	return participle.MustBuild[statementSyntax](participle.Lexer(terminals{}), participle.UseLookahead(0))
}

// syntaxCache holds the tree for each sequence of terminals seen so far.
type syntaxCache struct {
	trees     map[string]*statementSyntax
	signature []byte
}

// parse returns the tree of a statement, or nil and the number of the first token that does not fit.
func (c *syntaxCache) parse(header []Value) (*statementSyntax, int) {
	c.signature = c.signature[:0]
	for _, v := range header {
		tokenType, text := terminal(v)
		c.signature = append(append(c.signature, byte(tokenType)), text...)
	}
	if tree, ok := c.trees[string(c.signature)]; ok {
		return tree, 0
	}
	tokens, _ := lexer.Upgrade(&headerLexer{header: header}) // A headerLexer never fails.
	tree, err := grammar().ParseFromLexer(tokens)
	if err != nil {
		var placed participle.Error
		if errors.As(err, &placed) {
			return nil, min(placed.Position().Offset, len(header)-1)
		}
		return nil, 0
	}
	c.trees[string(c.signature)] = tree
	return tree, 0
}
