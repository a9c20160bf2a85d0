package compare

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/eca-solver/eca/internal/ames/answer"
	v5 "github.com/eca-solver/eca/internal/ames/v5"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
	"github.com/eca-solver/eca/referencemodel/scuc"
)

// A Comparer holds what every comparison needs.
type Comparer struct {
	// Read reads the data, with the commitment of a dispatch imposed.
	Read        func(Inputs, referencemodel.ReadOptions) (*referencemodel.Case, error)
	Inputs      Inputs
	ReadOptions referencemodel.ReadOptions
	Search      scuc.Options
}

// Inputs are what a legacy program was given.
type Inputs struct {
	Data       []string
	Commitment string // that of a dispatch
	// ForAMES says that the answer has one of AMES V4's layouts.
	ForAMES bool
}

// Answer compares a legacy result file with our solution of the data. Unless the user has chosen a model, it asks both.
func (c Comparer) Answer(ctx context.Context, file *textfile.File) (*Findings, error) {
	kind := answer.Recognise(file)
	c.Inputs.ForAMES = kind == answer.Commitment || kind == answer.V4Dispatch
	findings, err := c.answer(ctx, file)
	if err != nil || findings.Model == "" || c.ReadOptions.Model != "" {
		return findings, err
	}
	return findings, c.askOtherModel(ctx, file, findings)
}

// A comparison is the work on one file.
type comparison struct {
	*Findings
	ctx    context.Context
	search scuc.Options
	system *referencemodel.System
	given  *answer.Answer
	prices [][]float64 // the file's, by the data's buses
}

func (c Comparer) answer(ctx context.Context, file *textfile.File) (*Findings, error) {
	problem, err := c.Read(c.Inputs, c.ReadOptions)
	if err != nil {
		return nil, err
	}
	given, err := answer.Read(file, problem.System())
	if err != nil {
		return nil, err
	}
	if len(problem.Scenarios) > 1 && given.Power != nil {
		return nil, textfile.Errorf(textfile.Pos{File: file.Name}, "this is the dispatch of one scenario, but the data has %d; compare a commitment such as xfertoames.dat", len(problem.Scenarios))
	}
	w := &comparison{
		Findings: &Findings{Kind: given.Kind, Model: problem.Model, Case: problem, Reported: given.Objective, Notes: given.Warnings},
		ctx:      ctx, search: c.Search, system: problem.System(), given: given,
	}
	if w.Ours, err = scuc.SolveScenarios(ctx, problem.Scenarios, c.Search); err != nil {
		return nil, err
	}
	if !given.Infeasible {
		if err := w.costLegacy(); err != nil {
			return nil, err
		}
	}
	// Within the default gap, a cheaper legacy answer would say nothing of either.
	if w.Legacy != nil && c.Search.Gap == nil && w.Ours.Gap > 0 && w.Legacy.Objective < w.Ours.Objective-w.costTolerance() {
		c.Search.Gap = new(0.0)
		if w.Ours, err = scuc.SolveScenarios(ctx, problem.Scenarios, c.Search); err != nil {
			return nil, err
		}
	}
	if err := w.judge(); err != nil {
		return nil, err
	}
	if w.Verdict == Different && given.Kind == answer.V4Dispatch && (given.Numbered || given.Infeasible) {
		w.Notes = append(w.Notes, "AMES V4's psst drops quadratic, start-up and shut-down costs, the reserve and the initial state; neither of eca's models does")
	}
	return w.Findings, ctx.Err()
}

// costTolerance is a millionth of the cost without penalties, and the noise in those.
func (w *comparison) costTolerance() float64 { return costTolerance(w.Ours) }

func costTolerance(r *referencemodel.Result) float64 {
	return 1e-6*max(1, math.Abs(r.Objective-r.Costs.Penalties())) + 1e-9*math.Abs(r.Objective)
}

