package isone

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// A Window chooses the days on which load scenarios start. What it leaves empty is not restricted.
type Window struct {
	Years     []int
	Month     int
	StartDays []int // of the month
}

func (w Window) holds(day time.Time) bool {
	within := func(list []int, n int) bool { return len(list) == 0 || slices.Contains(list, n) }
	return within(w.Years, day.Year()) && within(w.StartDays, day.Day()) && (w.Month == 0 || w.Month == int(day.Month()))
}

// A series has the hourly system load of each date. An hour that the file lacks is below 0.
type series map[time.Time]*[testcase.Hours]float64

func date(year, month, day int) time.Time {
	return time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
}

// ReplaceLoads gives a V4 case the scenarios of a file of hourly system load, equally likely and in calendar order, each
// long enough for the given last day. It returns the date on which each starts. As the file has no zones, the case
// becomes one bus.
func ReplaceLoads(c *testcase.Case, path string, window Window, lastDay int) (starts []string, err error) {
	r := reader{system: *c}
	file := r.open(path)
	if file == nil {
		return nil, r.report.Err()
	}
	load := r.readSeries(file, window.Month)
	if r.report.Failed() {
		return nil, r.report.Err()
	}
	var scenarios [][]float64
	// A day that the window names must be there, or the later scenarios would get other numbers.
	named := len(window.StartDays) > 0
	for _, start := range load.candidates(window) {
		hourly, lacks := load.from(start, lastDay-1)
		if lacks == "" {
			scenarios, starts = append(scenarios, hourly), append(starts, start.Format(time.DateOnly))
		} else if named || load.hasHole(start, lastDay-1) {
			return nil, textfile.Errorf(textfile.Pos{File: path}, "there is no load for %s, which the scenario that starts on %s needs", lacks, start.Format(time.DateOnly))
		}
	}
	for _, year := range window.Years {
		if !slices.ContainsFunc(starts, func(s string) bool { return s[:4] == date(year, 1, 1).Format("2006") }) {
			return nil, textfile.Errorf(textfile.Pos{File: path}, "no scenario starts in %d, which the study's system_load asks for", year)
		}
	}
	if len(scenarios) == 0 || len(scenarios) > textfile.MaxScenarios {
		return nil, textfile.Errorf(textfile.Pos{File: path}, "the file gives %d scenarios of %s, but a study needs from 1 to %d; choose them with system_load in the study file",
			len(scenarios), textfile.Count(lastDay-1, "whole day"), textfile.MaxScenarios)
	}
	if slices.ContainsFunc(c.Lines, func(l testcase.Line) bool { return l.Limit < uncongested }) {
		r.report.Warnf(textfile.Pos{File: path}, "a system load has no zones, so the case runs as one bus, without its line limits")
	}
	*c = r.system
	c.Loads = loadCase([][][]float64{scenarios})
	c.Buses, c.Lines, c.LSEs, c.Generators = []string{"System"}, nil, testcase.ZonalLSEs(1), slices.Clone(c.Generators)
	for g := range c.Generators {
		c.Generators[g].Bus = 0
	}
	for _, warning := range r.report.Warnings() {
		c.Warnings = append(c.Warnings, warning.Error())
	}
	return starts, nil
}

// readSeries takes a table without a column of months to be of the given one.
func (r *reader) readSeries(file *textfile.File, month int) series {
	table, err := file.CSV("year", "day", "hour")
	if err != nil {
		r.report.Add(err)
		return nil
	}
	r.report.AddWarnings(table.Warnings...)
	years, months, days, hours := table.Column("year"), table.Column("month"), table.Column("day"), table.Column("hour")
	loads := table.Column("demand", "system_mw", "load")
	if loads < 0 {
		r.report.Errorf(table.Header[0].Pos, "no column is headed demand, system_mw or load; expected the system's load in MW")
		return nil
	}
	load := series{}
	for _, cells := range table.Rows {
		if months >= 0 {
			month = r.whole(table, cells[months], 1, 12)
		}
		year := r.whole(table, cells[years], 1000, 9999)
		first := date(year, cmp.Or(month, 1), 1)
		day := first.AddDate(0, 0, r.whole(table, cells[days], 1, first.AddDate(0, 1, -1).Day())-1)
		hour, power := r.whole(table, cells[hours], 1, testcase.Hours)-1, r.amount(table, cells[loads])
		if load[day] == nil {
			load[day] = (*[testcase.Hours]float64)(slices.Repeat([]float64{-1}, testcase.Hours))
		}
		if load[day][hour] >= 0 && !r.report.Failed() {
			r.report.Errorf(cells[0].Pos, "hour %d of %s is there twice", hour+1, day.Format(time.DateOnly))
		}
		if load[day][hour] = power; r.report.Full() {
			break
		}
	}
	return load
}

// candidates returns the days of the window in those months of which the file has any.
func (s series) candidates(w Window) []time.Time {
	days := map[time.Time]bool{}
	for day := range s {
		days[day] = true
		for _, start := range w.StartDays {
			if named := date(day.Year(), int(day.Month()), start); named.Month() == day.Month() {
				days[named] = true
			}
		}
	}
	return slices.DeleteFunc(slices.SortedFunc(maps.Keys(days), time.Time.Compare), func(day time.Time) bool { return !w.holds(day) })
}

// from returns the hours of so many days, or names the first that is missing.
func (s series) from(start time.Time, days int) (hourly []float64, lacks string) {
	for d := range days {
		day := start.AddDate(0, 0, d)
		if s[day] == nil {
			return nil, day.Format(time.DateOnly)
		}
		if hour := slices.Index(s[day][:], -1); hour >= 0 {
			return nil, "hour " + textfile.FormatNumber(float64(hour+1)) + " of " + day.Format(time.DateOnly)
		}
		hourly = append(hourly, s[day][:]...)
	}
	return hourly, ""
}

// hasHole tells a day with missing hours from the end of the data.
func (s series) hasHole(start time.Time, days int) bool {
	for d := range days {
		if day := s[start.AddDate(0, 0, d)]; day != nil && slices.Contains(day[:], -1) {
			return true
		}
	}
	return false
}
