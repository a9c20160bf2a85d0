package results

import (
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// A sheet is one CSV file.
type sheet struct {
	name   string
	header []string
	// rows writes one scenario's rows. Each begins with a call of row, which puts the scenario's name first if need be.
	rows func(o outcome, tables []table, row func() *textfile.CSVWriter)
}

// summaryFile is written last and removed first, so a folder that has it is complete.
const summaryFile = "summary.csv"

func summaryHeader() []string {
	return strings.Fields("version status objective bound gap model kept_defects power_unit periods period_hours")
}

func sheets() []sheet {
	all := []sheet{
		{"costs.csv", strings.Fields("kind cost"), costRows},
		{"binding_limits.csv", strings.Fields("period line outage lost_line price"), bindingRows},
		{"reserve_shares.csv", strings.Fields("reserve unit period share"), shareRows},
	}
	for i, t := range (outcome{Dispatch: &referencemodel.Dispatch{}}).tables() {
		header := slices.Concat([]string{t.key}, t.labels, []string{"period"}, t.columns)
		all = append(all, sheet{t.name + ".csv", header, func(o outcome, tables []table, row func() *textfile.CSVWriter) {
			itemRows(tables[i], o.System.Periods, row)
		}})
	}
	return all
}

// CSVPaths returns the files that [WriteCSV] may write in a folder.
func CSVPaths(folder string) []string {
	paths := []string{filepath.Join(folder, summaryFile)}
	for _, s := range append(sheets(), acSheets()...) {
		paths = append(paths, filepath.Join(folder, s.name))
	}
	return paths
}

// WriteCSV writes a result as tidy tables in a folder, which must exist. A table without rows keeps its header. With
// several scenarios, each table but the summary starts with a column that names them.
func WriteCSV(folder string, c *referencemodel.Case, result *referencemodel.Result) error {
	if err := RemoveCSV(folder); err != nil {
		return err
	}
	if result.Status != referencemodel.Infeasible {
		all := outcomes(c, result)
		tables := make([][]table, len(all))
		for i, o := range all {
			tables[i] = o.tables()
		}
		wanted := sheets()
		if result.AC != nil {
			wanted = append(wanted, acSheets()...)
		}
		for _, s := range wanted {
			write := func(out io.Writer) error { return s.write(out, all, tables) }
			if err := textfile.WriteFile(filepath.Join(folder, s.name), write); err != nil {
				_ = RemoveCSV(folder) // The first error is the one to report.
				return err
			}
		}
	}
	return textfile.WriteFile(filepath.Join(folder, summaryFile), func(out io.Writer) error { return writeSummaryCSV(out, c, result) })
}

// RemoveCSV deletes an earlier result's tables. It knows them by their headers, and spares other files of the same name.
func RemoveCSV(folder string) error {
	for _, s := range slices.Concat([]sheet{{name: summaryFile, header: summaryHeader()}}, sheets(), acSheets()) {
		header := strings.Join(s.header, ",")
		if path := filepath.Join(folder, s.name); textfile.StartsWith(path, header, "scenario,"+header) {
			if err := textfile.Remove(path); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s sheet) write(out io.Writer, all []outcome, tables [][]table) error {
	w := textfile.NewCSVWriter(out)
	row := func(scenario string) *textfile.CSVWriter {
		if len(all) > 1 {
			w.Text(scenario)
		}
		return w
	}
	row("scenario").Text(s.header...).EndRow()
	for i, o := range all {
		s.rows(o, tables[i], func() *textfile.CSVWriter { return row(o.Name) })
	}
	return w.Flush()
}

func writeSummaryCSV(out io.Writer, c *referencemodel.Case, result *referencemodel.Result) error {
	w := textfile.NewCSVWriter(out)
	w.Text(summaryHeader()...).EndRow()
	w.Int(version).Text(string(result.Status)).Number(figures(result))
	w.Text(string(c.Model), defectList(c.Kept, " "), c.PowerUnit)
	w.Int(c.System().Periods).Number(outcome{Scenario: c.Scenarios[0]}.hours())
	return w.Flush()
}

func itemRows(t table, periods int, row func() *textfile.CSVWriter) {
	for _, it := range t.items {
		for k := range periods {
			w := row().Text(it.name).Text(it.labels...).Int(k + 1)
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

func costRows(o outcome, _ []table, row func() *textfile.CSVWriter) {
	for _, part := range costParts(o.Costs) {
		row().Text(part.key).Number(part.amount).EndRow()
	}
}

func bindingRows(o outcome, _ []table, row func() *textfile.CSVWriter) {
	for _, limit := range o.binding() {
		row().Int(limit.period).Text(limit.line, limit.outage, limit.lostLine).Number(limit.price).EndRow()
	}
}

func shareRows(o outcome, tables []table, row func() *textfile.CSVWriter) {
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
