package results

import (
	"bufio"
	"io"
	"math"
	"slices"

	"github.com/eca-solver/eca/referencemodel"
)

// WriteJSON writes the whole result of a case. With several scenarios the tables at the top are their weighted mean,
// and each scenario's own are under "scenarios".
func WriteJSON(out io.Writer, c *referencemodel.Case, result *referencemodel.Result) error {
	w := &jsonWriter{Writer: bufio.NewWriter(out)}
	w.object(func() {
		w.verdict(result)
		w.provenance(c, result)
		if result.Status != referencemodel.Infeasible {
			w.dispatch(outcomes(c, result), result.Costs)
		}
	})
	w.WriteByte('\n')
	return w.Flush()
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
	w.key("version").number(version)
	w.key("status").text(string(result.Status))
	w.key("objective").number(objective)
	w.key("bound").number(bound)
	w.key("gap").number(gap)
}

func (w *jsonWriter) provenance(c *referencemodel.Case, result *referencemodel.Result) {
	w.key("model").optionalText(string(c.Model))
	w.key("kept_defects").list(func() {
		for _, defect := range c.Kept {
			w.next()
			w.text(string(defect))
		}
	})
	w.key("sources").list(func() {
		for _, source := range c.Sources {
			w.next()
			w.object(func() {
				w.key("path").text(source.Path)
				w.key("sha256").text(source.SHA256)
			})
		}
	})
	w.key("warnings").list(func() {
		for _, warning := range slices.Concat(c.Warnings, result.Warnings) {
			w.next()
			w.text(warning)
		}
	})
	w.key("power_unit").optionalText(c.PowerUnit)
	w.key("periods").number(float64(c.System().Periods))
	w.key("period_hours").number(outcome{Scenario: c.Scenarios[0]}.hours())
}

func (w *jsonWriter) dispatch(all []outcome, costs referencemodel.Costs) {
	periods := all[0].System.Periods
	w.costs(costs)
	w.tables(meanTables(all), periods)
	if len(all) == 1 {
		w.bindingLimits(all[0])
		w.acCheck(all[0])
		return
	}
	w.key("scenarios").list(func() {
		for _, o := range all {
			w.next()
			w.object(func() {
				w.key("name").text(o.Name)
				w.key("probability").number(o.Probability)
				w.key("objective").number(o.Costs.Total())
				w.costs(o.Costs)
				w.tables(o.tables(), periods)
				w.bindingLimits(o)
			})
		}
	})
}

func (w *jsonWriter) costs(costs referencemodel.Costs) {
	w.key("costs").object(func() {
		for _, part := range costParts(costs) {
			w.key(part.key).number(part.amount)
		}
	})
}

func (w *jsonWriter) tables(tables []table, periods int) {
	for _, t := range tables {
		w.key(t.name).object(func() {
			for _, it := range t.items {
				w.key(it.name).object(func() { w.item(t, it, periods) })
			}
		})
	}
}

func (w *jsonWriter) item(t table, it item, periods int) {
	for i, label := range t.labels {
		w.key(label).text(it.labels[i])
	}
	for i, column := range t.columns {
		w.key(column).series(it.series[i], periods)
	}
	if len(it.shares) == 0 {
		return
	}
	w.key("shares").object(func() {
		for _, s := range it.shares {
			w.key(s.unit).series(s.series, periods)
		}
	})
}

func (w *jsonWriter) bindingLimits(o outcome) {
	w.key("binding_limits").list(func() {
		for _, limit := range o.binding() {
			w.next()
			w.object(func() {
				w.key("period").number(float64(limit.period))
				w.key("line").text(limit.line)
				w.key("outage").optionalText(limit.outage)
				w.key("lost_line").optionalText(limit.lostLine)
				w.key("price").number(limit.price)
			})
		}
	})
}
