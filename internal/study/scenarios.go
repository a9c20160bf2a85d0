package study

import (
	"cmp"
	"slices"

	"github.com/eca-solver/eca/internal/ames/rules"
	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/analysis/reduction"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/market"
)

// A Weight is a scenario of the case, by its number, with the probability that the study gives it. The number 0 stands
// for the case's own actual load.
type Weight struct {
	Scenario    int     `json:"scenario"`
	Probability float64 `json:"probability"`
}

// A scenarioSpec says what the operator anticipates and what is realised.
type scenarioSpec struct{ anticipated, realised *choice }

// A choice is a number of scenarios to reduce to, or else named scenarios with their weights.
type choice struct {
	pos     textfile.Pos
	count   textfile.Field
	named   []textfile.Field
	weights []float64
}

func (r *specReader) readScenarios(n *node) (s scenarioSpec) {
	for _, e := range r.entries(n, []string{"anticipated", "realised", "realized"}) {
		switch {
		case e.key.Text == "anticipated":
			s.anticipated = r.readChoice(e.value)
		case s.realised != nil:
			r.report.Errorf(e.key.Pos, "the realised scenarios are given twice")
		default:
			s.realised = r.readChoice(e.value)
		}
	}
	return s
}

func (r *specReader) readChoice(n *node) *choice {
	c := &choice{pos: n.Pos}
	switch {
	case n.kind == scalarNode:
		c.count = r.scalar(n)
	case len(n.entries) > 0 && textfile.NumberLength(n.entries[0].key.Text) > 0: // not a range
		for _, e := range n.entries {
			weight, err := atLeast(r.scalar(e.value), 1/most)
			r.report.Add(err)
			c.named, c.weights = append(c.named, e.key), append(c.weights, weight)
		}
	default:
		c.named = r.list(n)
		c.weights = slices.Repeat([]float64{1}, len(c.named))
	}
	return c
}

// among returns the chosen scenarios, with probabilities that add up to 1.
func (c *choice) among(all []testcase.Scenario, lastDay int, report *textfile.Report) (chosen []Weight) {
	upToAll := func(f textfile.Field) int {
		n, err := whole(f, 1, len(all))
		report.Add(err)
		return n
	}
	if c.named == nil {
		return reduce(all, upToAll(c.count), lastDay)
	}
	total := 0.0
	for _, weight := range c.weights {
		total += weight
	}
	for i, f := range c.named {
		number := upToAll(f)
		if !report.Failed() && slices.ContainsFunc(chosen, func(w Weight) bool { return w.Scenario == number }) {
			report.Errorf(f.Pos, "scenario %d is listed twice", number)
		}
		chosen = append(chosen, Weight{number, c.weights[i] / total})
	}
	return chosen
}

// chooseScenarios settles what the operator anticipates and what is realised.
func (s *Study) chooseScenarios(report *textfile.Report) {
	loads, d, asked := &s.system.Loads, &s.design, s.spec.scenarios
	all := loads.Scenarios
	if len(all) == 0 {
		if c := cmp.Or(asked.anticipated, asked.realised); c != nil {
			report.Errorf(c.pos, "a case of AMES V5 has no load scenarios")
		}
		d.Realised, s.realised = []Weight{{Probability: 1}}, []testcase.Profile{nil}
		return
	}

	if asked.anticipated != nil {
		d.Anticipated, loads.Scenarios, loads.Expected = asked.anticipated.among(all, d.Days, report), nil, nil
		for _, w := range d.Anticipated {
			loads.Scenarios = append(loads.Scenarios, testcase.Scenario{Number: w.Scenario, Probabilities: []float64{w.Probability}, Load: all[w.Scenario-1].Load})
		}
	}
	if loads.Expected == nil {
		loads.Expected = testcase.Mean(loads.Scenarios)
	}

	switch {
	case asked.realised != nil:
		d.Realised = asked.realised.among(all, d.Days, report)
	case loads.Actual != nil:
		d.Realised = []Weight{{Probability: 1}}
	default:
		for _, scenario := range loads.Scenarios {
			d.Realised = append(d.Realised, Weight{scenario.Number, scenario.Probability(testcase.FirstOperatingDay)})
		}
	}
	for _, w := range d.Realised {
		if w.Scenario == 0 {
			s.realised = append(s.realised, loads.Actual)
		} else {
			s.realised = append(s.realised, all[w.Scenario-1].Load)
		}
	}
}

// reduce compares scenarios over all zones and all hours that are dispatched.
func reduce(scenarios []testcase.Scenario, count, lastDay int) []Weight {
	points, probabilities, total := make([][]float64, len(scenarios)), make([]float64, len(scenarios)), 0.0
	for i, scenario := range scenarios {
		for day := testcase.FirstOperatingDay; day <= lastDay; day++ {
			for _, zone := range scenario.Load.Day(day) {
				points[i] = append(points[i], zone[:]...)
			}
		}
		probabilities[i] = scenario.Probability(testcase.FirstOperatingDay)
		total += probabilities[i]
	}
	var weights []Weight
	for _, kept := range reduction.FastForward(points, probabilities, count) {
		weights = append(weights, Weight{scenarios[kept.Index].Number, kept.Probability / total})
	}
	return weights
}

// market sets up a run.
func (s *Study) market(run int, commit market.Solver) (*rules.Market, error) {
	cell, realised := s.split(run)
	settings, c := s.design.Cells[cell], *s.system
	c.Days, c.Stochastic, c.Reserve, c.Loads.Actual = s.design.Days, settings.Stochastic, settings.Reserve, s.realised[realised]
	scaleLoads(&c, settings.LoadScale)
	return rules.New(&c, rules.Options{
		Read: s.readOptions(settings), Solve: s.solveOptions(settings), LookAhead: settings.LookAhead, Pins: s.design.pinsOf(settings), Commit: commit,
	})
}

// scaleLoads gives a copy of a case loads of its own.
func scaleLoads(c *testcase.Case, factor float64) {
	if factor == 1 {
		return
	}
	c.LSEs, c.Loads.Scenarios = slices.Clone(c.LSEs), slices.Clone(c.Loads.Scenarios)
	for j := range c.LSEs {
		for h := range c.LSEs[j].Demand {
			c.LSEs[j].Demand[h] *= factor
		}
	}
	if c.Version == testcase.V5 {
		return
	}
	c.Loads.Expected, c.Loads.Actual = c.Loads.Expected.Scaled(factor), c.Loads.Actual.Scaled(factor)
	for i := range c.Loads.Scenarios {
		c.Loads.Scenarios[i].Load = c.Loads.Scenarios[i].Load.Scaled(factor)
	}
}

// peakLoad returns the highest system load of any realised scenario, before scaling.
func (s *Study) peakLoad() float64 {
	peak := 0.0
	for _, profile := range s.realised {
		for day := testcase.FirstOperatingDay; day <= s.design.Days && profile != nil; day++ {
			for h := range testcase.Hours {
				total := 0.0
				for _, zone := range profile.Day(day) {
					total += zone[h]
				}
				peak = max(peak, total)
			}
		}
	}
	return peak
}
