package cli

import (
	"github.com/eca-solver/eca/ames"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/job/open"
	"github.com/eca-solver/eca/referencemodel"
)

// runV5 answers AMES V5. An infeasible case is a success: AMES reads the status and stops cleanly, where an exit code
// would hang it.
func (p psstCall) runV5(c *call, data *textfile.File) error {
	j := job{
		flags:    p.Flags,
		paths:    []string{p.Data},
		fallback: referencemodel.Legacy,
		read:     func(request open.Request) (*referencemodel.Case, error) { return open.ReadAMESV5(data, request) },
		files: []resultFile{
			{path: p.UC, write: ofSystem(ames.WriteV5Commitment), needsSchedule: true},
			{path: p.Output, write: ofSystem(ames.WriteV5DayAhead)},
		},
	}
	if p.dispatchOnly {
		j.commitment, j.files = p.UC, []resultFile{{path: p.Output, write: ofSystem(ames.WriteV5RealTime)}}
	}
	_, _, err := c.run(j)
	return err
}
