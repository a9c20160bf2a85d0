package source

import (
	"math"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/rtsced/config"
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/referencemodel"
)

// A market is the market files, cut down to the interval.
type market struct {
	curves
	listings   []listing
	bids       map[int][]bid
	available  map[int]bool
	hourly     map[int]row
	blockPrice float64
}

// Why a unit has no schedule, as the plain table of units shows it.
const (
	notListed    = -1
	noBid        = -2
	notAvailable = -3
)

func (v *converter) convertReal() {
	const minutesPerHour, mostPeriods = 60, 1e6
	cfg := v.config
	network, units, bids := cfg.Open(config.RawKey(data.Real)), cfg.Open("unitFileNameRC"), cfg.Open("bidFileNameRC")
	statuses, hourly, curves := cfg.Open("rtUnitStatusFileNameRC"), cfg.Open("hourlyDataFileNameRC"), cfg.Open("costCurveRampFileNameRC")
	reserves, flowgates, factors := cfg.Open("reserveReqFileNameRC"), cfg.Open("interfaceFileNameRC"), cfg.Open("aolFileNameRC")
	now, blockPrice := cfg.Moment(), cfg.Positive("blockPrice", "0.1")
	period := int(min(mostPeriods, float64(minutesPerHour*now.Hour+now.Minute)/cfg.Positive("runSCEDTimeFrame", "5")))
	if cfg.Err() != nil {
		return
	}
	raw := v.readNetwork(network)
	m := &market{curves: v.readCurves(curves), listings: v.readListings(units), bids: v.readBids(bids),
		available: v.readAvailability(statuses, period), hourly: v.readHourly(hourly, now), blockPrice: blockPrice}
	v.readReserves(reserves)
	gates, constraints := v.readFlowgates(flowgates, period), v.readFactors(factors)
	if v.report.Failed() {
		return
	}
	for g := range v.Units {
		u := &v.Units[g]
		u.Name = strings.TrimSpace(strings.TrimSuffix(raw.Generators[g].Name, " Y"))
		if b, found := v.chooseBid(u, m); found {
			v.applyBid(u, b, m)
			v.addOffer(g, m)
		}
	}
	v.addFlowgates(raw, gates, constraints)
}

// chooseBid gives a unit the first free listing whose three parts are all in its name, and then its available schedule
// with the highest ID.
func (v *converter) chooseBid(u *data.Unit, m *market) (chosen bid, found bool) {
	u.UnitID, u.ScheduleID = notListed, notListed
	for i := range m.listings {
		l := &m.listings[i]
		if !l.taken && strings.Contains(u.Name, l.station) && strings.Contains(u.Name, l.voltage) && strings.Contains(u.Name, l.name) {
			l.taken, u.UnitID, u.ScheduleID = true, l.id, noBid
			break
		}
	}
	for _, b := range m.bids[u.UnitID] {
		available, known := m.available[b.schedule]
		if !known {
			v.report.Errorf(b.cell(4).Pos, "schedule %d has no row in the file of unit statuses", b.schedule)
		}
		if available && (!found || b.schedule >= chosen.schedule) {
			chosen, found, u.ScheduleID = b, true, b.schedule
		} else if !found {
			u.ScheduleID = notAvailable
		}
	}
	if !found && u.On {
		v.Warnings.Warnf(u.Pos, "generator %d, %s, has no available bid, so it stays at its initial output", u.Index, textfile.Quote(u.Name))
	}
	return chosen, found
}

func (v *converter) applyBid(u *data.Unit, b bid, m *market) {
	const fastStartHours = 1.0 / 6
	u.Offered, u.Sloped, u.Area = true, b.whole(34, "the flag for a sloped offer"), b.whole(48, "the area")
	u.EnergyRamp, u.SpinRamp = rampRate(u, b, m.energyRamp), rampRate(u, b, m.spinRamp)
	notification, startup := b.optional(10), b.optional(18)
	if u.FastStart = notification+startup < fastStartHours; !math.IsNaN(notification + startup) {
		u.NotificationHours, u.StartupHours = notification, startup
	}
	hour, hasHour := m.hourly[b.schedule]
	if !hasHour {
		v.Warnings.Warnf(b.pos(), "schedule %d has no hourly data, so it has the bid's limits and offers no MW of reserve", b.schedule)
	}
	if hasHour && hour.text(4) != "" && hour.optional(4) != -1 {
		u.Min, u.Max = hour.number(3, "the economic minimum"), hour.number(4, "the economic maximum")
	} else {
		u.Max, u.Min = b.number(23, "the economic maximum"), b.number(24, "the economic minimum")
	}
	switch {
	case hasHour:
		u.Regulation = offer(hour.optional(14), b.optional(45), hour.optional(20))
		u.Spinning = offer(hour.optional(17), b.optional(44), hour.optional(16))
	case v.Rules.Keeps(referencemodel.DefectNoHourlyData):
		u.Regulation, u.Spinning = offer(-1, b.optional(45), -1), offer(-1, b.optional(44), -1)
	}
}

// offer returns no offer if any of its cells is empty.
func offer(status, price, mw float64) data.Offer {
	if math.IsNaN(status + price + mw) {
		return data.Offer{}
	}
	return data.Offer{Status: int(max(-1, min(status, math.MaxInt32))), Price: price, MW: mw}
}

// rampRate returns the first rate whose MW reaches the unit's output, or the bid's own rate for a unit with no curve.
func rampRate(u *data.Unit, b bid, curves map[int]row) float64 {
	curve, found := curves[u.UnitID]
	if !found {
		return b.number(32, "the default ramp rate")
	}
	for _, s := range curve.steps(3, "the ramp rate") {
		if s.mw >= u.Initial {
			return s.value
		}
	}
	return 0
}

// addOffer turns a unit's energy curve into flat segments. After its first block, a sloped offer rises from each price to
// the next, and is cut into steps of at most blockPrice.
func (v *converter) addOffer(g int, m *market) {
	const mostSegments = 2_000_000
	u := &v.Units[g]
	curve, found := m.energy[u.ScheduleID]
	if !found {
		return
	}
	blocks, number := curve.steps(5, "the price"), 0
	add := func(breadth, price float64) {
		number++
		v.Segments = append(v.Segments, data.Segment{Row: data.Row{Index: len(v.Segments) + 1, Pos: curve.pos()},
			Unit: g, Number: number, Breadth: breadth, Price: price})
	}
	u.Blocks = len(blocks)
	var last step
	for i, block := range blocks {
		breadth, rise := block.mw-last.mw, block.value-last.value
		switch steps := math.Ceil(math.Abs(rise) / m.blockPrice); {
		case i == 0 || u.Sloped != 1 || breadth == 0 || math.Abs(rise) <= m.blockPrice:
			add(breadth, block.value)
		case rise < 0 && v.Rules.Keeps(referencemodel.DefectFallingOffer):
		case steps+float64(len(v.Segments)) > mostSegments:
			v.report.Errorf(curve.pos(), "the sloped offers up to here make more than %d segments; raise blockPrice", mostSegments)
			return
		default:
			for k := range int(steps) {
				add(breadth/steps, last.value+(float64(k)+0.5)*rise/steps)
			}
		}
		last = block
	}
}
