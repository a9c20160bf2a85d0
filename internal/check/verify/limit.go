package verify

import "github.com/eca-solver/eca/referencemodel"

// limits checks (S7). A violation is placed in its window's first period.
func (c *checker) limits() {
	for i := range c.system.Limits {
		l, d := &c.system.Limits[i], &c.dispatch.Limits[i]
		for k, w := range l.Windows(c.system.Periods) {
			at := place{"limit", l.Name, i, w.First}
			total := c.limitSum(l, w)
			if len(d.Value) > 0 {
				c.equal(at, total, d.Value[k], "comes to %s, but reports %s")
			}
			shortfall, excess, most := optional(d.Shortfall, k), optional(d.Excess, k), 0.0
			if l.Slack.Allowed() {
				most = l.Slack.Limit.Or(w.First, infinity)
			}
			c.within(at, "a shortfall", sumOf(shortfall), 0, most)
			c.within(at, "an excess", sumOf(excess), 0, most)
			c.within(at, "a sum", total, l.Min.Or(w.First, -infinity)-shortfall+excess, l.Max.Or(w.First, infinity)-shortfall+excess)
		}
	}
}

func (c *checker) limitSum(l *referencemodel.Limit, w referencemodel.Window) (total sum) {
	for t := w.First; t < w.End; t++ {
		for _, term := range l.Terms {
			total.add(term.Weight.Or(t, 1) * quantity(c.system, c.dispatch, term, t))
		}
	}
	return total
}

func quantity(s *referencemodel.System, d *referencemodel.Dispatch, term referencemodel.Term, t int) float64 {
	switch i := term.Index; term.Quantity {
	case referencemodel.UnitOutput:
		return d.Units[i].Output(t)
	case referencemodel.UnitOn:
		return oneIf(d.Units[i].On[t])
	case referencemodel.UnitStart:
		return oneIf(d.Units[i].On[t] && !stepOf(&s.Units[i], &d.Units[i], t-1).on)
	case referencemodel.UnitEmissions:
		return s.Units[i].EmissionRate * d.Units[i].Output(t)
	case referencemodel.RenewableOutput:
		return d.Renewables[i][t]
	case referencemodel.LoadDemand:
		return d.Loads[i][t]
	case referencemodel.StorageCharge:
		return d.Storage[i].Charge[t]
	case referencemodel.StorageDischarge:
		return d.Storage[i].Discharge[t]
	case referencemodel.StorageLevel:
		return d.Storage[i].Level[t]
	default:
		return d.Lines[i].Flow[t]
	}
}
