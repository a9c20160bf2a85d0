package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// Summary describes a result in a few lines.
func Summary(c *referencemodel.Case, result *referencemodel.Result) string {
	var text strings.Builder
	line := func(title, value string) { fmt.Fprintf(&text, "%-20s%s\n", title, value) }
	line("System", Size(c))
	if c.Model != "" {
		line("Model", string(c.Model))
	}
	line("Status", status(result))
	if result.Status == referencemodel.Infeasible {
		return text.String()
	}
	width := len(textfile.Amount(result.Objective))
	for _, part := range costParts(c.System(), result.Costs) {
		width = max(width, len(textfile.Amount(part.signed())))
	}
	money := func(title string, x float64) { line(title, fmt.Sprintf("%*s $", width, textfile.Amount(x))) }
	money("Cost", result.Objective)
	for _, part := range costParts(c.System(), result.Costs) {
		if textfile.Amount(part.amount) != textfile.Amount(0) {
			money("  "+part.title, part.signed())
		}
	}
	money("Lower bound", result.Bound)

	all := outcomes(c, result)
	if len(c.System().Units) > 0 {
		line("Units on", commitment(all[0]))
	}
	summarisePrices(c, result, line)
	if congested := congestion(all); congested != "" {
		line("Congestion", congested)
	}
	summariseServices(all, c, line)
	summariseSettlement(result.Settlement, line)
	summariseAC(result, line)
	return text.String()
}

// Brief describes a result in one line, without its end.
func Brief(c *referencemodel.Case, result *referencemodel.Result) string {
	text := status(result)
	if c.Model != "" {
		text = string(c.Model) + " model, " + text
	}
	if result.Status == referencemodel.Infeasible {
		return text
	}
	text += ", cost " + textfile.Amount(result.Objective) + " $"
	if penalties := textfile.Amount(result.Costs.Penalties()); penalties != textfile.Amount(0) {
		text += ", of which penalties " + penalties + " $"
	}
	if rule := result.Pricing.Rule; rule != "" && rule != referencemodel.Restricted {
		text += ", " + string(rule) + " prices"
	}
	if result.Pricing.NotUnique > 0 {
		text += ", " + notUnique(result)
	}
	return text
}

func (p costPart) signed() float64 {
	if p.benefit {
		return -p.amount
	}
	return p.amount
}

func status(result *referencemodel.Result) string {
	switch result.Status {
	case referencemodel.Optimal:
		return "optimal (gap " + textfile.Percent(result.Gap) + ")"
	case referencemodel.Feasible:
		return "feasible (stopped early, gap " + textfile.Percent(result.Gap) + ")"
	}
	return string(result.Status)
}

// Size counts the parts of a case, in one line.
func Size(c *referencemodel.Case) string {
	s := c.System()
	parts := []string{textfile.Count(len(s.Units), "unit"), textfile.Count(len(s.Buses), "bus")}
	optional := func(n int, noun string) {
		if n > 0 {
			parts = append(parts, textfile.Count(n, noun))
		}
	}
	optional(len(s.Lines), "line")
	optional(len(s.Outages), "outage")
	optional(len(s.Renewables), "renewable")
	optional(len(s.Loads), "flexible load")
	optional(len(s.Storage), "store")
	optional(len(s.Products), "product")
	optional(len(s.Limits), "limit")
	if len(c.Scenarios) > 1 {
		parts = append(parts, textfile.Count(len(c.Scenarios), "scenario"))
	}
	hours := outcome{Scenario: c.Scenarios[0]}.hours()
	length := fmt.Sprintf("%.4g h", hours)
	if hours < 1 {
		length = fmt.Sprintf("%.4g min", 60*hours)
	}
	return strings.Join(append(parts, textfile.Count(s.Periods, "period")+" of "+length), ", ")
}

func commitment(o outcome) string {
	on, starts := make([]int, o.System.Periods), 0
	for g, unit := range o.Units {
		before := o.System.Units[g].Initial.On
		for k, now := range unit.On {
			if now {
				on[k]++
			}
			if now && !before {
				starts++
			}
			before = now
		}
	}
	return span(strconv.Itoa(slices.Min(on)), strconv.Itoa(slices.Max(on))) + ", with " + textfile.Count(starts, "start")
}

// congestion counts the binding limits, and names the dearest.
func congestion(all []outcome) string {
	binding, highest, dearest := 0, math.Inf(-1), ""
	for _, o := range all {
		binding += len(o.Binding)
		for _, limit := range o.binding() {
			if limit.price <= highest {
				continue
			}
			highest = limit.price
			dearest = fmt.Sprintf("line %s in period %d", textfile.Clip(limit.line), limit.period)
			if limit.lostLine != "" {
				dearest += ", after the loss of line " + textfile.Clip(limit.lostLine)
			}
		}
	}
	if binding == 0 {
		return ""
	}
	return textfile.Count(binding, "binding limit") + "; the dearest is on " + dearest
}

// summariseServices gives the range of each product's prices over its zones, and names the limits that have a price.
func summariseServices(all []outcome, c *referencemodel.Case, line func(title, value string)) {
	const mostShown = 8
	var products, binding []string
	prices := map[string][]float64{}
	for _, o := range all {
		for r, d := range o.Requirements {
			name := textfile.Clip(o.System.Products[o.System.Requirements[r].Product].Name)
			if prices[name] == nil {
				products = append(products, name)
			}
			prices[name] = append(prices[name], divided(o.hourly(d.Price), cmp.Or(c.Megawatts(), 1))...)
		}
		for l, d := range o.Limits {
			if name := textfile.Clip(o.System.Limits[l].Name); (slices.Min(d.Price) != 0 || slices.Max(d.Price) != 0) && !slices.Contains(binding, name) {
				binding = append(binding, name)
			}
		}
	}
	title := "Product prices"
	for _, name := range products[:min(len(products), mostShown)] {
		line(title, name+": "+span(textfile.Amount(slices.Min(prices[name])), textfile.Amount(slices.Max(prices[name])))+" "+priceUnit(c))
		title = ""
	}
	if len(products) > mostShown {
		line(title, fmt.Sprintf("and %d more", len(products)-mostShown))
	}
	if len(binding) > mostShown {
		binding = append(binding[:mostShown], fmt.Sprintf("and %d more", len(binding)-mostShown))
	}
	if len(binding) > 0 {
		line("Limits that bind", strings.Join(binding, ", "))
	}
}
