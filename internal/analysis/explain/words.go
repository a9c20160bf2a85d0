package explain

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// mostExamples is how many things of one kind a sentence names.
const mostExamples = 3

// words writes quantities as the case's user knows them.
type words struct {
	period    string // "hour" or "period"
	powerUnit string // with a leading space, or empty
}

func wordsFor(c *referencemodel.Case) words {
	w := words{period: "period"}
	if c.System().PeriodHours == 1 {
		w.period = "hour"
	}
	if c.PowerUnit != "" {
		w.powerUnit = " " + c.PowerUnit
	}
	return w
}

func (w words) at(t int) string        { return w.period + " " + strconv.Itoa(t+1) }
func (w words) power(x float64) string { return number(x) + w.powerUnit }

// opening starts a sentence about period t that is true, with other numbers, of the others: "hour 2 (also 3, 7-9): ".
func (w words) opening(t int, others []int) string {
	if len(others) == 0 {
		return w.at(t) + ": "
	}
	const mostRuns = 8
	runs := textfile.Runs(others, 1)
	if len(runs) > mostRuns {
		shown := 1
		for len(textfile.Runs(others[:shown+1], 0)) <= mostRuns {
			shown++
		}
		runs = append(runs[:mostRuns], fmt.Sprintf("and %d more", len(others)-shown))
	}
	return w.at(t) + " (also " + strings.Join(runs, ", ") + "): "
}

// number keeps six digits, and marks thousands.
func number(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(math.Abs(x), 'g', 6, 64), 64)
	if rounded < 1e-9 {
		return "0"
	}
	text := textfile.MarkThousands(strconv.FormatFloat(rounded, 'f', -1, 64))
	if x < 0 {
		return "-" + text
	}
	return text
}

func named(kind, name string, index int) string {
	if name == "" {
		return kind + " number " + strconv.Itoa(index+1)
	}
	if strings.HasPrefix(strings.ToLower(name), kind) {
		return textfile.Clip(name)
	}
	return kind + " " + textfile.Clip(name)
}

func (s *study) unit(g int) string { return named("unit", s.Units[g].Name, g) }
func (s *study) bus(b int) string  { return named("bus", s.Buses[b].Name, b) }

// line gives the ends too, as most formats only number their lines.
func (s *study) line(l int) string {
	line := &s.Lines[l]
	return fmt.Sprintf("%s (%s to %s)", named("line", line.Name, l), s.bus(line.From), s.bus(line.To))
}

func onOff(on bool) string {
	if on {
		return "on"
	}
	return "off"
}

// capped keeps the first few sentences, and counts the rest.
func capped(sentences []string, most int, noun string) []string {
	if more := len(sentences) - most; more > 0 {
		return append(sentences[:most:most], fmt.Sprintf("and %d more %s", more, textfile.Plural(more, noun)))
	}
	return sentences
}

// A clause is what holds one unit back, and by how much.
type clause struct {
	size float64
	text string
}

// largest returns the largest clauses, each after a semicolon.
func largest(clauses []clause) string {
	slices.SortStableFunc(clauses, func(a, b clause) int { return cmp.Compare(b.size, a.size) })
	var text strings.Builder
	for _, c := range clauses[:min(len(clauses), mostExamples)] {
		text.WriteString("; " + c.text)
	}
	if more := len(clauses) - mostExamples; more > 0 {
		fmt.Fprintf(&text, "; and likewise %d more %s", more, textfile.Plural(more, "unit"))
	}
	return text.String()
}

func scenarioPrefix(c *referencemodel.Case, i int) string {
	if len(c.Scenarios) == 1 {
		return ""
	}
	return "in " + named("scenario", c.Scenarios[i].Name, i) + ", "
}
