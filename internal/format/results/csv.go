package results

import (
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/table"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// A sheet is one CSV file.
type sheet struct {
	name   string
	header []string
	added  int // see [itemTable]
	// rows writes one scenario's rows. Each begins with a call of row, which puts the scenario's name first if need be.
	rows func(o outcome, tables []itemTable, row func() *textfile.CSVWriter)
	// wanted, if set, says whether a scenario calls for the file.
	wanted func(o outcome, tables []itemTable) bool
}

// sheets takes the columns from a scenario's tables.
func sheets(tables []itemTable) []sheet {
	all := []sheet{
		{name: "costs.csv", header: strings.Fields("kind cost"), rows: costRows},
		{name: "binding_limits.csv", header: strings.Fields("period line outage lost_line price"), rows: bindingRows},
		{name: "reserve_shares.csv", header: strings.Fields("reserve unit period share"), rows: shareRows},
		{name: "overloads.csv", header: strings.Fields("period line outage lost_line amount"), rows: overloadRows,
			wanted: func(o outcome, _ []itemTable) bool { return o.canOverload() }},
	}
	for i, t := range tables {
		header := slices.Concat([]string{t.key}, t.labels, []string{"period"}, t.columns)
		all = append(all, sheet{t.name + ".csv", header, t.added, func(o outcome, tables []itemTable, row func() *textfile.CSVWriter) {
			itemRows(tables[i], o.System.Periods, row)
		}, func(_ outcome, tables []itemTable) bool { return !tables[i].absent() }})
	}
	return all
}

// layout returns all that a folder may hold, for finding and removing.
func layout(named bool) (all table.Set) {
	for _, s := range append(sheets(outcome{Dispatch: &referencemodel.Dispatch{}}.tables()), acSheets()...) {
		all = append(all, s.table(named, nil, nil))
	}
	return append(append(all, settlementTables(nil, nil)...), summaryTable(nil, nil, build.Versions{}))
}

// CSVPaths returns the files that [WriteCSV] may write in a folder.
func CSVPaths(folder string) []string { return layout(false).Paths(folder) }

// RemoveCSV deletes an earlier result's tables.
func RemoveCSV(folder string) error { return append(layout(true), layout(false)...).Remove(folder) }

// WriteCSV writes a result as tidy tables in a folder, which must exist. With several scenarios, each table but the
// summary starts with a column that names them.
func WriteCSV(folder string, c *referencemodel.Case, result *referencemodel.Result, by build.Versions) error {
	if err := RemoveCSV(folder); err != nil {
		return err
	}
	var set table.Set
	if result.Status != referencemodel.Infeasible {
		all := outcomes(c, result)
		tables := make([][]itemTable, len(all))
		for i, o := range all {
			tables[i] = o.tables()
		}
		wanted := sheets(tables[0])
		if result.AC != nil {
			wanted = append(wanted, acSheets()...)
		}
		for _, s := range wanted {
			for i, o := range all {
				if s.wanted == nil || s.wanted(o, tables[i]) {
					set = append(set, s.table(len(all) > 1, all, tables))
					break
				}
			}
		}
	}
	if result.Settlement != nil {
		set = append(set, settlementTables(c, result)...)
	}
	return append(set, summaryTable(c, result, by)).Write(folder)
}

// table puts the scenarios' rows one after another, each under its name if they are named.
func (s sheet) table(named bool, all []outcome, tables [][]itemTable) table.Table {
	if named {
		s.header = append([]string{"scenario"}, s.header...)
	}
	first := len(s.header) - s.added
	return table.Table{File: s.name, Columns: s.header[:first], Added: s.header[first:], Rows: func(w *textfile.CSVWriter) {
		for i, o := range all {
			s.rows(o, tables[i], func() *textfile.CSVWriter {
				if named {
					w.Text(o.Name)
				}
				return w
			})
		}
	}}
}

func summaryTable(c *referencemodel.Case, result *referencemodel.Result, by build.Versions) table.Table {
	columns := strings.Fields("version status objective bound gap model kept_defects power_unit periods period_hours")
	added := slices.Concat(build.Names(), []string{"base_mva", "pricing_rule"}, keysOf("pricing_", pricingFigures(referencemodel.Pricing{})))
	return table.Table{File: "summary.csv", Columns: columns, Added: added, Rows: func(w *textfile.CSVWriter) {
		w.Int(version).Text(string(result.Status)).Number(figures(result))
		w.Text(string(c.Model), defectList(c.Kept, " "), c.PowerUnit)
		w.Int(c.System().Periods).Number(outcome{Scenario: c.Scenarios[0]}.hours()).Text(by.Values()...)
		writeFigures(w.Number(baseMVA(c)).Text(string(result.Pricing.Rule)), pricingFigures(result.Pricing))
	}}
}

func itemRows(t itemTable, periods int, row func() *textfile.CSVWriter) {
	for _, it := range t.items {
		for k, first := range it.firstPeriods(periods) {
			w := row().Text(it.name).Text(it.labels...).Int(first + 1)
			for _, series := range it.series {
				x := valueAt(series, k)
				if math.IsInf(x, 0) {
					x = math.NaN()
				}
				w.Number(x)
			}
			w.EndRow()
		}
	}
}

func costRows(o outcome, _ []itemTable, row func() *textfile.CSVWriter) {
	for _, part := range costParts(o.System, o.Costs) {
		row().Text(part.key).Number(part.amount).EndRow()
	}
}

func bindingRows(o outcome, _ []itemTable, row func() *textfile.CSVWriter) {
	for _, limit := range o.binding() {
		row().Int(limit.period).Text(limit.line, limit.outage, limit.lostLine).Number(limit.price).EndRow()
	}
}

func overloadRows(o outcome, _ []itemTable, row func() *textfile.CSVWriter) {
	for _, overload := range o.overloads() {
		row().Int(overload.period).Text(overload.line, overload.outage, overload.lostLine).Number(overload.amount).EndRow()
	}
}

func shareRows(o outcome, tables []itemTable, row func() *textfile.CSVWriter) {
	for _, t := range tables {
		for _, it := range t.items {
			for _, s := range it.shares {
				for k := range o.System.Periods {
					row().Text(it.name, s.unit).Int(k + 1).Number(valueAt(s.series, k)).EndRow()
				}
			}
		}
	}
}
