package psse

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// The revisions at which the layout changes.
const (
	oldest             = 23
	firstLoads         = 24 // loads leave the bus record
	firstTransformers  = 28 // transformers have a section of their own
	firstVSCLines      = 29
	firstShuntShares   = 30
	firstFixedShunts   = 31 // shunts leave the bus record
	firstShuntStatuses = 32
	firstSwitches      = 34 // also system-wide data, and a name and twelve ratings for each branch
	firstNodes         = 35 // a regulated bus is followed by its node
	firstRatingSets    = 36 // also voltage droop controls
	newest             = 36
)

// Recognise reports whether a file looks like a raw file, even a damaged one.
func Recognise(file *textfile.File) bool {
	first, _, _ := strings.Cut(file.Text, "\n")
	if strings.HasPrefix(first, "@!") || strings.EqualFold(filepath.Ext(strings.TrimSuffix(file.Name, ".gz")), ".raw") {
		return true
	}
	header, err := split(textfile.Field{Text: first}, nil)
	base, notNumber := textfile.ParseNumber(header.text(1))
	return err == nil && notNumber == nil && header.text(0) == "0" && base >= 1
}

type parser struct {
	*Raw
	lines   []textfile.Field
	at      int
	ended   bool // by Q, or by an error that leaves nothing to go on
	assumed bool // the file does not give its revision
	rows    map[int]int
	highest int // bus number
	report  textfile.Report

	lastHeading record // which is the first bus if the heading is a line short
}

// Parse reads a raw file. One that does not give its revision is taken to be of the usual one, or refused if that is 0.
func Parse(file *textfile.File, usualRevision int) (*Raw, error) {
	p := &parser{Raw: &Raw{File: file.Name}, lines: slices.Collect(file.Lines()), rows: map[int]int{}}
	if p.header(usualRevision); p.report.Failed() {
		return nil, p.report.Err()
	}
	if p.Revision >= firstSwitches {
		p.systemWideData()
	}
	p.section("bus", p.bus)
	if len(p.Buses) == 0 && !p.report.Failed() {
		p.report.Errorf(textfile.Pos{File: file.Name}, "the file has no buses after its three lines of heading")
	}
	p.ended = p.ended || p.report.Failed() // Without its buses, all the rest would be wrong too.
	if p.Revision >= firstLoads {
		p.section("load", p.load)
	}
	if p.Revision >= firstFixedShunts {
		p.section("fixed shunt", p.fixedShunt)
	}
	if p.Revision >= firstRatingSets {
		p.section("voltage droop control", func(record) {})
	}
	p.section("generator", p.generator)
	if p.Revision >= firstRatingSets {
		p.section("switching device rating set", func(r record) { p.ignore(r.line.Pos, "ratings of switching devices") })
	}
	p.section("branch", p.branch)
	if p.Revision >= firstSwitches && !p.transformersAnnounced() { // Some writers leave the section out.
		p.section("system switching device", p.switchingDevice)
	}
	if p.Revision >= firstTransformers {
		p.section("transformer", p.transformer)
	} else {
		p.adjustments()
	}
	p.otherSections()
	if p.report.Failed() {
		return nil, p.report.Err()
	}
	p.Warnings = slices.Concat(file.Warnings, p.report.Warnings(), p.Warnings)
	return p.Raw, nil
}

func (p *parser) header(usualRevision int) {
	const headingLines, usualBase = 3, 100
	for p.at < len(p.lines) && strings.HasPrefix(p.lines[p.at].Text, "@!") {
		p.at++
	}
	if p.at+headingLines > len(p.lines) {
		p.report.Errorf(textfile.Pos{File: p.File}, "the file ends within its three lines of heading")
		return
	}
	r, _ := split(p.lines[p.at], &p.report)
	p.at += headingLines
	p.lastHeading, _ = split(p.lines[p.at-1], &p.report)
	p.BaseMVA = usualBase
	if _, notNumber := textfile.ParseNumber(r.text(0)); notNumber == nil || usualRevision == 0 {
		if r.whole(0, 0) != 0 {
			p.report.Errorf(r.field(0).Pos, "the file holds changes to another case; save the whole case instead")
		}
		if p.BaseMVA = r.number(1, usualBase); p.BaseMVA <= 0 {
			p.report.Errorf(r.field(1).Pos, "the MVA base must be above 0")
		}
		p.Revision = r.whole(2, 0)
	}
	place := r.field(2).Pos
	if mark := regexp.MustCompile(`(?i)(PSS\S*E|\bVER(SION)?|\bREV(ISION)?)[-. ]*(\d\d)\b`).FindStringSubmatch(r.line.Text); p.Revision == 0 && mark != nil {
		p.Revision, _ = strconv.Atoi(mark[len(mark)-1])
		place = r.line.Slice(strings.Index(r.line.Text, mark[0]), len(r.line.Text)).Pos
	}
	if p.Revision == 0 {
		p.Revision, p.assumed = usualRevision, true
	}
	switch {
	case p.Revision == 0:
		p.report.Errorf(place, "the file does not give its revision; make it the third field of this line, as in: 0, 100.0, 30")
	case p.Revision < oldest || p.Revision > newest:
		p.report.Errorf(place, "raw revision %d is not supported; save the case as revision %d to %d", p.Revision, oldest, newest)
	}
}

// systemWideData passes over the solver's settings. Some writers leave the section out, so a bus ends it too.
func (p *parser) systemWideData() {
	for ; p.at < len(p.lines); p.at++ {
		r, _ := split(p.lines[p.at], &p.report)
		if number, err := r.field(0).Int(); err == nil {
			if number == 0 {
				p.at++
			}
			return
		}
	}
}

// transformersAnnounced reports whether the line that ended a section says that the transformers follow.
func (p *parser) transformersAnnounced() bool {
	return !p.ended && strings.Contains(strings.ToUpper(p.lines[p.at-1].Text), "BEGIN TRANSFORMER DATA")
}

// next returns the next line that has a field.
func (p *parser) next() (record, bool) {
	for !p.ended && !p.report.Full() && p.at < len(p.lines) {
		line := p.lines[p.at]
		p.at++
		r, err := split(line, &p.report)
		switch {
		case strings.HasPrefix(line.Text, "@!"):
		case err != nil:
			p.report.Add(err)
			p.ended = true
		case len(r.fields) == 1 && strings.EqualFold(r.text(0), "Q"):
			p.ended = true
		case len(r.fields) > 0:
			return r, true
		}
	}
	return record{}, false
}

// section reads records up to the one that starts with 0.
func (p *parser) section(name string, read func(record)) {
	for r, ok := p.next(); ok; r, ok = p.next() {
		if r.text(0) == "0" {
			return
		}
		read(r)
	}
	if !p.ended {
		p.cutShort(name)
	}
}

func (p *parser) cutShort(section string) {
	p.report.Errorf(p.lines[p.at-1].Pos, "the file ends inside the %s data; if nothing is missing, add the lines 0 and Q", section)
	p.ended = true
}
