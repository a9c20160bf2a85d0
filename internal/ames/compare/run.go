package compare

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/ames/recording"
	"github.com/eca-solver/eca/internal/base/parallel"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/referencemodel"
)

// A Run is the findings on all the calls in a folder.
type Run struct {
	Folder string
	Calls  []Call
	Notes  []string
}

// A Call is the findings on one call of a run.
type Call struct {
	// Name is a recorded call's number and label, or else the path of the result.
	Name    string               `json:"call"`
	Result  string               `json:"-"`
	Label   recording.Label      `json:"label,omitzero"`
	Verdict Verdict              `json:"verdict"`
	Reason  string               `json:"reason"`
	Model   referencemodel.Model `json:"model,omitempty"`
	Both    *BothModels          `json:"both_models,omitempty"`

	// EcaCost and LegacyCost are nil where there is no valid schedule.
	EcaCost    *float64 `json:"eca_cost"`
	LegacyCost *float64 `json:"legacy_cost"`
	// Power and Price are the largest differences, if there are any. Unlike the files', these prices are per hour.
	Power     *Difference `json:"largest_power_difference"`
	Price     *Difference `json:"largest_price_difference"`
	PowerUnit string      `json:"power_unit,omitempty"`

	// The times are known only from a recording.
	EcaSeconds    *float64 `json:"eca_seconds"`
	LegacySeconds *float64 `json:"legacy_seconds"`

	// comparer has the inputs and the model.
	comparer Comparer
}

// ExtraCost returns what the legacy answer costs more, or NaN.
func (c *Call) ExtraCost() float64 {
	if c.EcaCost == nil || c.LegacyCost == nil {
		return math.NaN()
	}
	if c.Verdict.Agrees() {
		return 0 // The rest is the file's rounding.
	}
	return *c.LegacyCost - *c.EcaCost
}

// Run judges a recording, or each legacy result below a folder.
func (c Comparer) Run(ctx context.Context, folder string) (*Run, error) {
	t, err := scan(folder)
	if err != nil {
		return nil, err
	}
	r := &Run{Folder: folder}
	for _, recorded := range t.recordings {
		if err := r.addRecording(c, recorded); err != nil {
			return nil, err
		}
	}
	if r.addTree(c, t); len(r.Calls) == 0 {
		return nil, fmt.Errorf("%s holds no recorded call and no result of a legacy program; eca ames --record makes a recording, and two results of eca go after compare together", folder)
	}
	parallel.Do(cmp.Or(c.Search.Threads, runtime.GOMAXPROCS(0)), len(r.Calls), func(int) func(int) {
		return func(i int) {
			if call := &r.Calls[i]; call.Verdict == "" && ctx.Err() == nil {
				call.judge(ctx)
			}
		}
	})
	return r, ctx.Err()
}

func (r *Run) name(path string) string {
	name, err := filepath.Rel(r.Folder, path)
	if err != nil {
		return path
	}
	return filepath.ToSlash(name)
}

func (r *Run) addTree(c Comparer, t *tree) {
	unanswered := maps.Clone(t.data)
	for _, path := range t.inOrder {
		call := Call{Name: r.name(path), Result: path, comparer: c}
		file, err := textfile.Read(path)
		if err == nil {
			call.comparer.Inputs, err = t.inputs(file)
		}
		if err != nil {
			call.Verdict, call.Reason = Unreadable, err.Error()
		} else {
			delete(unanswered, filepath.Dir(call.comparer.Inputs.Data[0]))
		}
		r.Calls = append(r.Calls, call)
	}
	if folders := slices.Sorted(maps.Keys(unanswered)); len(folders) > 0 {
		r.Notes = append(r.Notes, fmt.Sprintf("no result was found for the data in %s, such as %s", textfile.Count(len(folders), "folder"), folders[0]))
	}
}

