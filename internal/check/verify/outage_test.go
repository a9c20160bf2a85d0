package verify

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/eca-solver/eca/internal/grid/network"
	"github.com/eca-solver/eca/internal/testkit/randomsystem"
	rm "github.com/eca-solver/eca/referencemodel"
)

// loaded returns a checker for a grid under random injections, with every line's outage listed.
func loaded(t testing.TB, s *rm.System, random *rand.Rand) *checker {
	s.Outages = nil
	d := &rm.Dispatch{Lines: make([]rm.LineDispatch, len(s.Lines))}
	for line := range s.Lines {
		s.Outages = append(s.Outages, rm.Outage{Line: line})
	}
	grid, err := network.Of(s)
	if err != nil {
		t.Fatal(err)
	}
	for range s.Periods {
		injection := make([]float64, len(s.Buses))
		for bus := range injection {
			injection[bus] = 20 * random.NormFloat64()
		}
		for line, flow := range grid.Flows(grid.Angles(injection)) {
			if s.Lines[line].Controllable {
				flow = 20 * random.NormFloat64()
			}
			d.Lines[line].Flow = append(d.Lines[line].Flow, flow)
		}
	}
	return &checker{system: s, dispatch: d, tolerance: SolverTolerance()}
}

func TestReroutingFindsWhatPlainPowerFlowsDo(t *testing.T) {
	overloads := 0
	for seed := range uint64(100) {
		s := randomsystem.Generate(seed, randomsystem.Size{Periods: 3, Units: 4, Buses: 25})[0].System
		if len(s.Lines) > 0 && seed%3 == 0 { // a series capacitor, whose bus has no susceptance in sum
			s.Buses = append(s.Buses, rm.Bus{})
			middle, last := len(s.Buses)-1, s.Lines[len(s.Lines)-1]
			s.Lines = append(s.Lines, rm.Line{From: last.From, To: middle, Susceptance: 70}, rm.Line{From: middle, To: last.To, Susceptance: -70.07})
		}
		c := loaded(t, s, rand.New(rand.NewPCG(seed, 0)))
		plain := c.resolveOutages(c.system, c.system.Topologies()[0])
		rerouted := c.rerouteOutages(c.system, c.system.Topologies()[0])
		if len(rerouted) != len(plain) {
			t.Fatalf("seed %d: %d overloads, want %d", seed, len(rerouted), len(plain))
		}
		for i, want := range plain {
			if got := rerouted[i]; got.period != want.period || got.line != want.line || math.Abs(got.flow-want.flow) > 1e-7 {
				t.Fatalf("seed %d: got %+v, want %+v", seed, got, want)
			}
		}
		overloads += len(plain)
	}
	if overloads == 0 {
		t.Error("no grid was overloaded")
	}
}

// The grid has the size of case6468rte, and its lines join near neighbours, as real ones do.
func BenchmarkOutagesOfALargeGrid(b *testing.B) {
	const buses, lines, reach = 6468, 9000, 40
	random := rand.New(rand.NewPCG(1, 1))
	s := &rm.System{Periods: 36, Buses: make([]rm.Bus, buses)}
	for i := range lines {
		to := 1 + i%(buses-1)
		s.Lines = append(s.Lines, rm.Line{
			From: to - 1 - random.IntN(min(to, reach)), To: to, Susceptance: 100 + 1000*random.Float64(), EmergencyLimit: rm.Series{500},
		})
	}
	c := loaded(b, s, random)
	for b.Loop() {
		c.rerouteOutages(c.system, c.system.Topologies()[0])
	}
}
