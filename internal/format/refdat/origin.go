package refdat

import (
	"slices"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/datparser"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// An origin ties data to the text that it came from, for messages. Data that a program built has the zero origin.
type origin struct {
	file     string
	sets     map[string]*datparser.Set
	params   map[string]*datparser.Param
	sources  []referencemodel.Source
	warnings []textfile.Diagnostic
	// unreadable holds the names with a fault already reported, whose missing values need no second message.
	unreadable map[string]bool
}

// pos returns the place of a name's first statement, or else of the file.
func (o *origin) pos(id string) textfile.Pos {
	if p := o.params[id]; p != nil {
		return p.Pos
	}
	if s := o.sets[id]; s != nil {
		return s.Pos
	}
	return textfile.Pos{File: o.file}
}

func (o *origin) has(id string) bool { return o.params[id] != nil || o.sets[id] != nil }

// pos returns the place of a member's value of a name, or else of the member itself.
func (d *Data) pos(id string, over index, i int) textfile.Pos {
	var key []datparser.Value
	if _, member := d.member(over, i); member.Kind() != 0 {
		key = append(key, member)
	}
	if len(key) != over.width() {
		return d.origin.pos(id)
	}
	if value, ok := d.origin.params[id].Get(key...); ok {
		return value.Pos()
	}
	if members := d.origin.sets[id].Members(key...); len(members) > 0 {
		return members[0][0].Pos()
	}
	if len(key) == 0 {
		return d.origin.pos(id)
	}
	return key[0].Pos()
}

// periodPos returns the place of a series' value in period t, from 0. It searches, so it is for errors only.
func (d *Data) periodPos(id string, over index, i, t int) textfile.Pos {
	if p := d.origin.params[id]; p != nil {
		member, _ := d.member(over, i)
		for _, entry := range p.Entries {
			if entry.Key[len(entry.Key)-1].String() == strconv.Itoa(t+1) && (over == scalar || entry.Key[0].String() == member) {
				return entry.Value.Pos()
			}
		}
	}
	return d.origin.pos(id)
}

// label returns a name with its subscripts, as in Demand[Bus1,3].
func (d *Data) label(id string, over index, i int, more ...string) string {
	if over != scalar {
		member, _ := d.member(over, i)
		more = slices.Insert(more, 0, textfile.Clip(member))
	}
	if len(more) == 0 {
		return id
	}
	return id + "[" + strings.Join(more, ",") + "]"
}

// usesReportNames reports whether the data has anything that ReferenceModel.py does not know.
func (d *Data) usesReportNames() bool {
	for _, n := range names() {
		if n.in&inECA == inReport && d.origin.has(n.name) {
			return true
		}
	}
	return d.StorageFlag != FlagUnset || d.NDGFlag != FlagUnset || len(d.Zones) > 0 ||
		slices.ContainsFunc(d.Units, func(u Unit) bool { return len(u.Blocks) > 0 })
}
