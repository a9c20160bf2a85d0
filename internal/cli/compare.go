package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/eca-solver/eca/internal/ames/answer"
	"github.com/eca-solver/eca/internal/ames/compare"
	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/report"
	"github.com/eca-solver/eca/referencemodel"
)

type compareCommand struct {
	Data   string       `arg:"" help:"The data that the legacy program was given."`
	Result string       `arg:"" optional:"" help:"Its results.yml, results.json, xfertoames.dat, RTSCED.dat, or a result of AMES V5's psst."`
	UC     string       `name:"uc" env:"ECA_UC" placeholder:"FILE" help:"The commitment that a dispatch was given. By default, AMES's file for it beside the result."`
	JSON   string       `env:"ECA_JSON" placeholder:"FILE" help:"Write the findings as JSON; - means standard output."`
	Page   pageFlag     `embed:""`
	Read   flags.Read   `embed:""`
	Search flags.Search `embed:""`
}

func (compareCommand) Help() string {
	return `With a result, the verdict is one of: identical, another optimum of equal cost, different. With the data alone, it shows what each legacy defect costs. The exit code is 0 whatever it finds.

Examples:

	eca compare ReferenceModel.dat results.yml --model legacy
	eca compare RTRefernceModel.dat RTSCED.dat --uc rt-unitcommitments.dat
	eca compare testcases/reference-model/storage.dat --html defects.html`
}

// findings are what either kind of comparison gives.
type findings interface {
	Text() string
	WriteJSON(io.Writer, build.Versions) error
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
	found, problem, err := p.compare(c)
	switch {
	case err != nil:
		return err
	case p.JSON == job.StandardOutput:
		return found.WriteJSON(c.Stdout, console.Versions())
	case p.JSON != "":
		if err := textfile.WriteFile(p.JSON, func(w io.Writer) error { return found.WriteJSON(w, console.Versions()) }); err != nil {
			return err
		}
	}
	fmt.Fprint(c.Stdout, found.Text())
	for _, warning := range append(p.Search.Warnings(), problem.Warnings...) {
		fmt.Fprintln(c.Stdout, "warning:", warning)
	}
	return nil
}

func (p compareCommand) compare(c *console.Call) (findings, *referencemodel.Case, error) {
	options, err := p.Read.Options(referencemodel.Documented)
	if err != nil {
		return nil, nil, err
	}
	request := open.Request{Paths: []string{p.Data}, Commitment: p.UC, Options: options}
	comparer := compare.Comparer{ReadOptions: request.Options, Read: func(options referencemodel.ReadOptions) (*referencemodel.Case, error) {
		request.Options = options
		return open.Read(request)
	}}
	if comparer.Search, err = p.Search.Options(); err != nil {
		return nil, nil, err
	}
	if p.Result == "" {
		costs, err := comparer.Defects(c.Ctx)
		if err != nil {
			return nil, nil, err
		}
		return costs, costs.Case, p.Page.write(func() *report.Page { return report.DefectCosts(costs, c.Describe(console.SearchFacts(p.Search)...)) })
	}
	file, err := textfile.Read(p.Result)
	if err != nil {
		return nil, nil, err
	}
	kind := answer.Recognise(file)
	request.ZeroRampIsCapacity = kind == answer.Commitment || kind == answer.V4Dispatch
	lookedUp := p.UC == "" && kind.IsDispatch()
	if lookedUp {
		if request.Commitment, err = p.commitmentBeside(); err != nil {
			return nil, nil, err
		}
	}
	found, err := comparer.Answer(c.Ctx, file)
	if err != nil {
		return nil, nil, err
	}
	if lookedUp {
		found.Notes = append(found.Notes, "the commitment is that of "+request.Commitment)
	}
	return found, found.Case, p.Page.write(func() *report.Page {
		return report.Comparison(found, referencemodel.Source{Path: file.Name, SHA256: file.SHA256}, c.Describe(console.SearchFacts(p.Search)...))
	})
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
