package main

import (
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/market"
)

type yearBenchmark struct {
	Checkout  string        `arg:"" type:"existingdir" help:"A checkout of GridMod/RTS-GMLC."`
	Days      []int         `default:"366" placeholder:"N" help:"The lengths to run, such as 10,100 to see how time and memory grow."`
	Start     string        `default:"2020-01-01" placeholder:"DATE" help:"The first day."`
	Stretches int           `default:"1" placeholder:"N" help:"Cut each run into this many stretches."`
	Save      string        `type:"path" placeholder:"DIR" help:"Only write the hourly data to this new folder."`
	Cap       time.Duration `default:"2h" help:"Longest time for one run."`
}

func (yearBenchmark) Help() string {
	return `Real time is hourly. Its wind is the first real-time sample of each hour, and its other series are the day-ahead ones.
Commitments are of 36 hours, to a gap of 1%.`
}

func (f yearBenchmark) Run(b *bench) error {
	if f.Save != "" {
		return writeHourlyYear(f.Checkout, f.Save)
	}
	data := filepath.Join(b.scratch, "year")
	if err := writeHourlyYear(f.Checkout, data); err != nil {
		return err
	}
	b.tableHeader("Days", "Time", "CPU", "Time for a day", "Memory", "Generation cost", "Shed (MWh)", "Days short of the gap")
	for _, days := range f.Days {
		out, err := b.folder()
		if err != nil {
			return err
		}
		flags := fmt.Sprintf("--start=%s --days=%d --stretches=%d --look-ahead=12 --gap=1%%", f.Start, days, f.Stretches)
		m, err := b.measure(process{words: append([]string{b.eca, "simulate", data, "--out", out}, strings.Fields(flags)...), cap: f.Cap})
		if err != nil {
			return err
		}
		summary, err := market.ReadSummary(out)
		if err != nil || len(summary.Days) != days {
			return fmt.Errorf("%d days did not end in %s", days, m.wallText())
		}
		b.tableRow(strconv.Itoa(days), m.wallText(), seconds(m.cpu), seconds(m.wall/time.Duration(days)), m.memoryText(),
			fmt.Sprintf("%.0f", summary.Totals.Costs.Generation()), fmt.Sprintf("%.0f", summary.Totals.Shed), strconv.Itoa(summary.ShortOfGap))
	}
	return nil
}

// writeHourlyYear needs none of the real-time files but that of wind.
func writeHourlyYear(checkout, dir string) error {
	const wind, samplesPerHour = "REAL_TIME_wind.csv", 12
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(checkout, "RTS_Data", "SourceData"))); err != nil {
		return err
	}
	series := filepath.Join(checkout, "RTS_Data", "timeseries_data_files")
	err := rewriteRows(filepath.Join(series, "WIND", wind), filepath.Join(dir, wind), func(row []string) bool {
		const periodColumn = 3
		period, err := strconv.Atoi(row[periodColumn])
		row[periodColumn] = strconv.Itoa(period/samplesPerHour + 1)
		return err == nil && period%samplesPerHour == 1
	})
	if err != nil {
		return err
	}
	objects, pointers := filepath.Join(dir, "simulation_objects.csv"), filepath.Join(dir, "timeseries_pointers.csv")
	err = rewriteRows(objects, objects, func(row []string) bool {
		if row[0] == "Period_Resolution" {
			row[len(row)-1] = "3600"
		}
		return true
	})
	if err != nil {
		return err
	}
	back, err := filepath.Rel(dir, filepath.Join(checkout, "RTS_Data", "SourceData"))
	if err != nil {
		return err
	}
	return rewriteRows(pointers, pointers, func(row []string) bool {
		if file := &row[len(row)-1]; strings.HasSuffix(*file, wind) {
			*file = wind
		} else {
			*file = filepath.ToSlash(filepath.Join(back, strings.Replace(*file, "REAL_TIME", "DAY_AHEAD", 1)))
		}
		return true
	})
}

// rewriteRows keeps the header, and the rows for which edit reports true.
func rewriteRows(from, to string, edit func(row []string) bool) error {
	rows, err := readRows(from)
	if err != nil {
		return err
	}
	kept := slices.Clone(rows[:1])
	for _, row := range rows[1:] {
		if edit(row) {
			kept = append(kept, row)
		}
	}
	return textfile.WriteFile(to, func(w io.Writer) error { return csv.NewWriter(w).WriteAll(kept) })
}
