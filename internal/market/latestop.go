package market

import (
	"fmt"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/results"
)

const (
	// lateHours is the end of a day, in which a stop is made blind to the next morning.
	lateHours = 6
	// slightShare is the part of a start's cost below which a stop's saving is slight.
	slightShare = 0.1
)

// LateStops are stops at a day's end that save far less than the generator's next start costs. They are near-ties for
// the solver, yet they decide what the next day costs.
type LateStops struct {
	Count int `json:"count"`
	// The rest describes the one with the dearest start.
	Unit   string  `json:"unit"`
	Day    int     `json:"day"`
	Hour   int     `json:"hour"`
	Saving float64 `json:"saving"`
	Start  float64 `json:"start"`
}

// Add takes in more stops.
func (s *LateStops) Add(other LateStops) {
	count := s.Count + other.Count
	if other.Start > s.Start {
		*s = other
	}
	s.Count = count
}

// Warning describes the stops, of which there must be some.
func (s LateStops) Warning() string {
	text := fmt.Sprintf("%s is stopped in hour %d of day %d to save about %s, and its next start costs %s",
		s.Unit, s.Hour, s.Day, results.Amount(s.Saving), results.Amount(s.Start))
	if s.Count > 1 {
		text += fmt.Sprintf(" (%d such stops in all)", s.Count)
	}
	return text + "; the next day's cost can hang on such a near-tie, so let each commitment see past midnight with --look-ahead 12"
}

// noteLateStops values a stop at the day's prices: what staying on at minimum output would have lost, less the stop's cost.
func (m *Market) noteLateStops(day *Day) {
	if m.options.LookAhead > 0 || day.Number == m.Case.Days {
		return
	}
	for g, generator := range m.Case.Generators {
		off := -finalRun(day.DayAhead.On[g])
		if off < 1 || off > lateHours || generator.Alert {
			continue
		}
		stop := LateStops{
			Count: 1, Unit: generator.Name, Day: day.Number, Hour: hours - off + 1,
			Saving: -generator.ShutdownCost, Start: min(generator.HotStartCost, generator.ColdStartCost),
		}
		for _, price := range day.DayAhead.Price[generator.Bus][hours-off:] {
			stop.Saving += generator.NoLoad + (generator.Linear+generator.Square*generator.Min-price)*generator.Min
		}
		stop.Saving = textfile.Tidy(max(stop.Saving, 0))
		pinned := slices.ContainsFunc(m.options.Pins, func(p Pin) bool { return !p.On && p.covers(stop.Unit, stop.Day, hours) })
		if !pinned && stop.Saving < slightShare*stop.Start {
			m.LateStops.Add(stop)
		}
	}
}
