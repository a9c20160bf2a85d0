package egret

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/restate"
	rm "github.com/eca-solver/eca/referencemodel"
)

const (
	usualBaseMVA = 100
	// hardPenalty, in $/MWh, stands in for a constraint that may not be broken, where Egret has only soft ones.
	hardPenalty = 1e6
)

// A model is a file, with the element that stands for each part of a system. Those of parts that it lacks are nil.
type model struct {
	root, settings                                           *object
	buses, lines, outages, units, renewables, stores, limits []*object
	loads                                                    [][]*object // a flexible load is a bid for each segment
	scopes                                                   []*object   // by requirement
	kinds                                                    []int       // by product: its place in productKinds, or inactive
	reserve                                                  int         // the one that "reserve_requirement" stands for, or inactive
}

// A writer turns a system into a model.
type writer struct {
	model
	system         *rm.System
	hours, baseMVA float64
	losses         restate.Losses
	names          map[*object]string
	taken          map[string]restate.Names // by type of element
	zones          map[string]place
}

// Write writes a valid system. It returns a sentence for each kind of thing that the format cannot hold; with none,
// the file has the same optimum.
func Write(out io.Writer, s *rm.System) (lost []string, err error) {
	w := restated(s)
	var content bytes.Buffer
	if err := w.root.write(&content); err != nil {
		return nil, err
	}
	// Egret derives offers and slacks from other data, so reading the file is the surest way to see what it makes of them.
	again, err := Read(&textfile.File{Name: "the file to be written", Text: content.String()}, rm.ReadOptions{})
	if err != nil {
		return nil, fmt.Errorf("the format of Egret cannot state this case: %w", err)
	}
	w.compareSlacks(again.System())
	w.compareProducts(again.System())
	_, err = out.Write(content.Bytes())
	return w.losses.Messages(), err
}

func restated(s *rm.System) *writer {
	w := &writer{system: s, hours: cmp.Or(s.PeriodHours, 1), names: map[*object]string{}, taken: map[string]restate.Names{}}
	w.root = &object{}
	w.settings = w.root.open("system")
	w.addHorizon()
	w.addBuses()
	w.addRequirements()
	w.addGenerators()
	w.addPlainReserve()
	w.addLoads()
	w.addStorage()
	w.addLines()
	w.addLimits()
	w.losses.NoteTimes(s, rm.RampWhileOn)
	return w
}

// add starts an element, under a name that no other of its type has.
func (w *writer) add(kind, name string) *object {
	if w.taken[kind] == nil {
		w.taken[kind] = restate.Names{}
	}
	name = w.taken[kind].Unique(cmp.Or(name, kind))
	element := w.root.open("elements").open(kind).open(name)
	w.names[element] = name
	return element
}

// addAt starts an element at a bus.
func (w *writer) addAt(bus int, kind, name string) *object {
	element := w.add(kind, name)
	element.set("bus", w.nameOf(w.buses[bus]))
	element.set("in_service", truth(true))
	return element
}

func (w *writer) nameOf(element *object) literal { return text(w.names[element]) }

func (w *writer) numbers(value func(t int) float64) literal {
	return varying(w.system.Periods, func(t int) literal { return exact(value(t)) })
}

// rates writes a cost for each period as one for each hour.
func (w *writer) rates(cost rm.Series) literal {
	return w.numbers(func(t int) float64 { return cost.At(t) / w.hours })
}

// always reports whether something holds in every period.
func (w *writer) always(holds func(t int) bool) bool {
	return !slices.Contains(restate.OverPeriods(w.system, holds), false)
}

// first returns a value of the first period, for a key that takes no series, and records the loss if it varies.
func (w *writer) first(value func(t int) float64, element, what string) float64 {
	w.losses.Note(!w.always(func(t int) bool { return value(t) == value(0) }), element, what+" that vary by period are those of the first")
	return value(0)
}

// hourlyPenalty returns one penalty in $/MWh for a slack that may be hard.
func (w *writer) hourlyPenalty(slack rm.Slack) float64 {
	return slack.Penalty.Or(0, hardPenalty*w.hours) / w.hours
}

// samePenalty reports whether a slack is priced at the given $/MWh throughout.
func (w *writer) samePenalty(slack rm.Slack, hourly float64) bool {
	return slack.Allowed() && w.always(func(t int) bool { return near(slack.Penalty.At(t), hourly*w.hours) })
}

