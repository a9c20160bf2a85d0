// Package audit checks a dispatch against its case in plain arithmetic. It takes only the result's types from package
// dispatch, and repeats the rules on purpose. Equation numbers are those that dispatch cites.
//
// It shows that the result is feasible and costs what it says, not that it is the cheapest or that its prices are right.
package audit

import (
	"fmt"
	"math"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/internal/rtsced/dispatch"
)

// tolerance is in MW. The solver drops factors below 1e-9, and a large grid has 1e5 MW.
const tolerance = 1e-3

type auditor struct {
	*data.Case
	result *dispatch.Result
	rules  *data.Rules
	fixed  []bool // by unit: its output cannot change

	energy, reserve, shedding, shortfall, overflow, excess account

	faults []string
}

// Check returns an error that names the first rules that the result breaks, if it breaks any.
func Check(r *dispatch.Result, rules *data.Rules) error {
	a := &auditor{Case: r.Case, result: r, rules: rules, fixed: make([]bool, len(r.Case.Units))}
	a.units()
	if a.Kind == data.Real {
		a.offeredReserves()
		a.requirements()
		a.factorNetwork()
	} else {
		a.largestUnitRule()
		a.nodalNetwork()
	}
	a.costs()
	if len(a.faults) == 0 {
		return nil
	}
	return fmt.Errorf("the solver's dispatch fails eca's own check; look for numbers of very different sizes in the data, or else report this:\n%s",
		strings.Join(a.faults, "\n"))
}

// A subject is what a rule is about, by its index in the files.
type subject struct {
	kind  string
	index int
	after *data.Contingency // nil in the base case
}

func (s subject) String() string {
	name := s.kind
	if s.index != noIndex {
		name += fmt.Sprint(" ", s.index)
	}
	if s.after != nil {
		name += fmt.Sprint(" in contingency ", s.after.Index)
	}
	return name
}

const noIndex = math.MinInt

// within is the one comparison. It also fails for a number that is not one.
func (a *auditor) within(s subject, rule string, miss, allowed float64) {
	if (math.IsNaN(miss) || miss > allowed) && len(a.faults) < textfile.MaxErrors {
		a.faults = append(a.faults, fmt.Sprintf("%s: %s: off by %g", s, rule, miss))
	}
}

func (a *auditor) atMost(s subject, rule string, mw, limit float64) {
	a.within(s, rule, mw-limit, tolerance)
}

func (a *auditor) equal(s subject, rule string, mw, want float64) {
	a.within(s, rule, math.Abs(mw-want), tolerance)
}

// An account adds up one part of the cost.
type account struct{ total, turnover, highestPrice float64 }

func (c *account) add(price, mw float64) {
	c.total += price * mw
	c.turnover += math.Abs(price * mw)
	c.highestPrice = max(c.highestPrice, math.Abs(price))
}

// rounding allows for the amounts below 1e-6 MW that a result shows as 0.
func (c *account) rounding() float64 {
	const relative, hiddenMW = 1e-6, 1e-4
	return relative*c.turnover + hiddenMW*c.highestPrice
}

// buy charges for an amount that cannot be negative, and returns it.
func (a *auditor) buy(c *account, s subject, price, mw float64) float64 {
	a.atMost(s, "a reserve, excess or shortfall below 0", 0, mw)
	c.add(price, mw)
	return mw
}

func (a *auditor) costs() {
	stated, whole := a.result.Costs, subject{kind: "the costs", index: noIndex}
	var total, rounding float64
	for _, part := range []struct {
		name   string
		stated float64
		account
	}{
		{"energy cost", stated.Energy, a.energy},
		{"reserve cost", stated.Reserve, a.reserve},
		{"penalty for shedding", stated.ShedPenalty, a.shedding},
		{"penalty for reserve shortfall", stated.ReservePenalty, a.shortfall},
		{"penalty for overflow", stated.OverflowPenalty, a.overflow},
		{"penalty for units' limits", stated.UnitPenalty, a.excess},
	} {
		a.within(whole, part.name, math.Abs(part.stated-part.total), part.rounding())
		total, rounding = total+part.total, rounding+part.rounding()
	}
	a.within(whole, "objective", math.Abs(a.result.Objective-total), rounding)
}
