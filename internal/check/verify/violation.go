package verify

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/eca-solver/eca/referencemodel"
)

// A Violation is a constraint that a schedule breaks.
type Violation struct {
	Period  int     // from 0
	Subject string  // such as "unit GenCo1"
	Fault   string  // what the subject does, with the numbers
	Excess  float64 // by how much, in the constraint's own unit; 1 for a wrong state
}

// String counts periods from 1, as users do.
func (v Violation) String() string {
	return fmt.Sprintf("period %d: %s %s", v.Period+1, v.Subject, v.Fault)
}

// Violations lists, by period, the constraints that a dispatch breaks. It reads no cost or price. Slacks may be left
// empty for 0, and a unit's Available and Lowest for its Power; the error is for any other series that is not whole.
func Violations(s *referencemodel.System, d *referencemodel.Dispatch, tolerance Tolerance) ([]Violation, error) {
	if err := scheduleShape(s, d); err != nil {
		return nil, err
	}
	c := &checker{system: s, dispatch: d, tolerance: tolerance}
	for g := range s.Units {
		c.unit(g)
		c.switchingPower(g)
		c.unitAwards(g)
	}
	c.renewables()
	c.flexibleLoads()
	for i := range s.Storage {
		c.storage(i)
		c.storageAwards(i)
	}
	c.reserves()
	c.requirements()
	c.limits()
	c.buses()
	c.lines()
	c.outages()
	slices.SortStableFunc(c.found, func(a, b Violation) int { return cmp.Compare(a.Period, b.Period) })
	return c.found, nil
}

type checker struct {
	system    *referencemodel.System
	dispatch  *referencemodel.Dispatch
	tolerance Tolerance
	found     []Violation
	overloads map[[3]int]float64 // by period, line and outage
}

// A place is a thing in a period. It is put into words only for a violation.
type place struct {
	kind, name    string
	index, period int
}

func named(kind, name string, index int) string {
	if name == "" {
		return kind + " number " + strconv.Itoa(index+1)
	}
	return kind + " " + name
}

func (c *checker) report(at place, excess float64, fault string) {
	c.found = append(c.found, Violation{at.period, named(at.kind, at.name, at.index), fault, excess})
}

// atMost checks value <= limit. The wording has a %s for each of them.
func (c *checker) atMost(at place, value sum, limit float64, wording string) {
	if excess := value.total - limit; excess > c.tolerance.margin(value) {
		c.report(at, excess, fmt.Sprintf(wording, number(value.total), number(limit)))
	}
}

func (c *checker) atLeast(at place, value sum, limit float64, wording string) {
	if excess := limit - value.total; excess > c.tolerance.margin(value) {
		c.report(at, excess, fmt.Sprintf(wording, number(value.total), number(limit)))
	}
}

func (c *checker) equal(at place, value sum, target float64, wording string) {
	c.atMost(at, value, target, wording)
	c.atLeast(at, value, target, wording)
}

// within checks that a quantity, such as "an output", is in a range.
func (c *checker) within(at place, quantity string, value sum, low, high float64) {
	if low <= value.total && value.total <= high {
		return
	}
	c.atLeast(at, value, low, "has "+quantity+" of %s, below the least allowed, %s")
	c.atMost(at, value, high, "has "+quantity+" of %s, above the most allowed, %s")
}

// slack checks the amount by which a constraint is broken at a price.
func (c *checker) slack(at place, quantity string, amounts []float64, s referencemodel.Slack) float64 {
	amount, most := optional(amounts, at.period), 0.0
	if s.Allowed() {
		most = s.Limit.Or(at.period, infinity)
	}
	c.within(at, quantity, sumOf(amount), 0, most)
	return amount
}

func optional(values []float64, t int) float64 {
	if len(values) == 0 {
		return 0
	}
	return values[t]
}

// number prints enough digits to show a miss of the size of the solver's tolerance.
func number(x float64) string { return strconv.FormatFloat(x+0, 'g', 10, 64) }

func state(on bool) string {
	if on {
		return "on"
	}
	return "off"
}
