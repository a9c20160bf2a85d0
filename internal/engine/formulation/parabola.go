package formulation

import (
	"github.com/eca-solver/eca/internal/mip/milp"
	rm "github.com/eca-solver/eca/referencemodel"
)

// ParabolaSegments is how many variables make up the output of a unit with an exact cost.
const ParabolaSegments = 6

// A Parabola is an output with a quadratic cost. The caller divides the range from Min to Max among the segments, by
// setting their upper bounds and costs.
type Parabola struct {
	Cost     rm.Quadratic // weighted
	Min, Max float64
	Segments [ParabolaSegments]milp.Col
}

// Parabolas returns the outputs that have exact costs, which only a model for prices has.
func (m *Model) Parabolas() []Parabola { return m.parabolas }

// exactOutput replaces the segments of eqs. (49)-(54) if the unit's cost is exact, and reports whether it is.
func (o operation) exactOutput(t int) bool {
	exact := o.system.Units[o.group.Members[0]].Curve(t).Exact
	if !o.style.Prices || !o.system.ExactCosts || exact == nil {
		return false
	}
	l, weight := &o.envelope.Periods[t], o.weight(t)
	p := Parabola{Cost: rm.Quadratic{Linear: weight * exact.Linear, Square: weight * exact.Square}, Min: l.Min, Max: l.Ceiling}
	if !o.start[t].Zero() {
		p.Max = min(p.Max, l.StartCeiling)
	}
	if !o.stopAfter(t).Zero() {
		p.Max = min(p.Max, l.StopOutput)
	}
	for k := range p.Segments {
		p.Segments[k] = o.Continuous(0, (p.Max-p.Min)/ParabolaSegments, 0)
		o.power[t].Add(1, milp.Var(p.Segments[k]))
	}
	o.parabolas = append(o.parabolas, p)
	return true
}
