package legacy

import (
	"github.com/eca-solver/eca/ames"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/referencemodel"
)

// runV5 answers AMES V5. An infeasible case is a success: AMES reads the status and stops cleanly, where an exit code
// would hang it.
func (p psstCall) runV5(c *console.Call, data *textfile.File) error {
	j := console.Solve{
		Flags:    p.Flags,
		Paths:    []string{p.Data},
		Fallback: referencemodel.Legacy,
		Read:     func(request open.Request) (*referencemodel.Case, error) { return open.ReadAMESV5(data, request) },
		Files: []job.File{
			{Path: p.UC, Write: ofSystem(ames.WriteV5Commitment), NeedsSchedule: true},
			{Path: p.Output, Write: ofSystem(ames.WriteV5DayAhead)},
		},
	}
	if p.dispatchOnly {
		j.Commitment, j.Files = p.UC, []job.File{{Path: p.Output, Write: ofSystem(ames.WriteV5RealTime)}}
	}
	_, _, err := c.Run(j)
	return err
}
