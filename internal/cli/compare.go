package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/eca-solver/eca/internal/ames/compare"
	"github.com/eca-solver/eca/internal/analysis/changes"
	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/format/native"
	"github.com/eca-solver/eca/internal/format/refdat"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/report"
	"github.com/eca-solver/eca/referencemodel"
)

type compareCommand struct {
	Data   string       `arg:"" help:"The data that the legacy program was given; or a recording or a folder of legacy files; or the first of two results."`
	Result string       `arg:"" optional:"" help:"Its results.yml, results.json, xfertoames.dat, RTSCED.dat, or a result of AMES V5's psst; or the second result."`
	Check  bool         `help:"Exit with 4 if anything is different, or if a call has no answer."`
	UC     string       `name:"uc" env:"ECA_UC" placeholder:"FILE" help:"The commitment that a dispatch was given. By default, AMES's file for it beside the result."`
	JSON   string       `env:"ECA_JSON" placeholder:"FILE" help:"Write the findings as JSON; - means standard output."`
	Page   pageFlag     `embed:""`
	Read   flags.Read   `embed:""`
	Search flags.Search `embed:""`
}

func (compareCommand) Help() string {
	return `Data and a legacy result get a verdict: identical, another optimum of equal cost, or different. So does each call in a folder. With the data alone, it shows what each legacy defect costs. With two results of eca solve, of eca simulate or of AMES, it shows what changed. Without --check the exit code is 0 whatever it finds.

Examples:

	eca compare ReferenceModel.dat results.yml --model legacy
	eca compare RTRefernceModel.dat RTSCED.dat --uc rt-unitcommitments.dat
	eca compare testcases/reference-model/storage.dat --html defects.html
	eca compare recording --html run.html --check
	eca compare before.json after.json`
}

// findings are what any kind of comparison gives.
type findings interface {
	Text() string
	WriteJSON(io.Writer, build.Versions) error
}

// A comparison is findings, with what the command needs to finish.
type comparison struct {
	findings
	page      func(report.Run) *report.Page
	warnings  []string
	different bool
	// fault ends the command once the findings are out.
	fault error
}

func (p compareCommand) Run(c *console.Call) error {
	if p.JSON != "" && p.JSON != job.StandardOutput {
		file := job.Outputs{Files: []job.File{{Path: p.JSON}}}
		if err := file.Clear([]string{p.Data, p.Result, p.UC}); err != nil {
			return err
		}
		if err := file.Prepare(); err != nil {
			return err
		}
	}
	if err := p.Page.prepare("", p.Data, p.Result, p.UC); err != nil {
		return err
	}
	found, err := p.compare(c)
	if err == nil {
		err = p.write(c, found)
	}
	if err = cmp.Or(err, found.fault); err == nil && p.Check && found.different {
		return console.ExitCode(console.ExitDifferent)
	}
	return err
}

func (p compareCommand) write(c *console.Call, found comparison) error {
	if err := p.Page.write(func() *report.Page { return found.page(c.Describe(console.SearchFacts(p.Search)...)) }); err != nil {
		return err
	}
	switch {
	case p.JSON == job.StandardOutput:
		return found.WriteJSON(c.Stdout, console.Versions())
	case p.JSON != "":
		if err := textfile.WriteFile(p.JSON, func(w io.Writer) error { return found.WriteJSON(w, console.Versions()) }); err != nil {
			return err
		}
	}
	fmt.Fprint(c.Stdout, found.Text())
	for _, warning := range append(p.Search.Warnings(), found.warnings...) {
		fmt.Fprintln(c.Stdout, "warning:", warning)
	}
	return nil
}

// compare tells from the arguments which comparison is meant.
func (p compareCommand) compare(c *console.Call) (found comparison, err error) {
	comparer := compare.Comparer{Inputs: compare.Inputs{Data: []string{p.Data}, Commitment: p.UC}, Read: readLegacyInputs}
	if comparer.ReadOptions, err = p.Read.Options(referencemodel.Documented); err != nil {
		return found, err
	}
	if comparer.Search, err = p.Search.Options(); err != nil {
		return found, err
	}
	// A folder of scenarios is data.
	data := refdat.Locate(p.Data)
	info, err := os.Stat(data)
	switch isFolder := err == nil && info.IsDir(); {
	case p.Result == "" && isFolder && !native.IsFolder(data):
		return p.compareRun(c, comparer)
	case p.Result == "":
		return p.compareModels(c, comparer)
	case data == p.Data && !native.IsFolder(data):
		if first, err := changes.Read(p.Data); isFolder || !errors.Is(err, changes.ErrNoResult) {
			return p.compareResults(first, err)
		}
	}
	return p.compareAnswer(c, comparer)
}

