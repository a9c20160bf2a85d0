package rules

import (
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/market"
)

const (
	// lateHours is the end of a day, in which a stop is made blind to the next morning.
	lateHours = 6
	// slightShare is the part of a start's cost below which a stop's saving is slight.
	slightShare = 0.1
)

// noteLateStops values a stop at the day's prices: what staying on at minimum output would have lost, less the stop's cost.
func (m *Market) noteLateStops(day *market.Day) {
	if m.options.LookAhead > 0 || day.Number == m.Case.Days {
		return
	}
	for g, generator := range m.Case.Generators {
		off := -finalRun(day.DayAhead.On[g])
		if off < 1 || off > lateHours || generator.Alert {
			continue
		}
		stop := market.LateStops{
			Count: 1, Unit: generator.Name, Day: day.Number, Hour: hours - off + 1,
			Saving: -generator.ShutdownCost, Start: min(generator.HotStartCost, generator.ColdStartCost),
		}
		for _, price := range day.DayAhead.Price[generator.Bus][hours-off:] {
			stop.Saving += generator.NoLoad + (generator.Linear+generator.Square*generator.Min-price)*generator.Min
		}
		stop.Saving = textfile.Tidy(max(stop.Saving, 0))
		pinned := slices.ContainsFunc(m.options.Pins, func(p market.Pin) bool { return !p.On && p.Covers(stop.Unit, stop.Day, hours) })
		if !pinned && stop.Saving < slightShare*stop.Start {
			m.LateStops.Add(stop)
		}
	}
}
