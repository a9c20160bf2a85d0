package layouts

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/rtsced"
	"github.com/eca-solver/eca/internal/rtsced/data"
	"github.com/eca-solver/eca/internal/rtsced/dispatch"
)

// WriteJSON writes the outcome of a run that was to solve, one item to a line.
func WriteJSON(out io.Writer, o *rtsced.Outcome) error {
	w := bufio.NewWriter(out)
	objective, gap := figures(o)
	var kept, sources, warnings []string
	for _, defect := range o.Kept {
		kept = append(kept, text(string(defect)))
	}
	for _, source := range o.Sources {
		sources = append(sources, object(field("path", text(source.Path)), field("sha256", text(source.SHA256))))
	}
	for _, warning := range o.Warnings {
		warnings = append(warnings, text(warning))
	}
	fields := []string{
		field("version", number(version)), field("status", text(string(o.Status))),
		field("objective", number(objective)), field("bound", number(objective)), field("gap", number(gap)),
		field("model", text(string(o.Model))), field("case", text(string(o.Kind))),
		field("kept_defects", block("[]", kept)), field("sources", block("[]", sources)), field("warnings", block("[]", warnings)),
		field("power_unit", text("MW")), field("periods", "1"), field("period_hours", "1"), field("load_factor", number(o.LoadFactor)),
	}
	if o.Result != nil {
		fields = append(fields, resultFields(o.Result)...)
	}
	fmt.Fprintf(w, "{\n  %s\n}\n", strings.Join(fields, ",\n  "))
	return w.Flush()
}

// figures returns NaN where there is no dispatch.
func figures(o *rtsced.Outcome) (objective, gap float64) {
	if o.Result == nil {
		return math.NaN(), math.NaN()
	}
	return o.Result.Objective, 0
}

func resultFields(r *dispatch.Result) []string {
	var costs, limits []string
	for _, part := range costParts(r.Costs) {
		costs = append(costs, field(part.key, number(part.amount)))
	}
	fields := []string{field("costs", block("{}", costs))}
	if r.Case.Kind == data.Real {
		fields = append(fields, field("energy_price", number(r.EnergyPrice)))
	}
	for _, t := range tables() {
		var items []string
		labelKeys, columnKeys := strings.Fields(t.labels), strings.Fields(t.columns)
		t.items(r, func(name string, labels []string, numbers ...float64) {
			var values []string
			for i, key := range labelKeys {
				values = append(values, field(key, text(labels[i])))
			}
			for i, key := range columnKeys {
				values = append(values, field(key, "["+number(numbers[i])+"]"))
			}
			items = append(items, field(name, object(values...)))
		})
		fields = append(fields, field(t.name, block("{}", items)))
	}
	for _, limit := range r.Binding {
		item, outage := LimitNames(r.Case, limit)
		if outage = text(outage); limit.Contingency == dispatch.BaseCase {
			outage = "null"
		}
		limits = append(limits, object(field("kind", text(string(limit.Kind))), field("index", text(item)),
			field("outage", outage), field("flow", number(limit.Flow)), field("price", number(limit.Price))))
	}
	return append(fields, field("binding_limits", block("[]", limits)))
}

func text(s string) string {
	quoted, _ := json.Marshal(s) // which cannot fail on a string
	return string(quoted)
}

func number(x float64) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return "null"
	}
	return textfile.FormatNumber(x)
}

// field takes a key of our own making, which needs no escapes.
func field(key, value string) string { return `"` + key + `": ` + value }

func object(fields ...string) string { return "{" + strings.Join(fields, ", ") + "}" }

// block puts each member on a line, between a pair of brackets.
func block(brackets string, members []string) string {
	if len(members) == 0 {
		return brackets
	}
	return brackets[:1] + "\n    " + strings.Join(members, ",\n    ") + "\n  " + brackets[1:]
}
