package egret

import (
	"math"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// addLimit reads what interfaces and security constraints have in common.
func (r *reader) addLimit(name string, o *jsonfile.Object, minKey, maxKey string, terms []rm.Term) {
	o.Ignore("pf", "pf_violation", "lazy")
	upper := o.Get(maxKey)
	limit := rm.Limit{
		Name: name, Terms: terms, Slack: rm.Slack{Penalty: r.rate(o.Get("violation_penalty"), nonNegative)},
		Min: r.seriesOr(o.Get(minKey), orNone(anyNumber, math.Inf(-1)), math.Inf(-1)), Max: r.seriesOr(upper, orNone(anyNumber, math.Inf(1)), math.Inf(1)),
	}
	r.ordered(limit.Min, limit.Max, upper, minKey)
	r.system.Limits = append(r.system.Limits, limit)
}

func (r *reader) readInterfaces() {
	r.section("interface", nil, func(name string, o *jsonfile.Object) int {
		lines, orientation := jsonfile.ListOf(o.Need("lines"), r.branch), o.Need("line_orientation")
		weights := jsonfile.ListOf(orientation, anyNumber)
		if len(weights) != len(lines) {
			orientation.Errorf(`this has %d entries, but "lines" has %d; give 1 or -1 for each line`, len(weights), len(lines))
			return inactive
		}
		var terms []rm.Term
		for k, line := range lines {
			if line != inactive {
				terms = append(terms, rm.Term{Quantity: rm.LineFlow, Index: line, Weight: rm.Series{weights[k]}})
			}
		}
		r.addLimit(name, o, "minimum_limit", "maximum_limit", terms)
		return inactive
	})
}

func (r *reader) readSecurityConstraints() {
	r.section("security_constraint", nil, func(name string, o *jsonfile.Object) int {
		if kind := o.Need("security_constraint_type"); kind.Text() != "pg" && kind.Kind() == jsonfile.String {
			kind.Expected(`"pg"`)
		}
		var terms []rm.Term
		coefs := o.Need("coefs")
		if _, isSeries := tagged(coefs, "time_series"); isSeries {
			coefs.Errorf("eca takes a series for each coefficient, not for the whole table; move it inside")
		} else if values, ok := tagged(coefs, "coefs"); ok {
			terms = r.outputTerms(values.Object())
		} else {
			coefs.Expected(`{"data_type": "coefs", "values": {"generator": {...}, "storage": {...}}}`)
		}
		r.addLimit(name, o, "lower_bound", "upper_bound", terms)
		return inactive
	})
}

func (r *reader) outputTerms(o *jsonfile.Object) (terms []rm.Term) {
	for name, coefficient := range o.Get("generator").Members() {
		weight := r.series(coefficient, anyNumber)
		if renewable, found := r.renewables[name]; found {
			terms = append(terms, rm.Term{Quantity: rm.RenewableOutput, Index: renewable, Weight: weight})
		} else if unit := find(name, coefficient, r.units, "generator"); unit != inactive {
			terms = append(terms, rm.Term{Quantity: rm.UnitOutput, Index: unit, Weight: weight})
		}
	}
	for name, coefficient := range o.Get("storage").Members() {
		weight := r.series(coefficient, anyNumber)
		if store := find(name, coefficient, r.stores, "storage"); store != inactive {
			terms = append(terms,
				rm.Term{Quantity: rm.StorageDischarge, Index: store, Weight: weight},
				rm.Term{Quantity: rm.StorageCharge, Index: store, Weight: r.each(func(t int) float64 { return -weight.At(t) })})
		}
	}
	o.WarnOfUnread()
	return terms
}
