// Package pyomo writes results as pyomo solve does for ReferenceModel.py, and tells that model's source from others.
package pyomo

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/refdat"
	"github.com/eca-solver/eca/referencemodel"
)

// An entry is a variable or a constraint, with its subscripts, and its value as it is printed.
type entry struct{ name, value string }

// entries collects values. As Pyomo does, it leaves out zeros.
type entries struct {
	list            []entry
	count, binaries int
}

func (e *entries) add(name, subscripts string, value float64) {
	e.count++
	if text := textfile.FormatNumber(value); text != "0" {
		e.list = append(e.list, entry{name + "[" + subscripts + "]", text})
	}
}

func (e *entries) addBinary(name, subscripts string, on bool) {
	e.binaries++
	value := 0.0
	if on {
		value = 1
	}
	e.add(name, subscripts, value)
}

// addSigned adds a slack with its two parts: eqs. (43)-(46).
func (e *entries) addSigned(name, subscripts string, positive, negative float64) {
	e.add(name, subscripts, positive-negative)
	e.add("pos"+name, subscripts, positive)
	e.add("neg"+name, subscripts, negative)
}

func (e *entries) sort() {
	slices.SortFunc(e.list, func(a, b entry) int { return cmp.Compare(a.name, b.name) })
}

func at(name string, t int) string { return name + "," + strconv.Itoa(t+1) }

// valueAt reads a series of a result, in which a slack that cannot be used may be empty.
func valueAt(values []float64, t int) float64 { return referencemodel.Series(values).At(t) }

// variables gives a dispatch under the names of ReferenceModel.py.
func variables(s *referencemodel.System, stages []refdat.Stage, d *referencemodel.Dispatch) *entries {
	e := &entries{}
	for g := range s.Units {
		e.addUnit(&s.Units[g], &d.Units[g])
	}
	for t := range s.Periods {
		demand := 0.0
		for b, bus := range s.Buses {
			demand += bus.Load.At(t)
			e.add("Angle", at(bus.Name, t), d.Buses[b].Angle[t])
			e.addSigned("LoadGenerateMismatch", at(bus.Name, t), valueAt(d.Buses[b].Shortage, t), valueAt(d.Buses[b].Surplus, t))
		}
		e.add("TotalDemand", strconv.Itoa(t+1), demand)
		if len(d.Reserves) > 0 {
			e.addSigned("GlobalLoadGenerateMismatch", strconv.Itoa(t+1), valueAt(d.Reserves[0].Excess, t), valueAt(d.Reserves[0].Shortfall, t))
		}
		for l, line := range s.Lines {
			e.add("LinePower", at(line.Name, t), d.Lines[l].Flow[t])
		}
		for i, r := range s.Renewables {
			e.add("NondispatchablePowerUsed", at(r.Name, t), d.Renewables[i][t])
		}
		for i, store := range s.Storage {
			given, key := &d.Storage[i], at(store.Name, t)
			e.add("PowerInputStorage", key, given.Charge[t])
			e.add("PowerOutputStorage", key, given.Discharge[t])
			e.addBinary("InputStorage", key, textfile.FormatNumber(given.Charge[t]) != "0")
			e.addBinary("OutputStorage", key, textfile.FormatNumber(given.Discharge[t]) != "0")
			e.add("SocStorage", key, given.Level[t]/store.Capacity)
		}
	}
	for _, stage := range stages {
		var commitment, generation float64
		for _, t := range stage.Commitment {
			for _, u := range d.Units {
				commitment += u.NoLoadCost[t-1] + u.StartupCost[t-1] + u.ShutdownCost[t-1]
			}
		}
		for _, t := range stage.Generation {
			generation += generationCost(s, d, t-1)
		}
		e.add("CommitmentStageCost", stage.Name, commitment)
		e.add("GenerationStageCost", stage.Name, generation)
		e.add("StageCost", stage.Name, commitment+generation)
	}
	e.sort()
	return e
}

func (e *entries) addUnit(u *referencemodel.Unit, d *referencemodel.UnitDispatch) {
	wasOn := u.Initial.On
	for t, on := range d.On {
		key := at(u.Name, t)
		e.addBinary("UnitOn", key, on)
		e.add("PowerGenerated", key, d.Power[t])
		e.add("MaximumPowerAvailable", key, d.Available[t])
		e.add("ProductionCost", key, d.ProductionCost[t])
		e.add("StartupCost", key, d.StartupCost[t])
		e.add("ShutdownCost", key, d.ShutdownCost[t])
		hot := 0.0
		if on && !wasOn && len(u.Startups) > 1 && d.StartupCost[t] < u.Startups[len(u.Startups)-1].Cost {
			hot = 1
		}
		e.add("HotStart", key, hot)
		wasOn = on
	}
}

func generationCost(s *referencemodel.System, d *referencemodel.Dispatch, t int) (cost float64) {
	for _, u := range d.Units {
		cost += u.ProductionCost[t]
	}
	for b, bus := range s.Buses {
		cost += bus.Shortage.Penalty.At(t)*valueAt(d.Buses[b].Shortage, t) + bus.Surplus.Penalty.At(t)*valueAt(d.Buses[b].Surplus, t)
	}
	for i, reserve := range s.Reserves {
		missed := valueAt(d.Reserves[i].Shortfall, t)
		if reserve.Sense == referencemodel.Exactly {
			missed += valueAt(d.Reserves[i].Excess, t)
		}
		cost += reserve.Slack.Penalty.At(t) * missed
	}
	for i := range s.Loads {
		cost -= referencemodel.Interpolate(s.Loads[i].Benefit(t), d.Loads[i][t])
	}
	return cost
}

// duals gives the prices as the duals of eq. (14).
func duals(s *referencemodel.System, d *referencemodel.Dispatch) []entry {
	e := &entries{}
	for b, bus := range s.Buses {
		for t, price := range d.Buses[b].LegacyPrice() {
			e.add("PowerBalance", at(bus.Name, t), price)
		}
	}
	e.sort()
	return e.list
}
