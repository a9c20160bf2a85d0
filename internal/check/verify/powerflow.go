package verify

import (
	"gonum.org/v1/gonum/mat"

	"github.com/eca-solver/eca/referencemodel"
)

// singular is the condition number past which a grid is taken to have no power flow: its reactances cancel.
const singular = 1e14

// A damagedGrid is a small network without one line, factorised for a textbook DC power flow.
type damagedGrid struct {
	lines []referencemodel.Line
	lost  int
	root  []int // for each bus, the lowest bus of its island, whose angle is held at 0
	lu    mat.LU
}

// gridWithout returns the damaged grid, and whether the lost line's flow has another way to go.
func gridWithout(s *referencemodel.System, lost int) (g *damagedGrid, secured bool) {
	g = &damagedGrid{lines: s.Lines, lost: lost}
	g.findRoots(len(s.Buses))
	if l := &s.Lines[lost]; (l.Controllable || l.Susceptance != 0) && g.root[l.From] != g.root[l.To] {
		return nil, false
	}
	matrix := mat.NewDense(len(s.Buses), len(s.Buses), nil)
	add := func(row, column int, value float64) {
		if g.root[row] != row && g.root[column] != column {
			matrix.Set(row, column, matrix.At(row, column)+value)
		}
	}
	for i, l := range s.Lines {
		if g.conducts(i) {
			add(l.From, l.From, l.Susceptance)
			add(l.To, l.To, l.Susceptance)
			add(l.From, l.To, -l.Susceptance)
			add(l.To, l.From, -l.Susceptance)
		}
	}
	for bus, root := range g.root {
		if bus == root {
			matrix.Set(bus, bus, 1)
		}
	}
	g.lu.Factorize(matrix)
	return g, g.lu.Cond() < singular
}

func (g *damagedGrid) conducts(line int) bool {
	return line != g.lost && !g.lines[line].Controllable && g.lines[line].Susceptance != 0
}

func (g *damagedGrid) findRoots(buses int) {
	g.root = make([]int, buses)
	for bus := range g.root {
		g.root[bus] = bus
	}
	for spreading := true; spreading; {
		spreading = false
		for i := range g.lines {
			if from, to := &g.root[g.lines[i].From], &g.root[g.lines[i].To]; g.conducts(i) && *from != *to {
				*from, *to, spreading = min(*from, *to), min(*from, *to), true
			}
		}
	}
}

// flows returns what each line carries under the injections that drove the given flows in the whole grid.
func (g *damagedGrid) flows(before []float64) []float64 {
	injection := make([]float64, len(g.root))
	after := make([]float64, len(g.lines))
	for i := range g.lines {
		l, sent := &g.lines[i], before[i]
		switch {
		case g.conducts(i):
			sent += l.Susceptance * l.Shift
		case i != g.lost:
			after[i], sent = before[i], 0 // a controllable line keeps its flow
		}
		injection[l.From] += sent
		injection[l.To] -= sent
	}
	for bus, root := range g.root {
		if bus == root {
			injection[bus] = 0
		}
	}
	var angle mat.VecDense
	_ = g.lu.SolveVecTo(&angle, false, mat.NewVecDense(len(injection), injection)) // fails only past singular
	for i := range g.lines {
		if l := &g.lines[i]; g.conducts(i) {
			after[i] = l.Susceptance * (angle.AtVec(l.From) - angle.AtVec(l.To) - l.Shift)
		}
	}
	return after
}
