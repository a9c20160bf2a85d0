package ucjl

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// readBuses makes the first bus the reference. A bus can shed its own load, and cannot dump power.
func (r *reader) readBuses(section jsonfile.Value) {
	if !r.fits(section, textfile.MaxBuses, textfile.MaxBusPeriods) {
		return
	}
	if empty(section) {
		section.Errorf("a case needs at least one bus")
	}
	r.buses = make(map[string]int, section.Len())
	for name, member := range section.Members() {
		o := member.Object()
		bus := rm.Bus{Name: name, Load: r.series(o.Need("Load (MW)"), anyNumber), Reference: len(r.buses) == 0}
		bus.Shortage = rm.Slack{Penalty: r.balancePenalty, Limit: positivePart(bus.Load)}
		bus.SlacksFollowLoad = true
		o.WarnOfUnread()
		r.buses[name] = len(r.system.Buses)
		r.system.Buses = append(r.system.Buses, bus)
	}
}

func positivePart(s rm.Series) rm.Series {
	part := slices.Clone(s)
	for t := range part {
		part[t] = max(0, part[t])
	}
	return part
}

func (r *reader) readLines(section jsonfile.Value) {
	if !r.fits(section, textfile.MaxLines, textfile.MaxBusPeriods) {
		return
	}
	r.lines = make(map[string]int, section.Len())
	for name, member := range section.Members() {
		r.lines[name] = len(r.system.Lines)
		r.system.Lines = append(r.system.Lines, r.line(name, member.Object()))
	}
}

func (r *reader) line(name string, o *jsonfile.Object) rm.Line {
	source, target, susceptance := o.Need("Source bus"), o.Need("Target bus"), o.Need("Susceptance (S)")
	line := rm.Line{
		Name:           name,
		From:           r.bus(source),
		To:             r.bus(target),
		Susceptance:    susceptance.Float(),
		Limit:          r.flowLimit(o.Get("Normal flow limit (MW)")),
		EmergencyLimit: r.flowLimit(o.Get("Emergency flow limit (MW)")),
		Overflow:       rm.Slack{Penalty: r.seriesOr(o.Get("Flow limit penalty ($/MW)"), nonNegative, defaultFlowPenalty)},
	}
	if source.Raw() == target.Raw() {
		target.Errorf("the line starts at this bus too; remove it, or correct one end")
	}
	if line.Susceptance == 0 {
		susceptance.Warnf("with 0 the line carries no power")
	}
	o.Ignore("Reactance (ohms)")
	refuse(o, "Investment cost ($)")
	o.WarnOfUnread()
	return line
}

func (r *reader) flowLimit(v jsonfile.Value) rm.Series {
	if !v.Given() {
		return nil
	}
	limit := r.series(v, nonNegative)
	if slices.Min(limit) >= unlimitedFlow {
		return nil
	}
	for t := range limit {
		if limit[t] >= unlimitedFlow {
			limit[t] = math.Inf(1)
		}
	}
	return limit
}

// readContingencies refuses what the package reads and then leaves unenforced, as the schedule would not be secure.
func (r *reader) readContingencies(section jsonfile.Value) {
	for name, member := range section.Members() {
		o := member.Object()
		for _, key := range []string{"Affected generators", "Affected units"} {
			if v := o.Get(key); !empty(v) {
				v.Errorf("eca does not model the loss of a generator; remove it, as UnitCommitment.jl does not enforce it either")
			}
		}
		if lines := o.Get("Affected lines"); lines.Len() > 1 {
			lines.Errorf("eca does not model the loss of several lines at once; keep the first, which is all that UnitCommitment.jl enforces")
		} else if lines.Given() {
			for _, item := range lines.Items() {
				line, _ := lookUp(item, r.lines, "Transmission lines")
				r.system.Outages = append(r.system.Outages, rm.Outage{Name: name, Line: line})
			}
		}
		o.WarnOfUnread()
	}
}
