package layouts

import (
	"io"
	"math"
	"strings"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/rtsced"
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/internal/rtsced/dispatch"
)

// WriteJSON writes the outcome of a run that was to solve, one item to a line.
func WriteJSON(out io.Writer, o *rtsced.Outcome, by build.Versions) error {
	return jsonfile.WriteObject(out, func(w *jsonfile.Stream) {
		objective, gap := figures(o)
		w.Key("version").Number(version)
		w.Key("status").Text(string(o.Status))
		w.Key("objective").Number(objective)
		w.Key("bound").Number(objective)
		w.Key("gap").Number(gap)
		w.Key("model").Text(string(o.Model))
		w.Key("case").Text(string(o.Kind))
		jsonfile.Texts(w.Key("kept_defects"), o.Kept)
		w.Key("sources").List(func() {
			for _, source := range o.Sources {
				w.Next()
				item(w, func() {
					w.Key("path").Text(source.Path)
					w.Key("sha256").Text(source.SHA256)
				})
			}
		})
		jsonfile.Texts(w.Key("warnings"), o.Warnings)
		w.Key("power_unit").Text("MW")
		w.Key("periods").Number(1)
		w.Key("period_hours").Number(1)
		w.Key("load_factor").Number(o.LoadFactor)
		if o.Result != nil {
			writeResult(w, o.Result)
		}
		w.Versions(by)
	})
}

// figures returns NaN where there is no dispatch.
func figures(o *rtsced.Outcome) (objective, gap float64) {
	if o.Result == nil {
		return math.NaN(), math.NaN()
	}
	return o.Result.Objective, 0
}

func writeResult(w *jsonfile.Stream, r *dispatch.Result) {
	w.Key("costs").Object(func() {
		for _, part := range costParts(r.Costs) {
			w.Key(part.key).Number(part.amount)
		}
	})
	if r.Case.Kind == data.Real {
		w.Key("energy_price").Number(r.EnergyPrice)
	}
	for _, t := range tables() {
		w.Key(t.name).Object(func() { t.writeItems(w, r) })
	}
	w.Key("binding_limits").List(func() {
		for _, limit := range r.Binding {
			index, outage := LimitNames(r.Case, limit)
			w.Next()
			item(w, func() {
				w.Key("kind").Text(string(limit.Kind))
				w.Key("index").Text(index)
				w.Key("outage").OptionalText(outage)
				w.Key("flow").Number(limit.Flow)
				w.Key("price").Number(limit.Price)
			})
		}
	})
}

func (t itemTable) writeItems(w *jsonfile.Stream, r *dispatch.Result) {
	labelKeys, columnKeys := strings.Fields(t.labels), strings.Fields(t.columns)
	t.items(r, func(name string, labels []string, numbers ...float64) {
		item(w.Key(name), func() {
			for i, key := range labelKeys {
				w.Key(key).Text(labels[i])
			}
			for i, key := range columnKeys {
				w.Key(key).Series(1, func(int) float64 { return numbers[i] })
			}
		})
	})
}

func item(w *jsonfile.Stream, members func()) { w.Inline(func() { w.Object(members) }) }
