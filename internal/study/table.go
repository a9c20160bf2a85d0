package study

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/eca-solver/eca/internal/base/table"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// A Column is a figure of the table.
type Column struct {
	Name  string
	Label string // for an axis
	// Brief marks the columns that the terminal shows.
	Brief bool
	value func(*Row) float64
}

// Of returns the column's value in a row, or NaN if it has none.
func (c Column) Of(row *Row) float64 {
	if row.Failed > 0 && c.Name != reservePercent {
		return math.NaN()
	}
	if x := c.value(row); !math.IsInf(x, 0) {
		return x
	}
	return math.NaN()
}

// perScenario reports whether the column is a saving that one realised load has.
func (c Column) perScenario() bool {
	return strings.Contains(c.Name, "saving_") && !strings.HasSuffix(c.Name, "_std")
}

const (
	reservePercent = "reserve_percent_of_peak"
	savingPercent  = "saving_percent"
	plainPrefix    = "plain_"
)

func (s *Study) columns() []Column {
	if s.native != nil {
		return s.nativeColumns()
	}
	var columns []Column
	if s.sweeps("reserve") {
		columns = append(columns, Column{reservePercent, "Reserve requirement (% of peak load)", true, func(r *Row) float64 { return r.ReservePercent }})
	}
	compares, plain := s.spec.compares, func(r *Row) Saving { return r.Saving }
	switch {
	case s.spec.slowGenerators.Text != "":
		columns = append(columns, savingColumns("", func(r *Row) Saving { return r.ScriptSaving })...)
		for _, c := range savingColumns(plainPrefix, plain)[2:] { // start-up and shut-down are the same in both
			c.Brief = c.Name == plainPrefix+savingPercent
			columns = append(columns, c)
		}
	case compares:
		columns = append(columns, savingColumns("", plain)...)
	}
	if s.spec.compareDispatch {
		columns = append(columns, Column{"dispatch_error_percent", "Dispatch error (% of mean output)", true, func(r *Row) float64 { return r.DispatchError }})
	}
	return append(columns,
		Column{"startup", "Start-up cost ($)", !compares, func(r *Row) float64 { return r.Totals.Costs.Startup }},
		Column{"shutdown", "Shut-down cost ($)", !compares, func(r *Row) float64 { return r.Totals.Costs.Shutdown }},
		Column{"no_load", "No-load cost ($)", !compares, func(r *Row) float64 { return r.Totals.Costs.NoLoad }},
		Column{"dispatch", "Dispatch cost ($)", !compares, func(r *Row) float64 { return r.Totals.Costs.MinimumOutput + r.Totals.Costs.Production }},
		Column{"generation_cost", "Generation cost ($)", !compares, func(r *Row) float64 { return r.Totals.Costs.Generation() }},
		Column{"penalties", "Penalties ($)", !compares, func(r *Row) float64 { return r.Totals.Costs.Penalties() }},
		Column{"shed_mwh", "Load shed (MWh)", false, func(r *Row) float64 { return r.Totals.Shed }},
		Column{"load_payments", "Payments of loads ($)", s.sweeps("pricing"), func(r *Row) float64 { return r.Totals.LoadPayments }},
		Column{"make_whole", "Make-whole payments ($)", s.sweeps("pricing"), func(r *Row) float64 { return r.Totals.MakeWhole }},
	)
}

func (s *Study) sweeps(parameter string) bool {
	return slices.ContainsFunc(s.spec.sweep, func(values []assignment) bool { return values[0].name == parameter })
}

func savingColumns(prefix string, of func(*Row) Saving) []Column {
	return []Column{
		{prefix + "saving_startup", "Expected saving in start-up cost ($)", true, func(r *Row) float64 { return of(r).Startup }},
		{prefix + "saving_shutdown", "Expected saving in shut-down cost ($)", true, func(r *Row) float64 { return of(r).Shutdown }},
		{prefix + "saving_no_load", "Expected saving in no-load cost ($)", true, func(r *Row) float64 { return of(r).NoLoad }},
		{prefix + "saving_dispatch", "Expected saving in dispatch cost ($)", true, func(r *Row) float64 { return of(r).Dispatch }},
		{prefix + savingPercent, "Expected cost saving (%)", true, func(r *Row) float64 { return of(r).Percent }},
		{prefix + "saving_percent_std", "Standard deviation of the saving (%)", true, func(r *Row) float64 { return of(r).PercentStd }},
	}
}

// write puts the table last, so that a folder that has one is whole.
func (r *Result) write(f *folder) error {
	writers := map[string]func(io.Writer) error{
		runsFile: r.writeRuns, tableFile: r.writeTable, plotSVGFile: r.Chart().WriteSVG,
	}
	if r.study.native != nil {
		writers[runsFile] = func(w io.Writer) error { return r.writeNativeRuns(w, f) }
	} else if r.study.spec.compares {
		writers[savingsFile] = r.writeScenarioSavings
	}
	for _, name := range resultFiles() {
		if writers[name] == nil {
			continue
		}
		if err := textfile.WriteFile(f.path(name), writers[name]); err != nil {
			return err
		}
	}
	return nil
}

