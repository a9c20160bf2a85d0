package native

import (
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
)

const day = 24 * time.Hour

// formatTime has a T, which keeps spreadsheets from rewriting it.
func formatTime(t time.Time) string {
	layout := "2006-01-02T15:04"
	if t.Second() != 0 {
		layout += ":05"
	}
	if t.Location() != time.UTC {
		layout += "-07:00"
	}
	return t.Format(layout)
}

// parseTime returns a time with no zone in UTC, and a time of day in the year 1.
func parseTime(text string, dayFirst bool) (time.Time, bool) {
	for _, layout := range []string{"2006-01-02T15:04", time.DateTime, "2006-01-02 15:04"} {
		if len(text) == len(layout) {
			if t, err := time.Parse(layout, text); err == nil {
				return t, true
			}
		}
	}
	const excelFirst, excelLast = 20_000, 73_000 // the days from about 1955 to 2100
	if serial, err := textfile.ParseNumberComma(text); err == nil && excelFirst < serial && serial < excelLast {
		return time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC).Add(duration(serial * day.Hours())).Round(time.Minute), true
	}
	stamp, ok := textfile.ParseStamp(text, textfile.Calendar{DayFirst: dayFirst, Year: textfile.Calendars()[0].Year})
	t := stamp.Date.Add(stamp.Clock)
	if stamp.Zoned {
		t = t.Add(-stamp.Offset).In(time.FixedZone("", int(stamp.Offset.Seconds())))
	}
	return t, ok
}

func duration(hours float64) time.Duration {
	return time.Duration(hours * float64(time.Hour)).Round(time.Second)
}

// mayBeDayFirst reports whether a date such as 01.02.2030 or 01/02/2030 is more likely to have its day first.
func mayBeDayFirst(text string) bool { return strings.Count(text, ".") >= 2 }

// start returns the zero time if there is none.
func (s *settings) start() (time.Time, error) {
	if s.Start == nil {
		return time.Time{}, nil
	}
	text := s.Start.text()
	monthFirst, ok := parseTime(text, false)
	dayFirst, alsoOK := parseTime(text, true)
	switch {
	case alsoOK && !isClock(dayFirst) && (!ok || mayBeDayFirst(text) || dayFirst.Equal(monthFirst)):
		return dayFirst, nil
	case ok && !alsoOK && !isClock(monthFirst):
		return monthFirst, nil
	}
	return time.Time{}, textfile.Errorf(s.Start.pos, "start: expected a time such as 2030-01-31T00:00, found %s", textfile.Quote(text))
}

func isClock(t time.Time) bool { return t.Year() <= textfile.WeekdaysYear }

// hours returns the length of a period, or 0 if none is stated.
func (s *settings) hours() float64 {
	return s.PeriodHours.or(0, s.PeriodMinutes.at(0)/time.Hour.Minutes())
}

func (s *settings) setHours(hours float64) {
	s.PeriodHours, s.PeriodMinutes = numberValue(hours), nil
	if minutes := math.Round(hours * time.Hour.Minutes()); hours < 1 && minutes/time.Hour.Minutes() == hours {
		s.PeriodHours, s.PeriodMinutes = nil, numberValue(minutes)
	}
}

