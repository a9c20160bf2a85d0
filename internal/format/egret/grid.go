package egret

import (
	"maps"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

const radiansPerDegree = math.Pi / 180

func (r *reader) readBuses() {
	r.buses = map[string]int{}
	r.section("bus", r.buses, func(name string, o *jsonfile.Object) int {
		o.Ignore("base_kv", "matpower_bustype", "vm", "va", "v_min", "v_max", "pl", "ql", "lmp", "qlmp", "p_balance_violation", "q_balance_violation")
		r.system.Buses = append(r.system.Buses, rm.Bus{Name: name})
		return len(r.system.Buses) - 1
	})
	if len(r.system.Buses) == 0 {
		r.elements.Errorf(`there is no "bus" in service; add one`)
		return
	}
	names := slices.Sorted(maps.Keys(r.buses))
	reference := r.buses[names[slices.IndexFunc(names, func(name string) bool { return r.buses[name] != inactive })]]
	bus := &r.system.Buses[jsonfile.Or(r.settings.Get("reference_bus"), r.bus, reference)]
	// Egret's angles have the opposite sign.
	bus.Reference, bus.ReferenceAngle = true, 0-radiansPerDegree*jsonfile.Or(r.settings.Get("reference_bus_angle"), anyNumber, 0)
}

// limitMismatch lets each bus shed what it could draw, and dump what it could give.
func (r *reader) limitMismatch() {
	s := r.system
	draws, gives := make([]rm.Series, len(s.Buses)), make([]rm.Series, len(s.Buses))
	add := func(bus int, least, most func(t int) float64) {
		for t := range s.Periods {
			draws[bus][t], gives[bus][t] = draws[bus][t]+max(0, -least(t)), gives[bus][t]+max(0, most(t))
		}
	}
	for b, bus := range s.Buses {
		draws[b], gives[b] = make(rm.Series, s.Periods), make(rm.Series, s.Periods)
		injection := func(t int) float64 { return -bus.Load.At(t) }
		add(b, injection, injection)
	}
	for _, u := range s.Units {
		add(u.Bus, func(t int) float64 { return u.Curve(t).Min() }, func(t int) float64 { return u.Curve(t).Max() })
	}
	for _, renewable := range s.Renewables {
		add(renewable.Bus, renewable.Min.At, renewable.Max.At)
	}
	for _, store := range s.Storage {
		add(store.Bus, func(t int) float64 { return -store.Charge.Max.At(t) }, store.Discharge.Max.At)
	}
	penalty := rm.Series{r.hours * r.mismatchCost}
	for b := range s.Buses {
		s.Buses[b].Shortage, s.Buses[b].Surplus = rm.Slack{Penalty: penalty, Limit: compact(draws[b])}, rm.Slack{Penalty: penalty, Limit: compact(gives[b])}
	}
}

func (r *reader) line(name string, o *jsonfile.Object) rm.Line {
	o.Ignore("rating_short_term", "rating_emergency", "pf", "pt", "qf", "qt", "pf_violation")
	line := rm.Line{Name: name, From: r.bus(o.Need("from_bus")), To: r.bus(o.Need("to_bus")), Limit: r.rating(o.Get("rating_long_term"))}
	if out := o.Get("planned_outage"); out.Given() {
		if line.Out = compact(perPeriod(r, out, func(v jsonfile.Value) bool { return order(v) == rm.On })); !slices.Contains(line.Out, true) {
			line.Out = nil
		}
	}
	return line
}

func (r *reader) rating(v jsonfile.Value) rm.Series {
	if !v.Given() {
		return nil
	}
	return r.series(v, orNone(nonNegative, math.Inf(1)))
}

func (r *reader) readBranches() {
	r.branches = map[string]int{}
	// These two are for a choice of slacks that is not in the file.
	r.settings.Ignore("transmission_flow_violation_cost", "interface_flow_violation_cost")
	afterOutage := r.penalty("contingency_flow_violation_cost", 0.5)
	r.section("branch", r.branches, func(name string, o *jsonfile.Object) int {
		o.Ignore("resistance", "charging_susceptance", "angle_diff_min", "angle_diff_max", "lazy", "transformer_tap_ratio", "transformer_phase_shift")
		line, given, tap := r.line(name, o), o.Need("reactance"), 1.0
		if kind := o.Get("branch_type"); label(kind) == "transformer" {
			tap = jsonfile.Or(o.Get("transformer_tap_ratio"), positive, 1)
			line.Shift = radiansPerDegree * jsonfile.Or(o.Get("transformer_phase_shift"), anyNumber, 0)
		} else if kind.Given() && label(kind) != "line" {
			kind.Expected(`"line" or "transformer"`)
		}
		if line.Susceptance = r.baseMVA / (anyNumber(given) * tap); math.Abs(line.Susceptance) > largest && given.Kind() == jsonfile.Number {
			given.Errorf("a branch needs a reactance that is not 0; give it a small one, or merge its two buses")
		}
		line.Overflow.Penalty = r.rate(o.Get("violation_penalty"), nonNegative)
		line.EmergencyLimit, line.EmergencyOverflow.Penalty = r.rating(o.Get("rating_emergency")), afterOutage
		r.system.Lines = append(r.system.Lines, line)
		return len(r.system.Lines) - 1
	})
}

func (r *reader) readDCBranches() {
	r.section("dc_branch", nil, func(name string, o *jsonfile.Object) int {
		line := r.line(name, o)
		line.Controllable, line.DC = true, &rm.DCLine{}
		r.system.Lines = append(r.system.Lines, line)
		return inactive
	})
}

func (r *reader) branch(v jsonfile.Value) int {
	if name := v.Text(); v.Kind() == jsonfile.String {
		return find(name, v, r.branches, "branch")
	}
	return inactive
}

func (r *reader) readContingencies() {
	r.section("contingency", nil, func(name string, o *jsonfile.Object) int {
		o.Ignore("monitored_branches")
		lost := o.Need("branch_contingency")
		if lost.Kind() == jsonfile.List && lost.Len() != 1 {
			lost.Errorf("a contingency loses one branch, in Egret too, but this one lists %d; make one contingency for each", lost.Len())
			return inactive
		}
		if lost.Kind() == jsonfile.List {
			for _, only := range lost.Items() {
				lost = only
			}
		}
		if penalty := o.Get("violation_penalty"); penalty.Given() {
			penalty.Warnf(`this is ignored, in Egret too; set "contingency_flow_violation_cost" in "system"`)
		}
		if line := r.branch(lost); line != inactive {
			r.system.Outages = append(r.system.Outages, rm.Outage{Name: name, Line: line})
		}
		return inactive
	})
	if len(r.system.Outages) > 0 && slices.ContainsFunc(r.system.Lines, func(l rm.Line) bool { return l.Overflow.Allowed() }) {
		r.elements.Get("contingency").Warnf(`eca secures every period; Egret skips those in which a branch is over its limit at its "violation_penalty"`)
	}
	for l := 0; l < len(r.system.Lines) && len(r.system.Outages) == 0; l++ {
		r.system.Lines[l].EmergencyOverflow = rm.Slack{}
	}
}
