package formulation

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/grid/network"
)

// trigger is the value above which a limit that the model lacks is added. A model for prices takes those that are just
// reached too, as they may have a price although they are not needed.
func (s *stage) trigger(bound float64) float64 {
	if s.style.Prices && !math.IsInf(bound, 0) {
		return bound - 1e-8 - 1e-11*math.Abs(bound)
	}
	return widened(bound)
}

// overloads returns the worst outage for each line and period. A model for prices also gets the outages that tie with it.
func (s *stage) overloads(screener *network.Screener, flows [][]float64, threshold func(t, line int) float64) []network.Overload {
	worst := screener.Screen(flows, threshold)
	if !s.style.Prices || slices.ContainsFunc(worst, func(o network.Overload) bool { return math.Abs(o.Flow) > widened(widened(math.Abs(o.Flow)-o.Excess)) }) {
		return worst
	}
	return append(worst, screener.Reaching(worst, flows, threshold)...)
}
