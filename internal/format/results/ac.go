package results

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// acSeries has no value in a period whose power flow did not converge.
func (o outcome) acSeries(value func(flow *referencemodel.ACFlow, period int) float64) []float64 {
	series := make([]float64, len(o.ac.Periods))
	for k := range series {
		series[k] = math.NaN()
		if flow := &o.ac.Periods[k]; flow.Converged {
			series[k] = value(flow, k)
		}
	}
	return series
}

func (o outcome) acTables() []itemTable {
	type flow = referencemodel.ACFlow
	buses := itemTable{name: "buses", key: "bus", columns: strings.Fields("voltage angle generation reactive_generation")}
	lines := itemTable{name: "lines", key: "line", columns: strings.Fields("from_real from_reactive to_real to_reactive loss loading dc_limit")}
	for b := 0; o.ac != nil && b < len(o.System.Buses); b++ {
		buses.add(o.System.Buses[b].Name, nil,
			o.acSeries(func(f *flow, _ int) float64 { return f.Voltages[b] }),
			o.acSeries(func(f *flow, _ int) float64 { return f.Angles[b] }),
			o.acSeries(func(f *flow, _ int) float64 { return real(f.Generation[b]) }),
			o.acSeries(func(f *flow, _ int) float64 { return imag(f.Generation[b]) }))
	}
	for l := 0; o.ac != nil && l < len(o.System.Lines); l++ {
		limits := make([]float64, len(o.ac.Periods))
		for k := range limits {
			limits[k] = o.ac.Periods[k].Limits[l]
		}
		lines.add(o.System.Lines[l].Name, nil,
			o.acSeries(func(f *flow, _ int) float64 { return real(f.From[l]) }),
			o.acSeries(func(f *flow, _ int) float64 { return imag(f.From[l]) }),
			o.acSeries(func(f *flow, _ int) float64 { return real(f.To[l]) }),
			o.acSeries(func(f *flow, _ int) float64 { return imag(f.To[l]) }),
			o.acSeries(func(f *flow, _ int) float64 { return real(f.From[l] + f.To[l]) }),
			o.acSeries(func(f *flow, k int) float64 {
				return max(cmplx.Abs(f.From[l]), cmplx.Abs(f.To[l])) / o.System.Lines[l].Limit.Or(k, math.NaN())
			}),
			limits)
	}
	lines.makeNamesUnique()
	buses.makeNamesUnique()
	return []itemTable{buses, lines}
}

func acPeriodColumns() []string {
	return strings.Fields("converged iterations losses overloaded_lines")
}

// acPeriods follows [acPeriodColumns].
func (o outcome) acPeriods() [][]float64 {
	iterations, converged := make([]float64, len(o.ac.Periods)), make([]float64, len(o.ac.Periods))
	for k, flow := range o.ac.Periods {
		if iterations[k] = float64(flow.Iterations); flow.Converged {
			converged[k] = 1
		}
	}
	return [][]float64{
		converged, iterations,
		o.acSeries(func(f *referencemodel.ACFlow, _ int) float64 { return f.Losses }),
		o.acSeries(func(f *referencemodel.ACFlow, _ int) float64 { return float64(len(f.Overloaded)) }),
	}
}

func (w *jsonWriter) acCheck(o outcome) {
	if o.ac == nil {
		return
	}
	w.Key("ac").Object(func() {
		w.Key("rounds").Number(float64(o.ac.Rounds))
		w.Key("dc_objective").Number(o.ac.DCObjective)
		for i, series := range o.acPeriods() {
			w.series(acPeriodColumns()[i], series, o.System.Periods)
		}
		w.tables(o.acTables(), o.System.Periods)
	})
}

// acSheets are written only for a result with an AC check.
func acSheets() []sheet {
	all := []sheet{{name: "ac_periods.csv", header: append([]string{"period"}, acPeriodColumns()...), rows: acPeriodRows}}
	for i, t := range (outcome{}).acTables() {
		header := slices.Concat([]string{t.key, "period"}, t.columns)
		all = append(all, sheet{"ac_" + t.name + ".csv", header, t.added, func(o outcome, _ []itemTable, row func() *textfile.CSVWriter) {
			itemRows(o.acTables()[i], o.System.Periods, row)
		}, nil})
	}
	return all
}

func acPeriodRows(o outcome, _ []itemTable, row func() *textfile.CSVWriter) {
	columns := o.acPeriods()
	for k := range o.ac.Periods {
		w := row().Int(k + 1)
		for _, series := range columns {
			w.Number(series[k])
		}
		w.EndRow()
	}
}

func summariseAC(result *referencemodel.Result, line func(title, value string)) {
	if result.AC == nil {
		return
	}
	var voltages, losses []float64
	overloads := 0
	for _, flow := range result.AC.Periods {
		if flow.Converged {
			voltages, losses = append(voltages, flow.Voltages...), append(losses, flow.Losses)
			overloads += len(flow.Overloaded)
		}
	}
	verdict := fmt.Sprintf("converged in %d of %s", len(losses), textfile.Count(len(result.AC.Periods), "period"))
	if len(losses) > 0 {
		verdict += "; " + textfile.Count(overloads, "overload") + " left after " + textfile.Count(result.AC.Rounds, "round")
	}
	line("AC power flow", verdict)
	if voltages = slices.DeleteFunc(voltages, func(v float64) bool { return v == 0 }); len(voltages) > 0 {
		perUnit := func(v float64) string { return strconv.FormatFloat(v, 'f', 4, 64) }
		line("  voltages", span(perUnit(slices.Min(voltages)), perUnit(slices.Max(voltages)))+" p.u.")
		line("  losses", span(textfile.Amount(slices.Min(losses)), textfile.Amount(slices.Max(losses)))+" MW")
	}
	if result.AC.Rounds > 1 {
		line("  added cost", textfile.Amount(result.Objective-result.AC.DCObjective)+" $")
	}
}
