package compare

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
	"github.com/eca-solver/eca/referencemodel"
)

// A Row is one line of a run's summary.
type Row struct{ Label, Value string }

// Text has a line for each call that differs, and then the summary.
func (r *Run) Text() string {
	var text strings.Builder
	for i := range r.Calls {
		if call := &r.Calls[i]; call.Verdict != Identical {
			fmt.Fprintf(&text, "%s: %s: %s\n", call.Name, call.Verdict, call.Why())
		}
	}
	if text.Len() > 0 {
		text.WriteString("\n")
	}
	for _, row := range r.Summary() {
		fmt.Fprintf(&text, "%-20s%s\n", row.Label, row.Value)
	}
	for _, note := range r.Notes {
		text.WriteString("note: " + note + "\n")
	}
	return text.String()
}

// Why completes the verdict.
func (c *Call) Why() string {
	var unequal []string
	if c.Power != nil {
		unequal = append(unequal, "dispatch")
	}
	if c.Price != nil {
		unequal = append(unequal, "prices")
	}
	switch {
	case c.Verdict == EqualCost && unequal != nil:
		return "it differs in " + strings.Join(unequal, " and ")
	case c.Verdict == Different && c.Both != nil && c.Model != referencemodel.Legacy:
		return c.Reason + "; under legacy it is " + c.Both.Reproduction()
	}
	return c.Reason
}

// Summary has the tally, the largest differences and the times.
func (r *Run) Summary() []Row {
	tally := fmt.Sprintf("%d: %d identical, %d of equal cost, %d different", len(r.Calls), r.Count(Identical), r.Count(EqualCost), r.Count(Different))
	if n := r.Count(Unanswered); n > 0 {
		tally += fmt.Sprintf(", %d with no answer", n)
	}
	if n := r.Count(Unreadable); n > 0 {
		tally += fmt.Sprintf(", %d not judged", n)
	}
	rows := append(r.bothModels(), Row{"Calls", tally})
	if models := r.models(); models != "" {
		rows = append(rows, Row{"Model", models})
	}
	return slices.Concat(rows, r.largest(), []Row{
		{"eca's time", r.time(func(c *Call) *float64 { return c.EcaSeconds })},
		{"Legacy's time", r.time(func(c *Call) *float64 { return c.LegacySeconds })},
	})
}

func (r *Run) models() string {
	var models []string
	for i := range r.Calls {
		if model := string(r.Calls[i].Model); model != "" && !slices.Contains(models, model) {
			models = append(models, model)
		}
	}
	return strings.Join(models, " and ")
}

func (r *Run) bothModels() []Row {
	asked, reproduced, costly := 0, 0, 0
	adds := func(c *Call) float64 {
		if c.Both == nil || c.Both.Adds == nil {
			return 0
		}
		return math.Abs(*c.Both.Adds)
	}
	for i := range r.Calls {
		if both := r.Calls[i].Both; both != nil {
			if asked++; both.Reproduced {
				reproduced++
			}
			if adds(&r.Calls[i]) > 0 {
				costly++
			}
		}
	}
	if asked == 0 {
		return nil
	}
	cost := "nothing, where both models have a schedule"
	if call := r.most(adds); call != nil {
		cost = fmt.Sprintf("something in %s, and most in %s: %s", textfile.Count(costly, "call"), call.Name, call.Both.Cost)
	}
	return []Row{{"Under legacy", fmt.Sprintf("%d of %d reproduced", reproduced, asked)}, {"The defects cost", cost}}
}

// most returns the first call of the greatest size, or nil if none is above 0.
func (r *Run) most(size func(*Call) float64) (call *Call) {
	greatest := 0.0
	for i := range r.Calls {
		if s := size(&r.Calls[i]); s > greatest {
			call, greatest = &r.Calls[i], s
		}
	}
	return call
}

func (r *Run) largest() []Row {
	cost, power, price := "none", "none", "none"
	place := func(c *Call, d *Difference, unit string) string {
		return fmt.Sprintf("%s%s, in %s: %s, period %d, legacy %s and eca %s", textfile.FormatShort(d.Size()), unit, c.Name, d.Name, d.Period, textfile.FormatShort(d.Legacy), textfile.FormatShort(d.Ours))
	}
	if c := r.most(func(c *Call) float64 { return math.Abs(c.ExtraCost()) }); c != nil {
		cost = fmt.Sprintf("%s $%s, in %s: legacy %s and eca %s", textfile.Amount(math.Abs(c.ExtraCost())), share(c.ExtraCost(), *c.EcaCost),
			c.Name, textfile.Amount(*c.LegacyCost), textfile.Amount(*c.EcaCost))
	}
	if c := r.most(func(c *Call) float64 { return c.Power.Size() }); c != nil {
		power = place(c, c.Power, strings.TrimRight(" "+c.PowerUnit, " "))
	}
	if c := r.most(func(c *Call) float64 { return c.Price.Size() }); c != nil {
		price = place(c, c.Price, " $ per "+cmp.Or(c.PowerUnit, "unit")+" and hour")
	}
	return []Row{{"Largest in cost", cost}, {"Largest in dispatch", power}, {"Largest in price", price}}
}

func (r *Run) time(of func(*Call) *float64) string {
	total, longest, timed := 0.0, 0.0, false
	for i := range r.Calls {
		if seconds := of(&r.Calls[i]); seconds != nil {
			total, longest, timed = total+*seconds, max(longest, *seconds), true
		}
	}
	if !timed {
		return "not recorded"
	}
	return fmt.Sprintf("%.2f s, and %.2f s for the longest call", total, longest)
}

// WriteJSON writes the tally and each call.
func (r *Run) WriteJSON(w io.Writer, by build.Versions) error {
	type tally struct {
		Identical  int `json:"identical"`
		EqualCost  int `json:"equal_cost"`
		Different  int `json:"different"`
		Unanswered int `json:"no_answer"`
		Unreadable int `json:"not_judged"`
	}
	return jsonfile.WriteIndented(w, struct {
		Version int      `json:"version"`
		Tally   tally    `json:"tally"`
		Calls   []Call   `json:"calls"`
		Notes   []string `json:"notes"`
		build.Versions
	}{
		jsonVersion, tally{r.Count(Identical), r.Count(EqualCost), r.Count(Different), r.Count(Unanswered), r.Count(Unreadable)},
		r.Calls, append([]string{}, r.Notes...), by,
	})
}
