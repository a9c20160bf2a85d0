package study

import (
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/table"
)

const (
	totalCost  = "total_cost"
	meanPrice  = "mean_price"
	gapPercent = "gap_percent"
	// A column with this suffix is the row's figure less its baseline's.
	changeSuffix = "_change"
)

// A figure is what a study of a native case tells of a day, or of a sum of days.
type figure struct {
	name, label, unit string
	brief             bool
	of                func(*dayRecord) float64
}

func (s *Study) figures() []figure {
	figures := []figure{
		{totalCost, "Total cost", "$", true, func(d *dayRecord) float64 { return d.TotalCost }},
		{"startup", "Start-up cost", "$", false, func(d *dayRecord) float64 { return d.Costs.Startup }},
		{"shutdown", "Shut-down cost", "$", false, func(d *dayRecord) float64 { return d.Costs.Shutdown }},
		{"no_load", "No-load and minimum-output cost", "$", false, func(d *dayRecord) float64 { return d.Costs.NoLoad + d.Costs.MinimumOutput }},
		{"production", "Production cost", "$", false, func(d *dayRecord) float64 { return d.Costs.Production }},
		{"services", "Cost of services", "$", false, func(d *dayRecord) float64 { return d.Costs.Services }},
		{"generation_cost", "Generation cost", "$", false, func(d *dayRecord) float64 { return d.Costs.Generation() }},
		{"penalties", "Penalties", "$", true, func(d *dayRecord) float64 { return d.Costs.Penalties() }},
		{"served_mwh", "Load served", "MWh", false, func(d *dayRecord) float64 { return d.Served }},
		{"shed_mwh", "Load shed", "MWh", true, func(d *dayRecord) float64 { return d.Shed }},
		{"curtailed_mwh", "Curtailment", "MWh", true, func(d *dayRecord) float64 { return d.Curtailed }},
		{"reserve_shortfall_mwh", "Reserve shortfall", "MWh", false, func(d *dayRecord) float64 { return d.ReserveShortfall }},
		{"emissions", "Emissions", "t", false, func(d *dayRecord) float64 { return d.Extras.Emissions }},
		{meanPrice, "Mean price", "$/MWh", true, func(d *dayRecord) float64 { return d.Extras.AtPrices / d.Served }},
		{"load_payments", "Payments of loads", "$", s.sweeps("pricing"), func(d *dayRecord) float64 { return d.LoadPayments }},
		{"generator_revenue", "Revenue of generators and stores", "$", false, func(d *dayRecord) float64 { return d.GeneratorRevenue + d.ReservePayments }},
		{"make_whole", "Make-whole payments", "$", s.sweeps("pricing"), func(d *dayRecord) float64 { return d.MakeWhole }},
		{"congestion_rent", "Congestion rent", "$", true, func(d *dayRecord) float64 { return d.CongestionRent }},
		{"storage_profit", "Profit of storage", "$", false, func(d *dayRecord) float64 { return d.Extras.StorageProfit }},
	}
	for _, fuel := range s.native.fuels {
		figures = append(figures, figure{"mwh." + fuel, "Energy from " + fuel, "MWh", false, func(d *dayRecord) float64 { return d.Extras.energy(fuel) }})
	}
	return figures
}

func (s *Study) nativeColumns() []Column {
	var columns, changes []Column
	for _, f := range s.figures() {
		columns = append(columns, Column{f.name, fmt.Sprintf("%s (%s)", f.label, f.unit), f.brief, func(r *Row) float64 { return f.of(r.own) }})
		changes = append(changes, Column{f.name + changeSuffix, fmt.Sprintf("%s less the baseline's (%s)", f.label, f.unit), f.name == totalCost,
			func(r *Row) float64 { return f.of(r.own) - f.of(r.baseline) }})
	}
	columns = append(columns, Column{gapPercent, "Widest gap (%)", true, func(r *Row) float64 { return 100 * max(r.own.Gap, r.baseline.Gap) }})
	if s.spec.compares {
		columns = append(append(columns, changes...), Column{totalCost + changeSuffix + "_percent", "Total cost less the baseline's (%)", true,
			func(r *Row) float64 {
				return 100 * (r.own.TotalCost - r.baseline.TotalCost) / math.Abs(r.baseline.TotalCost)
			}})
	}
	for i := range columns {
		columns[i].Brief = columns[i].Brief || columns[i].Name == s.plotted()
	}
	return columns
}

// writeNativeRuns has a row for each day of each run. It reads the records again, as the result keeps only their sums.
func (r *Result) writeNativeRuns(w io.Writer, f *folder) error {
	s, figures := r.study, r.study.figures()
	names := slices.Concat([]string{"run", "baseline"}, r.Parameters, []string{"day", "date", "status", gapPercent})
	for _, figure := range figures {
		names = append(names, figure.name)
	}
	csv := table.Table{Columns: names}.Start(w)
	for run := range s.Runs() {
		rec, err := s.readRecord(f, run)
		if err != nil {
			return err
		}
		if !rec.succeeded() {
			continue
		}
		values, isBaseline := s.sweptValues(run)
		for _, day := range rec.Days {
			csv.Int(run+1).Text(fmt.Sprint(isBaseline)).Text(values...).Int(day.Day).Text(day.Date, string(day.Status)).Number(100 * day.Gap)
			for _, figure := range figures {
				csv.Number(figure.of(&day))
			}
			csv.EndRow()
		}
	}
	return csv.Flush()
}

// sweptValues returns what a cell has for each swept parameter, and whether some row is compared with it.
func (s *Study) sweptValues(cell int) (values []string, isBaseline bool) {
	compared := slices.IndexFunc(s.rows, func(r row) bool { return r.baseline == cell })
	own := slices.IndexFunc(s.rows, func(r row) bool { return r.cell == cell })
	from := own
	if own < 0 {
		from = compared
	}
	for _, a := range s.rows[from].values {
		value := a.value.Text
		for _, b := range s.spec.baseline {
			if own < 0 && replaces(b.name, a.name) {
				value = b.value.Text
			}
		}
		values = append(values, value)
	}
	return values, s.spec.compares && compared >= 0
}
