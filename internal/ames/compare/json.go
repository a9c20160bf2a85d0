package compare

import (
	"encoding/json"
	"io"
	"math"
	"slices"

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
	return &jsonOutcome{r.Status, new(clean(r.Objective)), new(clean(math.Round(r.Gap/gapNoise) * gapNoise))}
}

// clean takes a solver's noise off a number.
func clean(x float64) float64 {
	x, _ = textfile.ParseNumber(textfile.FormatNumber(x)) // Results are finite.
	return x
}

func encode[T any](w io.Writer, document T) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(document)
}

// WriteJSON writes the findings, with every difference.
func (f *Findings) WriteJSON(w io.Writer) error {
	differences := make([]Difference, len(f.Differences))
	for i, d := range f.Differences {
		d.Ours = clean(d.Ours)
		differences[i] = d
	}
	var legacyCost *float64
	if f.Legacy != nil {
		legacyCost = new(clean(f.Legacy.Objective))
	}
	return encode(w, struct {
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
	}{
		jsonVersion, f.Verdict, f.Reason, string(f.Kind), f.Model, f.UnderLegacy, newJSONOutcome(f.Ours), legacyCost, f.Reported,
		append([]string{}, f.Violations...), differences, append([]string{}, slices.Concat(f.Notes, f.Case.Warnings)...),
	})
}

// WriteJSON writes the costs.
func (d *DefectCosts) WriteJSON(w io.Writer) error {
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
			r.Adds = new(clean(cost))
		}
		return r
	}
	rows := []row{}
	for _, m := range d.Each {
		rows = append(rows, newRow(m))
	}
	return encode(w, struct {
		Version    int          `json:"version"`
		Legacy     *jsonOutcome `json:"legacy"`
		Defects    []row        `json:"defects"`
		Documented row          `json:"documented"`
	}{jsonVersion, newJSONOutcome(d.Legacy), rows, newRow(d.Documented)})
}
