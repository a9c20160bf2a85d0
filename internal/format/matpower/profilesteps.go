package matpower

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// checkSteps compares each row's time with that of the row before. There need be no dates.
func (t *timeline) checkSteps(dates, clocks *track, warnings *textfile.Report) *slip {
	if slices.ContainsFunc(clocks.stamps, func(s textfile.Stamp) bool { return s.Clock > day+time.Hour }) {
		dates = nil // The hours count on past the first day.
	}
	var before time.Time
	for row, stamp := range clocks.stamps {
		at := time.Time{}.Add(stamp.Clock - stamp.Offset)
		if dates != nil {
			at = dates.stamps[row].Date.Add(stamp.Clock - stamp.Offset)
		}
		step := between(before, at)
		switch wraps := step == t.step-day; {
		case row == 0 || step == t.step || wraps && dates == nil:
		case wraps && stamp.Clock == 0: // the midnight that ends its date
			at = at.Add(day)
		case dates != nil && !stamp.Zoned && (step-t.step).Abs() == time.Hour && changesClocks(at):
			warnings.Warnf(clocks.cells[row].Pos, "%s is taken for a change of summer time, and so as %s after the row before",
				textfile.Quote(clocks.cells[row].Text), spell(t.step))
		case dates != nil && dates.stamps[row].Date != dates.stamps[row-1].Date && (step-t.step)%day == 0:
			return t.wrongStep(dates.cells, row, step)
		default:
			return t.wrongStep(clocks.cells, row, step)
		}
		before = at
	}
	return nil
}

// between returns the time from one row to the next. Where days have only their names, Monday follows Sunday.
func between(from, to time.Time) time.Duration {
	const week = 7 * day
	step := to.Sub(from).Round(time.Second)
	if to.Year() == textfile.WeekdaysYear && step < -week/2 {
		step += week
	}
	return step
}

// changesClocks reports whether a time is in the small hours of a Sunday in spring or autumn.
func changesClocks(at time.Time) bool {
	const lastHour = 4
	seasons := []time.Month{time.March, time.April, time.September, time.October, time.November}
	return at.Weekday() == time.Sunday && at.Hour() <= lastHour && slices.Contains(seasons, at.Month())
}

// checkRuns checks a label that is coarser than the step: each of its values has a unit's worth of rows, but the first
// and last may have fewer.
func (t *timeline) checkRuns(labels *track, unit time.Duration, at func(textfile.Stamp) time.Time) *slip {
	last, leeway := len(labels.stamps)-1, unit/day*time.Hour // for summer time
	start := 0
	for row := 1; row <= last; row++ {
		step, lasted := between(at(labels.stamps[row-1]), at(labels.stamps[row])), time.Duration(row-start)*t.step
		switch {
		case step == 0 && lasted < unit+leeway:
		case step == 0 || step == unit && start > 0 && lasted < unit-leeway && row-start > 1:
			return &slip{Diagnostic: textfile.Diagnostic{Pos: labels.cells[row].Pos, Msg: fmt.Sprintf(
				"the rows labelled %s do not fill %s in steps of %s; give the length of a period with --profile-step",
				textfile.Quote(labels.cells[start].Text), spell(unit), spell(t.step))}}
		case step != unit && (unit == day || step != unit-day), row-start == 1 && (start > 0 || row == last):
			return t.wrongStep(labels.cells, row, step)
		default:
			start = row
		}
	}
	return nil
}

// checkCounters lets the numbers of periods start again with each day or hour.
func (t *timeline) checkCounters() *slip {
	for _, l := range t.labels[counter] {
		for row := 1; row < len(l.numbers); row++ {
			back := l.numbers[row-1] + 1 - l.numbers[row]
			span := back * t.step.Hours()
			if back != 0 && (back <= 1 || math.Abs(span-day.Hours()) > 1e-9 && math.Abs(span-1) > 1e-9) {
				return &slip{Diagnostic: textfile.Diagnostic{Pos: l.cells[row].Pos, Msg: fmt.Sprintf(
					"%s is not %s after %s; the profile needs a row for each period, in order",
					textfile.Quote(l.cells[row].Text), spell(t.step), textfile.Quote(l.cells[row-1].Text))}}
			}
		}
	}
	return nil
}

func (t *timeline) wrongStep(cells []textfile.Field, row int, step time.Duration) *slip {
	found, advice := "the same time", "the profile needs a row for each period, in order"
	if step < 0 {
		found = spell(-step) + " before it"
	} else if found = cmp.Or(spell(step), found); step > 0 && row == 1 {
		flag := strings.Replace(strings.Replace(step.String(), "m0s", "m", 1), "h0m", "h", 1)
		advice = "if that is the length of a period, add --profile-step " + flag
	}
	return &slip{size: step.Abs(), Diagnostic: textfile.Diagnostic{Pos: cells[row].Pos, Msg: fmt.Sprintf("%s is not %s after %s, but %s; %s",
		textfile.Quote(cells[row].Text), spell(t.step), textfile.Quote(cells[row-1].Text), found, advice)}}
}

// spell gives "15 minutes", "one hour" or "2 days", and nothing for 0.
func spell(length time.Duration) string {
	unit, noun := time.Second, "second"
	switch {
	case length == 0:
		return ""
	case length == time.Hour:
		return "one hour"
	case length%day == 0:
		unit, noun = day, "day"
	case length%time.Hour == 0:
		unit, noun = time.Hour, "hour"
	case length%time.Minute == 0:
		unit, noun = time.Minute, "minute"
	}
	return textfile.Count(int(length/unit), noun)
}
