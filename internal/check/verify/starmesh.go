package verify

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/eca-solver/eca/referencemodel"
)

// A reducedGrid gives the angles of a large network by star-mesh transforms: each bus in turn is replaced by lines among
// its neighbours. The few buses whose reactances nearly cancel are left to a dense solve.
type reducedGrid struct {
	stars []star
	core  []int
	lu    mat.LU
}

// A star is a bus as it was when it was taken out. Its arms lead to buses that were taken out later, or never.
type star struct {
	bus   int
	total float64
	arms  []arm
}

type arm struct {
	bus   int
	share float64 // of the star's total susceptance
}

// reduce holds the angle of each island's root at 0.
func reduce(lines []referencemodel.Line, root []int) *reducedGrid {
	links, totals := make([]map[int]float64, len(root)), make([]float64, len(root))
	var left []int
	for bus := range root {
		if root[bus] != bus {
			links[bus], left = map[int]float64{}, append(left, bus)
		}
	}
	for _, l := range lines {
		if l.Controllable || l.Susceptance == 0 || l.From == l.To {
			continue
		}
		totals[l.From] += l.Susceptance
		totals[l.To] += l.Susceptance
		if links[l.From] != nil && links[l.To] != nil {
			links[l.From][l.To] += l.Susceptance
			links[l.To][l.From] += l.Susceptance
		}
	}
	g := &reducedGrid{}
	// Buses with few neighbours go first, as they add the fewest lines.
	for most := 2; len(left) > 0 && most < 2*len(root); {
		before := len(left)
		left = slices.DeleteFunc(left, func(bus int) bool { return len(links[bus]) <= most && g.takeOut(bus, links, totals) })
		if len(left) == before {
			most += 1 + most/4
		}
	}
	g.factoriseCore(left, links, totals)
	return g
}

// takeOut reports false, and changes nothing, if dividing by the bus's total would magnify rounding.
func (g *reducedGrid) takeOut(bus int, links []map[int]float64, totals []float64) bool {
	const largestShare = 100
	s := star{bus: bus, total: totals[bus]}
	for _, other := range slices.SortedFunc(maps.Keys(links[bus]), cmp.Compare) {
		s.arms = append(s.arms, arm{other, links[bus][other] / s.total})
	}
	if s.total == 0 || slices.ContainsFunc(s.arms, func(a arm) bool { return math.Abs(a.share) > largestShare }) {
		return false
	}
	for _, a := range s.arms {
		delete(links[a.bus], bus)
		totals[a.bus] -= a.share * a.share * s.total
		for _, b := range s.arms {
			if b.bus != a.bus {
				links[a.bus][b.bus] += a.share * b.share * s.total
			}
		}
	}
	g.stars = append(g.stars, s)
	return true
}

func (g *reducedGrid) factoriseCore(core []int, links []map[int]float64, totals []float64) {
	if g.core = core; len(core) == 0 {
		return
	}
	matrix := mat.NewDense(len(core), len(core), nil)
	for i, bus := range core {
		for k, other := range core {
			matrix.Set(i, k, -links[bus][other])
		}
		matrix.Set(i, i, totals[bus])
	}
	g.lu.Factorize(matrix)
}

// angles replaces injections, which are 0 at the roots, by the angles that they cause.
func (g *reducedGrid) angles(v []float64) {
	for _, s := range g.stars {
		if injection := v[s.bus]; injection != 0 {
			for _, a := range s.arms {
				v[a.bus] += a.share * injection
			}
		}
	}
	if len(g.core) > 0 {
		inCore := mat.NewVecDense(len(g.core), nil)
		for i, bus := range g.core {
			inCore.SetVec(i, v[bus])
		}
		_ = g.lu.SolveVecTo(inCore, false, inCore) // a grid without a power flow has no schedule to check
		for i, bus := range g.core {
			v[bus] = inCore.AtVec(i)
		}
	}
	for i := len(g.stars) - 1; i >= 0; i-- {
		s := &g.stars[i]
		angle := v[s.bus] / s.total
		for _, a := range s.arms {
			angle += a.share * v[a.bus]
		}
		v[s.bus] = angle
	}
}
