package datparser

import (
	"fmt"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
)

func (s *shaper) shapeParamList() {
	name := s.Params[0]
	width, ok := s.keyWidth(name, func() int { return s.guessListWidth(name) })
	switch {
	case !ok:
	case len(s.Values) == 0:
		s.report.Errorf(name.Pos(), "%s has no value after :=; give one, or remove the statement", textfile.Clip(name.Text()))
	case width == 0 && len(s.Values) > 1:
		s.refuseSurplus(name, s.Values[1])
	case width == 0 && s.Values[0].is("."):
		s.report.Errorf(s.Values[0].Pos(), "a scalar cannot be left out with a point; give %s a value, "+
			"or remove the statement", name.Text())
	default:
		s.listEntries(name, width)
	}
}

func (s *shaper) refuseSurplus(name, second Value) {
	s.report.Errorf(second.Pos(), "%s takes a single value, but %s follows it", name.Text(), second.shown())
}

// listEntries reads rows of a key and a value. A template gives part of the key for the rows that follow it.
func (s *shaper) listEntries(name Value, width int) {
	param := s.openParam(name, len(s.Values)/(width+1))
	for part := range segments(s.Values) {
		given := width
		if part.open.kind != 0 {
			if given = part.tuple.stars(); !s.checkTemplate(name, width, part) {
				return
			}
		}
		describe := func() string {
			return fmt.Sprintf("%s and a value of %s", textfile.Count(given, "key part"), name.Text())
		}
		if !s.checkRows(part.values, given+1, describe) || !s.reserve(len(part.values)/(given+1)*(width+1)) {
			return
		}
		for row := range slices.Chunk(part.values, given+1) {
			if !s.store(name, param, part.tuple.fill(row[:given]), row[given]) {
				return
			}
		}
	}
}

func (s *shaper) checkTemplate(name Value, width int, part segment) bool {
	switch {
	case part.tuple.stars() == 0:
		s.report.Errorf(part.open.Pos(), "brackets here need a star; write a whole key without brackets or commas")
	case len(part.tuple) != width:
		s.report.Errorf(part.open.Pos(), "keys of %s have %s, but this template has %d",
			name.Text(), textfile.Count(width, "part"), len(part.tuple))
	default:
		return true
	}
	return false
}

func (s *shaper) shapeParamMatrix() {
	name := s.Params[0]
	if !s.fixedParam(name, 2) || !s.checkMatrix() || !s.reserve(2*len(s.Values)) {
		return
	}
	param := s.openParam(name, len(s.Values))
	for row := range slices.Chunk(s.Values, 1+len(s.labels)) {
		keys := make(Tuple, 0, 2*len(s.labels))
		for i, label := range s.labels {
			if s.transposed {
				keys = append(keys, label, row[0])
			} else {
				keys = append(keys, row[0], label)
			}
			if !s.store(name, param, slices.Clip(keys[2*i:]), row[1+i]) {
				return
			}
		}
	}
}

// openParam returns the parameter that the current statement adds up to room entries to, and notes its default.
func (s *shaper) openParam(name Value, room int) *Param {
	param := s.data.Params[name.Text()]
	if param == nil || param.lastNumber < s.firstOfInclude {
		if param != nil && len(param.Entries) > 0 && len(param.Entries[0].Key) > 0 {
			s.warnReplaced(name, param.Pos)
		}
		param = &Param{Pos: name.Pos(), Entries: make([]Entry, 0, room)}
		param.index.reset(room)
		s.data.Params[name.Text()] = param
	}
	param.lastNumber = s.number
	if s.fallback.kind != 0 && s.checkComma(s.fallback) {
		s.noteDefault(name)
	}
	return param
}

// store sets one entry, unless the value is a point, and reports whether all is well.
func (s *shaper) store(name Value, param *Param, key Tuple, v Value) bool {
	if !s.checkKey(key) || !s.checkComma(v) {
		return false
	}
	if v.is(".") {
		return true
	}
	at, found := param.index.add(key, param.keyAt)
	if !found {
		param.Entries = append(param.Entries, Entry{key, v})
		return true
	}
	// To override an included file is deliberate; two values in one file more likely a slip.
	if old := param.Entries[at].Value; old.source == v.source && !equalValues(old, v) {
		s.report.Warnf(v.Pos(), "%s is given again; %s replaces %s (line %d)",
			subscripted(name, key), v.shown(), old.shown(), old.Pos().Line)
	}
	param.Entries[at].Value = v
	return true
}

// noteDefault follows Pyomo, which keeps one default for each name, and reads namespaces after the top level.
func (s *shaper) noteDefault(name Value) {
	if s.Namespace != "" {
		s.report.Warnf(s.fallback.Pos(), "as in Pyomo, this default applies even when namespace %s is not selected",
			textfile.Clip(s.Namespace))
	} else if s.defaults[name.Text()].inNamespace {
		return
	}
	s.defaults[name.Text()] = givenDefault{s.fallback, name.Pos(), s.Namespace != ""}
}

type givenDefault struct {
	value       Value
	pos         Pos // of the parameter's name
	inNamespace bool
}

func (s *shaper) applyDefaults() {
	for name, given := range s.defaults {
		if s.top.Params[name] == nil {
			s.top.Params[name] = &Param{Pos: given.pos}
		}
		s.top.Params[name].Default = &given.value
	}
	for _, data := range s.top.Namespaces {
		for name, param := range data.Params {
			if top := s.top.Params[name]; top != nil {
				param.Default = top.Default
			}
		}
	}
}
