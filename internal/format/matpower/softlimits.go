package matpower

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A softKind is one of the limits that toggle_softlims relaxes.
type softKind struct {
	name string
	side float64 // 1 for an upper limit, and -1 for a lower one
	rows int
	// limit returns a row's limit, and whether it has one to relax.
	limit func(row int) (float64, bool)
}

// A softLimit lets one row pass its limit by up to room, at a price for each unit and hour.
type softLimit struct {
	row                int
	limit, room, price float64
}

func (x extender) slack(s softLimit, perUnit float64) rm.Slack {
	slack := rm.Slack{Penalty: rm.Series{s.price * x.system.PeriodHours / perUnit}}
	if isFinite(s.room) {
		slack.Limit = rm.Series{s.room * perUnit}
	}
	return slack
}

// addSoftLimits follows toggle_softlims with its default options, under which the limits that the file does not mention are soft too.
func (x extender) addSoftLimits() {
	for _, name := range x.extras.names { // These do not enter a DC model.
		x.used[name] = x.used[name] || strings.HasPrefix(name, "softlims.V") || strings.HasPrefix(name, "softlims.Q")
	}
	live := func(row int) bool { return x.system.Lines[row].Susceptance != 0 || x.system.Lines[row].Controllable }
	for _, s := range x.softened(softKind{"RATE_A", 1, len(x.Branches), func(row int) (float64, bool) {
		return x.Branches[row].RateA, live(row) && len(x.system.Lines[row].Limit) > 0
	}}) {
		x.system.Lines[s.row].Overflow = x.slack(s, 1)
	}
	x.softenAngles()
	if x.turnsOn(Reserves) {
		x.report.Warnf(textfile.Pos{File: x.File}, "the generators' limits stay hard, as reserves would otherwise be free beyond them")
	} else {
		x.softenOutputs()
	}
}

// softenAngles states each limit on an angle as one on the line's flow.
func (x extender) softenAngles() {
	for _, kind := range []softKind{{name: "ANGMAX", side: 1}, {name: "ANGMIN", side: -1}} {
		kind.rows, kind.limit = len(x.Branches), func(row int) (float64, bool) {
			degrees := map[float64]float64{1: x.Branches[row].AngleMax, -1: x.Branches[row].AngleMin}[kind.side]
			return degrees, x.system.Lines[row].Susceptance != 0 && degrees != 0 && math.Abs(degrees) < fullTurn
		}
		for _, s := range x.softened(kind) {
			line := &x.system.Lines[s.row]
			perDegree := math.Abs(line.Susceptance) * radiansPerDegree
			limit := rm.Limit{
				Name: kind.name + " of line " + line.Name, Slack: x.slack(s, perDegree),
				Terms: []rm.Term{{Quantity: rm.LineFlow, Index: s.row, Weight: rm.Series{math.Copysign(1, line.Susceptance)}}},
			}
			if bound := (rm.Series{perDegree * (s.limit - line.Shift/radiansPerDegree)}); kind.side > 0 {
				limit.Max, line.AngleSpread.Max = bound, math.Inf(1)
			} else {
				limit.Min, line.AngleSpread.Min = bound, math.Inf(-1)
			}
			x.system.Limits = append(x.system.Limits, limit)
		}
	}
	for i := range x.system.Lines {
		if line := &x.system.Lines[i]; line.AngleSpread != nil && math.IsInf(line.AngleSpread.Min, -1) && math.IsInf(line.AngleSpread.Max, 1) {
			line.AngleSpread = nil
		}
	}
}

// softenOutputs widens the units' curves, and states the old ends as limits.
func (x extender) softenOutputs() {
	ranges, reach := make([]rm.Range, len(x.Generators)), x.reach()
	for row := range ranges {
		ranges[row] = rm.Range{Min: x.system.Units[row].Curve(0).Min(), Max: x.system.Units[row].Curve(0).Max()}
	}
	for _, kind := range []softKind{{name: "PMAX", side: 1}, {name: "PMIN", side: -1}} {
		kind.rows, kind.limit = len(x.Generators), func(row int) (float64, bool) {
			g := &x.Generators[row]
			power := map[float64]float64{1: g.Pmax, -1: g.Pmin}[kind.side]
			return power, x.runs(g) && isFinite(power) && (g.Pmin >= 0 || g.Pmax != 0) // not a dispatchable load
		}
		for _, s := range x.softened(kind) {
			limit := rm.Limit{
				Name: kind.name + " of " + x.system.Units[s.row].Name, Slack: x.slack(s, 1),
				Terms: []rm.Term{{Quantity: rm.UnitOutput, Index: s.row}, {Quantity: rm.UnitOn, Index: s.row, Weight: rm.Series{-s.limit}}},
			}
			if kind.side > 0 {
				limit.Max, ranges[s.row].Max = rm.Series{0}, s.limit+min(s.room, reach)
			} else {
				limit.Min, ranges[s.row].Min = rm.Series{0}, s.limit-min(s.room, reach)
			}
			x.system.Limits = append(x.system.Limits, limit)
		}
	}
	for row, wide := range ranges {
		x.widen(row, wide)
	}
}

