package milp

import (
	"bufio"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	// longestName leaves room for a suffix within the 100 characters that CBC reads.
	longestName = 80
	// constantName is the variable, fixed at 1, that carries the objective's constant: readers disagree on any other
	// way of writing it. Pyomo calls it so too.
	constantName  = "ONE_VAR_CONSTANT"
	objectiveName = "TotalCostObjective"
)

// An export is a model in the terms that LP and MPS files share: safe, distinct names, and rows with one bound each.
type export struct {
	*Model
	out  *bufio.Writer
	cols []string
	rows []side
}

// A side is one bound of a row, or both if they are equal.
type side struct {
	name     string
	row      Row
	relation relation
	bound    float64
}

// A relation is spelt as MPS does.
type relation string

const (
	atMost  relation = "L"
	atLeast relation = "G"
	equal   relation = "E"
)

func newExport(m *Model, w io.Writer) *export {
	e := &export{Model: m, out: bufio.NewWriterSize(w, 1<<16)}
	names := newNamer()
	for c := range m.Cols() {
		e.cols = append(e.cols, names.distinct(nameOr(m.ColNames, c, "x")))
	}
	for r := range m.Rows() {
		name, lower, upper := nameOr(m.RowNames, r, "r"), m.RowLower[r], m.RowUpper[r]
		add := func(prefix string, rel relation, bound float64) {
			e.rows = append(e.rows, side{names.distinct(prefix + name), Row(r), rel, bound})
		}
		switch {
		case Bounded(lower) && lower == upper:
			add("", equal, lower)
		case Bounded(lower) && Bounded(upper):
			add("lower_", atLeast, lower)
			add("upper_", atMost, upper)
		case Bounded(lower):
			add("", atLeast, lower)
		case Bounded(upper):
			add("", atMost, upper)
		}
	}
	return e
}

func nameOr(names []string, i int, prefix string) string {
	if i < len(names) && names[i] != "" {
		return names[i]
	}
	return prefix + strconv.Itoa(i+1)
}

// write leaves errors to the final Flush.
func (e *export) write(parts ...string) {
	for _, part := range parts {
		_, _ = e.out.WriteString(part)
	}
}

// number prints the shortest text that reads back exactly.
func number(x float64) string {
	if x == 0 {
		return "0"
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// A namer turns any text into a name that no reader takes for a number, a keyword or the end of a line.
type namer struct {
	uses    map[string]int
	numeric *regexp.Regexp
}

func newNamer() *namer {
	return &namer{
		uses:    map[string]int{constantName: 1, objectiveName: 1},
		numeric: regexp.MustCompile(`(?i)^([0-9(]|e([0-9e]|$)|inf|nan)`),
	}
}

func (n *namer) distinct(text string) string {
	name := strings.Map(safeRune, text)
	if n.numeric.MatchString(name) || isKeyword(name) {
		name = "_" + name
	}
	name = name[:min(len(name), longestName)]
	n.uses[name]++
	if count := n.uses[name]; count > 1 {
		return name + "#" + strconv.Itoa(count) // safeRune gives no '#', so this is new
	}
	return name
}

// safeRune maps as Pyomo's writers do, so that UnitOn[G1,2] becomes UnitOn(G1_2).
func safeRune(r rune) rune {
	switch {
	case 'a' <= r && r <= 'z', 'A' <= r && r <= 'Z', '0' <= r && r <= '9':
		return r
	case r == '[' || r == '(':
		return '('
	case r == ']' || r == ')':
		return ')'
	}
	return '_'
}

func isKeyword(name string) bool {
	return !strings.Contains(name, "(") && slices.Contains([]string{
		"min", "minimum", "minimize", "minimise", "max", "maximum", "maximize", "maximise", "st", "subject", "such",
		"bound", "bounds", "free", "bin", "binary", "binaries", "gen", "general", "generals", "int", "integer", "integers",
		"semi", "semis", "sos", "end", "name", "rows", "columns", "rhs", "ranges", "endata", "marker", "objsense",
	}, strings.ToLower(name))
}
