package compare

import (
	"io"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/jsonfile"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// jsonVersion changes only if a key changes its meaning or goes.
const jsonVersion = 1

// gapNoise is what a solver's tolerances leave of a gap of 0.
const gapNoise = 1e-7

// jsonOutcome has null for the numbers of an infeasible case.
type jsonOutcome struct {
	Status    referencemodel.Status `json:"status"`
	Objective *float64              `json:"objective"`
	Gap       *float64              `json:"gap"`
}

func newJSONOutcome(r *referencemodel.Result) *jsonOutcome {
	switch {
	case r == nil:
		return nil
	case r.Status == referencemodel.Infeasible:
		return &jsonOutcome{Status: r.Status}
	}
	return &jsonOutcome{r.Status, new(textfile.Tidy(r.Objective)), new(textfile.Tidy(math.Round(r.Gap/gapNoise) * gapNoise))}
}

// WriteJSON writes the findings, with every difference.
func (f *Findings) WriteJSON(w io.Writer, by build.Versions) error {
	differences := make([]Difference, len(f.Differences))
	for i, d := range f.Differences {
		d.Ours = textfile.Tidy(d.Ours)
		differences[i] = d
	}
	var legacyCost *float64
	if f.Legacy != nil {
		legacyCost = new(textfile.Tidy(f.Legacy.Objective))
	}
	return jsonfile.WriteIndented(w, struct {
		Version     int                  `json:"version"`
		Verdict     Verdict              `json:"verdict"`
		Reason      string               `json:"reason"`
		Kind        string               `json:"legacy_file"`
		Model       referencemodel.Model `json:"model"`
		UnderLegacy Verdict              `json:"verdict_under_legacy,omitempty"`
		Ours        *jsonOutcome         `json:"eca"`
		LegacyCost  *float64             `json:"legacy_cost"`
		Reported    *float64             `json:"stated_cost"`
		Violations  []string             `json:"violations"`
		Differences []Difference         `json:"differences"`
		Notes       []string             `json:"notes"`
		Both        *BothModels          `json:"both_models,omitempty"`
		build.Versions
	}{
		jsonVersion, f.Verdict, f.Reason, string(f.Kind), f.Model, f.UnderLegacy, newJSONOutcome(f.Ours), legacyCost, f.Reported,
		append([]string{}, f.Violations...), differences, append([]string{}, slices.Concat(f.Notes, f.Case.Warnings)...), f.Both, by,
	})
}

// WriteJSON writes the costs.
func (d *DefectCosts) WriteJSON(w io.Writer, by build.Versions) error {
	type row struct {
		Defect   referencemodel.Defect `json:"defect,omitempty"`
		Mended   *jsonOutcome          `json:"mended"`
		Refusal  string                `json:"refusal,omitempty"`
		Adds     *float64              `json:"adds"`
		Switched int                   `json:"commitments_changed"`
	}
	newRow := func(m Mended) row {
		r := row{Defect: m.Defect, Mended: newJSONOutcome(m.Result), Refusal: m.Refusal, Switched: m.Switched}
		if cost, ok := d.Cost(m); ok {
			r.Adds = new(textfile.Tidy(cost))
		}
		return r
	}
	rows := []row{}
	for _, m := range d.Each {
		rows = append(rows, newRow(m))
	}
	return jsonfile.WriteIndented(w, struct {
		Version    int          `json:"version"`
		Legacy     *jsonOutcome `json:"legacy"`
		Defects    []row        `json:"defects"`
		Documented row          `json:"documented"`
		build.Versions
	}{jsonVersion, newJSONOutcome(d.Legacy), rows, newRow(d.Documented), by})
}
