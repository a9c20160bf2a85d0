package explain

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/eca-solver/eca/referencemodel"
)

// A miss is the use of one kind of slack in one scenario.
type miss struct {
	periods []int
	cost    float64 // over all periods
	worst   use     // the dearest
	explain func(use) string
}

// A use is the slack that one bus, line or reserve takes in one period.
type use struct {
	index, period int
	amount, cost  float64
	penalty       float64 // weighted, as the prices are
}

// misses words each kind of penalty in the scenario that pays the most, the dearest first. The scenarios are the case's
// own, or their elastic form.
func misses(c *referencemodel.Case, scenarios []referencemodel.Scenario, result *referencemodel.Result) (sentences []string) {
	worst, paying := 0, 0
	paid := func(i int) float64 { return scenarios[i].Probability * result.Scenarios[i].Costs.Penalties() }
	for i := range scenarios {
		if paid(i) > paid(worst) {
			worst = i
		}
		if paid(i) > 0 {
			paying++
		}
	}
	s := &schedule{study: newStudy(c, worst, scenarios[worst].System), dispatch: &result.Scenarios[worst]}
	if slices.ContainsFunc(s.reach, func(r unitReach) bool { return r.stuck }) {
		return nil // only if the schedule passed within a hair of the verifier's tolerance
	}
	if paying > 1 {
		s.scenario = fmt.Sprintf("%sthe dearest of %d with a penalty, ", s.scenario, paying)
	}
	all := s.misses()
	slices.SortStableFunc(all, func(a, b miss) int { return cmp.Compare(b.cost, a.cost) })
	told := map[string]bool{} // eq. (41) misses whenever a balance does, and for the same reasons
	for _, m := range all {
		sentence := m.explain(m.worst)
		fault, reasons, _ := strings.Cut(sentence, "; ")
		if told[reasons] {
			sentence = fault
		}
		told[reasons] = true
		others := slices.DeleteFunc(m.periods, func(t int) bool { return t == m.worst.period })
		sentences = append(sentences, s.scenario+s.opening(m.worst.period, others)+sentence)
	}
	return sentences
}

// A schedule is a study with its solution.
type schedule struct {
	*study
	dispatch *referencemodel.Dispatch
}

func (s *schedule) misses() (all []miss) {
	// collect finds the priced uses of a slack by the things from first up to end.
	collect := func(first, end int, slack func(i int) ([]float64, referencemodel.Slack), explain func(use) string) {
		m := miss{explain: explain}
		for t := range s.Periods {
			before := m.cost
			for i := first; i < end; i++ {
				amounts, terms := slack(i)
				u := use{index: i, period: t, amount: amounts[t], penalty: s.DispatchWeight(t) * terms.Penalty.At(t)}
				if u.cost = u.amount * u.penalty; exceeds(u.amount, 0) {
					m.cost += u.cost
					if exceeds(u.cost, m.worst.cost) || m.worst.cost == 0 {
						m.worst = u
					}
				}
			}
			if m.cost > before {
				m.periods = append(m.periods, t)
			}
		}
		if m.cost > 0 {
			all = append(all, m)
		}
	}
	type slack = referencemodel.Slack
	d := s.dispatch
	collect(0, len(s.Buses), func(b int) ([]float64, slack) { return d.Buses[b].Shortage, s.Buses[b].Shortage }, s.shortage)
	collect(0, len(s.Buses), func(b int) ([]float64, slack) { return d.Buses[b].Surplus, s.Buses[b].Surplus }, s.surplus)
	collect(0, len(s.Lines), func(l int) ([]float64, slack) { return d.Lines[l].Overflow, s.Lines[l].Overflow }, s.overflow)
	for i := range s.Reserves {
		collect(i, i+1, func(int) ([]float64, slack) { return d.Reserves[i].Shortfall, s.Reserves[i].Slack }, s.shortfall)
		collect(i, i+1, func(int) ([]float64, slack) { return d.Reserves[i].Excess, s.Reserves[i].Slack }, s.excess)
	}
	for i := range s.Requirements {
		collect(i, i+1, func(int) ([]float64, slack) { return d.Requirements[i].Shortfall, s.Requirements[i].Shortfall }, s.productShortfall)
	}
	for i := range s.Limits {
		missed := s.limitMisses(i)
		collect(i, i+1, func(int) ([]float64, slack) { return missed, s.Limits[i].Slack }, s.brokenLimit)
	}
	overloads := s.overloads()
	collect(0, len(s.Lines), func(l int) ([]float64, slack) { return overloads[l], s.Lines[l].EmergencyOverflow }, s.overload)
	return all
}
