package eightzone

import (
	"fmt"
	"io"
	"math"
	"strings"
)

const (
	scenarios    = 30
	scenarioDays = 4
	// studyScale is the factor that the study files apply to the loads of the tables.
	studyScale = 0.8
)

// A Table is a file of the system in the layout of the authors' data, which has no minimum outputs and no line limits.
type Table struct {
	Path  string // within the folder of data, with slashes
	Write func(io.Writer) error
}

// Tables returns the generators, the lines and each zone's load scenarios.
func Tables() []Table {
	tables := []Table{{"generator_data.csv", writeGenerators}, {"gridDetails.csv", writeLines}}
	for z := range Zones() {
		tables = append(tables, Table{"load/" + fileName(z) + ".csv", func(w io.Writer) error { return writeLoads(w, z) }})
	}
	return tables
}

func fileName(zone int) string { return strings.ReplaceAll(Zones()[zone].Name, "/", "") }

func writeGenerators(w io.Writer) error {
	var text strings.Builder
	text.WriteString("Name,Zone,Capacity (MW),Fuel,MinUp (h),MinDown (h),Ramp Rate (MW/h),StartUp ($),NoLoad ($/h)," +
		"Dispatch Cost Coefficient a ($/MWh),Dispatch Cost Coefficient b ($/MW^2h)\n")
	for _, u := range Units() {
		fmt.Fprintf(&text, "%s,%s,%g,%s,%d,%d,%g,%g,%g,%g,%g\n",
			u.Name, fileName(u.Zone), u.Max, u.Fuel, u.MinUp, u.MinDown, u.Ramp, u.StartupCost, u.NoLoad, u.A, u.B)
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func writeLines(w io.Writer) error {
	var text strings.Builder
	text.WriteString("Line,From,To,Miles (unused),Resistance (unused),Ohms (unused),Reactance (per unit)\n")
	for l, line := range Lines() {
		fmt.Fprintf(&text, "%d,%s,%s,0,0,0,%g\n", l+1, fileName(line.From), fileName(line.To), line.Reactance)
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func writeLoads(w io.Writer, zone int) error {
	var text strings.Builder
	fmt.Fprintf(&text, "Hours,Scenarios,%s\n", fileName(zone))
	day := Load()
	for hour := range scenarioDays * len(day) {
		for s := range scenarios {
			load := day[hour%len(day)] * weather(s, float64(hour)/float64(len(day))) * Zones()[zone].LoadShare
			fmt.Fprintf(&text, "%d,%d,%.0f\n", hour+1, s+1, load/studyScale)
		}
	}
	_, err := io.WriteString(w, text.String())
	return err
}

// weather is a scenario's load as a part of the usual one: a level of its own, and a drift from midnight to midnight.
func weather(scenario int, days float64) float64 {
	const mean, levels, drifts = 0.92, 0.14, 0.12
	drift := func(midnight int) float64 {
		n := scenario*(scenarioDays+1) + midnight + 1
		return drifts * (scatter(n*n, math.Sqrt2) - 0.5)
	}
	day, part := math.Modf(days)
	return mean + levels*(scatter(scenario+1, math.Phi)-0.5) + (1-part)*drift(int(day)) + part*drift(int(day)+1)
}
