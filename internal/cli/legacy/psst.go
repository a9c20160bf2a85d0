package legacy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/ames/v5"
	"github.com/eca-solver/eca/internal/base/build"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/job"
)

// psstVersion is what the replaced program says of itself. Scripts may look for it.
const psstVersion = "0.1.0"

// psstGrammar is the command line of psst. AMES V4 and V5 both call a program of that name, with other files.
type psstGrammar struct {
	SCUC psstCall `cmd:"" name:"scuc" help:"Choose the day-ahead commitment."`
	SCED psstCall `cmd:"" name:"sced" help:"Dispatch a given commitment."`
}

// A psstCall is one call of psst scuc or psst sced.
type psstCall struct {
	Data   string      `placeholder:"FILE" help:"The data file."`
	UC     string      `name:"uc" placeholder:"FILE" help:"The commitment file, which scuc writes and sced reads."`
	Output string      `placeholder:"FILE" help:"The result file."`
	Solver string      `placeholder:"NAME" help:"Any name is accepted. The solver is always HiGHS."`
	Flags  flags.Solve `embed:""`

	dispatchOnly bool // the verb is sced
}

const psstOverview = `eca under the name that AMES calls. The model is legacy unless ECA_MODEL says otherwise.

Examples:

	psst scuc --uc DAUnitCommitments.dat --data DAMReferenceModel.dat --output DAMResults.dat
	psst sced --uc RTUnitCommitments.dat --data RTMReferenceModel.dat --output RTMResults.dat`

func runPsst(c *console.Call, args []string) error {
	if slices.Equal(args, []string{"--version"}) {
		fmt.Fprintf(c.Stdout, "psst, version %s (eca %s)\n", psstVersion, build.Version())
		return nil
	}
	// AMES ignores the exit code of scuc and reads whatever file is there, so yesterday's goes before anything can fail.
	if !slices.Contains(args, "--help") && !slices.Contains(args, "-h") {
		if err := scanPsstCall(args).removeOldOutputs(); err != nil {
			return err
		}
	}
	p, err := parsePsstCall(c, args)
	if err != nil {
		return err
	}
	if err := c.Outputs(p.Flags).Clear([]string{p.Data, p.UC}); err != nil {
		return err
	}
	data, err := textfile.Read(p.Data)
	if err != nil {
		return err
	}
	return p.runVersion(c, data)
}

// runVersion hands the call to the version of AMES that wrote the data.
func (p psstCall) runVersion(c *console.Call, data *textfile.File) error {
	// Only V5 gives scuc a commitment file, which tells it even by data too damaged to recognise.
	if v5.Recognise(data) || !p.dispatchOnly && p.UC != "" {
		return p.runV5(c, data)
	}
	return p.runV4(c)
}

// parseVerb builds the flags of the one verb that is given, as both would take a tenth of a real-time call. Help and
// mistakes get the whole grammar.
func parseVerb(c *console.Call, args []string) (verb string, p psstCall, err error) {
	if len(args) > 0 && (args[0] == "scuc" || args[0] == "sced") && !asksForHelp(args) {
		if _, err := c.Parse(&p, psstOverview, args[1:]); err == nil {
			return args[0], p, nil
		}
	}
	var grammar psstGrammar
	parsed, err := c.Parse(&grammar, psstOverview, args)
	switch {
	case err != nil:
		return "", psstCall{}, err
	case parsed.Command() == "sced":
		return "sced", grammar.SCED, nil
	}
	return "scuc", grammar.SCUC, nil
}

func parsePsstCall(c *console.Call, args []string) (psstCall, error) {
	verb, p, err := parseVerb(c, args)
	if err != nil {
		return p, err
	}
	p.dispatchOnly = verb == "sced"
	p.Data, p.UC, p.Output = unquoted(p.Data), unquoted(p.UC), p.outputOrDefault(unquoted(p.Output))
	switch {
	case p.Data == "":
		return p, job.Refusef("%s needs --data FILE", verb)
	case p.dispatchOnly && p.UC == "":
		return p, job.Refusef("sced needs --uc FILE, the commitment to dispatch")
	}
	return p, nil
}

// scanPsstCall picks the paths out of a command line that may not parse.
func scanPsstCall(args []string) psstCall {
	// Unless the verb is plainly scuc, the commitment file may be an input.
	p := psstCall{Data: flagValue(args, "--data"), UC: flagValue(args, "--uc"), Output: flagValue(args, "--output"), dispatchOnly: len(args) == 0 || args[0] != "scuc"}
	if p.Data != "" && (args[0] == "scuc" || args[0] == "sced") {
		p.Output = p.outputOrDefault(p.Output)
	}
	return p
}

func (p psstCall) outputOrDefault(path string) string {
	switch {
	case path != "":
		return path
	case p.dispatchOnly:
		return "output.dat"
	}
	return "xfertoames.dat"
}

func (p psstCall) removeOldOutputs() error {
	old, inputs := []string{p.Output}, []string{p.Data}
	if p.dispatchOnly {
		inputs = append(inputs, p.UC)
	} else {
		old = append(old, p.UC)
	}
	return removeOld(old, inputs)
}

// unquoted strips the single quotes that AMES V4 puts around a path, although no shell is there to remove them.
func unquoted(path string) string { return strings.Trim(path, "'") }
