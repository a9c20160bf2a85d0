package answer

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// An amesReader reads all of AMES's layouts, which share their sections. Outside any section stand the units' blocks.
type amesReader struct {
	*reader
	loads   names
	section textfile.Field // empty outside one
	member  int            // whose block this is, or -1
	hour    int            // within a block of GenCoResults, or -1
}

func (r *reader) readAMES() {
	a := &amesReader{reader: r, member: -1, loads: newNames("load", r.system.Loads, func(l referencemodel.FlexibleLoad) string { return l.Name })}
	if r.Kind == V5DayAhead || r.Kind == V5RealTime {
		r.PowerRounding, r.PriceRounding = 0.5e-4, 0.5e-2
	}
	if r.Kind != Commitment {
		r.Power = r.table(len(r.system.Units), math.NaN())
	}
	if !r.Kind.IsDispatch() {
		r.On = make([][]bool, len(r.system.Units))
	}
	for line := range r.file.Lines() {
		if a.line(line.Trim()); r.report.Failed() {
			return // What follows a line out of place would be misread.
		}
	}
	a.checkWhole()
}

func (a *amesReader) line(line textfile.Field) {
	const withheldPrice = "// LMP " // eca's own comment, for a bus that AMES V4 cannot read
	sections := []string{"SOLUTION_STATUS", "LMP", "DAMLMP", "GenCoResults", "PSLResults", "VOLTAGE_ANGLES",
		"DAILY_BRANCH_LMP", "DAILY_PRICE_SENSITIVE_DEMAND", "HAS_SOLUTION"}
	switch section := a.section.Text; {
	case strings.HasPrefix(line.Text, withheldPrice):
		a.price(line.Slice(len(withheldPrice), len(line.Text)))
	case strings.HasPrefix(line.Text, "//TIMESTAMP"):
		a.PowerRounding = scedPyRounding
	case line.Text == "" || strings.HasPrefix(line.Text, "//") || line.Text[0] == '#':
	case section == "" && slices.Contains(sections, line.Text):
		a.section, a.member = line, -1
	case section != "" && line.Text == "END_"+strings.TrimPrefix(section, "DAM"):
		a.section, a.member = textfile.Field{}, -1
	case section == "" && a.On == nil:
		a.expected("a section such as LMP", line)
	case section == "":
		a.commitment(line)
	case section == "SOLUTION_STATUS":
		if a.Infeasible = line.Text == "infeasible"; !a.Infeasible && line.Text != "optimal" {
			a.expected("optimal or infeasible", line)
		}
	case section == "LMP" || section == "DAMLMP":
		a.price(line)
	case section == "GenCoResults":
		a.dispatch(line)
	case section == "PSLResults":
		a.load(line)
	}
}

func (a *amesReader) expected(what string, found textfile.Field) {
	a.report.Errorf(found.Pos, "expected %s, found %s", what, textfile.Quote(found.Text))
}

func (a *amesReader) number(field textfile.Field) float64 {
	x, err := field.NumberComma()
	if a.report.Add(err); math.Abs(x) > largest {
		a.expected("a number of at most 1e15", field)
	}
	return x
}

// commitment reads a unit's name, or its next state and, in a day-ahead result, its output.
func (a *amesReader) commitment(line textfile.Field) {
	fields := line.Fields()
	state := fields[0].Text
	if _, named := a.units.index[line.Text]; state != "0" && state != "1" || named && (a.member < 0 || len(a.On[a.member]) == a.system.Periods) {
		if a.member < 0 && !named && a.Kind == Commitment {
			a.expected("a result of Pyomo or AMES, or the name of a unit of the data", line)
		} else if textfile.NumberLength(state) == len(state) && !named {
			a.expected("0 or 1", fields[0])
		} else if g, ok := a.find(a.units, line); ok {
			a.member, a.On[g] = g, nil
		}
		return
	}
	switch {
	case a.member < 0:
		a.expected("the name of a unit", line)
	case len(a.On[a.member]) == a.system.Periods:
		a.report.Errorf(line.Pos, "%s has more periods than the %d of the data", a.units.list[a.member], a.system.Periods)
	case a.Kind == V5DayAhead && len(fields) != 2:
		a.expected("a state and an output", line)
	default:
		if a.Kind == V5DayAhead {
			a.Power[a.member][len(a.On[a.member])] = a.number(fields[1])
		}
		a.On[a.member] = append(a.On[a.member], state == "1")
	}
}

