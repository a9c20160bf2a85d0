package eightzone

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/ames/v5"
)

const (
	baseMVA   = 100
	lineLimit = 1200 // MW; invented, and low enough to bind now and then
)

// WriteDay writes one day-ahead problem as AMES V5 would.
func WriteDay(w io.Writer) error {
	var buses []string
	for z, zone := range Zones() {
		buses = append(buses, fmt.Sprintf("Bus%d %s", z+1, zone.Name))
	}
	return day().Write(w, `SYNTHETIC: a day in the likeness of the 8-Zone ISO-NE Test System, not the published system.
Reactances, no-load costs, dispatch costs and ramp rates follow Tables 1.1-1.4 of D. Krishnamurthy's thesis (2017).
Unit sizes and places, minimum outputs and times, start-up costs, line limits and load are invented.
Power is per unit on 100 MVA. `+strings.Join(buses, ", ")+`.
Made by: go generate ./testcases`)
}

func day() *v5.Data {
	load := Load()
	data := &v5.Data{
		Periods: len(load), PeriodHours: 1, ShortagePenalty: 1e6, SurplusPenalty: 1e6, DownReserve: 0.02, UpReserve: 0.08,
	}
	for z, zone := range Zones() {
		bus := v5.Bus{Name: fmt.Sprintf("Bus%d", z+1)}
		for _, total := range load {
			bus.Load = append(bus.Load, perUnit(zone.LoadShare*total))
		}
		data.Buses = append(data.Buses, bus)
	}
	for _, line := range Lines() {
		data.Lines = append(data.Lines, v5.Line{From: line.From, To: line.To, Limit: perUnit(lineLimit), Reactance: line.Reactance})
	}
	units := Units()
	for g, output := range meritOrder(units, load[len(load)-1]) {
		data.Units = append(data.Units, units[g].inV5(output))
	}
	return data
}

// meritOrder returns outputs that about meet a load, from the cheapest units.
func meritOrder(units []Unit, load float64) []float64 {
	const loading = 0.9 // leaves room for reserves
	order, outputs := make([]int, len(units)), make([]float64, len(units))
	for g := range order {
		order[g] = g
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(units[a].A, units[b].A) })
	for _, g := range order {
		if load > 0 {
			outputs[g] = max(units[g].Min, min(load, loading*units[g].Max))
			load -= outputs[g]
		}
	}
	return outputs
}

// inV5 starts the unit at an output, in a state that has lasted a day.
func (u Unit) inV5(output float64) v5.Unit {
	state := 24
	if output == 0 {
		state = -state
	}
	ramp, switching := perUnit(u.Ramp), perUnit(max(u.Ramp, u.Min))
	return v5.Unit{
		Name: u.Name, Bus: u.Zone, InitialOutput: perUnit(output), InitialState: state,
		Min: perUnit(u.Min), Max: perUnit(u.Max), MinUp: u.MinUp, MinDown: u.MinDown,
		RampUp: ramp, RampDown: ramp, StartupRamp: switching, ShutdownRamp: switching,
		ColdStartTime: 2 * u.MinDown, ColdStartCost: 1.5 * u.StartupCost, HotStartCost: u.StartupCost, ShutdownCost: u.ShutdownCost,
		A: u.NoLoad, B: rounded(u.A*baseMVA, 2), C: rounded(u.B*baseMVA*baseMVA, 2), Segments: 3,
	}
}

func perUnit(megawatts float64) float64 { return rounded(megawatts/baseMVA, 4) }
