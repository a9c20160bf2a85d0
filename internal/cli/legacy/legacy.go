// Package legacy holds the four programs that AMES calls: psst, pyomo, runef and coopr_python.
package legacy

import (
	"io"

	"github.com/eca-solver/eca/internal/cli/console"
	"github.com/eca-solver/eca/internal/job"
	"github.com/eca-solver/eca/referencemodel"
)

// A Program is a program that AMES calls, and that eca stands in for when it is given that name.
type Program struct {
	Name  string
	run   func(c *console.Call, args []string) error
	files func(args []string) callFiles
}

// Programs lists them all.
func Programs() []Program {
	return []Program{
		{"psst", runPsst, psstFiles},
		{"pyomo", runPyomo, pyomoFiles},
		{"runef", runRunef, runefFiles},
		{"coopr_python", runCooprPython, cooprFiles},
	}
}

// ofSystem adapts a writer that is for deterministic cases.
func ofSystem(write func(io.Writer, *referencemodel.System, *referencemodel.Result) error) func(io.Writer, *referencemodel.Case, *referencemodel.Result) error {
	return func(w io.Writer, c *referencemodel.Case, result *referencemodel.Result) error {
		return write(w, c.System(), result)
	}
}

// removeOld removes what an earlier call wrote, and refuses a path that is also an input.
func removeOld(outputs, inputs []string) error {
	var old job.Outputs
	for _, path := range outputs {
		old.Files = append(old.Files, job.File{Path: path, IsLegacy: true})
	}
	return old.Clear(inputs)
}
