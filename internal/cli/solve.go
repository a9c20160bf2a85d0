package cli

import (
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/referencemodel"
)

type solveCommand struct {
	Files []string   `arg:"" name:"file" help:"The case. Its format is recognised by its content."`
	UC    string     `name:"uc" env:"ECA_UC" placeholder:"FILE" help:"Dispatch this commitment instead of choosing one."`
	Flags solveFlags `embed:""`
}

func (solveCommand) Help() string {
	return `Ctrl-C stops the search and writes the best schedule so far.

Examples:

	eca solve testcases/ames-v5/day.dat --html day.html
	eca solve DAMReferenceModel.dat --model legacy --json result.json
	eca solve RTMReferenceModel.dat --uc RTUnitCommitments.dat --csv results
	eca solve large.json.gz --gap 0.5% --time-limit 5m`
}

func (s solveCommand) Run(c *call) error {
	_, result, err := c.run(job{flags: s.Flags, paths: s.Files, commitment: s.UC, fallback: referencemodel.Documented, read: open.Read})
	if err == nil && result.Status == referencemodel.Infeasible {
		return errInfeasible
	}
	return err
}
