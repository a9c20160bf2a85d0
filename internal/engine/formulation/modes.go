package formulation

import (
	"math"

	"github.com/eca-solver/eca/internal/mip/milp"
)

// Modes settle the discrete choices other than the commitment: which way each store runs, which units regulate, and
// which segments of a cost that is not convex are full. They hold for any model of the same scenarios.
type Modes map[mode]bool

type mode struct {
	scenario, period int
	owner            int // a store or a unit
	part             int // charging, discharging, regulating, or the number of a unit's segment
}

const (
	charging    = -1
	discharging = -2
	regulating  = 0
)

type modeColumn struct {
	mode
	col milp.Col
	// plain is set for a mode that only chooses between a store's two directions.
	plain *milp.Switch
}

// mode returns a binary variable, or its value if the style settles it.
func (s *stage) mode(period, owner, part int) milp.Expr {
	key := mode{s.index, period, owner, part}
	switch on, settled := s.style.Modes[key]; {
	case on:
		return milp.Const(1)
	case settled:
		return milp.Expr{}
	}
	return s.openMode(key)
}

func (s *stage) openMode(key mode) milp.Expr {
	col := s.Whole(0, 1, 0)
	s.modes = append(s.modes, modeColumn{mode: key, col: col})
	return milp.Var(col)
}

// Modes returns the modes at x, with those that the model's style settled.
func (m *Model) Modes(x []float64) Modes {
	modes := m.style.Modes.Outside(0, 0)
	for _, c := range m.modes {
		if modes[c.mode] = math.Round(x[c.col]) == 1; c.plain != nil {
			modes[c.mode], _ = c.plain.At(x)
		}
	}
	return modes
}

// Outside returns a copy without the periods from first up to end.
func (modes Modes) Outside(first, end int) Modes {
	kept := make(Modes, len(modes))
	for key, on := range modes {
		if key.period < first || key.period >= end {
			kept[key] = on
		}
	}
	return kept
}

// Banks returns the plain modes of each store. Most are never in doubt, as a store seldom gains by running both ways.
func (m *Model) Banks() (banks []milp.Bank) {
	index := map[mode]int{}
	for _, c := range m.modes {
		if c.period = 0; c.plain == nil {
			continue
		}
		if _, known := index[c.mode]; !known {
			index[c.mode], banks = len(banks), append(banks, milp.Bank{Counts: m.modeCounts[c.mode]})
		}
		banks[index[c.mode]].Switches = append(banks[index[c.mode]].Switches, *c.plain)
	}
	return banks
}
