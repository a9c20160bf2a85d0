package datparser

import (
	"errors"
	"maps"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// Data is the content of a file, shaped. A name that the file does not give is absent from the maps, and the methods
// of [Set] and [Param] treat nil as empty.
//
// Keys are not checked against the sets that index them, nor values against any domain: that is for the caller, to
// whom each [Value] gives its place.
type Data struct {
	Sets   map[string]*Set
	Params map[string]*Param
	// Namespaces holds the data of each namespace, which counts only if it is chosen by [Data.Select].
	Namespaces map[string]*Data
	// Warnings are those of decoding, parsing and shaping, with repeated ones capped.
	Warnings []Diagnostic
}

func newData() *Data { return &Data{Sets: map[string]*Set{}, Params: map[string]*Param{}} }

// Select returns the data with namespaces laid over it. Each set or parameter comes whole from the first of the
// namespaces that has it, or else from the top level.
func (d *Data) Select(namespaces ...string) (*Data, error) {
	selected := &Data{Sets: maps.Clone(d.Sets), Params: maps.Clone(d.Params), Warnings: d.Warnings}
	for i := len(namespaces) - 1; i >= 0; i-- {
		layer, ok := d.Namespaces[namespaces[i]]
		if !ok {
			return nil, errors.New("the data has no namespace " + textfile.Quote(namespaces[i]) +
				didYouMean(namespaces[i], d.Namespaces))
		}
		maps.Copy(selected.Sets, layer.Sets)
		maps.Copy(selected.Params, layer.Params)
	}
	return selected, nil
}

// A Set is a plain set, which has one entry with an empty index, or a family of sets with an entry for each index.
type Set struct {
	Pos     Pos        // of its name, in the first statement that counts
	Entries []SetEntry // in the order of the file

	index      keyIndex
	lastNumber int32 // of the statement that last wrote to it
}

// A SetEntry is one set of a family.
type SetEntry struct {
	Pos     Pos // of the name, in the statement that gave the members
	Index   Tuple
	Members []Tuple // in the order of the file, without repeats
}

// Members returns the members of a plain set or, given an index, of that set of a family.
func (s *Set) Members(index ...Value) []Tuple {
	if s == nil {
		return nil
	}
	if at, ok := s.index.find(index, s.indexAt); ok {
		return s.Entries[at].Members
	}
	return nil
}

func (s *Set) indexAt(i int) Tuple { return s.Entries[i].Index }

// A Param is a parameter. A scalar has one entry, with an empty key.
type Param struct {
	Pos     Pos     // of its name, in the first statement that counts
	Entries []Entry // in the order of the file; of a repeated key, the first place and the last value
	Default *Value  // for keys with no entry, if the file gives one; it overrides the model's

	index      keyIndex
	lastNumber int32
}

// An Entry is the value of a parameter at one key.
type Entry struct {
	Key   Tuple
	Value Value
}

// Get returns the value at a key, or else the file's default. With no key it returns the value of a scalar.
func (p *Param) Get(key ...Value) (Value, bool) {
	if p == nil {
		return Value{}, false
	}
	if at, ok := p.index.find(key, p.keyAt); ok {
		return p.Entries[at].Value, true
	}
	if p.Default != nil {
		return *p.Default, true
	}
	return Value{}, false
}

func (p *Param) keyAt(i int) Tuple { return p.Entries[i].Key }
