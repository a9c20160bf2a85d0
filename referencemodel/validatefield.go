package referencemodel

import (
	"fmt"
	"math"
	"strconv"

	"github.com/eca-solver/eca/internal/base/textfile"
)

const (
	// largestNumber is the size from which HiGHS refuses a coefficient.
	largestNumber = 1e15
	// longestTime bounds a count of periods, so that sums of them cannot overflow.
	longestTime = 1 << 30
)

// A domain is the set of values that a field may take. None holds NaN.
type domain int8

const (
	finite domain = iota
	notNegative
	positive
	fraction
	limit // not negative, and infinite for none
)

func (d domain) holds(x float64) bool {
	switch d {
	case notNegative:
		return 0 <= x && x < largestNumber
	case positive:
		return 1/largestNumber < x && x < largestNumber
	case fraction:
		return 0 <= x && x <= 1
	case limit:
		return 0 <= x
	}
	return math.Abs(x) < largestNumber
}

func (d domain) wording() string {
	return [...]string{
		finite: "a number below 1e15 in size", notNegative: "at least 0 and below 1e15", positive: "above 0 and below 1e15",
		fraction: "from 0 to 1", limit: "at least 0",
	}[d]
}

// A validator collects the faults of a system. It knows which thing is being checked.
type validator struct {
	system     *System
	kind, name string
	index      int
	faults     []error
}

func subject(kind, name string, index int) string {
	switch {
	case index < 0:
		return kind
	case name == "":
		return kind + " number " + strconv.Itoa(index+1)
	}
	return kind + " " + name
}

func (v *validator) about(kind, name string, index int) { v.kind, v.name, v.index = kind, name, index }

func (v *validator) fail(format string, args ...any) {
	if len(v.faults) < textfile.MaxErrors {
		v.faults = append(v.faults, fmt.Errorf("%s: %s", subject(v.kind, v.name, v.index), fmt.Sprintf(format, args...)))
	}
}

func (v *validator) require(ok bool, fault string) {
	if !ok {
		v.fail("%s", fault)
	}
}

func (v *validator) number(field string, x float64, d domain) bool {
	if !d.holds(x) {
		v.fail("%s is %g, but must be %s", field, x, d.wording())
	}
	return d.holds(x)
}

func (v *validator) time(field string, periods int) {
	if periods < 0 || periods > longestTime {
		v.fail("%s is %d periods, but must be from 0 to %d", field, periods, longestTime)
	}
}

func (v *validator) reference(field string, index, count int) bool {
	ok := 0 <= index && index < count
	if !ok {
		v.fail("%s is index %d, but there are %d to choose from, counted from 0", field, index, count)
	}
	return ok
}

// length checks a list that has one entry for each period, or one for all, or none.
func (v *validator) length(field string, entries int) bool {
	ok := entries <= 1 || entries == v.system.Periods
	if !ok {
		v.fail("%s has %d entries, but must have 1 or one for each of the %d periods", field, entries, v.system.Periods)
	}
	return ok
}

func (v *validator) series(field string, s Series, d domain) bool {
	if !v.length(field, len(s)) {
		return false
	}
	for t, x := range s {
		if !d.holds(x) {
			v.fail("%s is %g in period %d, but must be %s", field, x, t+1, d.wording())
			return false
		}
	}
	return true
}

// bounds checks a lower and an upper series, and that they do not cross.
func (v *validator) bounds(lowField, highField string, low, high Series, lows, highs domain) {
	if lowOK, highOK := v.series(lowField, low, lows), v.series(highField, high, highs); !lowOK || !highOK {
		return
	}
	for t := range max(len(low), len(high)) {
		if low.At(t) > high.At(t) {
			v.fail("%s is %g in period %d, above %s, which is %g", lowField, low.At(t), t+1, highField, high.At(t))
			return
		}
	}
}

func (v *validator) interval(field string, r *Range) {
	if r != nil && !(r.Min <= r.Max && r.Min < largestNumber && r.Max > -largestNumber) {
		v.fail("%s runs from %g to %g, which holds no number", field, r.Min, r.Max)
	}
}

func (v *validator) slack(field string, s Slack) {
	v.series(field+".Penalty", s.Penalty, notNegative)
	v.series(field+".Limit", s.Limit, limit)
}
