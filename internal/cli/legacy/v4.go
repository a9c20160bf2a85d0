package legacy

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/ames/v4"
	"github.com/eca-solver/eca/internal/analysis/explain"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/format/refdat"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/referencemodel"
)

// A v4Build is one of the two builds of AMES V4. It decides the model, unless the user or the data does.
type v4Build int8

const (
	// build2015 calls ReferenceModel.py.
	build2015 v4Build = iota
	// build2017 calls a psst that drops most of the costs. We do not imitate that, but its users' data needs a ramp of 0
	// to mean no limit.
	build2017
)

func (b v4Build) options(request open.Request) refdat.Options {
	return refdat.Options{ReadOptions: request.Options, ZeroRampIsCapacity: b == build2017}
}

// job describes a solve of ReferenceModel data, with a commitment to dispatch or "".
func (b v4Build) job(f flags.Solve, path, commitmentPath string, files ...job.File) console.Solve {
	j := console.Solve{Flags: f, Paths: []string{path}, Commitment: commitmentPath, Fallback: referencemodel.Legacy, Read: b.read, Files: files}
	if b == build2017 {
		j.Fallback = referencemodel.Documented
	}
	return j
}

func (b v4Build) read(request open.Request) (*referencemodel.Case, error) {
	files, err := refdat.ReadFiles(request.Paths...)
	if err != nil {
		return nil, err
	}
	problem, err := refdat.Read(b.options(request), files...)
	if err != nil || request.Commitment == "" {
		return problem, err
	}
	if limits := v4.ReaderLimits(problem.System()); limits != "" {
		problem.Warnings = append(problem.Warnings, limits)
	}
	return problem, v4.Commit(problem, request.Commitment)
}

func v4Commitment(path string) job.File {
	return job.File{Path: path, Write: ofSystem(v4.WriteCommitment), NeedsSchedule: true}
}

func v4Dispatch(path string, layout v4.Layout) job.File {
	return job.File{Path: path, Write: ofSystem(layout.WriteDispatch), NeedsSchedule: true}
}

// runV4 runs a job for AMES V4. Its files have no place for a status, so an infeasible case is a failure.
func runV4(c *console.Call, j console.Solve) error {
	_, result, err := c.Run(j)
	if err != nil || result.Status != referencemodel.Infeasible {
		return err
	}
	return v4Infeasible(j, result)
}

func v4Infeasible(j console.Solve, result *referencemodel.Result) error {
	fault := "the case is infeasible, so no result was written"
	if j.Commitment != "" {
		fault = fmt.Sprintf("the commitment in %s is infeasible, so no result was written", j.Commitment)
	}
	for _, warning := range result.Warnings {
		if cause, ok := strings.CutPrefix(warning, explain.Infeasible); ok {
			return errors.New(fault + ": " + cause)
		}
	}
	return errors.New(fault)
}

// runV4 answers the psst calls of the 2017 build.
func (p psstCall) runV4(c *console.Call) error {
	verb, output := "SCUC", v4Commitment(p.Output)
	if p.dispatchOnly {
		verb, output = "SCED", v4Dispatch(p.Output, v4.Layout{})
	}
	if p.Flags.Output.JSON != job.StandardOutput {
		fmt.Fprintf(c.Stdout, "Running %s using PSST\n", verb)
	}
	return runV4(c, build2017.job(p.Flags, p.Data, p.UC, output))
}

// cooprCall is the command line of the 2015 build's dispatch.
type cooprCall struct {
	Script string      `arg:"" help:"SCED.py, which is not run and need not exist."`
	UC     string      `short:"f" name:"uc" required:"" placeholder:"FILE" help:"The commitment to dispatch."`
	Data   string      `short:"r" required:"" placeholder:"FILE" help:"The data file."`
	Output string      `short:"o" required:"" placeholder:"FILE" help:"The result file."`
	Flags  flags.Solve `embed:""`
}

const cooprOverview = `eca under the name by which AMES V4 runs SCED.py. It runs no Python.

Example:

	coopr_python SCED.py -f rt-unitcommitments.dat -r RTRefernceModel.dat -o RTSCED.dat`

func runCooprPython(c *console.Call, args []string) error {
	if !asksForHelp(args) {
		if len(args) == 0 || baseName(args[0]) != "sced.py" {
			return job.Refusef("eca runs no Python, and stands in only for SCED.py; see coopr_python --help")
		}
		if err := removeOld([]string{flagValue(args, "-o")}, []string{flagValue(args, "-f"), flagValue(args, "-r")}); err != nil {
			return err
		}
	}
	var p cooprCall
	if _, err := c.Parse(&p, cooprOverview, args); err != nil {
		return err
	}
	// The data's time, not the clock's, so that the same input gives the same bytes.
	layout := v4.Layout{SCEDPy: true}
	if info, err := os.Stat(unquoted(p.Data)); err == nil {
		layout.Stamp = info.ModTime()
	}
	return runV4(c, build2015.job(p.Flags, unquoted(p.Data), unquoted(p.UC), v4Dispatch(unquoted(p.Output), layout)))
}

func asksForHelp(args []string) bool {
	return slices.Contains(args, "--help") || slices.Contains(args, "-h")
}

// baseName returns a path's last part in lower case, in the spelling of any system.
func baseName(path string) string {
	return strings.ToLower(path[strings.LastIndexAny(path, `/\`)+1:])
}
