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
	col := s.Whole(0, 1, 0)
	s.modes = append(s.modes, modeColumn{key, col})
	return milp.Var(col)
}

// Modes returns the modes at x, with those that the model's style settled.
func (m *Model) Modes(x []float64) Modes {
	modes := m.style.Modes.Outside(0, 0)
	for _, c := range m.modes {
		modes[c.mode] = math.Round(x[c.col]) == 1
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
