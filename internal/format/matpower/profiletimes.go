package matpower

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
)

const day = 24 * time.Hour

// A labelKind is what a number means in a column that labels the rows.
type labelKind int

const (
	notALabel labelKind = iota
	counter
	years
	months
	days
	hours
	minutes
	stamps // text, or a spreadsheet's serial numbers
	labelKinds
)

func kindOfHeading(name string) labelKind {
	switch name {
	case "", "t", "period", "interval", "step", "index":
		return counter
	case "year":
		return years
	case "month":
		return months
	case "date", "day":
		return days
	case "hour", "hours", "hourending", "hourbeginning", "he", "h", "hr", "timeh", "hourh", "time", "datetime", "timestamp":
		return hours
	case "minute", "minutes", "min":
		return minutes
	}
	return notALabel
}

// A label is a column that says when each row is.
type label struct {
	cells   []textfile.Field
	numbers []float64 // nil for stamps
}

// A timeline checks that the labels of a profile put its rows one step apart.
type timeline struct {
	step   time.Duration
	labels [labelKinds][]label
}

// numbered matches labels such as HE01, Hour 3 and 5h.
var numbered = textfile.Pattern(`^\pL*[ _]?(\d+(?:\.\d+)?) ?h?$`)

// add takes a column if its heading or its cells show it to be a label.
func (t *timeline) add(kind labelKind, cells []textfile.Field) bool {
	stamped := slices.ContainsFunc(cells, func(cell textfile.Field) bool { return isStamp(cell.Text) })
	numbers := make([]float64, 0, len(cells))
	for _, cell := range cells {
		if x, err := cell.NumberComma(); err == nil {
			numbers = append(numbers, x)
		} else if m := numbered().FindStringSubmatch(cell.Text); m != nil && kind != notALabel {
			x, _ := textfile.ParseNumber(m[1])
			numbers = append(numbers, x)
		}
	}
	switch {
	case kind == notALabel && len(numbers) > 0:
		return false
	case stamped || kind != notALabel && len(numbers) > 0 && isSerial(cells[0].Text):
		t.labels[stamps] = append(t.labels[stamps], label{cells: cells})
	case len(numbers) == len(cells):
		t.labels[kind] = append(t.labels[kind], label{cells, numbers})
	case len(numbers) > 0: // which is refused at the first cell that is no time
		t.labels[stamps] = append(t.labels[stamps], label{cells: slices.DeleteFunc(cells, func(c textfile.Field) bool { return numbered().MatchString(c.Text) })})
	default:
		return false
	}
	return true
}

func isStamp(text string) bool {
	return slices.ContainsFunc(textfile.Calendars(), func(c textfile.Calendar) bool {
		_, ok := textfile.ParseStamp(text, c)
		return ok
	})
}

func isSerial(text string) bool {
	_, ok := serialStamp(text)
	return ok
}

// serialStamp reads a date between about 1980 and 2100 as Excel's days or as Unix's seconds.
func serialStamp(text string) (textfile.Stamp, bool) {
	const firstDay, lastDay, unixDay = 29_000, 73_000, 25_569
	serial, err := textfile.ParseNumberComma(text)
	if serial > lastDay {
		serial = unixDay + serial/day.Seconds()
	}
	if err != nil || serial < firstDay || serial > lastDay {
		return textfile.Stamp{}, false
	}
	at := time.Unix(int64((serial-unixDay)*day.Seconds()), 0).UTC().Round(time.Minute)
	return textfile.Stamp{Date: at.Truncate(day), Clock: at.Sub(at.Truncate(day)), HasClock: true}, true
}

// A slip is the first place where the labels go wrong.
type slip struct {
	textfile.Diagnostic
	size time.Duration
}

// check reads the dates in each way that they allow. If none fits, it reports the one that came furthest.
func (t *timeline) check(report *textfile.Report) {
	var slips []*slip
	for _, calendar := range textfile.Calendars() {
		var warnings textfile.Report
		found := t.checkIn(calendar, &warnings)
		if found == nil {
			report.AddWarnings(warnings.Warnings()...)
			return
		}
		slips = append(slips, found)
	}
	report.Add(slices.MinFunc(slips, func(a, b *slip) int {
		return cmp.Or(b.Pos.Line-a.Pos.Line, cmp.Compare(a.size, b.size))
	}).Diagnostic)
}

// A track is the dates or the times of day of the rows, with the cells that gave them.
type track struct {
	cells  []textfile.Field
	stamps []textfile.Stamp
}

