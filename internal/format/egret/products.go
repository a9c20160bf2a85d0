package egret

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// Egret's products, by position in productKinds.
const (
	regulationUp = iota
	regulationDown
	spinning
	nonSpinning
	supplemental
	flexibleUp
	flexibleDown
)

// A productKind is one of Egret's products. Its name begins the keys of its requirements and results.
type productKind struct {
	name, penaltyKey string
	penaltyShare     float64
	direction        rm.Direction
	minutes          float64
	ramping          rm.ProductRamping // if the file asks for shared ramps
	standIns         []int
	// pair is the kind that exists whenever this one does.
	pair int
}

var productKinds = [...]productKind{
	regulationUp:   {"regulation_up", "regulation_penalty_price", 0.25, rm.Up, 5, rm.SharesMeanRamp, nil, regulationDown},
	regulationDown: {"regulation_down", "regulation_penalty_price", 0.25, rm.Down, 5, rm.SharesMeanRamp, nil, regulationUp},
	spinning:       {"spinning_reserve", "spinning_reserve_penalty_price", 0.2, rm.Up, 10, rm.SharesMeanRamp, []int{regulationUp}, spinning},
	nonSpinning:    {"non_spinning_reserve", "non_spinning_reserve_penalty_price", 0.15, rm.Up, 10, rm.RampsApart, []int{regulationUp, spinning}, nonSpinning},
	supplemental: {
		"supplemental_reserve", "supplemental_reserve_penalty_price", 0.125, rm.Up, 30, rm.SharesMeanRamp,
		[]int{regulationUp, spinning, nonSpinning}, supplemental,
	},
	flexibleUp:   {"flexible_ramp_up", "flexible_ramp_penalty_price", 0.11, rm.Up, 20, rm.SharesRamp, nil, flexibleDown},
	flexibleDown: {"flexible_ramp_down", "flexible_ramp_penalty_price", 0.11, rm.Down, 20, rm.SharesRamp, nil, flexibleUp},
}

// zoneKinds are the types of element that have requirements. The zone of area A is called "area A".
var zoneKinds = [...]string{"area", "zone"}

// A scope is the system, an area or a zone, with its requirement of each kind.
type scope struct {
	zone    string
	amounts [len(productKinds)]jsonfile.Value
}

// has reports whether Egret writes a row for a kind in the scope.
func (s *scope) has(kind int) bool {
	return s.amounts[kind].Given() || s.amounts[productKinds[kind].pair].Given()
}

func readScope(zone string, o *jsonfile.Object) scope {
	s := scope{zone: zone}
	for kind, k := range productKinds {
		s.amounts[kind] = o.Get(k.name + "_requirement")
		o.Ignore(k.name+"_shortfall", k.name+"_price")
	}
	return s
}

func (r *reader) readRequirements() {
	scopes := []scope{readScope("", r.settings)}
	for _, zoneKind := range zoneKinds {
		first := len(scopes)
		r.section(zoneKind, nil, func(name string, o *jsonfile.Object) int {
			scopes = append(scopes, readScope(zoneKind+" "+name, o))
			return inactive
		})
		warnOfLoneDirection(scopes[first:])
	}
	sharesRamp := flag(r.settings, "reserve_ramping_constraints")
	for kind, k := range productKinds {
		penalty := r.penalty(k.penaltyKey, k.penaltyShare)
		if r.products[kind] = inactive; !slices.ContainsFunc(scopes, func(s scope) bool { return s.has(kind) }) {
			continue
		}
		product := rm.Product{
			Name: k.name, Direction: k.direction, Response: k.minutes / minutesPerHour / r.hours, Regulating: kind <= regulationDown,
			StandIns: r.existing(k.standIns, func(int) bool { return true }),
		}
		if sharesRamp {
			product.Ramping = k.ramping
		}
		r.products[kind], r.system.Products = len(r.system.Products), append(r.system.Products, product)
		for _, s := range scopes {
			r.require(kind, &s, penalty)
		}
	}
}

func warnOfLoneDirection(scopes []scope) {
	for _, s := range scopes {
		for kind, k := range productKinds {
			if s.amounts[kind].Given() && !slices.ContainsFunc(scopes, func(other scope) bool { return other.amounts[k.pair].Given() }) {
				s.amounts[kind].Warnf("the other direction is taken as 0; Egret fails on this file unless one of these elements has %q",
					productKinds[k.pair].name+"_requirement")
			}
		}
	}
}

// existing returns the products of those kinds that the file has, and that pass a test.
func (r *reader) existing(kinds []int, keep func(kind int) bool) (products []int) {
	for _, kind := range kinds {
		if r.products[kind] != inactive && keep(kind) {
			products = append(products, r.products[kind])
		}
	}
	return products
}

// require adds a scope's requirement. One that is not given asks nothing that those of its stand-ins do not. In an area or
// a zone, a stand-in counts only if it has a requirement there too.
func (r *reader) require(kind int, s *scope, penalty rm.Series) {
	if !s.amounts[kind].Given() {
		return
	}
	amount := r.series(s.amounts[kind], nonNegative)
	r.amounts = append(r.amounts, s.amounts[kind])
	r.system.Requirements = append(r.system.Requirements, rm.Requirement{
		Product: r.products[kind], Zone: s.zone, Amount: amount, Shortfall: rm.Slack{Penalty: penalty, Limit: amount},
		Except: r.existing(productKinds[kind].standIns, func(other int) bool { return s.zone != "" && !s.has(other) }),
	})
}

