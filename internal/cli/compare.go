package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/eca-solver/eca/internal/ames/answer"
	"github.com/eca-solver/eca/internal/ames/compare"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/report"
	"github.com/eca-solver/eca/referencemodel"
)

type compareCommand struct {
	Data   string      `arg:"" help:"The data that the legacy program was given."`
	Result string      `arg:"" optional:"" help:"Its results.yml, results.json, xfertoames.dat, RTSCED.dat, or a result of AMES V5's psst."`
	UC     string      `name:"uc" env:"ECA_UC" placeholder:"FILE" help:"The commitment that a dispatch was given. By default, AMES's file for it beside the result."`
	JSON   string      `env:"ECA_JSON" placeholder:"FILE" help:"Write the findings as JSON; - means standard output."`
	Page   pageFlag    `embed:""`
	Read   readFlags   `embed:""`
	Search searchFlags `embed:""`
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
	WriteJSON(io.Writer) error
}

func (p compareCommand) Run(c *call) error {
	if p.JSON != "" && p.JSON != standardOutput {
		file := outputs{files: []resultFile{{path: p.JSON}}}
		if err := file.clear([]string{p.Data, p.Result, p.UC}); err != nil {
			return err
		}
		if err := file.prepare(); err != nil {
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
	case p.JSON == standardOutput:
		return found.WriteJSON(c.stdout)
	case p.JSON != "":
		if err := textfile.WriteFile(p.JSON, found.WriteJSON); err != nil {
			return err
		}
	}
	fmt.Fprint(c.stdout, found.Text())
	for _, warning := range problem.Warnings {
		fmt.Fprintln(c.stdout, "warning:", warning)
	}
	return nil
}

func (p compareCommand) compare(c *call) (findings, *referencemodel.Case, error) {
	request, err := job{flags: solveFlags{Read: p.Read}, paths: []string{p.Data}, commitment: p.UC, fallback: referencemodel.Documented}.request()
	if err != nil {
		return nil, nil, err
	}
	comparer := compare.Comparer{ReadOptions: request.Options, Read: func(options referencemodel.ReadOptions) (*referencemodel.Case, error) {
		request.Options = options
		return open.Read(request)
	}}
	if comparer.Search, err = p.Search.options(); err != nil {
		return nil, nil, err
	}
	if p.Result == "" {
		costs, err := comparer.Defects(c.ctx)
		if err != nil {
			return nil, nil, err
		}
		return costs, costs.Case, p.Page.write(func() *report.Page { return report.DefectCosts(costs, c.describe(p.Search.facts()...)) })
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
	found, err := comparer.Answer(c.ctx, file)
	if err != nil {
		return nil, nil, err
	}
	if lookedUp {
		found.Notes = append(found.Notes, "the commitment is that of "+request.Commitment)
	}
	return found, found.Case, p.Page.write(func() *report.Page {
		return report.Comparison(found, referencemodel.Source{Path: file.Name, SHA256: file.SHA256}, c.describe(p.Search.facts()...))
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
	return "", usagef("%s is the dispatch of a commitment that it does not hold; name that with --uc FILE", p.Result)
}
