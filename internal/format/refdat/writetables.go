package refdat

import (
	"math"
	"slices"
	"strings"
)

func (w *writer) writeGrid() {
	w.printf("\n")
	w.set("Buses", w.keys(byBus))
	if w.Prescient {
		w.set("TransmissionLines", w.keys(byLine))
	} else {
		w.printf("param NumTransmissionLines := %d ;\n", len(w.Lines))
	}
	if len(w.Lines) == 0 {
		return
	}
	w.printf("param: BusFrom BusTo :=\n")
	for i, line := range w.Lines {
		w.printf("%s %s %s\n", w.key(byLine, i), w.key(byBus, line.From), w.key(byBus, line.To))
	}
	w.printf(";\n")
	w.writeNumbers(byLine)
}

// writeMembers writes an index's set, its sets by bus, and its table of numbers.
func (w *writer) writeMembers(over index, bus func(i int) int) {
	w.printf("\n")
	keys := w.keys(over)
	w.set(over.String(), keys)
	atBus := make([][]string, len(w.Buses))
	for i, key := range keys {
		if b := bus(i); b != noBus {
			atBus[b] = append(atBus[b], key)
		}
	}
	for b, members := range atBus {
		w.set(over.String()+"AtBus["+w.key(byBus, b)+"]", members)
	}
	w.writeNumbers(over)
}

// writeNumbers writes one table of the columns in which any member differs from the default.
func (w *writer) writeNumbers(over index) {
	var columns []name
	for _, n := range names() {
		for i := 0; n.over == over && n.number != nil && n.in&w.scope() != 0 && i < w.count(over); i++ {
			if x := *n.number(w.Data, i); x != n.fallback && !math.IsNaN(x) {
				columns = append(columns, n)
				break
			}
		}
	}
	if len(columns) == 0 {
		return
	}
	w.printf("param: %s :=\n", strings.Join(texts(columns, func(n name) string { return n.name }), " "))
	for i := range w.count(over) {
		w.printf("%s %s\n", w.key(over, i), strings.Join(texts(columns, func(n name) string {
			switch x := *n.number(w.Data, i); {
			case math.IsNaN(x):
				return "."
			case n.name == "UnitOnT0State" && w.Units[i].realState:
				return formatReal(x)
			default:
				return formatNumber(x)
			}
		}), " "))
	}
	w.printf(";\n")
}

func (w *writer) writeCosts() {
	hasPoints := slices.ContainsFunc(w.Units, func(u Unit) bool { return len(u.CostPoints) > 0 })
	for g, u := range w.Units {
		at := "[" + w.key(byUnit, g) + "]"
		if hasPoints { // Pyomo 4 needs a family of sets for every index or for none
			w.set("CostPiecewisePoints"+at, texts(u.CostPoints, func(p point) string { return formatNumber(p.Power) }))
			w.set("CostPiecewiseValues"+at, unrepeated(u.CostPoints, func(p point) float64 { return p.Value }))
		}
		if len(u.Blocks) > 0 {
			w.set(blockPoints+at, texts(u.Blocks, func(p point) string { return formatNumber(p.Power) }))
			w.set(blockValues+at, unrepeated(u.Blocks, func(p point) float64 { return p.Value }))
		}
		if len(u.Startups) > 0 {
			w.set("StartupLags"+at, texts(u.Startups, func(s Startup) string { return formatNumber(s.Hours) }))
			w.set("StartupCosts"+at, unrepeated(u.Startups, func(s Startup) float64 { return s.Cost }))
		}
		if u.MustRun {
			w.printf("param MustRun := %s 1 ;\n", w.key(byUnit, g))
		}
	}
}

// unrepeated writes the members of a set, which cannot repeat one: a repeat is raised by a part in 1e12.
func unrepeated[T any](items []T, value func(T) float64) []string {
	seen := map[float64]bool{}
	return texts(items, func(item T) string {
		x := value(item)
		for seen[x] {
			x += 1e-12 * max(1, math.Abs(x))
		}
		seen[x] = true
		return formatNumber(x)
	})
}

func (w *writer) writeZones() {
	if len(w.Zones) == 0 {
		return
	}
	w.printf("\n")
	w.set("ReserveZones", w.keys(byZone))
	for z, zone := range w.Zones {
		for _, g := range zone.Units {
			w.printf("param ReserveZoneLocation := %s %s ;\n", w.key(byUnit, g), w.key(byZone, z))
		}
	}
}

func (w *writer) writeSeries(n name) {
	open := false
	for i := range w.count(n.over) {
		key := ""
		if n.over != scalar {
			key = w.key(n.over, i) + " "
		}
		for t, x := range *n.series(w.Data, i) {
			if !open {
				w.printf("\nparam %s :=\n", n.name)
				open = true
			}
			w.printf("%s%d %s\n", key, t+1, formatNumber(x))
		}
	}
	if open {
		w.printf(";\n")
	}
}
