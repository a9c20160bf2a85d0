package pricing

import (
	rm "github.com/eca-solver/eca/referencemodel"
)

// Prices are those of a rule other than the restricted one.
type Prices struct {
	// Value is the rule's dual value at the prices, and no prices have more than Most.
	Value, Most float64
	// Dispatches have the prices, and what the network, renewables and loads would do at them. They have no units.
	Dispatches []rm.Dispatch
}

// Apply puts the prices in the place of those that dispatches have.
func (p Prices) Apply(dispatches []rm.Dispatch) { withPrices(dispatches, p.Dispatches) }
