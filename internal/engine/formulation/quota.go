package formulation

import (
	"cmp"
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/mip/milp"
)

// A Quota is a rounded duty, in terms of every group's commitment, so that other models of the problem can have it too,
// and it can be priced like a market:
//
//	Σ credit·(on, start or stop) + top-up >= need
type Quota struct {
	scenario, period, duty int
	need                   float64
	credits                []credit
}

// A credit is what each member of a group counts for in a period.
type credit struct {
	group, period int32
	fleet.Bonus
}

// A quotaRow is a quota that a model has.
type quotaRow struct {
	*Quota
	row     milp.Row
	balance float64 // as of its duty
}

// SharesQuotas reports whether a quota holds beyond the model that it was found in. It need not if units have columns
// in a duty's rows that no size stands for, as a narrow domain lacks some of those.
func (p *Problem) SharesQuotas() bool {
	for s, plan := range p.plans {
		if slices.ContainsFunc(plan.shares, func(reserves int) bool { return reserves > 1 }) ||
			slices.ContainsFunc(p.Fleet.Groups, func(g *fleet.Group) bool { return g.Envelopes[s].Services.Switches() }) {
			return false
		}
	}
	return true
}

// AddQuotas adds a few of those that x breaks most in each period, and returns about the arithmetic that it did.
func (m *Model) AddQuotas(x []float64) (work int64) {
	const perPeriod = 2
	type find struct {
		duty  int
		gauge *milp.Gauge
	}
	for _, s := range m.stages {
		for t := range s.periods {
			var finds []find
			duties := s.dutiesIn(t)
			for i, d := range duties {
				if d == nil {
					continue
				}
				gauge, done := d.cover.Deepest(x)
				if work += done; gauge != nil {
					finds = append(finds, find{i, gauge})
				}
			}
			slices.SortStableFunc(finds, func(a, b find) int { return cmp.Compare(b.gauge.Depth, a.gauge.Depth) })
			for _, f := range finds[:min(len(finds), perPeriod)] {
				q := s.round(duties[f.duty], f.gauge)
				q.duty, work = f.duty, work+int64(200*len(duties[f.duty].groups))
				s.writeQuota(q, duties[f.duty])
			}
		}
	}
	return work
}

// round extends a gauge to the groups that have no choice in this model. Each is measured from the size that it gives.
func (s *stage) round(d *duty, gauge *milp.Gauge) *Quota {
	const safety = 1e-9 // of the divisor, against rounding
	all, usual, need := make([]sizes, len(d.groups)), make([]float64, len(d.groups)), d.need
	for i, g := range d.groups {
		all[i] = d.sizes(g)
		supplier := s.commitments[g].supplier(d.period, all[i])
		if k, open := slices.BinarySearch(d.open, g); open {
			usual[i] = all[i].off + gauge.Usual[k]
		} else {
			usual[i] = all[i].off + supplier.UsualAt(nil)
		}
		need -= supplier.Members * usual[i]
	}
	r := milp.RoundingOf(need, gauge.Divisor)
	q := &Quota{scenario: s.index, period: d.period, need: r.Of(need) - safety*gauge.Divisor}
	for i, g := range d.groups {
		off, on := r.Of(all[i].off-usual[i]), r.Of(all[i].on-usual[i])
		q.need -= off * float64(s.commitments[g].group.Size())
		q.add(g, d.period, fleet.Bonus{On: on - off})
		for _, switched := range all[i].switches {
			if instead := r.Of(switched.size-usual[i]) - on; switched.stop {
				q.add(g, switched.period, fleet.Bonus{Stop: instead})
			} else {
				q.add(g, switched.period, fleet.Bonus{Start: instead})
			}
		}
	}
	return q
}

func (q *Quota) add(group, period int, bonus fleet.Bonus) {
	if bonus != (fleet.Bonus{}) {
		q.credits = append(q.credits, credit{int32(group), int32(period), bonus})
	}
}

// addQuotas writes those of the style that the domain leaves a choice in.
func (s *stage) addQuotas() {
	for _, q := range s.style.Quotas {
		if q.scenario != s.index {
			continue
		}
		if duties := s.dutiesIn(q.period); duties != nil && duties[q.duty] != nil {
			s.writeQuota(q, duties[q.duty])
		}
	}
}

func (s *stage) writeQuota(q *Quota, d *duty) {
	row := s.Row().Plus(1, d.topUp)
	for _, credit := range q.credits {
		c, t := s.commitments[credit.group], credit.period
		row.Plus(credit.On, c.on[t]).Plus(credit.Start, c.start[t]).Plus(credit.Stop, c.stop[t])
	}
	period := &s.grid.periods[q.period]
	period.quotas = append(period.quotas, quotaRow{q, row.AtLeast(q.need), d.balance})
}

func (c *commitment) earned(t int, bonus fleet.Bonus) (sum milp.Expr) {
	sum.Add(bonus.On, c.on[t])
	sum.Add(bonus.Start, c.start[t])
	sum.Add(bonus.Stop, c.stop[t])
	return sum
}

func (m *Model) quotaRows() (rows []quotaRow) {
	for _, s := range m.stages {
		for _, period := range s.grid.periods {
			rows = append(rows, period.quotas...)
		}
	}
	return rows
}

// bonuses returns what the quotas pay at some duals, by group and period, or nil if they pay nothing.
func (m *Model) bonuses(duals []float64) (byGroup [][]fleet.Bonus) {
	for _, q := range m.quotaRows() {
		price := duals[q.row]
		if price <= 0 {
			continue
		}
		for len(byGroup) < len(m.commitments) {
			byGroup = append(byGroup, make([]fleet.Bonus, m.problem.Fleet.Periods))
		}
		for _, c := range q.credits {
			b := &byGroup[c.group][c.period]
			b.On, b.Start, b.Stop = b.On+price*c.On, b.Start+price*c.Start, b.Stop+price*c.Stop
		}
	}
	return byGroup
}

// Earned returns what a group gets in bonuses at x.
func (m *Model) Earned(group int, x []float64, bonuses []fleet.Bonus) (sum float64) {
	for t, bonus := range bonuses {
		sum += m.commitments[group].earned(t, bonus).At(x)
	}
	return sum
}
