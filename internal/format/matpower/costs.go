package matpower

import (
	"cmp"
	"math"
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// DefaultPieces is the number of segments in which a curved cost is sampled when the user names none.
const DefaultPieces = 10

// roundedCost is the share of a cost by which points can miss being convex just because they were rounded for printing.
const roundedCost = 1e-5

// curve returns a generator's cost for a period, between two outputs. Its base is the cost at the output nearest to 0.
func (b *builder) curve(row int, lowest, highest float64) referencemodel.Curve {
	cost := cmp.Or(b.Generators[row].Cost, &Cost{})
	var curve referencemodel.Curve
	var at func(float64) float64
	var powers []float64
	if len(cost.Points) > 0 {
		at, powers = b.piecewise(row, cost, lowest, highest)
	} else {
		at, powers, curve.Exact = b.polynomial(row, cost, lowest, highest)
	}
	hours := b.system.PeriodHours
	curve.Base = hours * at(min(max(0, lowest), highest))
	for _, power := range slices.Compact(powers) {
		value := float64(hours*at(power)) - curve.Base
		if !isFinite(value) {
			b.report.Errorf(cost.Pos, "the cost of generator %d at %g MW is too large to compute", row+1, power)
			break
		}
		curve.Points = append(curve.Points, referencemodel.Point{Power: power, Value: value})
	}
	if q := curve.Exact; q != nil {
		q.Square, q.Linear, q.Constant = hours*q.Square, hours*q.Linear, hours*q.Constant-curve.Base
		b.system.ExactCosts = !b.SampledCosts
	}
	return curve
}

// polynomial returns a cost function, the outputs at which to sample it, and its exact form if it is a convex parabola.
func (b *builder) polynomial(row int, cost *Cost, lowest, highest float64) (func(float64) float64, []float64, *referencemodel.Quadratic) {
	terms := cost.Coefficients
	for len(terms) > 0 && terms[0] == 0 {
		terms = terms[1:]
	}
	at := func(power float64) (value float64) {
		for _, term := range terms {
			value = value*power + term
		}
		return value
	}
	degree := len(terms) - 1
	if degree < 2 || lowest == highest {
		return at, []float64{lowest, highest}, nil
	}
	pieces := cmp.Or(b.Pieces, DefaultPieces)
	powers := make([]float64, 0, pieces+1)
	for i := range pieces {
		powers = append(powers, min(lowest+(highest-lowest)*float64(i)/float64(pieces), highest))
	}
	powers = append(powers, highest)
	if degree == 2 && terms[0] > 0 {
		return at, powers, &referencemodel.Quadratic{Square: terms[0], Linear: terms[1], Constant: terms[2]}
	}
	if !b.SampledCosts {
		b.report.Errorf(cost.Pos, "the cost of generator %d is neither linear nor a convex quadratic, so it cannot be solved exactly; "+
			"approximate it with --pieces N", row+1)
	}
	return at, powers, nil
}

// slopes returns the range of a cost's slope over all outputs.
func (c *Cost) slopes() (least, most float64) {
	if c == nil {
		return 0, 0
	}
	least, most = math.Inf(1), math.Inf(-1)
	for i := 1; i < len(c.Points); i++ {
		slope := (c.Points[i].PerHour - c.Points[i-1].PerHour) / (c.Points[i].MW - c.Points[i-1].MW)
		least, most = min(least, slope), max(most, slope)
	}
	switch linear := len(c.Coefficients) - 2; {
	case len(c.Points) > 0:
		return least, most
	case linear < 0:
		return 0, 0
	case slices.ContainsFunc(c.Coefficients[:linear], func(term float64) bool { return term != 0 }):
		return math.Inf(-1), math.Inf(1)
	default:
		return c.Coefficients[linear], c.Coefficients[linear]
	}
}

// A segment is the line through two neighbouring cost points.
type segment struct {
	start CostPoint
	slope float64
}

func (s segment) at(power float64) float64 { return s.start.PerHour + s.slope*(power-s.start.MW) }

// piecewise returns a cost function and its corners between two outputs. As in MATPOWER, the cost is the highest of the
// segments' lines: for convex points that is the curve through them, extended at both ends.
func (b *builder) piecewise(row int, cost *Cost, lowest, highest float64) (func(float64) float64, []float64) {
	segments := make([]segment, len(cost.Points)-1)
	for i := range segments {
		from, to := cost.Points[i], cost.Points[i+1]
		segments[i] = segment{start: from, slope: (to.PerHour - from.PerHour) / (to.MW - from.MW)}
	}
	segments, corners := envelope(segments)
	at := func(power float64) float64 {
		i, _ := slices.BinarySearch(corners, power)
		return segments[i].at(power)
	}
	scale := max(math.Abs(cost.Points[0].PerHour), math.Abs(cost.Points[len(cost.Points)-1].PerHour))
	for _, point := range cost.Points {
		if excess := at(point.MW) - point.PerHour; excess > roundedCost*scale {
			b.report.Warnf(cost.Pos, "the cost points of generator %d are not convex; as in MATPOWER, the highest of their segments "+
				"counts, which is %.6g $/h too much at %g MW", row+1, excess, point.MW)
			break
		}
	}
	if first, last := cost.Points[0].MW, cost.Points[len(cost.Points)-1].MW; max(first-lowest, highest-last) > roundedOutput {
		b.report.Warnf(cost.Pos, "the cost points of generator %d run from %g to %g MW, but its output from %g to %g; "+
			"as in MATPOWER, the curve is extended at the slope of its end", row+1, first, last, b.Generators[row].Pmin, b.Generators[row].Pmax)
	}
	powers := []float64{lowest}
	for _, corner := range corners {
		if corner > powers[len(powers)-1]+leastSegment && corner < highest-leastSegment {
			powers = append(powers, corner)
		}
	}
	return at, append(powers, highest)
}

// roundedOutput is the MW by which points can miss a limit just because they were rounded for printing.
const roundedOutput = 1e-3

// leastSegment is the width in MW below which a segment is rounding error, and would have a meaningless slope.
const leastSegment = 1e-7

// envelope returns the segments that are the highest somewhere, from left to right, and where each gives way to the next.
func envelope(segments []segment) (highest []segment, corners []float64) {
	slices.SortStableFunc(segments, func(a, b segment) int { return cmp.Compare(a.slope, b.slope) })
	for _, next := range segments {
		for len(highest) > 0 {
			last := highest[len(highest)-1]
			lead := last.at(next.start.MW) - next.start.PerHour
			corner := next.start.MW
			if math.Abs(lead) > sameCost*math.Abs(next.start.PerHour) {
				corner += lead / (next.slope - last.slope) // infinite for parallel lines
			}
			if len(corners) == 0 && !math.IsInf(corner, -1) || len(corners) > 0 && corner > corners[len(corners)-1] {
				corners = append(corners, corner)
				break
			}
			highest, corners = highest[:len(highest)-1], corners[:max(0, len(corners)-1)]
		}
		highest = append(highest, next)
	}
	return highest, corners
}

// sameCost is the relative difference up to which two lines are taken to meet at a point.
const sameCost = 1e-13
