package rtsgmlc

import (
	"maps"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	rm "github.com/eca-solver/eca/referencemodel"
)

type bus struct {
	name, area, zone string
	// load is the bus's share of its area's series, or its constant load if that has none.
	load, shunt float64
	reference   bool
	pos         textfile.Pos
}

func (r *reader) readBuses() {
	r.busByID = map[string]int{}
	ids, names := map[string]bool{}, map[string]bool{}
	t := r.open(r.path("bus.csv"), false, "Bus ID", "Bus Name", "MW Load", "Area")
	t.eachRow(func(row row) {
		b := bus{
			name: row.name("Bus Name", names), area: key(row.cell("Area").Text), zone: row.cell("Zone").Text,
			load: row.orZero("MW Load"), shunt: row.orZero("MW Shunt G"), pos: row.cell("Area").Pos,
		}
		switch kind := row.cell("Bus Type"); strings.ToLower(kind.Text) {
		case "ref":
			for i := range r.buses { // The last holds, as in Egret.
				r.buses[i].reference = false
			}
			b.reference = true
		case "pq", "pv", "":
		default:
			r.Errorf(kind.Pos, "Bus Type: expected PQ, PV or Ref, found %s", textfile.Quote(kind.Text))
		}
		r.busByID[key(row.name("Bus ID", ids))], r.buses = len(r.buses), append(r.buses, b)
	})
	if t != nil && len(r.buses) == 0 {
		r.Errorf(t.file.Pos(0), "there is no bus; add one")
	}
}

func (r row) bus(column string) int {
	cell := r.cell(column)
	b, found := r.busByID[key(cell.Text)]
	if !found {
		r.Errorf(cell.Pos, "bus.csv has no Bus ID %s%s", textfile.Quote(cell.Text), textfile.DidYouMean(cell.Text, slices.Collect(maps.Keys(r.busByID))))
	}
	return b
}

// rating reads a limit, for which 0 means none.
func (r row) rating(column string) rm.Series {
	if limit := r.notNegative(column, r.orZero(column)); limit > 0 {
		return rm.Series{limit}
	}
	return nil
}

func (r *reader) readLines() {
	names := map[string]bool{}
	ends := func(row row) rm.Line {
		return rm.Line{Name: row.name("UID", names), From: row.bus("From Bus"), To: row.bus("To Bus")}
	}
	r.open(r.path("branch.csv"), len(r.buses) == 1, "UID", "From Bus", "To Bus", "X", "Cont Rating").eachRow(func(row row) {
		line, reactance := ends(row), row.number("X")
		if tap := row.notNegative("Tr Ratio", row.orZero("Tr Ratio")); tap != 0 {
			reactance *= tap
		}
		if reactance == 0 && !missing(row.cell("X")) {
			r.Errorf(row.cell("X").Pos, "a branch needs a reactance that is not 0; give it a small one, or merge its two buses")
		}
		line.Susceptance, line.Limit, line.EmergencyLimit = baseMVA/reactance, row.rating("Cont Rating"), row.rating("STE Rating")
		r.lines = append(r.lines, line)
	})
	r.open(r.path("dc_branch.csv"), true, "UID", "From Bus", "To Bus", "MW Load").eachRow(func(row row) {
		line := ends(row)
		line.Controllable, line.DC, line.Limit = true, &rm.DCLine{}, rm.Series{row.amount("MW Load")}
		r.lines = append(r.lines, line)
	})
}
