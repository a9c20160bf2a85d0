package market

import (
	"fmt"

	"github.com/eca-solver/eca/internal/base/textfile"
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
		s.Unit, s.Hour, s.Day, textfile.Amount(s.Saving), textfile.Amount(s.Start))
	if s.Count > 1 {
		text += fmt.Sprintf(" (%d such stops in all)", s.Count)
	}
	return text + "; the next day's cost can hang on such a near-tie, so let each commitment see past midnight with --look-ahead 12"
}
