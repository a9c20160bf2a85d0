// Package datjson prints what a Pyomo data file holds, as JSON:
//
//	{"version": 1,
//	 "data": {"sets": {"A": [[INDEX, [MEMBER, ...]], ...]}, "params": {"p": [[KEY, VALUE], ...]}},
//	 "defaults": {"p": VALUE},
//	 "namespaces": {"n": {"sets": ..., "params": ...}}}
//
// An index, member or key is a list; that of a plain set or a scalar is empty. 1, 1.0, "1" and true are told apart.
// The defaults and namespaces are left out when there are none.
package datjson

import (
	"bufio"
	"encoding/json"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/datparser"
)

// Write prints data, with names in alphabetical order and one entry to a line.
func Write(w io.Writer, data *datparser.Data) error {
	p := printer{bufio.NewWriterSize(w, 64<<10)}
	p.WriteString("{\n \"version\": 1,\n \"data\": ")
	p.data(data, 1)
	defaults := maps.Clone(data.Params)
	maps.DeleteFunc(defaults, func(_ string, param *datparser.Param) bool { return param.Default == nil })
	if len(defaults) > 0 {
		p.WriteString(",\n \"defaults\": ")
		object(p, defaults, 1, func(param *datparser.Param) { p.value(*param.Default) })
	}
	if len(data.Namespaces) > 0 {
		p.WriteString(",\n \"namespaces\": ")
		object(p, data.Namespaces, 1, func(namespace *datparser.Data) { p.data(namespace, 2) })
	}
	p.WriteString("\n}\n")
	return p.Flush()
}

// A printer streams its output: encoding/json would hold it all in memory, and cannot print 1.0.
type printer struct{ *bufio.Writer }

func (p printer) data(data *datparser.Data, depth int) {
	p.WriteByte('{')
	p.newLine(depth + 1)
	p.WriteString(`"sets": `)
	object(p, data.Sets, depth+1, func(set *datparser.Set) {
		list(p, set.Entries, depth+2, func(entry datparser.SetEntry) {
			p.tuple(entry.Index)
			p.WriteString(", ")
			inline(p, entry.Members, p.tuple)
		})
	})
	p.WriteByte(',')
	p.newLine(depth + 1)
	p.WriteString(`"params": `)
	object(p, data.Params, depth+1, func(param *datparser.Param) {
		list(p, param.Entries, depth+2, func(entry datparser.Entry) {
			p.tuple(entry.Key)
			p.WriteString(", ")
			p.value(entry.Value)
		})
	})
	p.newLine(depth)
	p.WriteByte('}')
}

func object[T any](p printer, members map[string]T, depth int, write func(T)) {
	p.WriteByte('{')
	for i, name := range slices.Sorted(maps.Keys(members)) {
		if i > 0 {
			p.WriteByte(',')
		}
		p.newLine(depth + 1)
		p.text(name)
		p.WriteString(": ")
		write(members[name])
	}
	if len(members) > 0 {
		p.newLine(depth)
	}
	p.WriteByte('}')
}

// list prints entries as lists, each on its own line if there are several.
func list[T any](p printer, entries []T, depth int, write func(T)) {
	p.WriteByte('[')
	for i, entry := range entries {
		if i > 0 {
			p.WriteByte(',')
		}
		if len(entries) > 1 {
			p.newLine(depth + 1)
		}
		p.WriteByte('[')
		write(entry)
		p.WriteByte(']')
	}
	if len(entries) > 1 {
		p.newLine(depth)
	}
	p.WriteByte(']')
}

func inline[T any](p printer, items []T, write func(T)) {
	p.WriteByte('[')
	for i, item := range items {
		if i > 0 {
			p.WriteString(", ")
		}
		write(item)
	}
	p.WriteByte(']')
}

func (p printer) newLine(depth int) {
	p.WriteByte('\n')
	for range depth {
		p.WriteByte(' ')
	}
}

func (p printer) tuple(t datparser.Tuple) { inline(p, t, p.value) }

func (p printer) value(v datparser.Value) {
	if kind := v.Kind(); (kind == datparser.Int || kind == datparser.Float) && spelledAsPrinted(v.Text()) {
		p.WriteString(v.Text())
		return
	}
	switch v.Kind() {
	case datparser.Int:
		x, _ := v.Float()
		p.WriteString(strconv.FormatFloat(x, 'f', 0, 64))
	case datparser.Float:
		x, _ := v.Float()
		p.WriteString(formatFloat(x))
	case datparser.Bool:
		truth, _ := v.Bool()
		p.WriteString(strconv.FormatBool(truth))
	default:
		p.text(v.Text())
	}
}

// spelledAsPrinted reports whether a number needs no conversion, which would be a third of the time for a large file.
// Fifteen digits always survive a float.
func spelledAsPrinted(number string) bool {
	const mostDigits = 15
	if number == "" || len(number) > mostDigits || number[0] == '0' || number[0] == '.' {
		return false
	}
	for _, c := range []byte(number) {
		if (c < '0' || c > '9') && c != '.' {
			return false
		}
	}
	last := number[len(number)-1]
	return last != '.' && (last != '0' || strings.IndexByte(number, '.') < 0 || strings.HasSuffix(number, ".0"))
}

// formatFloat spells a number as Python does, so that it reads back as a float.
func formatFloat(x float64) string {
	const smallestPlain, largestPlain = 1e-4, 1e16
	if size := math.Abs(x); size != 0 && (size < smallestPlain || size >= largestPlain) {
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	text := strconv.FormatFloat(x, 'f', -1, 64)
	if !strings.Contains(text, ".") {
		text += ".0"
	}
	return text
}

func (p printer) text(s string) {
	if !strings.ContainsFunc(s, func(r rune) bool {
		return r < ' ' || r > '~' || r == '"' || r == '\\' || r == '<' || r == '>' || r == '&'
	}) {
		p.WriteByte('"')
		p.WriteString(s)
		p.WriteByte('"')
		return
	}
	quoted, _ := json.Marshal(s) // A string always marshals.
	p.Write(quoted)
}