func (w *writer) addHorizon() {
	minutes := math.Round(w.hours * minutesPerHour)
	if !near(minutes, w.hours*minutesPerHour) {
		w.losses.Note(true, "", "the length of a period is not whole minutes, so each period counts as an hour")
		minutes = minutesPerHour
	}
	w.hours = minutes / minutesPerHour
	w.settings.set("time_keys", list(w.system.Periods, func(t int) literal { return text(strconv.Itoa(t + 1)) }))
	w.settings.set("time_period_length_minutes", exact(minutes))
	// Egret takes a store's initial power to be per unit, which on a base of 1 does no harm.
	w.baseMVA = usualBaseMVA
	if slices.ContainsFunc(w.system.Storage, func(s rm.Storage) bool { return initialPower(&s, &s.Charge)+initialPower(&s, &s.Discharge) > 0 }) {
		w.baseMVA = 1
	}
	w.settings.set("baseMVA", exact(w.baseMVA))
}

func (w *writer) addBuses() {
	s := w.system
	for b, bus := range s.Buses {
		w.buses = append(w.buses, w.add("bus", bus.Name))
		if !w.always(func(t int) bool { return w.fixedLoad(b, t) == 0 }) {
			w.addAt(b, "load", w.names[w.buses[b]]).set("p_load", w.numbers(func(t int) float64 { return w.fixedLoad(b, t) }))
		}
	}
	reference := max(0, slices.IndexFunc(s.Buses, func(b rm.Bus) bool { return b.Reference }))
	w.settings.set("reference_bus", w.nameOf(w.buses[reference]))
	w.settings.set("reference_bus_angle", exact(-s.Buses[reference].ReferenceAngle/radiansPerDegree))
	w.settings.set("load_mismatch_cost", exact(w.hourlyPenalty(s.Buses[0].Shortage)))
}

// fixedLoad counts the least demand of flexible loads.
func (w *writer) fixedLoad(bus, t int) float64 {
	load := w.system.Buses[bus].Load.At(t)
	for i := range w.system.Loads {
		if flexible := &w.system.Loads[i]; flexible.Bus == bus {
			load += flexible.Benefit(t)[0].Power
		}
	}
	return load
}

// sameSlack reports whether two slacks have the same price and limit.
func (w *writer) sameSlack(a, b rm.Slack) bool {
	most := func(s rm.Slack, t int) float64 {
		if !s.Allowed() {
			return 0
		}
		return s.Limit.Or(t, math.Inf(1))
	}
	return w.always(func(t int) bool {
		return near(most(a, t), most(b, t)) && (most(a, t) == 0 || near(a.Penalty.At(t), b.Penalty.At(t)))
	})
}

func (w *writer) compareSlacks(again *rm.System) {
	for b, bus := range w.system.Buses {
		same := w.sameSlack(bus.Shortage, again.Buses[b].Shortage) && w.sameSlack(bus.Surplus, again.Buses[b].Surplus)
		w.losses.Note(!same, "", "any bus can shed its own load or dump its own output, at one penalty: the first bus's, or else 1e6 $/MWh")
	}
}

// addLoads writes one bid for each segment of a benefit. As the benefit is concave, they fill in order.
func (w *writer) addLoads() {
	for _, load := range w.system.Loads {
		segments, fixedPart := 1, false
		for _, benefit := range load.Benefits {
			segments, fixedPart = max(segments, len(benefit)-1), fixedPart || benefit[0] != rm.Point{}
		}
		w.losses.Note(fixedPart, load.Name, "the least demand of a price-sensitive load becomes fixed load, and its benefit is left out")
		var bids []*object
		for k := 1; k <= segments; k++ {
			bid := w.addAt(load.Bus, "load", load.Name)
			bid.set("p_load", w.numbers(func(t int) float64 { width, _ := segment(&load, k, t); return width }))
			bid.set("p_price", w.numbers(func(t int) float64 { _, price := segment(&load, k, t); return price / w.hours }))
			bids = append(bids, bid)
		}
		w.loads = append(w.loads, bids)
	}
}

// segment returns the demand up to point k of a benefit from the point before, and its price.
func segment(load *rm.FlexibleLoad, k, t int) (width, price float64) {
	if points := load.Benefit(t); k < len(points) && points[k].Power > points[k-1].Power {
		width = points[k].Power - points[k-1].Power
		price = (points[k].Value - points[k-1].Value) / width
	}
	return width, price
}

