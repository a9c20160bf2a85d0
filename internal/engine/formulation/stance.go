package formulation

import "math"

// still is the size up to which a flow is none, or an output is at a corner.
const still = 1e-8

// A Stance says how a model for prices treats the choices that a dispatch leaves undecided. A store that is idle, or an
// output at a corner of its cost, fits either value of a mode, and a price must not depend on which the search took.
type Stance struct {
	Modes Modes
	Loose Modes // the modes that are lifted, which lets the store or the output move both ways
}

// StanceAt returns the stance that suits a dispatch. An idle store may go both ways, and so may an output at a corner
// where its cost is convex. At any other corner the output may only fall.
func (m *Model) StanceAt(x []float64) Stance {
	stance := Stance{Modes: m.Modes(x), Loose: Modes{}}
	for key := range stance.Modes {
		s := m.stages[key.scenario]
		switch {
		case key.part > 0:
			full, loose := s.corner(key, x)
			if stance.Modes[key] = full; loose {
				stance.Loose[key] = true
			}
		case key.part == charging && s.oneSwitch(key):
			st := &s.stores[key.owner]
			stance.Modes[key] = st.discharge[key.period].At(x) <= still
			if stance.Modes[key] && st.charge[key.period].At(x) <= still {
				stance.Loose[key] = true
			}
		}
	}
	return stance
}

func (s *stage) oneSwitch(key mode) bool {
	store := &s.system.Storage[key.owner]
	return store.Charge.Min.At(key.period) <= 0 && store.Discharge.Min.At(key.period) <= 0
}

// corner reports whether an output is past the start of a segment, or else at a start where the cost is convex.
func (s *stage) corner(key mode, x []float64) (past, convex bool) {
	for g, c := range s.commitments {
		if c.group.Members[0] != key.owner || c.on[key.period].Zero() {
			continue
		}
		l := &c.group.Envelopes[s.index].Periods[key.period]
		beyond := s.supplies[g].power[key.period].At(x) - l.Min
		for _, segment := range l.Segments[:key.part] {
			beyond -= segment.Width
		}
		return beyond > still, math.Abs(beyond) <= still && l.Segments[key.part].Slope >= l.Segments[key.part-1].Slope
	}
	return false, false
}

// Burning returns the loose modes at which a store both charges and discharges in x.
func (m *Model) Burning(x []float64) Modes {
	burning := Modes{}
	for key := range m.style.Loose {
		if key.part != charging {
			continue
		}
		st := &m.stages[key.scenario].stores[key.owner]
		if min(st.charge[key.period].At(x), st.discharge[key.period].At(x)) > still {
			burning[key] = true
		}
	}
	return burning
}

// Has reports whether a mode is listed, whatever its value.
func (modes Modes) Has(key mode, _ bool) bool {
	_, listed := modes[key]
	return listed
}

func (s *stage) loose(period, owner, part int) bool {
	return s.style.Loose[mode{s.index, period, owner, part}]
}
