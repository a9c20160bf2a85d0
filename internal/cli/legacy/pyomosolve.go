package legacy

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/format/pyomo"
	"github.com/eca-solver/eca/internal/format/refdat"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/referencemodel"
)

func (s *pyomoSolve) read(request open.Request) (*referencemodel.Case, error) {
	switch {
	case !strings.HasSuffix(baseName(s.ModelFile), ".py"):
		return nil, job.Refusef("expected a model such as ReferenceModel.py before the data, found %s", textfile.Quote(s.ModelFile))
	case len(s.Preprocess) > 0 || len(s.Transform) > 0:
		return nil, job.Refusef("--preprocess and --transform change the model by running Python, which eca does not do")
	}
	if err := pyomo.CheckModelFile(s.ModelFile); err != nil {
		return nil, err
	}
	files, err := refdat.ReadFiles(request.Paths...)
	if err != nil {
		return nil, err
	}
	options := refdat.Options{ReadOptions: request.Options, Namespaces: s.Namespaces}
	input, err := refdat.Load(options, files...)
	if err != nil {
		return nil, open.NotReferenceModel(files[0], err)
	}
	if input.Scenarios[0].Name != "" {
		return nil, errors.New("the data lists scenarios; solve them with runef or eca solve")
	}
	problem, err := input.Case(options)
	if err != nil {
		return nil, err
	}
	if s.stages == nil && !s.InstanceOnly { // The data is read again to explain an infeasible case.
		s.step("Applying solver")
	}
	open.WarnOfForeignFixes(problem, request.Options.Fix)
	s.stages = input.Scenarios[0].Data.CostedStages()
	problem.Warnings = append(problem.Warnings, s.warnings...)
	for _, script := range s.Postprocess {
		if !isCommitmentScript(script) {
			problem.Warnings = append(problem.Warnings, "the script "+textfile.Quote(script)+" is not run; it can read "+s.path)
		}
	}
	return problem, nil
}

func (s *pyomoSolve) write(w io.Writer, system *referencemodel.System, result *referencemodel.Result) error {
	results := pyomo.NewResults(system, s.stages, result, slices.Contains(s.Suffixes, "dual") || slices.Contains(s.Suffixes, ".*"))
	if s.asJSON {
		return results.WriteJSON(w)
	}
	return results.WriteYAML(w)
}

func (s *pyomoSolve) checkOnly(c *console.Call, j console.Solve) error {
	request, err := j.Request()
	if err != nil {
		return err
	}
	problem, err := s.read(request)
	if err != nil {
		return err
	}
	console.PrintNotes(c.Stdout, problem, &referencemodel.Result{})
	s.step("Pyomo Finished")
	return nil
}

// step prints Pyomo's progress lines, which scripts look for.
func (s *pyomoSolve) step(steps ...string) {
	for _, step := range steps {
		fmt.Fprintf(s.progress, "[%8.2f] %s\n", time.Since(s.start).Seconds(), step)
	}
}

func (s *pyomoSolve) finish(c *console.Call, problem *referencemodel.Case, result *referencemodel.Result) error {
	s.step("Processing results")
	if result.Status == referencemodel.Infeasible {
		fmt.Fprintln(s.progress, "    Number of solutions: 0")
	} else {
		fmt.Fprintf(s.progress, "    Number of solutions: 1\n    Solution Information\n      Gap: %s\n      Status: %s\n      Function Value: %s\n",
			textfile.FormatNumber(result.Objective-pyomo.Bound(result)), pyomo.SolutionStatus(result), textfile.FormatNumber(result.Objective))
	}
	fmt.Fprintf(s.progress, "    Solver results file: %s\n", s.path)
	if s.ShowResults || s.Summary {
		if err := s.write(c.Stdout, problem.System(), result); err != nil {
			return err
		}
	}
	s.step("Applying Pyomo postprocessing actions", "Pyomo Finished")
	return nil
}
