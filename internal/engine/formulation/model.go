package formulation

import (
	"math"

	"github.com/eca-solver/eca/internal/engine/fleet"
	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A Model is the program of a problem over a domain of schedules. It lacks the rows that [Model.Separate] has not yet
// added, and on a large grid the slacks that [Model.MissingSlacks] has not yet returned.
type Model struct {
	*milp.Model
	problem     *Problem
	style       Style
	commitments []*commitment
	modeCounts  map[mode][]milp.Col // by store, as its mode of period 0
	stages      []*stage
	accounts    []account // by group
	penalties   []milp.Col
	counts      []milp.Col
	modes       []modeColumn
	parabolas   []Parabola
}

// A Style adapts a model to its use.
type Style struct {
	// Prices asks for meaningful duals and exact costs. The domain must be a single schedule.
	Prices bool
	// AllSlacks writes every bus's slack at once, without which a verdict of branch and bound holds only for this model.
	AllSlacks bool
	// Tallies adds sums of choices to branch on.
	Tallies bool
	// Quotas are written as rows.
	Quotas []*Quota
	// Modes are not left to choose.
	Modes Modes
	// Loose are modes that are lifted: see [Stance].
	Loose Modes
	// Pools keeps units and stores out of the network's rows: see [Model.Trades].
	Pools bool
	// Partial says that units are partly on, or not all in the model, so that their dispatch is not read.
	Partial bool

	market bool // see [Problem.Market]
}

// A stage is the part of a model that belongs to one scenario.
type stage struct {
	*Model
	index       int
	system      *rm.System
	probability float64
	periods     int

	supplies   []*supply     // by group
	injections [][]milp.Expr // by period and bus: generation less load, without the bus's slack
	pools      [][]milp.Row  // by period and bus, with Style.Pools
	sales      [][]milp.Col  // by period and bus, in a market
	resources
	reserves  []reserveRows
	purchases []purchase
	ownLimits []ownLimit
	grid      gridRows
}

// Build writes the model.
func (p *Problem) Build(domain fleet.Domain, style Style) *Model {
	m := &Model{Model: &milp.Model{}, problem: p, style: style}
	m.accounts = make([]account, len(domain))
	for g, spans := range domain {
		m.book(g, func() { m.commitments = append(m.commitments, m.commit(p.Fleet.Groups[g], spans)) })
	}
	for index, scenario := range p.Scenarios {
		s := &stage{Model: m, index: index, system: scenario.System, probability: scenario.Probability, periods: p.Fleet.Periods}
		s.addDemand()
		s.addUnits()
		s.addRenewables()
		s.addFlexibleLoads()
		s.addStorage()
		s.addPools()
		s.addSales()
		s.addReserves()
		s.addRequirements()
		s.addNetwork()
		s.addOwnLimits()
		m.stages = append(m.stages, s)
	}
	if style.Tallies {
		m.addTallies()
	}
	for _, s := range m.stages {
		s.addQuotas()
	}
	return m
}

// Partial reports whether the model was built with [Style.Partial].
func (m *Model) Partial() bool { return m.style.Partial }

// weight is what a dispatch cost of period t counts for in the objective.
func (s *stage) weight(t int) float64 { return s.probability * s.system.DispatchWeight(t) }

func (s *stage) addDemand() {
	s.injections = make([][]milp.Expr, s.periods)
	for t := range s.injections {
		s.injections[t] = make([]milp.Expr, len(s.system.Buses))
		for b := range s.system.Buses {
			s.injections[t][b].Constant = -s.system.Buses[b].Load.At(t)
		}
	}
}

func (s *stage) addUnits() {
	for g, c := range s.commitments {
		first := c.group.Members[0]
		s.book(g, func() {
			s.supplies = append(s.supplies, s.operate(c, &c.group.Envelopes[s.index], s.problem.plans[s.index].wants[first]))
		})
		for t := range s.periods {
			s.injections[t][s.system.Units[first].Bus].Add(1, s.supplies[g].given(t))
		}
	}
}

// slack adds the variable of a soft constraint, or returns 0 for a hard one.
func (s *stage) slack(slack rm.Slack, t int) milp.Expr {
	if !open(slack, t) {
		return milp.Expr{}
	}
	col := s.Continuous(0, slackLimit(slack, t), s.weight(t)*slack.Penalty.At(t))
	s.penalties = append(s.penalties, col)
	return milp.Var(col)
}

func open(slack rm.Slack, t int) bool { return slack.Allowed() && slackLimit(slack, t) > 0 }

func slackLimit(slack rm.Slack, t int) float64 { return min(slack.Limit.Or(t, milp.Inf), milp.Inf) }

// On returns the count of a group's members that are on in a period.
func (m *Model) On(group, t int) milp.Expr { return m.commitments[group].on[t] }

// Schedule returns the commitment at x, rounded.
func (m *Model) Schedule(x []float64) fleet.Schedule {
	schedule := make(fleet.Schedule, len(m.commitments))
	for g, c := range m.commitments {
		schedule[g] = make([]int, len(c.on))
		for t, on := range c.on {
			schedule[g][t] = int(math.Round(on.At(x)))
		}
	}
	return schedule
}

// Penalties returns the part of the objective at x that pays for broken soft constraints.
func (m *Model) Penalties(x []float64) float64 {
	sum := 0.0
	for _, col := range m.penalties {
		sum += m.Cost[col] * x[col]
	}
	return sum
}
