package matpower

import (
	"math"
	"slices"
	"strconv"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

func (b *builder) runs(g *Generator) bool { return g.InService && b.live(g.Bus) }

func (b *builder) addUnits() {
	b.system.Units = make([]referencemodel.Unit, len(b.Generators))
	reach, share, warned := b.reach(), b.firstShare(), false
	for row := range b.Generators {
		g, unit := &b.Generators[row], &b.system.Units[row]
		unit.Name, unit.Bus = "GenCo"+strconv.Itoa(row+1), b.rows[g.Bus]
		unit.Initial.Periods = 1
		if !b.runs(g) {
			unit.Curves = []referencemodel.Curve{{Points: []referencemodel.Point{{}}}}
			unit.Commitment = []referencemodel.Commitment{referencemodel.Off}
			continue
		}
		if g.Cost == nil && !b.CostsOptional {
			b.report.Errorf(textfile.Pos{File: b.File}, "the case has no gencost, so there is no cost to minimise; add a row for each generator")
			return
		}
		if g.Cost == nil && !warned {
			warned = true
			b.report.Warnf(textfile.Pos{File: b.File}, "the case has no costs, so every generator runs for free; to solve it, add gencost")
		}
		lowest, highest := g.Pmin, g.Pmax
		if math.IsInf(lowest, -1) {
			lowest = -reach
		}
		if math.IsInf(highest, 1) {
			highest = reach
		}
		b.setUp(unit, row, lowest, highest)
		unit.Initial.On, unit.Initial.Output = true, min(max(share*g.Pg, lowest), highest)
	}
}

// firstShare returns the first hour's load as a share of the case's own. The case's outputs are scaled by it: they are
// often those of the peak, from which no unit could ramp down to the night with which a profile starts.
func (b *builder) firstShare() float64 {
	first, own := 0.0, 0.0
	for row, bus := range b.Buses {
		if bus.Type != Isolated {
			first, own = first+b.system.Buses[row].Load.At(0), own+(bus.Pd+bus.Gs)
		}
	}
	if share := first / own; share >= 0 && isFinite(share) {
		return share
	}
	return 1
}

// reach returns an output that no generator can come near, to stand in for an infinite limit.
func (b *builder) reach() float64 {
	total := 1.0
	for _, bus := range b.system.Buses {
		peak := 0.0
		for _, load := range bus.Load {
			peak = max(peak, math.Abs(load))
		}
		total += peak
	}
	var sources, sinks []int // with no limit
	for row := range b.Generators {
		g := &b.Generators[row]
		if !b.runs(g) {
			continue
		}
		if math.IsInf(g.Pmax, 1) {
			sources = append(sources, row)
		} else {
			total += math.Abs(g.Pmax)
		}
		if math.IsInf(g.Pmin, -1) {
			sinks = append(sinks, row)
		} else {
			total += math.Abs(g.Pmin)
		}
	}
	if len(sinks) > 0 && len(sources) > 0 && (len(sinks) > 1 || !slices.Equal(sinks, sources)) {
		b.checkTrade(sources, sinks, total)
	}
	return total
}

// checkTrade refuses generators without limits if one could gain by selling ever more to another.
func (b *builder) checkTrade(sources, sinks []int, reach float64) {
	cheapest := math.Inf(1)
	for _, row := range sources {
		least, _ := b.Generators[row].Cost.slopes()
		cheapest = min(cheapest, least)
	}
	for _, row := range sinks {
		if _, most := b.Generators[row].Cost.slopes(); most > cheapest {
			b.report.Errorf(b.Generators[row].Pos,
				"generator %d has a Pmin of -Inf and another has a Pmax of Inf, so nothing bounds their trade; give it a finite Pmin", row+1)
			return
		}
	}
	b.report.Warnf(b.Generators[sinks[0]].Pos, "generator %d has a Pmin of -Inf and another has a Pmax of Inf; such limits are taken as ±%.6g MW, "+
		"and at equal costs the outputs are arbitrary", sinks[0]+1, reach)
}

func (b *builder) setUp(unit *referencemodel.Unit, row int, lowest, highest float64) {
	g := &b.Generators[row]
	unit.Curves = []referencemodel.Curve{b.curve(row, lowest, highest)}
	ramp := max(highest, 0) - min(lowest, 0) // which never binds
	if b.Profile != nil && g.Ramp30 > 0 {
		ramp = min(ramp, 2*g.Ramp30*b.system.PeriodHours)
	}
	unit.RampUp, unit.RampDown = ramp, ramp
	unit.StartupRamp, unit.ShutdownRamp = max(ramp, lowest), max(ramp, lowest)

	// Dispatchable loads and synchronous condensers have no commitment to decide.
	if b.Profile == nil || lowest < 0 || highest == 0 {
		unit.Commitment = []referencemodel.Commitment{referencemodel.On}
		return
	}
	if g.Cost == nil {
		return
	}
	if min(g.Cost.Startup, g.Cost.Shutdown) < 0 {
		b.report.Errorf(g.Cost.Pos, "generator %d has a negative start-up or shut-down cost", row+1)
	}
	unit.ShutdownCost = g.Cost.Shutdown
	if g.Cost.Startup > 0 {
		unit.Startups = []referencemodel.Startup{{Delay: 1, Cost: g.Cost.Startup}}
	}
}
