package formulation

import rm "github.com/eca-solver/eca/referencemodel"

// A want says what the reserves ask of a unit's room above or below its output.
type want int8

const (
	unwanted         want = iota // no reserve looks at it
	asMuchAsPossible             // more never does harm
	chosen                       // some reserve may be better off with less
)

type wants struct{ headroom, footroom want }

// A plan says how the reserves of one scenario are written.
type plan struct {
	wants  []wants // by unit
	shares []int   // by unit: how many reserves take a share of its headroom
	// split marks, by reserve, an equation that is written as two inequalities. The available output can be anywhere
	// from the output to its highest value, so if no other reserve looks at it, only those two ends matter.
	split []bool
}

func planReserves(system *rm.System) plan {
	p := plan{wants: make([]wants, len(system.Units)), shares: make([]int, len(system.Units)), split: make([]bool, len(system.Reserves))}
	above := make([]int, len(system.Units))
	for _, reserve := range system.Reserves {
		for _, unit := range reserve.Units {
			if reserve.Measure != rm.Lowest {
				above[unit]++
			}
			if reserve.Measure == rm.HeadroomShare {
				p.shares[unit]++
			}
		}
	}
	for r, reserve := range system.Reserves {
		p.split[r] = reserve.Sense == rm.Exactly && reserve.Measure == rm.Available
		for _, unit := range reserve.Units {
			p.split[r] = p.split[r] && above[unit] == 1
		}
		for _, unit := range reserve.Units {
			w := &p.wants[unit]
			if reserve.Measure == rm.Lowest {
				w.footroom = max(w.footroom, wanted(reserve.Sense == rm.AtMost))
			} else {
				w.headroom = max(w.headroom, wanted(reserve.Sense == rm.AtLeast || p.split[r]))
			}
		}
	}
	for unit := range system.Units {
		if u, w := &system.Units[unit], &p.wants[unit]; len(u.Offers) > 0 || u.Regulation != nil {
			w.headroom, w.footroom = w.headroom.contested(), w.footroom.contested()
		}
	}
	return p
}

// contested returns the want of room that awards take from too.
func (w want) contested() want {
	if w == unwanted {
		return unwanted
	}
	return chosen
}

func wanted(moreIsBetter bool) want {
	if moreIsBetter {
		return asMuchAsPossible
	}
	return chosen
}
