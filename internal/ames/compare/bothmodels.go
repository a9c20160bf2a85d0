package compare

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// BothModels answers two questions about a legacy result: whether eca reproduces it, and what its model's defects cost.
type BothModels struct {
	Reproduced bool    `json:"reproduced"`
	Verdict    Verdict `json:"legacy_verdict"`
	Reason     string  `json:"legacy_reason"`
	// Defects are those that touch the data.
	Defects []referencemodel.Defect `json:"defects"`
	// Adds is the legacy optimum less the documented one, or nil if either model has none.
	Adds *float64 `json:"defects_add"`
	// Cost words that.
	Cost string `json:"-"`
}

// Reproduction words the answer to the first question.
func (b *BothModels) Reproduction() string {
	if b.Reproduced {
		return "reproduced: " + b.Reason
	}
	return "not reproduced: " + b.Reason
}

// askOtherModel completes the findings of the default model, which for a recording is that of its run.
func (c Comparer) askOtherModel(ctx context.Context, file *textfile.File, f *Findings) error {
	if f.Model == referencemodel.Legacy {
		documented := Mended{Result: f.Ours}
		if c.ReadOptions.Model = referencemodel.Documented; len(f.Case.Kept) > 0 {
			var err error
			if documented, err = c.solve(ctx, c.ReadOptions); err != nil {
				return err
			}
		}
		f.Both = newBothModels(f, documented)
		return nil
	}
	c.ReadOptions.Model = referencemodel.Legacy
	problem, refusal := c.Read(c.Inputs, c.ReadOptions)
	if refusal != nil {
		f.Both = &BothModels{Verdict: Different, Reason: "the legacy model refuses the data: " + oneLine(refusal.Error()), Defects: []referencemodel.Defect{}, Cost: "unknown"}
		return nil //nolint:nilerr // It is a finding.
	}
	legacy, touched := f, len(problem.Kept) > len(f.Case.Kept)
	if touched || f.Verdict == Different {
		var err error
		if legacy, err = c.answer(ctx, file); err != nil {
			return err
		}
	}
	if touched && f.Verdict == Different {
		f.UnderLegacy = legacy.Verdict
	}
	f.Both = newBothModels(legacy, Mended{Result: f.Ours})
	return nil
}

// solve reads and solves the data. A refusal is a finding, not an error.
func (c Comparer) solve(ctx context.Context, options referencemodel.ReadOptions) (Mended, error) {
	problem, refusal := c.Read(c.Inputs, options)
	if refusal != nil {
		return Mended{Refusal: refusal.Error()}, nil //nolint:nilerr // See above.
	}
	result, err := scuc.SolveScenarios(ctx, problem.Scenarios, c.Search)
	return Mended{Result: result}, err
}

func newBothModels(legacy *Findings, documented Mended) *BothModels {
	b := &BothModels{Reproduced: legacy.Verdict.Agrees(), Verdict: legacy.Verdict, Reason: legacy.Reason, Defects: append([]referencemodel.Defect{}, legacy.Case.Kept...)}
	if legacy.Verdict == EqualCost {
		b.Reason = "at equal cost; " + b.Reason
	}
	adds, known := (&DefectCosts{Legacy: legacy.Ours}).Cost(documented)
	switch {
	case known && math.Abs(adds) <= costTolerance(legacy.Ours):
		b.Adds, b.Cost = new(0.0), "nothing"
	case known:
		b.Adds, b.Cost = new(textfile.Tidy(adds)), textfile.Amount(adds)+" $"+share(adds, documented.Result.Objective)
		if doubt := max(legacy.Ours.Objective-legacy.Ours.Bound, documented.Result.Objective-documented.Result.Bound); doubt > costTolerance(legacy.Ours) {
			b.Cost += fmt.Sprintf(", give or take %s $ for the gaps", textfile.Amount(doubt))
		}
	case documented.Result == nil:
		b.Cost = "unknown, as the documented model refuses the data: " + oneLine(documented.Refusal)
	case documented.Result.Status != referencemodel.Infeasible:
		b.Cost = "the schedule, which only the documented model has"
	case legacy.Ours.Status != referencemodel.Infeasible:
		b.Cost = "unknown, as the documented model is infeasible"
	default:
		b.Cost = "nothing, as both models are infeasible"
	}
	var names []string
	for _, defect := range b.Defects {
		names = append(names, string(defect))
	}
	if names != nil {
		b.Cost += "; the data meets " + strings.Join(names, ", ")
	}
	return b
}

func oneLine(text string) string { return strings.ReplaceAll(text, "\n", "; ") }
