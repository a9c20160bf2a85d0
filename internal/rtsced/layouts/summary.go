package layouts

import (
	"fmt"
	"math"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/rtsced"
	"github.com/eca-solver/eca/internal/rtsced/dispatch"
)

// Summary describes an outcome in a few lines.
func Summary(o *rtsced.Outcome) string {
	var text strings.Builder
	line := func(title, format string, args ...any) {
		fmt.Fprintf(&text, "%-20s%s\n", title, fmt.Sprintf(format, args...))
	}
	if r := o.Result; r != nil {
		line("Case", "%s: %d buses, %d units, %d branches", o.Kind, len(r.Case.Buses), len(r.Case.Units), len(r.Case.Branches))
	} else {
		line("Case", "%s", o.Kind)
	}
	line("Model", "%s", o.Model)
	if len(o.Converted) > 0 {
		line("Converted to", "%s", strings.Join(o.Converted, ", "))
	}
	if o.Status != "" {
		line("Status", "%s", o.Status)
	}
	if o.Result != nil {
		summariseResult(o.Result, line)
	}
	return text.String()
}

func summariseResult(r *dispatch.Result, line func(title, format string, args ...any)) {
	width := len(textfile.Amount(r.Objective))
	line("Cost", "%s $/h", textfile.Amount(r.Objective))
	for _, part := range costParts(r.Costs) {
		if amount := textfile.Amount(part.amount); amount != textfile.Amount(0) {
			line("  "+strings.ReplaceAll(part.key, "_", " "), "%*s $/h", width, amount)
		}
	}
	lowest, highest := math.Inf(1), math.Inf(-1)
	for _, bus := range r.Buses {
		if bus.Priced {
			lowest, highest = min(lowest, bus.Price), max(highest, bus.Price)
		}
	}
	line("Prices", "%s to %s $/MWh", textfile.Amount(lowest), textfile.Amount(highest))
	enabled, modelled := 0, 0
	for c, after := range r.Contingencies {
		if r.Case.Contingencies[c].Enabled {
			enabled++
		}
		if after.Modelled {
			modelled++
		}
	}
	if enabled > 0 {
		line("Contingencies", "%d secured, of which %d had to be modelled", enabled, modelled)
	}
	if len(r.Binding) > 0 {
		line("Binding limits", "%d", len(r.Binding))
	}
	line("Tables", "results%s_*.txt", r.Case.Kind.Tag())
}
