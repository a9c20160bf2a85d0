package egret

import (
	"math"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A portion is the share of a load that lies at one bus.
type portion struct {
	bus   int
	share float64
}

func (r *reader) portions(v jsonfile.Value) (portions []portion) {
	shares, distributed := tagged(v, "load_distribution_factor")
	if !distributed {
		return []portion{{r.bus(v), 1}}
	}
	for name, share := range shares.Members() {
		portions = append(portions, portion{r.busCalled(name, share), nonNegative(share)})
	}
	if len(portions) == 0 {
		shares.Errorf("the load is at no bus; give at least one with its share")
	}
	return portions
}

func (r *reader) readLoads() {
	r.section("load", nil, func(name string, o *jsonfile.Object) int {
		o.Ignore("q_load", "p_load_shed", "payment_revenue")
		portions, power := r.portions(o.Need("bus")), o.Need("p_load")
		if price := o.Get("p_price"); price.Given() {
			r.addBid(name, portions, r.series(power, nonNegative), r.rate(price, anyNumber))
			return inactive
		}
		load := r.series(power, anyNumber)
		for _, p := range portions {
			r.addLoad(p.bus, p.share, load)
		}
		return inactive
	})
}

func (r *reader) addLoad(bus int, share float64, load rm.Series) {
	before := r.system.Buses[bus].Load
	r.system.Buses[bus].Load = r.each(func(t int) float64 { return before.At(t) + share*load.At(t) })
}

// addBid makes a flexible load for each portion. Limits keep those in proportion, and they share the payment.
func (r *reader) addBid(name string, portions []portion, most, price rm.Series) {
	total, first, firstShare := 0.0, len(r.system.Loads), 0.0
	for _, p := range portions {
		total += p.share
	}
	for _, p := range portions {
		if p.share == 0 {
			continue
		}
		load := rm.FlexibleLoad{Name: name, Bus: p.bus}
		if len(portions) > 1 {
			load.Name += " at " + r.system.Buses[p.bus].Name
		}
		for t := range max(len(most), len(price)) {
			points := []rm.Point{{}}
			if power := p.share * most.At(t); power > 0 {
				points = append(points, rm.Point{Power: power, Value: power * price.At(t) / total})
			}
			load.Benefits = append(load.Benefits, points)
		}
		if firstShare == 0 {
			firstShare = p.share
		} else {
			r.system.Limits = append(r.system.Limits, rm.Limit{Name: "share of " + load.Name, Min: rm.Series{0}, Max: rm.Series{0}, Terms: []rm.Term{
				{Quantity: rm.LoadDemand, Index: len(r.system.Loads)}, {Quantity: rm.LoadDemand, Index: first, Weight: rm.Series{-p.share / firstShare}},
			}})
		}
		r.system.Loads = append(r.system.Loads, load)
	}
}

func (r *reader) readShunts() {
	r.section("shunt", nil, func(_ string, o *jsonfile.Object) int {
		o.Ignore("bs", "bs_min", "bs_max", "gs_min", "gs_max", "step_count")
		bus, conductance := r.bus(o.Need("bus")), o.Get("gs")
		if power := jsonfile.Or(conductance, anyNumber, 0); label(o.Get("shunt_type")) == "fixed" {
			r.addLoad(bus, 1, rm.Series{power})
		} else if power != 0 {
			conductance.Warnf(`this draws nothing, in Egret either, as "shunt_type" is not "fixed"`)
		}
		return inactive
	})
}

func (r *reader) readStorage() {
	r.stores = map[string]int{}
	r.section("storage", r.stores, func(name string, o *jsonfile.Object) int {
		o.Ignore("p_charge", "p_discharge", "state_of_charge", "operational_cost")
		r.system.Storage = append(r.system.Storage, r.store(name, o))
		return len(r.system.Storage) - 1
	})
}

const misspeltEfficiency = "discharge_efficienty" //nolint:misspell // It is the key that Egret reads.

func (r *reader) store(name string, o *jsonfile.Object) rm.Storage {
	capacity, initial := positive(o.Need("energy_capacity")), jsonfile.Or(o.Get("initial_state_of_charge"), fraction, 0.5)
	s := rm.Storage{
		Name: name, Bus: r.bus(o.Need("bus")), Exclusive: []bool{true}, Hours: r.hours, Capacity: capacity, InitialLevel: capacity * initial,
		Charge: r.storageFlow(o, "charge", "input"), Discharge: r.storageFlow(o, "discharge", "output"),
		MinLevel: rm.Series{capacity * jsonfile.Or(o.Get("minimum_state_of_charge"), fraction, 0)}, MaxLevel: rm.Series{capacity},
		FinalLevel: &rm.Range{Min: capacity * jsonfile.Or(o.Get("end_state_of_charge"), fraction, initial), Max: math.Inf(1)},
	}
	if misspelt, right := o.Get(misspeltEfficiency), o.Get("discharge_efficiency"); misspelt.Given() {
		if right.Given() && right.Float() != misspelt.Float() {
			right.Errorf("this differs from %q, which is the spelling that Egret reads; keep one of the two", misspeltEfficiency)
		}
		s.Discharge.Efficiency = rm.Series{efficiency(misspelt)}
	} else if s.Discharge.Efficiency.At(0) != 1 {
		right.Warnf("eca applies this; Egret ignores it unless it is spelt %q", misspeltEfficiency)
	}
	kept := math.Pow(jsonfile.Or(o.Get("retention_rate_60min"), fraction, 1), r.hours)
	s.Loss = r.each(func(t int) float64 { return float64(min(t, 1)) * (1 - kept) }) // none in the first period
	return s
}

func efficiency(v jsonfile.Value) float64 { return min(positive(v), max(fraction(v), 1e-9)) }

func (r *reader) storageFlow(o *jsonfile.Object, direction, side string) rm.StorageFlow {
	minKey, limit, initial := "min_"+direction+"_rate", o.Get("max_"+direction+"_rate"), o.Get("initial_"+direction+"_rate")
	least, most := jsonfile.Or(o.Get(minKey), nonNegative, 0), jsonfile.Or(limit, nonNegative, 0)
	if least > most {
		o.Get(minKey).Errorf("this is above the most, %g; raise %q", most, "max_"+direction+"_rate")
	}
	flow := rm.StorageFlow{
		Min: rm.Series{least}, Max: rm.Series{most}, Cost: r.rate(o.Get(direction+"_cost"), anyNumber),
		Efficiency: rm.Series{jsonfile.Or(o.Get(direction+"_efficiency"), efficiency, 1)}, Initial: jsonfile.Or(initial, nonNegative, 0),
	}
	if flow.Initial != 0 && r.baseMVA != 1 {
		initial.Warnf(`this is read in MW; Egret takes it to be per unit of "baseMVA"`)
	}
	ramp := func(way string) float64 { // Egret drops one that spans the range
		if perPeriod := r.hours * nonNegative(o.Need("ramp_"+way+"_"+side+"_60min")); perPeriod < most-least {
			return perPeriod
		}
		return math.Inf(1)
	}
	if up, down := ramp("up"), ramp("down"); !math.IsInf(min(up, down), 1) {
		flow.Ramp = &rm.Range{Min: -down, Max: up}
	}
	return flow
}
