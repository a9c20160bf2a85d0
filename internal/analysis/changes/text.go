package changes

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
)

// jsonVersion changes only if a key changes its meaning or goes.
const jsonVersion = 1

// mostLines is how many items the text lists in a section.
const mostLines = 8

// Verdict is "identical" or "different".
func (r *Report) Verdict() string {
	if r.Same() {
		return "identical"
	}
	return "different"
}

// Text words the report: a line for each section, and below it the items that changed most.
func (r *Report) Text() string {
	var text strings.Builder
	row := func(label, value string) { fmt.Fprintf(&text, "%-23s %s\n", label, value) }
	row("Verdict", r.Verdict())
	row("A", r.A.Describe())
	row("B", r.B.Describe())
	for _, s := range r.Sections {
		row(s.Title(), s.Summary())
		lines := s.lines()
		if len(lines) > mostLines {
			lines = append(lines[:mostLines], fmt.Sprintf("and %d more, which --json lists", len(lines)-mostLines))
		}
		for _, line := range lines {
			text.WriteString("  " + line + "\n")
		}
	}
	if r.A.Note != "" {
		text.WriteString("note: " + r.A.Note + "\n")
	}
	return text.String()
}

// Describe names the result, with its status.
func (r *Result) Describe() string {
	return strings.TrimSuffix(r.Path+", "+r.Status, ", ")
}

// Title names the topic.
func (t Topic) Title() string {
	title := strings.ToUpper(string(t.Quantity[:1])) + string(t.Quantity[1:])
	if t.Quantity == Flow || t.Quantity == Price {
		title += "s"
	}
	return strings.TrimSuffix(title+", "+t.Part, ", ")
}

// Summary says in a line how much changed.
func (s Section) Summary() string {
	var parts []string
	total := slices.IndexFunc(s.Changes, func(c Change) bool { return c.Place == Place{Name: totalCost} })
	switch {
	case s.Compared == 0:
	case len(s.Changes) == 0:
		parts = []string{"the same in " + textfile.Count(s.Compared, "value")}
	case s.Quantity == Cost && total >= 0:
		parts = []string{costChange(s.Changes[total])}
	case s.Quantity == Cost || s.Quantity == Commitment:
		parts = []string{fmt.Sprintf("changed in %d of %s", len(s.Changes), textfile.Count(s.Compared, "value"))}
	default:
		parts = []string{strings.TrimSpace(fmt.Sprintf("changed in %d of %s, by up to %s %s",
			len(s.Changes), textfile.Count(s.Compared, "value"), textfile.FormatShort(largest(s.Changes).Size()), s.Unit))}
	}
	for i, only := range [][]Place{s.OnlyA, s.OnlyB} {
		if len(only) > 0 {
			parts = append(parts, fmt.Sprintf("only %c has %s, such as %s", 'A'+i, textfile.Count(len(only), "value"), only[0]))
		}
	}
	return strings.Join(parts, "; ")
}

func (p Place) String() string { return strings.TrimSuffix(p.Name+" in "+p.When, " in ") }

func costChange(c Change) string {
	direction := "more"
	if c.B < c.A {
		direction = "less"
	}
	if c.Size() < 10*math.Abs(c.A) {
		direction += " (" + textfile.Percent(c.Size()/math.Abs(c.A)) + ")"
	}
	return fmt.Sprintf("from %s to %s $, %s $ %s", textfile.Amount(c.A), textfile.Amount(c.B), textfile.Amount(c.Size()), direction)
}

func largest(changes []Change) Change {
	return slices.MaxFunc(changes, func(x, y Change) int { return cmp.Compare(x.Size(), y.Size()) })
}

// ByItem returns each item's changes, the item that changed most first.
func (s Section) ByItem() (items [][]Change) {
	index := map[string]int{}
	for _, c := range s.Changes {
		if _, known := index[c.Name]; !known {
			index[c.Name], items = len(items), append(items, nil)
		}
		items[index[c.Name]] = append(items[index[c.Name]], c)
	}
	sizes := make([]float64, len(items))
	for i, item := range items {
		sizes[i] = largest(item).Size()
	}
	slices.SortStableFunc(items, func(x, y []Change) int {
		return cmp.Or(cmp.Compare(sizes[index[y[0].Name]], sizes[index[x[0].Name]]), cmp.Compare(len(y), len(x)))
	})
	return items
}

func (s Section) lines() (lines []string) {
	if s.Quantity == Cost {
		for _, c := range s.Changes {
			if c.Place != (Place{Name: totalCost}) {
				lines = append(lines, fmt.Sprintf("%s: %s", c.Place, costChange(c)))
			}
		}
		return lines
	}
	for _, item := range s.ByItem() {
		c, which := largest(item), "most"
		line := fmt.Sprintf("%s, from %s to %s", c.When, textfile.FormatShort(c.A), textfile.FormatShort(c.B))
		if s.Quantity == Commitment {
			which, line = "first", fmt.Sprintf("%s, on only in %s", c.When, []string{"A", "B"}[min(1, max(0, int(c.B)))])
		}
		if len(item) > 1 {
			line = fmt.Sprintf("%d times; %s in %s", len(item), which, line)
		}
		lines = append(lines, c.Name+": "+line)
	}
	return lines
}

// WriteJSON writes the report, with every change.
func (r *Report) WriteJSON(w io.Writer, by build.Versions) error {
	return jsonfile.WriteIndented(w, struct {
		Version  int       `json:"version"`
		Verdict  string    `json:"verdict"`
		A        *Result   `json:"a"`
		B        *Result   `json:"b"`
		Sections []Section `json:"sections"`
		build.Versions
	}{jsonVersion, r.Verdict(), r.A, r.B, append([]Section{}, r.Sections...), by})
}