// timeline checks the first column of a wide table. Its time stamps give the settings that are not yet known.
func (r *folderReader) timeline(s *settings, labels []textfile.Field) {
	if len(labels) == 0 {
		return
	}
	const firstSerial = 20_000
	if first, err := labels[0].NumberComma(); err == nil && first <= firstSerial {
		r.Add(checkCounter(labels, first))
		return
	}
	known, err := s.start()
	r.Add(err)
	dayFirst := mayBeDayFirst(labels[0].Text)
	best, other := scanStamps(labels, dayFirst, duration(s.hours())), stamps{fault: &textfile.Diagnostic{}}
	if first, ok := parseTime(labels[0].Text, !dayFirst); best.fault != nil || ok && (!first.Equal(best.first) || len(labels) > 1 && best.step > day) {
		other = scanStamps(labels, !dayFirst, duration(s.hours()))
	}
	if other.betterThan(best, known) {
		best, other = other, best
	}
	switch {
	case best.fault != nil:
		r.Add(*best.fault)
		return
	case isClock(best.first):
	case s.Start == nil:
		s.Start = &value{texts: []string{formatTime(best.first)}, pos: labels[0].Pos}
		if other.fault == nil && other.step == best.step && !dayFirst {
			r.Warnf(labels[0].Pos, "this is read as %s; if the day comes first, set start in case.csv", best.first.Format("2 January 2006"))
		}
	case err == nil && !best.first.Equal(known):
		r.Errorf(labels[0].Pos, "the table starts at %s, but the case at %s (%s)", formatTime(best.first), formatTime(known), s.Start.pos)
	}
	if s.hours() == 0 && best.step > 0 {
		s.setHours(best.step.Minutes() / time.Hour.Minutes())
	}
}

// checkCounter allows the hours of one day after another, too.
func checkCounter(labels []textfile.Field, first float64) error {
	for t, label := range labels {
		x, err := label.NumberComma()
		if err != nil || x != first+float64(t) && x != first+float64(t%int(day.Hours())) {
			return textfile.Errorf(label.Pos, "expected period %g, found %s; each period needs one row, in order", first+float64(t), textfile.Quote(label.Text))
		}
	}
	return nil
}

// stamps is one reading of a column of times.
type stamps struct {
	first time.Time
	step  time.Duration
	fault *textfile.Diagnostic
}

func (s stamps) betterThan(other stamps, start time.Time) bool {
	switch {
	case s.fault != nil:
		return other.fault != nil && s.fault.Pos.Line > other.fault.Pos.Line
	case other.fault != nil:
		return true
	}
	return s.first.Equal(start) && !other.first.Equal(start) || s.step < other.step
}

// scanStamps finds the first row that is not one step after the one before. A step of 0 is taken from the first rows.
func scanStamps(labels []textfile.Field, dayFirst bool, step time.Duration) stamps {
	found := stamps{step: step}
	var before time.Time
	for t, label := range labels {
		now, ok := parseTime(label.Text, dayFirst)
		if !ok {
			found.fault = &textfile.Diagnostic{Pos: label.Pos,
				Msg: "expected a period's number, or a time such as 2030-01-31T00:00, found " + textfile.Quote(label.Text)}
			break
		}
		gap := now.Sub(before)
		if isClock(now) && gap < 0 {
			gap += day
		}
		if t == 1 && found.step == 0 {
			found.step = max(0, gap)
		}
		if t == 0 {
			found.first = now
		} else if gap != found.step || gap == 0 {
			found.fault = &textfile.Diagnostic{Pos: label.Pos, Msg: fmt.Sprintf("%s follows %s, %s",
				textfile.Clip(label.Text), textfile.Clip(labels[t-1].Text), explainGap(before, gap, found.step))}
			break
		}
		before = now
	}
	return found
}

func explainGap(before time.Time, gap, step time.Duration) string {
	const latestChange = 4 // the hour by which clocks have changed
	next := before.Add(step)
	switch off := gap - step; {
	case step > 0 && off == day && next.Month() == time.February && next.Day() == 29:
		return "so 29 February is missing; add its rows, or use the dates of a common year"
	case step > 0 && off.Abs() == time.Hour && next.Weekday() == time.Sunday && next.Hour() < latestChange && before.Location() == time.UTC:
		return "as when clocks change for daylight saving; use standard time throughout, or give each stamp its offset from UTC"
	case gap == 0:
		return "so a row is repeated; remove one"
	case gap < 0:
		return "which is later; sort the rows by time"
	case off > 0 && gap%step == 0:
		return fmt.Sprintf("so %s of %g minutes must be added", textfile.Count(int(off/step), "row"), step.Minutes())
	}
	return fmt.Sprintf("but a period lasts %g minutes", step.Minutes())
}
