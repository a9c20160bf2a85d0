package referencemodel

// A Case is what a reader makes of a user's files.
type Case struct {
	Scenarios []Scenario
	// PowerUnit is "MW" or "p.u.", or empty where the files do not say.
	PowerUnit string
	// Model is the model that was built. It is empty for formats that have only one.
	Model Model
	// Kept lists the legacy defects that were kept and that touch this input.
	Kept []Defect
	// Warnings are complete messages, each with its position where it has one.
	Warnings []string
	// Sources are the files that were read.
	Sources []Source
	// BaseMVA is the MW of one per unit, or 0 where that is not known.
	BaseMVA float64
}

// System returns the first scenario's system, which is the only one of a deterministic case.
func (c *Case) System() *System { return c.Scenarios[0].System }

// Megawatts returns the MW in one unit of the case's power, or 0 where that is not known.
func (c *Case) Megawatts() float64 {
	if c.PowerUnit == "MW" {
		return 1
	}
	return c.BaseMVA
}

// A Source identifies an input file, so that a run can be repeated.
type Source struct {
	Path   string
	SHA256 string // in hexadecimal
}

// ReadOptions steer a reader. The zero value reads the documented model as the file describes it.
type ReadOptions struct {
	// Model is the user's explicit choice, or empty.
	Model Model
	// DefaultModel applies when neither the user nor the file decides. Empty means Documented.
	DefaultModel Model
	// Fix mends single defects that the model would keep.
	Fix []Defect
	// Pieces, if positive, replaces the file's number of segments for each quadratic cost.
	Pieces int
	// ExactCosts asks for [System.ExactCosts].
	ExactCosts bool
}

// Chosen returns the model to build when the file itself has no say.
func (o ReadOptions) Chosen() Model {
	switch {
	case o.Model != "":
		return o.Model
	case o.DefaultModel != "":
		return o.DefaultModel
	}
	return Documented
}
