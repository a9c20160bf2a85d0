package psse

import (
	"cmp"
	"math"
)

// How a transformer's record gives its ratios (CW) and its impedances (CZ).
const (
	ratioOfBusKV, ratioInKV, ratioOfWindingKV = 1, 2, 3
	onSystemBase, onWindingBase, asLoadLoss   = 1, 2, 3
)

// A winding is one end of a transformer.
type winding struct {
	bus          int
	ratio, shift float64
	rates        [3]float64
}

// transformer reads the four lines of a transformer, or five if it has a third bus.
func (p *parser) transformer(first record) {
	count := 2
	if first.whole(2, 0) != 0 {
		count = 3
	}
	lines := make([]record, 1+count)
	for i := range lines {
		var ok bool
		if lines[i], ok = p.next(); !ok {
			p.cutShort("transformer")
			return
		}
	}
	if p.strayed(first, first.whole(11, 1) != 0, count) {
		return
	}
	ratioCode, impedanceCode := first.units(4, "CW"), first.units(5, "CZ")
	windings := make([]winding, count)
	for i := range windings {
		windings[i] = p.winding(lines[1+i], p.busAt(first, i), ratioCode)
	}
	if first.number(7, 0) != 0 || first.number(8, 0) != 0 {
		p.ignore(first.field(7).Pos, "magnetising admittances of transformers")
	}
	if count == 3 {
		p.threeWindings(first, lines[0], windings, impedanceCode)
		return
	}
	// The impedance lies between the two ratios. Moving the second to the From end refers it to the To side.
	from, to := windings[0], windings[1]
	z := p.impedance(lines[0], 0, impedanceCode) * complex(to.ratio*to.ratio, 0)
	inService := first.code(11, "a status", 0, 2) == 1 // 2 takes out the second winding, as it does among three.
	p.Branches = append(p.Branches, Branch{Item: first.item(3, inService), From: from.bus, To: to.bus,
		R: real(z), X: imag(z), Rates: from.rates, Tap: from.ratio / to.ratio, Shift: from.shift})
}

// winding gives the ratio in per unit of the bus's voltage. A ratio of 0 is the nominal one.
func (p *parser) winding(r record, bus *Bus, code int) winding {
	ratio, nominalKV := r.number(0, 0), r.number(1, 0)
	kV := 0.0
	switch code {
	case ratioInKV:
		kV = ratio
	case ratioOfWindingKV:
		kV = cmp.Or(ratio, 1) * nominalKV
	}
	if kV != 0 && bus.KV <= 0 {
		p.report.Errorf(r.field(0).Pos, "this ratio depends on the base voltage of bus %d, which has none", bus.Number)
	} else if kV != 0 {
		ratio = kV / bus.KV
	}
	return winding{bus: bus.Number, ratio: cmp.Or(ratio, 1), shift: r.number(2, 0), rates: r.rates(3)}
}

// impedance reads the three fields from the given one on, and returns per unit on the system's base.
func (p *parser) impedance(r record, first, code int) complex128 {
	const wattsPerMW = 1e6
	resistance, reactance := r.number(first, 0), p.reactance(r, first+1)
	if code == onSystemBase {
		return complex(resistance, reactance)
	}
	base := r.number(first+2, p.BaseMVA)
	if base <= 0 {
		p.report.Errorf(r.field(first+2).Pos, "the winding's MVA base must be above 0")
		return 0
	}
	if code == asLoadLoss {
		if resistance /= wattsPerMW * base; resistance > reactance {
			p.report.Errorf(r.field(first).Pos, "the load loss means a resistance of %g, above the whole impedance of %g", resistance, reactance)
			return 0
		}
		reactance = math.Sqrt(reactance*reactance - resistance*resistance)
	}
	return complex(resistance*p.BaseMVA/base, reactance*p.BaseMVA/base)
}

// threeWindings joins the three buses to a new star point. A leg's reactance may be negative.
func (p *parser) threeWindings(first, impedances record, windings []winding, code int) {
	var between [3]complex128 // windings 1 and 2, 2 and 3, 3 and 1
	for i := range between {
		between[i] = p.impedance(impedances, 3*i, code)
	}
	status := first.code(11, "a status", 0, 4)
	star := *p.busAt(first, 0)
	star.Pos, star.Number, star.Name, star.Type = first.field(0).Pos, p.highest+1, "star point", 1
	star.Gs, star.Bs, star.Vm, star.Va = 0, 0, impedances.number(9, 1), impedances.number(10, 0)
	if status == 0 {
		star.Type = Isolated
	}
	p.addBus(star)
	for i, w := range windings {
		takenOutBy := [3]int{4, 2, 3}[i]
		z := (between[i] + between[(i+2)%3] - between[(i+1)%3]) / 2
		p.Branches = append(p.Branches, Branch{Item: first.item(3, status != 0 && status != takenOutBy), From: w.bus, To: star.Number,
			R: real(z), X: imag(z), Rates: w.rates, Tap: w.ratio, Shift: w.shift})
	}
}
