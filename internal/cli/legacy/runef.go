package legacy

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/ames/v4"
	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/format/pyomo"
	"github.com/eca-solver/eca/internal/format/refdat"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/referencemodel"
)

// runefCall is the command line of PySP's runef.
type runefCall struct {
	Models    string      `short:"m" name:"model-directory" aliases:"model-location" default:"." placeholder:"DIR" help:"Where ReferenceModel.py is. It is not run and need not exist."`
	Instances string      `short:"i" name:"instance-directory" aliases:"scenario-tree-location" default:"." placeholder:"DIR" help:"Where ScenarioStructure.dat and the scenarios are."`
	Solve     bool        `help:"Solve the problem. It must be given."`
	Writers   []string    `name:"solution-writer" sep:"none" placeholder:"NAME" help:"runefsolprint. xfertoames.dat is written in any case."`
	MIPGap    string      `name:"mipgap" placeholder:"GAP" help:"The same as --gap."`
	Solver    solverFlags `embed:""`
	Flags     flags.Solve `embed:""`

	Verbose   bool `hidden:""`
	SolverLog bool `hidden:"" name:"output-solver-log"`
	KeepFiles bool `hidden:"" name:"keep-solver-files"`
	Traceback bool `hidden:""`
}

const runefOverview = `eca under the name of PySP's runef: one commitment for all the scenarios of ScenarioStructure.dat, written to xfertoames.dat.

Example:

	runef -m Models -i ScenarioData --solve --solution-writer=runefsolprint`

func runRunef(c *console.Call, args []string) error {
	if slices.Equal(args, []string{"--version"}) {
		fmt.Fprintf(c.Stdout, "runef stand-in for ReferenceModel.py (eca %s)\n", build.Version())
		return nil
	}
	return runStochastic(c, build2015, args)
}

// isRunefCall tells runef's options, which the 2017 build of AMES V4 gives to pyomo, from Pyomo's own.
func isRunefCall(args []string) bool {
	return slices.ContainsFunc(args, func(arg string) bool {
		flag, _, _ := strings.Cut(arg, "=")
		return slices.Contains([]string{"-m", "-i", "--model-directory", "--instance-directory", "--solution-writer"}, flag)
	})
}

func runStochastic(c *console.Call, ames v4Build, args []string) error {
	// AMES ignores the exit code and reads whatever file is there, so yesterday's goes before anything can fail.
	if !asksForHelp(args) {
		if err := textfile.Remove(v4.CommitmentFile); err != nil {
			return err
		}
	}
	var r runefCall
	if _, err := c.Parse(&r, runefOverview, args); err != nil {
		return err
	}
	if !r.Solve {
		return job.Refusef("add --solve; to write the model without solving it, use eca export")
	}
	if r.MIPGap != "" {
		r.Flags.Search.Gap = r.MIPGap
	}
	warnings := r.Solver.apply(&r.Flags.Search)
	for _, writer := range r.Writers {
		if !strings.Contains(writer, "runefsolprint") {
			warnings = append(warnings, "the solution writer "+textfile.Quote(writer)+" is not run; ECA_CSV or ECA_JSON gives every scenario's result")
		}
	}
	j := ames.job(r.Flags, inFolder(r.Instances, refdat.StructureFile), "", v4Commitment(v4.CommitmentFile))
	j.Read = func(request open.Request) (*referencemodel.Case, error) {
		if err := pyomo.CheckModelFile(inFolder(r.Models, "ReferenceModel.py")); err != nil {
			return nil, err
		}
		problem, err := ames.read(request)
		if err == nil {
			problem.Warnings = append(problem.Warnings, warnings...)
		}
		return problem, err
	}
	return runV4(c, j)
}

// inFolder returns the named file in a folder, unless the folder is itself a file.
func inFolder(folder, name string) string {
	if info, err := os.Stat(folder); err == nil && !info.IsDir() {
		return folder
	}
	return filepath.Join(folder, name)
}
