package datparser

import (
	"fmt"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// shapeColumns reads rows of a key and one value for each parameter.
func (s *shaper) shapeColumns() {
	width, ok := s.sharedWidth()
	if !ok {
		return
	}
	keys := firstColumns(width)
	l := layout{width: width + len(s.Params)}
	for range s.Sets {
		l.sets = append(l.sets, keys)
	}
	for i := range s.Params {
		l.params = append(l.params, paramColumns{keys, width + i})
	}
	describe := func() string {
		return fmt.Sprintf("%s and %s", textfile.Count(width, "key part"), textfile.Count(len(s.Params), "column"))
	}
	if s.checkRows(s.Values, l.width, describe) {
		s.storeTable(s.Sets, s.Params, &l)
	}
}

// sharedWidth returns the width of key on which all the names of the statement must agree.
func (s *shaper) sharedWidth() (int, bool) {
	width, first := -1, Value{}
	for _, name := range s.Params {
		if declared, ok := s.declared.Params[name.Text()]; ok && width < 0 {
			width, first = declared, name
		}
	}
	for _, name := range s.Sets {
		if shape, ok := s.declared.Sets[name.Text()]; ok || width == 0 {
			width, first = max(1, shape.Dimen), name
		}
	}
	if width < 0 && s.declared.Infer {
		first = slices.Concat(s.Sets, s.Params)[0]
		width = s.guessWidth(first, len(s.Params))
	}
	sound := true
	for _, name := range s.Sets {
		sound = s.fixedSet(name, width)
	}
	seen := make(map[string]bool, len(s.Params))
	for _, name := range s.Params {
		declared, ok := s.keyWidth(name, func() int { return width })
		switch {
		case !ok:
		case seen[name.Text()]:
			s.report.Errorf(name.Pos(), "%s heads two columns", name.Text())
		case declared != width:
			s.report.Errorf(name.Pos(), "keys of %s have %s and those of %s have %d, so they cannot share rows",
				name.Text(), textfile.Count(declared, "part"), first.Text(), width)
		default:
			seen[name.Text()] = true
			continue
		}
		if sound = false; s.report.Full() {
			break
		}
	}
	return width, sound
}

func (s *shaper) shapeTable() {
	l, sets, params := s.layout, s.Sets, s.Params
	if l.mayBeSet {
		_, isSet := s.declared.Sets[params[0].Text()]
		_, isParam := s.declared.Params[params[0].Text()]
		if !isParam && (isSet || s.declared.Infer && l.missingColumn != nil) {
			l, sets, params = wholeRows(l.width), params, nil
		}
	}
	if l.missingColumn != nil {
		s.report.Add(l.missingColumn)
	} else if s.checkRows(s.Values, l.width, func() string { return "one for each column" }) {
		s.storeTable(sets, params, l)
	}
}

// storeTable takes sets and parameters from the whole rows of the current statement.
func (s *shaper) storeTable(sets, params []Value, l *layout) {
	rows := len(s.Values) / l.width
	for i, name := range sets {
		if !s.fixedSet(name, len(l.sets[i])) || !s.reserve(rows*len(l.sets[i])) {
			continue
		}
		members := make([]Tuple, 0, rows)
		for row := range slices.Chunk(s.Values, l.width) {
			members = append(members, pick(row, l.sets[i]))
		}
		s.storeSet(name, nil, members)
	}
	var whole wholeColumn
	for i, name := range params {
		columns := l.params[i]
		switch {
		case !s.fixedParam(name, len(columns.keys)) || rows == 0 || !s.reserve(rows*(len(columns.keys)+1)):
		case len(columns.keys) == 0 && rows > 1:
			s.refuseSurplus(name, s.Values[l.width+columns.value])
		default:
			s.storeColumn(name, l.width, columns, &whole)
		}
	}
}

// A wholeColumn is a parameter that has exactly one entry for each row of the current table. Later columns with the
// same keys copy its index, which is most of the work of reading them.
type wholeColumn struct {
	param *Param
	keys  []int
}

func (s *shaper) storeColumn(name Value, width int, columns paramColumns, whole *wholeColumn) {
	rows := len(s.Values) / width
	param := s.openParam(name, rows)
	isNew := len(param.Entries) == 0
	if isNew && whole.param != nil && slices.Equal(whole.keys, columns.keys) && s.isFull(width, columns.value) {
		param.index.copy(&whole.param.index)
		for i, entry := range whole.param.Entries {
			param.Entries = append(param.Entries, Entry{entry.Key, s.Values[i*width+columns.value]})
		}
		for _, entry := range param.Entries {
			if !s.checkComma(entry.Value) {
				break
			}
		}
		return
	}
	for row := range slices.Chunk(s.Values, width) {
		if !s.store(name, param, pick(row, columns.keys), row[columns.value]) {
			return
		}
	}
	if isNew && len(param.Entries) == rows {
		*whole = wholeColumn{param, columns.keys}
	}
}

// isFull reports whether a column leaves no entry out.
func (s *shaper) isFull(width, column int) bool {
	for at := column; at < len(s.Values); at += width {
		if s.Values[at].is(".") {
			return false
		}
	}
	return true
}
