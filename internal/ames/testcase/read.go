package testcase

import (
	"strconv"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// Read reads a test case of AMES V4 or V5, with the files that it names. The error lists the faults by position.
func Read(path string) (*Case, error) {
	file, err := textfile.Read(path)
	if err != nil {
		return nil, err
	}
	return parse(file)
}

// A caseReader fills a Case from the outline of its file.
type caseReader struct {
	*outline
	*Case
	buses      map[string]int
	generators map[string]int
}

func parse(file *textfile.File) (*Case, error) {
	var r reader
	r.record(file)
	c := caseReader{outline: r.outline(file), Case: &Case{}}
	if r.report.Failed() {
		return nil, r.report.Err()
	}
	switch {
	case c.sections["BranchData"] != nil || c.sections["NodeData"] != nil || c.sections["ZoneNames"] != nil:
		c.readV4()
	case c.sections["LineData"] != nil || c.value("NumberOfBuses", "").Text != "":
		c.readV5()
	default:
		return nil, textfile.Errorf(c.start, "this is not a test case of AMES V4 or V5: it has neither #BranchDataStart nor #LineDataStart")
	}
	if r.report.Failed() {
		return nil, r.report.Err()
	}
	for _, warning := range r.report.Warnings() {
		c.Warnings = append(c.Warnings, warning.Error())
	}
	c.Sources = r.sources
	return c.Case, nil
}

func (c *caseReader) readBases() {
	base := func(key, fallback string) float64 {
		const least = 1e-3
		value := c.value(key, fallback)
		x := c.number(value, key)
		if _, err := textfile.ParseNumberComma(value.Text); err == nil && x < least {
			c.report.Errorf(value.Pos, "%s is %g, but must be at least %g", key, x, least)
		}
		return x
	}
	c.BaseS, c.BaseV = base("BASE_S", "100"), base("BASE_V", "10")
}

// numberBuses makes the buses of a case that refers to them by number.
func (c *caseReader) numberBuses(count int) {
	c.buses = make(map[string]int, count)
	for b := range count {
		c.buses[strconv.Itoa(b+1)] = b
		c.Buses = append(c.Buses, "Bus"+strconv.Itoa(b+1))
	}
}

func (c *caseReader) bus(f textfile.Field) int {
	b, ok := c.buses[f.Text]
	if !ok {
		c.report.Errorf(f.Pos, "%s is not one of the case's %d buses%s", textfile.Quote(f.Text), len(c.Buses), textfile.DidYouMean(f.Text, c.Buses))
	}
	return b
}

func (c *caseReader) readLines(section string) {
	rows := c.rows(section, "name from to limit reactance", 0)
	c.index(rows, "the line")
	for _, cells := range rows {
		line := Line{
			Name: cells[0].Text, From: c.bus(cells[1]), To: c.bus(cells[2]),
			Limit: c.nonNegative(cells[3], "the limit"), Reactance: c.number(cells[4], "the reactance"),
		}
		if cells[1].Text == cells[2].Text {
			c.report.Errorf(cells[2].Pos, "the line %s joins a bus to itself", textfile.Quote(line.Name))
		}
		c.Lines = append(c.Lines, line)
	}
}

// hourly is an entity's three rows of eight hours.
type hourly struct {
	name   string
	bus    int
	values [Hours]float64
}

// readHourly reads a section that lists every entity for hours 0-7, then again for 8-15, and again for 16-23.
func (c *caseReader) readHourly(section string) []hourly {
	const blocks, width = 3, Hours / 3
	rows := c.rows(section, "name id bus hour hour hour hour hour hour hour hour", 0)
	if len(rows) == 0 || len(rows) < len(c.sections[section].lines) {
		return nil
	}
	if len(rows)%blocks != 0 {
		c.report.Errorf(c.sections[section].start, "%s has %d lines, but needs three for each name: hours 0-7, 8-15 and 16-23", section, len(rows))
		return nil
	}
	entities := make([]hourly, len(rows)/blocks)
	c.index(rows[:len(entities)], "the name")
	for i, cells := range rows {
		block, e := i/len(entities), &entities[i%len(entities)]
		if block == 0 {
			e.name, e.bus = cells[0].Text, c.bus(cells[2])
		} else if cells[0].Text != e.name {
			c.report.Errorf(cells[0].Pos, "expected %s, found %s: each block of eight hours lists the same names in the same order",
				textfile.Quote(e.name), textfile.Quote(cells[0].Text))
		}
		for h, cell := range cells[3:] {
			e.values[block*width+h] = c.number(cell, "the hourly value")
		}
	}
	return entities
}

func (c *caseReader) readFixedDemand() {
	for _, e := range c.readHourly("LSEDataFixedDemand") {
		c.LSEs = append(c.LSEs, LSE{Name: e.name, Bus: e.bus, Demand: e.values})
	}
}
