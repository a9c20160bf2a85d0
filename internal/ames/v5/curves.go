package v5

import (
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// costCurve samples the unit's cost at even steps: eqs. (49)-(58).
func (b *builder) costCurve(u *Unit) referencemodel.Curve {
	segments := u.Segments
	if b.options.Pieces > 0 {
		segments = b.options.Pieces
	}
	cost := referencemodel.Quadratic{Constant: b.PeriodHours * u.A, Linear: b.PeriodHours * u.B, Square: b.PeriodHours * u.C}
	curve := referencemodel.Curve{Base: cost.At(u.Min)}
	cost.Constant -= curve.Base
	curve.Points = sample(cost, u.Min, u.Max, segments)
	curve.Points[0].Value = 0

	// In psst the cost above that of minimum output is a variable that cannot be negative.
	if slices.ContainsFunc(curve.Points, isNegative) {
		curve.Points = withZeroCrossings(curve.Points)
		for i := range curve.Points {
			curve.Points[i].Value = max(curve.Points[i].Value, 0)
		}
	} else if cost.Square > 0 {
		curve.Exact = &cost
	}
	return curve
}

func (b *builder) loads() []referencemodel.FlexibleLoad {
	var loads []referencemodel.FlexibleLoad
	for _, load := range b.Loads {
		benefits := make([][]referencemodel.Point, len(load.Bids))
		for t, bid := range load.Bids {
			benefits[t] = b.benefitCurve(bid)
		}
		loads = append(loads, referencemodel.FlexibleLoad{Name: load.Name, Bus: load.Bus, Benefits: benefits})
	}
	return loads
}

func (b *builder) benefitCurve(bid Bid) []referencemodel.Point {
	segments := bid.Segments
	// With one segment psst crashes, so there is no answer to reproduce.
	if segments > 1 && bid.F != 0 && bid.Max > 0 && b.keeps(referencemodel.DefectLoadSegments) {
		segments--
		b.kept[referencemodel.DefectLoadSegments] = true
	}
	benefit := referencemodel.Quadratic{Constant: b.PeriodHours * bid.D, Linear: b.PeriodHours * bid.E, Square: -b.PeriodHours * bid.F}
	// In psst the benefit is a variable that cannot be negative, which rules out the demands at which it would be.
	return slices.DeleteFunc(withZeroCrossings(sample(benefit, 0, bid.Max, segments)), isNegative)
}

// sample returns the ends of equal segments. A straight line needs only one.
func sample(q referencemodel.Quadratic, from, to float64, segments int) []referencemodel.Point {
	if from == to {
		return []referencemodel.Point{{Power: from, Value: q.At(from)}}
	}
	if q.Square == 0 {
		segments = 1
	}
	points := make([]referencemodel.Point, 0, segments+1)
	for i := range segments {
		power := from + float64(i)*(to-from)/float64(segments)
		points = append(points, referencemodel.Point{Power: power, Value: q.At(power)})
	}
	return append(points, referencemodel.Point{Power: to, Value: q.At(to)})
}

func isNegative(p referencemodel.Point) bool { return p.Value < 0 }

// withZeroCrossings adds a point wherever a segment changes sign.
func withZeroCrossings(points []referencemodel.Point) []referencemodel.Point {
	for i := len(points) - 1; i > 0; i-- {
		left, right := points[i-1], points[i]
		if left.Value*right.Value >= 0 {
			continue
		}
		power := left.Power + (right.Power-left.Power)*left.Value/(left.Value-right.Value)
		if left.Power < power && power < right.Power {
			points = slices.Insert(points, i, referencemodel.Point{Power: power})
		}
	}
	return points
}
