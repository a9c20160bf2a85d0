package egret

import (
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/grid/network"
	rm "github.com/eca-solver/eca/referencemodel"
)

func (w *writer) addLines() {
	s := w.system
	w.losses.Note(s.AngleLimit != 0 && len(s.Lines) > 0, "", "limits on voltage angles are left out")
	for i := range s.Lines {
		l, kind := &s.Lines[i], "branch"
		if l.Controllable {
			kind = "dc_branch"
		}
		line := w.add(kind, l.Name)
		w.lines = append(w.lines, line)
		line.set("from_bus", w.nameOf(w.buses[l.From]))
		line.set("to_bus", w.nameOf(w.buses[l.To]))
		line.set("in_service", truth(l.Controllable || l.Susceptance != 0))
		if slices.Contains(l.Out, true) {
			line.set("planned_outage", timeSeries(s.Periods, func(t int) literal { return truth(l.OutIn(t)) }))
		}
		if w.losses.Note(l.AngleSpread != nil, l.Name, "limits on angle differences are left out"); l.Controllable {
			w.addDCBranch(line, l)
		} else {
			w.addBranch(line, l)
		}
	}
	w.addContingencies()
}

// rating returns a limit at its lowest, as Egret takes no series for one.
func (w *writer) rating(name string, limit func(t int) float64) float64 {
	lowest := limit(0)
	for t := range w.system.Periods {
		lowest = min(lowest, limit(t))
	}
	w.losses.Note(!w.always(func(t int) bool { return limit(t) == lowest }), name, "line limits that vary by period are at their lowest")
	return lowest
}

func orUnlimited(limit rm.Series) func(t int) float64 {
	return func(t int) float64 { return limit.Or(t, math.Inf(1)) }
}

func (w *writer) addBranch(line *object, l *rm.Line) {
	reactance := 1.0
	if l.Susceptance != 0 {
		reactance = w.baseMVA / l.Susceptance
	}
	if line.set("branch_type", text("line")); l.Shift != 0 {
		line.set("branch_type", text("transformer"))
		line.set("transformer_tap_ratio", "1")
		line.set("transformer_phase_shift", exact(l.Shift/radiansPerDegree))
	}
	line.set("resistance", "0")
	line.set("reactance", exact(reactance))
	line.set("charging_susceptance", "0")
	line.set("rating_long_term", exact(w.rating(l.Name, orUnlimited(l.Limit))))
	if emergency := w.rating(l.Name, orUnlimited(l.EmergencyLimit)); !math.IsInf(emergency, 1) {
		line.set("rating_emergency", exact(emergency))
	}
	w.addPenalty(line, l.Name, l.Overflow)
}

func (w *writer) addPenalty(element *object, name string, slack rm.Slack) {
	if slack.Allowed() {
		element.set("violation_penalty", exact(w.first(slack.Penalty.At, name, "penalties")/w.hours))
		w.losses.Note(len(slack.Limit) > 0, name, "a soft limit can be passed by any amount")
	}
}

func (w *writer) addDCBranch(line *object, l *rm.Line) {
	dc := rm.DCLine{}
	if l.DC != nil {
		dc = *l.DC
	}
	forward := func(t int) float64 { return min(l.Limit.Or(t, math.Inf(1)), dc.Max.Or(t, math.Inf(1))) }
	backward := func(t int) float64 { return min(l.Limit.Or(t, math.Inf(1)), -dc.Min.Or(t, math.Inf(-1))) }
	line.set("rating_long_term", exact(w.rating(l.Name, func(t int) float64 { return max(forward(t), backward(t)) })))
	w.losses.Note(!w.always(func(t int) bool { return forward(t) == backward(t) }), l.Name, "a DC line has its wider limit in both directions")
	w.losses.Note(dc.Loss != 0 || dc.FixedLoss != 0 || !w.always(func(t int) bool { return dc.Cost.At(t) == 0 }), l.Name,
		"the losses and costs of DC lines are left out")
	w.losses.Note(l.Overflow.Allowed() || len(l.EmergencyLimit) > 0 && len(w.system.Outages) > 0, l.Name, "a DC line has one hard limit")
}

func (w *writer) addContingencies() {
	s := w.system
	splitting, grids := w.splittingOutages(), len(s.Topologies())
	for k, outage := range s.Outages {
		var contingency *object
		if l := &s.Lines[outage.Line]; l.Controllable {
			w.losses.Note(true, outage.Name, "outages of DC lines are left out")
		} else if l.Susceptance != 0 && splitting[k] < grids {
			w.losses.Note(splitting[k] > 0 || slices.Contains(l.Out, true), outage.Name,
				"outages that are void in some periods, through planned ones, are copied, but Egret itself refuses them")
			contingency = w.add("contingency", outage.Name)
			contingency.set("branch_contingency", w.nameOf(w.lines[outage.Line]))
		}
		w.outages = append(w.outages, contingency)
	}
	penalty := -1.0
	for i := 0; i < len(s.Lines) && len(s.Outages) > 0; i++ {
		l := &s.Lines[i]
		if len(l.EmergencyLimit) == 0 {
			continue
		}
		slack := l.EmergencyOverflow
		if !slack.Allowed() {
			slack = l.Overflow
		}
		if penalty < 0 {
			penalty = w.hourlyPenalty(slack)
			w.settings.set("contingency_flow_violation_cost", exact(penalty))
		}
		w.losses.Note(!w.samePenalty(l.EmergencyOverflow, penalty) || len(slack.Limit) > 0, l.Name,
			"each overload after an outage is allowed, and pays one penalty: the first line's, or else 1e6 $/MWh")
	}
}

