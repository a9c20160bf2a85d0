package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/eca-solver/eca/internal/ames/v5"
	"github.com/eca-solver/eca/internal/base/textfile"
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
	Data   string     `placeholder:"FILE" help:"The data file."`
	UC     string     `name:"uc" placeholder:"FILE" help:"The commitment file, which scuc writes and sced reads."`
	Output string     `placeholder:"FILE" help:"The result file."`
	Solver string     `placeholder:"NAME" help:"Any name is accepted. The solver is always HiGHS."`
	Flags  solveFlags `embed:""`

	dispatchOnly bool // the verb is sced
}

const psstOverview = `eca under the name that AMES calls. The model is legacy unless ECA_MODEL says otherwise.

Examples:

	psst scuc --uc DAUnitCommitments.dat --data DAMReferenceModel.dat --output DAMResults.dat
	psst sced --uc RTUnitCommitments.dat --data RTMReferenceModel.dat --output RTMResults.dat`

func runPsst(c *call, args []string) error {
	if slices.Equal(args, []string{"--version"}) {
		fmt.Fprintf(c.stdout, "psst, version %s (eca %s)\n", psstVersion, version())
		return nil
	}
	// AMES ignores the exit code of scuc and reads whatever file is there, so yesterday's goes before anything can fail.
	if !slices.Contains(args, "--help") && !slices.Contains(args, "-h") {
		if err := scanPsstCall(args).removeOldOutputs(); err != nil {
			return err
		}
	}
	p, err := c.parsePsstCall(args)
	if err != nil {
		return err
	}
	if err := (job{flags: p.Flags}).outputs(nil).clear([]string{p.Data, p.UC}); err != nil {
		return err
	}
	data, err := textfile.Read(p.Data)
	if err != nil {
		return err
	}
	return p.runVersion(c, data)
}

// runVersion hands the call to the version of AMES that wrote the data.
func (p psstCall) runVersion(c *call, data *textfile.File) error {
	// Only V5 gives scuc a commitment file, which tells it even by data too damaged to recognise.
	if v5.Recognise(data) || !p.dispatchOnly && p.UC != "" {
		return p.runV5(c, data)
	}
	return p.runV4(c)
}

func (c *call) parsePsstCall(args []string) (psstCall, error) {
	var grammar psstGrammar
	parsed, err := c.parse(&grammar, psstOverview, args)
	if err != nil {
		return psstCall{}, err
	}
	p := grammar.SCUC
	if parsed.Command() == "sced" {
		p = grammar.SCED
		p.dispatchOnly = true
	}
	p.Data, p.UC, p.Output = unquoted(p.Data), unquoted(p.UC), p.outputOrDefault(unquoted(p.Output))
	switch {
	case p.Data == "":
		return p, usagef("%s needs --data FILE", parsed.Command())
	case p.dispatchOnly && p.UC == "":
		return p, usagef("sced needs --uc FILE, the commitment to dispatch")
	}
	return p, nil
}

// scanPsstCall picks the paths out of a command line that may not parse.
func scanPsstCall(args []string) psstCall {
	value := func(flag string) (path string) {
		for i, arg := range args {
			if attached, ok := strings.CutPrefix(arg, flag+"="); ok {
				path = attached
			} else if arg == flag && i+1 < len(args) {
				path = args[i+1]
			}
		}
		return unquoted(path)
	}
	// Unless the verb is plainly scuc, the commitment file may be an input.
	p := psstCall{Data: value("--data"), UC: value("--uc"), Output: value("--output"), dispatchOnly: len(args) == 0 || args[0] != "scuc"}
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
	old, inputs := job{files: []resultFile{{path: p.Output}}}, []string{p.Data}
	if p.dispatchOnly {
		inputs = append(inputs, p.UC)
	} else {
		old.files = append(old.files, resultFile{path: p.UC})
	}
	return old.outputs(nil).clear(inputs)
}

// unquoted strips the single quotes that AMES V4 puts around a path, although no shell is there to remove them.
func unquoted(path string) string { return strings.Trim(path, "'") }
