// Package console is what eca's commands and the legacy programs share: parsing a command line, running a job, and
// printing its progress, its summary or its error.
package console

import (
	"context"
	"fmt"
	"io"

	"github.com/alecthomas/kong"

	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/referencemodel"
)

// A Call is one run of the program.
type Call struct {
	Ctx     context.Context // ends at Ctrl-C or SIGTERM
	Program string          // "eca" or a legacy name
	Args    []string
	Stdout  io.Writer
	// Stderr is for progress on a terminal. Under a legacy name nothing may write to it: AMES takes each line for an
	// error, and hangs when the pipe is full.
	Stderr io.Writer
	// Log takes, under a legacy name, what is for the user but not for AMES.
	Log io.Writer
	// Solved, if set, is told of each result, and says what the solve was for.
	Solved func(*referencemodel.Case, *referencemodel.Result) (label string)
}

// errHelpShown ends a run that has printed its help.
var errHelpShown = ExitCode(ExitSuccess)

// Parse fills a struct with kong tags from the arguments and the environment.
func (c *Call) Parse(grammar any, description string, args []string) (*kong.Context, error) {
	helped := false
	parser, err := kong.New(grammar,
		kong.Name(c.Program),
		kong.Description(description),
		kong.Writers(c.Stdout, c.Stderr),
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, FlagsLast: true, WrapUpperBound: 110}),
		kong.Exit(func(int) { helped = true }))
	if err != nil {
		return nil, fmt.Errorf("internal error in the list of flags: %w", err)
	}
	parsed, err := parser.Parse(args)
	switch {
	case helped:
		return nil, errHelpShown
	case err != nil:
		return nil, c.usageFault(err, args)
	}
	return parsed, nil
}

// EnvironmentFlags returns the solve flags as the environment alone sets them, for a legacy program whose command line
// has no room for them.
func (c *Call) EnvironmentFlags() (flags.Solve, error) {
	var f flags.Solve
	_, err := c.Parse(&f, "", nil)
	return f, err
}
