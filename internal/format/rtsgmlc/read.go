// Package rtsgmlc reads a folder of CSV tables in the form of the RTS-GMLC test system, with the meaning that Egret 0.6.2
// and Prescient give it.
package rtsgmlc

import (
	"os"
	"path/filepath"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/timeline"
	rm "github.com/eca-solver/eca/referencemodel"
)

const baseMVA = 100

// Actuals say where the values of real time come from.
type Actuals int8

// The sources of actual values.
const (
	NoActuals Actuals = iota
	// RealTime reads the series of that name.
	RealTime
	// Forecasts takes the day-ahead series, with the reserve products of real time.
	Forecasts
)

// A Request says which part of the series to read.
type Request struct {
	// Start is a date, or zero for the first of the series.
	Start time.Time
	// Hours must be there in every series; 0 means as many as in the longest. So many more are read where all have them.
	Hours, Beyond int
	Actuals       Actuals
}

// Locate returns the folder with the tables, which is path or lies within it as in the published data. It is "" if there is none.
func Locate(path string) string {
	for _, within := range []string{"", "SourceData", "RTS_Data/SourceData"} {
		folder, tables := resolve(path, within), 0
		for _, name := range []string{"bus.csv", "gen.csv", "timeseries_pointers.csv", "simulation_objects.csv"} {
			if info, err := os.Stat(resolve(folder, name)); err == nil && info.Mode().IsRegular() {
				tables++
			}
		}
		if tables >= 3 {
			return folder
		}
	}
	return ""
}

// Files returns the tables of a folder, and the series that its pointers lead to.
func Files(folder string) (files []string) {
	r := &reader{folder: folder}
	for _, name := range []string{"bus", "branch", "dc_branch", "gen", "storage", "reserves", "simulation_objects", "timeseries_pointers", "initial_status"} {
		files = append(files, r.path(name+".csv"))
	}
	r.open(r.path("timeseries_pointers.csv"), true, "Data File").eachRow(func(row row) { files = append(files, r.path(row.cell("Data File").Text)) })
	return files
}

type reader struct {
	textfile.Report
	Request
	folder  string
	sources []rm.Source

	buses      []bus
	busByID    map[string]int
	lines      []rm.Line
	generators []generator
	// skipped has the generators that are left out.
	skipped  map[string]bool
	reserves []reserve
	markets  [2]marketData
}

// Read reads the folder that [Locate] gave.
func Read(folder string, request Request) (*timeline.Case, error) {
	r := &reader{Request: request, folder: folder}
	for _, step := range []func(){r.readBuses, r.readLines, r.readGenerators, r.readInitialStatus, r.readMarkets, r.readReserves, r.readPointers, r.readSeries} {
		if step(); r.Failed() {
			return nil, r.Err()
		}
	}
	c := &timeline.Case{Start: r.Start, Case: &rm.Case{Scenarios: rm.Certain(r.system(&r.markets[dayAhead])), PowerUnit: "MW", BaseMVA: baseMVA}}
	if request.Actuals != NoActuals {
		c.Actual = r.system(&r.markets[realTime])
	}
	if r.Failed() {
		return nil, r.Err()
	}
	c.Sources = r.sources
	for _, warning := range r.Warnings() {
		c.Warnings = append(c.Warnings, warning.Error())
	}
	return c, nil
}

func (r *reader) path(name string) string { return resolve(r.folder, filepath.ToSlash(name)) }
