package changes

import (
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// An amesReader reads the file that AMES saves at the end of a run: sections of rows with tabs between their cells.
type amesReader struct {
	*Result
	report textfile.Report
	start  textfile.Field // of the open section
	header []textfile.Field
	offers map[Place]offer // by generator and day
}

// An offer of V5 costs a + b·p + c·p² for an hour, although the file has V4's headings over these numbers.
type offer struct{ a, b, c float64 }

// wideSections have a column for each item. V4 calls its dispatch a commitment.
func wideSections() map[string]Topic {
	return map[string]Topic{
		"GeneratorDAMDispatchData": {Dispatch, dayAhead}, "GeneratorRealTimeDispatchData": {Dispatch, realTime},
		"GeneratorCommitmentData": {Dispatch, dayAhead}, "GeneratorRealTimeCommitmentData": {Dispatch, realTime},
		"BranchPowerFlowData": {Flow, dayAhead}, "RealTimeBranchPowerFlowData": {Flow, realTime},
		"NodeLMPData": {Price, dayAhead}, "NodeRealTimeLMPData": {Price, realTime},
	}
}

func (r *Result) readAMES(file *textfile.File) error {
	r.Kind, r.PowerUnit, r.Note = AMESV4, "MW", "days and hours are numbered as in the files, and the costs are AMES's own, whose no-load cost is the sum over all days so far"
	if strings.Contains(file.Text, "#GeneratorDAMDispatchDataStart") {
		r.Kind, r.Note = AMESV5, "AMES V5 saves no costs, commitment or flows, so a generator counts as on while it produces, and the cost is that of "+
			"the day-ahead dispatch at the offers, without starts and stops; days are those on which the market cleared"
	}
	a, wide := &amesReader{Result: r, offers: map[Place]offer{}}, wideSections()
	for line := range file.Lines() {
		if line = line.Trim(); line.Text != "" && !a.report.Full() {
			a.line(line, wide)
		}
	}
	switch {
	case a.start.Text != "":
		a.report.Errorf(a.start.Pos, "this section has no end; the file may be cut short")
	case !strings.Contains(file.Text, "#NodeRealTimeLMPDataEnd"):
		a.report.Errorf(textfile.Pos{File: file.Name}, "the file has no section of real-time prices; it may be cut short")
	}
	return a.report.Err()
}

func (a *amesReader) line(line textfile.Field, wide map[string]Topic) {
	section := strings.TrimSuffix(strings.TrimPrefix(a.start.Text, "#"), "Start")
	topic, isWide := wide[section]
	cells := slices.DeleteFunc(line.Split("\t"), func(cell textfile.Field) bool { return cell.Text == "" })
	switch {
	case line.Text[0] == '#' && strings.HasSuffix(line.Text, "Start"):
		a.start, a.header = line, nil
	case line.Text[0] == '#':
		a.start = textfile.Field{}
	case !isWide && !slices.Contains([]string{"GeneratorSupplyOfferData", "CommitmentDecisions", "GeneratorTotalCostsByType"}, section):
	case a.header == nil:
		a.header = cells
	case len(cells) != len(a.header) || len(cells) < 3:
		a.report.Errorf(line.Pos, "expected %d cells with tabs between them, as in the heading, found %d", len(a.header), len(cells))
	case isWide:
		a.wideRow(topic, cells)
	case section == "CommitmentDecisions":
		for h, cell := range cells[2:] {
			a.add(Topic{Commitment, dayAhead}, Place{cells[0].Text, "day " + cells[1].Text + ", hour " + a.header[2+h].Text}, a.number(cell))
		}
	case section == "GeneratorTotalCostsByType":
		a.costRow(cells)
	case a.Kind == AMESV5 && len(cells) >= 5:
		a.offers[Place{cells[1].Text, cells[0].Text}] = offer{a.number(cells[2]), a.number(cells[3]), a.number(cells[4])}
	}
}

// number takes the decimal commas that Java writes in some locales.
func (a *amesReader) number(cell textfile.Field) float64 {
	x, err := cell.NumberComma()
	a.report.Add(err)
	return x
}

func (a *amesReader) wideRow(topic Topic, cells []textfile.Field) {
	day := "day " + cells[0].Text
	when := day + ", hour " + cells[1].Text
	if a.Kind == AMESV5 && topic.Part == realTime {
		when = "solve " + cells[0].Text + ", interval " + cells[1].Text
	}
	for i, cell := range cells[2:] {
		place, value := Place{a.header[2+i].Text, when}, a.number(cell)
		if a.add(topic, place, value); a.Kind != AMESV5 || topic != (Topic{Dispatch, dayAhead}) {
			continue
		}
		on := 0.0
		if value > 0 {
			on = 1
		}
		a.add(Topic{Commitment, dayAhead}, place, on)
		if o, offered := a.offers[Place{place.Name, cells[0].Text}]; offered {
			a.addTotal(dayAhead, day, on*o.a+o.b*value+o.c*value*value)
		} else {
			a.report.Errorf(cell.Pos, "the file has no offer of %s for %s", textfile.Clip(place.Name), textfile.Clip(day))
		}
	}
}

func (a *amesReader) costRow(cells []textfile.Field) {
	last := len(cells) - 1
	a.addTotal(realTime, "day "+cells[0].Text, a.number(cells[last]))
	for i, cell := range cells[2:last] {
		a.addCost(realTime, Place{Name: strings.ToLower(a.header[2+i].Text)}, a.number(cell))
	}
}
