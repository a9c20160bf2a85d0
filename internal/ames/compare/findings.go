// Package compare sets a legacy program's answer beside ours, and measures what each legacy defect costs.
package compare

import (
	"github.com/eca-solver/eca/internal/ames/answer"
	"github.com/eca-solver/eca/referencemodel"
)

// A Verdict says how a legacy answer stands to ours.
type Verdict string

// The verdicts.
const (
	Identical Verdict = "identical"
	EqualCost Verdict = "another optimum of equal cost"
	Different Verdict = "different"

	// Only a call of a run can have these.
	Unanswered Verdict = "no answer"
	Unreadable Verdict = "not judged"
)

// Agrees reports whether the legacy answer is as good as ours.
func (v Verdict) Agrees() bool { return v == Identical || v == EqualCost }

// Findings are the outcome of comparing one legacy answer.
type Findings struct {
	Kind  answer.Kind
	Model referencemodel.Model

	Verdict Verdict
	// Reason completes the verdict, as a clause.
	Reason string
	// UnderLegacy is the verdict under the legacy model, if that was not the model and the answers differ.
	UnderLegacy Verdict
	// Both is set unless the user chose the model.
	Both *BothModels

	// Case is the problem, and Ours its solution.
	Case *referencemodel.Case
	Ours *referencemodel.Result
	// Legacy is the file's schedule, completed at least cost and priced by this model. It is nil if the file has none,
	// or has one that the model forbids.
	Legacy *referencemodel.Result
	// Reported is the objective that the file states, if any.
	Reported *float64

	// Violations are the constraints that the legacy answer breaks.
	Violations []string
	// Differences come by quantity, then in the system's order, then by period.
	Differences []Difference
	Notes       []string
}

// A Quantity is something that two answers can differ in.
type Quantity string

// The quantities. Prices are per period, as the files have them.
const (
	Commitment Quantity = "commitment"
	Power      Quantity = "power"
	Price      Quantity = "price"
)

// A Difference is one value on which the two answers disagree.
type Difference struct {
	Quantity Quantity `json:"quantity"`
	Name     string   `json:"name"`   // of the unit, store, load or bus
	Period   int      `json:"period"` // from 1
	Legacy   float64  `json:"legacy"`
	Ours     float64  `json:"eca"`
}

// DefectCosts say what the legacy defects do to the optimum of one input.
type DefectCosts struct {
	// Case is the legacy model of the input, and Legacy its solution.
	Case   *referencemodel.Case
	Legacy *referencemodel.Result
	// Each has the legacy model with one defect mended, for every defect that touches the input.
	Each []Mended
	// Documented is the documented model.
	Documented Mended
}

// Mended is the solution of a model with fewer defects.
type Mended struct {
	Defect referencemodel.Defect // empty for the documented model
	Result *referencemodel.Result
	// Refusal is why the data is not valid for this model, in which case there is no result.
	Refusal string
	// Switched counts the units' costed periods in which the commitment is not the legacy model's.
	Switched int
}
