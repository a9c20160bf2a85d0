package dispatch_test

import (
	"slices"
	"testing"

	"github.com/eca-solver/eca/internal/mip/highs"
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/internal/rtsced/data"
	rm "github.com/eca-solver/eca/referencemodel"
)

// whole is the tests' oracle: every row of every contingency, written out with bus angles. It shares no code with the
// formulation. It does not redistribute flows after a real case's outages, which has a test of its own.
type whole struct {
	*data.Case
	milp.Model
	has                                func(rm.Defect) bool
	pg, overMax, underMin, overSpin    []milp.Col
	branchOverloads, interfaceOverload []milp.Col
	moves                              []bool
}

func (w *whole) free() milp.Col                  { return w.Continuous(-milp.Inf, milp.Inf, 0) }
func (w *whole) positive(price float64) milp.Col { return w.Continuous(0, milp.Inf, price) }

func (w *whole) positives(n int, price float64) (cols []milp.Col) {
	for range n {
		cols = append(cols, w.positive(price))
	}
	return cols
}

// solveWhole returns the optimum, or false if there is none.
func solveWhole(t *testing.T, c *data.Case, rules *data.Rules) (float64, bool) {
	t.Helper()
	w := &whole{Case: c, has: rules.Has}
	w.units()
	w.interfaceOverload = w.positives(len(c.Interfaces), c.Settings.InterfacePenalty)
	if c.Kind == data.Generic {
		w.generic()
	} else {
		w.reserves()
		w.flowgates()
	}
	solution, err := highs.Solve(t.Context(), &w.Model, highs.Options{})
	if err != nil || solution.Status == highs.Unbounded {
		t.Fatal(solution, err)
	}
	return solution.Objective, solution.Status == highs.Optimal
}

func (w *whole) units() {
	s, n := w.Settings, len(w.Units)
	w.overMax, w.underMin, w.overSpin = w.positives(n, s.MaxPenalty), w.positives(n, s.MinPenalty), w.positives(n, s.SpinRampPenalty)
	for g, segments := range w.SegmentsByUnit() {
		u, pg := w.Units[g], w.free()
		moves := u.On && u.Offered && (len(segments) > 0 || w.has(rm.DefectFreeEnergy))
		w.pg, w.moves = append(w.pg, pg), append(w.moves, moves)
		if !moves {
			w.Row().Add(1, pg).Equal(u.Initial)
			continue
		}
		if len(segments) > 0 && (!u.Idle || !w.has(rm.DefectFreeEnergy)) {
			row := w.Row().Add(-1, pg)
			for _, i := range segments {
				row.Add(1, w.Continuous(0, w.Segments[i].Breadth, w.Segments[i].Price))
			}
			row.Equal(0)
		}
		weight := 1.0
		if w.Kind == data.Generic && w.has(rm.DefectRampDownSlack) {
			weight = s.DispatchMinutes
		}
		w.Row().Add(1, pg).Add(-1, w.positive(s.RampUpPenalty)).AtMost(u.Initial + u.EnergyRamp*s.DispatchMinutes)
		w.Row().Add(1, pg).Add(weight, w.positive(s.RampDownPenalty)).AtLeast(u.Initial - u.EnergyRamp*s.DispatchMinutes)
		w.outputLimits(g, pg)
	}
}

func (w *whole) outputLimits(g int, p milp.Col) {
	w.Row().Add(1, p).Add(-1, w.overMax[g]).AtMost(w.Units[g].Max)
	w.Row().Add(1, p).Add(1, w.underMin[g]).AtLeast(w.Units[g].Min)
}

// redispatch returns the outputs in one contingency.
func (w *whole) redispatch() []milp.Col {
	outputs := slices.Clone(w.pg)
	for g, u := range w.Units {
		if !w.moves[g] {
			continue
		}
		up, down := w.overSpin[g], w.overSpin[g]
		if w.Kind == data.Real {
			up, down = w.positive(w.Settings.RedispatchUpPenalty), w.positive(w.Settings.RedispatchDownPenalty)
		}
		outputs[g] = w.free()
		w.outputLimits(g, outputs[g])
		w.Row().Add(1, outputs[g]).Add(-1, w.pg[g]).Add(-1, up).AtMost(u.SpinRamp * w.Settings.SpinningMinutes)
		w.Row().Add(1, outputs[g]).Add(-1, w.pg[g]).Add(1, down).AtLeast(-u.SpinRamp * w.Settings.SpinningMinutes)
	}
	return outputs
}

