package commitment

import (
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// A block is a name with the orders below it.
type block struct {
	name   textfile.Field
	orders []referencemodel.Commitment
}

type parser struct {
	report textfile.Report
	file   textfile.Pos
	names  []string
	units  map[string]int
}

func parse(text *textfile.File, units []string, periods int) (*File, error) {
	p := parser{file: textfile.Pos{File: text.Name}, names: units, units: make(map[string]int, len(units))}
	for g, name := range units {
		p.units[name] = g
	}
	p.report.AddWarnings(text.Warnings...)
	blocks := p.blocks(text)
	if !p.report.Failed() {
		p.checkLengths(blocks, periods)
	}
	file := &File{Source: referencemodel.Source{Path: text.Name, SHA256: text.SHA256}}
	if !p.report.Failed() {
		file.Schedule = p.match(blocks)
	}
	if err := p.report.Err(); err != nil {
		return nil, err
	}
	for _, warning := range p.report.Warnings() {
		file.Warnings = append(file.Warnings, warning.Error())
	}
	return file, nil
}

// blocks cuts the file at its names. Only the first word of an order counts, so AMES V4's xfertoames.dat will do too.
func (p *parser) blocks(text *textfile.File) []block {
	var blocks []block
	for line := range text.Lines() {
		line = line.Trim()
		if line.Text == "" || line.Text[0] == '#' {
			continue
		}
		first := line.Fields()[0]
		order, isOrder := parseOrder(first.Text)
		_, isUnit := p.units[line.Text]
		switch {
		case isOrder && len(blocks) > 0:
			last := &blocks[len(blocks)-1]
			last.orders = append(last.orders, order)
		case isUnit && !isOrder || textfile.NumberLength(first.Text) < len(first.Text):
			blocks = append(blocks, block{name: line})
		case len(blocks) == 0:
			p.report.Errorf(first.Pos, "expected the name of a unit, found %s", textfile.Clip(first.Text))
			return nil
		default:
			last := blocks[len(blocks)-1]
			p.report.Errorf(first.Pos, "the commitment of %s in period %d is %s; it must be 0 or 1",
				textfile.Clip(last.name.Text), len(last.orders)+1, textfile.Clip(first.Text))
			return nil
		}
	}
	return blocks
}

func parseOrder(word string) (referencemodel.Commitment, bool) {
	switch word {
	case "0", "0.0":
		return referencemodel.Off, true
	case "1", "1.0":
		return referencemodel.On, true
	}
	return referencemodel.Free, false
}

// checkLengths catches a file that was cut short, or has lost a line.
func (p *parser) checkLengths(blocks []block, periods int) {
	var longest block
	for _, b := range blocks {
		if len(b.orders) > len(longest.orders) {
			longest = b
		}
	}
	if len(longest.orders) == 0 {
		p.report.Errorf(p.file, "expected each unit's name and a line of 0 or 1 for each period, found no such lines")
		return
	}
	for _, b := range blocks {
		if len(b.orders) < min(len(longest.orders), periods) {
			p.report.Errorf(b.name.Pos, "the commitment of %s ends at period %d, but that of %s runs to period %d",
				textfile.Clip(b.name.Text), len(b.orders), textfile.Clip(longest.name.Text), len(longest.orders))
		}
	}
	if len(longest.orders) < periods {
		p.report.Warnf(p.file, "the commitment covers %d of %d periods; the rest is chosen freely, without minimum times",
			len(longest.orders), periods)
	}
}

func (p *parser) match(blocks []block) Schedule {
	schedule := make(Schedule, len(p.names))
	var unknown []textfile.Field
	for _, b := range blocks {
		g, known := p.units[b.name.Text]
		switch {
		case !known:
			unknown = append(unknown, b.name)
			continue
		case schedule[g] != nil:
			p.report.Warnf(b.name.Pos, "%s is given again; the later commitment counts", textfile.Clip(b.name.Text))
		}
		schedule[g] = b.orders
	}
	if len(unknown) == len(blocks) {
		p.report.Errorf(unknown[0].Pos, "the data has no unit %s, nor any other that this file names%s",
			textfile.Quote(unknown[0].Text), textfile.DidYouMean(unknown[0].Text, p.names))
	}
	for _, name := range unknown {
		p.report.Warnf(name.Pos, "the data has no unit %s; its commitment is ignored", textfile.Quote(name.Text))
	}
	for g, orders := range schedule {
		if orders == nil {
			p.report.Warnf(p.file, "%s is left out; its commitment is chosen freely, without minimum times", textfile.Clip(p.names[g]))
		}
	}
	return schedule
}
