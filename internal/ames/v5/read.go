package v5

import (
	"strings"

	"github.com/eca-solver/eca/datparser"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/commitment"
	"github.com/eca-solver/eca/referencemodel"
)

// Recognise reports whether a file uses, outside its comments, a name that only this dialect has.
func Recognise(file *textfile.File) bool {
	for _, mark := range []string{"BalPenPos", "ScaledUnitOnT0State", "NetFixedLoadForecast"} {
		for rest := file.Text; ; {
			before, after, found := strings.Cut(rest, mark)
			if !found {
				break
			}
			if !strings.ContainsAny(before[strings.LastIndexByte(before, '\n')+1:], `#"%`) {
				return true
			}
			_, rest, _ = strings.Cut(after, "\n")
		}
	}
	return false
}

// Read builds the model of a data file. With the path of a commitment file it is the real-time dispatch of that
// commitment, and with "" the day-ahead commitment problem.
func Read(file *textfile.File, commitmentPath string, options referencemodel.ReadOptions) (*referencemodel.Case, error) {
	r := &reader{file: textfile.Pos{File: file.Name}, dispatchOnly: commitmentPath != ""}
	if err := r.read(file); err != nil {
		return nil, err
	}
	var given *commitment.File
	var schedule commitment.Schedule
	if r.dispatchOnly {
		var err error
		if given, err = commitment.Read(commitmentPath, r.units.names, r.data.Periods); err != nil {
			return nil, err
		}
		schedule = given.Schedule
	}
	c := r.data.Case(options, schedule)
	c.Sources = []referencemodel.Source{{Path: file.Name, SHA256: file.SHA256}}
	for _, warning := range r.report.Warnings() {
		c.Warnings = append(c.Warnings, warning.Error())
	}
	if given != nil {
		given.Record(c)
	}
	return c, nil
}

// Parse reads a data file without building its model.
func Parse(file *textfile.File) (*Data, error) {
	r := &reader{file: textfile.Pos{File: file.Name}}
	if err := r.read(file); err != nil {
		return nil, err
	}
	return &r.data, nil
}

type reader struct {
	file         textfile.Pos // the place of what is missing
	dispatchOnly bool
	report       textfile.Report

	plain         *datparser.Data // the sets and scalars
	tables        [tableKinds][]table
	decimalCommas bool // some number shows that commas mark decimals

	buses, units nameSet
	data         Data
}

// read goes in stages, as the faults of one would come back as nonsense in the next.
func (r *reader) read(text *textfile.File) error {
	parsed, err := datparser.ParseDecoded(text, datparser.Options{SingleFile: true})
	if err != nil {
		return err
	}
	if r.sortStatements(parsed); r.report.Failed() {
		return r.report.Err()
	}
	r.buses = r.nameSet("Buses", "bus", textfile.MaxBuses)
	r.units = r.nameSet("ThermalGenerators", "unit", textfile.MaxUnits)
	if r.readPeriods(); r.report.Failed() {
		return r.report.Err()
	}
	r.readScalars()
	r.readFixedLoad()
	r.readLines()
	r.readUnits()
	r.readBids()
	r.readZones()
	r.warnOfStorage()
	return r.report.Err()
}

// A nameSet numbers the members of a set.
type nameSet struct {
	set, noun string
	names     []string
	members   []datparser.Tuple
	index     map[string]int
}

func (r *reader) nameSet(set, noun string, limit int) nameSet {
	s := nameSet{set: set, noun: noun, members: r.plain.Sets[set].Members()}
	s.index = make(map[string]int, len(s.members))
	for i, member := range s.members {
		name := member[0].Text()
		if name == "" || strings.ContainsAny(name, " \t\n") {
			r.report.Errorf(member[0].Pos(), "the %s name %s must be one word", noun, textfile.Quote(name))
		}
		s.names, s.index[name] = append(s.names, name), i
	}
	switch declared := r.plain.Sets[set]; {
	case declared == nil:
		r.report.Errorf(r.file, "set %s is missing", set)
	case len(s.names) == 0:
		r.report.Errorf(declared.Pos, "set %s is empty", set)
	case len(s.names) > limit:
		r.report.Errorf(declared.Pos, "set %s has %d members; the limit is %d", set, len(s.names), limit)
	}
	return s
}

// find returns the index of a member, or reports that there is none.
func (r *reader) find(s nameSet, v datparser.Value, context string) (int, bool) {
	i, found := s.index[v.Text()]
	if !found && !r.report.Full() {
		r.report.Errorf(v.Pos(), "%s names the %s %s, which is not in set %s%s",
			context, s.noun, textfile.Quote(v.Text()), s.set, textfile.DidYouMean(v.Text(), s.names))
	}
	return i, found
}
