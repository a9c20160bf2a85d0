package cli

import (
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/cli/flags"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/referencemodel"
)

type solveCommand struct {
	Files []string    `arg:"" name:"file" help:"The case. Its format is recognised by its content."`
	UC    string      `name:"uc" env:"ECA_UC" placeholder:"FILE" help:"Dispatch this commitment instead of choosing one."`
	Flags flags.Solve `embed:""`
}

func (solveCommand) Help() string {
	return `Ctrl-C stops the search and writes the best schedule so far.

Examples:

	eca solve testcases/ames-v5/day.dat --html day.html
	eca solve DAMReferenceModel.dat --model legacy --json result.json
	eca solve RTMReferenceModel.dat --uc RTUnitCommitments.dat --csv results
	eca solve large.json.gz --gap 0.5% --time-limit 5m`
}

func (s solveCommand) Run(c *console.Call) error {
	_, result, err := c.Run(console.Solve{Flags: s.Flags, Paths: s.Files, Commitment: s.UC, Fallback: referencemodel.Documented, Read: open.Read})
	if err == nil && result.Status == referencemodel.Infeasible {
		return console.ErrInfeasible
	}
	return err
}
