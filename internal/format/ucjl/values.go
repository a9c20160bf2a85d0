package ucjl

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

func anyNumber(v jsonfile.Value) float64   { return v.Float() }
func nonNegative(v jsonfile.Value) float64 { return v.NonNegative() }

func positive(v jsonfile.Value) float64 {
	x := v.Float()
	if x > 0 {
		return x
	}
	if v.Kind() == jsonfile.Number {
		v.Expected("more than 0")
	}
	return 1
}

func fraction(v jsonfile.Value) float64 {
	x := v.NonNegative()
	if x > 1 {
		v.Expected("a fraction from 0 to 1")
	}
	return x
}

func efficiency(v jsonfile.Value) float64 {
	x := positive(v)
	if x > 1 {
		v.Expected("a fraction up to 1")
	}
	return x
}

// perPeriod reads a single value, or a list with one for each period. The result is never empty.
func perPeriod[T any](v jsonfile.Value, periods int, get func(jsonfile.Value) T) []T {
	if v.Kind() != jsonfile.List {
		return []T{get(v)}
	}
	values := jsonfile.ListOf(v, get)
	if len(values) != periods {
		v.Errorf("expected one value, or a list with one for each of the %d time steps; found a list of %d", periods, v.Len())
		return make([]T, 1)
	}
	return values
}

// at returns the value in period t of a result of perPeriod.
func at[T any](values []T, t int) T { return values[min(t, len(values)-1)] }

func (r *reader) series(v jsonfile.Value, get getter) rm.Series {
	return perPeriod(v, r.system.Periods, get)
}

func (r *reader) seriesOr(v jsonfile.Value, get getter, fallback float64) rm.Series {
	if !v.Given() {
		return rm.Series{fallback}
	}
	return r.series(v, get)
}

// bounds reads an optional lower bound and a required upper one.
func (r *reader) bounds(o *jsonfile.Object, minKey, maxKey string, get getter) (least, most rm.Series) {
	upper := o.Need(maxKey)
	least, most = r.seriesOr(o.Get(minKey), get, 0), r.series(upper, get)
	for t := range max(len(least), len(most)) {
		if least.At(t) > most.At(t) && !r.doc.Failed() {
			upper.Errorf("%g in time step %d is below %q, %g", most.At(t), t+1, minKey, least.At(t))
			break
		}
	}
	return least, most
}

// steps converts hours to time steps.
func (r *reader) steps(v jsonfile.Value, get getter) int {
	steps := get(v) * float64(r.stepsPerHour)
	switch {
	case math.Abs(steps) > math.MaxInt32:
		v.Errorf("%s hours is too long", textfile.Clip(v.Raw()))
		return 1
	case !whole(steps):
		v.Errorf("%s hours is not a whole number of time steps of %d minutes", textfile.Clip(v.Raw()), minutesPerHour/r.stepsPerHour)
		return 1
	}
	return int(math.Round(steps))
}

// whole allows for hours such as 0.333333, which no decimal holds exactly.
func whole(steps float64) bool {
	const printingError = 1e-4
	return math.Abs(steps-math.Round(steps)) < printingError
}

// lookUp returns the index of the element that a value names.
func lookUp(v jsonfile.Value, indices map[string]int, section string) (index int, found bool) {
	name := v.Text()
	index, found = indices[name]
	if !found && v.Kind() == jsonfile.String {
		v.Errorf("%s is not in %q%s", textfile.Quote(name), section, textfile.DidYouMean(name, slices.Collect(maps.Keys(indices))))
	}
	return index, found
}

func (r *reader) bus(v jsonfile.Value) int {
	index, _ := lookUp(v, r.buses, "Buses")
	return index
}
