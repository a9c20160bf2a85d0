package corrective

import (
	"slices"

	"github.com/eca-solver/eca/internal/mip/milp"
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

	verdict verdict // the latest; a contingency has one
}

// An anchor says which shared variable a unit follows in a contingency.
type anchor int8

const (
	loose  anchor = iota // the unit is fixed, or has a move of its own
	atRest               // at its output in the base case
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

// admit brings a contingency into the program. A unit that bears strongly on the failure starts at the helpful end of
// its range. Anchoring the others there too would cost thousands of pivots for little gain, so they start at rest, or
// free if the rescue moved them.
func (m *master) admit(s *state) {
	v := s.verdict
	s.outputs, s.anchors = make([]milp.Expr, len(m.Units)), make([]anchor, len(m.Units))
	islandOf, islands := s.Network.Islands()
	marginal := slices.Repeat([]int{-1}, islands)
	var movers []int
	for g, u := range m.Units {
		s.outputs[g] = u.Output
		const leastRelief = 0.03 // MW for each MW of redispatch
		switch relief := v.relief[u.Node]; {
		case u.Fixed:
			continue
		case relief > leastRelief:
			s.outputs[g], s.anchors[g] = milp.Var(m.top[g]), atTop
		case relief < -leastRelief:
			s.outputs[g], s.anchors[g] = milp.Var(m.bottom[g]), atBottom
		case v.moved[g]:
			movers = append(movers, g)
		default:
			s.anchors[g] = atRest
		}
		if best := &marginal[islandOf[u.Node]]; *best < 0 || abs(v.relief[u.Node]) < abs(v.relief[m.Units[*best].Node]) {
			*best = g
		}
	}
	// With one unit that owes nothing to the shared range, each island can balance at some penalty.
	for _, g := range marginal {
		if g >= 0 && s.anchored(g) {
			s.outputs[g], s.anchors[g], movers = m.Units[g].Output, loose, append(movers, g)
		}
	}
	m.addBalances(s)
	m.release(s, nil, movers)
	m.addLimits(s, v.obstacles)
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
