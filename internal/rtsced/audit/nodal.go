package audit

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/referencemodel"
)

// A state is a generic case's grid in the base case or after one contingency.
type state struct {
	after              *data.Contingency
	power, shed, flows []float64
	lost               []int
}

// nodalNetwork solves no power flow: flows that obey both of Kirchhoff's laws are the only ones there are.
func (a *auditor) nodalNetwork() {
	base := state{power: a.basePower(), shed: a.result.Shed}
	at := make([][]int, len(a.Buses))
	for k := range a.Branches {
		b, got := &a.Branches[k], a.result.Branches[k]
		base.flows = append(base.flows, got.Flow)
		a.buy(&a.overflow, subject{kind: "branch", index: b.Index}, a.Settings.BranchPenalty, got.Overload)
		at[b.From], at[b.To] = append(at[b.From], k), append(at[b.To], k)
	}
	angles := make([]float64, len(a.Buses))
	for i, bus := range a.result.Buses {
		angles[i] = bus.Angle
	}
	a.balances(base)
	a.flowsFollowAngles(base, angles)
	a.ratings(base)
	a.baseInterfaces(func(line *data.InterfaceLine) float64 { return base.flows[line.Branch] })

	for c, lost := range a.LostBranches() {
		if !a.Contingencies[c].Enabled {
			continue
		}
		got := &a.result.Contingencies[c]
		s := state{&a.Contingencies[c], got.Power, got.Shed, got.Flows, lost}
		a.redispatch(c)
		a.balances(s)
		a.flowsFollowAngles(s, a.anglesOfFlows(s, at))
		a.ratings(s)
		a.interfaces(s.after, func(line *data.InterfaceLine) float64 { return s.flows[line.Branch] })
	}
}

// balances is eq. 1, with the limits on shedding.
func (a *auditor) balances(s state) {
	penalty, unbounded := a.Settings.ShedPenalty, false
	if s.after != nil {
		penalty, unbounded = a.Settings.ContingencyShedPenalty, a.rules.Has(referencemodel.DefectUnboundedShed)
	}
	surplus := make([]float64, len(a.Buses))
	for g, mw := range s.power {
		surplus[a.Units[g].Bus] += mw
	}
	for d := range a.Loads {
		surplus[a.Loads[d].Bus] -= a.Loads[d].Demand()
	}
	for d, mw := range s.shed {
		load := &a.Loads[d]
		who := subject{"load", load.Index, s.after}
		surplus[load.Bus] += a.buy(&a.shedding, who, penalty, mw)
		if !unbounded || !load.InService || load.MW < 0 {
			a.atMost(who, "shedding beyond the demand", mw, max(0, load.Demand()))
		}
	}
	for k, mw := range s.flows {
		surplus[a.Branches[k].From] -= mw
		surplus[a.Branches[k].To] += mw
	}
	for i, mw := range surplus {
		a.equal(subject{"bus", a.Buses[i].Number, s.after}, "balance", mw, 0)
	}
}

// joins reports whether a branch ties the angles at its ends. By a defect, several lines lost at once still do.
func (a *auditor) joins(s state, k int) bool {
	return a.Branches[k].InService && (!slices.Contains(s.lost, k) || len(s.lost) > 1 && a.rules.Has(referencemodel.DefectMultipleOutage))
}

// angleAcross is eq. 2, solved for the angle.
func angleAcross(b *data.Branch, mw float64) float64 { return mw*b.X/data.BaseMVA + b.Shift }

// anglesOfFlows walks a spanning tree of each island, given the branches at each bus.
func (a *auditor) anglesOfFlows(s state, at [][]int) []float64 {
	angles, seen := make([]float64, len(at)), make([]bool, len(at))
	for root := range at {
		seen[root] = true
		for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
			for _, k := range at[queue[0]] {
				b := &a.Branches[k]
				next, fall := b.To, angleAcross(b, s.flows[k])
				if next == queue[0] {
					next, fall = b.From, -fall
				}
				if !seen[next] && a.joins(s, k) {
					angles[next], seen[next], queue = angles[queue[0]]-fall, true, append(queue, next)
				}
			}
		}
	}
	return angles
}

func (a *auditor) flowsFollowAngles(s state, angles []float64) {
	const rounding = 1e-7 // radians, gathered along a loop
	for k, mw := range s.flows {
		b := &a.Branches[k]
		who := subject{"branch", b.Index, s.after}
		if !b.InService || slices.Contains(s.lost, k) {
			a.equal(who, "flow while out of service", mw, 0)
		}
		if a.joins(s, k) {
			miss := math.Abs(angles[b.From] - angles[b.To] - angleAcross(b, mw))
			a.within(who, "flow by the angles", miss, rounding+tolerance*math.Abs(b.X)/data.BaseMVA)
		}
	}
}

// ratings is eq. 3.
func (a *auditor) ratings(s state) {
	oneWay := -1 // By a defect, one branch of each contingency has no limit forwards.
	if s.after != nil && a.rules.Has(referencemodel.DefectSkippedRating) {
		if row := a.outageNumbered(s.after.Index); row != nil {
			oneWay = row.Branch
		}
	}
	zeroIsLimit := a.rules.Has(referencemodel.DefectZeroRating)
	for k, mw := range s.flows {
		b := &a.Branches[k]
		rating := b.RateA
		if s.after != nil {
			rating = b.RateC
		}
		if k == oneWay {
			mw = -mw
		} else {
			mw = math.Abs(mw)
		}
		if b.InService && (rating != 0 || zeroIsLimit) {
			a.atMost(subject{"branch", b.Index, s.after}, "rating", mw, rating+a.result.Branches[k].Overload)
		}
	}
}

// outageNumbered returns the row that the legacy model mistakes for a contingency's own, or nil.
func (a *auditor) outageNumbered(index int) *data.Outage {
	for i := range a.Outages {
		if a.Outages[i].Index == index {
			return &a.Outages[i]
		}
	}
	return nil
}
