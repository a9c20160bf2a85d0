package egret

import (
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/format/restate"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A place is the area or zone that stands for one of a system's zones.
type place struct {
	kind    string
	element *object
}

// kindsOf finds the product of Egret's for each of a system's: that of its name, or else a free one that is like it.
func kindsOf(s *rm.System, hours float64) []int {
	kinds := make([]int, len(s.Products))
	for i, p := range s.Products {
		kinds[i] = slices.IndexFunc(productKinds[:], func(k productKind) bool { return k.name == p.Name && k.direction == p.Direction })
		if slices.Contains(kinds[:i], kinds[i]) {
			kinds[i] = inactive
		}
	}
	for i, p := range s.Products {
		offline := slices.ContainsFunc(s.Units, func(u rm.Unit) bool { return len(offerOf(&u, i).Offline) > 0 })
		quick := p.Response*hours*minutesPerHour <= 15
		var like []int
		switch {
		case p.Regulating:
			like = []int{[...]int{rm.Up: regulationUp, rm.Down: regulationDown}[p.Direction]}
		case p.Direction == rm.Down:
			like = []int{flexibleDown}
		case offline && quick:
			like = []int{nonSpinning, supplemental}
		case offline:
			like = []int{supplemental, nonSpinning}
		case quick:
			like = []int{spinning, flexibleUp, supplemental}
		default:
			like = []int{flexibleUp, supplemental, spinning}
		}
		if free := slices.IndexFunc(like, func(kind int) bool { return !slices.Contains(kinds, kind) }); kinds[i] == inactive && free >= 0 {
			kinds[i] = like[free]
		}
	}
	return kinds
}

// offerOf returns a unit's offer of a product, which is closed if it makes none.
func offerOf(u *rm.Unit, product int) rm.Offer {
	if k := slices.IndexFunc(u.Offers, func(o rm.Offer) bool { return o.Product == product }); k >= 0 {
		return u.Offers[k]
	}
	return rm.Offer{Product: product}
}

func (w *writer) addRequirements() {
	s := w.system
	w.kinds, w.zones = kindsOf(s, w.hours), map[string]place{}
	for i, p := range s.Products {
		w.losses.Note(w.kinds[i] == inactive, p.Name, "reserve products beyond Egret's seven are left out")
		if w.kinds[i] != inactive && p.Ramping != rm.RampsApart {
			w.settings.set("reserve_ramping_constraints", truth(true))
		}
	}
	for i, r := range s.Requirements {
		var scope *object
		if kind := w.kinds[r.Product]; kind != inactive {
			scope = w.scope(r.Zone)
			w.losses.Note(scope == nil, s.RequirementName(i), "requirements of zones that overlap more than two others are left out")
			k := &productKinds[kind]
			scope.set(k.name+"_requirement", w.numbers(r.Amount.At))
			// Egret fails where one direction is missing.
			if pair := slices.Index(w.kinds, k.pair); !slices.ContainsFunc(s.Requirements, func(o rm.Requirement) bool { return o.Zone == r.Zone && o.Product == pair }) {
				scope.set(productKinds[k.pair].name+"_requirement", "0")
			}
			w.settings.set(k.penaltyKey, exact(w.hourlyPenalty(r.Shortfall)))
		}
		w.scopes = append(w.scopes, scope)
	}
}

// scope returns the element of a zone, or nil: a unit can be in only one of Egret's areas and one of its zones.
func (w *writer) scope(zone string) *object {
	if zone == "" {
		return w.settings
	}
	if known, found := w.zones[zone]; found {
		return known.element
	}
	kinds, name := zoneKinds[:], zone
	if kind, rest, _ := strings.Cut(zone, " "); slices.Contains(kinds, kind) && rest != "" {
		kinds, name = append([]string{kind}, kinds...), rest
	}
	for _, kind := range kinds {
		taken := func(u rm.Unit) bool {
			return slices.Contains(u.Zones, zone) && slices.ContainsFunc(u.Zones, func(other string) bool { return w.zones[other].kind == kind })
		}
		if !slices.ContainsFunc(w.system.Units, taken) {
			w.zones[zone] = place{kind, w.add(kind, name)}
			break
		}
	}
	return w.zones[zone].element
}

func (w *writer) addOffers(unit *object, u *rm.Unit) {
	for _, kind := range zoneKinds { // Egret leaves a unit without an area out of its zone.
		if len(w.zones) > 0 {
			unit.set(kind, text("(none)"))
		}
	}
	for _, zone := range u.Zones {
		if known, found := w.zones[zone]; found {
			unit.set(known.kind, w.nameOf(known.element))
		}
	}
	offer := func(kind int) rm.Offer { return offerOf(u, slices.Index(w.kinds, kind)) }
	capacity := func(key string, limit rm.Series) {
		unit.set(key, w.numbers(func(t int) float64 { return min(limit.At(t), max(0, u.Curve(t).Max())) }))
	}
	if slices.Contains(w.kinds, spinning) {
		capacity("spinning_capacity", offer(spinning).Online)
		unit.set("spinning_cost", w.rates(offer(spinning).Cost))
	}
	if fast := offer(nonSpinning); len(fast.Offline) > 0 {
		unit.set("fast_start", truth(true))
		capacity("non_spinning_capacity", fast.Offline)
		unit.set("non_spinning_cost", w.rates(fast.Cost))
	}
	if slow := offer(supplemental); slices.Contains(w.kinds, supplemental) {
		unit.set("supplemental_start", truth(len(slow.Offline) > 0))
		capacity("supplemental_spinning_capacity", slow.Online)
		capacity("supplemental_non_spinning_capacity", slow.Offline)
		unit.set("supplemental_cost", w.rates(slow.Cost))
	}
	if slices.Contains(w.kinds, regulationUp) || slices.Contains(w.kinds, regulationDown) { // Egret fails if no unit is capable.
		unit.set("agc_capable", truth(true))
		unit.set("ramp_agc", "0")
		unit.set("p_min_agc", w.numbers(func(t int) float64 { low, _ := regulationRange(u, t); return low }))
		unit.set("p_max_agc", w.numbers(func(t int) float64 { _, high := regulationRange(u, t); return high }))
	}
	for _, regulating := range []rm.Offer{offer(regulationDown), offer(regulationUp)} {
		if len(regulating.Online) > 0 {
			w.addRegulation(unit, u, regulating)
		}
	}
}

// regulationRange returns the range of a unit that regulates, which is within its own.
func regulationRange(u *rm.Unit, t int) (low, high float64) {
	low, high = least(u, t), max(0, u.Curve(t).Max())
	if r := u.Regulation; r != nil {
		low, high = max(low, r.Min.Or(t, low)), min(high, r.Max.Or(t, high))
	}
	return min(low, max(0, high)), max(0, high)
}

func (w *writer) addRegulation(unit *object, u *rm.Unit, offer rm.Offer) {
	most := slices.Max(restate.OverPeriods(w.system, func(t int) float64 { return min(offer.Online.At(t), max(0, u.Curve(t).Max())) }))
	unit.set("ramp_agc", exact(most/productKinds[regulationUp].minutes))
	unit.set("agc_marginal_cost", w.rates(offer.Cost))
	r := u.Regulation
	if r == nil {
		return
	}
	unit.set("agc_fixed_cost", w.rates(r.Cost))
	// In Egret an order to regulate is also one to be on.
	orders := w.orders(func(t int) rm.Commitment {
		if r.Ordered(t) == rm.On && u.Committed(t) != rm.On {
			return rm.Free
		}
		return r.Ordered(t)
	})
	if orders != null {
		unit.set("fixed_regulation", orders)
	}
}

// addPlainReserve writes the first reserve that is on the headroom of all units.
func (w *writer) addPlainReserve() {
	s := w.system
	w.reserve = inactive
	for _, r := range restate.Spinning(s, &w.losses) {
		if len(r.Units) < len(s.Units) || w.reserve != inactive {
			w.losses.Note(true, r.Name, "reserves other than one on the headroom of all units are left out")
			continue
		}
		w.reserve = slices.IndexFunc(s.Reserves, func(original rm.Reserve) bool { return original.Name == r.Name })
		w.settings.set("reserve_requirement", w.numbers(r.Requirement.At))
		w.settings.set("reserve_shortfall_cost", exact(w.hourlyPenalty(r.Slack)))
		w.losses.Note(!w.samePenalty(r.Slack, w.hourlyPenalty(r.Slack)) || !w.always(func(t int) bool { return r.Slack.Limit.Or(t, math.Inf(1)) >= r.Requirement.At(t) }),
			r.Name, "a reserve is no longer hard: all of it can fall short at one penalty, by default 1e6 $/MWh")
		w.losses.Note(s.Reserves[w.reserve].BacksSwitching != slices.ContainsFunc(s.Units, func(u rm.Unit) bool { return u.HasSwitchingPower() }),
			r.Name, "the reserve also has to stand behind power during start-up and shut-down")
	}
}

// compareProducts records where Egret's rules give other products, requirements or offers than the system has.
func (w *writer) compareProducts(again *rm.System) {
	s := w.system
	counterparts := make([]int, len(s.Products))
	for i, kind := range w.kinds {
		counterparts[i] = slices.IndexFunc(again.Products, func(p rm.Product) bool { return kind != inactive && p.Name == productKinds[kind].name })
	}
	for i, p := range s.Products {
		if counterparts[i] == inactive {
			w.losses.Note(w.kinds[i] != inactive, p.Name, "products that nothing requires are left out")
			continue
		}
		q := &again.Products[counterparts[i]]
		same := near(p.Response, q.Response) && p.Ramping == q.Ramping && p.Regulating == q.Regulating
		for other, counterpart := range counterparts {
			same = same && (counterpart == inactive || slices.Contains(p.StandIns, other) == slices.Contains(q.StandIns, counterpart))
		}
		w.losses.Note(!same, p.Name+" as "+q.Name, "products take the response times and stand-ins of Egret's")
	}
	for i := range s.Requirements {
		w.compareRequirement(i, again, counterparts)
	}
	for g := range s.Units {
		u, v := &s.Units[g], &again.Units[g]
		same := w.sameRegulation(u, v)
		for i, counterpart := range counterparts {
			same = same && (counterpart == inactive || w.sameOffer(u, s, i, v, again, counterpart))
		}
		w.losses.Note(!same, u.Name, "offers follow Egret's rules: all units offer spinning reserve and flexible ramp, and regulate alike both ways")
	}
}

func (w *writer) compareRequirement(i int, again *rm.System, counterparts []int) {
	s := w.system
	r, zone := &s.Requirements[i], ""
	if known := w.zones[r.Zone]; r.Zone != "" {
		zone = known.kind + " " + w.names[known.element]
	}
	k := slices.IndexFunc(again.Requirements, func(q rm.Requirement) bool { return q.Zone == zone && q.Product == counterparts[r.Product] })
	if k < 0 {
		return
	}
	q, shortfall := &again.Requirements[k], r.Shortfall
	if len(shortfall.Limit) == 0 && !slices.ContainsFunc(s.Products, func(p rm.Product) bool { return slices.Contains(p.StandIns, r.Product) }) {
		shortfall.Limit = r.Amount // more is never of use
	}
	w.losses.Note(!w.sameSlack(shortfall, q.Shortfall), s.RequirementName(i),
		"a requirement is no longer hard: all of it can fall short at its product's one penalty, by default 1e6 $/MWh")
	for other, counterpart := range counterparts {
		w.losses.Note(counterpart != inactive && s.Counts(r, other) != again.Counts(q, counterpart), s.RequirementName(i),
			"requirements count the stand-ins that Egret's do")
	}
}

func (w *writer) sameRegulation(u, v *rm.Unit) bool {
	state := func(u *rm.Unit) rm.Regulation {
		if u.Regulation == nil {
			return rm.Regulation{}
		}
		return *u.Regulation
	}
	a, b := state(u), state(v)
	return w.always(func(t int) bool {
		low, high := regulationRange(u, t)
		otherLow, otherHigh := regulationRange(v, t)
		return low == otherLow && high == otherHigh && low < high == (a.Min.Or(t, low) < a.Max.Or(t, high)) &&
			near(a.Cost.At(t), b.Cost.At(t)) && a.Ordered(t) == b.Ordered(t)
	})
}

// sameOffer compares what two units can give of a product, with its stand-ins, and at what cost.
func (w *writer) sameOffer(u *rm.Unit, s *rm.System, product int, v *rm.Unit, again *rm.System, counterpart int) bool {
	limits := func(u *rm.Unit, s *rm.System, product, t int) (both [2]float64) {
		o, p, curve := offerOf(u, product), &s.Products[product], u.Curve(t)
		states := func(o rm.Offer) [2]rm.Series { return [2]rm.Series{o.Online, o.Offline} }
		both = [2]float64{min(o.Online.At(t), curve.Max()-curve.Min()), min(o.Offline.At(t), max(0, curve.Max()))}
		if p.Response > 0 {
			both[0] = min(both[0], p.Response*[...]float64{rm.Up: u.RampUp, rm.Down: u.RampDown}[p.Direction])
		}
		for state, limit := range states(o) { // a closed offer differs from a limit of 0, which holds the stand-ins too
			if len(limit) == 0 && slices.ContainsFunc(p.StandIns, func(other int) bool { return len(states(offerOf(u, other))[state]) > 0 }) {
				both[state] = -1
			}
		}
		return both
	}
	return w.always(func(t int) bool {
		a, b := limits(u, s, product, t), limits(v, again, counterpart, t)
		return near(a[0], b[0]) && near(a[1], b[1]) && (max(a[0], a[1]) <= 0 || near(offerOf(u, product).Cost.At(t), offerOf(v, counterpart).Cost.At(t)))
	})
}
