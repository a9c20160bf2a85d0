package dispatch

import (
	"strconv"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/grid/network"
	"github.com/eca-solver/eca/internal/grid/outage"
	"github.com/eca-solver/eca/internal/rtsced/corrective"
	"github.com/eca-solver/eca/internal/rtsced/data"
)

// newGrid is eq. 2 of the generic case, with the sign of the shift as the program has it.
func newGrid(c *data.Case) (*outage.Grid, error) {
	nodes, branches := make([]network.Node, len(c.Buses)), make([]network.Branch, len(c.Branches))
	for i, bus := range c.Buses {
		nodes[i].Name = strconv.Itoa(bus.Number)
	}
	for k, b := range c.Branches {
		branches[k] = network.Branch{From: b.From, To: b.To}
		if b.InService {
			branches[k].Susceptance, branches[k].Shift = data.BaseMVA/b.X, b.Shift
		}
	}
	grid, err := outage.New(nodes, branches)
	if err != nil {
		return nil, textfile.Errorf(c.Branches[0].Pos, "%v", err)
	}
	return grid, nil
}

// A nodalNetwork is one state of a generic case's grid. Its elements are the branches, then the interfaces.
type nodalNetwork struct {
	*outage.State
	c *data.Case
}

func (n nodalNetwork) Flows(injection []float64) []float64 {
	flows := append(n.State.Flows(injection), make([]float64, len(n.c.Interfaces))...)
	for _, line := range n.c.InterfaceLines {
		flows[len(n.c.Branches)+line.Interface] += flows[line.Branch]
	}
	return flows
}

func (n nodalNetwork) Factors(weights []corrective.Weight) []float64 {
	branches := len(n.c.Branches)
	dense := make([]float64, branches+len(n.c.Interfaces))
	for _, w := range weights {
		dense[w.Element] += w.Value
	}
	for _, line := range n.c.InterfaceLines {
		dense[line.Branch] += dense[branches+line.Interface]
	}
	return n.State.Factors(dense[:branches])
}
