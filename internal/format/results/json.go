package results

import (
	"io"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/referencemodel"
)

// WriteJSON writes the whole result of a case. With several scenarios the tables at the top are their weighted mean,
// and each scenario's own are under "scenarios".
func WriteJSON(out io.Writer, c *referencemodel.Case, result *referencemodel.Result, by build.Versions) error {
	return jsonfile.WriteObject(out, func(stream *jsonfile.Stream) {
		w := &jsonWriter{stream}
		w.verdict(result)
		w.provenance(c, result)
		if result.Status != referencemodel.Infeasible {
			w.dispatch(outcomes(c, result), result.Costs)
			w.pricing(c, result)
		}
		w.Key("base_mva").Number(baseMVA(c))
		w.Versions(by)
	})
}

// A jsonWriter writes the parts of a result.
type jsonWriter struct{ *jsonfile.Stream }

func (w *jsonWriter) series(key string, values []float64, periods int) {
	w.Key(key).Series(periods, func(k int) float64 { return valueAt(values, k) })
}

// figures returns the objective, bound and gap, which are NaN where there is no schedule.
func figures(result *referencemodel.Result) (objective, bound, gap float64) {
	if result.Status == referencemodel.Infeasible {
		return math.NaN(), math.NaN(), math.NaN()
	}
	return result.Objective, result.Bound, result.Gap
}

func (w *jsonWriter) verdict(result *referencemodel.Result) {
	objective, bound, gap := figures(result)
	w.Key("version").Number(version)
	w.Key("status").Text(string(result.Status))
	w.Key("objective").Number(objective)
	w.Key("bound").Number(bound)
	w.Key("gap").Number(gap)
}

func (w *jsonWriter) provenance(c *referencemodel.Case, result *referencemodel.Result) {
	w.Key("model").OptionalText(string(c.Model))
	jsonfile.Texts(w.Key("kept_defects"), c.Kept)
	w.Key("sources").List(func() {
		for _, source := range c.Sources {
			w.Next()
			w.Object(func() {
				w.Key("path").Text(source.Path)
				w.Key("sha256").Text(source.SHA256)
			})
		}
	})
	jsonfile.Texts(w.Key("warnings"), slices.Concat(c.Warnings, result.Warnings))
	w.Key("power_unit").OptionalText(c.PowerUnit)
	w.Key("periods").Number(float64(c.System().Periods))
	w.Key("period_hours").Number(outcome{Scenario: c.Scenarios[0]}.hours())
}

func (w *jsonWriter) dispatch(all []outcome, costs referencemodel.Costs) {
	periods := all[0].System.Periods
	w.costs(all[0].System, costs)
	w.tables(meanTables(all), periods)
	if len(all) == 1 {
		w.bindingLimits(all[0])
		w.acCheck(all[0])
		return
	}
	w.Key("scenarios").List(func() {
		for _, o := range all {
			w.Next()
			w.Object(func() {
				w.Key("name").Text(o.Name)
				w.Key("probability").Number(o.Probability)
				w.Key("objective").Number(o.Costs.Total())
				w.costs(o.System, o.Costs)
				w.tables(o.tables(), periods)
				w.bindingLimits(o)
			})
		}
	})
}

func (w *jsonWriter) costs(s *referencemodel.System, costs referencemodel.Costs) {
	w.Key("costs").Object(func() {
		for _, part := range costParts(s, costs) {
			w.Key(part.key).Number(part.amount)
		}
	})
}

func (w *jsonWriter) tables(tables []itemTable, periods int) {
	for _, t := range tables {
		if t.absent() {
			continue
		}
		w.Key(t.name).Object(func() {
			for _, it := range t.items {
				w.Key(it.name).Object(func() { w.item(t, it, periods) })
			}
		})
	}
}

func (w *jsonWriter) item(t itemTable, it item, periods int) {
	for i, label := range t.labels {
		w.Key(label).Text(it.labels[i])
	}
	for i, column := range t.columns {
		w.series(column, it.series[i], len(it.firstPeriods(periods)))
	}
	if len(it.shares) == 0 {
		return
	}
	w.Key("shares").Object(func() {
		for _, s := range it.shares {
			w.series(s.unit, s.series, periods)
		}
	})
}

func (w *jsonWriter) bindingLimits(o outcome) {
	w.Key("binding_limits").List(func() {
		for _, limit := range o.binding() {
			w.Next()
			w.Object(func() {
				w.place(limit.namedPlace)
				w.Key("price").Number(limit.price)
			})
		}
	})
	if !o.canOverload() {
		return
	}
	w.Key("overloads").List(func() {
		for _, overload := range o.overloads() {
			w.Next()
			w.Object(func() {
				w.place(overload.namedPlace)
				w.Key("amount").Number(overload.amount)
			})
		}
	})
}

func (w *jsonWriter) place(p namedPlace) {
	w.Key("period").Number(float64(p.period))
	w.Key("line").Text(p.line)
	w.Key("outage").OptionalText(p.outage)
	w.Key("lost_line").OptionalText(p.lostLine)
}
