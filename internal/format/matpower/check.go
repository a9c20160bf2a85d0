package matpower

import (
	"math"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// Check reports the rows that contradict one another or describe no possible grid. Of a row that is out of service it
// checks only the buses.
func (t *Tables) Check() error {
	c := &checker{Tables: t, rows: t.BusRows()}
	if len(t.Buses) == 0 {
		return textfile.Errorf(textfile.Pos{File: t.File}, "the case has no buses")
	}
	for row := range t.Buses {
		c.bus(row)
	}
	for row := range t.Generators {
		c.generator(row)
	}
	for row := range t.Branches {
		c.branch(row)
	}
	return c.report.Err()
}

type checker struct {
	*Tables
	rows   map[int]int
	report textfile.Report
}

func (c *checker) bus(row int) {
	bus := &c.Buses[row]
	if last := c.rows[bus.Number]; last != row {
		c.report.Errorf(c.Buses[last].Pos, "bus %d is already defined on line %d", bus.Number, bus.Pos.Line)
	}
	if bus.Type < PQ || bus.Type > Isolated {
		c.report.Errorf(bus.Pos, "bus %d has type %d; use 1 (PQ), 2 (PV), 3 (reference) or 4 (isolated)", bus.Number, bus.Type)
	}
}

// live reports whether a bus is in service, and complains if it does not exist.
func (c *checker) live(place textfile.Pos, kind string, row, bus int) bool {
	at, known := c.rows[bus]
	if !known {
		c.report.Errorf(place, "%s %d is at bus %d, which is not in the bus table", kind, row+1, bus)
	}
	return known && c.Buses[at].Type != Isolated
}

func (c *checker) generator(row int) {
	g := &c.Generators[row]
	if !c.live(g.Pos, "generator", row, g.Bus) || !g.InService {
		return
	}
	if g.Pmin > g.Pmax || math.IsInf(g.Pmin, 1) || math.IsInf(g.Pmax, -1) {
		c.report.Errorf(g.Pos, "generator %d has no output between its Pmin of %g and its Pmax of %g", row+1, g.Pmin, g.Pmax)
	}
	if g.Cost == nil {
		return
	}
	for i := 1; i < len(g.Cost.Points); i++ {
		if before, after := g.Cost.Points[i-1].MW, g.Cost.Points[i].MW; after <= before {
			c.report.Errorf(g.Cost.Pos, "the cost points of generator %d must rise in MW, but %g follows %g", row+1, after, before)
			return
		}
	}
}

func (c *checker) branch(row int) {
	b := &c.Branches[row]
	from, to := c.live(b.Pos, "an end of branch", row, b.From), c.live(b.Pos, "an end of branch", row, b.To)
	if !from || !to || !b.InService {
		return
	}
	switch spread := b.angleSpread(); {
	case min(b.RateA, b.RateB, b.RateC) < 0:
		c.report.Errorf(b.Pos, "branch %d has a negative rating; use 0 for no limit", row+1)
	case spread != nil && (spread.Min > spread.Max || math.IsInf(spread.Min, 1) || math.IsInf(spread.Max, -1)):
		c.report.Errorf(b.Pos, "branch %d allows no angle between its angmin of %g and its angmax of %g", row+1, b.AngleMin, b.AngleMax)
	}
}
