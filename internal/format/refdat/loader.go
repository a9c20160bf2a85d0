package refdat

import (
	"maps"
	"math"
	"slices"

	"github.com/eca-solver/eca/datparser"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// A loader fills Data from shaped text. It reports what is not of the right type or names no member; ranges and
// conflicts are left to the builder's checks.
type loader struct {
	*Data
	report  textfile.Report
	mixed   bool // the file has names of both dialects
	members [indexCount]map[string]int
}

// enrol notes a new member of an index, and reports whether its name was free. Pyomo tells 1 from "1"; results cannot.
func (l *loader) enrol(over index, key datparser.Value) bool {
	if _, taken := l.members[over][key.String()]; taken {
		l.report.Errorf(key.Pos(), "%s has two members that are both written %s", over, textfile.Quote(key.String()))
		return false
	}
	l.members[over][key.String()] = len(l.members[over])
	return true
}

// list returns the members of the set that defines an index, and enrols them.
func (l *loader) list(over index, limit int) []datparser.Value {
	members := l.origin.sets[over.String()].Members()
	if len(members) > limit {
		l.report.Errorf(l.origin.pos(over.String()), "%s has %d members; the limit is %d", over, len(members), limit)
		return nil
	}
	var keys []datparser.Value
	for _, member := range members {
		if l.enrol(over, member[0]) {
			keys = append(keys, member[0])
		}
	}
	return keys
}

// find returns the position of a key in an index, or reports that the name id used a stranger.
func (l *loader) find(id string, over index, key datparser.Value) (int, bool) {
	i, ok := l.members[over][key.String()]
	if ok {
		return i, true
	}
	l.origin.unreadable[id] = true
	// One message for each stranger: a misspelt row of a table would otherwise give one for every column.
	mark := over.String() + " " + key.String()
	if l.origin.unreadable[mark] || l.report.Full() {
		return 0, false
	}
	l.origin.unreadable[mark] = true
	hint := textfile.DidYouMean(key.String(), slices.Collect(maps.Keys(l.members[over])))
	if over == byLine && !l.Prescient && !l.origin.has("TransmissionLines") {
		hint = "; lines are numbered from 1 to NumTransmissionLines, which is " + formatNumber(float64(len(l.Lines)))
	}
	l.report.Errorf(key.Pos(), "%s names %s, which is not in %s%s", id, textfile.Quote(key.String()), over, hint)
	return 0, false
}

// float returns a number, or NaN after reporting that the value is none.
func (l *loader) float(id string, value datparser.Value) float64 {
	x, err := value.Float()
	if err != nil {
		l.report.Errorf(value.Pos(), "%s must be a number, not %s", id, textfile.Quote(value.Text()))
		l.origin.unreadable[id] = true
		return math.NaN()
	}
	return x
}

// integer returns a scalar that must be whole and within a range, or the fallback if it is absent or wrong.
func (l *loader) integer(id string, fallback, low, high int) int {
	value, ok := l.origin.params[id].Get()
	if !ok {
		return fallback
	}
	n, err := value.Int()
	if err != nil || n < low || n > high {
		l.report.Errorf(value.Pos(), "%s must be a whole number from %d to %d, not %s", id, low, high, textfile.Clip(value.Text()))
		return fallback
	}
	return n
}

func (l *loader) boolean(id string, value datparser.Value) bool {
	on, err := value.Bool()
	if err != nil {
		l.report.Errorf(value.Pos(), "%s must be 0 or 1, not %s", id, textfile.Clip(value.Text()))
	}
	return on
}

// period returns the period, from 0, that a key names.
func (l *loader) period(id string, key datparser.Value) (int, bool) {
	t, err := key.Int()
	if err == nil && t >= 1 && t <= l.Periods {
		return t - 1, true
	}
	if mark := "period of " + id; !l.origin.unreadable[mark] {
		l.origin.unreadable[mark] = true
		l.report.Errorf(key.Pos(), "%s names period %s, but periods run from 1 to NumTimePeriods, which is %d", id, textfile.Clip(key.Text()), l.Periods)
	}
	return 0, false
}

// each visits the values of a parameter with one subscript: first the file's default, for every member.
func (l *loader) each(id string, over index, visit func(i int, value datparser.Value)) {
	p := l.origin.params[id]
	if p == nil {
		return
	}
	if p.Default != nil {
		for i := range l.count(over) {
			visit(i, *p.Default)
		}
	}
	for _, entry := range p.Entries {
		if over == scalar {
			visit(0, entry.Value)
		} else if i, ok := l.find(id, over, entry.Key[0]); ok {
			visit(i, entry.Value)
		}
	}
}

// eachSet visits the sets of a family with one subscript.
func (l *loader) eachSet(id string, over index, visit func(i int, members []datparser.Value)) {
	family := l.origin.sets[id]
	if family == nil {
		return
	}
	for _, entry := range family.Entries {
		if i, ok := l.find(id, over, entry.Index[0]); ok {
			members := make([]datparser.Value, len(entry.Members))
			for k, member := range entry.Members {
				members[k] = member[0]
			}
			visit(i, members)
		}
	}
}

// loadTable reads every plain number and series of the table of names.
func (l *loader) loadTable() {
	for _, n := range names() {
		switch {
		case n.in&l.scope() == 0:
		case n.number != nil:
			l.each(n.name, n.over, func(i int, value datparser.Value) { *n.number(l.Data, i) = l.float(n.name, value) })
		case n.series != nil && l.origin.has(n.name):
			l.loadSeries(n, l.origin.params[n.name])
		}
	}
}

func (l *loader) loadSeries(n name, p *datparser.Param) {
	if p.Default != nil {
		x := l.float(n.name, *p.Default)
		for i := range l.count(n.over) {
			*n.series(l.Data, i) = slices.Repeat([]float64{x}, l.Periods)
		}
	}
	for _, entry := range p.Entries {
		i, known := 0, true
		if n.over != scalar {
			i, known = l.find(n.name, n.over, entry.Key[0])
		}
		if t, ok := l.period(n.name, entry.Key[len(entry.Key)-1]); ok && known {
			values := n.series(l.Data, i)
			if *values == nil {
				*values = make([]float64, l.Periods)
			}
			(*values)[t] = l.float(n.name, entry.Value)
		}
	}
}