func (w *whole) generic() {
	s := w.Settings
	sr := w.positives(len(w.Units), s.SpinningPrice)
	for g, u := range w.Units {
		if !u.On {
			w.Row().Add(1, sr[g]).Equal(0)
			continue
		}
		w.Row().Add(1, sr[g]).Add(-1, w.overSpin[g]).AtMost(u.SpinRamp * s.SpinningMinutes)
		w.Row().Add(1, w.pg[g]).Add(1, sr[g]).Add(-1, w.overMax[g]).AtMost(u.Max)
		row := w.Row().Add(-1, w.pg[g]).Add(1, w.positive(s.ShortfallPenalty))
		for _, other := range slices.Delete(slices.Clone(sr), g, g+1) {
			row.Add(1, other)
		}
		row.AtLeast(0)
	}
	w.branchOverloads = w.positives(len(w.Branches), s.BranchPenalty)
	w.network(w.pg, -1, nil)
	for c, lost := range w.LostBranches() {
		if w.Contingencies[c].Enabled {
			w.network(w.redispatch(), c, lost)
		}
	}
}

// network adds the grid of contingency c, or of the base case if c is negative.
func (w *whole) network(outputs []milp.Col, c int, lost []int) {
	balance, angle := make([]milp.Expr, len(w.Buses)), make([]milp.Col, len(w.Buses))
	for bus := range angle {
		angle[bus] = w.Continuous(-1e3, 1e3, 0) // Free angles can move together, which rounding makes a ray.
	}
	for g, u := range w.Units {
		balance[u.Bus].Add(1, milp.Var(outputs[g]))
	}
	for _, load := range w.Loads {
		balance[load.Bus].Constant -= load.Demand()
		most, penalty := load.MW, w.Settings.ShedPenalty
		if c >= 0 {
			penalty = w.Settings.ContingencyShedPenalty
		}
		if c >= 0 && w.has(rm.DefectUnboundedShed) {
			most = milp.Inf
		}
		if load.InService && load.MW >= 0 {
			balance[load.Bus].Add(1, milp.Var(w.Continuous(0, most, penalty)))
		}
	}
	flows := make([]milp.Col, len(w.Branches))
	for k, b := range w.Branches {
		flows[k] = w.branch(k, c, lost, angle)
		balance[b.From].Add(-1, milp.Var(flows[k]))
		balance[b.To].Add(1, milp.Var(flows[k]))
	}
	for _, sum := range balance {
		w.Row().Plus(1, sum).Equal(0)
	}
	w.interfaces(func(line data.InterfaceLine) milp.Expr { return milp.Var(flows[line.Branch]) })
}

func (w *whole) branch(k, c int, lost []int, angle []milp.Col) milp.Col {
	b, flow := w.Branches[k], w.free()
	out := slices.Contains(lost, k)
	if out || !b.InService {
		w.Row().Add(1, flow).Equal(0)
	}
	if b.InService && (!out || len(lost) > 1 && w.has(rm.DefectMultipleOutage)) {
		w.Row().Add(b.X/100, flow).Add(-1, angle[b.From]).Add(1, angle[b.To]).Equal(-b.Shift)
	}
	rating := b.RateA
	if c >= 0 {
		rating = b.RateC
	}
	if rating == 0 && !w.has(rm.DefectZeroRating) {
		return flow
	}
	w.Row().Add(1, flow).Add(1, w.branchOverloads[k]).AtLeast(-rating)
	if c < 0 || w.Outages[c].Branch != k || !w.has(rm.DefectSkippedRating) {
		w.Row().Add(1, flow).Add(-1, w.branchOverloads[k]).AtMost(rating)
	}
	return flow
}

func (w *whole) interfaces(flow func(data.InterfaceLine) milp.Expr) {
	for i, f := range w.Interfaces {
		var sum milp.Expr
		for _, line := range w.InterfaceLines {
			if line.Interface == i {
				sum.Add(1, flow(line))
			}
		}
		if f.Enabled {
			w.Row().Plus(1, sum).Add(-1, w.interfaceOverload[i]).AtMost(f.Limit)
		}
	}
}
