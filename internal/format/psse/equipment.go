package psse

import (
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// complete guards against reading a file of an unknown revision by the wrong layout.
func (p *parser) complete(r record, what string, fields int) {
	if p.assumed && len(r.fields) < fields {
		p.report.Errorf(r.line.Pos, "a %s of revision %d has at least %d fields, and this has %d; "+
			"give another revision as the third field of line 1", what, p.Revision, fields, len(r.fields))
	}
}

func (p *parser) bus(r record) {
	if p.Revision < firstLoads {
		p.busWithLoad(r)
		return
	}
	bus := Bus{Pos: r.field(0).Pos, Number: r.whole(0, 0), Name: strings.TrimSpace(r.text(1)), KV: r.number(2, 0),
		Type: r.code(3, "a bus type", 1, Isolated), Vmax: 1.1, Vmin: 0.9}
	if p.Revision < firstFixedShunts {
		p.complete(r, "bus", 10)
		bus.Gs, bus.Bs = r.number(4, 0), r.number(5, 0)
		bus.Area, bus.Zone, bus.Vm, bus.Va = r.whole(6, 1), r.whole(7, 1), r.number(8, 1), r.number(9, 0)
	} else {
		bus.Area, bus.Zone, bus.Vm, bus.Va = r.whole(4, 1), r.whole(5, 1), r.number(7, 1), r.number(8, 0)
		bus.Vmax, bus.Vmin = r.number(9, bus.Vmax), r.number(10, bus.Vmin)
	}
	p.defineBus(r, bus)
}

func (p *parser) busWithLoad(r record) {
	bus := Bus{Pos: r.field(0).Pos, Number: r.whole(0, 0), Type: r.code(1, "a bus type", 1, Isolated),
		Gs: r.number(4, 0), Bs: r.number(5, 0), Area: r.whole(6, 1), Vm: r.number(7, 1), Va: r.number(8, 0),
		Name: strings.TrimSpace(r.text(9)), KV: r.number(10, 0), Zone: r.whole(11, 1), Vmax: 1.1, Vmin: 0.9}
	p.defineBus(r, bus)
	load := Load{Item: Item{Pos: bus.Pos, ID: "1", InService: true}, Bus: bus.Number, P: r.number(2, 0), Q: r.number(3, 0)}
	if load.P != 0 || load.Q != 0 {
		p.Loads = append(p.Loads, load)
	}
}

func (p *parser) defineBus(r record, bus Bus) {
	switch first, taken := p.rows[bus.Number]; {
	case bus.Number <= 0:
		p.report.Errorf(bus.Pos, "expected a bus number above 0, found %s", textfile.Quote(r.text(0)))
	case taken:
		p.report.Errorf(bus.Pos, "bus %d is already defined on line %d", bus.Number, p.Buses[first].Pos.Line)
	case len(p.Buses) >= textfile.MaxBuses:
		p.report.Errorf(bus.Pos, "there are more than %d buses", textfile.MaxBuses)
	default:
		p.addBus(bus)
	}
}

func (p *parser) addBus(bus Bus) {
	p.rows[bus.Number], p.highest = len(p.Buses), max(p.highest, bus.Number)
	p.Buses = append(p.Buses, bus)
}

// busAt returns the bus that a field names. A minus sign only marks the metered end.
func (p *parser) busAt(r record, i int) *Bus {
	number, err := r.field(i).Int()
	row, known := p.rows[max(number, -number)]
	switch {
	case err != nil:
		r.report.Errorf(r.field(i).Pos, "expected a bus number, found %s", textfile.Quote(r.text(i)))
	case !known && p.lastHeading.text(0) == r.text(i):
		r.report.Errorf(p.lastHeading.line.Pos, "bus %d is defined inside the heading, which must have three lines; add an empty line above", number)
	case !known:
		r.report.Errorf(r.field(i).Pos, "bus %d is not among the file's buses", max(number, -number))
	default:
		return &p.Buses[row]
	}
	return &Bus{KV: 1}
}

// strayed reports, with a warning, that a row is out of service and names a missing bus in one of its first fields.
func (p *parser) strayed(r record, inService bool, buses int) bool {
	for i := 0; i < buses && !inService; i++ {
		number, err := r.field(i).Int()
		number = max(number, -number)
		if _, known := p.rows[number]; err == nil && !known && number != 0 && p.lastHeading.text(0) != r.text(i) {
			p.report.Warnf(r.field(i).Pos, "bus %d is not among the file's buses; this row is out of service, and is left out", number)
			return true
		}
	}
	return false
}

func (p *parser) load(r record) {
	if p.complete(r, "load", 6); p.strayed(r, r.inService(2), 1) {
		return
	}
	load := Load{Item: r.item(1, r.inService(2)), Bus: p.busAt(r, 0).Number,
		P: r.number(5, 0), Q: r.number(6, 0), CurrentP: r.number(7, 0), CurrentQ: r.number(8, 0),
		AdmittanceP: r.number(9, 0), AdmittanceQ: r.number(10, 0)}
	if p.Revision >= firstSwitches && r.whole(16, 0) == 1 { // Its distributed generation is on.
		load.P, load.Q = load.P-r.number(14, 0), load.Q-r.number(15, 0)
	}
	p.Loads = append(p.Loads, load)
}

func (p *parser) fixedShunt(r record) {
	if p.strayed(r, r.inService(2), 1) {
		return
	}
	if bus := p.busAt(r, 0); r.inService(2) {
		bus.Gs, bus.Bs = bus.Gs+r.number(3, 0), bus.Bs+r.number(4, 0)
	}
}

func (p *parser) generator(r record) {
	const noLimit = 9999
	p.complete(r, "generator", 18)
	base := 8
	if p.Revision >= firstNodes {
		base++
	}
	if p.strayed(r, r.inService(base+6), 1) {
		return
	}
	p.Generators = append(p.Generators, Generator{Item: r.item(1, r.inService(base+6)), Bus: p.busAt(r, 0).Number,
		P: r.number(2, 0), Q: r.number(3, 0), Qmax: r.number(4, noLimit), Qmin: r.number(5, -noLimit),
		Vg: r.number(6, 1), MachineMVA: r.number(base, p.BaseMVA), Pmax: r.number(base+8, noLimit), Pmin: r.number(base+9, -noLimit)})
}

func (p *parser) branch(r record) {
	rates, shunts := 6, 9
	if p.Revision >= firstSwitches {
		rates, shunts = 7, 19
	} else if p.Revision < firstTransformers {
		p.complete(r, "branch", 16)
		shunts = 11
	}
	if p.strayed(r, r.inService(shunts+4), 2) {
		return
	}
	from, to := p.busAt(r, 0), p.busAt(r, 1)
	b := Branch{From: from.Number, To: to.Number, R: r.number(3, 0), X: p.reactance(r, 4), B: r.number(5, 0), Rates: r.rates(rates)}
	if p.Revision < firstTransformers {
		if b.Tap = r.number(9, 0); b.Tap != 0 {
			b.Shift = r.number(10, 0)
		}
	}
	if b.Item = r.item(2, r.inService(shunts+4)); b.InService {
		for i, end := range []*Bus{from, to} {
			end.Gs += p.BaseMVA * r.number(shunts+2*i, 0)
			end.Bs += p.BaseMVA * r.number(shunts+2*i+1, 0)
		}
	}
	p.Branches = append(p.Branches, b)
}

// switchingDevice reads a breaker or switch between two buses as a branch.
func (p *parser) switchingDevice(r record) {
	b, status := Branch{X: r.number(3, leastReactance)}, 5
	if p.Revision < firstRatingSets {
		b.Rates, status = r.rates(4), 16
	}
	b.Item = r.item(2, r.code(status, "a status", 0, 2) != 0) // 2 is stuck closed.
	if !p.strayed(r, b.InService, 2) {
		b.From, b.To = p.busAt(r, 0).Number, p.busAt(r, 1).Number
		p.Branches = append(p.Branches, b)
	}
}

// reactance reads the one number of a branch that has no default.
func (p *parser) reactance(r record, i int) float64 {
	if strings.TrimSpace(r.text(i)) == "" {
		p.report.Errorf(r.field(i).Pos, "the reactance is missing")
	}
	return r.number(i, 0)
}

// adjustments reads the section that follows the branches up to revision 27, for the names in its comments.
func (p *parser) adjustments() {
	if p.assumed && p.transformersAnnounced() {
		p.report.Errorf(p.lines[p.at-1].Pos, "revision %d has no such section; give the revision as the third field of line 1", p.Revision)
		p.ended = true
	}
	between := map[[2]int][]int{}
	for k, b := range p.Branches {
		between[[2]int{b.From, b.To}] = append(between[[2]int{b.From, b.To}], k)
	}
	for r, ok := p.next(); ok && r.text(0) != "0"; r, ok = p.next() {
		for _, k := range between[[2]int{r.whole(0, 0), r.whole(1, 0)}] {
			if IDsMatch(p.Branches[k].ID, r.text(2)) {
				p.Branches[k].SecondName = r.name()
				break
			}
		}
	}
}
