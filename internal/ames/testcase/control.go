package testcase

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
)

// probabilityTolerance is how far from 1 AMES lets a day's probabilities add up.
const probabilityTolerance = 1e-3

// A series names one course of load or wind: a scenario's, or the expected or actual load.
type series struct {
	scenario int    // 0 for the expected and actual load
	kind     string // a word of the control file: Load, Wind, ExpectedLoad or ActualLoad
}

func (s series) String() string {
	if s.scenario == 0 {
		return s.kind
	}
	return fmt.Sprintf("Scenario %d %s", s.scenario, s.kind)
}

// A label is what a line of a control file sets. Prob and the sizes are kinds too.
type label struct {
	series
	day int // 0 for all days
}

// A control is a control file merged with its auxiliary files.
type control struct {
	*reader
	start  textfile.Pos
	values map[label]textfile.Field
	days   int
	zones  map[string]int
}

// readLoadCase reads a control file and its load files. Actual stays nil if it names no actual load.
func (r *reader) readLoadCase(name textfile.Field, zones map[string]int) LoadCase {
	file := r.open(name)
	if file == nil {
		return LoadCase{}
	}
	c := control{reader: r, start: file.Pos(0), values: map[label]textfile.Field{}, zones: zones}
	if c.readLines(file, true); r.report.Failed() {
		return LoadCase{}
	}
	c.days = c.size("MaxDay", textfile.MaxDays)
	count := c.size("NumScenarios", textfile.MaxScenarios)
	if stated := c.size("NumZones", textfile.MaxBuses); stated != len(zones) && !r.report.Failed() {
		r.report.Errorf(c.values[label{series: series{kind: "NumZones"}}].Pos, "NumZones is %d, but the test case has %d zones", stated, len(zones))
	}
	if c.checkRanges(count); r.report.Failed() {
		return LoadCase{}
	}

	loads := LoadCase{Days: c.days}
	for number := 1; number <= count && !r.report.Full(); number++ {
		loads.Scenarios = append(loads.Scenarios, c.scenario(number))
	}
	loads.Expected, loads.Actual = c.profile(series{kind: "ExpectedLoad"}), c.profile(series{kind: "ActualLoad"})
	if r.report.Failed() {
		return LoadCase{}
	}
	c.checkProbabilities(loads.Scenarios)
	if loads.Expected == nil {
		loads.Expected = Mean(loads.Scenarios)
	}
	return loads
}

func (c *control) readLines(file *textfile.File, main bool) {
	for line := range content(file) {
		if c.report.Full() {
			return
		}
		left, value, ok := cutLabel(line)
		if !ok {
			c.report.Errorf(line.Pos, "expected a label, a colon and a value, such as MaxDay : 3, found %s", textfile.Quote(line.Text))
			continue
		}
		l, ok := c.label(left)
		earlier, repeated := c.values[l]
		switch {
		case !ok:
		case l.kind == "Aux_Control_File" && !main:
			c.report.Errorf(line.Pos, "an auxiliary control file cannot name another")
		case repeated && earlier.Text == value.Text && l.kind == "CaseName":
		case repeated:
			c.report.Errorf(line.Pos, "%s is already given at %s", textfile.Clip(left.Text), earlier.Pos)
		default:
			c.values[l] = value
			if l.kind == "Aux_Control_File" {
				c.readAuxiliary(value)
			}
		}
	}
}

func (c *control) readAuxiliary(name textfile.Field) {
	if file := c.open(name); file != nil {
		c.readLines(file, false)
	}
}

func cutLabel(line textfile.Field) (left, value textfile.Field, ok bool) {
	colon := strings.IndexByte(line.Text, ':')
	if colon < 0 {
		return left, value, false
	}
	left, value = line.Slice(0, colon).Trim(), line.Slice(colon+1, len(line.Text)).Trim()
	return left, value, left.Text != "" && value.Text != ""
}

