package refdat

import (
	"math"
	"strconv"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// check reports every number out of range and every conflict. A missing or unreadable number is NaN, for which the
// comparisons below are all false, so that one fault gives one message.
func (b *builder) check() {
	if b.Periods < 1 || b.Pieces < 1 || len(b.Buses) == 0 {
		b.report.Errorf(b.origin.pos("Buses"), "a case needs at least one bus, one period and one cost piece")
		return
	}
	for _, n := range names() {
		if n.in&b.scope() != 0 && b.modelled(n.over) {
			b.checkRange(n)
		}
	}
	for i := range b.Lines {
		b.checkLine(i)
	}
	for g := range b.Units {
		b.checkUnit(g)
		b.checkCosts(g)
	}
	if b.modelled(byStore) {
		for s := range b.Storage {
			b.checkStore(s)
		}
	}
	if b.modelled(byRenewable) {
		for i := range b.Renewables {
			b.checkRenewable(i)
		}
	}
}

func (b *builder) checkRange(n name) {
	missing := 0
	for i := 0; i < b.count(n.over) && !b.report.Full(); i++ {
		switch {
		case n.series != nil:
			b.checkSeries(n, i)
		case n.number == nil:
			return
		case math.IsNaN(*n.number(b.Data, i)):
			if missing++; !b.origin.unreadable[n.name] && (missing == 1 || b.origin.has(n.name)) {
				b.reportMissing(n.name, n.over, i)
			}
		default:
			if x := *n.number(b.Data, i); broken(n.rule, x) != "" {
				b.fault(n.name, n.over, i, "is %g, but must be %s", x, broken(n.rule, x))
			}
		}
	}
}

// broken returns the rule that x breaks, if any.
func broken(r rule, x float64) rule {
	switch {
	case math.IsNaN(x):
	case !r.allows(x):
		return r
	case math.Abs(x) > largest:
		return "at most 1e15 in size"
	}
	return ""
}

func (b *builder) reportMissing(id string, over index, i int) {
	if b.origin.file != "" && !b.origin.has(id) {
		b.report.Errorf(b.pos(id, over, i), "%s is missing: it has no default, and each of %s needs it", id, over)
		return
	}
	b.report.Errorf(b.origin.pos(id), "%s is missing, and has no default", b.label(id, over, i))
}

func (b *builder) checkSeries(n name, i int) {
	values := *n.series(b.Data, i)
	if len(values) != 0 && len(values) != b.Periods {
		b.report.Errorf(b.origin.pos(n.name), "%s has %d values for %d periods", b.label(n.name, n.over, i), len(values), b.Periods)
		return
	}
	for t, x := range values {
		if r := broken(n.rule, x); r != "" {
			b.report.Errorf(b.periodPos(n.name, n.over, i, t), "%s is %g, but must be %s", b.label(n.name, n.over, i, strconv.Itoa(t+1)), x, r)
			return
		}
	}
}

// fault reports an error in one member's value. The message goes on from the name and its subscript.
func (b *builder) fault(id string, over index, i int, format string, args ...any) {
	if !b.report.Full() {
		b.report.Errorf(b.pos(id, over, i), "%s "+format, append([]any{b.label(id, over, i)}, args...)...)
	}
}

// warn is like fault for a warning.
func (b *builder) warn(id string, over index, i int, format string, args ...any) {
	b.report.Warnf(b.pos(id, over, i), "%s "+format, append([]any{b.label(id, over, i)}, args...)...)
}

func (b *builder) isBus(bus int) bool { return bus >= 0 && bus < len(b.Buses) }

func (b *builder) checkPlaced(over index, i, bus int) {
	if id := over.String() + "AtBus"; !b.isBus(bus) && !b.origin.unreadable[id] {
		member, _ := b.member(over, i)
		b.report.Errorf(b.pos("", over, i), "%s is at no bus; list it in one of the sets %s", textfile.Clip(member), id)
	}
}

func (b *builder) checkLine(i int) {
	line := &b.Lines[i]
	switch {
	case !b.isBus(line.From) && !b.origin.unreadable["BusFrom"]:
		b.reportMissing("BusFrom", byLine, i)
	case !b.isBus(line.To) && !b.origin.unreadable["BusTo"]:
		b.reportMissing("BusTo", byLine, i)
	case b.isBus(line.From) && line.From == line.To:
		b.fault("BusTo", byLine, i, "is %s, the same as BusFrom", b.Buses[line.To].Name)
	}
}

// roundingSlack forgives an initial output that an earlier result's six decimals have put outside the limits.
const roundingSlack = 1e-6

func (b *builder) checkUnit(g int) {
	u := &b.Units[g]
	b.checkPlaced(byUnit, g, u.Bus)
	switch slack := roundingSlack * max(1, u.Max); {
	case u.Max < u.Min:
		b.fault("MaximumPowerOutput", byUnit, g, "is %g, below MinimumPowerOutput %g", u.Max, u.Min)
	case u.InitialOutput > u.Max+slack:
		b.fault("PowerGeneratedT0", byUnit, g, "is %g, above MaximumPowerOutput %g", u.InitialOutput, u.Max)
	case b.startsOn(u) && u.InitialOutput < u.Min-slack:
		b.fault("PowerGeneratedT0", byUnit, g, "is %g, below MinimumPowerOutput %g, although UnitOnT0State says that the unit is on", u.InitialOutput, u.Min)
	}
	if u.ColdStartHours > 0 && u.HotStartCost > u.ColdStartCost {
		b.fault("HotStartCost", byUnit, g, "is %g, above ColdStartCost %g", u.HotStartCost, u.ColdStartCost)
	}
	for i, s := range u.Startups {
		switch {
		case broken(nonNegative, s.Hours) != "" || i > 0 && s.Hours <= u.Startups[i-1].Hours:
			b.fault("StartupLags", byUnit, g, "must rise from 0 or more, but has %g", s.Hours)
		case broken(nonNegative, s.Cost) != "" || i > 0 && s.Cost < u.Startups[i-1].Cost:
			b.fault("StartupCosts", byUnit, g, "must rise from 0 or more, but has %g", s.Cost)
		}
	}
}

func (b *builder) checkStore(i int) {
	s := &b.Storage[i]
	b.checkPlaced(byStore, i, s.Bus)
	for k, flow := range []Flow{s.Input, s.Output} {
		way := [...]string{"Input", "Output"}[k]
		if flow.Max < flow.Min {
			b.fault("MaximumPower"+way+"Storage", byStore, i, "is %g, below MinimumPower%sStorage %g", flow.Max, way, flow.Min)
		} else if flow.Initial > flow.Max+roundingSlack*max(1, flow.Max) {
			b.fault("StoragePower"+way+"OnT0", byStore, i, "is %g, above MaximumPower%sStorage %g", flow.Initial, way, flow.Max)
		}
	}
	if !b.Prescient && !b.has(referencemodel.DefectStorageRowsAbsent) && s.FinalCharge < s.MinCharge {
		b.fault("EndPointSocStorage", byStore, i, "is %g, below MinimumSocStorage %g", s.FinalCharge, s.MinCharge)
	}
}

func (b *builder) checkRenewable(i int) {
	r := &b.Renewables[i]
	b.checkPlaced(byRenewable, i, r.Bus)
	for t, low := range r.Min {
		high := 0.0
		if t < len(r.Max) {
			high = r.Max[t]
		}
		if high < low && !b.report.Full() {
			const id = "MinNondispatchablePower"
			b.report.Errorf(b.periodPos(id, byRenewable, i, t), "%s is %g, above MaxNondispatchablePower %g", b.label(id, byRenewable, i, strconv.Itoa(t+1)), low, high)
			return
		}
	}
}
