package ucjl

import (
	"io"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/format/restate"
	rm "github.com/eca-solver/eca/referencemodel"
)

// hardPenalty stands in for a constraint that may not be broken, where the format has only soft ones.
const hardPenalty = 1e6

// A writer turns one scenario into one file.
type writer struct {
	system       *rm.System
	file         instanceJSON
	losses       restate.Losses
	stepsPerHour int
	buses        []string // by index in system.Buses
}

// Write writes a valid scenario as a file of version 0.4; a case with several takes one file for each. It returns a
// sentence for each kind of thing that the format cannot hold; with none, the file has the same optimum.
func Write(out io.Writer, scenario rm.Scenario) (lost []string, err error) {
	w := &writer{system: scenario.System}
	w.parameters(scenario)
	w.addBuses()
	w.addLines()
	w.addGenerators()
	w.addLoads()
	w.addStorage()
	w.losses.NoteCommon(w.system, rm.RampWithReserve)
	return w.losses.Messages(), jsonfile.Write(out, w.file)
}

func (w *writer) numbers(value func(t int) float64) numbers {
	return restate.OverPeriods(w.system, value)
}

func (w *writer) hours(steps int) float64 { return float64(steps) / float64(w.stepsPerHour) }

func (w *writer) parameters(scenario rm.Scenario) {
	minutes := w.system.PeriodHours * minutesPerHour
	step := int(math.Round(minutes))
	if !whole(minutes) || step < 1 || minutesPerHour%step != 0 {
		w.losses.Note(true, "", "the length of a period does not divide an hour, so each period counts as an hour")
		step = minutesPerHour
	}
	w.stepsPerHour = minutesPerHour / step
	p := parametersJSON{Version: "0.4", Step: step, Name: scenario.Name}
	if w.system.Periods%w.stepsPerHour == 0 {
		p.Hours = w.system.Periods / w.stepsPerHour
	} else {
		p.Minutes = w.system.Periods * step
	}
	if scenario.Probability != 1 {
		p.Weight = scenario.Probability
	}
	w.losses.Note(scenario.Probability == 0, scenario.Name, "a probability of 0 is left out")
	w.file.Parameters = p
}

// addBuses puts the first reference bus first, where the format expects it.
func (w *writer) addBuses() {
	s := w.system
	penalty := w.numbers(func(t int) float64 { return s.Buses[0].Shortage.Penalty.Or(t, hardPenalty) })
	w.file.Parameters.BalancePenalty = penalty
	names := restate.Names{}
	for _, bus := range s.Buses {
		w.buses = append(w.buses, names.Unique(bus.Name))
	}
	first := max(0, slices.IndexFunc(s.Buses, func(b rm.Bus) bool { return b.Reference }))
	w.addBus(first)
	for b, bus := range s.Buses {
		if b != first {
			w.addBus(b)
		}
		other := false
		for t := range s.Periods {
			other = other || bus.Shortage.Penalty.At(t) != penalty[t] || bus.Shortage.Limit.Or(t, math.Inf(1)) < bus.Load.At(t)
		}
		w.losses.Note(!bus.Shortage.Allowed(), "", "the power balance is no longer hard: load can be shed at 1e6 $/MW")
		w.losses.Note(bus.Shortage.Allowed() && other, bus.Name, "every bus can shed its own load, at the penalty of the first bus")
		w.losses.Note(bus.Surplus.Allowed(), "", "power can no longer be dumped at a penalty")
	}
}

// addBus counts the least demand of flexible loads as fixed.
func (w *writer) addBus(b int) {
	load := w.numbers(w.system.Buses[b].Load.At)
	for _, flexible := range w.system.Loads {
		for t := 0; flexible.Bus == b && t < len(load); t++ {
			load[t] += flexible.Benefit(t)[0].Power
		}
	}
	w.file.Buses.Add(w.buses[b], busJSON{Load: load})
}

func (w *writer) addLines() {
	s := w.system
	w.losses.Note(s.AngleLimit != 0 && len(s.Lines) > 0, "", "limits on voltage angles are left out")
	names, lines := restate.Names{}, make([]string, len(s.Lines))
	for l, line := range s.Lines {
		if w.losses.Note(line.Controllable, line.Name, "lines with a controllable flow are left out"); line.Controllable {
			continue
		}
		w.losses.Note(line.Shift != 0, line.Name, "phase shifts are left out")
		w.losses.Note(line.AngleSpread != nil, line.Name, "limits on angle differences are left out")
		entry := lineJSON{
			From: w.buses[line.From], To: w.buses[line.To], Susceptance: line.Susceptance,
			Limit: w.flowLimit(line.Limit), EmergencyLimit: w.flowLimit(line.EmergencyLimit),
		}
		if entry.Limit != nil || entry.EmergencyLimit != nil {
			entry.Penalty = w.numbers(func(t int) float64 { return line.Overflow.Penalty.Or(t, hardPenalty) })
			w.losses.Note(!line.Overflow.Allowed() || len(line.Overflow.Limit) > 0, line.Name,
				"line limits are no longer hard: any overflow is allowed at a penalty, by default 1e6 $/MW")
		}
		lines[l] = names.Unique(line.Name)
		w.file.Lines.Add(lines[l], entry)
	}
	names = restate.Names{}
	for _, outage := range s.Outages {
		if !s.Lines[outage.Line].Controllable {
			w.file.Contingencies.Add(names.Unique(outage.Name), contingencyJSON{Lines: []string{lines[outage.Line]}})
		}
	}
}

func (w *writer) flowLimit(limit rm.Series) numbers {
	if len(limit) == 0 || slices.Min(limit) >= unlimitedFlow {
		return nil
	}
	return w.numbers(func(t int) float64 { return min(limit.At(t), unlimitedFlow) })
}