// label reads words such as "Scenario 2 Wind Day 3 File", in any order.
func (c *control) label(text textfile.Field) (label, bool) {
	known := strings.Fields("CaseName NumZones NumScenarios MaxDay Aux_Control_File ExpectedLoad ActualLoad Prob Wind Load File Scenario Day")
	var l label
	for words := text.Fields(); len(words) > 0; words = words[1:] {
		switch word := words[0]; {
		case !slices.Contains(known, word.Text):
			c.report.Errorf(word.Pos, "unknown word %s in a label%s", textfile.Quote(word.Text), textfile.DidYouMean(word.Text, known))
			return l, false
		case word.Text == "Scenario" && len(words) > 1:
			l.scenario, words = c.whole(words[1], "the scenario", 1, textfile.MaxScenarios), words[1:]
		case word.Text == "Day" && len(words) > 1:
			l.day, words = c.whole(words[1], "the day", 1, textfile.MaxDays), words[1:]
		case word.Text != "File" && word.Text != "Load":
			l.kind = word.Text
		case l.kind == "":
			l.kind = "Load"
		}
	}
	ofScenario := l.kind == "Load" || l.kind == "Wind" || l.kind == "Prob"
	if l.kind == "" || l.kind == "Scenario" || l.kind == "Day" || ofScenario != (l.scenario > 0) {
		c.report.Errorf(text.Pos, "expected a label such as Scenario 1 Prob, Scenario 1 Day 2 File or ActualLoad, found %s", textfile.Quote(text.Text))
		return l, false
	}
	return l, true
}

func (c *control) size(kind string, most int) int {
	value, ok := c.values[label{series: series{kind: kind}}]
	if !ok {
		c.report.Errorf(c.start, "the control file has no line %s : N", kind)
		return most
	}
	return c.whole(value, kind, 1, most)
}

func (c *control) checkRanges(scenarios int) {
	if c.report.Failed() {
		return
	}
	if c.days*scenarios > textfile.MaxTableCells/Hours/len(c.zones) {
		c.report.Errorf(c.start, "%d scenarios of %d days are more than the %d loads that can be read", scenarios, c.days, textfile.MaxTableCells)
	}
	for l, value := range c.values { // the report sorts by position
		if l.scenario > scenarios {
			c.report.Errorf(value.Pos, "there is no scenario %d: NumScenarios is %d", l.scenario, scenarios)
		} else if l.day > c.days {
			c.report.Errorf(value.Pos, "there is no day %d: MaxDay is %d", l.day, c.days)
		}
	}
}

func (c *control) scenario(number int) Scenario {
	s := Scenario{Number: number, Load: c.profile(series{number, "Load"})}
	if s.Load == nil {
		c.report.Errorf(c.start, "the control file has no line Scenario %d File : PATH", number)
	} else if wind := c.profile(series{number, "Wind"}); wind != nil && !c.report.Failed() {
		for d := range s.Load {
			s.Load[d].add(-1, wind[d])
		}
	}
	for day := 1; day <= c.days; day++ {
		value, ok := c.probability(number, day)
		if !ok {
			c.report.Errorf(c.start, "the control file gives scenario %d no probability on day %d: add Scenario %[1]d Prob : P", number, day)
			break
		}
		s.Probabilities = append(s.Probabilities, c.nonNegative(value, "the probability"))
	}
	return s
}

func (c *control) probability(scenario, day int) (textfile.Field, bool) {
	value, ok := c.values[label{series{scenario, "Prob"}, day}]
	if !ok {
		value, ok = c.values[label{series{scenario, "Prob"}, 0}]
	}
	return value, ok
}

func (c *control) checkProbabilities(scenarios []Scenario) {
	for day := 1; day <= c.days; day++ {
		sum := 0.0
		for _, s := range scenarios {
			sum += s.Probability(day)
		}
		if math.Abs(sum-1) > probabilityTolerance {
			first, _ := c.probability(1, day)
			c.report.Errorf(first.Pos, "the probabilities of day %d add up to %s, not 1", day, textfile.FormatNumber(sum))
			return
		}
	}
}
