// Package jsonfile reads users' JSON files. Unlike encoding/json it keeps the order of keys and the place of every
// value, refuses repeated keys, and reports all the faults of a file in one run.
//
// A getter that meets a wrong value records an error in the [Document] and returns a harmless one, so a reader can go
// on and ask for [Document.Err] at the end.
package jsonfile

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// A Document is a parsed file, with what has been found wrong in it so far.
type Document struct {
	textfile.Report
	file *textfile.File
	// nodes lists the values in order of appearance. A member of an object is its key followed by its value.
	nodes []node
}

type node struct {
	start, end int32 // in the text
	next       int32 // the first node that is not inside this one
	parent     int32
}

const noNode = -1

// Parse checks the syntax of a file. Closing brackets after the document, which some published files have, get a
// warning.
func Parse(file *textfile.File) (*Document, error) {
	const usualBytesPerNode = 10
	p := parser{file: file, text: file.Text, nodes: make([]node, 0, min(len(file.Text)/usualBytesPerNode, 1<<21))}
	if err := p.value(noNode, 0); err != nil {
		return nil, err
	}
	d := &Document{file: file, nodes: p.nodes}
	d.AddWarnings(file.Warnings...)
	if p.peek(); p.at < len(p.text) {
		if strings.Trim(p.text[p.at:], "}] \t\n") != "" {
			return nil, p.expected("the end of the file")
		}
		d.Warnf(file.Pos(p.at), "a closing bracket after the end of the document is ignored")
	}
	return d, nil
}

// Root returns the outermost value.
func (d *Document) Root() Value { return Value{d, 0} }

// Messages returns the warnings as complete messages.
func (d *Document) Messages() []string {
	var messages []string
	for _, warning := range d.Warnings() {
		messages = append(messages, warning.Error())
	}
	return messages
}

type parser struct {
	file  *textfile.File
	text  string
	at    int
	nodes []node
}

// peek skips white space and returns the next byte, or 0 at the end.
func (p *parser) peek() byte {
	for ; p.at < len(p.text); p.at++ {
		if c := p.text[p.at]; c != ' ' && c != '\n' && c != '\t' {
			return c
		}
	}
	return 0
}

func (p *parser) value(parent int32, depth int) error {
	first := p.peek()
	if len(p.nodes) >= textfile.MaxTableCells {
		return p.errorf("the file has more than the limit of %d values", textfile.MaxTableCells)
	}
	index := int32(len(p.nodes))
	p.nodes = append(p.nodes, node{start: int32(p.at), parent: parent})
	var err error
	switch first {
	case '{':
		err = p.items(index, depth, '}')
	case '[':
		err = p.items(index, depth, ']')
	case '"':
		err = p.quoted()
	default:
		err = p.literal()
	}
	p.nodes[index].end, p.nodes[index].next = int32(p.at), int32(len(p.nodes))
	return err
}

func (p *parser) items(parent int32, depth int, closing byte) error {
	if depth == textfile.MaxNesting {
		return p.errorf("brackets are nested deeper than the limit of %d", textfile.MaxNesting)
	}
	p.at++
	for first := true; p.peek() != closing; first = false {
		if !first {
			if p.peek() != ',' {
				return p.expected("a comma or " + string(closing))
			}
			comma := p.at
			if p.at++; p.peek() == closing {
				p.at = comma
				return p.errorf("JSON allows no comma before %c; remove it", closing)
			}
		}
		if closing == '}' {
			if err := p.key(parent); err != nil {
				return err
			}
		}
		if err := p.value(parent, depth+1); err != nil {
			return err
		}
	}
	p.at++
	return nil
}

func (p *parser) key(parent int32) error {
	if p.peek() != '"' {
		return p.expected("a key in double quotes")
	}
	if err := p.value(parent, 0); err != nil {
		return err
	}
	if p.peek() != ':' {
		return p.expected("a colon")
	}
	p.at++
	return nil
}

func (p *parser) quoted() error {
	escaped := false
	for i := p.at + 1; i < len(p.text) && p.text[i] != '\n'; i++ {
		switch p.text[i] {
		case '\\':
			escaped = true
			i++
		case '"':
			if escaped && !json.Valid([]byte(p.text[p.at:i+1])) {
				return p.errorf(`this string has an escape that JSON does not know; write a backslash as \\`)
			}
			p.at = i + 1
			return nil
		}
	}
	return p.errorf("this string has no closing quote on its line; is the file cut short?")
}

func (p *parser) literal() error {
	word := p.word()
	switch {
	case word == "true", word == "false", word == "null", word != "" && textfile.NumberLength(word) == len(word):
		p.at += len(word)
		return nil
	case word == "NaN", strings.HasPrefix(strings.TrimPrefix(word, "-"), "Inf"):
		return p.errorf("JSON has no %s; write a number, or leave the key out", textfile.Clip(word))
	}
	return p.expected("a value")
}

// word returns the text up to the next space or punctuation.
func (p *parser) word() string {
	for i := p.at; i < len(p.text); i++ {
		switch p.text[i] {
		case ' ', '\n', '\t', ',', ':', ']', '}', '[', '{':
			return p.text[p.at:i]
		}
	}
	return p.text[p.at:]
}

func (p *parser) expected(what string) error {
	found := p.word()
	switch {
	case p.at == len(p.text):
		return p.errorf("expected %s, found the end of the file; is the file cut short?", what)
	case strings.HasPrefix(found, "//"), strings.HasPrefix(found, "/*"), strings.HasPrefix(found, "#"):
		return p.errorf("JSON has no comments; remove this one")
	case found == "":
		found = p.text[p.at : p.at+1]
	}
	return p.errorf("expected %s, found %s", what, textfile.Clip(found))
}

func (p *parser) errorf(format string, args ...any) error {
	return textfile.Errorf(p.file.Pos(p.at), format, args...)
}

// Mentions reports whether a file opens an object and holds one of the keys. It does not parse, so that a damaged file
// is recognised too.
func Mentions(file *textfile.File, keys ...string) bool {
	return opensObject(file.Text) &&
		slices.ContainsFunc(keys, func(key string) bool { return strings.Contains(file.Text, `"`+key+`"`) })
}

// opensObject looks past comments and code fences, for which the parser has the better error.
func opensObject(text string) bool {
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && !strings.ContainsAny(line[:1], "/#`") {
			return line[0] == '{'
		}
	}
	return false
}
