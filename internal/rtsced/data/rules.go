package data

import (
	"fmt"
	"slices"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// Rules say which of RT-SCED's defects are kept, and remember those that the input gave occasion for.
type Rules struct {
	Model referencemodel.Model
	Fix   []referencemodel.Defect
	met   map[referencemodel.Defect]bool
}

// Keeps reports whether a defect is kept. Ask only where the data at hand would be treated differently without it.
func (r *Rules) Keeps(d referencemodel.Defect) bool {
	kept, known := r.met[d]
	if !known {
		if r.met == nil {
			r.met = map[referencemodel.Defect]bool{}
		}
		kept = r.Model.Keeps(d, r.Fix)
		r.met[d] = kept
	}
	return kept
}

// Has is like Keeps but remembers nothing, for a defect whose occasion shows only in the solution.
func (r *Rules) Has(d referencemodel.Defect) bool { return r.Model.Keeps(d, r.Fix) }

// Kept returns the kept defects that were asked about, in alphabetical order.
func (r *Rules) Kept() []referencemodel.Defect {
	var kept []referencemodel.Defect
	for d, keeps := range r.met {
		if keeps {
			kept = append(kept, d)
		}
	}
	slices.Sort(kept)
	return kept
}

// Warnings keeps every warning for the log, and the first few of each kind for the terminal.
type Warnings struct {
	All []textfile.Diagnostic
	few textfile.Report
}

// Warnf records a warning.
func (w *Warnings) Warnf(pos textfile.Pos, format string, args ...any) {
	w.All = append(w.All, textfile.Diagnostic{Pos: pos, Msg: fmt.Sprintf(format, args...)})
	w.few.Warnf(pos, format, args...)
}

// Add records warnings from elsewhere.
func (w *Warnings) Add(warnings ...textfile.Diagnostic) {
	w.All = append(w.All, warnings...)
	w.few.AddWarnings(warnings...)
}

// Few returns the first warnings of each kind, as complete messages that count those left out.
func (w *Warnings) Few() []string {
	var messages []string
	for _, warning := range w.few.Warnings() {
		messages = append(messages, warning.Error())
	}
	return messages
}
