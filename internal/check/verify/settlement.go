package verify

import (
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// Settlement returns an error unless a valid result's settlement adds up. With L as the dual value of the prices, which
// is what load and requirements pay less the best profit of every seller and of the network,
//
//	cost − L = lost opportunity + network shortfall
//
// L is the value of convex-hull prices, and at least that of relaxed ones.
func Settlement(scenarios []referencemodel.Scenario, r *referencemodel.Result) error {
	s := r.Settlement
	dual, costs, lost, makeWhole := sum{}, sumOf(r.Costs.Penalties(), r.Costs.Transfer), sumOf(s.Unassigned), 0.0
	for _, a := range slices.Concat(s.Units, s.Renewables, s.Storage, s.Loads) {
		dual.add(-a.Revenue)
		dual.add(a.Cost - a.LostOpportunity)
		costs.add(a.Cost)
		lost.add(a.LostOpportunity)
		makeWhole += max(0, a.Cost-a.Revenue)
	}
	var paid, rent, slackLoss sum
	for i, scenario := range scenarios {
		t := takings{system: scenario.System, d: &r.Scenarios[i], share: scenario.Probability, dual: &dual, paid: &paid, rent: &rent, slackLoss: &slackLoss}
		t.enter()
		t.enterLimits()
	}
	dual.add(r.Costs.OverflowPenalty + r.Costs.Transfer - s.CongestionRent - s.NetworkShortfall)
	slip := 1e-4 + 1e-7*(dual.size+costs.size+rent.size)
	same := func(what string, given, want float64) error {
		if !(math.Abs(given-want) <= slip) {
			return fmt.Errorf("the settlement gives %s as %.12g, but it is %.12g", what, given, want)
		}
		return nil
	}
	atLeast := func(what string, value, least float64) error {
		if !(value >= least-slip) {
			return fmt.Errorf("the settlement has %s of %.12g, which is below %.12g", what, value, least)
		}
		return nil
	}
	errs := []error{
		same("the cost", costs.total, r.Objective), same("the load's payment", s.LoadPayment, paid.total),
		same("the congestion rent", s.CongestionRent, rent.total), same("the make-whole payments", s.MakeWhole, makeWhole),
		same("the lost opportunity", s.LostOpportunity, lost.total),
		same("the lost opportunity with the network's shortfall", s.LostOpportunity+s.NetworkShortfall, r.Objective-dual.total),
		atLeast("a network shortfall", s.NetworkShortfall, 0), atLeast("an unassigned lost opportunity", s.Unassigned, slackLoss.total),
	}
	for _, a := range slices.Concat(s.Units, s.Renewables, s.Storage, s.Loads) {
		errs = append(errs, atLeast("a lost opportunity", a.LostOpportunity, 0))
	}
	switch p := r.Pricing; p.Rule {
	case referencemodel.ConvexHull:
		errs = append(errs, atLeast("an upper bound on the dual value", p.Value+p.Gap*max(1, math.Abs(p.Value)), dual.total), atLeast("a dual value", dual.total, p.Value))
	case referencemodel.Relaxed:
		errs = append(errs, atLeast("a dual value", dual.total, p.Value))
	}
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

// takings add what one scenario's loads, requirements, slacks and lines come to.
type takings struct {
	system                      *referencemodel.System
	d                           *referencemodel.Dispatch
	share                       float64
	dual, paid, rent, slackLoss *sum
}

func (k takings) enter() {
	for t := range k.system.Periods {
		for b, d := range k.d.Buses {
			bus := &k.system.Buses[b]
			k.dual.add(k.share * d.BalanceDual[t] * bus.Load.At(t))
			k.paid.add(k.share * d.Price[t] * (bus.Load.At(t) - d.Shortage[t]))
			k.slack(bus.Shortage, t, d.BalanceDual[t], d.Shortage[t])
			k.slack(bus.Surplus, t, -d.BalanceDual[t], d.Surplus[t])
		}
		for r, d := range k.d.Reserves {
			reserve := &k.system.Reserves[r]
			k.dual.add(k.share * d.Price[t] * reserve.Requirement.At(t))
			if reserve.Sense != referencemodel.AtMost {
				k.slack(reserve.Slack, t, d.Price[t], d.Shortfall[t])
			}
			if reserve.Sense != referencemodel.AtLeast {
				k.slack(reserve.Slack, t, -d.Price[t], d.Excess[t])
			}
		}
		for r, d := range k.d.Requirements {
			k.dual.add(k.share * d.Price[t] * k.system.Requirements[r].Amount.At(t))
			k.slack(k.system.Requirements[r].Shortfall, t, d.Price[t], d.Shortfall[t])
		}
		for l, line := range k.system.LinesIn(t) {
			sent := k.d.Lines[l].Flow[t]
			arrived := sent
			if line.DC != nil {
				arrived -= line.DC.FixedLoss + line.DC.Loss*sent
			}
			k.rent.add(k.share * arrived * k.d.Buses[line.To].BalanceDual[t])
			k.rent.add(-k.share * sent * k.d.Buses[line.From].BalanceDual[t])
		}
	}
}

// enterLimits leaves a limit on flows alone to the network, which then pays its penalties.
func (k takings) enterLimits() {
	for i, d := range k.d.Limits {
		l := &k.system.Limits[i]
		flows := referencemodel.Limit{Terms: slices.DeleteFunc(slices.Clone(l.Terms), func(t referencemodel.Term) bool { return t.Quantity != referencemodel.LineFlow })}
		for n, w := range l.Windows(k.system.Periods) {
			if len(flows.Terms) == len(l.Terms) {
				k.dual.add(k.share * k.system.DispatchWeight(w.First) * l.Slack.Penalty.At(w.First) * (d.Shortfall[n] + d.Excess[n]))
				continue
			}
			k.dual.add(k.share * d.Price[n] * (&checker{system: k.system, dispatch: k.d}).limitSum(&flows, w).total)
			if least := l.Min.Or(w.First, -infinity); least > -infinity {
				k.dual.add(k.share * max(0, -d.Price[n]) * least)
				k.slack(l.Slack, w.First, -d.Price[n], d.Shortfall[n])
			}
			if most := l.Max.Or(w.First, infinity); most < infinity {
				k.dual.add(-k.share * max(0, d.Price[n]) * most)
				k.slack(l.Slack, w.First, d.Price[n], d.Excess[n])
			}
		}
	}
}

func (k takings) slack(s referencemodel.Slack, t int, worth, used float64) {
	if !s.Allowed() {
		return
	}
	margin, best := k.share*(worth-k.system.DispatchWeight(t)*s.Penalty.At(t)), 0.0
	if most := s.Limit.Or(t, infinity); most < infinity {
		best = max(0, margin*most)
	}
	k.dual.add(-best)
	k.slackLoss.add(best - margin*used)
}
