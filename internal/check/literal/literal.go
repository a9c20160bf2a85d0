// Package literal builds the equations of the ECA report (31 October 2018) as they are printed, under the names of its
// Pyomo model. What the report lacks is added in the plainest way. The model is slow to solve and easy to check by eye:
// it is what eca exports, and what the tests hold the tight formulation against.
//
// In the comments, as in the report, v is a unit's state, p its output and k the period. Names count periods from 1.
package literal

import (
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/referencemodel"
)

// A Model is the program of a list of scenarios, with the places of its variables.
type Model struct {
	*milp.Model
	// On is each unit's state by period. All scenarios share it.
	On [][]milp.Col

	scenarios []*builder
}

// Build returns the model of valid scenarios. It is linear, so costs follow each curve's points even where the system
// asks for exact costs. With several scenarios, all names but UnitOn's start with the scenario's and a dot.
func Build(scenarios []referencemodel.Scenario) *Model {
	m := &Model{Model: &milp.Model{}}
	first := &builder{model: m.Model, system: scenarios[0].System}
	m.On = first.commitment()
	for i, scenario := range scenarios {
		b := &builder{model: m.Model, system: scenario.System, probability: scenario.Probability, on: m.On}
		if len(scenarios) > 1 {
			b.prefix = label(scenario.Name, i) + "."
		}
		b.build()
		m.scenarios = append(m.scenarios, b)
	}
	return m
}

// Balance returns the row of eq. (14), whose dual is the bus's price times the scenario's probability.
func (m *Model) Balance(scenario, bus, t int) milp.Row {
	return m.scenarios[scenario].buses[bus].balance[t]
}

// Requirement returns a reserve's row: eq. (41) or (42).
func (m *Model) Requirement(scenario, reserve, t int) milp.Row {
	return m.scenarios[scenario].reserves[reserve].rows[t]
}

// A builder adds one scenario to the model.
type builder struct {
	model       *milp.Model
	system      *referencemodel.System
	probability float64
	prefix      string

	on         [][]milp.Col
	units      []unit
	renewables []series
	loads      []series
	stores     []store
	buses      []bus
	lines      []line
	reserves   []reserve

	requirements []requirement
	limits       []limit
	overloads    []overload
}

// A series is a variable, or a constant that stands for one, in each period.
type series []milp.Expr

func (b *builder) build() {
	for i := range b.system.Units {
		g := b.newUnit(i)
		b.capacity(g)
		b.ramps(g)
		b.orders(g)
		b.minimumTimes(g)
		b.startupCost(g)
		b.shutdownCost(g)
		b.productionCost(g)
		b.switchingPower(g)
		b.unitOffers(g)
		b.units = append(b.units, *g)
	}
	b.addRenewables()
	b.addFlexibleLoads()
	b.addStorage()
	b.addBuses()
	b.addLines()
	b.balance()
	b.addOutages()
	b.addReserves()
	b.addRequirements()
	b.addLimits()
}

// commitmentWeight and dispatchWeight are how much a cost of period t counts in eq. (1).
func (b *builder) commitmentWeight(t int) float64 {
	return b.probability * b.system.CommitmentWeight(t)
}
func (b *builder) dispatchWeight(t int) float64 { return b.probability * b.system.DispatchWeight(t) }

// A key is the index of a variable or row, the period left out.
type key []string

func (k key) with(part string) key { return append(k[:len(k):len(k)], part) }

// label returns a thing's name, or its number if it has none.
func label(name string, index int) string {
	if name == "" {
		return strconv.Itoa(index + 1)
	}
	return name
}

func (b *builder) name(family string, k key, t int) string {
	return b.prefix + family + "[" + strings.Join(k.with(strconv.Itoa(t+1)), ",") + "]"
}

func (b *builder) variable(family string, k key, t int, lower, upper, cost float64) milp.Expr {
	c := b.model.Continuous(max(lower, -milp.Inf), min(upper, milp.Inf), cost)
	b.model.NameCol(c, b.name(family, k, t))
	return milp.Var(c)
}

func (b *builder) free(family string, k key, t int, cost float64) milp.Expr {
	return b.variable(family, k, t, -milp.Inf, milp.Inf, cost)
}

func (b *builder) binary(family string, k key, t int) milp.Expr {
	c := b.model.Whole(0, 1, 0)
	b.model.NameCol(c, b.name(family, k, t))
	return milp.Var(c)
}

// slack returns the priced amount by which a constraint is broken, which is 0 for a hard one.
func (b *builder) slack(family string, k key, t int, s referencemodel.Slack) milp.Expr {
	if !s.Allowed() {
		return milp.Const(0)
	}
	return b.variable(family, k, t, 0, s.Limit.Or(t, milp.Inf), b.dispatchWeight(t)*s.Penalty.At(t))
}

// row opens a named constraint.
func (b *builder) row(family string, k key, t int) *milp.RowBuilder {
	b.model.NameRow(milp.Row(b.model.Rows()), b.name(family, k, t))
	return b.model.Row()
}

// atMost adds the row left <= right.
func (b *builder) atMost(family string, k key, t int, left, right milp.Expr) {
	b.row(family, k, t).Plus(1, left).Plus(-1, right).AtMost(0)
}

func times(coef float64, e milp.Expr) milp.Expr { return milp.Expr{}.Plus(coef, e) }
func minus(a, b milp.Expr) milp.Expr            { return a.Plus(-1, b) }
func not(v milp.Expr) milp.Expr                 { return minus(milp.Const(1), v) }
