package datparser

import (
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
)

func (s *shaper) shapeSetList() {
	name := s.Sets[0]
	shape, ok := s.setShape(name, func() SetShape { return SetShape{len(s.labels), guessDimen(s.Values)} })
	if !ok || !s.checkIndex(name, shape, len(s.labels)) {
		return
	}
	if members, ok := s.listMembers(name, shape.Dimen); ok {
		s.storeSet(name, s.labels, members)
	}
}

func (s *shaper) checkIndex(name Value, shape SetShape, given int) bool {
	if shape.Index != given {
		s.report.Errorf(name.Pos(), "set %s takes %s, not %d", name.Text(), textfile.Count(shape.Index, "subscript"), given)
	}
	return shape.Index == given
}

// listMembers reads flat values, tuples, and templates with the values that fill them.
func (s *shaper) listMembers(name Value, dimen int) ([]Tuple, bool) {
	var members []Tuple
	var template Tuple
	hasTuples := slices.ContainsFunc(s.Values, func(v Value) bool { return v.kind == Symbol })
	for part := range segments(s.Values) {
		switch {
		case part.open.kind == 0:
		case len(part.tuple) != dimen:
			s.report.Errorf(part.open.Pos(), "members of %s have %s, but this one has %d",
				name.Text(), textfile.Count(dimen, "part"), len(part.tuple))
			return nil, false
		case part.tuple.stars() > 0:
			template = part.tuple
		default:
			members = append(members, part.tuple)
		}
		width := dimen
		if template != nil {
			width = template.stars()
		} else if hasTuples && dimen > 1 && len(part.values) > 0 {
			s.report.Errorf(part.values[0].Pos(), "write all members of %s in brackets, or none", name.Text())
			return nil, false
		}
		if !s.checkRows(part.values, width, func() string { return "a member of " + name.Text() }) ||
			!s.reserve(len(part.values)/width*dimen) {
			return nil, false
		}
		members = slices.Grow(members, len(part.values)/width)
		for row := range slices.Chunk(part.values, width) {
			members = append(members, template.fill(row))
		}
	}
	return members, true
}

func (s *shaper) shapeSetMatrix() {
	name := s.Sets[0]
	if !s.fixedSet(name, 2) || !s.checkMatrix() {
		return
	}
	var members []Tuple
	for row := range slices.Chunk(s.Values, 1+len(s.labels)) {
		for i, v := range row[1:] {
			switch v.Text() {
			case "+":
				members = append(members, Tuple{s.labels[i], row[0]}) // the reverse of AMPL's order
			case "-":
			default:
				s.report.Errorf(v.Pos(), "expected + or -, found %s", v.shown())
				return
			}
		}
	}
	s.storeSet(name, nil, members)
}

func (s *shaper) checkMatrix() bool {
	return s.checkRows(s.Values, 1+len(s.labels), func() string { return "a label and " + textfile.Count(len(s.labels), "column") })
}

// storeSet replaces one set of a family.
func (s *shaper) storeSet(name Value, index Tuple, members []Tuple) {
	members, ok := s.distinct(name, members)
	if !ok {
		return
	}
	set := s.data.Sets[name.Text()]
	if set == nil || set.lastNumber < s.firstOfInclude {
		if set != nil && len(index) > 0 {
			s.warnReplaced(name, set.Pos)
		}
		set = &Set{Pos: name.Pos()}
		s.data.Sets[name.Text()] = set
	}
	set.lastNumber = s.number
	entry := SetEntry{name.Pos(), index, members}
	at, found := set.index.add(index, set.indexAt)
	if !found {
		if len(set.Entries) == cap(set.Entries) { // For a large family, append would grow by too little at a time.
			set.Entries = slices.Grow(set.Entries, len(set.Entries))
		}
		set.Entries = append(set.Entries, entry)
		return
	}
	if old := set.Entries[at]; !slices.EqualFunc(old.Members, members, equalTuples) {
		s.report.Warnf(entry.Pos, "set %s is given again; this replaces the members at %s", subscripted(name, index), old.Pos)
	}
	entry.Index = set.Entries[at].Index
	set.Entries[at] = entry
}

func (s *shaper) warnReplaced(name Value, old Pos) {
	s.report.Warnf(name.Pos(), "an included or loaded file replaces %s whole, as in Pyomo; the entries at %s are dropped",
		textfile.Clip(name.Text()), old)
}

// distinct drops repeated members. Only in a list are they worth a warning: the keys of a table repeat by design.
func (s *shaper) distinct(name Value, members []Tuple) ([]Tuple, bool) {
	s.seen.reset(len(members))
	kept := members[:0]
	for _, member := range members {
		if !s.checkKey(member) {
			return nil, false
		}
		if _, repeated := s.seen.add(member, func(i int) Tuple { return kept[i] }); !repeated {
			kept = append(kept, member)
		} else if s.Form == SetList {
			s.report.Warnf(member[len(member)-1].Pos(), "%s is in set %s twice; the repeat is dropped",
				textfile.Clip(member.String()), textfile.Clip(name.Text()))
		}
	}
	return kept, true
}
