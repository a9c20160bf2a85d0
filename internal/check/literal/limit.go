package literal

import (
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/referencemodel"
)

// A limit holds the slacks of (S7), by window.
type limit struct{ shortfall, excess series }

// addLimits adds (S7). A window's row is named for its first period.
func (b *builder) addLimits() {
	for i := range b.system.Limits {
		data := &b.system.Limits[i]
		k := key{label(data.Name, i)}
		var l limit
		for _, w := range data.Windows(b.system.Periods) {
			shortfall, excess := b.slack("LimitShortfall", k, w.First, data.Slack), b.slack("LimitExcess", k, w.First, data.Slack)
			l.shortfall, l.excess = append(l.shortfall, shortfall), append(l.excess, excess)
			sum := minus(shortfall, excess)
			for t := w.First; t < w.End; t++ {
				for _, term := range data.Terms {
					sum.Add(term.Weight.Or(t, 1), b.quantity(term, t))
				}
			}
			b.within("Limit", k, w.First, sum, referencemodel.Range{Min: data.Min.Or(w.First, -milp.Inf), Max: data.Max.Or(w.First, milp.Inf)})
		}
		b.limits = append(b.limits, l)
	}
}

func (b *builder) quantity(term referencemodel.Term, t int) milp.Expr {
	switch i := term.Index; term.Quantity {
	case referencemodel.UnitOutput:
		return b.units[i].given(t)
	case referencemodel.UnitOn:
		return b.units[i].v(t)
	case referencemodel.UnitStart:
		return b.start(&b.units[i], t)
	case referencemodel.UnitEmissions:
		return times(b.units[i].EmissionRate, b.units[i].given(t))
	case referencemodel.RenewableOutput:
		return b.renewables[i][t]
	case referencemodel.LoadDemand:
		return b.loads[i][t]
	case referencemodel.StorageCharge:
		return b.stores[i].charge[t]
	case referencemodel.StorageDischarge:
		return b.stores[i].discharge[t]
	case referencemodel.StorageLevel:
		return b.stores[i].level[t]
	default:
		return b.lines[i].flow[t]
	}
}
