package market

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/base/vector"
	"github.com/eca-solver/eca/internal/format/results"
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
func AllHours() []int { return vector.Tabulate(hours, func(t int) int { return t + 1 }) }

// Check reports why a pin does not fit a case, or contradicts one of the others.
func (p Pin) Check(c *testcase.Case, others []Pin) error {
	var names []string
	for _, g := range c.Generators {
		names = append(names, g.Name)
	}
	switch {
	case !slices.Contains(names, p.Unit):
		return fmt.Errorf("the case has no generator %s%s", textfile.Quote(p.Unit), textfile.DidYouMean(p.Unit, names))
	case p.Day < testcase.FirstOperatingDay || p.Day > c.Days:
		return fmt.Errorf("expected a day from %d to %d, found %d", testcase.FirstOperatingDay, c.Days, p.Day)
	}
	for _, hour := range p.Hours {
		if hour < 1 || hour > hours {
			return fmt.Errorf("expected an hour from 1 to %d, found %d", hours, hour)
		}
		if slices.ContainsFunc(others, func(o Pin) bool { return o.covers(p.Unit, p.Day, hour) && o.On != p.On }) {
			return fmt.Errorf("%s is pinned both on and off in hour %d of day %d", p.Unit, hour, p.Day)
		}
	}
	return nil
}

func (p Pin) covers(unit string, day, hour int) bool {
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
		results.Amount(c.Cost), results.Percent(c.Gap), side, results.Percent(cplexGap))
}

// commit solves a day-ahead problem, and again under the pins if its schedule breaks one.
func (m *Market) commit(ctx context.Context, p *problem, day int) (*referencemodel.Result, *PinCost, error) {
	free, err := m.solve(ctx, p, m.options.Commit)
	if err != nil {
		return nil, nil, err
	}
	applies, broken := m.impose(p, day, free)
	if !applies {
		return free, nil, nil
	}
	pinned := free
	if broken {
		p.files = nil
		if pinned, err = m.solve(ctx, p, m.options.Commit); errors.Is(err, ErrInfeasible) {
			err = fmt.Errorf("%s is %w with its pins, but not without; check them against the generators' minimum times and ramps", p.title, ErrInfeasible)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	gap := max(0, pinned.Objective-free.Bound) / max(1, math.Abs(pinned.Objective))
	return pinned, &PinCost{Cost: textfile.Tidy(pinned.Objective - free.Objective), Gap: textfile.Tidy(gap)}, nil
}

// impose puts into a problem the pins of its day and of its look-ahead.
func (m *Market) impose(p *problem, day int, free *referencemodel.Result) (applies, broken bool) {
	for _, pin := range m.options.Pins {
		g := slices.IndexFunc(m.Case.Generators, func(g testcase.Generator) bool { return g.Name == pin.Unit })
		for _, hour := range pin.Hours {
			t := (pin.Day-day)*hours + hour - 1
			if t < 0 || t >= hours+m.options.LookAhead {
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
