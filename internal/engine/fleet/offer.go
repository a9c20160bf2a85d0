package fleet

// An Offer is what a unit gives the system in one period: its output, and how far above and below that it could go.
// It also serves for the prices of those three.
type Offer struct{ Power, Headroom, Footroom float64 }

// Add adds weight times other.
func (o *Offer) Add(weight float64, other Offer) {
	o.Power += weight * other.Power
	o.Headroom += weight * other.Headroom
	o.Footroom += weight * other.Footroom
}

// Dot returns the worth of an offer at the given prices.
func (o Offer) Dot(prices Offer) float64 {
	return o.Power*prices.Power + o.Headroom*prices.Headroom + o.Footroom*prices.Footroom
}

// NewOffers returns zero offers by scenario and period.
func NewOffers(scenarios, periods int) [][]Offer {
	offers := make([][]Offer, scenarios)
	for s := range offers {
		offers[s] = make([]Offer, periods)
	}
	return offers
}
