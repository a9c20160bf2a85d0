package market

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/referencemodel"
)

// A Pin fixes a generator's day-ahead commitment in some hours of a day.
type Pin struct {
	Unit  string `json:"unit"`
	Day   int    `json:"day"`
	Hours []int  `json:"hours"` // from 1
	On    bool   `json:"on"`
}

// AllHours returns the hours of a pin that lasts its whole day.
func AllHours() []int { return vector.Tabulate(Hours, func(t int) int { return t + 1 }) }

// Check reports why a pin does not fit a case, or contradicts one of the others.
func (p Pin) Check(s *Setup, others []Pin) error {
	var names []string
	for _, g := range s.Generators {
		names = append(names, g.Name)
	}
	switch {
	case !slices.Contains(names, p.Unit):
		return fmt.Errorf("the case has no generator %s%s", textfile.Quote(p.Unit), textfile.DidYouMean(p.Unit, names))
	case p.Day < s.First || p.Day > s.Last:
		return fmt.Errorf("expected a day from %d to %d, found %d", s.First, s.Last, p.Day)
	}
	for _, hour := range p.Hours {
		if hour < 1 || hour > Hours {
			return fmt.Errorf("expected an hour from 1 to %d, found %d", Hours, hour)
		}
		if slices.ContainsFunc(others, func(o Pin) bool { return o.Covers(p.Unit, p.Day, hour) && o.On != p.On }) {
			return fmt.Errorf("%s is pinned both on and off in hour %d of day %d", p.Unit, hour, p.Day)
		}
	}
	return nil
}

// Covers reports whether the pin is about an hour, from 1.
func (p Pin) Covers(unit string, day, hour int) bool {
	return p.Unit == unit && p.Day == day && slices.Contains(p.Hours, hour)
}

// A PinCost compares a pinned day-ahead solve with the same solve left free.
type PinCost struct {
	// Cost is what the pins add to the objective. Each solve has its gap, so it can be a little below 0.
	Cost float64 `json:"cost"`
	// Gap is how far the pinned objective lies above the free solve's bound, as a part of all of it. CPLEX measures so.
	Gap float64 `json:"gap_with_penalties"`
}

// String says whether the legacy programs' solver could have returned the pinned schedule unasked.
func (c PinCost) String() string {
	const cplexGap = 1e-4
	side := "inside"
	if c.Gap > cplexGap {
		side = "outside"
	}
	return fmt.Sprintf("pinning adds %s to the day-ahead cost, which is then within %s of the free optimum, penalties included: %s CPLEX's default gap of %s",
		textfile.Amount(c.Cost), textfile.Percent(c.Gap), side, textfile.Percent(cplexGap))
}

// Commit solves a day-ahead problem, and again under the pins if its schedule breaks one. The problem starts so many hours
// after the start of day 1, and the pins of so many hours apply.
func (m *Market) Commit(p *Problem, from, hours int, solve func() (*referencemodel.Result, error)) (*referencemodel.Result, *PinCost, error) {
	free, err := solve()
	if err != nil {
		return nil, nil, err
	}
	applies, broken := m.impose(p, from, hours, free)
	if !applies {
		return free, nil, nil
	}
	pinned := free
	if broken {
		if pinned, err = solve(); errors.Is(err, ErrInfeasible) {
			err = fmt.Errorf("%s is %w with its pins, but not without; check them against the generators' minimum times and ramps", p.Title, ErrInfeasible)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	gap := max(0, pinned.Objective-free.Bound) / max(1, math.Abs(pinned.Objective))
	return pinned, &PinCost{Cost: textfile.Tidy(pinned.Objective - free.Objective), Gap: textfile.Tidy(gap)}, nil
}

func (m *Market) impose(p *Problem, from, hours int, free *referencemodel.Result) (applies, broken bool) {
	for _, pin := range m.Settings.Pins {
		g := slices.IndexFunc(m.Generators, func(g Generator) bool { return g.Name == pin.Unit })
		for _, hour := range pin.Hours {
			t := (pin.Day-1)*Hours + hour - 1 - from
			if t < 0 || t >= hours {
				continue
			}
			applies, broken = true, broken || free.Scenarios[0].Units[g].On[t] != pin.On
			for _, scenario := range p.Scenarios {
				fix(&scenario.System.Units[g], scenario.System.Periods, t, pin.On)
			}
		}
	}
	return applies, broken
}

func fix(u *referencemodel.Unit, periods, t int, on bool) {
	orders := make([]referencemodel.Commitment, periods)
	for i := range orders {
		orders[i] = u.Committed(i)
	}
	if orders[t] = referencemodel.Off; on {
		orders[t] = referencemodel.On
	}
	u.Commitment = orders
}
