package audit

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/grid/islands"
	"github.com/eca-solver/eca/internal/grid/sparse"
	"github.com/eca-solver/eca/internal/rtsced/data"
)

// flowsWithout returns the initial flows of a real case once some branches are lost. Where the dispatch corrects the
// intact grid's factors, this solves the grid that is left for what the lost branches carried. A branch that is the last
// link between two parts has no such detour: its flow is dropped, and it stays in the grid.
func (a *auditor) flowsWithout(after *data.Contingency, lost []int) []float64 {
	parts, opened := islands.NewPartition(len(a.Buses)), make([]bool, len(a.Branches))
	for k, b := range a.Branches {
		if opened[k] = !b.InService || slices.Contains(lost, k); !opened[k] {
			parts.Join(b.From, b.To)
		}
	}
	injection := make([]float64, len(a.Buses))
	for _, k := range lost {
		if b := &a.Branches[k]; b.InService && parts.Join(b.From, b.To) {
			opened[k] = false
		} else if b.InService {
			injection[b.From] += b.InitialFlow
			injection[b.To] -= b.InitialFlow
		}
	}
	angles, flows := a.anglesOf(injection, opened, parts.First), make([]float64, len(a.Branches))
	for k, b := range a.Branches {
		if flows[k] = b.InitialFlow; !opened[k] {
			detour := data.BaseMVA / b.X * (angles[b.From] - angles[b.To])
			flows[k], injection[b.From], injection[b.To] = flows[k]+detour, injection[b.From]-detour, injection[b.To]+detour
		}
	}
	// The factorisation is shared with the dispatch, so its answer is put to Kirchhoff's law.
	for i, left := range injection {
		a.equal(subject{"bus", a.Buses[i].Number, after}, "balance of the rerouted flows", left, 0)
	}
	for _, k := range lost {
		flows[k] = 0
	}
	return flows
}

// anglesOf holds the root of each island at 0. The angles are NaN if the grid has no power flow.
func (a *auditor) anglesOf(injection []float64, opened []bool, root func(bus int) int) []float64 {
	var entries []sparse.Entry
	add := func(row, column int, value float64) {
		if root(row) != row && root(column) != column {
			entries = append(entries, sparse.Entry{Row: row, Column: column, Value: value})
		}
	}
	for k, b := range a.Branches {
		if susceptance := data.BaseMVA / b.X; !opened[k] {
			add(b.From, b.From, susceptance)
			add(b.To, b.To, susceptance)
			add(b.From, b.To, -susceptance)
			add(b.To, b.From, -susceptance)
		}
	}
	angles := slices.Clone(injection)
	for bus := range angles {
		if root(bus) == bus {
			angles[bus], entries = 0, append(entries, sparse.Entry{Row: bus, Column: bus, Value: 1})
		}
	}
	factors, err := sparse.Factor(entries, sparse.Order(len(angles), entries))
	if err != nil {
		return slices.Repeat([]float64{math.NaN()}, len(angles))
	}
	factors.Solve(angles, make([]float64, len(angles)))
	return angles
}
