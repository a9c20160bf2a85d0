package layouts

import (
	"strings"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/table"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/rtsced"
)

// sheets lists the summary last. The outcome is needed only to write them.
func sheets(o *rtsced.Outcome, by build.Versions) (all table.Set) {
	add := func(name, columns string, rows func(*textfile.CSVWriter, *rtsced.Outcome)) {
		all = append(all, table.Table{File: name + ".csv", Columns: strings.Fields(columns), Rows: func(w *textfile.CSVWriter) { rows(w, o) }})
	}
	for _, t := range tables() {
		add(t.name, t.key+" "+t.labels+" period "+t.columns, func(w *textfile.CSVWriter, o *rtsced.Outcome) {
			t.items(o.Result, func(name string, labels []string, numbers ...float64) {
				w.Text(name).Text(labels...).Int(1).Number(numbers...).EndRow()
			})
		})
	}
	add("costs", "kind cost", costRows)
	add("binding_limits", "kind index outage flow price", bindingRows)
	return append(all, table.Table{
		File: "summary.csv", Added: build.Names(), Rows: func(w *textfile.CSVWriter) { summaryRow(w, o, by) },
		Columns: strings.Fields("version status objective bound gap model kept_defects power_unit periods period_hours case load_factor"),
	})
}

// CSVPaths returns the files that [WriteCSV] may write in a folder.
func CSVPaths(folder string) []string { return sheets(nil, build.Versions{}).Paths(folder) }

// WriteCSV writes the outcome of a run that was to solve as tidy tables in a folder, which must exist. An infeasible
// case has only the summary.
func WriteCSV(folder string, o *rtsced.Outcome, by build.Versions) error {
	all := sheets(o, by)
	if o.Result == nil {
		all = all[len(all)-1:]
	}
	return all.Write(folder)
}

// RemoveCSV deletes an earlier outcome's tables.
func RemoveCSV(folder string) error { return sheets(nil, build.Versions{}).Remove(folder) }

func costRows(w *textfile.CSVWriter, o *rtsced.Outcome) {
	for _, part := range costParts(o.Result.Costs) {
		w.Text(part.key).Number(part.amount).EndRow()
	}
}

func bindingRows(w *textfile.CSVWriter, o *rtsced.Outcome) {
	for _, limit := range o.Result.Binding {
		item, outage := LimitNames(o.Result.Case, limit)
		w.Text(string(limit.Kind), item, outage).Number(limit.Flow, limit.Price).EndRow()
	}
}

func summaryRow(w *textfile.CSVWriter, o *rtsced.Outcome, by build.Versions) {
	objective, gap := figures(o)
	kept := make([]string, len(o.Kept))
	for i, defect := range o.Kept {
		kept[i] = string(defect)
	}
	w.Int(version).Text(string(o.Status)).Number(objective, objective, gap).Text(string(o.Model), strings.Join(kept, " "), "MW").
		Int(1, 1).Text(string(o.Kind)).Number(o.LoadFactor).Text(by.Values()...).EndRow()
}