func (r *Run) addRecording(c Comparer, folder string) error {
	manifest, calls, unfinished, err := recording.Read(folder)
	if err != nil {
		return err
	}
	if manifest.Legacy == "" {
		r.Notes = append(r.Notes, folder+" was recorded without --legacy, so the answers judged are eca's own")
	}
	for _, cut := range unfinished {
		r.Notes = append(r.Notes, r.name(cut)+" is left out, as that call had not ended")
	}
	for _, recorded := range calls {
		call := recordedCall(c, recorded)
		if name := r.name(folder); name != "." {
			call.Name = name + ", " + call.Name
		}
		r.Calls = append(r.Calls, call)
	}
	return nil
}

// recordedCall is judged under the model of its run, unless the user names another.
func recordedCall(c Comparer, recorded recording.Call) Call {
	input := func(name string) string { return recorded.Path(recording.InputsFolder, filepath.Base(name)) }
	for _, name := range recorded.Data {
		c.Inputs.Data = append(c.Inputs.Data, input(name))
	}
	if recorded.Commitment != "" {
		c.Inputs.Commitment = input(recorded.Commitment)
	}
	c.ReadOptions.DefaultModel = cmp.Or(recorded.Model, referencemodel.Legacy)
	if c.ReadOptions.Model == "" && c.ReadOptions.Fix == nil {
		c.ReadOptions.Fix = recorded.Fix
	}
	call := Call{Name: fmt.Sprintf("call %d (%s)", recorded.Number, recorded.Label), Label: recorded.Label, EcaSeconds: &recorded.Eca.Seconds, comparer: c}
	side, failures := recording.Eca, []string(nil)
	if recorded.Legacy != nil {
		if side, call.LegacySeconds = recording.Legacy, &recorded.Legacy.Seconds; recorded.Legacy.Failure != "" {
			failures = append(failures, "the legacy program failed: "+recorded.Legacy.Failure)
		}
	}
	if recorded.Eca.Failure != "" {
		failures = append(failures, "eca failed: "+recorded.Eca.Failure)
	}
	if failures != nil {
		call.Verdict, call.Reason = Unanswered, strings.Join(failures, "; ")
	} else {
		call.Result = recorded.Path(string(side), filepath.Base(recorded.Result))
	}
	return call
}

// judge keeps only a summary, as a run may have thousands of calls.
func (c *Call) judge(ctx context.Context) {
	var f *Findings
	file, err := textfile.Read(c.Result)
	if err == nil {
		f, err = c.comparer.Answer(ctx, file)
	}
	if err != nil {
		first, _, _ := strings.Cut(err.Error(), "\n")
		c.Verdict, c.Reason = Unreadable, first
		return
	}
	c.Verdict, c.Reason, c.Model, c.Both, c.PowerUnit = f.Verdict, f.Reason, f.Model, f.Both, f.Case.PowerUnit
	if f.Ours.Status != referencemodel.Infeasible {
		c.EcaCost = new(textfile.Tidy(f.Ours.Objective))
	}
	if f.Legacy != nil {
		c.LegacyCost = new(textfile.Tidy(f.Legacy.Objective))
	}
	if len(f.Violations) > 0 {
		c.Reason += ": " + f.Violations[0]
	}
	c.Power, c.Price = f.largest(Power, 1), f.largest(Price, 1/cmp.Or(f.Case.System().PeriodHours, 1))
}

func (f *Findings) largest(quantity Quantity, factor float64) (most *Difference) {
	for _, d := range f.Differences {
		if d.Legacy, d.Ours = textfile.Tidy(factor*d.Legacy), textfile.Tidy(factor*d.Ours); d.Quantity == quantity && d.Size() > most.Size() {
			most = &d
		}
	}
	return most
}

// Size is 0 for no difference.
func (d *Difference) Size() float64 {
	if d == nil {
		return 0
	}
	return math.Abs(d.Legacy - d.Ours)
}

// Count returns how many calls have a verdict.
func (r *Run) Count(verdict Verdict) (n int) {
	for i := range r.Calls {
		if r.Calls[i].Verdict == verdict {
			n++
		}
	}
	return n
}

// Agrees reports whether every call has two answers that are equally good.
func (r *Run) Agrees() bool { return r.Count(Identical)+r.Count(EqualCost) == len(r.Calls) }
