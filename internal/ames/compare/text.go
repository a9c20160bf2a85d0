package compare

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// mostLines is how many violations, and how many names for each quantity, the text lists.
const mostLines = 12

// Text words the findings, the verdicts first.
func (f *Findings) Text() string {
	var text strings.Builder
	row := func(label, value string) { fmt.Fprintf(&text, "%-20s%s\n", label, value) }
	if f.Both != nil {
		row("Under legacy", f.Both.Reproduction())
		row("The defects cost", f.Both.Cost)
	}
	row("Verdict", string(f.Verdict)+": "+f.Reason)
	row("Legacy file", string(f.Kind))
	if f.Model != "" {
		row("Model", string(f.Model))
	}
	row("eca's cost", outcome(f.Ours))
	if f.Legacy != nil {
		row("Legacy's cost", textfile.Amount(f.Legacy.Objective)+" $ under this model")
	}
	if f.Reported != nil {
		row("The file states", textfile.Amount(*f.Reported)+" $")
	}
	list := func(title string, lines []string) {
		if len(lines) > mostLines {
			lines = append(slices.Clip(lines[:mostLines]), fmt.Sprintf("and %d more, which --json lists", len(lines)-mostLines))
		}
		if len(lines) > 0 {
			fmt.Fprintf(&text, "\n%s\n  %s\n", title, strings.Join(lines, "\n  "))
		}
	}
	list("The legacy answer breaks:", f.Violations)
	list("Commitment differs:", f.differenceLines(Commitment))
	list("Power differs:", f.differenceLines(Power))
	list("Prices differ:", f.differenceLines(Price))
	if len(f.Notes) > 0 || f.UnderLegacy != "" {
		text.WriteString("\n")
	}
	for _, note := range f.Notes {
		text.WriteString("note: " + note + "\n")
	}
	switch f.UnderLegacy {
	case "":
	case Different:
		text.WriteString("note: the legacy model's defects do not explain this: the answers differ under --model legacy too\n")
	default:
		text.WriteString("note: the legacy model's defects explain this: the answer is optimal under --model legacy, and eca compare on the data alone prices each defect\n")
	}
	return text.String()
}

func outcome(r *referencemodel.Result) string {
	if r.Status == referencemodel.Infeasible {
		return string(r.Status)
	}
	return fmt.Sprintf("%s $, %s (gap %s)", textfile.Amount(r.Objective), r.Status, textfile.Percent(r.Gap))
}

// differenceLines gives a line for each name: its periods, and the largest difference.
func (f *Findings) differenceLines(quantity Quantity) (lines []string) {
	rest := slices.DeleteFunc(slices.Clone(f.Differences), func(d Difference) bool { return d.Quantity != quantity })
	for len(rest) > 0 {
		var periods, on, off []int
		for _, d := range rest {
			if d.Name != rest[0].Name {
				break
			}
			if periods = append(periods, d.Period); d.Legacy > d.Ours {
				on = append(on, d.Period)
			} else {
				off = append(off, d.Period)
			}
		}
		most := slices.MaxFunc(rest[:len(periods)], func(a, b Difference) int {
			return cmp.Compare(math.Abs(a.Legacy-a.Ours), math.Abs(b.Legacy-b.Ours))
		})
		line := fmt.Sprintf("period %d, legacy %s and eca %s", most.Period, textfile.FormatShort(most.Legacy), textfile.FormatShort(most.Ours))
		if len(periods) > 1 {
			line = periodList(periods) + "; most in " + line
		}
		if quantity == Commitment {
			line = strings.TrimPrefix(onlyIn("legacy", on)+onlyIn("eca", off), "; ")
		}
		lines, rest = append(lines, most.Name+": "+line), rest[len(periods):]
	}
	return lines
}

func onlyIn(who string, periods []int) string {
	if len(periods) == 0 {
		return ""
	}
	return "; only " + who + " has it on in " + periodList(periods)
}

// periodList gives rising numbers as "periods 1-3, 7".
func periodList(periods []int) string {
	runs := textfile.Runs(periods, 0)
	if len(periods) == 1 {
		return "period " + runs[0]
	}
	return "periods " + strings.Join(runs, ", ")
}

// Text words the costs as a table.
func (d *DefectCosts) Text() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%-20s%s\n", "Legacy model", outcome(d.Legacy))
	if len(d.Each) == 0 {
		return text.String() + "No legacy defect touches this input, so the documented model has the same optimum.\n"
	}
	text.WriteString("\n")
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "Mended\tOptimum ($)\tThe defect adds ($)\tCommitments changed\tDefect")
	uncertainty := 0.0
	for _, m := range append(slices.Clip(d.Each), d.Documented) {
		info, _ := m.Defect.Info()
		name, effect, optimum, adds, switched := cmp.Or(string(m.Defect), "documented"), cmp.Or(info.Effect, "all that the documented model mends"), "infeasible", "-", "-"
		if m.Result == nil {
			optimum, effect = "refused", oneLine(m.Refusal)
		} else if m.Result.Status != referencemodel.Infeasible {
			optimum = textfile.Amount(m.Result.Objective)
		}
		if cost, ok := d.Cost(m); ok {
			adds, switched = textfile.Amount(cost)+share(cost, m.Result.Objective), strconv.Itoa(m.Switched)
			uncertainty = max(uncertainty, m.Result.Objective-m.Result.Bound, d.Legacy.Objective-d.Legacy.Bound)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\n", name, optimum, adds, switched, effect)
	}
	table.Flush()
	if uncertainty > costTolerance(d.Legacy) {
		fmt.Fprintf(&text, "\nnote: the gaps leave each figure uncertain by up to %s $; --gap 0 removes that\n", textfile.Amount(uncertainty))
	}
	return text.String()
}
