package rtsgmlc

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/timeline"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A seriesFile is what was read of one file, from the start of the request.
type seriesFile struct {
	minutes int
	// columns go by heading. A file with a row for each day has one series, under "".
	columns map[string]rm.Series
	header  textfile.Pos
	// periods is how many were read, and end the place of the last row.
	periods int
	end     textfile.Pos
}

// readSeries reads each file once, and cuts all series to one length.
func (r *reader) readSeries() {
	type fileKey struct {
		path    string
		minutes int
	}
	files := map[fileKey]*seriesFile{}
	var order []*seriesFile
	markets := r.markets[:1]
	if r.Actuals == RealTime {
		markets = r.markets[:]
	}
	for i := range markets {
		m := &markets[i]
		for _, p := range m.pointers {
			k := fileKey{r.path(p.file.Text), m.minutes}
			if _, read := files[k]; !read {
				files[k] = r.readFile(k.path, p.file, m.minutes, i)
				order = append(order, files[k])
			}
			if r.Failed() {
				return
			}
			m.values[p.target] = r.column(files[k], p)
		}
	}
	end := r.commonEnd(order)
	for i := range markets {
		m := &markets[i]
		m.periods = (end + m.minutes - 1) / m.minutes
		for _, p := range m.pointers {
			m.values[p.target] = m.values[p.target][:min(m.periods, len(m.values[p.target]))]
		}
	}
	if r.Actuals == Forecasts {
		r.borrowForecasts()
	}
}

// borrowForecasts gives real time the day-ahead series, but none for a product that it does not buy.
func (r *reader) borrowForecasts() {
	ahead, now := &r.markets[dayAhead], &r.markets[realTime]
	now.minutes, now.periods = ahead.minutes, ahead.periods
	for _, p := range ahead.pointers {
		if _, constant := now.values[p.target]; p.parameter != requirement || constant || now.pointsTo(p.target) {
			now.values[p.target] = ahead.values[p.target]
		}
	}
}

func (r *reader) column(f *seriesFile, p pointer) rm.Series {
	series, found := f.columns[key(p.column.Text)]
	if only, single := f.columns[""]; single {
		return only
	}
	if !found {
		r.Errorf(f.header, "there is no column %s, to which %s points", textfile.Quote(p.column.Text), p.column.Pos)
	}
	return series
}

// commonEnd returns the minutes that all files hold, which must be those that were asked for.
func (r *reader) commonEnd(files []*seriesFile) int {
	length := func(f *seriesFile) int { return f.periods * f.minutes }
	needed, common := 60*r.Hours, length(files[0])
	for _, f := range files {
		if common = min(common, length(f)); r.Hours == 0 {
			needed = max(needed, length(f)/timeline.MinutesPerDay*timeline.MinutesPerDay, f.minutes)
		}
	}
	for _, f := range files {
		if length(f) < needed {
			r.Errorf(f.end, "the series ends here, but is needed from %s up to %s; add rows, or ask for other days with --start and --days", r.time(0), r.time(needed))
		}
	}
	return common
}

func (r *reader) time(minute int) string {
	return r.Start.Add(time.Duration(minute) * time.Minute).Format("2006-01-02 15:04")
}

func (r *reader) readFile(path string, pointer textfile.Field, minutes, market int) *seriesFile {
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		advice := [...]string{"", "; without the files of real time, simulate with --perfect-forecast"}[market]
		r.Errorf(pointer.Pos, "there is no file %s%s", path, advice)
		return nil
	}
	t := r.open(path, false, "Year", "Month", "Day")
	if t == nil {
		return nil
	}
	s := scanner{table: t, perDay: timeline.MinutesPerDay / minutes, period: t.Column("Period"), date: [...]int{t.Column("Year"), t.Column("Month"), t.Column("Day")}}
	s.seriesFile = seriesFile{minutes: minutes, columns: map[string]rm.Series{}, header: t.Header[0].Pos, end: t.Header[0].Pos}
	for i := range t.Header {
		if i != s.period && !slices.Contains(s.date[:], i) {
			s.values = append(s.values, i)
		}
	}
	if s.period < 0 && len(s.values) != s.perDay {
		r.Errorf(s.header, "expected a column Period, or one for each of a day's %d periods of %d minutes, as simulation_objects.csv has them; found %d",
			s.perDay, minutes, len(s.values))
		return nil
	}
	s.scan()
	return &s.seriesFile
}

