package legacy

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/eca-solver/eca/internal/ames/v4"
	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/format/refdat"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/referencemodel"
)

// pyomoCall is the command line of pyomo solve, and of Pyomo 4's pyomo, which had no verb.
type pyomoCall struct {
	ModelFile string   `arg:"" name:"model" help:"ReferenceModel.py. It is not run and need not exist."`
	Data      []string `arg:"" name:"data" help:"The data files. What a later one gives replaces what an earlier one gave."`

	SaveResults   string       `placeholder:"FILE" help:"The results file, in place of results.yml."`
	ResultsFormat string       `placeholder:"FORMAT" help:"yaml or json."`
	JSON          bool         `help:"The same as --results-format=json."`
	ShowResults   bool         `help:"Print the results too."`
	Summary       bool         `help:"Print the results too."`
	InstanceOnly  bool         `help:"Check the data, and stop."`
	Namespaces    []string     `name:"namespace" aliases:"ns" sep:"none" placeholder:"NAME" help:"Use the data of this namespace."`
	Suffixes      []string     `name:"solver-suffix" aliases:"solver-suffixes" placeholder:"NAME" help:"dual adds the prices, as the duals of PowerBalance."`
	Postprocess   []string     `sep:"none" placeholder:"FILE" help:"pyomosolprint.py writes xfertoames.dat. No script is run."`
	Logging       string       `placeholder:"LEVEL" help:"quiet leaves out the progress lines."`
	Solver        solverFlags  `embed:""`
	Read          flags.Read   `embed:""`
	Search        flags.Search `embed:""`
	Idle          idleFlags    `embed:""`

	Preprocess []string `hidden:"" sep:"none"`
	Transform  []string `hidden:"" sep:"none"`
}

// idleFlags are Pyomo's flags that steer only its own workings.
type idleFlags struct {
	CatchErrors          bool   `hidden:"" short:"c"`
	KeepFiles            bool   `hidden:"" short:"k" name:"keepfiles"`
	Log                  bool   `hidden:"" short:"l"`
	Quiet                bool   `hidden:"" short:"q"`
	Verbose              bool   `hidden:"" short:"v"`
	Debug                bool   `hidden:"" short:"d"`
	DisableGC            bool   `hidden:"" name:"disable-gc"`
	ReportTiming         bool   `hidden:""`
	StreamOutput         bool   `hidden:"" aliases:"stream-solver"`
	SymbolicSolverLabels bool   `hidden:""`
	FileDeterminism      string `hidden:""`
	Logfile              string `hidden:""`
	ModelName            string `hidden:""`
	Path                 string `hidden:""`
	ProfileCount         string `hidden:""`
	Tempdir              string `hidden:""`
}

const pyomoOverview = `eca under the name of Pyomo, for the model of AMES's ReferenceModel.py only. The model is legacy unless ECA_MODEL, or a name that only the ECA report has, says otherwise.

Examples:

	pyomo solve ReferenceModel.py ReferenceModel.dat --solver=cbc
	pyomo solve ReferenceModel.py day.dat --results-format=json --solver-options="mipgap=0.001"`

const commitmentScript = "pyomosolprint"

func runPyomo(c *console.Call, args []string) error {
	switch {
	case len(args) == 0:
		return job.Refusef("name a model and its data; see pyomo --help")
	case slices.Equal(args, []string{"--version"}):
		fmt.Fprintf(c.Stdout, "Pyomo stand-in for ReferenceModel.py (eca %s)\n", build.Version())
		return nil
	case args[0] == "help":
		args = []string{"--help"}
	case args[0] == "convert":
		return job.Refusef("eca export writes the model as LP or MPS")
	case isRunefCall(args):
		return runStochastic(c, build2017, args)
	}
	// AMES ignores the exit code and reads whatever file is there, so yesterday's goes before anything can fail.
	if slices.ContainsFunc(args, isCommitmentScript) && !asksForHelp(args) {
		if err := textfile.Remove(v4.CommitmentFile); err != nil {
			return err
		}
	}
	hasVerb := args[0] == "solve"
	if hasVerb {
		args = args[1:]
	}
	var p pyomoCall
	if _, err := c.Parse(&p, pyomoOverview, args); err != nil {
		return err
	}
	return p.run(c, hasVerb)
}

func isCommitmentScript(path string) bool { return strings.Contains(baseName(path), commitmentScript) }

func (p *pyomoCall) run(c *console.Call, hasVerb bool) error {
	given, err := c.EnvironmentFlags()
	if err != nil {
		return err
	}
	s := &pyomoSolve{pyomoCall: p, start: time.Now(), progress: c.Stdout, warnings: p.Solver.apply(&p.Search)}
	given.Read, given.Search = p.Read, p.Search
	if err := s.chooseResultsFile(hasVerb); err != nil {
		return err
	}
	if p.Idle.Quiet || p.Logging == "quiet" || given.Output.JSON == job.StandardOutput {
		s.progress = io.Discard
	}
	forAMES := !hasVerb && slices.ContainsFunc(p.Postprocess, isCommitmentScript)
	j := console.Solve{
		Flags: given, Paths: p.Data, Fallback: referencemodel.Legacy, Read: s.read,
		Files: []job.File{{Path: s.path, Write: ofSystem(s.write), NeedsSchedule: forAMES}},
	}
	if slices.ContainsFunc(p.Postprocess, isCommitmentScript) {
		j.Files = append(j.Files, v4Commitment(v4.CommitmentFile))
	}
	if err := job.CheckNotInput(s.path, []string{p.ModelFile}); err != nil {
		return err
	}
	s.step("Setting up Pyomo environment", "Applying Pyomo preprocessing actions", "Creating model")
	if p.InstanceOnly {
		return s.checkOnly(c, j)
	}
	problem, result, err := c.Run(j)
	switch {
	case err != nil:
		fmt.Fprintln(s.progress, "ERROR: no results were written") // Scripts for Pyomo 4, which exits with 0, look for this word.
		return err
	case forAMES && result.Status == referencemodel.Infeasible:
		return v4Infeasible(j, result)
	}
	return s.finish(c, problem, result)
}

// A pyomoSolve is the state of one pyomo call.
type pyomoSolve struct {
	*pyomoCall
	path     string // of the results
	asJSON   bool
	start    time.Time
	progress io.Writer
	warnings []string
	stages   []refdat.Stage
}

// chooseResultsFile follows Pyomo: the flags, then the file's ending, then YAML, which Pyomo 4 could not write for AMES.
func (s *pyomoSolve) chooseResultsFile(hasVerb bool) error {
	switch strings.ToLower(s.ResultsFormat) {
	case "json":
		s.asJSON = true
	case "yaml", "yml":
	case "":
		s.asJSON = s.JSON || strings.HasSuffix(baseName(s.SaveResults), ".json") || !hasVerb && s.SaveResults == ""
	default:
		return job.Refusef("--results-format: expected yaml or json, found %s", textfile.Quote(s.ResultsFormat))
	}
	if s.path = cmp.Or(s.SaveResults, "results.yml"); s.asJSON {
		s.path = cmp.Or(s.SaveResults, "results.json")
	}
	return nil
}
