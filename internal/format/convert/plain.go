package convert

import (
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/format/restate"
	"github.com/eca-solver/eca/internal/grid/network"
	rm "github.com/eca-solver/eca/referencemodel"
)

// plain returns a system of the same optimum without the habits of a power flow's tables: rows that are out of service,
// limits on angles, and generators that draw power.
func (v *Conversion) plain(source *rm.System) *rm.System {
	if source.AC == nil {
		return source
	}
	s := *source
	s.AC, s.Buses, s.Lines, s.Units, s.Outages = nil, slices.Clone(s.Buses), nil, nil, nil
	var notes restate.Losses
	lineAt, unitAt := make([]int, len(source.Lines)), make([]int, len(source.Units))
	lines, _ := network.Jumpers(source)
	for i, line := range lines {
		notes.Note(source.Lines[i].IsTie(), line.Name, fmt.Sprintf("a branch without reactance gets one of %g p.u.", network.JumperReactance))
		inService := line.Susceptance != 0 || line.DC != nil
		notes.Note(!inService, line.Name, "branches that are out of service are left out")
		if spread := line.AngleSpread; spread != nil && spread.Min == -spread.Max && line.Shift == 0 {
			limit := math.Abs(line.Susceptance) * spread.Max
			if limit < line.Limit.Or(0, math.Inf(1)) {
				notes.Note(true, line.Name, "a limit on the angle across a line becomes one on its flow")
				line.Limit = rm.Series{limit}
			}
			line.AngleSpread = nil
		}
		if lineAt[i] = leftOut; inService {
			lineAt[i], s.Lines = len(s.Lines), append(s.Lines, line)
		}
	}
	for _, outage := range source.Outages {
		if lineAt[outage.Line] != leftOut {
			s.Outages = append(s.Outages, rm.Outage{Name: outage.Name, Line: lineAt[outage.Line]})
		}
	}
	for g, unit := range source.Units {
		off, draws := always(&s, &unit, rm.Off) && !unit.Initial.On, always(&s, &unit, rm.On) && unit.Curve(0).Min() < 0
		notes.Note(off, unit.Name, "generators that are out of service are left out")
		notes.Note(draws, unit.Name, "a generator that can draw power becomes a fixed load, and a unit whose output is higher by as much")
		if draws {
			unit = raised(&s, unit)
		}
		if unitAt[g] = leftOut; !off {
			unitAt[g], s.Units = len(s.Units), append(s.Units, unit)
		}
	}
	s.Limits = renumbered(source.Limits, unitAt, lineAt)
	v.Notes = appendNew(v.Notes, notes.Messages()...)
	return &s
}

const leftOut = -1

// renumbered returns limits whose terms follow the units and lines to their new places.
func renumbered(limits []rm.Limit, unitAt, lineAt []int) []rm.Limit {
	limits = slices.Clone(limits)
	for i := range limits {
		var kept []rm.Term
		for _, term := range limits[i].Terms {
			if term.Quantity.OfUnit() {
				term.Index = unitAt[term.Index]
			} else if term.Quantity == rm.LineFlow {
				term.Index = lineAt[term.Index]
			}
			if term.Index != leftOut {
				kept = append(kept, term)
			}
		}
		limits[i].Terms = kept
	}
	return limits
}

func always(s *rm.System, unit *rm.Unit, order rm.Commitment) bool {
	return slices.Equal(slices.Compact(restate.OverPeriods(s, unit.Committed)), []rm.Commitment{order})
}

// raised moves a unit that always runs on one curve up to a minimum of 0, and adds the difference to its bus's load.
func raised(s *rm.System, unit rm.Unit) rm.Unit {
	old := unit.Curve(0)
	rise, least := -old.Min(), old.Points[0].Value
	curve := rm.Curve{Base: old.Base + least}
	for _, p := range old.Points {
		curve.Points = append(curve.Points, rm.Point{Power: p.Power + rise, Value: p.Value - least})
	}
	if q := old.Exact; q != nil {
		curve.Exact = &rm.Quadratic{Constant: q.At(-rise) - least, Linear: q.Linear - 2*q.Square*rise, Square: q.Square}
	}
	unit.Curves = []rm.Curve{curve}
	unit.Initial.Output += rise
	bus := &s.Buses[unit.Bus]
	bus.Load = restate.OverPeriods(s, func(t int) float64 { return bus.Load.At(t) + rise })
	return unit
}