// widen keeps a polynomial's samples, which the new range would spread thin.
func (x extender) widen(row int, wide rm.Range) {
	unit, cost := &x.system.Units[row], x.Generators[row].Cost
	old, orders := *unit.Curve(0), unit.Commitment
	if wide.Min == old.Min() && wide.Max == old.Max() {
		return
	}
	quiet := &builder{Tables: x.Tables, Options: x.Options, system: x.system} // All that it could say has been said.
	quiet.setUp(unit, row, wide.Min, wide.Max)
	unit.Commitment = orders
	if curve := &unit.Curves[0]; cost != nil && len(cost.Points) == 0 && len(curve.Points) > 2 {
		points := []rm.Point{curve.Points[0]}
		for _, p := range old.Points {
			points = append(points, rm.Point{Power: p.Power, Value: old.Base + p.Value - curve.Base})
		}
		curve.Points = slices.CompactFunc(append(points, curve.Points[len(curve.Points)-1]), func(a, b rm.Point) bool { return a.Power == b.Power })
	}
}

// softened returns the rows whose limits of one kind are soft.
func (x extender) softened(kind softKind) (list []softLimit) {
	prefix := "softlims." + kind.name + "."
	if kind.name == "RATE_A" && x.in.fields["softlims.idx"] != nil { // the form of MATPOWER 6
		prefix = "softlims."
	}
	rows := x.vector(prefix+"idx", "a row of its table", func(n float64) bool { return n == math.Trunc(n) && 1 <= n && n <= float64(kind.rows) })
	if x.in.fields[prefix+"idx"] == nil {
		for row := range kind.rows {
			if _, has := kind.limit(row); has {
				rows = append(rows, float64(row+1))
			}
		}
	}
	prices := x.oneOrEach(prefix+"cost", len(rows), anAmount, isAmount)
	values := x.oneOrEach(prefix+"hl_val", len(rows), "a number", func(n float64) bool { return !math.IsNaN(n) })
	mode, usualPrice := x.hardLimitMode(prefix, values != nil), x.usualSoftPrice()
	for k := 0; k < len(rows) && mode != "none" && !x.report.Failed(); k++ {
		s := softLimit{row: int(rows[k]) - 1, price: prices.Or(k, usualPrice), room: math.Inf(1)}
		var has bool
		switch s.limit, has = kind.limit(s.row); {
		case mode == "replace":
			s.room = kind.side * (values.At(k) - s.limit)
		case mode == "shift":
			s.room = values.Or(k, 10)
		case mode == "scale" && kind.side*s.limit < 0:
			s.room = kind.side * s.limit * (values.Or(k, 0.5) - 1)
		case mode == "scale":
			s.room = kind.side * s.limit * (values.Or(k, 2) - 1)
		case mode == "" && kind.name == "PMIN" && s.limit >= 0:
			s.room = s.limit
		}
		if has && !(s.room >= 0) {
			x.report.Errorf(x.place(prefix+"hl_val"), "%shl_val puts the hard limit of row %d inside its soft one, %g; it must widen it", prefix, s.row+1, s.limit)
		} else if has && s.room > 0 {
			list = append(list, s)
		}
	}
	return list
}

func (x extender) oneOrEach(name string, rows int, expected string, passes func(float64) bool) rm.Series {
	numbers := x.vector(name, expected, passes)
	if len(numbers) > 1 && len(numbers) != rows {
		x.report.Errorf(x.place(name), "%s has %d entries for %d rows; give one for each, or one for all", name, len(numbers), rows)
	}
	return numbers
}

// hardLimitMode returns hl_mod, or "" if it is not given.
func (x extender) hardLimitMode(prefix string, hasValue bool) string {
	given := x.field(prefix + "hl_mod")
	if given == nil {
		return ""
	}
	mode := strings.Join(given.texts, "")
	if !slices.Contains([]string{"none", "remove", "replace", "scale", "shift"}, mode) {
		x.report.Errorf(x.place(given.name), "%s must be 'none', 'remove', 'replace', 'scale' or 'shift', but is %s", given.name, textfile.Quote(mode))
	} else if mode == "replace" && !hasValue {
		x.report.Errorf(x.place(given.name), "'replace' needs the new hard limit in %shl_val", prefix)
	}
	return mode
}

// usualSoftPrice is twice the dearest marginal cost at capacity, and at least 1000.
func (x extender) usualSoftPrice() float64 {
	price := 1000.0
	for row := range x.Generators {
		g := &x.Generators[row]
		if !x.runs(g) || !isFinite(g.Pmax) {
			continue
		}
		cost, slope := cmp.Or(g.Cost, &Cost{}), 0.0
		for k, term := range cost.Coefficients[:max(0, len(cost.Coefficients)-1)] {
			slope = slope*g.Pmax + term*float64(len(cost.Coefficients)-1-k)
		}
		for k := 1; k < len(cost.Points); k++ {
			if from, to := cost.Points[k-1], cost.Points[k]; k == 1 || from.MW <= g.Pmax {
				slope = (to.PerHour - from.PerHour) / (to.MW - from.MW)
			}
		}
		price = max(price, 2*slope)
	}
	return price
}