// capacityOf returns the level that is a state of charge of 1, which Egret needs to be finite and above 0.
func capacityOf(s *rm.Storage) float64 {
	return max(min(s.MaxLevel.At(0), largest), s.InitialLevel, 1e-6)
}

func (w *writer) addStorage() {
	for i := range w.system.Storage {
		s := &w.system.Storage[i]
		store, last := w.addAt(s.Bus, "storage", s.Name), w.system.Periods-1
		w.stores = append(w.stores, store)
		w.first(s.MaxLevel.At, s.Name, "storage limits")
		capacity := capacityOf(s)
		floor := min(w.first(s.MinLevel.At, s.Name, "storage limits"), capacity)
		end := floor
		if s.FinalLevel != nil {
			end = min(max(end, s.FinalLevel.Min), capacity)
			w.losses.Note(s.FinalLevel.Max < capacity, s.Name, "an upper bound on the final level of storage is left out")
		}
		w.losses.Note(capacity != s.MaxLevel.At(0) || min(floor, s.InitialLevel) < 0, s.Name, "storage levels are brought between 0 and a capacity")
		store.set("energy_capacity", exact(capacity))
		store.set("initial_state_of_charge", exact(max(0, s.InitialLevel)/capacity))
		store.set("minimum_state_of_charge", exact(max(0, floor)/capacity))
		store.set("end_state_of_charge", exact(max(0, end)/capacity))
		store.set("retention_rate_60min", exact(math.Pow(1-s.Loss.At(last), 1/w.hours)))
		w.addFlow(store, s, &s.Charge, "charge", "input", "charge_efficiency")
		w.addFlow(store, s, &s.Discharge, "discharge", "output", misspeltEfficiency)
		w.losses.Note(s.Loss.At(0) != 0 || !w.always(func(t int) bool { return t == 0 || s.Loss.At(t) == s.Loss.At(last) }), s.Name,
			"storage loses nothing in the first period, and at the last period's rate in the others")
		w.losses.Note(!w.always(s.ExclusiveAt), s.Name, "storage can no longer charge and discharge at once")
		w.losses.Note(!near(s.Hours, w.hours), s.Name, "the level of storage moves by the file's time step instead")
		w.losses.Note(len(s.Offers) > 0, s.Name, "offers of reserve products by storage are left out")
	}
}

func (w *writer) addFlow(store *object, s *rm.Storage, flow *rm.StorageFlow, direction, side, efficiencyKey string) {
	least, most := w.first(flow.Min.At, s.Name, "storage limits"), w.first(flow.Max.At, s.Name, "storage limits")
	store.set("min_"+direction+"_rate", exact(least))
	store.set("max_"+direction+"_rate", exact(most))
	store.set(direction+"_cost", exact(w.first(flow.Cost.At, s.Name, "storage costs")/w.hours))
	store.set(efficiencyKey, exact(w.first(func(t int) float64 { return flow.Efficiency.Or(t, 1) }, s.Name, "storage efficiencies")))
	up, down := math.Inf(1), math.Inf(1)
	if flow.Ramp != nil {
		up, down = flow.Ramp.Max, -flow.Ramp.Min
	}
	if initial := initialPower(s, flow); initial > 0 {
		store.set("initial_"+direction+"_rate", exact(initial))
	}
	// Egret tests both directions against the range of charging.
	w.losses.Note(initialPower(s, flow) < s.Charge.Min.At(0) || initialPower(s, flow) > s.Charge.Max.At(0), s.Name,
		"storage whose initial power is outside its range of charging is copied, but Egret itself refuses it")
	dropped := func(ramp float64) bool { return most-least <= ramp && ramp < max(most, flow.Initial) }
	w.losses.Note(dropped(up) || dropped(down), s.Name, "a storage ramp that spans the range from the least to the most power is left out")
	store.set("ramp_up_"+side+"_60min", exact(min(up, 2*max(most, initialPower(s, flow)))/w.hours))
	store.set("ramp_down_"+side+"_60min", exact(min(down, 2*max(most, initialPower(s, flow)))/w.hours))
}

// initialPower matters only to a ramp. Without one it is the least charge, as Egret refuses anything below that.
func initialPower(s *rm.Storage, flow *rm.StorageFlow) float64 {
	if flow.Ramp == nil {
		return s.Charge.Min.At(0)
	}
	return max(0, flow.Initial)
}