// A scanner reads the rows of a series file, which must follow each other without a gap.
type scanner struct {
	*table
	seriesFile
	perDay int
	// These are indices of columns. period is -1 in a file with a row for each day.
	date   [3]int
	period int
	values []int
}

func (s *scanner) scan() {
	wanted := (60*(s.Hours+s.Beyond) + s.minutes - 1) / s.minutes
	series := make([]rm.Series, len(s.values))
	for _, cells := range s.Rows {
		index, ok := s.index(cells)
		if s.end = cells[0].Pos; !ok || s.Hours > 0 && s.periods >= wanted {
			break
		}
		if index < 0 && s.periods == 0 {
			continue
		}
		if index != s.periods {
			s.Errorf(cells[0].Pos, "expected %s, found %s; %s", s.describe(s.periods), s.describe(index), s.cause(index))
			break
		}
		for i, column := range s.values {
			if s.period < 0 {
				i = 0
			}
			series[i] = append(series[i], s.value(cells[column]))
		}
		if s.Full() {
			break
		}
		if s.periods++; s.period < 0 {
			s.periods += s.perDay - 1
		}
	}
	for i, column := range s.values {
		if s.period < 0 {
			s.columns[""] = series[0]
			break
		}
		name := key(s.Header[column].Text)
		if name == "" { // such as the index that pandas writes
			continue
		}
		if _, twice := s.columns[name]; twice {
			s.Errorf(s.Header[column].Pos, "the column %s is there twice; remove one", textfile.Quote(name))
		}
		s.columns[strings.Clone(name)] = slices.Clone(series[i]) // Neither keeps more of the file alive.
	}
}

// index returns a row's first period, counted from the start of the request. The first row of all settles a start that is open.
func (s *scanner) index(cells []textfile.Field) (int, bool) {
	whole := func(column int) int {
		n, err := cells[column].Int()
		s.Add(err)
		return n
	}
	year, month, day, period := whole(s.date[0]), whole(s.date[1]), whole(s.date[2]), 1
	if s.period >= 0 {
		period = whole(s.period)
	}
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	switch {
	case s.Failed():
	case year < 1 || year > 9999 || int(date.Month()) != month || date.Day() != day:
		s.Errorf(cells[s.date[2]].Pos, "the year %d has no day %d in month %d; correct the date, or remove its rows", year, day, month)
	case period < 1 || period > s.perDay:
		s.Errorf(cells[s.period].Pos, "a day has %d periods of %d minutes, as simulation_objects.csv has them, but this is period %d; %s",
			s.perDay, s.minutes, period, standardTime)
	case s.Start.IsZero():
		s.Start = date
	}
	const secondsPerDay = 60 * timeline.MinutesPerDay
	return int((date.Unix()-s.Start.Unix())/secondsPerDay)*s.perDay + period - 1, !s.Failed()
}

const standardTime = "if clocks changed for daylight saving, use standard time throughout"

func (s *scanner) describe(index int) string {
	at := s.Start.AddDate(0, 0, index/s.perDay).Add(time.Duration(index%s.perDay*s.minutes) * time.Minute)
	if s.period < 0 {
		return at.Format(time.DateOnly)
	}
	return fmt.Sprintf("period %d of %s", (60*at.Hour()+at.Minute())/s.minutes+1, at.Format(time.DateOnly))
}

// cause tells why a row is not the one expected, and what to do.
func (s *scanner) cause(index int) string {
	expected, off := s.Start.AddDate(0, 0, s.periods/s.perDay), (index-s.periods)*s.minutes
	switch {
	case s.periods == 0:
		return "the series begins too late, so give a later --start"
	case off == timeline.MinutesPerDay && expected.Month() == time.February && expected.Day() == 29:
		return "29 February is missing, so add its rows, or use the dates of a common year"
	case (off == 60 || off == -60) && expected.Weekday() == time.Sunday:
		return standardTime
	case off < 0:
		return "a row is repeated or out of order"
	case index == s.perDay && s.perDay%s.periods == 0:
		return "if the file's periods are longer, correct Period_Resolution in simulation_objects.csv"
	}
	return "add the rows that are missing"
}
