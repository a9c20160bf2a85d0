package v5

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/format/commitment"
	"github.com/eca-solver/eca/referencemodel"
)

// resultWriter writes psst's layouts. AMES reads the day-ahead one by position, so every space in it matters.
type resultWriter struct {
	*bufio.Writer
	system   *referencemodel.System
	dispatch *referencemodel.Dispatch
}

// WriteDayAhead writes what psst scuc writes to --output.
func WriteDayAhead(w io.Writer, system *referencemodel.System, result *referencemodel.Result) error {
	return writeResult(w, system, result, func(out resultWriter) {
		out.schedule()
		out.prices("DAMLMP")
		out.flexibleLoads()
	})
}

// WriteRealTime writes what psst sced writes to --output.
func WriteRealTime(w io.Writer, system *referencemodel.System, result *referencemodel.Result) error {
	return writeResult(w, system, result, func(out resultWriter) {
		out.prices("LMP")
		out.generation()
		out.flexibleLoads()
		out.angles()
	})
}

// writeResult calls a schedule that was stopped early optimal: AMES knows no other word for one that it can use.
func writeResult(w io.Writer, system *referencemodel.System, result *referencemodel.Result, body func(resultWriter)) error {
	const statusBlock = "SOLUTION_STATUS\n%s \t\nEND_SOLUTION_STATUS\n"
	out := bufio.NewWriter(w)
	if result.Status == referencemodel.Infeasible {
		fmt.Fprintf(out, statusBlock, "infeasible")
	} else {
		fmt.Fprintf(out, statusBlock, "optimal")
		body(resultWriter{out, system, &result.Scenarios[0]})
	}
	return out.Flush()
}

func (w resultWriter) schedule() {
	for _, g := range commitment.TextOrder(w.system.Units, func(u referencemodel.Unit) string { return u.Name }) {
		fmt.Fprintf(w, "%-8s\n", w.system.Units[g].Name)
		unit := w.dispatch.Units[g]
		for t, power := range unit.Power {
			fmt.Fprintf(w, " %d %s\n", commitment.Digit(unit.On[t]), fixed(power, 4))
		}
	}
}

// prices are per period, not per hour: AMES scales them itself.
func (w resultWriter) prices(title string) {
	fmt.Fprintln(w, title)
	for t := range w.system.Periods {
		for b, bus := range w.dispatch.Buses {
			fmt.Fprintf(w, "%d : %d : %s\n", b+1, t+1, rounded(bus.LegacyPrice()[t], 2))
		}
	}
	fmt.Fprintln(w, "END_LMP")
}

func (w resultWriter) generation() {
	fmt.Fprintln(w, "GenCoResults")
	for g, unit := range w.dispatch.Units {
		fmt.Fprintf(w, "%-8s\n", w.system.Units[g].Name)
		for t, power := range unit.Power {
			fmt.Fprintf(w, "Interval: %d\n\tPowerGenerated: %s\n", t+1, rounded(power, 4))
		}
	}
	fmt.Fprintln(w, "END_GenCoResults")
}

func (w resultWriter) flexibleLoads() {
	if len(w.system.Loads) == 0 {
		return
	}
	fmt.Fprintln(w, "PSLResults")
	for _, j := range commitment.TextOrder(w.system.Loads, func(l referencemodel.FlexibleLoad) string { return l.Name }) {
		fmt.Fprintf(w, "%-8s\n", w.system.Loads[j].Name)
		for t, demand := range w.dispatch.Loads[j] {
			fmt.Fprintf(w, " %d %s \n", t+1, fixed(demand, 4))
		}
	}
	fmt.Fprintln(w, "END_PSLResults")
}

func (w resultWriter) angles() {
	fmt.Fprintln(w, "VOLTAGE_ANGLES")
	for _, b := range commitment.TextOrder(w.system.Buses, func(bus referencemodel.Bus) string { return bus.Name }) {
		for t, angle := range w.dispatch.Buses[b].Angle {
			fmt.Fprintf(w, "%s %d : %s\n", w.system.Buses[b].Name, t+1, rounded(angle, 3))
		}
	}
	fmt.Fprintln(w, "END_VOLTAGE_ANGLES")
}

// PrintedPower returns an output as AMES reads it from either result.
func PrintedPower(x float64) float64 {
	x, _ = strconv.ParseFloat(fixed(x, 4), 64)
	return x
}

// trustedDigits is how many significant digits of a result are free of the solver's noise. Dropping the rest first
// makes a value that lies exactly half-way round as it does in psst.
const trustedDigits = 12

// fixed prints x with so many decimals, and never as a negative zero.
func fixed(x float64, decimals int) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', trustedDigits-1, 64), 64)
	text := strconv.FormatFloat(x, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

// rounded prints x as Python prints round(x, decimals): 1210.0, 170.22.
func rounded(x float64, decimals int) string {
	text := strings.TrimRight(fixed(x, decimals), "0")
	if strings.HasSuffix(text, ".") {
		return text + "0"
	}
	return text
}