func (r *Result) writeTable(w io.Writer) error {
	names := slices.Clone(r.Parameters)
	for _, c := range r.Columns {
		names = append(names, c.Name)
	}
	csv := table.Table{Columns: append(names, "failed_runs")}.Start(w)
	for _, row := range r.Rows {
		csv.Text(row.Values...)
		for _, c := range r.Columns {
			csv.Number(c.Of(&row))
		}
		csv.Int(row.Failed).EndRow()
	}
	return csv.Flush()
}

// writeRuns has a row for each day of each run.
func (r *Result) writeRuns(w io.Writer) error {
	var added []string
	pinned := len(r.Design.Pins)+len(r.Design.BaselinePins) > 0
	if pinned {
		added = append(added, "pin_cost", "pin_gap_with_penalties")
	}
	priced := slices.ContainsFunc(r.Design.Cells, func(s Settings) bool { return s.Pricing != "" })
	if priced {
		added = append(added, "pricing")
	}
	csv := table.Table{Added: added, Columns: strings.Fields("run model commitment reserve_mw look_ahead_hours segments load_scale scenario probability day status gap " +
		"startup shutdown no_load minimum_output production penalties load_benefit total shed_mwh load_payments make_whole")}.Start(w)
	for run, rec := range r.records {
		if !rec.succeeded() {
			continue
		}
		cell, realised := r.study.split(run)
		settings, weight := r.Design.Cells[cell], r.Design.Realised[realised]
		commitment, segments := "deterministic", ""
		if settings.Stochastic {
			commitment = "stochastic"
		}
		if settings.Segments == exactSegments {
			segments = "exact"
		} else if settings.Segments > 0 {
			segments = strconv.Itoa(settings.Segments)
		}
		for _, day := range rec.Days {
			c := day.Costs
			csv.Int(run+1).Text(string(settings.Model), commitment).Number(settings.Reserve).Int(settings.LookAhead).Text(segments).Number(settings.LoadScale)
			csv.Int(weight.Scenario).Number(weight.Probability).Int(day.Day).Text(string(day.Status)).Number(day.Gap)
			csv.Number(c.Startup, c.Shutdown, c.NoLoad, c.MinimumOutput, c.Production, c.Penalties(), c.LoadBenefit, c.Total())
			csv.Number(day.Shed, day.LoadPayments, day.MakeWhole)
			if day.Pins != nil {
				csv.Number(day.Pins.Cost, day.Pins.Gap)
			} else if pinned {
				csv.Text("", "")
			}
			if priced {
				csv.Text(string(cmp.Or(settings.Pricing, referencemodel.Restricted)))
			}
			csv.EndRow()
		}
	}
	return csv.Flush()
}

// Print writes the main columns for a terminal. Headings take two lines, to keep the table narrow.
func (r *Result) Print(w io.Writer) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
	line := func(cells []string) { fmt.Fprintln(out, strings.Join(cells, "\t")+"\t") }
	brief := slices.DeleteFunc(slices.Clone(r.Columns), func(c Column) bool { return !c.Brief })
	names := slices.Clone(r.Parameters)
	for _, c := range brief {
		names = append(names, c.Name)
	}
	var upper, lower []string
	for _, name := range names {
		first, rest, split := strings.Cut(name, "_")
		if dot := strings.LastIndex(name, "."); dot >= 0 {
			upper, lower = append(upper, name[:dot]), append(lower, name[dot+1:])
			continue
		}
		if !split || name == "no_load" {
			first, rest = "", name
		}
		upper, lower = append(upper, first), append(lower, strings.ReplaceAll(strings.ReplaceAll(rest, "percent", "%"), "_", " "))
	}
	line(upper)
	line(lower)
	for _, row := range r.Rows {
		line(row.Cells(brief))
	}
	if headings, rows := r.ByScenario(); headings != nil {
		fmt.Fprintln(out, "Saving (%) under each realised scenario")
		line(headings)
		for _, cells := range rows {
			line(cells)
		}
	}
	for _, note := range r.Notes {
		fmt.Fprintln(out, note)
	}
	return out.Flush()
}

// Cells returns the swept values and the given columns, rounded for people to read.
func (r *Row) Cells(columns []Column) []string {
	cells := slices.Clone(r.Values)
	for _, c := range columns {
		cells = append(cells, c.format(c.Of(r)))
	}
	return cells
}

func (c Column) format(x float64) string {
	if math.IsNaN(x) {
		return "-"
	}
	decimals := 0
	if strings.Contains(c.Name, "percent") && c.Name != reservePercent || strings.HasPrefix(c.Name, meanPrice) {
		decimals = 2
	}
	text := strconv.FormatFloat(x, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}
