package study

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/market"
)

// NativeSettings are those that only a study of a native case has. Each zero value is the default of its flag.
type NativeSettings struct {
	Start         string `json:"start,omitempty"`
	Days          int    `json:"days,omitempty"`
	Hours         int    `json:"hours,omitempty"`
	Contingencies string `json:"contingencies,omitempty"`

	CommitHour        int      `json:"commit_hour,omitempty"`
	CommitEvery       int      `json:"commit_every_hours,omitempty"`
	Step              int      `json:"step_minutes,omitempty"`
	RealTimeLookAhead int      `json:"real_time_look_ahead_minutes,omitempty"`
	PerfectForecast   bool     `json:"perfect_forecast,omitempty"`
	QuickStart        bool     `json:"quick_start,omitempty"`
	PriceCap          *float64 `json:"price_cap,omitempty"`

	// Edits are made in order.
	Edits []Edit `json:"fields,omitempty"`
}

// An Edit gives a field of the case another value.
type Edit struct {
	Path  string `json:"path"`
	Value string `json:"value"`
}

const minutesPerHour = 60

func nativeParameters() []parameter {
	return []parameter{
		{"start", "start", "First day", solving | simulating, func(s *Settings, f textfile.Field) error {
			date, err := time.Parse("2006-1-2", f.Text)
			if s.Start = date.Format(time.DateOnly); err != nil || date.IsZero() {
				return textfile.Errorf(f.Pos, "expected a date as year, month and day, such as 2020-07-10, found %s", textfile.Quote(f.Text))
			}
			return nil
		}},
		{"days", "days", "Days", solving | simulating, func(s *Settings, f textfile.Field) (err error) {
			s.Days, err = whole(f, 1, textfile.MaxDays)
			return err
		}},
		{"hours", "hours", "Hours", solving, func(s *Settings, f textfile.Field) (err error) {
			s.Hours, err = whole(f, 1, market.Hours*textfile.MaxDays)
			return err
		}},
		{"contingencies", "contingencies", "Contingencies", solving | simulating, func(s *Settings, f textfile.Field) (err error) {
			s.Contingencies, err = oneOf(f, "all", "none")
			return err
		}},
		{"commit_hour", "commit_hour", "Hour at which the commitment is made", simulating, func(s *Settings, f textfile.Field) (err error) {
			s.CommitHour, err = whole(f, 0, market.Hours)
			return err
		}},
		{"commit_every", "commit_every", "Hours between commitments", simulating, func(s *Settings, f textfile.Field) (err error) {
			s.CommitEvery, err = divisor(f, market.Hours, "hours")
			return err
		}},
		{"step", "step", "Real-time step (minutes)", simulating, func(s *Settings, f textfile.Field) (err error) {
			s.Step, err = divisor(f, minutesPerHour, "minutes")
			return err
		}},
		{"real_time_look_ahead", "real_time_look_ahead", "Real-time look-ahead (minutes)", simulating, func(s *Settings, f textfile.Field) (err error) {
			s.RealTimeLookAhead, err = whole(f, 0, minutesPerHour*market.Hours)
			return err
		}},
		{"perfect_forecast", "perfect_forecast", "Perfect forecast", simulating, func(s *Settings, f textfile.Field) (err error) {
			s.PerfectForecast, err = truth(f)
			return err
		}},
		{"quick_start", "quick_start", "Starts in real time", simulating, func(s *Settings, f textfile.Field) (err error) {
			s.QuickStart, err = truth(f)
			return err
		}},
		{"price_cap", "price_cap", "Price cap ($/MWh)", simulating, func(s *Settings, f textfile.Field) error {
			price, err := atLeast(f, 0)
			s.PriceCap = &price
			return err
		}},
	}
}

func divisor(f textfile.Field, of int, unit string) (int, error) {
	n, err := whole(f, 1, of)
	if err != nil || of%n != 0 {
		return n, textfile.Errorf(f.Pos, "expected %s that divide %d, such as %d, found %s", unit, of, of/4, textfile.Quote(f.Text))
	}
	return n, nil
}

// isPath tells a field of a native case, such as lines.L1.limit, from the other keys.
func isPath(key string) bool { return strings.Contains(key, ".") }

// fieldParameter takes any value: only the case can check it.
func fieldParameter(path string) parameter {
	return parameter{path, path, path, solving | simulating, func(s *Settings, f textfile.Field) error {
		s.Edits = slices.DeleteFunc(slices.Clone(s.Edits), func(earlier Edit) bool { return replaces(path, earlier.Path) })
		// One order makes equal cells look equal. An edit of one item that is left came after that of all.
		s.Edits = append(s.Edits, Edit{path, f.Text})
		slices.SortFunc(s.Edits, func(a, b Edit) int { return cmp.Or(cmp.Compare(a.rank(), b.rank()), cmp.Compare(a.Path, b.Path)) })
		return nil
	}}
}

// replaces reports whether a later key leaves nothing of an earlier one.
func replaces(later, earlier string) bool {
	return later == earlier || isPath(earlier) && later == forEveryItem(earlier)
}

// forEveryItem turns lines.L1.limit into lines.*.limit.
func forEveryItem(path string) string {
	words := strings.Split(path, ".")
	return words[0] + ".*." + words[len(words)-1]
}

func (e Edit) rank() int {
	if e.Path == forEveryItem(e.Path) {
		return 0
	}
	return 1
}

func (n NativeSettings) cycle() market.Cycle {
	c := market.Cycle{
		Start: n.Start, Every: cmp.Or(n.CommitEvery, market.Hours), Step: n.Step, Ahead: n.RealTimeLookAhead,
		PerfectForecast: n.PerfectForecast, QuickStart: n.QuickStart, PriceCap: n.PriceCap, Contingencies: n.Contingencies,
	}
	c.CommitAt(n.CommitHour)
	return c
}
