package study

import (
	"io"
	"slices"
	"strconv"

	"github.com/eca-solver/eca/internal/base/table"
)

// ByScenario returns each row's saving in percent under each realised load, rounded for people to read. It has no
// headings if the study has no baseline, or has one realised load or more than fit a screen.
func (r *Result) ByScenario() (headings []string, rows [][]string) {
	const mostColumns = 16
	if count := len(r.Design.Realised); count < 2 || count > mostColumns || !r.study.spec.compares {
		return nil, nil
	}
	headings = slices.Clone(r.Parameters)
	for _, w := range r.Design.Realised {
		headings = append(headings, strconv.Itoa(w.Scenario))
	}
	percent := r.Columns[slices.IndexFunc(r.Columns, func(c Column) bool { return c.Name == savingPercent })]
	for _, row := range r.Rows {
		cells := slices.Clone(row.Values)
		for i := range r.Design.Realised {
			cells = append(cells, percent.format(percent.Of(row.under(i))))
		}
		rows = append(rows, cells)
	}
	return headings, rows
}

// under returns the row as if the i-th realised load were certain. Only its savings are set.
func (r *Row) under(i int) *Row {
	if r.Failed > 0 {
		return r
	}
	return &Row{Saving: r.savings[i], ScriptSaving: r.scriptSavings[i]}
}

func (r *Result) writeScenarioSavings(w io.Writer) error {
	columns := slices.DeleteFunc(slices.Clone(r.Columns), func(c Column) bool { return !c.perScenario() })
	names := append(slices.Clone(r.Parameters), "scenario", "probability")
	for _, c := range columns {
		names = append(names, c.Name)
	}
	csv := table.Table{Columns: names}.Start(w)
	for _, row := range r.Rows {
		for i, weight := range r.Design.Realised {
			csv.Text(row.Values...).Int(weight.Scenario).Number(weight.Probability)
			for _, c := range columns {
				csv.Number(c.Of(row.under(i)))
			}
			csv.EndRow()
		}
	}
	return csv.Flush()
}
