package testcase

import (
	"maps"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// profile reads a series from its one file for all days, or its file for each day. It is nil if none is named.
func (c *control) profile(s series) Profile {
	profile := make(Profile, c.days)
	whole, named := c.values[label{series: s}]
	if named {
		c.readLoadFile(whole, label{series: s}, profile)
	}
	for day := 1; day <= c.days; day++ {
		if name, ok := c.values[label{s, day}]; ok {
			named = true
			c.readLoadFile(name, label{s, day}, profile)
		}
	}
	if !named {
		return nil
	}
	if missing := slices.IndexFunc(profile, func(d DayLoad) bool { return d == nil }); missing >= 0 && !c.report.Failed() {
		c.report.Errorf(c.start, "the control file names no file of %s for day %d", s, missing+1)
	}
	return profile
}

// A loadFile is the table of one series, for one day or for all.
type loadFile struct {
	*control
	label
	columns []int // the zone of each column of loads
	loads   map[int]DayLoad
	lineOf  map[[2]int]int // where each day and hour was given
}

func (c *control) readLoadFile(name textfile.Field, l label, profile Profile) {
	file := c.open(name)
	if file == nil {
		return
	}
	f := loadFile{control: c, label: l, loads: map[int]DayLoad{}, lineOf: map[[2]int]int{}}
	for line := range content(file) {
		left, value, declares := cutLabel(line)
		switch {
		case c.report.Full():
			return
		case f.columns != nil:
			f.readRow(line)
		case declares:
			f.checkDeclaration(left, value)
		case !f.readHeader(line):
			return
		}
	}
	first, last := 1, c.days
	if l.day > 0 {
		first, last = l.day, l.day
	}
	for day := first; day <= last && !c.report.Failed(); day++ {
		for hour := 1; hour <= Hours; hour++ {
			if f.lineOf[[2]int{day, hour}] == 0 {
				c.report.Errorf(file.Pos(len(file.Text)), "the file has no row for day %d, hour %d; it needs 24 hours up to day %d", day, hour, last)
				break
			}
		}
		profile[day-1] = f.loads[day]
	}
}

// checkDeclaration guards against a file that is named in the wrong place.
func (f *loadFile) checkDeclaration(left, value textfile.Field) {
	switch left.Text {
	case "Day":
		if day := f.whole(value, "the day", 1, textfile.MaxDays); f.day == 0 {
			f.report.Errorf(value.Pos, "this file holds only day %d, but the control file names it for all days", day)
		} else if day != f.day {
			f.report.Errorf(value.Pos, "this file holds day %d, but the control file names it for day %d", day, f.day)
		}
	case "AllOf", "PartOf":
		holds := value.Slice(strings.LastIndexByte(value.Text, ',')+1, len(value.Text)).Trim()
		if strings.Join(strings.Fields(holds.Text), " ") != f.String() {
			f.report.Errorf(holds.Pos, "this file says that it holds %s, but the control file names it for %s", textfile.Quote(holds.Text), f.series)
		}
	default:
		f.report.Errorf(left.Pos, "expected AllOf, PartOf or Day, found %s", textfile.Quote(left.Text))
	}
}

func (f *loadFile) timeColumns() []string {
	if f.day > 0 {
		return []string{"Hour"}
	}
	return []string{"Day", "Hour"}
}

func (f *loadFile) readHeader(line textfile.Field) bool {
	cells, times := line.Fields(), f.timeColumns()
	matches := func(cell textfile.Field, name string) bool { return strings.EqualFold(cell.Text, name) }
	if len(cells) != len(times)+len(f.zones) || !slices.EqualFunc(cells[:len(times)], times, matches) {
		f.report.Errorf(line.Pos, "expected the heading %s and the names of %d zones, found %s", strings.Join(times, " "), len(f.zones), textfile.Quote(line.Text))
		return false
	}
	seen := make([]bool, len(f.zones))
	for _, cell := range cells[len(times):] {
		zone, ok := f.zones[cell.Text]
		if !ok {
			f.report.Errorf(cell.Pos, "the test case has no zone %s%s", textfile.Quote(cell.Text), textfile.DidYouMean(cell.Text, slices.Collect(maps.Keys(f.zones))))
			return false
		}
		if seen[zone] {
			f.report.Errorf(cell.Pos, "the zone %s has two columns", textfile.Quote(cell.Text))
			return false
		}
		seen[zone], f.columns = true, append(f.columns, zone)
	}
	return true
}

func (f *loadFile) readRow(line textfile.Field) {
	cells, times := line.Fields(), len(f.timeColumns())
	if len(cells) != times+len(f.columns) {
		f.report.Errorf(line.Pos, "expected %d fields, as in the heading, found %d", times+len(f.columns), len(cells))
		return
	}
	day := f.day
	if day == 0 {
		day = f.whole(cells[0], "the day", 1, textfile.MaxDays)
	}
	hour := f.whole(cells[times-1], "the hour", 1, Hours)
	if earlier := f.lineOf[[2]int{day, hour}]; earlier > 0 && !f.report.Failed() {
		f.report.Errorf(line.Pos, "day %d, hour %d is already on line %d", day, hour, earlier)
	}
	f.lineOf[[2]int{day, hour}] = line.Pos.Line
	if day > f.days {
		return
	}
	if f.loads[day] == nil {
		f.loads[day] = make(DayLoad, len(f.columns))
	}
	for i, cell := range cells[times:] {
		f.loads[day][f.columns[i]][hour-1] = f.number(cell, "the load")
	}
}
