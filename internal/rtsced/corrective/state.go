package corrective

import (
	"slices"

	"github.com/eca-solver/eca/internal/milp"
)

// A state is a State with its part of the program.
type state struct {
	*State
	modelled bool

	// A unit's output is its base expression plus its move, if it has one.
	outputs []milp.Expr
	anchors []anchor // nil in the base case
	moves   []milp.Col
	shed    []milp.Col

	balances []milp.Row // by island
	limits   []limitRow
	has      map[side]bool

	// What screening has found: the limits that matter, the redispatch that survives, or the prices of failing to.
	watched    []side
	redispatch []float64
	hints      []float64
}

// An anchor says which shared variable a unit follows in a contingency.
type anchor int8

const (
	loose anchor = iota // the unit is fixed, or has a move of its own
	atTop
	atBottom
)

func (s *state) anchored(g int) bool { return s.anchors != nil && s.anchors[g] != loose }

func (s *state) byIsland(injection []float64) []float64 {
	islandOf, count := s.Network.Islands()
	sums := make([]float64, count)
	for node, mw := range injection {
		sums[islandOf[node]] += mw
	}
	return sums
}

func (m *master) injection(outputs, shed []float64) []float64 {
	injection := make([]float64, m.Nodes)
	for g, mw := range outputs {
		injection[m.Units[g].Node] += mw
	}
	for _, load := range m.Loads {
		injection[load.Node] -= load.MW
	}
	for d, mw := range shed {
		injection[m.Loads[d].Node] += mw
	}
	return injection
}

// operation returns a modelled state's outputs and shedding in the last solution.
func (m *master) operation(s *state) (outputs, shed []float64) {
	x := m.solution.Values
	outputs = make([]float64, len(m.Units))
	for g := range outputs {
		outputs[g] = s.outputs[g].At(x)
		if s.moves[g] != None {
			outputs[g] += x[s.moves[g]]
		}
	}
	for d, col := range s.shed {
		if col != None && x[col] > 0 {
			if shed == nil {
				shed = make([]float64, len(m.Loads))
			}
			shed[d] = x[col]
		}
	}
	return outputs, shed
}

func (m *master) admitBase() {
	s := m.states[0]
	for _, u := range m.Units {
		s.outputs = append(s.outputs, u.Output)
	}
	m.addBalances(s)
}

// admit brings a contingency into the program, with each unit at the end of its range that screening suggests.
func (m *master) admit(s *state) {
	if m.top == nil {
		m.addRanges()
	}
	s.outputs, s.anchors = make([]milp.Expr, len(m.Units)), make([]anchor, len(m.Units))
	islandOf, islands := s.Network.Islands()
	marginal := slices.Repeat([]int{-1}, islands)
	for g, u := range m.Units {
		switch {
		case u.Fixed:
			s.outputs[g] = u.Output
			continue
		case s.hints[u.Node] > 0:
			s.outputs[g], s.anchors[g] = milp.Var(m.top[g]), atTop
		default:
			s.outputs[g], s.anchors[g] = milp.Var(m.bottom[g]), atBottom
		}
		if best := &marginal[islandOf[u.Node]]; *best < 0 || abs(s.hints[u.Node]) < abs(s.hints[m.Units[*best].Node]) {
			*best = g
		}
	}
	m.addBalances(s)
	// With one unit free to move, each island can balance at some penalty.
	m.release(s, nil, slices.DeleteFunc(marginal, func(g int) bool { return g < 0 }))
	m.addLimits(s, s.watched)
	s.redispatch, s.hints = nil, nil
}

// addRanges gives each unit the two outputs between which it can be redispatched with no excess of its own.
func (m *master) addRanges() {
	m.top, m.bottom = make([]milp.Col, len(m.Units)), make([]milp.Col, len(m.Units))
	for g := range m.Units {
		u := &m.Units[g]
		if u.Fixed {
			continue
		}
		top, bottom := m.Model.Continuous(-milp.Inf, milp.Inf, 0), m.Model.Continuous(-milp.Inf, milp.Inf, 0)
		m.top[g], m.bottom[g] = top, bottom
		m.Model.Row().Add(1, top).Add(-1, bottom).AtLeast(0)
		m.limitAbove(u, milp.Var(top), u.ReachSlack)
		m.limitBelow(u, milp.Var(bottom), u.ReachSlack)
	}
}

// limitAbove and limitBelow are the rows of [Unit], with the given slack on its reach.
func (m *master) limitAbove(u *Unit, output milp.Expr, slack milp.Col) {
	m.Model.Row().Plus(1, output).Add(-1, u.MaxSlack).AtMost(u.Max)
	m.Model.Row().Plus(1, output).Plus(-1, u.Output).Plus(-1, optional(slack)).AtMost(u.Reach)
}

func (m *master) limitBelow(u *Unit, output milp.Expr, slack milp.Col) {
	m.Model.Row().Plus(1, output).Add(1, u.MinSlack).AtLeast(u.Min)
	m.Model.Row().Plus(1, output).Plus(-1, u.Output).Plus(1, optional(slack)).AtLeast(-u.Reach)
}

func optional(c milp.Col) milp.Expr {
	if c == None {
		return milp.Expr{}
	}
	return milp.Var(c)
}

// addBalances makes each island's output equal its load. One with no unit that can move gets its shedding at once.
func (m *master) addBalances(s *state) {
	s.modelled, s.has = true, map[side]bool{}
	s.moves = slices.Repeat([]milp.Col{None}, len(m.Units))
	s.shed = slices.Repeat([]milp.Col{None}, len(m.Loads))
	islandOf, islands := s.Network.Islands()
	supply := make([]milp.Expr, islands)
	for g, u := range m.Units {
		supply[islandOf[u.Node]].Add(1, s.outputs[g])
	}
	for island, surplus := range s.byIsland(m.injection(nil, nil)) {
		s.balances = append(s.balances, m.Model.Row().Plus(1, supply[island]).Equal(-surplus))
	}
	var stranded []int
	for d, load := range m.Loads {
		if load.Sheddable && supply[islandOf[load.Node]].Known() {
			stranded = append(stranded, d)
		}
	}
	m.release(s, stranded, nil)
}

func abs(x float64) float64 { return max(x, -x) }
