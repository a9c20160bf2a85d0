// Package ames reads the files that the AMES market test bed hands to its solver, and writes those that it reads back.
package ames

import (
	"io"

	"github.com/eca-solver/eca/internal/ames/v5"
	"github.com/eca-solver/eca/internal/base/textfile"
	"github.com/eca-solver/eca/internal/format/commitment"
	"github.com/eca-solver/eca/referencemodel"
)

// ReadV5DayAhead reads the commitment problem in a data file of AMES V5 or TESP, as psst scuc does. The error lists
// the file's faults, each as file:line:column: message.
func ReadV5DayAhead(dataPath string, options referencemodel.ReadOptions) (*referencemodel.Case, error) {
	return ReadV5RealTime(dataPath, "", options)
}

// ReadV5RealTime reads a data file and fixes its units as a commitment file says, as psst sced does. Minimum up and
// down times do not apply to the given commitment.
func ReadV5RealTime(dataPath, commitmentPath string, options referencemodel.ReadOptions) (*referencemodel.Case, error) {
	file, err := textfile.Read(dataPath)
	if err != nil {
		return nil, err
	}
	return v5.Read(file, commitmentPath, options)
}

// WriteV5DayAhead writes a system's result as AMES V5 reads it from DAMResults.dat.
func WriteV5DayAhead(w io.Writer, system *referencemodel.System, result *referencemodel.Result) error {
	return v5.WriteDayAhead(w, system, result)
}

// WriteV5RealTime writes a system's result as AMES V5 reads it from RTMResults.dat.
func WriteV5RealTime(w io.Writer, system *referencemodel.System, result *referencemodel.Result) error {
	return v5.WriteRealTime(w, system, result)
}

// WriteV5Commitment writes the commitment of a result, for [ReadV5RealTime]. An infeasible result has none.
func WriteV5Commitment(w io.Writer, system *referencemodel.System, result *referencemodel.Result) error {
	return commitment.Write(w, system, result)
}