func (w *comparison) rule(verdict Verdict, format string, args ...any) {
	w.Verdict, w.Reason = verdict, fmt.Sprintf(format, args...)
}

// psstGap is what psst asks of its solver.
const psstGap = 0.01

func (w *comparison) judge() error {
	infeasible := w.Ours.Status == referencemodel.Infeasible
	switch {
	case infeasible && w.given.Infeasible:
		w.rule(Identical, "both find the case infeasible")
		return nil
	case infeasible:
		w.rule(Different, "the legacy file has a schedule, but this model allows none")
		return nil
	case w.given.Infeasible && slices.Contains(w.Case.Warnings, v5.ZonesMended):
		w.rule(Different, "the legacy file calls the case infeasible, as psst does any with such zonal reserves; eca mends that in both models")
		return nil
	case w.given.Infeasible:
		w.rule(Different, "the legacy file calls the case infeasible, but this model has a schedule")
		return nil
	}
	w.findDifferences()
	if w.Legacy == nil {
		w.rule(Different, "the legacy answer breaks this model's constraints")
		return nil
	}
	tolerance, extra := w.costTolerance(), w.Legacy.Objective-w.Ours.Objective
	switch {
	case extra > tolerance:
		w.rule(Different, "the legacy answer costs %s $ more%s", textfile.Amount(extra), share(extra, w.Ours.Objective))
		if w.given.Kind == answer.V5DayAhead && w.Model == referencemodel.Legacy && extra <= psstGap*math.Abs(w.Legacy.Objective) {
			w.Reason += ", which psst's gap of 1% allows"
		}
		w.notePenalties()
	case extra < -tolerance:
		w.rule(Different, "the legacy answer costs %s $ less, which is within eca's gap of %s; use --gap 0 and no time limit",
			textfile.Amount(-extra), textfile.Percent(w.Ours.Gap))
	case w.Reported != nil && math.Abs(*w.Reported-w.Legacy.Objective) > tolerance+solverDigits*math.Abs(*w.Reported):
		w.rule(Different, "the legacy schedule is optimal for this model too, but the file puts its cost at %s $", textfile.Amount(*w.Reported))
	case len(w.Differences) == 0:
		w.rule(Identical, "%s", w.compared())
	default:
		return w.judgeTie()
	}
	return nil
}

// judgeTie rules on answers that differ at equal cost. Prices can do so too, but only within a range.
func (w *comparison) judgeTie() error {
	fault, err := w.priceFault()
	switch {
	case err != nil:
		return err
	case fault != "":
		w.rule(Different, "the costs are equal, but %s", fault)
	case w.Ours.Objective-w.Ours.Bound > w.costTolerance():
		w.rule(EqualCost, "both are within %s of the optimum", textfile.Percent(w.Ours.Gap))
	default:
		w.rule(EqualCost, "the model has more than one optimal answer, and these are two of them")
	}
	return nil
}

func (w *comparison) compared() string {
	switch {
	case w.given.Power == nil:
		return "the same commitment"
	case w.given.Prices == nil:
		return "the same commitment, dispatch and cost, to the file's precision"
	case w.given.Kind.IsDispatch():
		return "the same dispatch and prices, to the file's precision"
	}
	return "the same commitment, dispatch and prices, to the file's precision"
}

// share gives an amount as a percentage in brackets, or nothing if it dwarfs the whole.
func share(amount, whole float64) string {
	if math.Abs(amount) >= 10*math.Abs(whole) {
		return ""
	}
	return " (" + textfile.Percent(math.Abs(amount/whole)) + ")"
}

func (w *comparison) notePenalties() {
	if extra := w.Legacy.Costs.Penalties() - w.Ours.Costs.Penalties(); extra > w.costTolerance() {
		w.Notes = append(w.Notes, fmt.Sprintf("the legacy answer pays %s $ more in penalties: it misses the power balance, a line limit or a reserve", textfile.Amount(extra)))
	}
}
