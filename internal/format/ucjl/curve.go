package ucjl

import (
	"math"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// slopeNoise is the fall in $/MW from one segment to the next that the package takes for rounding.
const slopeNoise = 1e-5

// A curveTable holds a unit's points, each of which may vary by period.
type curveTable struct {
	powerList, costList jsonfile.Value
	powers, costs       []rm.Series
	repaired            bool
}

// curves returns one curve, or one for each period if any point varies. After an error it returns none.
func (r *reader) curves(o *jsonfile.Object) []rm.Curve {
	c := curveTable{powerList: o.Need("Production cost curve (MW)"), costList: o.Need("Production cost curve ($)")}
	c.powers = jsonfile.ListOf(c.powerList, func(v jsonfile.Value) rm.Series { return r.series(v, output) })
	c.costs = jsonfile.ListOf(c.costList, func(v jsonfile.Value) rm.Series { return r.series(v, anyNumber) })
	n := len(c.powers)
	switch {
	case c.powerList.Kind() != jsonfile.List || c.costList.Kind() != jsonfile.List:
		return nil
	case n == 0 || n > textfile.MaxCostSegments+1:
		c.powerList.Errorf("expected 1 to %d points, found %d", textfile.MaxCostSegments+1, n)
		return nil
	case len(c.costs) != n:
		c.costList.Errorf(`expected a cost for each of the %d points of "Production cost curve (MW)", found %d`, n, len(c.costs))
		return nil
	}
	periods := 1
	for k := range n {
		periods = max(periods, len(c.powers[k]), len(c.costs[k]))
	}
	if r.curvePoints += periods * n; r.curvePoints > textfile.MaxTableCells {
		c.powerList.Errorf("over all periods, the cost curves have more than the limit of %d points", textfile.MaxTableCells)
		return nil
	}
	curves := make([]rm.Curve, periods)
	for t := range curves {
		var ok bool
		if curves[t], ok = c.curve(t); !ok {
			return nil
		}
	}
	return curves
}

func output(v jsonfile.Value) float64 {
	x := v.Float()
	if x < 0 {
		v.Errorf("eca does not model a thermal unit with negative output; use a price-sensitive load or a profiled generator")
	}
	return x
}

// curve builds the curve of one period. Like the package, it raises a falling slope to the one before.
func (c *curveTable) curve(t int) (curve rm.Curve, ok bool) {
	curve = rm.Curve{Base: c.costs[0].At(t), Points: append(make([]rm.Point, 0, len(c.powers)), rm.Point{Power: c.powers[0].At(t)})}
	steepest, raised := math.Inf(-1), 0.0
	for k := 1; k < len(c.powers); k++ {
		power, cost := c.powers[k].At(t), c.costs[k].At(t)
		width, rise := power-c.powers[k-1].At(t), cost-c.costs[k-1].At(t)
		if width == 0 && rise == 0 {
			continue
		}
		if width <= 0 {
			c.powerList.Errorf("point %d, %g, is not above the one before in time step %d; list the points by rising output", k+1, power, t+1)
			return curve, false
		}
		slope := rise / width
		if slope < steepest-slopeNoise && !c.repaired {
			c.repaired = true
			c.costList.Warnf("the curve is not convex; the slope of segment %d is raised from %.6g to %.6g $/MW, as UnitCommitment.jl does", k, slope, steepest)
		}
		steepest = max(steepest, slope)
		raised += (steepest - slope) * width
		curve.Points = append(curve.Points, rm.Point{Power: power, Value: cost - curve.Base + raised})
	}
	return curve, true
}
