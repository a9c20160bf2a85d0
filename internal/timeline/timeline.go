// Package timeline cuts windows out of a system that spans days or years, at its own length of period or at another.
package timeline

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// MinutesPerDay is the length of every day: a case keeps one time zone, without daylight saving.
const MinutesPerDay = 24 * 60

// A Case is a system over a long time. It may be longer than one solve can be.
type Case struct {
	// Case holds the forecast.
	*rm.Case
	// Actual, if set, has the same items as the forecast and starts with it. Its periods may be of another length.
	Actual *rm.System
	// Start is when the first period begins, or zero if the case does not say.
	Start time.Time
	// LastRow and LastActualRow are where the series end in their files, if that is known.
	LastRow, LastActualRow textfile.Pos
}

// EndsEarly returns the error of a case that does not hold the minutes from one to another.
func (c *Case) EndsEarly(from, to int) error {
	what, end, place := "series", End(c.System()), c.LastRow
	if c.Actual != nil && End(c.Actual) < end {
		what, end, place = "actual values", End(c.Actual), c.LastActualRow
	}
	text := fmt.Sprintf("the %s end at %s, but are needed from %s up to %s; add rows, or ask for other days with --start and --days",
		what, c.Time(end), c.Time(from), c.Time(to))
	if place.File == "" {
		return errors.New(text)
	}
	return textfile.Errorf(place, "%s", text)
}

// Minutes returns the length of a system's period.
func Minutes(s *rm.System) int { return int(math.Round(60 * s.PeriodHours)) }

// End returns the minute at which a system ends.
func End(s *rm.System) int { return s.Periods * Minutes(s) }

// Offset returns the minutes from the start of the case to a date's midnight. A zero date means the first midnight, or
// the start of a case without dates.
func (c *Case) Offset(date time.Time) (int, error) {
	for _, s := range []*rm.System{c.System(), c.Actual} {
		if s != nil && (Minutes(s) < 1 || math.Abs(60*s.PeriodHours-float64(Minutes(s))) > 1e-6) {
			return 0, fmt.Errorf("a period lasts %g minutes, but must last a whole number of them", 60*s.PeriodHours)
		}
	}
	switch {
	case c.Start.IsZero() && date.IsZero():
		return 0, nil
	case c.Start.IsZero():
		return 0, fmt.Errorf("the case has no dates, so it cannot start on %s; give it time stamps, or leave out --start", date.Format(time.DateOnly))
	case date.IsZero():
		date = c.Start.Add(24*time.Hour - time.Nanosecond)
	}
	offset := int(time.Date(date.Year(), date.Month(), date.Day(), 0, 0, 0, 0, c.Start.Location()).Sub(c.Start).Minutes())
	if offset < 0 || offset >= End(c.System()) {
		return 0, fmt.Errorf("the series run from %s to %s, so they do not hold the start of %s", c.Time(0), c.Time(End(c.System())), date.Format(time.DateOnly))
	}
	return offset, nil
}

// Time words a minute of the case for a message.
func (c *Case) Time(minute int) string {
	if c.Start.IsZero() {
		return fmt.Sprintf("%02d:%02d of day %d", minute%MinutesPerDay/60, minute%60, minute/MinutesPerDay+1)
	}
	return c.Start.Add(time.Duration(minute) * time.Minute).Format("2006-01-02 15:04")
}

// Powers returns the series of a system that are forecast, in an order that depends only on its lists.
func Powers(s *rm.System) (all []*rm.Series) {
	for b := range s.Buses {
		bus := &s.Buses[b]
		all = append(all, &bus.Load, &bus.Shortage.Limit, &bus.Surplus.Limit)
	}
	for i := range s.Renewables {
		all = append(all, &s.Renewables[i].Min, &s.Renewables[i].Max)
	}
	for i := range s.Reserves {
		all = append(all, &s.Reserves[i].Requirement, &s.Reserves[i].Slack.Limit)
	}
	for i := range s.Requirements {
		all = append(all, &s.Requirements[i].Amount, &s.Requirements[i].Shortfall.Limit)
	}
	return all
}
