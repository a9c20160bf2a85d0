package selfschedule

import (
	"slices"

	"github.com/eca-solver/eca/internal/engine/fleet"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A tier is one award, in a ladder that fills a unit's room from its far end with the best paid first.
type tier struct {
	bid          int
	price, depth float64 // the price less the bid's cost; the room that it takes together with the tiers before it
}

type ladder []tier

// worth returns what the ladder earns in room without end.
func (l ladder) worth() (sum float64) {
	depth := 0.0
	for _, t := range l {
		sum, depth = sum+t.price*(t.depth-depth), t.depth
	}
	return sum
}

// depthAbove returns the room of the tiers that pay more than a price.
func (l ladder) depthAbove(price float64) (depth float64) {
	for _, t := range l {
		if t.price > price {
			depth = t.depth
		}
	}
	return depth
}

// fill shares out some room.
func (l ladder) fill(room float64, awards []float64) {
	depth := 0.0
	for _, t := range l {
		awards[t.bid], depth = max(0, min(t.depth, room)-depth), t.depth
	}
}

// drops returns by how much the price falls after a tier: the part of that above a rival price, and the part below it.
// The ladder then earns Σ (over + under)·min(depth, room).
func (l ladder) drops(k int, rival float64) (over, under float64) {
	next := 0.0
	if k+1 < len(l) {
		next = l[k+1].price
	}
	return max(l[k].price, rival) - max(next, rival), min(l[k].price, rival) - min(next, rival)
}

// A room is what the space above and below a unit's output earns from products in one period.
//
// Headroom competes for that space. Each bit of it within the ramp's reach earns the better of the two prices, and each
// bit beyond earns the tier's. The first part depends only on the output, and the second only on the output before.
type room struct {
	up, down, offline ladder
	top, bottom       float64
	share             int // the best paid of the reserves that compete for the headroom, or -1
}

// A roomSet holds one scenario's rooms by period, and its prices with each best share added to that of headroom.
type roomSet struct {
	rooms  []room
	prices []fleet.Offer
	order  []int
	left   []float64
}

// set leaves out what the state of regulation costs, and that awards may share the ramp, so the loss is a lower bound.
func (r *roomSet) set(e *fleet.Envelope, prices []fleet.Offer) {
	services := e.Services
	r.prices = append(r.prices[:0], prices...)
	if r.rooms == nil {
		r.rooms = make([]room, len(prices))
	}
	for t := range r.rooms {
		room, extras := &r.rooms[t], prices[t].Extras
		room.top, room.bottom, room.share = services.Max[t], e.Periods[t].Min, -1
		for k, price := range extras.Shares {
			if price >= 0 && (room.share < 0 || price > extras.Shares[room.share]) {
				room.share = k
			}
		}
		if room.share >= 0 {
			r.prices[t].Headroom += extras.Shares[room.share]
		}
		r.rank(services, extras.Awards, t)
		room.up = r.stack(room.up, services, extras.Awards, t, rm.Up, online, room.top-room.bottom)
		room.down = r.stack(room.down, services, extras.Awards, t, rm.Down, online, room.top-room.bottom)
		room.offline = r.stack(room.offline, services, extras.Awards, t, rm.Up, offline, max(0, room.top))
	}
}

func online(b *fleet.Bid) *fleet.Caps  { return &b.Online }
func offline(b *fleet.Bid) *fleet.Caps { return &b.Offline }

// rank orders the bids that make a profit, the best first.
func (r *roomSet) rank(services *fleet.Services, prices []float64, t int) {
	profit := func(k int) float64 { return prices[k] - services.Bids[k].Costs[t] }
	r.order = r.order[:0]
	for k := range services.Bids {
		if profit(k) <= 0 || services.Bids[k].Regulating && services.Regulation.Ordered(t) == rm.Off {
			continue
		}
		at := len(r.order)
		for at > 0 && profit(r.order[at-1]) < profit(k) {
			at--
		}
		r.order = slices.Insert(r.order, at, k)
	}
}

// stack gives each ranked bid of a direction what its limits have left: (S5).
func (r *roomSet) stack(l ladder, services *fleet.Services, prices []float64, t int, direction rm.Direction, state func(*fleet.Bid) *fleet.Caps, most float64) ladder {
	l, r.left = l[:0], slices.Grow(r.left[:0], len(services.Bids))[:len(services.Bids)]
	for k := range services.Bids {
		if caps := state(&services.Bids[k]); caps.Most != nil {
			r.left[k] = caps.Most[t]
		}
	}
	depth := 0.0
	for _, k := range r.order {
		bid := &services.Bids[k]
		if bid.Direction != direction || state(bid).Most == nil {
			continue
		}
		amount := most - depth
		for _, limit := range state(bid).Under {
			amount = min(amount, r.left[limit])
		}
		if amount > 0 {
			for _, limit := range state(bid).Under {
				r.left[limit] -= amount
			}
			depth += amount
			l = append(l, tier{bid: k, price: prices[k] - bid.Costs[t], depth: depth})
		}
	}
	return l
}

// earn takes the awards' profit off a period's loss, for a ramp that reaches from floor to ceiling.
func (r *room) earn(loss *convex, above, below, floor, ceiling float64) {
	for k, t := range r.up {
		over, under := r.up.drops(k, above)
		if loss.value -= over*t.depth + under*min(t.depth, r.top-ceiling); over > 0 {
			loss.addHinge(over, r.top-t.depth, 1)
		}
	}
	for k, t := range r.down {
		over, under := r.down.drops(k, below)
		if loss.value -= over*t.depth + under*min(t.depth, floor-r.bottom); over > 0 {
			loss.addHinge(over, r.bottom+t.depth, -1)
		}
	}
}

// loseAbove charges an output before that puts the ceiling out of reach, for the headroom that tiers do not take over.
// It returns the part of headroom's price that is still to be charged from the ceiling down.
func (r *room) loseAbove(before *convex, above, ceiling, up float64) float64 {
	rest := above
	for k, t := range r.up {
		if _, under := r.up.drops(k, above); under > 0 {
			before.addHinge(under, min(r.top-t.depth, ceiling)-up, -1)
			rest -= under
		}
	}
	return max(0, rest)
}

// loseBelow is the same for the floor.
func (r *room) loseBelow(before *convex, below, floor, down float64) float64 {
	rest := below
	for k, t := range r.down {
		if _, under := r.down.drops(k, below); under > 0 {
			before.addHinge(under, max(r.bottom+t.depth, floor)+down, 1)
			rest -= under
		}
	}
	return max(0, rest)
}

// award takes from an offer's headroom and footroom what products pay more for, and fills in the awards.
func (r *room) award(offer *fleet.Offer, price fleet.Offer) {
	offer.Headroom = max(0, min(offer.Headroom, r.top-r.up.depthAbove(price.Headroom)-offer.Power))
	offer.Footroom = max(0, min(offer.Footroom, offer.Power-r.bottom-r.down.depthAbove(price.Footroom)))
	r.up.fill(r.top-offer.Power-offer.Headroom, offer.Extras.Awards)
	r.down.fill(offer.Power-offer.Footroom-r.bottom, offer.Extras.Awards)
	if r.share >= 0 {
		offer.Extras.Shares[r.share] = offer.Headroom
	}
}
