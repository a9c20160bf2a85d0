package cli

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/check/literal"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/internal/mip/milp"
	"github.com/eca-solver/eca/referencemodel"
)

type exportCommand struct {
	Case   caseArguments `embed:""`
	Output string        `short:"o" required:"" placeholder:"FILE" help:"The file to write: its name ends in .lp or .mps."`
}

func (exportCommand) Help() string {
	return `The model is the report's equations as printed, under Pyomo's names. CBC, GLPK and HiGHS read both formats.

Examples:

	eca export ReferenceModel.dat -o day.lp
	eca export ReferenceModel.dat --model legacy -o day.mps`
}

func (e exportCommand) Run(c *console.Call) error {
	var write func(*milp.Model, io.Writer) error
	switch strings.ToLower(filepath.Ext(e.Output)) {
	case ".lp":
		write = (*milp.Model).WriteLP
	case ".mps":
		write = (*milp.Model).WriteMPS
	default:
		return job.Refusef("-o: expected a name that ends in .lp or .mps, found %s", textfile.Quote(e.Output))
	}
	if err := job.CheckNotInput(e.Output, append([]string{e.Case.UC, e.Case.Study.Profile}, e.Case.Files...)); err != nil {
		return err
	}
	problem, err := e.Case.read(open.Request{})
	if err != nil {
		return err
	}
	notes, err := literal.Admit(problem.Scenarios)
	if err != nil {
		return err
	}
	model := literal.Build(problem.Scenarios).Model
	if err := textfile.WriteFile(e.Output, func(w io.Writer) error { return write(model, w) }); err != nil {
		return err
	}
	console.PrintNotes(c.Stdout, problem, &referencemodel.Result{Warnings: notes})
	fmt.Fprintf(c.Stdout, "wrote %s: %d variables, %d constraints\n", e.Output, model.Cols(), model.Rows())
	return nil
}
