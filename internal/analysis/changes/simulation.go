package changes

import (
	"path/filepath"
	"slices"

	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// The markets, as the parts of a topic.
const dayAhead, realTime = "day-ahead", "real-time"

func (r *Result) readSimulation(folder string, summary *textfile.File) error {
	document, err := jsonfile.Parse(summary)
	if err != nil {
		return err
	}
	root := document.Root().Object()
	checkVersion(root.Need("version"))
	if r.Kind, r.Status, r.PowerUnit = Simulation, root.Need("status").Text(), "MW"; document.Failed() {
		return document.Err()
	}
	if err := eachRow(filepath.Join(folder, "costs.csv"), []string{"day", "market", totalCost}, r.addDayCosts); err != nil {
		return err
	}
	for _, c := range []struct {
		file, key, column string
		quantity          Quantity
		suffix            string
	}{
		{"dispatch.csv", "generator", "on", Commitment, ""},
		{"dispatch.csv", "generator", "power_mw", Dispatch, ""},
		{"loads.csv", "load", "price_sensitive_mw", Dispatch, " demand"},
		{"flows.csv", "line", "flow_mw", Flow, ""},
		{"prices.csv", "bus", "price", Price, ""},
	} {
		err := eachRow(filepath.Join(folder, c.file), []string{"day", "market", "hour", c.key, c.column}, func(w *row) {
			when := "day " + w.text("day") + ", hour " + w.text("hour")
			if minute := w.text("minute"); minute != "" && minute != "0" {
				when += ", minute " + minute
			}
			if w.text(c.column) != "" {
				r.add(Topic{c.quantity, w.text("market")}, Place{w.text(c.key) + c.suffix, when}, w.number(c.column))
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// addDayCosts sums each kind over the days, and keeps each day's total.
func (r *Result) addDayCosts(w *row) {
	market := w.text("market")
	r.addTotal(market, "day "+w.text("day"), w.number(totalCost))
	for _, heading := range w.table.Header {
		if kind := heading.Text; !slices.Contains([]string{"day", "date", "market", totalCost}, kind) {
			r.addCost(market, Place{Name: kind}, w.number(kind))
		}
	}
}
