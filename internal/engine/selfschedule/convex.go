package selfschedule

import (
	"math"

	"github.com/eca-solver/eca/internal/engine/fleet"
)

// reach is how far apart two ranges of output may be and still meet. It errs toward a lower cost, so bounds stay true.
const reach = 1e-6

// A convex is a convex piecewise linear function of output, from start to the end of its last piece.
type convex struct {
	start, value float64 // value is +Inf if the function has no domain
	pieces       []piece
}

type piece struct{ end, slope float64 }

func (f *convex) empty() bool { return math.IsInf(f.value, 1) }

func (f *convex) end() float64 {
	if len(f.pieces) == 0 {
		return f.start
	}
	return f.pieces[len(f.pieces)-1].end
}

// push extends the function up to end, unless it is already there.
func (f *convex) push(end, slope float64) {
	if end > f.end() {
		f.pieces = append(f.pieces, piece{end, slope})
	}
}

// setFlat makes f zero on a range.
func (f *convex) setFlat(from, to float64) {
	f.start, f.value, f.pieces = from, 0, f.pieces[:0]
	f.push(to, 0)
}

// least returns the lowest value on a range, and where it is.
func (f *convex) least(from, to float64) (value, at float64) {
	if from > f.end()+reach || to < f.start-reach {
		return math.Inf(1), from
	}
	value, at = f.value, f.start
	for _, p := range f.pieces {
		next := min(p.end, from)
		if p.slope < 0 {
			next = min(p.end, max(from, to))
		}
		if next <= at {
			break
		}
		value, at = value+p.slope*(next-at), next
	}
	return value, at
}

// setRamped makes f(p) the least g(q) over the q from which p can be reached, for p in a range. All limits are finite.
func (f *convex) setRamped(g *convex, up, down, from, to float64) {
	f.start, f.value, f.pieces = g.start-down, g.value, f.pieces[:0]
	if from > g.end()+up+reach || to < f.start-reach {
		f.value = math.Inf(1)
		return
	}
	f.start = min(f.start, to)
	add := func(end, slope float64) {
		if cut := min(end, from); f.start < cut {
			f.value, f.start = f.value+slope*(cut-f.start), cut
		}
		f.push(min(end, to), slope)
	}
	i, bottom := 0, g.start
	for ; i < len(g.pieces) && g.pieces[i].slope < 0; i++ {
		bottom = g.pieces[i].end
		add(bottom-down, g.pieces[i].slope)
	}
	add(bottom+up, 0)
	for _, p := range g.pieces[i:] {
		add(p.end+up, p.slope)
	}
}

// setWithCost makes f the sum of g and a period's cost above minimum, less price times output.
func (f *convex) setWithCost(g *convex, l *fleet.Limits, price float64) {
	f.start, f.value, f.pieces = g.start, g.value-price*g.start, f.pieces[:0]
	i, from := 0, l.Min
	for k, segment := range l.Segments {
		to := from + segment.Width
		f.value += segment.Slope * max(0, min(to, g.start)-from)
		if k == len(l.Segments)-1 {
			to = math.Inf(1) // the widths may sum to a hair under the capacity
		}
		for ; i < len(g.pieces); i++ {
			p := g.pieces[i]
			f.push(min(p.end, to), p.slope+segment.Slope-price)
			if p.end > to {
				break
			}
		}
		from = to
	}
}

// addHinge adds weight·max(0, side·(p − corner)), where side is 1 or -1.
func (f *convex) addHinge(weight, corner, side float64) {
	f.value += weight * max(0, side*(f.start-corner))
	from := f.start
	for i := 0; i < len(f.pieces); i++ {
		if from < corner && corner < f.pieces[i].end {
			f.pieces = append(f.pieces, piece{})
			copy(f.pieces[i+1:], f.pieces[i:])
			f.pieces[i].end = corner
		}
		if (from >= corner) == (side > 0) {
			f.pieces[i].slope += weight * side
		}
		from = f.pieces[i].end
	}
}

func (f *convex) set(g *convex) {
	f.start, f.value, f.pieces = g.start, g.value, append(f.pieces[:0], g.pieces...)
}

// parallel reports whether f and g differ only by a constant.
func (f *convex) parallel(g *convex) bool {
	if f.start != g.start || len(f.pieces) != len(g.pieces) || g.empty() {
		return false
	}
	for i, p := range f.pieces {
		if p != g.pieces[i] {
			return false
		}
	}
	return true
}
