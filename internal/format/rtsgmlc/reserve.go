package rtsgmlc

import (
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// The names of the products in the system.
const (
	RegulationUp   = "regulation_up"
	RegulationDown = "regulation_down"
	Spinning       = "spinning_reserve"
	FlexibleUp     = "flexible_ramp_up"
	FlexibleDown   = "flexible_ramp_down"
)

// A productKind is a product as the tables name it. Its shortfall costs a share of what shed load does.
type productKind struct {
	written, name  string
	direction      rm.Direction
	minutes, share float64
	// family is shared by the kinds that exist together.
	family string
}

var productKinds = []productKind{
	{"Reg_Up", RegulationUp, rm.Up, 5, 0.25, "Reg"},
	{"Reg_Down", RegulationDown, rm.Down, 5, 0.25, "Reg"},
	{"Spin_Up", Spinning, rm.Up, 10, 0.2, "Spin"},
	{"Flex_Up", FlexibleUp, rm.Up, 20, 0.11, "Flex"},
	{"Flex_Down", FlexibleDown, rm.Down, 20, 0.11, "Flex"},
}

// A reserve is a requirement of one kind, in an area or, if that is empty, in the whole system.
type reserve struct {
	kind int
	area string
}

func (q reserve) String() string {
	if q.area == "" {
		return productKinds[q.kind].written
	}
	return productKinds[q.kind].written + "_R" + q.area
}

// parseReserve reads a name such as Reg_Up or Spin_Up_R1, and warns of any other.
func (r *reader) parseReserve(cell textfile.Field) (q reserve, ok bool) {
	written, area, _ := strings.Cut(cell.Text, "_R")
	q = reserve{slices.IndexFunc(productKinds, func(k productKind) bool { return k.written == written }), key(area)}
	switch {
	case q.kind < 0:
		r.Warnf(cell.Pos, "%s is left out: the products are Spin_Up, Reg_Up, Reg_Down, Flex_Up and Flex_Down", textfile.Quote(cell.Text))
	case area != "" && !r.hasArea(q.area):
		r.Warnf(cell.Pos, "%s is left out, as no bus is in that area", textfile.Quote(cell.Text))
	default:
		return q, true
	}
	return q, false
}

func (r *reader) hasArea(area string) bool {
	return slices.ContainsFunc(r.buses, func(b bus) bool { return b.area == area })
}

func (r *reader) addReserve(q reserve) {
	if !slices.Contains(r.reserves, q) {
		r.reserves = append(r.reserves, q)
	}
}

func (r *reader) readReserves() {
	r.open(r.path("reserves.csv"), true, "Reserve Product", "Requirement (MW)").eachRow(func(row row) {
		q, ok := r.parseReserve(row.cell("Reserve Product"))
		for i := range r.markets {
			if m := &r.markets[i]; ok && m.buys(q) {
				m.values[target{requirement, q.String()}] = rm.Series{row.amount("Requirement (MW)")}
				r.addReserve(q)
			}
		}
	})
}

// addProducts gives both markets the same lists. What one does not buy has an amount of 0 there.
func (r *reader) addProducts(s *rm.System, m *marketData) {
	has := func(family string, in func(area string) bool) bool {
		return slices.ContainsFunc(r.reserves, func(q reserve) bool { return productKinds[q.kind].family == family && in(q.area) })
	}
	anywhere := func(string) bool { return true }
	for kind, k := range productKinds {
		if !has(k.family, anywhere) {
			continue
		}
		product := rm.Product{Name: k.name, Direction: k.direction, Response: k.minutes / 60 / s.PeriodHours, Regulating: k.family == "Reg"}
		if k.name == Spinning && has("Reg", anywhere) {
			product.StandIns = []int{0}
		}
		for _, q := range r.reserves {
			if q.kind != kind {
				continue
			}
			amount := m.or(target{requirement, q.String()}, 0)
			wanted := rm.Requirement{Product: len(s.Products), Amount: amount, Shortfall: rm.Slack{Penalty: penalty(s, k.share), Limit: amount}}
			if q.area != "" {
				if wanted.Zone = "area " + q.area; !has("Reg", func(area string) bool { return area == q.area }) {
					wanted.Except = product.StandIns // A stand-in counts in an area only if it is required there.
				}
			}
			s.Requirements = append(s.Requirements, wanted)
		}
		s.Products = append(s.Products, product)
	}
}

// offers are free, and a unit can regulate over its whole range.
func offers(s *rm.System, g *generator) (all []rm.Offer) {
	for i, product := range s.Products {
		offer := rm.Offer{Product: i, Online: rm.Series{math.Inf(1)}}
		if product.Regulating {
			offer.Online = rm.Series{min(productKinds[0].minutes*g.ramp, (g.most-g.least)/2)}
		}
		all = append(all, offer)
	}
	return all
}
