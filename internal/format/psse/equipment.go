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
	case !known:
		r.report.Errorf(r.field(i).Pos, "bus %d is not among the file's buses", max(number, -number))
	default:
		return &p.Buses[row]
	}
	return &Bus{KV: 1}
}

func (p *parser) load(r record) {
	p.complete(r, "load", 6)
	p.Loads = append(p.Loads, Load{Item: r.item(1, r.inService(2)), Bus: p.busAt(r, 0).Number,
		P: r.number(5, 0), Q: r.number(6, 0), CurrentP: r.number(7, 0), CurrentQ: r.number(8, 0),
		AdmittanceP: r.number(9, 0), AdmittanceQ: r.number(10, 0)})
}

func (p *parser) fixedShunt(r record) {
	if bus := p.busAt(r, 0); r.inService(2) {
		bus.Gs, bus.Bs = bus.Gs+r.number(3, 0), bus.Bs+r.number(4, 0)
	}
}

func (p *parser) generator(r record) {
	const noLimit = 9999
	p.complete(r, "generator", 18)
	p.Generators = append(p.Generators, Generator{Item: r.item(1, r.inService(14)), Bus: p.busAt(r, 0).Number,
		P: r.number(2, 0), Q: r.number(3, 0), Qmax: r.number(4, noLimit), Qmin: r.number(5, -noLimit),
		Vg: r.number(6, 1), MachineMVA: r.number(8, p.BaseMVA), Pmax: r.number(16, noLimit), Pmin: r.number(17, -noLimit)})
}

func (p *parser) branch(r record) {
	from, to := p.busAt(r, 0), p.busAt(r, 1)
	b := Branch{From: from.Number, To: to.Number, R: r.number(3, 0), X: p.reactance(r, 4), B: r.number(5, 0), Rates: r.rates(6)}
	shunts := 9
	if p.Revision < firstTransformers {
		p.complete(r, "branch", 16)
		if b.Tap, shunts = r.number(9, 0), 11; b.Tap != 0 {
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

// reactance reads the one number of a branch that has no default.
func (p *parser) reactance(r record, i int) float64 {
	if strings.TrimSpace(r.text(i)) == "" {
		p.report.Errorf(r.field(i).Pos, "the reactance is missing")
	}
	return r.number(i, 0)
}

// adjustments reads the section that follows the branches in revision 26, for the names in its comments.
func (p *parser) adjustments() {
	if p.assumed && !p.ended && strings.Contains(strings.ToUpper(p.lines[p.at-1].Text), "BEGIN TRANSFORMER DATA") {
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
