package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/grid/islands"
	"github.com/eca-solver/eca/internal/grid/network"
	"github.com/eca-solver/eca/referencemodel"
)

const angleRemedy = ". If power is in MW and reactances are per unit, divide each reactance by the MVA base, usually 100; " +
	"otherwise lift the bound with --fix " + string(referencemodel.DefectAngleBound)

// AngleBound says how the bound of eq. (7) holds back the flows of a result, with the remedy, or returns "" if it does not.
func AngleBound(c *referencemodel.Case, result *referencemodel.Result) string {
	if !c.System().HasAngleBound() || len(c.System().Lines) == 0 || result.Status == referencemodel.Infeasible {
		return ""
	}
	for i, scenario := range c.Scenarios {
		s := &study{System: scenario.System, words: wordsFor(c)}
		if bus, t, found := s.atAngleBound(&result.Scenarios[i]); found {
			return fmt.Sprintf("%s%s: the bound of ±π on voltage angles holds back the flows, at %s%s", scenarioPrefix(c, i), s.at(t), s.bus(bus), angleRemedy)
		}
	}
	// A bound that no angle touches can still have ruled out a cheaper commitment.
	s := &study{System: c.System(), words: wordsFor(c)}
	if slices.ContainsFunc(s.Units, func(u referencemodel.Unit) bool { return u.Committed(s.Periods-1) == referencemodel.Free }) {
		return s.tightAngleBound()
	}
	return ""
}

// atAngleBound finds an angle at the bound. Those of an island without a reference can move together, and so must
// touch it on both sides.
func (s *study) atAngleBound(d *referencemodel.Dispatch) (bus, period int, found bool) {
	const rounding = 1e-6
	parts := islands.NewPartition(len(s.Buses))
	for _, l := range s.Lines {
		if l.Susceptance != 0 && !l.Controllable {
			parts.Join(l.From, l.To)
		}
	}
	anchored, side := make([]bool, len(s.Buses)), make([]float64, len(s.Buses))
	for b := range s.Buses {
		anchored[parts.First(b)] = anchored[parts.First(b)] || s.Buses[b].Reference
	}
	for t := range s.Periods {
		clear(side)
		for b := range s.Buses {
			if angle, island := d.Buses[b].Angle[t], parts.First(b); math.Abs(angle) >= s.AngleLimit-rounding {
				if anchored[island] || side[island]*angle < 0 {
					return b, t, true
				}
				side[island] = angle
			}
		}
	}
	return 0, 0, false
}

// tightAngleBound serves the peak load from the cheapest units, and says so if the angles stop that before the lines'
// limits would.
func (s *study) tightAngleBound() string {
	t, peak := s.peak()
	reach := 0.0 // which no angle can pass
	for _, l := range s.Lines {
		if l.Susceptance != 0 {
			reach += min(peak, l.Limit.Or(t, peak)) / math.Abs(l.Susceptance)
		}
	}
	if !s.HasAngleBound() || reach <= s.AngleLimit {
		return ""
	}
	grid, err := network.Of(s.System)
	if err != nil {
		return ""
	}
	angles := grid.Angles(s.meritOrder(grid, t))
	overload, needed := 1.0, 0.0
	for i, flow := range grid.Flows(angles) {
		if l := &s.Lines[i]; flow != 0 {
			limit := l.Limit.Or(t, math.Inf(1))
			overload, needed = max(overload, math.Abs(flow)/limit), max(needed, min(math.Abs(flow), limit)/math.Abs(l.Susceptance)/2)
		}
	}
	for _, island := range grid.Islands() {
		all := nothing()
		for _, b := range island.Buses {
			all = all.hull(span{angles[b], angles[b]})
		}
		if s.Buses[island.Slack].Reference {
			all = all.hull(span{-all.high, -all.low})
		}
		needed = max(needed, (all.high-all.low)/2/overload)
	}
	if needed <= s.AngleLimit {
		return ""
	}
	return fmt.Sprintf("%s: the bound of ±π on voltage angles holds back the flows: the cheapest units would need an angle of %.3g radians to serve the load%s",
		s.at(t), needed, angleRemedy)
}

// peak returns the period with the most fixed load, and that load.
func (s *study) peak() (period int, load float64) {
	for t := range s.Periods {
		total := 0.0
		for b := range s.Buses {
			total += max(0, s.Buses[b].Load.At(t))
		}
		if total > load {
			period, load = t, total
		}
	}
	return period, load
}

// meritOrder returns the injections that serve each island's load by rising average cost, as far as it has capacity.
func (s *study) meritOrder(grid *network.Grid, t int) []float64 {
	type offer struct {
		bus          int
		power, price float64
	}
	var offers []offer
	for _, r := range s.Renewables {
		offers = append(offers, offer{r.Bus, r.Max.At(t), r.Cost.At(t)})
	}
	for g := range s.Units {
		if u, c := &s.Units[g], s.Units[g].Curve(t); u.Committed(t) != referencemodel.Off && c.Max() > 0 {
			offers = append(offers, offer{u.Bus, c.Max(), (c.Base + c.Points[len(c.Points)-1].Value) / c.Max()})
		}
	}
	slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(a.price, b.price) })
	injection, load := make([]float64, len(s.Buses)), make([]float64, len(grid.Islands()))
	for b := range s.Buses {
		load[grid.IslandOf(b)] += s.Buses[b].Load.At(t)
	}
	unserved := slices.Clone(load)
	for _, o := range offers {
		power := max(0, min(o.power, unserved[grid.IslandOf(o.bus)]))
		injection[o.bus] += power
		unserved[grid.IslandOf(o.bus)] -= power
	}
	for b := range s.Buses {
		if island := grid.IslandOf(b); load[island] > 0 {
			injection[b] -= s.Buses[b].Load.At(t) * (1 - unserved[island]/load[island])
		}
	}
	return injection
}
