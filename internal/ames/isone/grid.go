package isone

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/eca-solver/eca/internal/ames/testcase"
	"github.com/eca-solver/eca/internal/base/textfile"
)

const (
	// shutdownShare is the cost of a stop as a part of that of a start, as the authors' generator editor sets it.
	shutdownShare = 50
	// uncongested is a line limit in MW that never binds: the tables give none.
	uncongested = 100_000
	maxHours    = 1_000_000
)

// readGenerators names the units GenCo1, GenCo2 and so on, as the authors' scripts do.
func (r *reader) readGenerators(file *textfile.File) {
	table, err := file.CSV()
	if err != nil {
		r.report.Add(err)
		return
	}
	r.report.AddWarnings(table.Warnings...)
	// Headings are matched by their start, as they go on with units and line breaks.
	column := func(heading string) int {
		i := slices.IndexFunc(table.Header, func(f textfile.Field) bool { return strings.HasPrefix(letters(f.Text), letters(heading)) })
		if i < 0 {
			r.report.Errorf(table.Header[0].Pos, "no column is headed %q", heading)
		}
		return i
	}
	zone, capacity, ramp := column("Zone"), column("Capacity"), column("Ramp Rate")
	minUp, minDown := column("MinUp"), column("MinDown")
	startup, noLoad := column("StartUp"), column("NoLoad")
	linear, square := column("Dispatch Cost Coefficient a"), column("Dispatch Cost Coefficient b")
	if len(table.Rows) == 0 {
		r.report.Errorf(table.Header[0].Pos, "the table has no generators")
	}
	if r.report.Failed() {
		return
	}
	for i, cells := range table.Rows {
		size, rate, start := r.amount(table, cells[capacity]), r.amount(table, cells[ramp]), r.amount(table, cells[startup])
		r.system.Generators = append(r.system.Generators, testcase.Generator{
			Name: "GenCo" + strconv.Itoa(i+1), Bus: r.zone(cells[zone]), Max: size,
			NoLoad: r.amount(table, cells[noLoad]), Linear: r.amount(table, cells[linear]), Square: r.amount(table, cells[square]),
			ColdStartCost: start, HotStartCost: start, ShutdownCost: start / shutdownShare,
			InitialOutput: size, InitialHours: 1,
			MinUp: r.whole(table, cells[minUp], 0, maxHours), MinDown: r.whole(table, cells[minDown], 0, maxHours),
			RampUp: rate, RampDown: rate, StartupRamp: size, ShutdownRamp: size,
		})
	}
}

func letters(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsLetter(c) {
			return unicode.ToLower(c)
		}
		return -1
	}, text)
}

// readLines takes the rows as published, separated by spaces under a heading with commas, or as a spreadsheet saves
// them. With the bases of the case, a reactance in ohms equals that per unit.
func (r *reader) readLines(file *textfile.File) {
	const columns = "line, from, to, miles, resistance, reactance in ohms, reactance per unit"
	for line := range file.Lines() {
		cells := lineCells(line)
		if len(cells) == 0 {
			continue
		}
		numeric := textfile.NumberLength(cells[0].Text)+textfile.NumberLength(cells[len(cells)-1].Text) > 0
		if heading := !numeric && len(r.system.Lines) == 0; heading || strings.HasPrefix(cells[0].Text, "#") {
			continue
		}
		if len(cells) != strings.Count(columns, ",")+1 {
			r.report.Errorf(cells[0].Pos, "expected 7 fields (%s), found %d", columns, len(cells))
			continue
		}
		last := cells[len(cells)-1]
		reactance, err := last.NumberComma()
		if r.report.Add(err); err == nil && (reactance < 1/largest || reactance > largest) {
			r.report.Errorf(last.Pos, "the reactance is %g, but must be above 0", reactance)
		}
		from, to := r.zone(cells[1]), r.zone(cells[2])
		if from == to && !r.report.Failed() {
			r.report.Errorf(cells[2].Pos, "the line joins a zone to itself")
		}
		name := "Branch" + strconv.Itoa(len(r.system.Lines)+1)
		r.system.Lines = append(r.system.Lines, testcase.Line{Name: name, From: from, To: to, Limit: uncongested, Reactance: reactance})
	}
	if len(r.system.Lines) == 0 && len(r.system.Buses) > 1 && !r.report.Failed() {
		r.report.Errorf(file.Pos(0), "the table has no lines; expected rows of %s", columns)
	}
}

func lineCells(line textfile.Field) []textfile.Field {
	// A spreadsheet pads the published rows, which are one cell each, with separators.
	line = line.Slice(0, len(strings.TrimRight(line.Text, ",; \t")))
	cells := line.Fields()
	for _, separator := range []string{";", ","} {
		if split := line.Split(separator); len(split) >= 7 {
			cells = split
			break
		}
	}
	for i := range cells {
		cells[i].Text = strings.Trim(cells[i].Text, `"`)
	}
	return cells
}
