package explain

import (
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/grid/network"
	"github.com/eca-solver/eca/referencemodel"
)

// oddities returns the first few cases of each kind of odd data.
func (s *study) oddities() (found []string, err error) {
	if cause := s.tightAngleBound(); cause != "" {
		found = append(found, cause)
	}
	// each applies a test, which returns "" for sound data, to count things.
	each := func(count int, noun string, test func(i int) string) {
		var cases []string
		for i := range count {
			if sentence := test(i); sentence != "" {
				cases = append(cases, sentence)
			}
		}
		if more := len(cases) - mostExamples; more > 0 {
			cases = cases[:mostExamples]
			cases[mostExamples-1] += fmt.Sprintf(" (and likewise %d more %s)", more, textfile.Plural(more, noun))
		}
		found = append(found, cases...)
	}
	for _, test := range []func(*unitReach) string{
		s.neverStarts, s.neverStops, s.neverMoves, s.oddInitialOutput, s.negativeMinimum, s.fixedOutput, s.freeToIdle, s.fallingSlope,
	} {
		each(len(s.Units), "unit", func(g int) string {
			if fault := test(&s.reach[g]); fault != "" {
				return s.unit(g) + " " + fault
			}
			return ""
		})
	}
	grid, err := network.Of(s.System)
	if err != nil {
		return nil, err
	}
	areas, _ := s.areas()
	slices.SortStableFunc(areas, func(a, b area) int { return len(b.buses) - len(a.buses) })
	each(len(areas)-1, "island", func(i int) string { return s.island(&areas[i+1]) })
	each(len(s.Lines), "line", s.oddLine)
	each(len(s.Limits), "limit", s.noRate)
	each(len(s.Outages), "outage", func(i int) string {
		if line := s.Outages[i].Line; grid.Splits(line) {
			return fmt.Sprintf("the loss of %s would split the grid, so it is not secured against", s.line(line))
		}
		return ""
	})
	return append(found, s.unavoidablePenalties()...), nil
}

// never says what forbids a switch in the last period, whatever the output. A unit with an order has no use for it.
func (s *study) never(r *unitReach, on bool) string {
	t := s.Periods - 1
	from := r.limits(max(0, t-1), !on)
	if _, to := r.step(t, !on, on, from, r.limits(t, on)); !to.empty() || r.Committed(t) != referencemodel.Free {
		return ""
	}
	return fmt.Sprintf("%s, so once %s it stays %[2]s", s.blockedStep(r, t, !on, on, from), onOff(!on))
}

func (s *study) neverStarts(r *unitReach) string { return s.never(r, true) }
func (s *study) neverStops(r *unitReach) string  { return s.never(r, false) }

func (s *study) neverMoves(r *unitReach) string {
	if c := r.Curve(0); c.Min() == c.Max() || min(r.RampUp, r.RampDown) > 0 {
		return ""
	}
	return fmt.Sprintf("may ramp up by %s and down by %s; a limit of 0 means no movement", s.power(r.RampUp), s.power(r.RampDown))
}

func (s *study) oddInitialOutput(r *unitReach) string {
	output, allowed := r.Initial.Output, r.limits(0, r.Initial.On)
	switch {
	case !exceeds(allowed.low, output) && !exceeds(output, allowed.high):
		return ""
	case !r.Initial.On:
		return fmt.Sprintf("is off at the start, but has an initial output of %s", s.power(output))
	}
	return fmt.Sprintf("has an initial output of %s, outside its range of %s to %s", s.power(output), number(allowed.low), s.power(allowed.high))
}

func (s *study) negativeMinimum(r *unitReach) string {
	for i := range r.Curves {
		if minimum := r.Curves[i].Min(); minimum < 0 {
			return fmt.Sprintf("has a negative minimum output, %s, so it can act as a load", s.power(minimum))
		}
	}
	return ""
}

func (s *study) fixedOutput(r *unitReach) string {
	if slices.ContainsFunc(r.Curves, func(c referencemodel.Curve) bool { return len(c.Points) > 1 }) {
		return ""
	}
	return fmt.Sprintf("has a minimum output equal to its capacity, %s, so its cost is one point and it sets no price", s.power(r.Curve(0).Max()))
}

func (s *study) freeToIdle(r *unitReach) string {
	if c := r.Curve(0); c.Min() != 0 || c.Base+c.Points[0].Value != 0 || r.Committed(0) != referencemodel.Free {
		return ""
	}
	return "has a minimum output of 0 and no no-load cost, so it may be shown as on while it is idle"
}

func (s *study) fallingSlope(r *unitReach) string {
	const rounding = 1e-9 // relative
	slope := func(a, b referencemodel.Point) float64 { return (b.Value - a.Value) / (b.Power - a.Power) }
	for _, c := range r.Curves {
		for i := 1; i < len(c.Points)-1; i++ {
			if below, above := slope(c.Points[i-1], c.Points[i]), slope(c.Points[i], c.Points[i+1]); below-above > rounding*math.Abs(below) {
				return fmt.Sprintf("has a cost whose slope falls from %s to %s at %s; it is honoured, but slows the solve",
					number(below), number(above), s.power(c.Points[i].Power))
			}
		}
	}
	return ""
}

func (s *study) island(a *area) string {
	if len(a.buses) == 1 {
		return fmt.Sprintf("%s has no line that carries power, so it must balance by itself", s.bus(a.buses[0]))
	}
	return fmt.Sprintf("%s lies in an island of %d buses and %s, which must balance by itself",
		s.bus(a.buses[0]), len(a.buses), textfile.Count(len(a.units), "unit"))
}

func (s *study) oddLine(i int) string {
	switch l := &s.Lines[i]; {
	case l.From == l.To:
		return s.line(i) + " starts and ends at the same bus"
	case l.IsTie():
		return s.line(i) + " has no reactance, so it ties the angles at its ends together"
	case l.Controllable:
		return s.line(i) + " has no reactance, so its flow is chosen freely, whatever the angles"
	case l.Susceptance == 0:
		return s.line(i) + " has no susceptance, so it carries nothing"
	case slices.Contains(l.Limit, 0):
		return s.line(i) + " has a limit of 0, which ties the angles at its ends together"
	}
	return ""
}

// unavoidablePenalties returns the contradictions that the case would have without its slacks.
func (s *study) unavoidablePenalties() (found []string) {
	if len(s.contradictions()) > 0 {
		return nil
	}
	system := *s.System
	system.Buses, system.Reserves = slices.Clone(s.Buses), slices.Clone(s.Reserves)
	for i := range system.Buses {
		system.Buses[i].Shortage, system.Buses[i].Surplus = referencemodel.Slack{}, referencemodel.Slack{}
	}
	for i := range system.Reserves {
		system.Reserves[i].Slack = referencemodel.Slack{}
	}
	hard := *s
	hard.System = &system
	for _, contradiction := range hard.contradictions() {
		found = append(found, "a limit must be broken at its penalty in "+contradiction)
	}
	return capped(found, mostCauses, "such limit")
}
