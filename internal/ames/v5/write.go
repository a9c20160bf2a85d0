package v5

import (
	"bufio"
	"fmt"
	"io"
	"strings"
)

type dataWriter struct {
	*bufio.Writer
	*Data
}

// Write writes the data in AMES's layout, which psst reads too. Each line of the comment goes at the top.
func (d *Data) Write(w io.Writer, comment string) error {
	out := dataWriter{bufio.NewWriter(w), d}
	for line := range strings.Lines(comment) {
		fmt.Fprintln(out.Writer, strings.TrimSpace("# "+line))
	}
	out.grid()
	out.units()
	out.zones()
	out.loads()
	return out.Flush()
}

func (w dataWriter) printf(format string, args ...any) { fmt.Fprintf(w.Writer, format, args...) }

// table writes a header, the rows, and the semicolon on a line of its own.
func (w dataWriter) table(kind tableKind, rows func()) {
	w.printf("\nparam: %s :=\n", strings.Join(layouts()[kind].columns, " "))
	rows()
	w.printf(";\n")
}

func (w dataWriter) row(values ...any) { fmt.Fprintln(w.Writer, values...) }

func (w dataWriter) grid() {
	w.printf("\nset Buses :=")
	for _, bus := range w.Buses {
		w.printf(" %s", bus.Name)
	}
	w.printf(" ;\n\nparam NumTransmissionLines := %d ;\n", len(w.Lines))
	w.table(lineTable, func() {
		for i, l := range w.Lines {
			w.row(i+1, w.Buses[l.From].Name, w.Buses[l.To].Name, l.Limit, l.Reactance)
		}
	})
	w.printf("\nparam BalPenPos := %v ;\nparam BalPenNeg := %v ;\n", w.ShortagePenalty, w.SurplusPenalty)
	w.printf("param TimePeriodLength := %v ;\nparam NumTimePeriods := %d ;\n", w.PeriodHours, w.Periods)
	w.printf("param DownReservePercent := %v ;\nparam UpReservePercent := %v ;\n", w.DownReserve, w.UpReserve)
}

func (w dataWriter) units() {
	var all []string
	atBus := make([][]string, len(w.Buses))
	for _, u := range w.Units {
		all, atBus[u.Bus] = append(all, u.Name), append(atBus[u.Bus], u.Name)
	}
	w.printf("\nset ThermalGenerators := %s ;\n\n", strings.Join(all, " "))
	for b, names := range atBus {
		w.printf("set ThermalGeneratorsAtBus[%s] := %s ;\n", w.Buses[b].Name, strings.Join(names, " "))
	}
	w.table(unitTable, func() {
		for _, u := range w.Units {
			w.row(u.Name, u.InitialOutput, u.InitialState, u.HoldOn, u.HoldOff, u.Min, u.Max, u.MinUp, u.MinDown,
				u.RampUp, u.RampDown, u.StartupRamp, u.ShutdownRamp, u.ColdStartTime, u.ColdStartCost, u.HotStartCost, u.ShutdownCost)
		}
	})
	w.table(costTable, func() {
		for _, u := range w.Units {
			w.row(u.Name, u.A, u.B, u.C, u.Segments)
		}
	})
}

func (w dataWriter) zones() {
	if len(w.Zones) == 0 {
		return
	}
	w.printf("\nparam HasZonalReserves := true ;\nset Zones :=")
	for _, zone := range w.Zones {
		w.printf(" %s", zone.Name)
	}
	w.printf(" ;\n")
	w.table(zoneTable, func() {
		for _, zone := range w.Zones {
			var buses strings.Builder
			for _, b := range zone.Buses {
				buses.WriteString(w.Buses[b].Name + ",")
			}
			w.row(zone.Name, buses.String(), zone.DownReserve, zone.UpReserve)
		}
	})
}

func (w dataWriter) loads() {
	w.table(loadTable, func() {
		for _, bus := range w.Buses {
			for t, load := range bus.Load {
				w.row(bus.Name, t+1, load)
			}
		}
	})
	if len(w.Loads) == 0 {
		return
	}
	w.printf("\nparam PriceSenLoadFlag := 1 ;\n")
	w.table(bidTable, func() {
		for j, load := range w.Loads {
			for t, bid := range load.Bids {
				w.row(load.Name, j+1, w.Buses[load.Bus].Name, t+1, bid.D, bid.E, bid.F, bid.Max, bid.Segments)
			}
		}
	})
}
