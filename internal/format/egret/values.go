package egret

import (
	"maps"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// A getter reads one number and checks its range.
type getter = func(jsonfile.Value) float64

// largest leaves room to multiply two of a file's numbers, and stay within what a system may hold.
const largest = 1e13

func anyNumber(v jsonfile.Value) float64 {
	x := v.Float()
	if math.Abs(x) > largest {
		v.Expected("a number of at most 1e13 in size")
		return 0
	}
	return x
}

func nonNegative(v jsonfile.Value) float64 {
	x := anyNumber(v)
	if x < 0 {
		v.Expected("0 or more")
	}
	return max(0, x)
}

func positive(v jsonfile.Value) float64 {
	if x := anyNumber(v); x > 0 {
		return x
	}
	if v.Kind() == jsonfile.Number {
		v.Expected("more than 0")
	}
	return 1
}

func fraction(v jsonfile.Value) float64 {
	x := nonNegative(v)
	if x > 1 {
		v.Expected("a fraction from 0 to 1")
	}
	return min(x, 1)
}

// orNone reads a bound, for which null means the given infinity.
func orNone(get getter, none float64) getter {
	return func(v jsonfile.Value) float64 { return jsonfile.Or(v, get, none) }
}

func order(v jsonfile.Value) rm.Commitment {
	switch {
	case !v.Given():
		return rm.Free
	case v.Bool():
		return rm.On
	}
	return rm.Off
}

func flag(o *jsonfile.Object, key string) bool {
	return jsonfile.Or(o.Get(key), jsonfile.Value.Bool, false)
}

// tagged returns the values of an object with the given data_type, and whether v is one.
func tagged(v jsonfile.Value, dataType string) (values jsonfile.Value, ok bool) {
	if v.Kind() != jsonfile.Map {
		return values, false
	}
	o := v.Object()
	if tag := o.Get("data_type"); tag.Kind() != jsonfile.String || tag.Text() != dataType {
		return values, false
	}
	return o.Need("values"), true
}

// perPeriod reads a single value or a time series. The result is never empty.
func perPeriod[T any](r *reader, v jsonfile.Value, get func(jsonfile.Value) T) []T {
	list, isSeries := tagged(v, "time_series")
	switch {
	case v.Kind() == jsonfile.List:
		v.Errorf(`a series is written {"data_type": "time_series", "values": [...]}, not as a bare list`)
	case !isSeries:
		return []T{get(v)}
	case list.Kind() == jsonfile.List && list.Len() == r.system.Periods:
		if values := jsonfile.ListOf(list, get); len(values) == r.system.Periods {
			return values
		}
	case list.Kind() == jsonfile.List:
		list.Errorf(`this series has %d values, but "time_keys" has %d; give one for each period, or a single number in place of the series`,
			list.Len(), r.system.Periods)
	default:
		list.Expected("a list in [ ]")
	}
	return make([]T, 1)
}

// at returns the value in period t of a result of perPeriod.
func at[T any](values []T, t int) T { return values[min(t, len(values)-1)] }

// series gives a single value for one that never changes.
func (r *reader) series(v jsonfile.Value, get getter) rm.Series { return compact(perPeriod(r, v, get)) }

func compact[T comparable](values []T) []T {
	if slices.ContainsFunc(values, func(x T) bool { return x != values[0] }) {
		return values
	}
	return values[:1:1]
}

func (r *reader) seriesOr(v jsonfile.Value, get getter, fallback float64) rm.Series {
	if !v.Given() {
		return rm.Series{fallback}
	}
	return r.series(v, get)
}

// each returns the series of a function of the period.
func (r *reader) each(value func(t int) float64) rm.Series {
	series := make(rm.Series, r.system.Periods)
	for t := range series {
		series[t] = value(t)
	}
	return slices.Clone(compact(series))
}

// rate reads a cost for each hour as one for each period. It is empty if none is given.
func (r *reader) rate(v jsonfile.Value, get getter) rm.Series {
	if !v.Given() {
		return nil
	}
	return r.series(v, func(v jsonfile.Value) float64 { return r.hours * get(v) })
}

// ordered checks that an upper series is never below a lower one.
func (r *reader) ordered(low, high rm.Series, place jsonfile.Value, lowKey string) {
	for t := range max(len(low), len(high)) {
		if low.At(t) > high.At(t) && !r.doc.Failed() {
			place.Errorf("%g in period %d is below %q, which is %g", high.At(t), t+1, lowKey, low.At(t))
		}
	}
}

// periods rounds hours up to whole periods.
func (r *reader) periods(hours float64) int {
	const longest, rounding = 1 << 29, 1e-9
	return int(min(max(0, math.Ceil(hours/r.hours-rounding)), longest))
}

// find returns the index of a named element, which is inactive if it is out of service or unknown.
func find(name string, place jsonfile.Value, indices map[string]int, kind string) int {
	index, found := indices[name]
	if !found {
		place.Errorf("there is no %s called %s%s", kind, textfile.Quote(name), textfile.DidYouMean(name, slices.Sorted(maps.Keys(indices))))
		return inactive
	}
	return index
}

func (r *reader) bus(v jsonfile.Value) int {
	if name := v.Text(); v.Kind() == jsonfile.String {
		return r.busCalled(name, v)
	}
	return 0
}

func (r *reader) busCalled(name string, place jsonfile.Value) int {
	if r.buses[name] == inactive {
		place.Errorf(`the bus %s is out of service; put it in service, or give this element "in_service": false too`, textfile.Quote(name))
	}
	return max(0, find(name, place, r.buses, "bus"))
}

// label reads a name that may be written as a number.
func label(v jsonfile.Value) string {
	if v.Kind() == jsonfile.Number {
		return string([]byte(v.Raw()))
	}
	return jsonfile.Or(v, jsonfile.Value.Text, "")
}