func (t *timeline) checkIn(calendar textfile.Calendar, warnings *textfile.Report) *slip {
	dates, clocks, found := t.stampTracks(calendar)
	if found != nil {
		return found
	}
	if dates == nil {
		dates = t.numberedDates(calendar)
	}
	if hourly := t.labels[hours]; clocks == nil && len(hourly)+len(t.labels[minutes]) > 0 {
		if clocks = t.numberedClocks(); t.step < time.Hour && len(t.labels[minutes]) == 0 && !slices.ContainsFunc(hourly[0].numbers, isFraction) {
			found, clocks = t.checkRuns(clocks, time.Hour, func(s textfile.Stamp) time.Time { return time.Time{}.Add(s.Clock) }), nil
		}
	}
	switch {
	case found != nil:
	case clocks != nil:
		found = t.checkSteps(dates, clocks, warnings)
	case dates != nil && t.step >= day:
		found = t.checkSteps(dates, dates, warnings)
	case dates != nil:
		found = t.checkRuns(dates, day, func(s textfile.Stamp) time.Time { return s.Date })
	}
	return cmp.Or(found, t.checkCounters())
}

func isFraction(x float64) bool { return x != math.Trunc(x) }

// stampTracks returns the first column with dates and the first with times of day. Midnight throughout is only a date.
func (t *timeline) stampTracks(calendar textfile.Calendar) (dates, clocks *track, found *slip) {
	for _, l := range t.labels[stamps] {
		column := &track{cells: l.cells}
		for _, cell := range l.cells {
			stamp, ok := textfile.ParseStamp(cell.Text, calendar)
			if !ok {
				stamp, ok = serialStamp(cell.Text)
			}
			if !ok || len(column.stamps) > 0 && stamp.Date.IsZero() != column.stamps[0].Date.IsZero() {
				return nil, nil, &slip{size: math.MaxInt64, Diagnostic: textfile.Diagnostic{Pos: cell.Pos,
					Msg: "expected a date or time like the others in this column, found " + textfile.Quote(cell.Text)}}
			}
			column.stamps = append(column.stamps, stamp)
		}
		if len(column.stamps) == 0 {
			continue
		}
		dated := !column.stamps[0].Date.IsZero()
		if dates == nil && dated {
			dates = column
		}
		if clocks == nil && (!dated || slices.ContainsFunc(column.stamps, func(s textfile.Stamp) bool { return s.Clock != 0 })) {
			if clocks = column; dated {
				dates = column
			}
		}
	}
	return dates, clocks, nil
}

// numberAt returns a row's value in the first column of a kind.
func (t *timeline) numberAt(kind labelKind, row int, fallback float64) float64 {
	const largest = 1e6 // which keeps a Duration from overflowing
	if len(t.labels[kind]) == 0 {
		return fallback
	}
	return min(max(t.labels[kind][0].numbers[row], -largest), largest)
}

func (t *timeline) numberedDates(calendar textfile.Calendar) *track {
	if len(t.labels[days]) == 0 {
		return nil
	}
	dates := &track{cells: t.labels[days][0].cells}
	for row := range dates.cells {
		year, month := t.numberAt(years, row, float64(calendar.Year)), t.numberAt(months, row, 1)
		date := time.Date(int(year), time.Month(month), int(t.numberAt(days, row, 1)), 0, 0, 0, 0, time.UTC)
		// Days of the week or of the month start again.
		if before := t.numberAt(days, max(0, row-1), 1); row > 0 && len(t.labels[months]) == 0 {
			moved := t.numberAt(days, row, 1) - before
			if moved < -1 && t.numberAt(days, row, 1) <= 1 {
				moved = 1
			}
			date = dates.stamps[row-1].Date.AddDate(0, 0, int(moved))
		}
		dates.stamps = append(dates.stamps, textfile.Stamp{Date: date})
	}
	return dates
}

func (t *timeline) numberedClocks() *track {
	clocks := &track{cells: slices.Concat(t.labels[minutes], t.labels[hours])[0].cells}
	for row := range clocks.cells {
		clock := time.Duration(t.numberAt(hours, row, 0)*float64(time.Hour) + t.numberAt(minutes, row, 0)*float64(time.Minute))
		clocks.stamps = append(clocks.stamps, textfile.Stamp{Clock: clock.Round(time.Minute)})
	}
	return clocks
}
