package fleet

// An Offer is what a unit gives the system in one period: its output, and how far above and below that it could go.
// It also serves for the prices of those.
type Offer struct {
	Power, Headroom, Footroom float64
	// Extras is nil, or all 0, unless the unit has [Services]. Whoever fills in offers makes them afresh, so a copy of an
	// offer stays as it is.
	Extras *Extras
}

// Extras are the parts of an offer that go with [Services].
type Extras struct {
	On, Start float64
	Switching float64   // power while off
	Awards    []float64 // by position in Services.Bids
	Shares    []float64 // of the headroom, by position in Services.Shares
}

// A Bonus is what a unit is paid for its commitment in one period, in all scenarios alike.
type Bonus struct{ On, Start, Stop float64 }

// Attach gives each of a unit's offers new extras of 0.
func (s *Services) Attach(offers []Offer) {
	bids, size := len(s.Bids), len(s.Bids)+len(s.Shares)
	extras, values := make([]Extras, len(offers)), make([]float64, size*len(offers))
	for t := range offers {
		own := values[t*size:][:size]
		extras[t].Awards, extras[t].Shares, offers[t].Extras = own[:bids], own[bids:], &extras[t]
	}
}

// Add adds weight times other.
func (o *Offer) Add(weight float64, other Offer) {
	o.Power += weight * other.Power
	o.Headroom += weight * other.Headroom
	o.Footroom += weight * other.Footroom
	if more := other.Extras; more != nil {
		var had Extras
		if o.Extras != nil {
			had = *o.Extras
		}
		o.Extras = &Extras{
			On: had.On + weight*more.On, Start: had.Start + weight*more.Start, Switching: had.Switching + weight*more.Switching,
			Awards: plus(had.Awards, weight, more.Awards), Shares: plus(had.Shares, weight, more.Shares),
		}
	}
}

func plus(a []float64, weight float64, b []float64) []float64 {
	sum := make([]float64, len(b))
	copy(sum, a)
	for k := range b {
		sum[k] += weight * b[k]
	}
	return sum
}

// Dot returns the worth of an offer at the given prices.
func (o Offer) Dot(prices Offer) float64 {
	worth := o.Power*prices.Power + o.Headroom*prices.Headroom + o.Footroom*prices.Footroom
	if a, b := o.Extras, prices.Extras; a != nil && b != nil {
		worth += a.On*b.On + a.Start*b.Start + a.Switching*b.Switching
		for k := range a.Awards {
			worth += a.Awards[k] * b.Awards[k]
		}
		for k := range a.Shares {
			worth += a.Shares[k] * b.Shares[k]
		}
	}
	return worth
}

// NewOffers returns zero offers by scenario and period.
func NewOffers(scenarios, periods int) [][]Offer {
	offers := make([][]Offer, scenarios)
	for s := range offers {
		offers[s] = make([]Offer, periods)
	}
	return offers
}