func (a *amesReader) price(line textfile.Field) {
	fields := line.Split(":")
	if len(fields) != 3 {
		a.expected("bus : period : price", line)
		return
	}
	bus, err := fields[0].Int()
	ok := true
	if a.Numbered = err == nil && a.PowerRounding != scedPyRounding; !a.Numbered {
		bus, ok = a.find(a.buses, fields[0])
	} else if bus--; bus < 0 || bus >= len(a.buses.list) {
		a.report.Errorf(fields[0].Pos, "there is no bus %s: the data has %d", fields[0].Text, len(a.buses.list))
		return
	}
	if t, known := a.period(fields[1]); ok && known {
		a.setPrice(bus, t, a.number(fields[2]))
	}
}

func (a *amesReader) dispatch(line textfile.Field) {
	fields := line.Split(":")
	if _, named := a.units.index[line.Text]; named || len(fields) != 2 {
		a.member, _ = a.find(a.units, line)
		a.hour = -1
		return
	}
	switch key := fields[0].Text; {
	case a.member < 0 || a.Power == nil:
		a.expected("the name of a unit", line)
	case key == "Hour" || key == "Interval":
		a.hour, _ = a.period(fields[1])
	case key != "PowerGenerated":
	case a.hour < 0:
		a.expected("the period", line)
	case fields[1].Text == "None": // all that V4's psst says of an infeasible case
		a.Infeasible = true
	default:
		a.Power[a.member][a.hour] = a.number(fields[1])
	}
}

func (a *amesReader) load(line textfile.Field) {
	if a.Loads == nil {
		a.Loads = a.table(len(a.system.Loads), math.NaN())
	}
	fields := line.Fields()
	if _, named := a.loads.index[line.Text]; named || len(fields) != 2 {
		a.member, _ = a.find(a.loads, line)
	} else if t, ok := a.period(fields[0]); a.member < 0 {
		a.expected("the name of a load", line)
	} else if ok {
		a.Loads[a.member][t] = a.number(fields[1])
	}
}

// checkWhole catches a file that was cut short, or that answers other data.
func (a *amesReader) checkWhole() {
	if a.section.Text != "" {
		a.report.Errorf(a.section.Pos, "the section %s has no end; the file may be cut short", a.section.Text)
		return
	}
	if a.Infeasible {
		return
	}
	place := textfile.Pos{File: a.file.Name}
	for g, name := range a.units.list {
		if a.On != nil && len(a.On[g]) < a.system.Periods || a.Power != nil && slices.ContainsFunc(a.Power[g], math.IsNaN) {
			a.report.Errorf(place, "the result of %s does not cover the %d periods of the data", textfile.Clip(name), a.system.Periods)
		}
	}
	for i := range a.Loads {
		if slices.ContainsFunc(a.Loads[i], math.IsNaN) {
			a.report.Errorf(place, "the result of %s does not cover the %d periods of the data", textfile.Clip(a.loads.list[i]), a.system.Periods)
		}
	}
	if a.Kind != Commitment && a.Prices == nil {
		a.report.Errorf(place, "the file has no prices; it may be cut short")
	}
	for b, prices := range a.Prices {
		if t := slices.IndexFunc(prices, math.IsNaN); t >= 0 {
			bus := textfile.Clip(a.buses.list[b])
			if a.Numbered {
				bus = "bus " + strconv.Itoa(b+1)
			}
			a.report.Errorf(place, "the file has no price for %s in period %d; it must have one for each bus and period of the data", bus, t+1)
		}
	}
}

// scedPyRounding is that of SCED.py, which also names its buses rather than numbering them.
const scedPyRounding = 0.5e-2
