package network

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/floats"
)

var closely = cmpopts.EquateApprox(1e-8, 1e-8)

// randomGrid has islands, parallel lines, loops, phase shifts, negative susceptances and controllable lines.
func randomGrid(t *testing.T, random *rand.Rand) (*Grid, []float64) {
	t.Helper()
	nodes := make([]Node, 2+random.IntN(25))
	nodes[random.IntN(len(nodes))] = Node{Reference: true, Angle: random.Float64()}
	branches := make([]Branch, random.IntN(2*len(nodes)))
	for i := range branches {
		b := Branch{From: random.IntN(len(nodes)), To: random.IntN(len(nodes)), Susceptance: math.Pow(10, 3*random.Float64())}
		switch random.IntN(12) {
		case 0:
			b.Susceptance *= -1
		case 1:
			b.Shift = random.NormFloat64() / 10
		case 2:
			b.Susceptance = 0
		case 3:
			b.Controllable = true
		}
		branches[i] = b
	}
	injection := make([]float64, len(nodes))
	for i := range injection {
		injection[i] = 10 * random.NormFloat64()
	}
	return mustBuild(t, nodes, branches), injection
}

func mustBuild(t testing.TB, nodes []Node, branches []Branch) *Grid {
	t.Helper()
	g, err := New(nodes, branches)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func without(t *testing.T, g *Grid, line int) *Grid {
	t.Helper()
	branches := slices.Clone(g.branches)
	branches[line].Susceptance = 0
	return mustBuild(t, g.nodes, branches)
}

func expectClose(t *testing.T, what string, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got, closely); diff != "" {
		t.Fatalf("%s (-want +got):\n%s", what, diff)
	}
}

func TestFlowsBalanceEveryBusButTheSlack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		g, injection := randomGrid(t, random)
		angles := g.Angles(injection)
		left := slices.Clone(injection)
		for i, flow := range g.Flows(angles) {
			left[g.branches[i].From] -= flow
			left[g.branches[i].To] += flow
		}
		for _, island := range g.Islands() {
			left[island.Slack] = 0
			expectClose(t, "slack angle", g.nodes[island.Slack].Angle, angles[island.Slack])
		}
		expectClose(t, "imbalance", g.perBus(), left)
	}
}

func TestFactorsPredictThePowerFlow(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 100 {
		g, injection := randomGrid(t, random)
		angles, idle := g.Angles(injection), g.Angles(g.perBus())
		for bus := range angles {
			expectClose(t, "angle", angles[bus], idle[bus]+floats.Dot(g.AngleFactors(bus), injection))
		}
		for line, flow := range g.Flows(angles) {
			expectClose(t, "flow", flow, g.Flows(idle)[line]+floats.Dot(g.ShiftFactors(line), injection))
		}
	}
}

func TestOutagesEqualTheGridWithoutTheLine(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 100 {
		g, injection := randomGrid(t, random)
		before := g.Flows(g.Angles(injection))
		for outage, b := range g.branches {
			if b.Controllable {
				continue
			}
			rest := without(t, g, outage)
			splits := len(rest.Islands()) > len(g.Islands())
			factors := g.OutageFactors(outage)
			if g.Splits(outage) != splits || (factors == nil) != splits {
				t.Fatalf("line %d: Splits is %v with factors %v, want %v", outage, g.Splits(outage), factors, splits)
			}
			if splits {
				continue
			}
			floats.AddScaledTo(factors, before, before[outage], factors)
			expectClose(t, "flows", rest.Flows(rest.Angles(injection)), factors)
			line := random.IntN(len(before))
			expectClose(t, "shift factors", rest.ShiftFactors(line), g.ShiftFactorsAfter(line, outage))
		}
	}
}

func TestLostControllableFlowTakesTheOtherLines(t *testing.T) {
	g := mustBuild(t, make([]Node, 3), []Branch{
		{From: 0, To: 1, Susceptance: 1}, {From: 0, To: 1, Susceptance: 3},
		{From: 0, To: 1, Controllable: true}, {From: 1, To: 2, Controllable: true},
	})
	expectClose(t, "factors", []float64{0.25, 0.75, -1, 0}, g.OutageFactors(2))
	if !g.Splits(3) {
		t.Error("a controllable line between islands should split")
	}
}

func TestZeroDiagonalIsNotSingular(t *testing.T) {
	// The susceptances at buses 1 and 2 add up to nothing, as they do where a capacitor offsets a line.
	g := mustBuild(t, make([]Node, 3), []Branch{
		{From: 0, To: 1, Susceptance: 2}, {From: 1, To: 2, Susceptance: -2}, {From: 2, To: 0, Susceptance: 2},
	})
	expectClose(t, "angles", []float64{0, 3, 1}, g.Angles([]float64{0, 2, 6}))
}

func TestOutageThatLeavesNoPowerFlowIsSkipped(t *testing.T) {
	g := mustBuild(t, make([]Node, 2), []Branch{{To: 1, Susceptance: 5}, {To: 1, Susceptance: -5}, {To: 1, Susceptance: 3}})
	expectClose(t, "skipped", []int{2}, g.NewScreener([]int{0, 1, 2}).Skipped())
}

func TestBadGrids(t *testing.T) {
	nodes := []Node{{Name: "A", Reference: true}, {Name: "B"}, {Name: "C", Reference: true}}
	for want, branches := range map[string][]Branch{
		"around bus B cancel":              {{To: 1, Susceptance: 0.1}, {To: 1, Susceptance: 0.2}, {To: 1, Susceptance: -0.3}},
		"A and C are both reference buses": {{To: 2, Susceptance: 1}},
		"finite susceptance":               {{To: 1, Susceptance: math.Inf(1)}},
		"does not exist":                   {{To: 3, Susceptance: 1}},
	} {
		_, err := New(nodes, branches)
		if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, ErrSingular) != strings.Contains(want, "cancel") {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