func readLegacyInputs(inputs compare.Inputs, options referencemodel.ReadOptions) (*referencemodel.Case, error) {
	return open.Read(open.Request{Paths: inputs.Data, Commitment: inputs.Commitment, ZeroRampIsCapacity: inputs.ForAMES, Options: options})
}

func (p compareCommand) compareRun(c *console.Call, comparer compare.Comparer) (comparison, error) {
	if p.UC != "" {
		return comparison{}, job.Refusef("--uc is for one call; in a folder, each dispatch takes the commitment beside it")
	}
	comparer.Inputs = compare.Inputs{}
	run, err := comparer.Run(c.Ctx, p.Data)
	if err != nil {
		return comparison{}, err
	}
	found := comparison{findings: run, different: !run.Agrees(), page: func(r report.Run) *report.Page { return report.ComparedRun(run, r) }}
	if i := slices.IndexFunc(run.Calls, func(call compare.Call) bool { return call.Verdict == compare.Unreadable }); i >= 0 {
		found.fault = fmt.Errorf("%d of %s could not be judged; the first: %s", run.Count(compare.Unreadable), textfile.Count(len(run.Calls), "call"), run.Calls[i].Reason)
	}
	return found, nil
}

func (p compareCommand) compareModels(c *console.Call, comparer compare.Comparer) (comparison, error) {
	if p.Check {
		return comparison{}, job.Refusef("--check needs a verdict; name a result after the data, or a folder of calls")
	}
	costs, err := comparer.Defects(c.Ctx)
	if err != nil {
		return comparison{}, err
	}
	return comparison{findings: costs, warnings: costs.Case.Warnings, page: func(r report.Run) *report.Page { return report.DefectCosts(costs, r) }}, nil
}

func (p compareCommand) compareResults(first *changes.Result, err error) (comparison, error) {
	if err != nil {
		return comparison{}, err
	}
	second, err := changes.Read(p.Result)
	if err != nil {
		return comparison{}, err
	}
	changed, err := changes.Between(first, second)
	if err != nil {
		return comparison{}, err
	}
	return comparison{findings: changed, different: !changed.Same(), page: func(r report.Run) *report.Page { return report.Changes(changed, r) }}, nil
}

func (p compareCommand) compareAnswer(c *console.Call, comparer compare.Comparer) (comparison, error) {
	file, err := textfile.Read(p.Result)
	if err != nil {
		return comparison{}, err
	}
	lookedUp := p.UC == "" && compare.IsDispatch(file, p.Data)
	if lookedUp {
		if comparer.Inputs.Commitment, err = p.commitmentBeside(); err != nil {
			return comparison{}, err
		}
	}
	found, err := comparer.Answer(c.Ctx, file)
	if err != nil {
		return comparison{}, err
	}
	if lookedUp {
		found.Notes = append(found.Notes, "the commitment is that of "+comparer.Inputs.Commitment)
	}
	return comparison{findings: found, warnings: found.Case.Warnings, different: !found.Verdict.Agrees(), page: func(r report.Run) *report.Page {
		return report.Comparison(found, referencemodel.Source{Path: file.Name, SHA256: file.SHA256}, r)
	}}, nil
}

// commitmentBeside finds the commitment of a dispatch under the names that AMES and TESP give it.
func (p compareCommand) commitmentBeside() (string, error) {
	for _, folder := range []string{filepath.Dir(p.Result), filepath.Dir(p.Data)} {
		for _, name := range []string{"rt-unitcommitments.dat", "RTUnitCommitments.dat", "uc.dat"} {
			if _, err := os.Stat(filepath.Join(folder, name)); err == nil {
				return filepath.Join(folder, name), nil
			}
		}
	}
	return "", job.Refusef("%s is the dispatch of a commitment that it does not hold; name that with --uc FILE", p.Result)
}
