package native

import (
	"cmp"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

// under returns a copy of the layer, in which each field that another gives replaces its own. New items come last.
func (l *layer) under(over *layer, report *textfile.Report) *layer {
	merged := l.clone()
	replace := func(t *table, to, from row) {
		for _, f := range t.fields {
			if v := from.get(f); v != nil {
				to.set(f, v)
			}
		}
	}
	if over.Settings.hours() > 0 {
		merged.Settings.PeriodHours, merged.Settings.PeriodMinutes = nil, nil
	}
	replace(settingsTable(), merged.settings(), over.settings())
	start, _ := l.Settings.start() // Its fault is reported elsewhere.
	if other, err := over.Settings.start(); err != nil {
		report.Add(err)
	} else if !start.IsZero() && !other.IsZero() && !start.Equal(other) {
		report.Errorf(over.Settings.Start.pos, "this starts at %s, but the case at %s", formatTime(other), formatTime(start))
	}
	for _, t := range tables() {
		known := merged.names(t)
		for _, r := range over.rows(t) {
			if at, ok := known.index[r.name]; ok {
				replace(t, merged.row(t, at), r)
			} else {
				replace(t, merged.add(t, r.name, r.pos), r)
			}
		}
	}
	return merged
}

// common takes out of the layers what they all have, and returns it.
func common(layers []*layer) *layer {
	shared := &layer{}
	lift := func(t *table, to row, from []row) {
		for _, f := range t.fields {
			if v := from[0].get(f); !slices.ContainsFunc(from, func(r row) bool { return !r.get(f).equal(v) }) {
				to.set(f, v)
				for _, r := range from {
					r.set(f, nil)
				}
			}
		}
	}
	rows := make([]row, len(layers))
	for k, l := range layers {
		rows[k] = l.settings()
	}
	lift(settingsTable(), shared.settings(), rows)
	for _, t := range tables() {
		// Only the first items can be shared, as new ones come last.
		for i := 0; !slices.ContainsFunc(layers, func(l *layer) bool { return i >= l.list(t).Len() || l.row(t, i).name != layers[0].row(t, i).name }); i++ {
			for k, l := range layers {
				rows[k] = l.row(t, i)
			}
			lift(t, shared.add(t, rows[0].name, textfile.Pos{}), rows)
		}
		for _, l := range layers {
			l.dropEmptyRows(t, shared.list(t).Len())
		}
	}
	return shared
}

// dropEmptyRows looks at the first n rows.
func (l *layer) dropEmptyRows(t *table, n int) {
	rows := l.rows(t)
	l.list(t).SetZero()
	for i, r := range rows {
		if i >= n || slices.ContainsFunc(t.fields, func(f *field) bool { return r.get(f) != nil }) {
			l.add(t, r.name, r.pos).fields.Set(r.fields)
		}
	}
}

// actualLayer returns the whole case as it turns out.
func (c *Case) actualLayer(forecast *rm.System, report *textfile.Report) *layer {
	for _, t := range tables() {
		known := c.base.names(t)
		for _, r := range c.actual.rows(t) {
			if _, ok := known.index[r.name]; !ok {
				report.Errorf(r.pos, "%s", known.unknown(r.name))
			}
		}
	}
	return c.refined(forecast, c.actual, report).under(c.actual, report)
}

// refined returns the case's own layer at the step and length of the actual values.
func (c *Case) refined(forecast *rm.System, actual *layer, report *textfile.Report) *layer {
	const rounding = 1e-6
	hours := cmp.Or(forecast.PeriodHours, 1)
	ratio := hours / cmp.Or(actual.Settings.hours(), hours)
	steps, l := int(math.Round(min(ratio, mostPeriods))), c.base.clone()
	if steps < 1 || math.Abs(ratio-float64(steps)) > rounding*ratio || steps*forecast.Periods > mostPeriods {
		report.Errorf(actual.Settings.pos, "the actual values have periods of %g h, which must divide the case's of %g h", actual.Settings.hours(), hours)
		return l
	}
	periods := steps * forecast.Periods
	if given := actual.periods(report); given > periods {
		report.Errorf(actual.Settings.pos, "the actual values have %d periods, but the case ends after %d; if they are shorter, set their period_minutes", given, periods)
	} else if given > 1 {
		periods = given
	}
	l.Settings.Periods = numberValue(float64(periods))
	for at := range l.cells() {
		v := at.get()
		if v == nil || !v.isSeries && (at.field.form != several || v.numbers == nil) {
			continue
		}
		fine, length := *v, steps*len(v.numbers)
		if v.isSeries {
			length = min(length, periods)
		}
		if fine.numbers = v.numbers[:min(length, len(v.numbers))]; steps > 1 {
			fine.numbers = make([]float64, length)
			for t := range fine.numbers {
				fine.numbers[t] = v.numbers[t/steps]
			}
		}
		at.set(&fine)
	}
	return l
}

// actualDifference takes out of the whole actual case the series that the forecast gives as well, and all other fields.
func (c *Case) actualDifference(forecast *rm.System, actual *layer, report *textfile.Report) *layer {
	expected, periods := c.refined(forecast, actual, report), actual.periods(report)
	actual.Settings = settings{PeriodHours: actual.Settings.PeriodHours, PeriodMinutes: actual.Settings.PeriodMinutes, Periods: numberValue(float64(periods))}
	for _, t := range tables() {
		if !slices.Equal(expected.names(t).list, actual.names(t).list) {
			report.Errorf(textfile.Pos{}, "the actual values do not have the same %s as the forecast", t.key)
			continue
		}
		for i, r := range actual.rows(t) {
			for _, f := range t.fields {
				v, forecast := r.get(f), expected.row(t, i).get(f)
				switch {
				case f.form != byPeriod || sameOver(periods, cmp.Or(v, f.standard), cmp.Or(forecast, f.standard)):
					r.set(f, nil)
				case v == nil && f.standard == nil && f.key != "min":
					report.Errorf(textfile.Pos{}, "%sthe forecast has this, and the actual values do not", t.about(r.name, f.key))
				case v == nil:
					r.set(f, numberValue(f.standard.at(0)))
				case v.isSeries:
					actual.Settings.Periods = nil
				}
			}
		}
		actual.dropEmptyRows(t, actual.list(t).Len())
	}
	return actual
}

func sameOver(periods int, a, b *value) bool {
	if a == nil || b == nil {
		return a == b
	}
	for t := range min(periods, longest(a, b)) {
		if !same(a.at(t), b.at(t)) && !near(a.at(t), b.at(t), math.Abs(a.at(t))) {
			return false
		}
	}
	return true
}
