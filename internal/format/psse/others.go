package psse

import (
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// otherSections takes the DC lines with two ends and the switched shunts, and notes what else would have mattered. These
// sections may be absent, and a fault in one only leaves its equipment out, with a warning.
func (p *parser) otherSections() {
	const dcLines, vscLines, shunts = "two-terminal DC lines", "VSC DC lines", "switched shunts"
	order := []string{"", dcLines, vscLines, shunts, "impedance correction tables",
		"multi-terminal DC lines", "", "", "", "", "FACTS devices"}
	switch {
	case p.Revision < firstVSCLines:
		order = slices.Delete(order, 2, 3)
	case p.Revision >= firstFixedShunts:
		order = append(slices.Delete(order, 3, 4), shunts, "GNE devices", "induction machines")
	}
	for _, name := range order {
		var faults textfile.Report
		records := p.optionalSection(&faults)
		switch {
		case len(records) == 0 || name == "":
		case name == dcLines && p.dcLines(records):
		case name == vscLines && p.vscLines(records):
		case name == shunts && p.switchedShunts(records):
		default:
			p.ignore(records[0].line.Pos, name)
		}
	}
	if p.Revision >= firstSwitches {
		p.substations()
	}
}

// substations warns of the first open switch, as the buses are taken whole. Each substation has three lists: itself and
// its nodes, its switches, and its terminals.
func (p *parser) substations() {
	const status = 5
	var faults textfile.Report
	for len(p.optionalSection(&faults)) > 0 {
		for _, r := range p.optionalSection(&faults) {
			if r.text(status) == "0" {
				p.report.Warnf(r.field(status).Pos, "this switch is open, but switches inside substations split no bus and disconnect nothing: "+
					"the buses and the equipment's own statuses count")
				return
			}
		}
		p.optionalSection(&faults)
	}
}

func (p *parser) optionalSection(faults *textfile.Report) (records []record) {
	for !p.ended && p.at < len(p.lines) {
		r, _ := split(p.lines[p.at], faults)
		p.at++
		if p.ended = len(r.fields) == 1 && strings.EqualFold(r.text(0), "Q"); p.ended || r.text(0) == "0" {
			break
		}
		if len(r.fields) > 0 && !strings.HasPrefix(r.line.Text, "@!") {
			records = append(records, r)
		}
	}
	return records
}

func (p *parser) ignore(pos textfile.Pos, what string) {
	if !slices.Contains(p.Ignored, what) {
		p.Ignored = append(p.Ignored, what)
		p.Warnings = append(p.Warnings, textfile.Diagnostic{Pos: pos, Msg: "the " + what + " are left out"})
	}
}

// dcLines reads three records for each line: its schedule, its rectifier and its inverter.
func (p *parser) dcLines(records []record) (ok bool) {
	const byPower, byCurrent, ampsPerKA = 1, 2, 1000
	if len(records)%3 != 0 {
		return false
	}
	var lines []DCLine
	for r := range slices.Chunk(records, 3) {
		// The sign of a power only says at which end it is measured.
		line := DCLine{Pos: r[0].line.Pos, From: p.busAt(r[1], 0).Number, To: p.busAt(r[2], 0).Number, MW: math.Abs(r[0].number(3, 0))}
		switch r[0].whole(1, 0) {
		case byPower:
			lines = append(lines, line)
		case byCurrent:
			line.MW *= r[0].number(4, 0) / ampsPerKA
			lines = append(lines, line)
		}
	}
	if ok = !records[0].report.Failed(); ok {
		p.DCLines = lines
	}
	return ok
}

// vscLines reads three records for each line: its status and its two converters. One of them sets the power that it
// feeds into its bus.
func (p *parser) vscLines(records []record) (ok bool) {
	const blocked, byPower = 0, 2
	if len(records)%3 != 0 {
		return false
	}
	var lines []DCLine
	for r := range slices.Chunk(records, 3) {
		setting, other := r[1], r[2]
		if setting.whole(1, blocked) != byPower {
			setting, other = other, setting
		}
		if r[0].whole(1, 1) == blocked || other.whole(1, blocked) == blocked || setting.whole(1, blocked) != byPower {
			continue
		}
		line := DCLine{Pos: r[0].line.Pos, From: p.busAt(other, 0).Number, To: p.busAt(setting, 0).Number, MW: setting.number(3, 0)}
		if line.MW < 0 {
			line.From, line.To, line.MW = line.To, line.From, -line.MW
		}
		lines = append(lines, line)
	}
	if ok = !records[0].report.Failed(); ok {
		p.DCLines = append(p.DCLines, lines...)
	}
	return ok
}

// switchedShunts holds each shunt at its initial setting.
func (p *parser) switchedShunts(records []record) (ok bool) {
	status, initial := 3, 7
	switch {
	case p.Revision < firstTransformers:
		initial = 5
	case p.Revision < firstShuntShares:
		initial = 6
	case p.Revision >= firstNodes:
		status, initial = 4, 11
	case p.Revision >= firstShuntStatuses:
		initial = 9
	}
	settings := map[*Bus]float64{}
	for _, r := range records {
		if p.Revision < firstShuntStatuses || r.inService(status) {
			settings[p.busAt(r, 0)] += r.number(initial, 0)
		}
	}
	if records[0].report.Failed() {
		return false
	}
	for bus, mvar := range settings {
		bus.Bs += mvar
	}
	return true
}
