package literal

import (
	"math"
	"strconv"

	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/referencemodel"
)

// slopeRounding is the relative fall from one slope to the next that is taken for rounding in a straight line.
const slopeRounding = 1e-10

// productionCost adds eqs. (49) to (58). As in the Pyomo model, ProductionCost leaves out the cost of being on.
func (b *builder) productionCost(g *unit) {
	for t := range b.system.Periods {
		curve := g.Curve(t)
		b.model.Charge(b.commitmentWeight(t)*curve.Base, g.v(t))
		blocks := b.blocks("BlockPower", g.key, t, curve.Points)
		power, value := along(curve.Points, blocks, g.v(t))
		cost := b.free("ProductionCost", g.key, t, b.dispatchWeight(t))
		b.row("CostOfBlocks", g.key, t).Plus(1, cost).Plus(-1, value).Equal(0)    // (49)
		b.row("PowerOfBlocks", g.key, t).Plus(1, g.p(t)).Plus(-1, power).Equal(0) // (50)
		if !convex(curve.Points) {
			b.fillInOrder(g.key, t, curve.Points, blocks)
		}
	}
}

// blocks adds the power δ in each segment of a curve: eqs. (51) to (54).
func (b *builder) blocks(family string, k key, t int, points []referencemodel.Point) []milp.Expr {
	blocks := make([]milp.Expr, len(points)-1)
	for i := range blocks {
		blocks[i] = b.variable(family, k.with(strconv.Itoa(i+1)), t, 0, width(points, i), 0)
	}
	return blocks
}

// along returns the point of a curve that its blocks reach, the first corner counting only when on is 1.
func along(points []referencemodel.Point, blocks []milp.Expr, on milp.Expr) (power, value milp.Expr) {
	power, value = times(points[0].Power, on), times(points[0].Value, on)
	for i, block := range blocks {
		power.Add(1, block)
		value.Add(slope(points, i), block)
	}
	return power, value
}

// fillInOrder lets a block be used only when the one before it is full, which a convex cost sees to by itself.
func (b *builder) fillInOrder(unit key, t int, points []referencemodel.Point, blocks []milp.Expr) {
	for i := range len(blocks) - 1 {
		k := unit.with(strconv.Itoa(i + 1))
		full := b.binary("BlockFull", k, t)
		b.atMost("BlockFilled", k, t, times(width(points, i), full), blocks[i])
		b.atMost("NextBlockOpen", k, t, blocks[i+1], times(width(points, i+1), full))
	}
}

func width(points []referencemodel.Point, i int) float64 { return points[i+1].Power - points[i].Power }

// slope is F of eqs. (56) to (58).
func slope(points []referencemodel.Point, i int) float64 {
	return (points[i+1].Value - points[i].Value) / width(points, i)
}

func convex(points []referencemodel.Point) bool {
	for i := 1; i < len(points)-1; i++ {
		if before := slope(points, i-1); slope(points, i) < before-slopeRounding*math.Abs(before) {
			return false
		}
	}
	return true
}