// splittingOutages counts, for each outage, the grids of the horizon that it would split. There eca skips it, and Egret fails.
func (w *writer) splittingOutages() []int {
	s := w.system
	counts, lost := make([]int, len(s.Outages)), make([]int, len(s.Outages))
	for k, outage := range s.Outages {
		lost[k] = outage.Line
	}
	for _, periods := range s.Topologies() {
		inPeriods := *s
		inPeriods.Lines = s.LinesIn(periods[0])
		grid, err := network.Of(&inPeriods)
		if err != nil {
			continue // Such a grid has no outages that can be screened.
		}
		w.losses.Note(len(grid.Islands()) > 1, "", "a grid with islands is copied, but Egret itself solves it only with its angle model")
		for _, k := range grid.NewScreener(lost).Skipped() {
			counts[k]++
		}
	}
	return counts
}

func (w *writer) addLimits() {
	for i := range w.system.Limits {
		l := &w.system.Limits[i]
		var limit *object
		switch {
		case l.Span > 1 && w.system.Periods > 1:
			w.losses.Note(true, l.Name, "limits on a sum over periods are left out")
		case w.isInterface(l):
			limit = w.addInterface(l)
		default:
			limit = w.addSecurityConstraint(l)
		}
		w.limits = append(w.limits, limit)
	}
}

func (w *writer) isInterface(l *rm.Limit) bool {
	return len(l.Terms) > 0 && !slices.ContainsFunc(l.Terms, func(term rm.Term) bool {
		return term.Quantity != rm.LineFlow || w.system.Lines[term.Index].Controllable ||
			!w.always(func(t int) bool {
				return term.Weight.Or(t, 1) == term.Weight.Or(0, 1) && math.Abs(term.Weight.Or(t, 1)) == 1
			})
	})
}

func (w *writer) addInterface(l *rm.Limit) *object {
	limit := w.add("interface", l.Name)
	limit.set("lines", list(len(l.Terms), func(k int) literal { return w.nameOf(w.lines[l.Terms[k].Index]) }))
	limit.set("line_orientation", list(len(l.Terms), func(k int) literal { return exact(l.Terms[k].Weight.Or(0, 1)) }))
	limit.set("minimum_limit", w.numbers(func(t int) float64 { return l.Min.Or(t, math.Inf(-1)) }))
	limit.set("maximum_limit", w.numbers(orUnlimited(l.Max)))
	w.addPenalty(limit, l.Name, l.Slack)
	return limit
}

// addSecurityConstraint returns nil for a limit that is not on the net outputs of generators and stores.
func (w *writer) addSecurityConstraint(l *rm.Limit) *object {
	s := w.system
	weights, charges := map[*object]rm.Series{}, map[*object]rm.Series{}
	count := func(sums map[*object]rm.Series, element *object, factor float64, weight rm.Series) {
		if sums[element] == nil {
			sums[element] = make(rm.Series, s.Periods)
		}
		for t := range s.Periods {
			sums[element][t] += factor * weight.Or(t, 1)
		}
	}
	fits := true
	for _, term := range l.Terms {
		switch i := term.Index; term.Quantity {
		case rm.UnitOutput:
			count(weights, w.units[i], 1, term.Weight)
		case rm.UnitEmissions:
			count(weights, w.units[i], s.Units[i].EmissionRate, term.Weight)
		case rm.RenewableOutput:
			count(weights, w.renewables[i], 1, term.Weight)
		case rm.StorageDischarge:
			count(weights, w.stores[i], 1, term.Weight)
		case rm.StorageCharge:
			count(charges, w.stores[i], -1, term.Weight)
		default:
			fits = false
		}
	}
	if !fits || slices.ContainsFunc(w.stores, func(store *object) bool { return !slices.Equal(weights[store], charges[store]) }) {
		w.losses.Note(true, l.Name, "limits are left out unless they are interfaces, or on the net outputs of generators and storage")
		return nil
	}
	limit := w.add("security_constraint", l.Name)
	limit.set("security_constraint_type", text("pg"))
	coefs := limit.open("coefs")
	coefs.set("data_type", text("coefs"))
	addCoefs := func(kind string, elements []*object) {
		table := coefs.open("values").open(kind)
		for _, element := range elements {
			if weights[element] != nil {
				table.set(w.names[element], w.numbers(weights[element].At))
			}
		}
	}
	addCoefs("generator", slices.Concat(w.units, w.renewables))
	addCoefs("storage", w.stores)
	limit.set("lower_bound", w.numbers(func(t int) float64 { return l.Min.Or(t, math.Inf(-1)) }))
	limit.set("upper_bound", w.numbers(orUnlimited(l.Max)))
	if l.Slack.Allowed() {
		limit.set("violation_penalty", w.rates(l.Slack.Penalty))
		w.losses.Note(len(l.Slack.Limit) > 0, l.Name, "a soft limit can be passed by any amount")
	}
	return limit
}
