// Package network answers questions about a power grid: its islands, its DC and AC power flows, how flows respond to injections
// and outages, and which outages overload a line. A DC answer costs one sparse solve, and no factor is rounded to zero.
//
// Buses and lines are indices from 0, angles are in radians, and an injection is generation less load.
package network

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/eca-solver/eca/internal/grid/sparse"
	"github.com/eca-solver/eca/referencemodel"
)

// A Node is a bus. An island has at most one Reference node, whose angle is Angle.
type Node struct {
	Name      string // for messages; may be empty
	Reference bool
	Angle     float64
}

// A Branch carries Susceptance·(θ[From] − θ[To] − Shift). One that is Controllable or has no susceptance joins nothing
// and carries nothing here: the caller counts a controllable flow among the injections.
type Branch struct {
	From, To           int
	Susceptance, Shift float64
	Controllable       bool
}

// A Grid is a factorised DC network. It is safe for concurrent use. Callers must not change its islands; all other
// slices that it returns are theirs.
type Grid struct {
	nodes    []Node
	branches []Branch // a controllable one has no susceptance
	islands  []Island
	islandOf []int
	bridge   []bool
	factors  *sparse.LU
}

// Of returns the grid of a system.
func Of(system *referencemodel.System) (*Grid, error) {
	nodes := make([]Node, len(system.Buses))
	for i, bus := range system.Buses {
		nodes[i] = Node{Name: bus.Name, Reference: bus.Reference, Angle: bus.ReferenceAngle}
	}
	branches := make([]Branch, len(system.Lines))
	for i, l := range system.Lines {
		branches[i] = Branch{From: l.From, To: l.To, Susceptance: l.Susceptance, Shift: l.Shift, Controllable: l.Controllable}
	}
	return New(nodes, branches)
}

// ErrSingular is wrapped by the error for a grid whose injections do not determine its angles.
var ErrSingular = errors.New("the network has no unique power flow")

// New returns the grid of the given nodes and branches.
func New(nodes []Node, branches []Branch) (*Grid, error) {
	g := &Grid{nodes: append([]Node(nil), nodes...), branches: append([]Branch(nil), branches...)}
	for i := range g.branches {
		b := &g.branches[i]
		if b.Controllable {
			b.Susceptance, b.Shift = 0, 0
		}
		if min(b.From, b.To) < 0 || max(b.From, b.To) >= len(nodes) {
			return nil, fmt.Errorf("line number %d ends at a bus that does not exist", i+1)
		}
		if product := b.Susceptance * b.Shift; math.IsNaN(product) || math.IsInf(product, 0) {
			return nil, fmt.Errorf("the line from bus %s to bus %s needs a finite susceptance and phase shift",
				g.name(b.From), g.name(b.To))
		}
	}
	if err := g.findIslands(); err != nil {
		return nil, err
	}
	if err := g.factorise(); err != nil {
		return nil, err
	}
	return g, nil
}

func (g *Grid) name(bus int) string {
	if name := g.nodes[bus].Name; name != "" {
		return name
	}
	return "number " + strconv.Itoa(bus+1)
}

func (b Branch) joins() bool { return b.Susceptance != 0 && b.From != b.To }

func (g *Grid) isSlack(bus int) bool { return g.islands[g.islandOf[bus]].Slack == bus }

// factorise factorises the susceptance matrix, with each slack bus's row and column replaced by the identity's.
func (g *Grid) factorise() error {
	entries := make([]sparse.Entry, 0, 4*len(g.branches)+len(g.islands))
	add := func(row, column int, value float64) {
		if !g.isSlack(row) && !g.isSlack(column) {
			entries = append(entries, sparse.Entry{Row: row, Column: column, Value: value})
		}
	}
	for _, b := range g.branches {
		if b.joins() {
			add(b.From, b.From, b.Susceptance)
			add(b.To, b.To, b.Susceptance)
			add(b.From, b.To, -b.Susceptance)
			add(b.To, b.From, -b.Susceptance)
		}
	}
	for _, island := range g.islands {
		entries = append(entries, sparse.Entry{Row: island.Slack, Column: island.Slack, Value: 1})
	}
	var err error
	g.factors, err = sparse.Factor(entries, sparse.Order(len(g.nodes), entries))
	if singular := (*sparse.SingularError)(nil); errors.As(err, &singular) {
		return fmt.Errorf("%w: the reactances of the lines around bus %s cancel, or differ too much in size; check them",
			ErrSingular, g.name(singular.Column))
	}
	return err
}

// solve replaces injections with the angles that they cause when slack angles and phase shifts are 0.
func (g *Grid) solve(injection, work []float64) {
	for _, island := range g.islands {
		injection[island.Slack] = 0
	}
	g.factors.Solve(injection, work)
}

func (g *Grid) perBus() []float64 { return make([]float64, len(g.nodes)) }

// Angles returns the angle of each bus under the given injections, phase shifts and reference angles included. Each
// island's imbalance goes to its slack bus, whose angle is 0 unless it is a reference bus.
func (g *Grid) Angles(injection []float64) []float64 {
	angles := g.perBus()
	copy(angles, injection)
	for _, b := range g.branches {
		if b.Shift != 0 && b.joins() {
			angles[b.From] += b.Susceptance * b.Shift
			angles[b.To] -= b.Susceptance * b.Shift
		}
	}
	g.solve(angles, g.perBus())
	for _, island := range g.islands {
		if slack := g.nodes[island.Slack]; slack.Reference && slack.Angle != 0 {
			for _, bus := range island.Buses {
				angles[bus] += slack.Angle
			}
		}
	}
	return angles
}

// Flows returns the flow on each line at the given angles: eq. (12). It is 0 for a controllable line.
func (g *Grid) Flows(angles []float64) []float64 {
	flows := make([]float64, len(g.branches))
	for i, b := range g.branches {
		if b.Susceptance != 0 {
			flows[i] = b.Susceptance * (angles[b.From] - angles[b.To] - b.Shift)
		}
	}
	return flows
}
