package jsonfile

import (
	"iter"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// Members runs through an object whose keys are the user's own names, in the file's order. An absent or null value has
// no members. It stops early once the document has more errors than are shown.
func (v Value) Members() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		seen := make(map[string]Value, v.Len())
		for name, member := range v.members() {
			if first, repeated := seen[name]; repeated {
				member.repeats(first)
				continue
			}
			seen[name] = member
			if !yield(strings.Clone(name), member) {
				return
			}
		}
	}
}

func (v Value) members() iter.Seq2[string, Value] {
	return func(yield func(string, Value) bool) {
		if v.Kind() != Map {
			if v.Given() {
				v.Expected("an object in { }")
			}
			return
		}
		nodes := v.doc.nodes
		for key := v.index + 1; key < nodes[v.index].next; key = nodes[key+1].next {
			if v.doc.Full() || !yield(Value{v.doc, key}.unquote(), Value{v.doc, key + 1}) {
				return
			}
		}
	}
}

func (v Value) repeats(first Value) {
	v.Errorf("this key is also on line %d; remove or rename one of the two", first.Pos().Line)
}

// An Object is a value whose keys are set by the format. It notes which of them are asked for.
type Object struct {
	Value
	fields []field
	asked  []string
}

type field struct {
	key   string
	value Value
	read  bool
}

// Object opens a value for reading by key. Call [Object.WarnOfUnread] afterwards.
func (v Value) Object() *Object {
	if v.Kind() == Null {
		v.Expected("an object in { }")
	}
	o := &Object{Value: v, fields: make([]field, 0, v.Len())}
	for key, value := range v.members() {
		o.fields = append(o.fields, field{key: key, value: value})
	}
	return o
}

// Get returns the value of a key, which may be absent.
func (o *Object) Get(key string) Value {
	found := Value{o.doc, noNode}
	for i := range o.fields {
		switch f := &o.fields[i]; {
		case f.key != key:
		case found.index == noNode:
			f.read, found = true, f.value
		default:
			f.read = true
			f.value.repeats(found)
		}
	}
	if found.index == noNode {
		o.asked = append(o.asked, key)
	}
	return found
}

// Need returns the value of a key, and records an error if there is none.
func (o *Object) Need(key string) Value {
	v := o.Get(key)
	if v.Given() || o.Kind() != Map {
		return v
	}
	var unread []string
	for _, f := range o.fields {
		if !f.read {
			unread = append(unread, f.key)
		}
	}
	if near := textfile.Closest(key, unread); near != "" && !slices.Contains(o.asked, near) {
		o.Errorf("%q is missing; is %s meant for it?", key, textfile.Quote(near))
	} else {
		o.Errorf("%q is missing", key)
	}
	return Value{o.doc, noNode}
}

// Ignore marks keys that are known to have no effect.
func (o *Object) Ignore(keys ...string) {
	for i := range o.fields {
		o.fields[i].read = o.fields[i].read || slices.Contains(keys, o.fields[i].key)
	}
}

// WarnOfUnread warns of each key that was not asked for: a misspelt one would otherwise leave a default in force.
func (o *Object) WarnOfUnread() {
	for _, f := range o.fields {
		if !f.read && f.value.Given() {
			f.value.Warnf("this key is unknown and is ignored%s", textfile.DidYouMean(f.key, o.asked))
		}
	}
}
