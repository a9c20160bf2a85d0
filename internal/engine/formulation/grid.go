package formulation

import (
	"errors"
	"reflect"
	"slices"
	"sync"

	"github.com/eca-solver/eca/internal/grid/network"
	rm "github.com/eca-solver/eca/referencemodel"
)

// grids are the networks of a scenario, one for each set of lines that are out together.
type grids struct {
	form       NetworkForm
	topologies []*grid
	byPeriod   []*grid
}

func (g *grids) at(t int) *grid { return g.byPeriod[t] }

func newGrids(system *rm.System, form NetworkForm) (*grids, error) {
	all := &grids{form: form, byPeriod: make([]*grid, system.Periods)}
	for _, periods := range system.Topologies() {
		inPeriods := *system
		inPeriods.Lines = system.LinesIn(periods[0])
		g, err := newGrid(&inPeriods)
		if err != nil {
			return nil, err
		}
		if g.anchors == nil {
			all.form = Angles
		}
		g.periods, all.topologies = periods, append(all.topologies, g)
		for _, t := range periods {
			all.byPeriod[t] = g
		}
	}
	return all, nil
}

// A grid is the network of some periods, with the factors that have been needed so far. It is safe for concurrent use.
type grid struct {
	*network.Grid // nil if injections do not determine the angles
	lines         []rm.Line
	periods       []int
	screener      *network.Screener
	idleAngles    []float64 // at no injection, from phase shifts and reference angles
	// anchors marks one bus of each island, whose angle may be set to 0. Angles that can all move at no cost upset HiGHS.
	// It is nil if the grid cannot be written in shift factors.
	anchors []bool

	mutex   sync.Mutex
	factors map[quantity][]float64
	shares  map[int][]float64 // by line: its outage factors
}

func newGrid(system *rm.System) (*grid, error) {
	factorised, err := network.Of(system)
	if errors.Is(err, network.ErrSingular) && len(system.Outages) == 0 {
		return &grid{lines: system.Lines}, nil
	}
	if err != nil {
		return nil, err
	}
	g := &grid{Grid: factorised, lines: system.Lines, idleAngles: factorised.Angles(nil), factors: map[quantity][]float64{}, shares: map[int][]float64{}}
	g.anchors = make([]bool, len(system.Buses))
	for _, island := range g.Islands() {
		g.anchors[island.Slack] = true
	}
	for _, line := range system.Lines {
		if line.AngleSpread != nil && g.IslandOf(line.From) != g.IslandOf(line.To) {
			g.anchors = nil // the islands' angles have to move against each other
		}
	}
	if len(system.Outages) > 0 {
		lines := make([]int, len(system.Outages))
		for i, outage := range system.Outages {
			lines[i] = outage.Line
		}
		g.screener = g.NewScreener(lines)
	}
	return g, nil
}

func sameNetwork(a, b *rm.System) bool {
	sameReference := func(a, b rm.Bus) bool { return a.Reference == b.Reference && a.ReferenceAngle == b.ReferenceAngle }
	return slices.EqualFunc(a.Buses, b.Buses, sameReference) && slices.Equal(a.Outages, b.Outages) && reflect.DeepEqual(a.Lines, b.Lines)
}

// none stands for no line, outage or bus.
const none = -1

// A quantity is a linear function of the state of the grid: the flow on a line, with or without an outage, or else the
// angle of one bus less that of another.
type quantity struct {
	line, outage int
	factor       float64 // the share of the lost line's flow that the line takes over
	from, to     int
}

func flowOn(line int) quantity { return quantity{line: line, outage: none, from: none, to: none} }
func angleBetween(from, to int) quantity {
	return quantity{line: none, outage: none, from: from, to: to}
}

// parts calls flow for each line and angle for each bus of the quantity, with its coefficient.
func (q quantity) parts(system *rm.System, flow, angle func(index int, coef float64)) {
	if q.line != none {
		flow(q.line, 1)
	}
	if q.outage != none {
		flow(system.Outages[q.outage].Line, q.factor)
	}
	if q.from != none {
		angle(q.from, 1)
	}
	if q.to != none {
		angle(q.to, -1)
	}
}

// shiftFactors returns how much the quantity rises for a unit injected at each bus.
func (g *grid) shiftFactors(system *rm.System, q quantity) []float64 {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	factors, known := g.factors[q]
	if !known {
		sum := g.NewSum()
		q.parts(system, sum.AddFlow, sum.AddAngle)
		factors = sum.Solve()
		g.factors[q] = factors
	}
	return factors
}

// outageFactors returns, for each outage, the share of the lost line's flow that a line takes over.
func (g *grid) outageFactors(line int) []float64 {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	if g.shares[line] == nil {
		g.shares[line] = g.screener.Factors(line)
	}
	return g.shares[line]
}
