package layouts

import (
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/rtsced"
)

// A sheet is one CSV file.
type sheet struct {
	name, header string
	rows         func(*textfile.CSVWriter, *rtsced.Outcome)
}

// sheets lists the summary last. It is written last and removed first, so a folder that has it is complete.
func sheets() []sheet {
	var all []sheet
	for _, t := range tables() {
		all = append(all, sheet{t.name, t.key + " " + t.labels + " period " + t.columns, func(w *textfile.CSVWriter, o *rtsced.Outcome) {
			t.items(o.Result, func(name string, labels []string, numbers ...float64) {
				w.Text(name).Text(labels...).Int(1).Number(numbers...).EndRow()
			})
		}})
	}
	return append(all,
		sheet{"costs", "kind cost", costRows},
		sheet{"binding_limits", "kind index outage flow price", bindingRows},
		sheet{"summary", "version status objective bound gap model kept_defects power_unit periods period_hours case load_factor", summaryRow})
}

func (s sheet) path(folder string) string { return filepath.Join(folder, s.name+".csv") }

// CSVPaths returns the files that [WriteCSV] may write in a folder.
func CSVPaths(folder string) (paths []string) {
	for _, s := range sheets() {
		paths = append(paths, s.path(folder))
	}
	return paths
}

// WriteCSV writes the outcome of a run that was to solve as tidy tables in a folder, which must exist. A table without
// rows keeps its header. An infeasible case has only the summary.
func WriteCSV(folder string, o *rtsced.Outcome) error {
	all := sheets()
	if o.Result == nil {
		all = all[len(all)-1:]
	}
	for _, s := range all {
		err := textfile.WriteFile(s.path(folder), func(out io.Writer) error {
			w := textfile.NewCSVWriter(out)
			w.Text(strings.Fields(s.header)...).EndRow()
			s.rows(w, o)
			return w.Flush()
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// RemoveCSV deletes an earlier outcome's tables. It knows them by their headers, and spares other files of the same name.
func RemoveCSV(folder string) error {
	for _, s := range slices.Backward(sheets()) {
		if textfile.StartsWith(s.path(folder), strings.Join(strings.Fields(s.header), ",")) {
			if err := textfile.Remove(s.path(folder)); err != nil {
				return err
			}
		}
	}
	return nil
}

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

func summaryRow(w *textfile.CSVWriter, o *rtsced.Outcome) {
	objective, gap := figures(o)
	kept := make([]string, len(o.Kept))
	for i, defect := range o.Kept {
		kept[i] = string(defect)
	}
	w.Int(version).Text(string(o.Status)).Number(objective, objective, gap).Text(string(o.Model), strings.Join(kept, " "), "MW").
		Int(1, 1).Text(string(o.Kind)).Number(o.LoadFactor).EndRow()
}