// warnOfUnserved points at each requirement that no unit can give anything toward. Egret just pays the penalty.
func (r *reader) warnOfUnserved() {
	s := r.system
	for i := range s.Requirements {
		required := &s.Requirements[i]
		counts := func(o rm.Offer) bool {
			return s.Counts(required, o.Product) && slices.Max(slices.Concat(rm.Series{0}, o.Online, o.Offline)) > 0
		}
		inZone := func(u rm.Unit) bool { return required.Covers(u.Zones) }
		if slices.Max(required.Amount) == 0 || slices.ContainsFunc(s.Units, func(u rm.Unit) bool { return inZone(u) && slices.ContainsFunc(u.Offers, counts) }) {
			continue
		}
		remedy := "give a thermal unit a capacity for it"
		switch slices.Index(r.products[:], required.Product) {
		case regulationUp, regulationDown:
			remedy = `make a unit "agc_capable", with a "ramp_agc" above 0`
		case nonSpinning:
			remedy = `give a unit "fast_start" and a "non_spinning_capacity"`
		}
		if kind, name, zoned := strings.Cut(required.Zone, " "); zoned && !slices.ContainsFunc(s.Units, inZone) {
			remedy = fmt.Sprintf("give a thermal unit %q: %s", kind, textfile.Quote(name))
		}
		r.amounts[i].Warnf("no unit can serve this, so all of it pays the penalty; %s, or remove the requirement", remedy)
	}
}

func (g thermal) readOffers() {
	g.readZones()
	for _, k := range productKinds {
		g.o.Ignore(k.name + "_supplied")
	}
	g.readRegulation()
	unlimited := math.Inf(1)
	g.offer(spinning, rm.Offer{
		Online: g.seriesOr(g.o.Get("spinning_capacity"), nonNegative, unlimited), Cost: g.rate(g.o.Get("spinning_cost"), nonNegative),
	})
	fast := rm.Offer{Offline: g.seriesOr(g.o.Get("non_spinning_capacity"), nonNegative, 0), Cost: g.rate(g.o.Get("non_spinning_cost"), nonNegative)}
	if flag(g.o, "fast_start") {
		g.offer(nonSpinning, fast)
	}
	slow := rm.Offer{
		Online:  g.seriesOr(g.o.Get("supplemental_spinning_capacity"), nonNegative, unlimited),
		Offline: g.seriesOr(g.o.Get("supplemental_non_spinning_capacity"), nonNegative, 0), Cost: g.rate(g.o.Get("supplemental_cost"), nonNegative),
	}
	if !flag(g.o, "supplemental_start") {
		slow.Offline = nil
	}
	g.offer(supplemental, slow)
	g.offer(flexibleUp, rm.Offer{Online: rm.Series{unlimited}})
	g.offer(flexibleDown, rm.Offer{Online: rm.Series{unlimited}})
}

func (g thermal) offer(kind int, offer rm.Offer) {
	if offer.Product = g.products[kind]; offer.Product != inactive {
		g.Offers = append(g.Offers, offer)
	}
}

func (g thermal) readZones() {
	for _, zoneKind := range zoneKinds {
		if name := g.o.Get(zoneKind); name.Given() {
			g.Zones = append(g.Zones, zoneKind+" "+label(name))
		}
	}
	if zone := g.o.Get("zone"); zone.Given() && len(g.Zones) == 1 &&
		slices.ContainsFunc(g.system.Requirements, func(r rm.Requirement) bool { return r.Zone == g.Zones[0] }) {
		zone.Warnf(`the unit counts toward this zone's requirements; Egret leaves it out, because it has no "area"`)
	}
}

func (g thermal) readRegulation() {
	g.o.Ignore("p_min_agc", "p_max_agc", "ramp_agc", "agc_fixed_cost", "agc_marginal_cost", "fixed_regulation")
	if !flag(g.o, "agc_capable") || g.products[regulationUp] == inactive {
		return
	}
	high, perMinute := g.o.Need("p_max_agc"), nonNegative(g.o.Need("ramp_agc"))
	regulation := &rm.Regulation{
		Min: g.series(g.o.Need("p_min_agc"), anyNumber), Max: g.series(high, anyNumber), Cost: g.rate(g.o.Get("agc_fixed_cost"), nonNegative),
	}
	g.ordered(regulation.Min, regulation.Max, high, "p_min_agc")
	offer := rm.Offer{
		Cost: g.rate(g.o.Get("agc_marginal_cost"), nonNegative),
		Online: g.each(func(t int) float64 {
			return max(0, min(productKinds[regulationUp].minutes*perMinute, (regulation.Max.At(t)-regulation.Min.At(t))/2))
		}),
	}
	g.offer(regulationUp, offer)
	g.offer(regulationDown, offer)
	if fixed := g.o.Get("fixed_regulation"); fixed.Given() {
		regulation.Orders = compact(perPeriod(g.reader, fixed, order))
		g.commitToRegulate(regulation, fixed)
	}
	for t := range g.system.Periods { // a state that changes nothing is left out
		if regulation.Min.At(t) > g.least.At(t) || regulation.Max.At(t) < g.most.At(t) || regulation.Cost.At(t) > 0 || regulation.Ordered(t) != rm.Free {
			g.Regulation = regulation
		}
	}
}

// commitToRegulate turns a unit on wherever it is ordered to regulate.
func (g thermal) commitToRegulate(regulation *rm.Regulation, place jsonfile.Value) {
	orders := make([]rm.Commitment, g.system.Periods)
	for t := range orders {
		if orders[t] = g.Committed(t); regulation.Ordered(t) != rm.On {
			continue
		}
		if orders[t] == rm.Off {
			place.Errorf(`the unit must regulate in period %d, but "fixed_commitment" turns it off`, t+1)
			return
		}
		orders[t] = rm.On
	}
	g.Commitment = compact(orders)
}
