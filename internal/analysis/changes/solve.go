package changes

import (
	"fmt"
	"path/filepath"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// A solveColumn is a series that both the JSON and the tables of a solve have.
type solveColumn struct {
	table, key, column string
	quantity           Quantity
	suffix             string // of the name
}

func solveColumns() []solveColumn {
	return []solveColumn{
		{"units", "unit", "on", Commitment, ""},
		{"units", "unit", "power", Dispatch, ""},
		{"renewables", "renewable", "power", Dispatch, ""},
		{"flexible_loads", "load", "demand", Dispatch, " demand"},
		{"storage", "storage", "charge", Dispatch, " charge"},
		{"storage", "storage", "discharge", Dispatch, " discharge"},
		{"lines", "line", "flow", Flow, ""},
		{"buses", "bus", "price", Price, ""},
		{"reserves", "reserve", "price", Price, " reserve"},
	}
}

const infeasible = "infeasible"

func checkVersion(v jsonfile.Value) {
	if stated := v.Int(1, 1<<30); stated > knownVersion {
		v.Errorf("this eca knows only version %d; use a newer eca", knownVersion)
	}
}

func (r *Result) readJSON(file *textfile.File) error {
	document, err := jsonfile.Parse(file)
	if err != nil {
		return err
	}
	root := document.Root().Object()
	checkVersion(root.Need("version"))
	r.Kind, r.Status, r.PowerUnit = Solve, root.Need("status").Text(), jsonfile.Or(root.Get("power_unit"), jsonfile.Value.Text, "")
	if r.periodHours = root.Need("period_hours").Float(); r.Status == infeasible {
		return document.Err()
	}
	r.addCost("", Place{Name: totalCost}, root.Need("objective").Float())
	if scenarios := root.Get("scenarios"); !scenarios.Given() {
		r.readOutcome("", root)
	} else {
		for _, item := range scenarios.Items() {
			scenario := item.Object()
			r.readOutcome(scenario.Need("name").Text(), scenario)
		}
	}
	return document.Err()
}

func (r *Result) readOutcome(part string, outcome *jsonfile.Object) {
	for kind, amount := range outcome.Need("costs").Members() {
		r.addCost(part, Place{Name: kind}, amount.Float())
	}
	outcome.Need("units")
	outcome.Need("buses")
	for _, c := range solveColumns() {
		for name, item := range outcome.Get(c.table).Members() {
			for t, value := range item.Object().Need(c.column).Items() {
				if value.Given() {
					r.add(Topic{c.quantity, part}, Place{name + c.suffix, fmt.Sprint("period ", t+1)}, value.Float())
				}
			}
		}
	}
}

func (r *Result) readTables(folder string) error {
	r.Kind = Solve
	err := eachRow(filepath.Join(folder, "summary.csv"), []string{"version", "status", "objective", "power_unit", "period_hours"}, func(w *row) {
		if w.number("version") > knownVersion {
			w.report.Errorf(w.cell("version").Pos, "this eca knows only version %d; use a newer eca", knownVersion)
		}
		if r.Status, r.PowerUnit, r.periodHours = w.text("status"), w.text("power_unit"), w.number("period_hours"); r.Status != infeasible {
			r.addCost("", Place{Name: totalCost}, w.number("objective"))
		}
	})
	if err != nil || r.Status == infeasible {
		return err
	}
	err = eachRow(filepath.Join(folder, "costs.csv"), []string{"kind", "cost"}, func(w *row) {
		r.addCost(w.text("scenario"), Place{Name: w.text("kind")}, w.number("cost"))
	})
	for _, c := range solveColumns() {
		if err != nil {
			break
		}
		err = eachRow(filepath.Join(folder, c.table+".csv"), []string{c.key, "period", c.column}, func(w *row) {
			if w.text(c.column) != "" {
				r.add(Topic{c.quantity, w.text("scenario")}, Place{w.text(c.key) + c.suffix, "period " + w.text("period")}, w.number(c.column))
			}
		})
	}
	return err
}
